//! Occlusion culling: whether what has been drawn hides an octree node's box, and so all the faces in it.

use zstep_api::internal::quarters;
use zstep_api::{Cell, Depth, Rect, Stop, Tracer};

use crate::zbuffer::ZBuffer;

/// A box, taken as a rectangle in the picture that lies at the box's nearest depth.
pub struct TestedBox {
    pub area: Rect,
    /// The bound that decides, with its margin for rounding.
    pub nearest: Depth,
    /// The depth that the steps give, wherever it leads to the same verdict.
    pub displayed_depth: Depth,
    /// Whether a cell that does not hide it is split. If not, the first cell has the last word.
    pub descends: bool,
}

/// Whether the box is hidden within a cell.
pub fn box_hidden(zbuffer: &ZBuffer, tested: &TestedBox, cell: Cell, tracer: &mut impl Tracer) -> Result<bool, Stop> {
    // Where the box is behind all that the cell holds, it is hidden.
    let farthest = zbuffer.farthest(cell);
    let is_behind = tested.nearest > farthest;
    let agrees = (tested.displayed_depth > farthest) == is_behind;
    let displayed_depth = if agrees { tested.displayed_depth } else { tested.nearest };
    if is_behind {
        tracer.emit(|| zbuffer.rejected(cell, displayed_depth))?;
        return Ok(true);
    }
    // One pixel that does not hide it is enough to open the node.
    if cell.level == 0 || !tested.descends {
        tracer.emit(|| zbuffer.passed(cell, displayed_depth))?;
        return Ok(false);
    }
    // A larger cell hides it only if each quarter that it touches does.
    tracer.enter(|| zbuffer.split(cell, displayed_depth))?;
    let mut is_hidden = true;
    for quarter in quarters(cell, cell.quarters_touching(tested.area)) {
        is_hidden = is_hidden && box_hidden(zbuffer, tested, quarter, tracer)?;
    }
    tracer.leave();
    Ok(is_hidden)
}
