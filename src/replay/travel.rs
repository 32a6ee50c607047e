//! Which step to go to: by row, polygon or node, over and out of nested steps, or to a face.

use super::Replay;
use crate::families::{StepList, has_parts, key_step};
use crate::text::{Position, count};

/// A unit to step by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Stride {
    Event,
    Row,
    Polygon,
    Node,
    Tile,
    Area,
    Ray,
}

impl Stride {
    pub fn label(self) -> &'static str {
        if self == Self::Event { "Step" } else { self.into() }
    }
}

/// Refuses a part that a step of so many `parts` does not have.
pub fn check_part(position: Position, parts: usize) -> Result<(), String> {
    let step = count(position.step);
    match (position.part, parts) {
        (Some(1..), 0) => Err(format!(
            "step {step} has no parts: only a span that tests pixels has, and an update that changes the pyramid"
        )),
        (Some(part), parts) if part > parts => Err(format!("step {step} has parts 1 to {parts}, and no part {part}")),
        _ => Ok(()),
    }
}

impl Replay {
    /// The steps at which a unit begins; `None` for single events.
    pub fn starts(&self, stride: Stride) -> Option<&StepList> {
        match stride {
            Stride::Event => None,
            Stride::Row => Some(&self.steps.rows),
            Stride::Polygon => Some(&self.steps.polygons),
            Stride::Node => Some(&self.steps.nodes),
            Stride::Tile => Some(&self.steps.tiles),
            Stride::Area => Some(&self.steps.marks),
            Stride::Ray => Some(&self.steps.rays),
        }
    }

    /// The larger units that this run has, the largest first.
    pub fn strides(&self) -> Vec<Stride> {
        let all = [Stride::Tile, Stride::Row, Stride::Ray, Stride::Node, Stride::Area, Stride::Polygon];
        let has_starts = |stride: Stride| self.starts(stride).is_some_and(|starts| !starts.all().is_empty());
        // Nodes that are all areas need no stride of their own.
        let nodes_are_areas =
            self.steps.nodes.all().len() == self.steps.marks.all().len() && self.narrator.octree.is_none();
        all.into_iter().filter(|&stride| has_starts(stride) && !(stride == Stride::Node && nodes_are_areas)).collect()
    }

    /// The next of the run's key steps, or the one before.
    pub fn next_key_step(&self, forwards: bool) -> Option<usize> {
        let (kind, _) = self.steps.key_step()?;
        self.steps.find(self.at(), forwards, |step| key_step(&step.event) == Some(kind))
    }

    /// The start of the next unit or the one before, or else the end of the run in that direction.
    pub fn stride(&self, stride: Stride, forwards: bool) -> usize {
        match (self.starts(stride), forwards) {
            (None, true) => self.at() + 1,
            (None, false) => self.at().saturating_sub(1),
            (Some(starts), true) => starts.after(self.at()).unwrap_or(self.steps.len()),
            (Some(starts), false) => starts.before(self.at()).unwrap_or(0),
        }
    }

    /// The first part of the present step, or else of the next that has parts. Within a step, its next part.
    pub fn step_into(&self) -> Option<Position> {
        if self.state().part.is_some() {
            return Some(self.neighbour(true));
        }
        let from = self.at() - usize::from(self.part_count(self.at()) > 0);
        let step = self.steps.find(from, true, |step| has_parts(&step.event))?;
        Some(Position { step, part: Some(1) })
    }

    /// The next step or the one before. Within a step they are its parts, and after the last comes the whole step.
    pub fn neighbour(&self, forwards: bool) -> Position {
        let Position { step, part } = self.position();
        let parts = self.part_count(step);
        match (part, forwards) {
            (Some(part), true) => Position { step, part: (part < parts).then_some(part + 1) },
            (Some(part @ 2..), false) => Position { step, part: Some(part - 1) },
            (None, true) => (step + 1).into(),
            (_, false) => step.saturating_sub(1).into(),
        }
    }

    /// The next step, or the one before, that is not inside another at this level.
    pub fn step_over(&self, forwards: bool) -> usize {
        let depth = self.steps.get(self.at()).map_or(0, |step| step.depth);
        self.steps.find(self.at(), forwards, |step| step.depth <= depth).unwrap_or(if forwards {
            self.steps.len()
        } else {
            0
        })
    }

    /// The first step after the one that holds the present step has ended. Out of a step's parts, the whole step.
    pub fn step_out(&self) -> usize {
        if self.state().part.is_some() {
            return self.at();
        }
        let depth = self.steps.get(self.at()).map_or(0, |step| step.depth);
        self.steps.find(self.at(), true, |step| step.depth < depth).unwrap_or(self.steps.len())
    }

    /// The step at which a row's active tables are ready, in the first sweep that has edges on it. It seeks.
    pub fn moment_of_row(&mut self, row: u16) -> Option<usize> {
        let moments: Vec<usize> = self.row_starts(row).map(|start| self.ready_to_fill(start)).collect();
        let has_edges = |&step: &usize| {
            self.seek(step);
            !self.state().ledger.scan.edges().is_empty()
        };
        moments.iter().copied().find(has_edges).or(moments.first().copied())
    }
}
