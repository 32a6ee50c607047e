use std::path::PathBuf;

use super::common::{Answer, Outcome, ViewArgs};
use super::export::ThemeName;
use crate::registry::Registry;
use crate::scene::Source;
use crate::window::{Launch, Mode};

#[derive(clap::Args)]
pub struct Args {
    /// A .ron or .obj file, or the name of a built-in scene
    scene: Option<String>,
    /// The algorithm, with any options: hiz-basic:update=batch:batch=10000
    #[arg(long, value_name = "A")]
    algo: Option<String>,
    /// A second algorithm, to compare side by side
    #[arg(long, value_name = "B")]
    vs: Option<String>,
    /// The step to open at
    #[arg(long, value_name = "N|end", value_parser = crate::arguments::step)]
    at: Option<usize>,
    /// The pixel whose history is shown
    #[arg(long, value_name = "X,Y", value_parser = crate::arguments::pixel, allow_hyphen_values = true)]
    pixel: Option<(i64, i64)>,
    /// The tab to open
    #[arg(long, value_enum)]
    mode: Option<Mode>,
    /// The window's colours
    #[arg(long, value_enum, default_value = "dark")]
    theme: ThemeName,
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
        source: args.scene.as_deref().map(Source::parse).transpose()?,
        mode: args.mode.unwrap_or(if args.vs.is_some() { Mode::Compare } else { Mode::Step }),
        setup: parse(args.algo)?,
        versus: parse(args.vs)?,
        at: args.at,
        pixel: args.pixel,
        size: args.view.size,
        camera: args.view.camera.clone(),
        orbit: args.view.turn.unwrap_or_default(),
        theme: args.theme.theme(),
        program: args.view.plugin.plugin.clone(),
        screenshot: args.screenshot,
    };
    crate::window::open(registry, launch)?;
    Ok(Answer::Done)
}
