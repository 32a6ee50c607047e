//! The sentences of the pyramid and the octree.

use zstep_api::{Cell, Cull, Event};

use super::words::{Sentence, area, capital, say};
use crate::replay::{Narrator, State, Subject};
use crate::text::{count, real, several};

impl Narrator {
    fn subject(&self, state: &State) -> String {
        match state.ledger.trial.map(|trial| trial.subject) {
            Some(Subject::Polygon(polygon)) => self.polygon(polygon),
            Some(Subject::Node(node)) => self.node(node),
            None => "it".into(),
        }
    }

    pub(super) fn tell_culling(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        let compared = |cell: Cell, nearest: f64, farthest: f64| {
            let (near, far) = self.contrast_distances(nearest, farthest);
            let why = match (farthest.is_finite(), cell.level) {
                (false, 0) => "the pixel is still empty".into(),
                (false, _) => "part of the cell is still empty".into(),
                _ if nearest == farthest => format!("both are at depth {near}"),
                _ => format!(
                    "its nearest depth, {near}, is {} the farthest there, {far}",
                    if nearest > farthest { "behind" } else { "in front of" }
                ),
            };
            (capital(&Self::cell(cell)), self.subject(state), why)
        };
        let cells = |cells: u32| {
            if cells == 1 { "the one pyramid cell".into() } else { format!("the {} pyramid cells", count(cells)) }
        };
        let evidence = || match state.ledger.trial.filter(|trial| trial.rejecting_cells > 0) {
            Some(trial) if trial.nearest > trial.farthest => {
                let (near, far) = self.contrast_distances(trial.nearest, trial.farthest);
                let cells = cells(trial.rejecting_cells);
                format!("its nearest depth, {near}, is behind the farthest, {far}, in {cells} that it touches")
            }
            Some(trial) => {
                format!("it is behind what is drawn in each of {} that it touches", cells(trial.rejecting_cells))
            }
            None => "it is behind the farthest depth of every block that it touches".into(),
        };
        Some(match *event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} ", "hides {subject}", ": {why}.")
            }
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} cannot reject {subject}, so it ", "is split into its quarters", ": {why}.")
            }
            Event::QuadtreeNodePassed { cell, nearest, farthest } => {
                let (cell, subject, why) = compared(cell, nearest, farthest);
                say!("{cell} cannot reject {subject}, which ", "may be visible", ": {why}.")
            }
            Event::PolygonRejected(_) => {
                let why = evidence();
                say!("{name} is hidden, so it ", "is not drawn", ": {why}.")
            }
            Event::PyramidUpdated { area: drawn, cells, level } => {
                let drawn = area(drawn);
                let cells = several(cells, "cell");
                let reach =
                    if level == 0 { "none gets nearer".into() } else { format!("the change climbs to level {level}") };
                say!("The ", "pyramid takes in", " {drawn}: it recomputes {cells}, and {reach}.")
            }
            Event::OctreeNodeVisited { node, area: reached, nearest } => {
                let faces = several(self.octree.as_ref().map_or(0, |octree| octree.face_count(node)), "face");
                let node = self.node(node);
                let reach =
                    format!("reaches {}, and is no nearer than {}", area(reached), real(self.units.depth(nearest)));
                let reach = if reached.is_empty() { "reaches no pixel" } else { &reach };
                say!("Next is ", "{node}", ", with {faces} under it. Its box {reach}.")
            }
            Event::OctreeNodeCulled { node, faces, why } => {
                let node = capital(&self.node(node));
                let faces = several(faces, "face");
                let (fate, why) = match why {
                    Cull::Outside => ("is outside the view", "they need not even be transformed".into()),
                    Cull::NoPixel => ("falls between pixel centres", "none of them could cover one".into()),
                    _ => ("is hidden", evidence()),
                };
                say!("{node} {fate}, so the walk ", "skips its {faces}", ": {why}.")
            }
            Event::OctreeNodeOpened { node, faces, remembered } => {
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
                    _ => say!("{node} may be visible, so the walk ", "projects its own {own}", "."),
                }
            }
            _ => return None,
        })
    }
}
