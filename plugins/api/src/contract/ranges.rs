//! Whether an event's numbers fit the view. A program's events and a Rust plugin's are checked here alike.

use crate::{Cell, Event, Phrase, Rect, View};

/// What is wrong with an event's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum RangeError {
    #[error("a pixel is out of range: x runs from 0 to {} and y from 0 to {}", .0.x1 - 1, .0.y1 - 1)]
    Pixel(Rect),
    #[error("a marked area is out of range: x runs from 0 to {} and y from 0 to {}", .0.x1 - 1, .0.y1 - 1)]
    Mark(Rect),
    #[error("x1 is less than x0, or y1 less than y0")]
    Reversed,
    #[error("the cell is outside the picture")]
    Cell,
    #[error("face {face} is out of range: the scene has {faces} faces, counted from 0")]
    Face { face: u32, faces: u32 },
    #[error("that polygon has no edge {0}; edge n runs from vertex n, counted from 0")]
    Edge(u16),
    #[error("octree events name the nodes of an octree that a Rust plugin publishes; use TreeNode")]
    Octree,
}

/// The match has no wildcard, so a new event does not compile until its ranges are stated here.
pub fn check_ranges(event: &Event, view: &View, has_octree: bool) -> Result<(), RangeError> {
    let frame = view.frame();
    let require = |holds: bool, error: RangeError| if holds { Ok(()) } else { Err(error) };
    let fits = |area: Rect, outside: RangeError| {
        require(area.x0 <= area.x1 && area.y0 <= area.y1, RangeError::Reversed)?;
        require(area.x1 <= frame.x1 && area.y1 <= frame.y1, outside)
    };
    let pixels = |area: Rect| fits(area, RangeError::Pixel(frame));
    let row = |y: u16, x0: u16, x1: u16| Rect { x0, x1, y0: y, y1: y.saturating_add(1) };
    let faces = view.world().face_count();
    let face = |face: u32| require(face < faces, RangeError::Face { face, faces });
    event.phrase().map_or(event.polygon().map(|polygon| polygon.face), Phrase::highest_face).map_or(Ok(()), face)?;

    use Event::*;
    match *event {
        SpanDrawn { span, .. } => pixels(row(span.y, span.x0, span.x1)),
        PixelDrawn { x, y, .. }
        | RayCast { x, y }
        | DepthsCompared { x, y, .. }
        | EdgesEvaluated { x, y, .. }
        | RoundedDepthTested { x, y, .. } => pixels(row(y, x, x.saturating_add(1))),
        AreaFilled { area, .. }
        | PyramidUpdated { area, .. }
        | BlocksAsked { area, .. }
        | BlockRejected { area, .. }
        | TriangleSetUp { bounds: area, .. } => pixels(area),
        BlockDrawn { polygon, ref block } => {
            pixels(row(block.y, block.x, block.x.saturating_add(1)))?;
            block.spans(polygon).try_for_each(|span| pixels(span.area()))
        }
        TreeNode { ref node, .. } => node.area.map_or(Ok(()), pixels),
        RowStarted { y } | PolygonClassified { row: y, .. } => pixels(row(y, 0, 0)),
        EdgeClassified(edge) | EdgeActivated(edge) => pixels(row(edge.row, 0, 0)),
        AreaMarked { area, .. } | TileStarted(area) => fits(area, RangeError::Mark(frame)),
        IntervalStarted { y, x0, x1, .. } => fits(row(y, x0, x1), RangeError::Mark(frame)),
        IntervalSplit { y, x, pierces, .. } => face(pierces.face).and(pixels(row(y, x, x))),
        QuadtreeNodeRejected { cell, .. } | QuadtreeNodeSplit { cell, .. } | QuadtreeNodePassed { cell, .. } => {
            require(begins_inside(cell, frame), RangeError::Cell)
        }
        EdgeAt { polygon, edge, .. } => {
            let pieces = view.polygons_touching(polygon.face).unwrap_or_default();
            let piece = pieces.iter().find(|piece| piece.id == polygon).or(pieces.first());
            require(piece.is_none_or(|piece| usize::from(edge) < piece.corners().len()), RangeError::Edge(edge))
        }
        FacesCulled { ref faces, .. } => faces.iter().copied().try_for_each(face),
        OctreeNodeVisited { .. }
        | OctreeNodeCulled { .. }
        | OctreeNodeOpened { .. }
        | OctreeNodeBuilt { .. }
        | OctreeItemPlaced { .. } => require(has_octree, RangeError::Octree),
        // These name no pixel, and their faces are checked above.
        FaceSkipped { .. } | PolygonStarted { .. } | PolygonRejected(_) | PolygonActivated { .. } => Ok(()),
        EdgesPaired { .. } | EdgesSorted { .. } | EdgeCrossed { .. } | EdgesAdvanced | EdgeRetired { .. } => Ok(()),
        PolygonRetired(_) | Note(_) | TableRow { .. } | TableCut { .. } | Plotted { .. } | PolygonCut(_) => Ok(()),
        FragmentStarted(_) | RayEnteredBox { .. } | RaySkippedBox { .. } | RayTested { .. } | RayMissed => Ok(()),
    }
}

fn begins_inside(cell: Cell, frame: Rect) -> bool {
    let fits = |at: u16, side: u16| u32::from(at) << cell.level < u32::from(side);
    u32::from(cell.level) <= crate::MAX_SIDE.ilog2() && fits(cell.x, frame.x1) && fits(cell.y, frame.y1)
}
