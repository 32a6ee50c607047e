use std::path::{Path, PathBuf};

use crate::bench::sweep::Axis;
use crate::cli::common::{Failure, ViewArgs};
use crate::export::ChartPage;
use crate::platform::available_threads;
use crate::run::Viewpoint;

#[derive(clap::Args)]
pub struct Args {
    /// Scenes (.ron), models, or the names of built-in scenes
    #[arg(required = true, value_name = "SCENE")]
    pub scenes: Vec<String>,
    /// The algorithms to time [default: all; in a sweep, the main ones]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub algo: Vec<String>,
    /// Timed frames for each algorithm, after one to warm up
    #[arg(long, value_name = "N", default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub runs: u32,
    /// Threads for the algorithms that can use them; 0 means all cores
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=256))]
    pub threads: u16,
    /// Turn the camera this far between frames
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_hyphen_values = true)]
    pub orbit: f64,
    /// Also time recording the run, and seeking to random steps
    #[arg(long)]
    pub replay: bool,
    /// Time one scene with ever more of something, and name where one algorithm overtakes another
    #[arg(long, value_enum, value_name = "WHAT", conflicts_with_all = ["replay", "orbit"])]
    pub sweep: Option<Axis>,
    /// Also write a chart
    #[arg(short, long, value_name = "F.svg")]
    pub output: Option<PathBuf>,
    /// Print a Markdown table
    #[arg(long, conflicts_with_all = ["json", "csv", "replay"])]
    pub markdown: bool,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    pub json: bool,
    /// Print CSV
    #[arg(long)]
    pub csv: bool,
    #[command(flatten)]
    pub view: ViewArgs,
}

impl Args {
    pub fn check(&self) -> Result<(), String> {
        let is_svg = |path: &PathBuf| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
        Err(match () {
            () if !self.orbit.is_finite() || self.orbit.abs() > 360.0 => "--orbit takes degrees from -360 to 360",
            () if self.sweep.is_some() && self.scenes.len() > 1 => "--sweep takes one scene",
            () if !self.output.iter().all(is_svg) => "a chart is written as SVG, so give -o a name that ends in .svg",
            () => return Ok(()),
        }
        .into())
    }

    pub fn threads(&self) -> usize {
        if self.threads == 0 { available_threads() } else { self.threads.into() }
    }

    pub fn load(&self, scene: &str) -> Result<Viewpoint, Failure> {
        let outputs: Vec<(&Path, &str)> = self.output.iter().map(|path| (path.as_path(), "svg")).collect();
        self.view.load(scene, &outputs)
    }

    /// If a chart is asked for, lets `fill` draw it, and writes it.
    pub fn write_chart(&self, fill: impl FnOnce(&mut ChartPage)) -> Result<(), Failure> {
        if let Some(path) = &self.output {
            let mut page = ChartPage::default();
            fill(&mut page);
            crate::platform::files::write_all(&[(path.clone(), page.svg().into_bytes())])?;
        }
        Ok(())
    }
}
