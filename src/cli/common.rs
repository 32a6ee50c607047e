//! What the commands share: their common flags, how they fail, and how they show progress.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};
use zstep_api::{Remark, Remarks, Stop};

use super::terminal::{self, note};
use crate::diagnose::{Culprit, correct_algorithm, probe_named};
use crate::export::check_outputs;
use crate::practice::Exercise;
use crate::run::{ChosenAlgorithm, Orbit, Program, Registry, Viewpoint};
use crate::scene::{Diagnostic, Loader, Source, Up};
use crate::text::{count, pluralize};

pub enum Answer {
    Done,
    Different,
}

pub enum Failure {
    Message(String),
    Scene(Diagnostic),
}

pub type Outcome = Result<Answer, Failure>;

impl Failure {
    pub fn text(&self) -> String {
        match self {
            Self::Message(message) => message.clone(),
            Self::Scene(diagnostic) => diagnostic.summary(),
        }
    }

    pub fn report(&self) {
        match self {
            Self::Message(message) => terminal::error(message),
            Self::Scene(diagnostic) => terminal::report(diagnostic),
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
        Self::Message(format!("the output cannot be written: {error}"))
    }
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

/// The same for work of no known length.
pub fn spinner() -> ProgressBar {
    ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear)
}

/// Passes on what a program has printed that is no event.
pub fn pass_on_text(remarks: &Remarks) {
    const SHOWN: usize = 3;
    let lines = remarks.select(|_, remark| if let Remark::Text(line) = remark { Some(line.clone()) } else { None });
    for line in lines.iter().take(SHOWN) {
        note(&format!("the program prints: {line}"));
    }
    if lines.len() > SHOWN {
        note(&format!(
            "and {} more, which `zstep trace` shows among its steps",
            pluralize(lines.len() - SHOWN, "line")
        ));
    }
}

pub fn findings_as_json(findings: &[(&str, String)]) -> Value {
    findings.iter().map(|(id, text)| json!({"id": id, "text": text})).collect()
}

pub fn culprit_as_json(culprit: &Culprit) -> Value {
    json!({"file": culprit.source.file.path, "line": culprit.source.number, "step": culprit.step})
}

#[derive(clap::Args)]
pub struct PluginArgs {
    /// Add a program as the algorithm `external`, and select it
    #[arg(long, value_name = "COMMAND")]
    plugin: Option<String>,
    /// Send that program only triangles
    #[arg(long, requires = "plugin")]
    triangles: bool,
    /// Which z that program takes for the nearer; for larger, it is sent -z [default: smaller]
    #[arg(long, value_parser = ["smaller", "larger"], requires = "plugin")]
    nearer: Option<String>,
    /// Send that program only depths between A and B, such as 0,1
    #[arg(long, value_name = "A,B", value_parser = z_range, allow_hyphen_values = true, requires = "plugin")]
    z_range: Option<(f64, f64)>,
    /// Send that program projected polygons, or the mesh and the camera [default: picture]
    #[arg(long, value_parser = ["picture", "world"], requires = "plugin")]
    space: Option<String>,
    /// How long that program may print nothing before it is ended
    #[arg(long, value_name = "SECONDS", default_value_t = Program::USUAL_SECONDS, value_parser = clap::value_parser!(u32).range(1..))]
    plugin_timeout: u32,
}

fn z_range(text: &str) -> Result<(f64, f64), &'static str> {
    let ends = text.split_once(',').and_then(|(low, high)| Some((low.trim().parse().ok()?, high.trim().parse().ok()?)));
    let is_range = |&(low, high): &(f64, f64)| low < high && (high - low).is_finite();
    ends.filter(is_range).ok_or("write the smaller end and the larger one, as in 0,1")
}

impl PluginArgs {
    pub fn register(&self, mut registry: Registry) -> Result<Registry, Failure> {
        if let Some(command) = &self.plugin {
            let gets_world = self.space.as_deref() == Some("world");
            let larger_is_nearer = self.nearer.as_deref() == Some("larger");
            if gets_world && (larger_is_nearer || self.z_range.is_some()) {
                let cause =
                    "with --space world a program works out its own depths, so leave out --nearer and --z-range";
                return Err(cause.to_owned().into());
            }
            registry.add_program(Program {
                command: command.clone(),
                patience: Duration::from_secs(self.plugin_timeout.into()),
                only_triangles: self.triangles,
                larger_is_nearer,
                z_range: self.z_range,
                gets_world,
            })?;
            registry.add(correct_algorithm())?;
        }
        Ok(registry)
    }
}

#[derive(clap::Args)]
pub struct ViewArgs {
    /// The picture's size in pixels, in place of the scene's
    #[arg(long, value_name = "WxH", value_parser = crate::text::arguments::size)]
    pub size: Option<(u16, u16)>,
    /// One of the scene's cameras, in place of the first
    #[arg(long, value_name = "NAME")]
    pub camera: Option<String>,
    /// Orbit that camera by so many degrees, zoom it, and move it by X,Y,Z
    #[arg(long, value_name = "YAW,PITCH,ZOOM[,X,Y,Z]", allow_hyphen_values = true)]
    pub turn: Option<Orbit>,
    /// Which axis of a bare model file is up [default: y]
    #[arg(long, value_name = "x|y|z")]
    pub up: Option<Up>,
    #[command(flatten)]
    pub plugin: PluginArgs,
}

/// What a SCENE names: a file, a built-in scene, an exercise or a probe.
pub fn source_named(argument: &str) -> Result<Source, Diagnostic> {
    if Path::new(argument).is_file() {
        return Source::parse(argument);
    }
    match argument.strip_prefix(Exercise::PREFIX).map(str::parse) {
        Some(Ok(exercise)) => Ok(Exercise::source(exercise)),
        Some(Err(cause)) => Err(Diagnostic::new(format!("`{argument}` names no exercise: {cause}"))),
        None => probe_named(argument).unwrap_or_else(|| Source::parse(argument)),
    }
}

impl ViewArgs {
    /// Loads a scene, and reports its warnings. `outputs` are the files that the command is going to write.
    pub fn load(&self, scene: &str, outputs: &[(&Path, &str)]) -> Result<Viewpoint, Failure> {
        let source = source_named(scene)?;
        // Loading can take long too, so all that can be known is checked before it.
        check_outputs(outputs, &Vec::from_iter(source.path().map(Path::to_owned)))?;
        let mut loader = Loader::default();
        let mut bar = None;
        let scene = loader.load_with_up(&source, self.up.unwrap_or_default(), &mut |share| {
            bar.get_or_insert_with(|| progress("loading", 1000)).set_position((share * 1000.0) as u64);
        })?;
        drop(bar);
        check_outputs(outputs, &loader.watched())?;
        if let Some(cause) = self.up.and_then(|_| scene.why_up_is_ignored()) {
            note(&cause);
        }
        for warning in &scene.warnings {
            terminal::report(warning);
        }
        let camera = self.camera.as_ref().map_or(Ok(0), |name| scene.find_camera(name))?;
        Ok(Viewpoint {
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
    /// A scene (.ron), a model (OBJ, PLY, STL, OFF, glTF), or the name of a built-in scene
    pub scene: String,
    /// The algorithm, with any options: hiz-basic:update=batch:batch=10000
    #[arg(long, value_name = "A")]
    pub algo: Option<String>,
    #[command(flatten)]
    pub view: ViewArgs,
}

impl RunArgs {
    pub fn resolve(
        &self,
        registry: Registry,
        outputs: &[(&Path, &str)],
    ) -> Result<(Viewpoint, ChosenAlgorithm, Registry), Failure> {
        let registry = self.view.plugin.register(registry)?;
        let named = self.algo.as_ref().map(|text| registry.parse(text)).transpose()?;
        let viewpoint = self.view.load(&self.scene, outputs)?;
        let algorithm = named.map_or_else(|| registry.default_for(&viewpoint.scene), Ok)?;
        Ok((viewpoint, algorithm.on_threads(crate::platform::available_threads()), registry))
    }
}

/// The algorithms that a flag lists; with none, the user's own, or else all that cope with the scene.
pub fn several_algorithms(
    listed: &[String],
    registry: &Registry,
    viewpoint: &Viewpoint,
) -> Result<Vec<ChosenAlgorithm>, Failure> {
    if !listed.is_empty() {
        return Ok(listed.iter().map(|text| registry.parse(text)).collect::<Result<_, _>>()?);
    }
    if let Some(own) = registry.added() {
        return Ok(vec![own, registry.reference(&viewpoint.scene.world)]);
    }
    let (coping, left_out) = registry.coping_with(&viewpoint.scene.world);
    if !left_out.is_empty() {
        note(&format!(
            "with {} faces, only the algorithms that skip most faces are run; left out: {}",
            count(viewpoint.scene.world.face_count()),
            left_out.join(", ")
        ));
    }
    Ok(coping)
}

/// What an algorithm has found. One that was not asked for by name and refuses the scene is left out, with a note.
pub fn unless_refused<T>(found: Result<T, Stop>, is_asked_for: bool) -> Result<Option<T>, Stop> {
    match found {
        Err(Stop::Refused(cause)) if !is_asked_for => {
            note(&format!("left out: {cause}"));
            Ok(None)
        }
        found => found.map(Some),
    }
}

/// Refuses a step that a run of `total` steps does not have.
pub fn within(step: usize, total: usize, algorithm: &ChosenAlgorithm) -> Result<usize, Failure> {
    if step == usize::MAX || step <= total {
        return Ok(step.min(total));
    }
    Err(format!("step {step} is past the end: {algorithm} takes {total} steps here, so give 0 to {total}, or `end`")
        .into())
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum ThemeName {
    Light,
    Dark,
}
