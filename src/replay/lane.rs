//! The timeline's lanes: kinds of event, with those that belong together in one.

use zstep_api::{Coverage, Event, Mark, NodeFate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Tile,
    Ray,
    NodeVisited,
    NodeCulled,
    Skipped,
    Classify,
    Row,
    Activate,
    Interval,
    Polygon,
    Missed,
    Covered,
    Unsure,
    Rejected,
    AllPass,
    SomeFail,
    Pyramid,
    Retire,
    Other,
}

impl Lane {
    pub const ALL: [(Self, &str); 19] = [
        (Self::Tile, "new tile"),
        (Self::Ray, "new ray"),
        (Self::NodeVisited, "node visited"),
        (Self::NodeCulled, "node culled"),
        (Self::Skipped, "face, no pixels"),
        (Self::Classify, "build tables"),
        (Self::Row, "new row"),
        (Self::Activate, "activate"),
        (Self::Interval, "edge, interval"),
        (Self::Polygon, "new polygon"),
        (Self::Missed, "not covered"),
        (Self::Covered, "covered"),
        (Self::Unsure, "unsure, split"),
        (Self::Rejected, "rejected"),
        (Self::AllPass, "drawn in full"),
        (Self::SomeFail, "span, some fail"),
        (Self::Pyramid, "pyramid update"),
        (Self::Retire, "advance, retire"),
        (Self::Other, "table, note"),
    ];

    #[inline]
    pub fn of(event: &Event) -> Self {
        use Event::*;
        match event {
            TileStarted(_) => Self::Tile,
            OctreeNodeVisited { .. } | OctreeNodeOpened { .. } => Self::NodeVisited,
            OctreeNodeCulled { .. } => Self::NodeCulled,
            TreeNode { node, .. } => match node.fate {
                NodeFate::Culled | NodeFate::Outside => Self::NodeCulled,
                NodeFate::Split => Self::Unsure,
                _ => Self::NodeVisited,
            },
            RayCast { .. } => Self::Ray,
            RayEnteredBox { .. } => Self::NodeVisited,
            RaySkippedBox { .. } => Self::NodeCulled,
            RayTested { hit: None, .. } | RayMissed | EdgesEvaluated { coverage: Coverage::Outside, .. } => {
                Self::Missed
            }
            RayTested { .. } | EdgesEvaluated { .. } => Self::Covered,
            RoundedDepthTested { written: true, .. } => Self::AllPass,
            RoundedDepthTested { .. } => Self::SomeFail,
            PolygonCut(_) => Self::Unsure,
            FaceSkipped { .. } => Self::Skipped,
            PolygonClassified { .. } | EdgeClassified(_) => Self::Classify,
            RowStarted { .. } => Self::Row,
            PolygonActivated { .. } | EdgeActivated(_) | EdgesPaired { .. } | EdgesSorted { .. } => Self::Activate,
            EdgeCrossed { .. } | EdgeAt { .. } | IntervalStarted { .. } => Self::Interval,
            PolygonStarted { .. } | FragmentStarted(_) | TriangleSetUp { .. } => Self::Polygon,
            QuadtreeNodeSplit { .. }
            | QuadtreeNodePassed { .. }
            | IntervalSplit { .. }
            | AreaMarked { mark: Mark::Split, .. } => Self::Unsure,
            QuadtreeNodeRejected { .. } | PolygonRejected(_) | AreaMarked { mark: Mark::Rejected, .. } => {
                Self::Rejected
            }
            BlocksAsked { hidden: true, .. } | BlockRejected { .. } => Self::Rejected,
            BlocksAsked { .. } => Self::Unsure,
            DepthsCompared { .. } => Self::Covered,
            BlockDrawn { block, .. } if block.wins() < block.tests() => Self::SomeFail,
            BlockDrawn { .. } => Self::AllPass,
            SpanDrawn { span, written, .. } if *written < span.x1 - span.x0 => Self::SomeFail,
            SpanDrawn { .. } | PixelDrawn { .. } | AreaFilled { .. } => Self::AllPass,
            PyramidUpdated { .. } => Self::Pyramid,
            EdgesAdvanced | EdgeRetired { .. } | PolygonRetired(_) => Self::Retire,
            _ => Self::Other,
        }
    }

    /// Whether its steps are setbacks, which the timeline draws slanted.
    pub fn is_refusal(self) -> bool {
        matches!(self, Self::NodeCulled | Self::Skipped | Self::Rejected | Self::SomeFail)
    }
}
