//! The sentences of the pyramid.

use zstep_api::{Cell, Depth, Event, Rect};

use super::{CellChange, Subject};
use crate::families::common::{Narrator, Sentence, State, area, say};
use crate::text::{capital, count, listed, pluralize};

impl Narrator {
    pub fn subject(&self, state: &State) -> String {
        match state.ledger.candidate.map(|candidate| candidate.subject) {
            Some(Subject::Polygon(polygon)) => self.polygon(polygon),
            Some(Subject::Node(node)) => self.node(node),
            None => "it".into(),
        }
    }

    /// What came of one part of an update.
    pub fn tell_change(&self, change: &CellChange, state: &State) -> Sentence {
        let cell = capital(&Self::cell(change.cell));
        let written = |depth: Depth| self.brief_depth(self.view.distance(depth));
        let quarters: Vec<String> =
            state.quarters(change.cell).into_iter().map(|quarter| written(state.farthest(quarter))).collect();
        let new = written(change.new);
        let was = match change.old {
            Depth::BACKGROUND => format!("It was {}, since part of it was empty", written(change.old)),
            old if written(old) == new => {
                format!("It was {}", self.compared(self.view.distance(old), self.view.distance(change.new)).0)
            }
            old => format!("It was {}", written(old)),
        };
        let of = match quarters.len() {
            1 => "the depth of its one quarter in the picture".into(),
            4 => format!("the farthest of these four: {}", listed(&quarters)),
            _ => format!("the farther of its two quarters in the picture: {}", listed(&quarters)),
        };
        say!("{cell} ", "becomes {new}", ", {of}. {was}.")
    }

    fn tell_update(&self, drawn: Rect, cells: u32, state: &State) -> Sentence {
        let drawn = area(drawn);
        let changed = match state.changes.len() {
            changed if changed < cells as usize => format!("{} of the {} cells above", count(changed), count(cells)),
            changed => pluralize(changed, "cell"),
        };
        let cells = pluralize(cells, "cell");
        match (state.part, state.changes.last().map(|change| change.cell.level)) {
            (Some(part @ 1..), _) => self.tell_change(&state.changes[part - 1], state),
            (Some(_), _) => say!("The pyramid is about to ", "take in", " {drawn}, which changes {changed}."),
            (_, None) => say!(
                "The pyramid takes in {drawn}, and ",
                "no cell changes",
                ": in the {cells} above them, the farthest depth stays."
            ),
            (_, Some(top)) => {
                let levels = if top == 1 { "on level 1".into() } else { format!("from level 1 up to level {top}") };
                let each = if state.changes.len() > 1 { "each " } else { "" };
                say!(
                    "The pyramid takes in {drawn}. That ",
                    "changes {changed}",
                    ", {levels}, {each}to the farthest of its quarters."
                )
            }
        }
    }

    /// Why the candidate is hidden.
    pub fn evidence(&self, state: &State) -> String {
        let cells = |cells: u32| {
            if cells == 1 { "the one cell".into() } else { format!("the {} cells", count(cells)) }
        };
        match state.ledger.candidate.filter(|candidate| candidate.rejecting_cells > 0) {
            Some(candidate) if candidate.nearest > candidate.farthest => {
                let (near, far) = self.compared(candidate.nearest, candidate.farthest);
                let cells = cells(candidate.rejecting_cells);
                format!("its nearest depth, {near}, is behind {far}, the farthest in {cells} that it touches")
            }
            Some(candidate) if candidate.loses_a_tie => {
                let cells = cells(candidate.rejecting_cells);
                format!("in {cells} that it touches, it is behind what is drawn or ties with a lower face number")
            }
            Some(candidate) => {
                format!("it is behind what is drawn in each of {} that it touches", cells(candidate.rejecting_cells))
            }
            None if state.ledger.tile.is_some() => {
                "wherever it reaches in this tile, it is behind what is drawn".into()
            }
            None => "it is behind what is drawn".into(),
        }
    }

    pub(super) fn tell_pyramid(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        let compared = |cell: Cell, nearest: f64, farthest: f64| {
            let (near, far) = self.compared(nearest, farthest);
            let why = match (farthest.is_finite(), cell.level) {
                (false, 0) => "the pixel is still empty".into(),
                (false, _) => "part of the cell is still empty".into(),
                _ if near == far && matches!(event, Event::QuadtreeNodeRejected { .. }) => {
                    format!("both are at depth {near}, and a tie goes to the lower face number")
                }
                _ if near == far => format!("both are at depth {near}, and only what is behind is rejected"),
                _ => format!(
                    "its nearest depth, {near}, is {} the farthest there, {far}",
                    if nearest > farthest { "behind" } else { "in front of" }
                ),
            };
            (Self::cell(cell), self.subject(state), why)
        };
        Some(match *event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("Within {cell}, ", "{subject} is hidden", ": {why}.")
            }
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                let cell = capital(&cell);
                say!("{cell} cannot reject {subject}, so it ", "is split into its quarters", ": {why}.")
            }
            Event::QuadtreeNodePassed { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                let cell = capital(&cell);
                say!("{cell} cannot reject {subject}, which ", "may be visible", ": {why}.")
            }
            // Whether that is so, only its picture can tell.
            Event::PolygonRejected(_) if self.is_program() => say!("The program ", "rejects {name}", " as hidden."),
            Event::PolygonRejected(_) => {
                let why = self.evidence(state);
                say!("{name} is hidden, so it ", "is not drawn", ": {why}.")
            }
            Event::PyramidUpdated { area, cells, .. } => self.tell_update(area, cells, state),
            _ => return None,
        })
    }
}
