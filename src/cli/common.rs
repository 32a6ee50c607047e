//! What the commands share: their common flags, how they fail, and how they show progress.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use anstream::stderr;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use zstep_api::Stop;

use crate::orbit::Orbit;
use crate::registry::Registry;
use crate::replay::Replay;
use crate::scene::{Diagnostic, Loader, Source};
use crate::setup::Setup;
use crate::shot::Shot;
use crate::words::count;

pub enum Answer {
    Done,
    Different,
}

pub enum Failure {
    Message(String),
    Scene(Diagnostic),
    PipeClosed,
}

pub type Outcome = Result<Answer, Failure>;

impl Failure {
    pub fn report(&self) {
        match self {
            Self::Message(message) => tell(&format!("\x1b[1;91merror\x1b[0m: {message}")),
            Self::Scene(diagnostic) => tell(&diagnostic.styled()),
            Self::PipeClosed => {}
        }
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Scene(diagnostic)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Message(stop.to_string())
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            Self::PipeClosed
        } else {
            Self::Message(format!("the output cannot be written: {error}"))
        }
    }
}

/// Writes to standard error, in colour only on a terminal and without `NO_COLOR`.
fn tell(text: &str) {
    // There is nowhere left to report that this failed.
    let _ = writeln!(stderr(), "{text}");
}

pub fn note(text: &str) {
    tell(&format!("\x1b[1;96mnote\x1b[0m: {text}"));
}

/// A bar that shows only on a terminal, and is wiped when it is dropped.
pub fn progress(what: &str, length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:24} [{bar:36}] {percent:>3}% {eta}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length as u64)
        .with_style(style.progress_chars("=> "))
        .with_message(what.to_owned())
        .with_finish(ProgressFinish::AndClear)
}

#[derive(clap::Args)]
pub struct PluginArgs {
    /// Add a program as the algorithm `external`, and select it
    #[arg(long, value_name = "COMMAND")]
    pub plugin: Option<String>,
    /// How long that program may print nothing before it is ended
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    plugin_timeout: u32,
}

impl PluginArgs {
    pub fn register(&self, mut registry: Registry) -> Result<Registry, Failure> {
        if let Some(command) = &self.plugin {
            registry.add_program(command, Duration::from_secs(self.plugin_timeout.into()))?;
        }
        Ok(registry)
    }
}

#[derive(clap::Args)]
pub struct ViewArgs {
    /// The picture's size in pixels, in place of the scene's
    #[arg(long, value_name = "WxH", value_parser = crate::arguments::size)]
    pub size: Option<(u16, u16)>,
    /// One of the scene's cameras, in place of the first
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// Orbit that camera by so many degrees, and zoom it
    #[arg(long, value_name = "YAW,PITCH,ZOOM", allow_hyphen_values = true)]
    pub turn: Option<Orbit>,
    #[command(flatten)]
    pub plugin: PluginArgs,
}

impl ViewArgs {
    /// Loads a scene, and reports its warnings.
    pub fn load(&self, scene: &str) -> Result<Shot, Failure> {
        let mut bar = None;
        let scene = Loader::default().load(&Source::parse(scene)?, &mut |share| {
            bar.get_or_insert_with(|| progress("loading", 1000)).set_position((share * 1000.0) as u64);
        })?;
        drop(bar);
        scene.warnings.iter().for_each(|warning| tell(&warning.styled()));
        let camera = self.camera.as_ref().map_or(Ok(0), |name| scene.find_camera(name))?;
        Ok(Shot {
            camera,
            orbit: self.turn.unwrap_or_default(),
            size: self.size.unwrap_or(scene.size),
            held: None,
            scene: Arc::new(scene),
        })
    }
}

/// A scene and one algorithm.
#[derive(clap::Args)]
pub struct RunArgs {
    /// A .ron or .obj file, or the name of a built-in scene
    scene: String,
    /// The algorithm, with any options: hiz-basic:update=batch:batch=10000
    #[arg(long, value_name = "A")]
    algo: Option<String>,
    #[command(flatten)]
    pub view: ViewArgs,
}

impl RunArgs {
    pub fn resolve(&self, registry: Registry) -> Result<(Shot, Setup, Registry), Failure> {
        let registry = self.view.plugin.register(registry)?;
        let named = self.algo.as_ref().map(|text| registry.parse(text)).transpose()?;
        let shot = self.view.load(&self.scene)?;
        let setup = named.map_or_else(|| registry.default_for(&shot.scene), Ok)?;
        Ok((shot, setup.on_threads(crate::task::available_threads()), registry))
    }
}

/// The algorithms that a flag lists; with none, the user's own, or else all that cope with the scene.
pub fn several_algorithms(listed: &[String], registry: &Registry, shot: &Shot) -> Result<Vec<Setup>, Failure> {
    if !listed.is_empty() {
        return Ok(listed.iter().map(|text| registry.parse(text)).collect::<Result<_, _>>()?);
    }
    if let Some(own) = registry.added() {
        return Ok(vec![own, registry.reference(&shot.scene.world)]);
    }
    let (coping, left_out) = registry.coping_with(&shot.scene.world);
    if !left_out.is_empty() {
        note(&format!(
            "with {} faces, only the algorithms that cull by octree are run; left out: {}",
            count(shot.scene.world.face_count()),
            left_out.join(", ")
        ));
    }
    Ok(coping)
}

/// Refuses a step that a run of `total` steps does not have.
pub fn within(step: usize, total: usize, setup: &Setup) -> Result<usize, Failure> {
    if step == usize::MAX || step <= total {
        return Ok(step.min(total));
    }
    Err(format!("step {step} is past the end: {setup} takes {total} steps here, so give 0 to {total}, or `end`").into())
}

/// Records a run. One that fails is an error unless it got as far as the step that is `needed`.
pub fn record(shot: &Shot, setup: &Setup, needed: usize) -> Result<Replay, Failure> {
    let replay = Replay::record(shot, setup);
    match replay.failure() {
        Some(cause) if needed > replay.steps.len() => Err(cause.to_owned().into()),
        cause => {
            cause.into_iter().for_each(note);
            Ok(replay)
        }
    }
}
