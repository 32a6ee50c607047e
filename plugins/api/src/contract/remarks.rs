//! What an external program says or does that no event has a field for.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::DVec3;

use crate::PolygonId;

/// One such thing. Depths are in the numbers that the program was sent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remark {
    /// Its own depth at the first pixel that the step draws, and its plane's at that pixel's centre.
    Depth {
        /// What it says.
        own: f64,
        /// What the plane gives.
        right: f64,
    },
    /// The same for the change of depth from one pixel of a span to the next.
    Slope {
        /// What it says.
        own: f64,
        /// What the plane gives.
        right: f64,
    },
    /// It drew outside the picture.
    Outside {
        /// What it drew.
        polygon: PolygonId,
        /// The first pixel that is outside.
        pixel: (i64, i64),
        /// How many are.
        pixels: u64,
    },
    /// It printed a line that is no event.
    Text(String),
}

/// What is done to depths on their way to a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthMap {
    /// What they are multiplied by.
    pub factor: f64,
    /// What is then added.
    pub offset: f64,
}

impl Default for DepthMap {
    fn default() -> Self {
        Self { factor: 1.0, offset: 0.0 }
    }
}

impl DepthMap {
    /// A [linear plane](crate::View::linear_plane) as the program gets it.
    pub fn plane(self, plane: DVec3) -> DVec3 {
        plane * self.factor + DVec3::Z * self.offset
    }

    /// A z of the program's, as a linear plane has it.
    pub fn undo(self, z: f64) -> f64 {
        (z - self.offset) / self.factor
    }
}

/// A file of a program's source.
#[derive(Debug, PartialEq)]
pub struct SourceFile {
    /// As the program gave it.
    pub path: String,
    /// The same, without the present folder.
    pub name: String,
    /// Its lines, or why they were not read.
    pub lines: Result<Vec<String>, &'static str>,
}

/// The line that made a step.
#[derive(Clone, Debug, PartialEq)]
pub struct SourceLine {
    /// Its file.
    pub file: Arc<SourceFile>,
    /// Counted from 1.
    pub number: usize,
}

/// What holds for a run as a whole.
#[derive(Clone, Copy, Debug, Default)]
pub struct RunFacts {
    /// What was done to its depths.
    pub depth_map: DepthMap,
    /// Whether it was sent the world, and projects for itself.
    pub gets_world: bool,
    /// Its own time for a frame, if it has given one.
    pub frame_ms: Option<f64>,
}

#[derive(Debug, Default)]
struct Said {
    remarks: Vec<(usize, Remark)>,
    /// The steps at which the source changes.
    sources: Vec<(usize, Option<SourceLine>)>,
    facts: RunFacts,
}

/// The remarks of one run, each with its step. They grow while it runs, and all clones share them.
#[derive(Clone, Debug, Default)]
pub struct Remarks(Arc<Mutex<Said>>);

impl Remarks {
    fn said(&self) -> MutexGuard<'_, Said> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Begins another run.
    pub fn clear(&self) {
        *self.said() = Said::default();
    }

    /// Adds one. Steps must come in order.
    pub fn add(&self, step: usize, remark: Remark) {
        self.said().remarks.push((step, remark));
    }

    /// Those of one step.
    pub fn at(&self, step: usize) -> Vec<Remark> {
        let list = &self.said().remarks;
        let from_it = &list[list.partition_point(|(other, _)| *other < step)..];
        from_it.iter().take_while(|(other, _)| *other == step).map(|(_, remark)| remark.clone()).collect()
    }

    /// What `pick` makes of each, in order.
    pub fn select<T>(&self, mut pick: impl FnMut(usize, &Remark) -> Option<T>) -> Vec<T> {
        self.said().remarks.iter().filter_map(|(step, remark)| pick(*step, remark)).collect()
    }

    #[doc(hidden)]
    pub fn facts(&self) -> RunFacts {
        self.said().facts
    }

    #[doc(hidden)]
    pub fn set_facts(&self, facts: RunFacts) {
        self.said().facts = facts;
    }

    /// Gives a step and those after it their source. Steps must come in order.
    #[doc(hidden)]
    pub fn change_source(&self, step: usize, source: Option<SourceLine>) {
        self.said().sources.push((step, source));
    }

    /// A step's own source with `true`. For one that has none, that of a step nearby with `false`.
    #[doc(hidden)]
    pub fn source_near(&self, step: usize) -> Option<(SourceLine, bool)> {
        let sources = &self.said().sources;
        let (before, after) = sources.split_at(sources.partition_point(|(first, _)| *first <= step));
        let is_own = before.last().is_some_and(|(_, source)| source.is_some());
        Some((before.iter().rev().chain(after).find_map(|(_, source)| source.clone())?, is_own))
    }
}
