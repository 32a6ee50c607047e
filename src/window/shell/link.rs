//! Reading the parameters of the page's address.

use crate::practice::Exercise;
use crate::run::Registry;
use crate::scene::{BUILTIN_SCENES, Source, nearest};
use crate::text::{arguments, printable, shorten};
use crate::window::state::unpacked;
use crate::window::{Launch, TabId};

const PARAMETERS: &str = "scene, exercise, file, algo, vs, mode, stop, step, pixel, up, camera, turn, size and theme";
const MAX_COMPLAINTS: usize = 5;

/// What a link asks for, less the parameters that are wrong.
pub struct Link {
    pub launch: Launch,
    /// The name of a user's file that it is about, and does not carry.
    pub file: Option<String>,
    pub complaints: Vec<String>,
    carried: Option<Vec<u8>>,
}

impl Link {
    pub fn read(parameters: &[(String, String)], registry: &Registry) -> Self {
        let given = |wanted: &str| parameters.iter().any(|(name, _)| name == wanted);
        let mut link = Self { launch: Launch::default(), file: None, complaints: Vec::new(), carried: None };
        for (name, value) in parameters {
            if let Err(cause) = link.set(name, value, registry) {
                let written = shorten(&format!("{name}={value}"), 60);
                link.complaints.push(printable(&format!("`{written}` in the link: {}", shorten(&cause, 240))));
            }
        }
        if let Some(text) = link.carried.take() {
            let name = link.file.take().filter(|name| name.to_lowercase().ends_with(".ron"));
            link.launch.source = Some(Source::lone(&printable(name.as_deref().unwrap_or("scene.ron")), &text));
        }
        link.complaints.truncate(MAX_COMPLAINTS);
        // A link to a scene opens the same for everyone, whether or not they last chose the workbench.
        let names_a_run = ["algo", "step", "pixel"].into_iter().any(given);
        let fitting = if given("vs") { TabId::Compare } else { link.launch.fitting_tab(names_a_run) };
        let is_bare = link.launch.source.is_none() && fitting == TabId::Lesson;
        link.launch.tab = link.launch.tab.or((!is_bare).then_some(fitting));
        // Places in one scene mean nothing in the one that stands in for it.
        if (given("scene") || given("exercise")) && link.launch.source.is_none() {
            link.launch = Launch { stop: None, at: None, pixel: None, camera: None, ..link.launch };
        }
        link
    }

    fn set(&mut self, name: &str, value: &str, registry: &Registry) -> Result<(), String> {
        let launch = &mut self.launch;
        match name {
            "scene" => launch.source = Some(builtin_scene(value)?),
            "exercise" if value.contains(':') => launch.source = Some(value.parse::<Exercise>()?.source()),
            "exercise" => launch.source = Some(Exercise::fresh(value.parse()?).source()),
            "file" => self.file = Some(value.to_owned()),
            "ron" => self.carried = Some(unpacked(value)?),
            "algo" => launch.algorithm = Some(registry.parse(value)?),
            "vs" => launch.versus = Some(registry.parse(value)?),
            "mode" => {
                let known = TabId::ALL.into_iter().find(|tab| tab.id() == value);
                launch.tab = Some(known.ok_or("write lesson, step, practice, compare, fast or edit")?);
            }
            "stop" => {
                launch.stop = Some(value.parse().ok().filter(|&stop| stop > 0).ok_or("write a number from 1 on")?);
            }
            "step" => launch.at = Some(value.parse()?),
            "pixel" => launch.pixel = Some(arguments::pixel(value)?),
            "up" => launch.up = Some(value.parse()?),
            "camera" => launch.camera = Some(value.to_owned()),
            "turn" => launch.orbit = value.parse()?,
            "size" => launch.size = Some(arguments::size(value)?),
            "theme" if value == "light" || value == "dark" => launch.dark = Some(value == "dark"),
            "theme" => return Err("write light or dark".into()),
            // Mail programs and social networks add these to the links that they pass on.
            _ if name.starts_with("utm_") || name.ends_with("clid") => {}
            _ => return Err(format!("the parameters are {PARAMETERS}")),
        }
        Ok(())
    }
}

fn builtin_scene(name: &str) -> Result<Source, String> {
    BUILTIN_SCENES.iter().find(|scene| scene.name == name).map(Source::Builtin).ok_or_else(|| {
        let near = nearest(name, BUILTIN_SCENES.iter().map(|scene| scene.name));
        let hint = near.map_or(String::new(), |near| format!("did you mean `{near}`? "));
        format!("there is no such built-in scene; {hint}the Scene menu shows them all")
    })
}
