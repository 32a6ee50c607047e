//! Which step to go to: by row, polygon or node, over and out of nested steps, or to a face.

use std::ops::Range;

use zstep_api::Event;

use super::{Replay, StepList, Telling, has_parts};
use crate::text::Position;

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
    Ray,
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
            Self::Ray => "Ray",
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

    /// The next of the run's telling steps, or the one before.
    pub fn next_telling(&self, forwards: bool) -> Option<usize> {
        let (telling, _) = self.steps.telling()?;
        self.steps.find(self.at(), forwards, |step| Telling::of(&step.event) == Some(telling))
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

    /// Whether it goes over the rows of the picture once.
    pub fn has_one_sweep(&self) -> bool {
        !self.steps.rows.all().is_empty() && !self.steps.sweeps_each_polygon
    }

    /// The steps of the sweep that a step belongs to, with those that built its tables.
    pub fn sweep_around(&self, step: usize) -> Range<usize> {
        let end = self.steps.len() + 1;
        if !self.steps.sweeps_each_polygon {
            return 0..end;
        }
        let starts = &self.steps.polygons;
        starts.up_to(step).last().map_or(0, |&start| start as usize)..starts.after(step).unwrap_or(end)
    }

    /// From the step that begins a row: the one after which its active tables are complete and sorted.
    pub fn ready_to_fill(&self, start: usize) -> usize {
        use Event::{EdgeActivated, EdgeRetired, EdgesPaired, EdgesSorted, PolygonActivated};
        let prepares = |event: &Event| {
            matches!(
                event,
                PolygonActivated { .. }
                    | EdgeActivated(_)
                    | EdgeRetired { .. }
                    | EdgesPaired { .. }
                    | EdgesSorted { .. }
            )
        };
        self.steps.find(start, true, |step| !prepares(&step.event)).map_or(self.steps.len(), |next| next - 1)
    }

    /// The steps that begin a row, one for each sweep that reaches it.
    pub fn row_starts(&self, row: u16) -> impl Iterator<Item = usize> {
        let starts =
            self.steps.rows.all().iter().filter(move |&&step| *self.steps.event(step) == Event::RowStarted { y: row });
        starts.map(|&step| step as usize)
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

    /// The steps of a row in the first of them.
    pub fn row_steps(&self, row: u16) -> Option<Range<usize>> {
        let start = self.row_starts(row).next()?;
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

    /// A face's life: those of the steps that are about it, or that cull it.
    pub fn life_of(&self, face: u32, among: std::ops::Range<usize>) -> impl Iterator<Item = usize> {
        let above = self.narrator.octree.as_ref().map_or(Vec::new(), |octree| octree.path(octree.holder_of(face)));
        let concerns = move |event: &Event| match event {
            Event::OctreeNodeCulled { node, .. } => above.contains(node),
            Event::OctreeNodeOpened { node, .. } => above.last() == Some(node),
            _ => event.polygon().is_some_and(|polygon| polygon.face == face),
        };
        self.steps.range(among).filter(move |(_, step)| concerns(&step.event)).map(|(number, _)| number)
    }
}
