//! Which step to go to: by row, polygon or node, over and out of nested steps, or to a face.

use std::ops::Range;

use zstep_api::Event;

use super::{Replay, StepList};

/// A unit to step by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Stride {
    Event,
    Row,
    Polygon,
    Node,
    Tile,
    Area,
}

impl Stride {
    pub fn label(self) -> &'static str {
        match self {
            Self::Event => "Step",
            Self::Row => "Row",
            Self::Polygon => "Polygon",
            Self::Node => "Node",
            Self::Tile => "Tile",
            Self::Area => "Area",
        }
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
        }
    }

    /// The larger units that this run has, the largest first.
    pub fn strides(&self) -> Vec<Stride> {
        let all = [Stride::Tile, Stride::Row, Stride::Node, Stride::Area, Stride::Polygon];
        all.into_iter().filter(|&stride| self.starts(stride).is_some_and(|starts| !starts.all().is_empty())).collect()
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

    /// The next step, or the one before, that is not inside another at this level.
    pub fn step_over(&self, forwards: bool) -> usize {
        let depth = self.steps.get(self.at()).map_or(0, |step| step.depth);
        self.steps.find(self.at(), forwards, |step| step.depth <= depth).unwrap_or(if forwards {
            self.steps.len()
        } else {
            0
        })
    }

    /// The first step after the one that holds the present step has ended.
    pub fn step_out(&self) -> usize {
        let depth = self.steps.get(self.at()).map_or(0, |step| step.depth);
        self.steps.find(self.at(), true, |step| step.depth < depth).unwrap_or(self.steps.len())
    }

    /// The steps of a row of the sweep.
    pub fn row_steps(&self, row: u16) -> Option<Range<usize>> {
        let start =
            *self.steps.rows.all().iter().find(|&&number| *self.steps.event(number) == Event::RowStarted { y: row })?
                as usize;
        Some(start..self.steps.rows.after(start).unwrap_or(self.steps.len() + 1))
    }

    /// Where a row begins, or with no sweep, where it is first drawn into.
    pub fn first_on_row(&self, row: u16) -> Option<usize> {
        self.row_steps(row).map(|steps| steps.start).or_else(|| {
            self.steps.find(0, true, |step| {
                let mut on_row = false;
                step.event.each_span(|span, _| on_row |= span.y == row);
                on_row
            })
        })
    }

    /// A face's life: every step that is about it, or that culls it.
    pub fn life_of(&self, face: u32) -> Vec<usize> {
        let above = self.narrator.octree.as_ref().map_or(Vec::new(), |octree| octree.path(octree.holder_of(face)));
        let concerns = |event: &Event| match event {
            Event::OctreeNodeCulled { node, .. } => above.contains(node),
            Event::OctreeNodeOpened { node, .. } => above.last() == Some(node),
            _ => event.polygon().is_some_and(|polygon| polygon.face == face),
        };
        self.steps.range(1..usize::MAX).filter(|(_, step)| concerns(&step.event)).map(|(number, _)| number).collect()
    }
}
