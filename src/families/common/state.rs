//! All that changes from step to step, folded from events alone. Each family keeps its own part up to date.

use zstep_api::{Fragment, Pyramid, Rect, Sample, Target};

use super::Tally;
use crate::families::pyramid::{Candidate, CellChange};
use crate::families::ray::Ray;
use crate::families::scan_line::Scan;

/// The part of the state that is small enough to be copied whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ledger {
    /// How many steps have been applied.
    pub at: usize,
    /// The present step, after the steps that hold it.
    pub nesting: Vec<usize>,
    pub tally: Tally,
    /// The row that was last drawn into or scanned.
    pub last_row: Option<u16>,
    /// How many pixels show a face.
    pub covered: u64,
    pub scan: Scan,
    pub candidate: Option<Candidate>,
    pub tile: Option<Rect>,
    pub ray: Ray,
    /// The latest part of a polygon to be painted, and the step at which that began.
    pub painted: Option<(usize, Fragment)>,
    /// For each table of the plugin's own, the step that wrote each row.
    pub tables: Vec<Vec<u32>>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub ledger: Ledger,
    pub picture: Target,
    /// How often each pixel has been written.
    pub overdraw: Vec<u16>,
    pub pyramid: Pyramid,
    /// If the present step drew a span: what its pixels held before, and how often they had been written.
    pub before: Vec<Sample>,
    pub overdraw_before: Vec<u16>,
    /// If it updated the pyramid: the cells that it changed.
    pub changes: Vec<CellChange>,
    /// If it has parts: the tally and the number of covered pixels before it.
    pub counts_before: (Tally, u64),
    /// While the present step is looked into: how many of its parts are done.
    pub part: Option<usize>,
    /// Roughly how many nanoseconds all folding has taken, which spaces the checkpoints.
    pub work: u64,
}

impl State {
    pub fn new(frame: Rect) -> Self {
        let mut pyramid = Pyramid::default();
        pyramid.reset(frame);
        Self {
            ledger: Ledger::default(),
            picture: Target::new(frame),
            overdraw: vec![0; frame.pixels()],
            pyramid,
            before: Vec::new(),
            overdraw_before: Vec::new(),
            changes: Vec::new(),
            counts_before: Default::default(),
            part: None,
            work: 0,
        }
    }

    /// Forgets what was kept for showing the present step.
    pub fn leave_step(&mut self) {
        self.before.clear();
        self.overdraw_before.clear();
        self.changes.clear();
        self.part = None;
    }
}
