use std::path::PathBuf;

use super::common::{Answer, Outcome, ThemeName, ViewArgs, source_named};
use crate::export::check_outputs;
use crate::run::Registry;
use crate::scene::Source;
use crate::text::Position;
use crate::window::{Launch, TabId};

#[derive(clap::Args)]
pub struct Args {
    /// A scene (.ron), a model (OBJ, PLY, STL, OFF, glTF), or the name of a built-in scene
    scene: Option<String>,
    /// The algorithm, with any options: hiz-basic:update=batch:batch=10000
    #[arg(long, value_name = "A")]
    algo: Option<String>,
    /// A second algorithm, to compare side by side
    #[arg(long, value_name = "B")]
    vs: Option<String>,
    /// The step to open at; N.K stops after K of its parts. With no scene, it is a step of `first`
    #[arg(long, value_name = "N[.K]|end")]
    at: Option<Position>,
    /// The step at which the second algorithm opens, apart from the first
    #[arg(long, value_name = "N[.K]|end", requires = "vs")]
    vs_at: Option<Position>,
    /// The pixel whose history is shown
    #[arg(long, value_name = "X,Y", value_parser = crate::text::arguments::pixel, allow_hyphen_values = true)]
    pixel: Option<(i64, i64)>,
    /// The stop of the scene's tour at which its lesson opens, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..), conflicts_with_all = ["algo", "vs", "at", "pixel"])]
    stop: Option<u16>,
    /// The tab to open
    #[arg(long, value_enum)]
    mode: Option<TabId>,
    /// The window's colours [default: those that it last had; dark at first]
    #[arg(long, value_enum)]
    theme: Option<ThemeName>,
    /// Save the whole window once it has settled, and exit
    #[arg(long, value_name = "F.png")]
    screenshot: Option<PathBuf>,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(args: Args, registry: Registry) -> Outcome {
    let registry = args.view.plugin.register(registry)?;
    let parse = |text: Option<String>| text.map(|text| registry.parse(&text)).transpose();
    let launch = Launch {
        source: args.scene.as_deref().map(source_named).transpose()?,
        tab: args.mode,
        stop: args.stop.map(usize::from),
        algorithm: parse(args.algo)?,
        versus: parse(args.vs)?,
        at: args.at,
        versus_at: args.vs_at,
        pixel: args.pixel,
        size: args.view.size,
        camera: args.view.camera.clone(),
        orbit: args.view.turn.unwrap_or_default(),
        up: args.view.up,
        dark: args.theme.map(|theme| theme == ThemeName::Dark),
    };
    if let Some(path) = &args.screenshot {
        let inputs = Vec::from_iter(launch.source.as_ref().and_then(Source::path).map(PathBuf::from));
        check_outputs(&[(path, "png")], &inputs)?;
    }
    crate::window::open(registry, launch, args.screenshot)?;
    Ok(Answer::Done)
}
