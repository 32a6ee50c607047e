//! The rows and sweeps of a recording, and what the present step is about on its row.

use std::ops::Range;

use zstep_api::{Event, PolygonId, Sweep};

use super::tables::ActiveEdge;
use crate::families::common::Present;

impl Present {
    /// The direction that a run shows by which neighbour of a row comes next. A jump tells nothing: it may be to the
    /// first row of another polygon.
    pub fn observed_sweep(&self) -> Sweep {
        const ENOUGH_ROWS: usize = 256;
        let row = |&step: &u32| if let Event::RowStarted { y } = self.steps.event(step) { i32::from(*y) } else { 0 };
        let rows: Vec<i32> = self.steps.rows.all().iter().take(ENOUGH_ROWS).map(row).collect();
        let moves = rows.windows(2).map(|two| two[1] - two[0]);
        if moves.filter(|rows| rows.abs() == 1).sum::<i32>() < 0 { Sweep::Up } else { Sweep::Down }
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
}

/// The two edges between which the present step's span lies.
pub fn present_pair(present: &Present) -> Option<[ActiveEdge; 2]> {
    let Event::SpanDrawn { span, tested: true, .. } = present.event()? else { return None };
    present.state().ledger.scan.pair_around(span, present.view().frame().width())
}

/// The edge that the present step names.
pub fn present_edge(present: &Present) -> Option<(PolygonId, u16)> {
    match *present.event()? {
        Event::EdgeClassified(entry) | Event::EdgeActivated(entry) => Some((entry.polygon, entry.edge)),
        Event::EdgeCrossed { polygon, edge, .. }
        | Event::EdgeAt { polygon, edge, .. }
        | Event::EdgeRetired { polygon, edge } => Some((polygon, edge)),
        _ => None,
    }
}

/// The columns at which intervals of the present row have been split so far.
pub fn splits_on_row(present: &Present) -> Vec<u16> {
    let start = present.steps.rows.up_to(present.at()).last().map_or(present.at(), |&step| step as usize);
    let steps = present.steps.range(start..present.at() + 1);
    steps.filter_map(|(_, step)| if let Event::IntervalSplit { x, .. } = step.event { Some(x) } else { None }).collect()
}
