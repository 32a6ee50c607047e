//! The parameters of the page's address: reading them, and writing those that reopen what the window shows.

use crate::arguments;
use crate::figure::Theme;
use crate::orbit::Orbit;
use crate::registry::Registry;
use crate::scene::{BUILTIN_SCENES, Source, nearest};
use crate::window::app::App;
use crate::window::{Launch, Mode};
use crate::words::{printable, shorten};

const MODES: [(&str, Mode); 4] =
    [("step", Mode::Step), ("compare", Mode::Compare), ("fast", Mode::Fast), ("edit", Mode::Edit)];
const PARAMETERS: &str = "scene, file, algo, vs, mode, step, pixel, camera, turn, size and theme";
const MAX_COMPLAINTS: usize = 5;

/// What a link asks for, less the parameters that are wrong.
pub struct Link {
    pub launch: Launch,
    /// The name of a user's file that it is about, which no link can carry.
    pub file: Option<String>,
    pub complaints: Vec<String>,
}

/// What a bare address opens with.
pub fn plain_launch() -> Launch {
    Launch {
        source: None,
        mode: Mode::Step,
        setup: None,
        versus: None,
        at: None,
        pixel: None,
        size: None,
        camera: None,
        orbit: Orbit::default(),
        theme: Theme::DARK,
        program: None,
        screenshot: None,
    }
}

impl Link {
    pub fn read(parameters: &[(String, String)], registry: &Registry) -> Self {
        let given = |wanted: &str| parameters.iter().any(|(name, _)| name == wanted);
        let mut link = Self { launch: plain_launch(), file: None, complaints: Vec::new() };
        link.launch.mode = if given("vs") { Mode::Compare } else { Mode::Step };
        for (name, value) in parameters {
            if let Err(cause) = link.set(name, value, registry) {
                let written = shorten(&format!("{name}={value}"), 60);
                link.complaints.push(printable(&format!("`{written}` in the link: {}", shorten(&cause, 240))));
            }
        }
        link.complaints.truncate(MAX_COMPLAINTS);
        // Places in one scene mean nothing in the one that stands in for it.
        if given("scene") && link.launch.source.is_none() {
            (link.launch.at, link.launch.pixel, link.launch.camera) = (None, None, None);
        }
        link
    }

    fn set(&mut self, name: &str, value: &str, registry: &Registry) -> Result<(), String> {
        let launch = &mut self.launch;
        match name {
            "scene" => launch.source = Some(builtin_scene(value)?),
            "file" => self.file = Some(value.to_owned()),
            "algo" => launch.setup = Some(registry.parse(value)?),
            "vs" => launch.versus = Some(registry.parse(value)?),
            "mode" => {
                let known = MODES.into_iter().find(|&(name, _)| name == value);
                launch.mode = known.ok_or("write step, compare, fast or edit")?.1;
            }
            "step" => launch.at = Some(arguments::step(value)?),
            "pixel" => launch.pixel = Some(arguments::pixel(value)?),
            "camera" => launch.camera = Some(value.to_owned()),
            "turn" => launch.orbit = value.parse()?,
            "size" => launch.size = Some(arguments::size(value)?),
            "theme" if value == "light" => launch.theme = Theme::LIGHT,
            "theme" if value == "dark" => launch.theme = Theme::DARK,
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

/// The part of an address, from its `?` on, that reopens what the window shows.
pub fn query(app: &App) -> String {
    let (shot, scene) = (&app.shot, &app.shot.scene);
    let stepping = matches!(app.mode, Mode::Step | Mode::Compare);
    let mode = MODES.into_iter().find(|&(_, mode)| mode == app.mode && !stepping);
    let parameters = [
        (if matches!(scene.source, Source::Builtin(_)) { "scene" } else { "file" }, Some(scene.source.name())),
        ("algo", Some(app.setup.to_string())),
        ("vs", app.compare.versus.as_ref().filter(|_| app.mode == Mode::Compare).map(ToString::to_string)),
        ("mode", mode.map(|(name, _)| name.to_owned())),
        ("camera", (shot.camera != 0).then(|| scene.camera_names()[shot.camera].clone())),
        ("turn", (shot.orbit != Orbit::default()).then(|| shot.orbit.to_string())),
        ("size", (shot.size != scene.size).then(|| format!("{}x{}", shot.size.0, shot.size.1))),
        ("pixel", app.looking.pixel.filter(|_| stepping).map(|(x, y)| format!("{x},{y}"))),
        ("step", stepping.then(|| app.player.replay.at().to_string())),
    ];
    let pairs = parameters.into_iter().filter_map(|(name, value)| Some(format!("{name}={}", escaped(&value?))));
    format!("?{}", pairs.collect::<Vec<_>>().join("&"))
}

/// Percent-encodes a value, but for the signs that keep options and coordinates readable.
fn escaped(value: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._,:=".contains(&byte);
    value.bytes().map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}
