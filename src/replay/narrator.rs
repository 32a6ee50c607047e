//! What things are called: faces, edges, nodes, cells and steps.

use std::sync::Arc;

use zstep_api::{Cell, Event, NodeId, Octree, PolygonId, View};

use crate::scene::Scene;
use crate::text::{printable, shorten};

/// Knows what stays fixed during a run, and so what things are called.
#[derive(Clone)]
pub struct Narrator {
    pub scene: Arc<Scene>,
    pub view: View,
    pub octree: Option<Arc<Octree>>,
}

impl Narrator {
    pub fn face(&self, face: u32) -> String {
        printable(&self.scene.face_name(face))
    }

    pub fn polygon(&self, id: PolygonId) -> String {
        if id.piece == 0 { self.face(id.face) } else { format!("{}.{}", self.face(id.face), id.piece) }
    }

    /// A name that fits in a table's cell.
    pub fn badge(&self, id: PolygonId) -> String {
        let name = self.face(id.face);
        let name = name.rfind('#').map_or_else(|| shorten(&name, 8), |number| name[number..].to_owned());
        if id.piece == 0 { name } else { format!("{name}.{}", id.piece) }
    }

    /// `a4` for the fourth edge of A.
    pub fn edge(&self, polygon: PolygonId, edge: u16) -> String {
        let name = self.face(polygon.face);
        let letter = if name.len() == 1 && polygon.piece == 0 { name.to_lowercase() } else { "e".into() };
        format!("{letter}{}", u32::from(edge) + 1)
    }

    /// A node by the way to it: `node 4/5` is child 5 of the root's child 4.
    pub fn node(&self, node: NodeId) -> String {
        let Some(octree) = &self.octree else { return "the node".into() };
        let path = octree.path(node);
        let turns = path
            .windows(2)
            .map(|pair| octree.children(pair[0]).position(|child| child == pair[1]).unwrap_or(0).to_string());
        match &turns.collect::<Vec<_>>()[..] {
            [] => "the root".into(),
            turns @ [.., _, _, _, _, _, _, _] => format!("node {}/…/{}", turns[0], turns[turns.len() - 4..].join("/")),
            turns => format!("node {}", turns.join("/")),
        }
    }

    pub fn cell(cell: Cell) -> String {
        match cell.level {
            0 => format!("pixel ({}, {})", cell.x, cell.y),
            level => format!("cell ({}, {}) of level {level}", cell.x, cell.y),
        }
    }

    /// A step in a few words.
    pub fn label(&self, event: &Event) -> String {
        use Event::*;
        match *event {
            RowStarted { y } => format!("row {y}"),
            PolygonStarted { polygon, .. } => self.polygon(polygon),
            PolygonClassified { polygon, .. } => format!("classify {}", self.polygon(polygon)),
            EdgeClassified(edge) => format!("classify {}", self.edge(edge.polygon, edge.edge)),
            PolygonActivated { polygon, .. } => format!("activate {}", self.polygon(polygon)),
            EdgeActivated(edge) => format!("activate {}", self.edge(edge.polygon, edge.edge)),
            EdgeCrossed { polygon, edge, .. } => format!("cross {}", self.edge(polygon, edge)),
            EdgeRetired { polygon, edge } => format!("retire {}", self.edge(polygon, edge)),
            PolygonRetired(polygon) => format!("retire {}", self.polygon(polygon)),
            SpanDrawn { span, .. } if span.x0 == span.x1 => "empty span".into(),
            SpanDrawn { span, .. } => format!("span x {}–{}, row {}", span.x0, span.x1 - 1, span.y),
            PixelDrawn { x, y, .. } => format!("pixel ({x}, {y})"),
            IntervalStarted { x0, x1, .. } => format!("interval x {x0}–{}", x1.saturating_sub(1)),
            IntervalSplit { x, .. } => format!("split at x {x}"),
            QuadtreeNodeRejected { cell, .. } | QuadtreeNodeSplit { cell, .. } | QuadtreeNodePassed { cell, .. } => {
                format!("L{} ({}, {})", cell.level, cell.x, cell.y)
            }
            OctreeNodeVisited { node, .. } | OctreeNodeOpened { node, remembered: true, .. } => {
                self.node(node).replace("the ", "")
            }
            TileStarted(area) => format!("tile at ({}, {})", area.x0, area.y0),
            AreaMarked { area, .. } => format!("area {}×{}", area.width(), area.height()),
            AreaFilled { .. } => "fill area".into(),
            OctreeNodeOpened { .. } => "open node".into(),
            OctreeNodeCulled { .. } => "cull node".into(),
            FaceSkipped { .. } => "skip face".into(),
            PolygonRejected(_) => "reject polygon".into(),
            EdgesPaired { .. } => "pair edges".into(),
            EdgesSorted { .. } => "sort edges".into(),
            EdgesAdvanced => "advance".into(),
            PyramidUpdated { .. } => "update pyramid".into(),
            TableRow { .. } | TableCut { .. } => "table".into(),
            _ => "note".into(),
        }
    }
}
