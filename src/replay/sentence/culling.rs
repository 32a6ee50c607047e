//! The sentences of the pyramid and the octree.

use zstep_api::{Cell, Cull, Depth, Event, Rect};

use super::words::{Sentence, area, say};
use crate::replay::{CellChange, Narrator, State, Subject};
use crate::text::{capital, count, listed, several};

impl Narrator {
    pub(super) fn subject(&self, state: &State) -> String {
        match state.ledger.trial.map(|trial| trial.subject) {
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
            changed => several(changed, "cell"),
        };
        let cells = several(cells, "cell");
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

    pub(super) fn tell_culling(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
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
        let cells = |cells: u32| {
            if cells == 1 { "the one cell".into() } else { format!("the {} cells", count(cells)) }
        };
        let evidence = || match state.ledger.trial.filter(|trial| trial.rejecting_cells > 0) {
            Some(trial) if trial.nearest > trial.farthest => {
                let (near, far) = self.compared(trial.nearest, trial.farthest);
                let cells = cells(trial.rejecting_cells);
                format!("its nearest depth, {near}, is behind {far}, the farthest in {cells} that it touches")
            }
            Some(trial) => {
                format!("it is behind what is drawn in each of {} that it touches", cells(trial.rejecting_cells))
            }
            None if state.ledger.tile.is_some() => {
                "wherever it reaches in this tile, it is behind what is drawn".into()
            }
            None => "it is behind what is drawn".into(),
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
            Event::PolygonRejected(_) => {
                let why = evidence();
                say!("{name} is hidden, so it ", "is not drawn", ": {why}.")
            }
            Event::PyramidUpdated { area, cells, .. } => self.tell_update(area, cells, state),
            Event::OctreeNodeVisited { node, area: reached, nearest } => {
                let faces = several(self.octree.as_ref().map_or(0, |octree| octree.face_count(node)), "face");
                let node = self.node(node);
                let reach = format!("reaches {}, and is no nearer than {}", area(reached), self.brief_depth(nearest));
                let reach = if reached.is_empty() { "reaches no pixel" } else { &reach };
                say!("Next is ", "{node}", ", with {faces} under it. Its box {reach}.")
            }
            Event::OctreeNodeCulled { node, faces, why } => {
                let node = capital(&self.node(node));
                let [they, none] = if faces == 1 { ["it", "it could not"] } else { ["they", "none of them could"] };
                let faces = several(faces, "face");
                let (fate, why) = match why {
                    Cull::Outside => ("is outside the view", format!("{they} need not even be transformed")),
                    Cull::NoPixel => ("falls between pixel centres", format!("{none} cover one")),
                    _ => ("is hidden", evidence()),
                };
                say!("{node} {fate}, so the walk ", "skips its {faces}", ": {why}.")
            }
            Event::OctreeNodeOpened { node, faces, remembered } => {
                let is_cut =
                    self.octree.as_ref().is_some_and(|tree| tree.is_textbook() && tree.children(node).next().is_some());
                let why = if is_cut { ", which no single octant can hold" } else { "" };
                let node = capital(&self.node(node));
                let own = several(faces, "face");
                match (remembered, faces) {
                    (true, _) => {
                        say!("{node} ", "was visible in the frame before", ", so the walk begins with its {own}.")
                    }
                    (_, 0) => say!(
                        "{node} ",
                        "may be visible",
                        ". It has no faces of its own to draw, so its children are next."
                    ),
                    _ if state.ledger.tile.is_some() => {
                        say!("{node} may be visible, so this tile ", "takes its own {own}", ".")
                    }
                    _ => say!("{node} may be visible, so the walk ", "projects its own {own}", "{why}."),
                }
            }
            _ => return None,
        })
    }
}
