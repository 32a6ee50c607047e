//! An algorithm with its options.

use std::fmt;
use std::sync::Arc;

use zstep_api::{About, Algorithm, MAX_TABULATED_FACES, Options, Paper, Remarks, Stop, Sweep, Target, View};

use super::runner::{FOR_HUGE_SCENES, Runner, refused, without_panic};
use crate::platform::Cancellation;
use crate::text::{count, printable};

const DIRECTION: &str = "direction";

/// An algorithm with a value for each option. It prints as `--algo` takes it.
#[derive(Clone)]
pub struct ChosenAlgorithm {
    pub algorithm: Algorithm,
    pub options: Options,
    pub built_in: bool,
    /// Whether `direction` was chosen. If not, a scene's convention settles it.
    has_direction: bool,
}

impl fmt::Display for ChosenAlgorithm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.about().name, self.options)
    }
}

impl PartialEq for ChosenAlgorithm {
    fn eq(&self, other: &Self) -> bool {
        self.about().name == other.about().name
            && self.options == other.options
            && self.has_direction == other.has_direction
    }
}

impl ChosenAlgorithm {
    /// With its default options.
    pub fn new(algorithm: Algorithm, built_in: bool) -> Self {
        Self { options: Options::defaults(algorithm.about()), algorithm, built_in, has_direction: false }
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.options.set(name, value)?;
        self.has_direction |= name == DIRECTION;
        Ok(())
    }

    /// What `--algo` must be given to repeat it under a convention.
    pub fn argument(&self, paper: Option<Paper>) -> String {
        let printed = self.to_string();
        if self.has_direction && paper.is_some() && !printed.contains(&format!(":{DIRECTION}=")) {
            return format!("{printed}:{DIRECTION}={}", self.options.get(DIRECTION));
        }
        printed
    }

    /// The order in which it visits the rows under a convention, if it has a `direction`.
    pub fn sweep(&self, paper: Option<Paper>) -> Option<Sweep> {
        let is_up = match self.options.get(DIRECTION) {
            "up" => true,
            "down" => false,
            _ => return None,
        };
        let to_smaller_y = paper.map_or(is_up, |paper| self.has_direction && is_up != paper.y_up);
        Some(if to_smaller_y { Sweep::Up } else { Sweep::Down })
    }

    /// An option's value under a convention. `direction` says what is seen.
    pub fn value(&self, name: &str, paper: Option<Paper>) -> &str {
        match self.sweep(paper).filter(|_| name == DIRECTION) {
            Some(sweep) if (sweep == Sweep::Up) == paper.unwrap_or_default().y_up => "down",
            Some(_) => "up",
            None => self.options.get(name),
        }
    }

    /// The options as the plugin gets them: to it, down is always towards larger y.
    pub fn device_options(&self, paper: Option<Paper>) -> Options {
        let mut options = self.options.clone();
        if let Some(sweep) = self.sweep(paper) {
            // A plugin that offers only one of the two words keeps it.
            let _ = options.set(DIRECTION, if sweep == Sweep::Up { "up" } else { "down" });
        }
        options
    }

    /// What it declares with these options.
    pub fn about(&self) -> &Arc<About> {
        let about = self.algorithm.about();
        let variant = about.variants().iter().find(|variant| self.options.get(variant.option) == variant.value);
        variant.map_or(about, |variant| &variant.about)
    }

    /// What the menu calls it, with the options that are not the defaults.
    pub fn title(&self) -> String {
        let changed = self.about().options.iter().filter(|choice| self.options.get(&choice.name) != choice.default);
        let options: Vec<_> =
            changed.map(|choice| format!("{}={}", choice.name, self.options.get(&choice.name))).collect();
        let title = printable(&self.about().title);
        if options.is_empty() { title } else { format!("{title} ({})", options.join(", ")) }
    }

    pub fn wants_triangles(&self) -> bool {
        self.options.get("polygons") == "triangles"
    }

    /// A view with the polygons that its events name.
    pub fn as_it_sees(&self, view: View) -> View {
        view.in_triangles(self.wants_triangles())
    }

    pub fn is_exact(&self) -> bool {
        self.about().exact && self.options.are_exact()
    }

    pub fn on_threads(mut self, threads: usize) -> Self {
        self.options.threads = threads;
        self
    }

    /// This, and this with one option changed, for each other value of each option.
    pub fn variants(&self) -> Vec<Self> {
        let changes =
            self.about().options.iter().flat_map(|choice| choice.values.iter().map(|value| (&choice.name, value)));
        let changed = changes.filter_map(|(name, value)| {
            let mut variant = self.clone();
            (variant.set(name, value).is_ok() && variant.options != self.options).then_some(variant)
        });
        std::iter::once(self.clone()).chain(changed).collect()
    }

    /// Those of its variants that have titles of their own, and so are listed apart.
    pub fn titled_variants(&self) -> Vec<Self> {
        let mut variants = self.variants();
        variants.retain(|variant| variant == self || variant.about().title != self.about().title);
        variants
    }

    pub fn prepare(&self, view: &View) -> Result<Runner, Stop> {
        let world = view.world();
        let name = &self.about().name;
        if self.about().tabulates && world.face_count() > MAX_TABULATED_FACES {
            let faces = count(world.face_count());
            let limit = count(MAX_TABULATED_FACES);
            let cause = format!("{name} tabulates every face, and takes at most {limit}; this scene has {faces}");
            return Err(Stop::Refused(format!("{cause}. {FOR_HUGE_SCENES} copes with it")));
        }
        match without_panic(|| self.algorithm.prepare(world, &self.device_options(view.camera().paper))) {
            Ok(Ok(plugin)) => Ok(Runner::new(plugin, self.about(), self.built_in)),
            Ok(Err(refusal)) => Err(refused(name, &refusal.0)),
            Err(panic) => Err(Stop::Failed(format!("{name} broke down while preparing: {panic}"))),
        }
    }

    /// The picture of a fast run.
    pub fn render(&self, view: &View) -> Result<Target, Stop> {
        self.render_until(view, &Cancellation::default())
    }

    /// The same, with what a program has said beside its events.
    pub fn render_with_remarks(&self, view: &View) -> Result<(Target, Remarks), Stop> {
        let mut target = Target::new(view.frame());
        let mut runner = self.prepare(view)?;
        runner.run_fast(view, &mut target)?;
        Ok((target, runner.plugin.remarks().unwrap_or_default()))
    }

    pub fn render_until(&self, view: &View, cancellation: &Cancellation) -> Result<Target, Stop> {
        let mut target = Target::new(view.frame());
        self.prepare(view)?.until(cancellation).run_fast(view, &mut target)?;
        Ok(target)
    }
}
