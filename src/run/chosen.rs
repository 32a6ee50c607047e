//! An algorithm with its options.

use std::fmt;
use std::sync::Arc;

use zstep_api::{About, Algorithm, MAX_TABULATED_FACES, Options, Stop, Target, View, World};

use super::runner::{FOR_HUGE_SCENES, Runner, without_panic};
use crate::platform::Cancellation;
use crate::text::count;

/// An algorithm with a value for each option. It prints as `--algo` takes it.
#[derive(Clone)]
pub struct ChosenAlgorithm {
    pub algorithm: Algorithm,
    pub options: Options,
    pub built_in: bool,
}

impl fmt::Display for ChosenAlgorithm {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.about().name, self.options)
    }
}

impl PartialEq for ChosenAlgorithm {
    fn eq(&self, other: &Self) -> bool {
        self.about().name == other.about().name && self.options == other.options
    }
}

impl ChosenAlgorithm {
    pub fn about(&self) -> &Arc<About> {
        self.algorithm.about()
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
            (variant.options.set(name, value).is_ok() && variant != *self).then_some(variant)
        });
        std::iter::once(self.clone()).chain(changed).collect()
    }

    pub fn prepare(&self, world: &World) -> Result<Runner, Stop> {
        let name = &self.about().name;
        if self.about().tabulates && world.face_count() > MAX_TABULATED_FACES {
            let faces = count(world.face_count());
            let limit = count(MAX_TABULATED_FACES);
            let cause = format!("{name} tabulates every face, and takes at most {limit}; this scene has {faces}");
            return Err(Stop::Failed(format!("{cause}. {FOR_HUGE_SCENES} copes with it")));
        }
        match without_panic(|| self.algorithm.prepare(world, &self.options)) {
            Ok(Ok(plugin)) => Ok(Runner::new(plugin, name, self.built_in)),
            Ok(Err(refusal)) => Err(Stop::Failed(format!("{name} refuses this scene: {refusal}"))),
            Err(panic) => Err(Stop::Failed(format!("{name} broke down while preparing: {panic}"))),
        }
    }

    /// The picture of a fast run.
    pub fn render(&self, view: &View) -> Result<Target, Stop> {
        self.render_until(view, &Cancellation::default())
    }

    pub fn render_until(&self, view: &View, cancellation: &Cancellation) -> Result<Target, Stop> {
        let mut target = Target::new(view.frame());
        self.prepare(view.world())?.until(cancellation).run_fast(view, &mut target)?;
        Ok(target)
    }
}
