//! What an external program says or does that no event has a field for.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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

/// The remarks of one run, each with its step. They grow while it runs, and all clones share them.
#[derive(Clone, Debug, Default)]
pub struct Remarks(Arc<Mutex<Vec<(usize, Remark)>>>);

impl Remarks {
    fn list(&self) -> MutexGuard<'_, Vec<(usize, Remark)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Begins another run.
    pub fn clear(&self) {
        self.list().clear();
    }

    /// Adds one. Steps must come in order.
    pub fn add(&self, step: usize, remark: Remark) {
        self.list().push((step, remark));
    }

    /// Those of one step.
    pub fn at(&self, step: usize) -> Vec<Remark> {
        let list = self.list();
        let from_it = &list[list.partition_point(|(other, _)| *other < step)..];
        from_it.iter().take_while(|(other, _)| *other == step).map(|(_, remark)| remark.clone()).collect()
    }

    /// What `pick` makes of each, in order.
    pub fn select<T>(&self, mut pick: impl FnMut(usize, &Remark) -> Option<T>) -> Vec<T> {
        self.list().iter().filter_map(|(step, remark)| pick(*step, remark)).collect()
    }
}
