//! The steps that show an algorithm's idea at work.

use zstep_api::{Cull, Event, Mark, NodeFate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Telling {
    Cull,
    Rejection,
    Split,
    Cut,
    Piercing,
    FailedTest,
    Hit,
    NewEdge,
    Polygon,
}

impl Telling {
    /// The first of these that a run has is its telling one.
    pub const ALL: [Self; 9] = [
        Self::Cull,
        Self::Rejection,
        Self::Split,
        Self::Cut,
        Self::Piercing,
        Self::FailedTest,
        Self::Hit,
        Self::NewEdge,
        Self::Polygon,
    ];

    #[inline]
    pub fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::OctreeNodeCulled { why: Cull::Hidden, .. } => Self::Cull,
            Event::TreeNode { node, .. } if node.fate == NodeFate::Culled => Self::Cull,
            Event::PolygonRejected(_) => Self::Rejection,
            Event::TreeNode { node, .. } if node.fate == NodeFate::Split => Self::Split,
            Event::AreaMarked { mark: Mark::Split, .. } => Self::Split,
            Event::IntervalSplit { .. } => Self::Piercing,
            Event::SpanDrawn { span, written, .. } if *written < span.x1 - span.x0 => Self::FailedTest,
            Event::BlockDrawn { block, .. } if block.wins() < block.tests() => Self::FailedTest,
            Event::RoundedDepthTested { written: false, .. } => Self::FailedTest,
            Event::RaySkippedBox { .. } => Self::Cull,
            Event::RayTested { hit: Some(_), .. } => Self::Hit,
            Event::PolygonCut(_) => Self::Cut,
            Event::EdgeActivated(_) => Self::NewEdge,
            Event::PolygonStarted { .. } | Event::FragmentStarted(_) => Self::Polygon,
            _ => return None,
        })
    }

    /// What follows "Next" on its button, and what that means.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Cull => ("cull", "node or box that is skipped as hidden"),
            Self::Rejection => ("rejection", "polygon that is rejected whole"),
            Self::Split => ("split", "area or node that is split"),
            Self::Cut => ("cut", "polygon that is cut in two"),
            Self::Hit => ("hit", "polygon that a ray hits"),
            Self::Piercing => ("piercing", "interval in which one polygon passes through another"),
            Self::FailedTest => ("failed test", "span in which a pixel fails the depth test"),
            Self::NewEdge => ("new edge", "edge that becomes active"),
            Self::Polygon => ("polygon", "polygon"),
        }
    }
}
