use std::ops::Range;

use super::lanes::ones;
use crate::{Cell, Rect};

/// The pixels of a triangle whose bounding box is at most 4 x 4: four bits a row, from the box's top left.
///
/// Most triangles of a fine mesh are this small, and walking their edges would cost more than drawing them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp(pub(crate) u16);

impl Stamp {
    pub(crate) const SIDE: i32 = 4;

    /// Whether it has no pixel.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// All pixels of an area within a bounding box.
    #[inline]
    pub(crate) fn filled(area: Rect, bounds: Rect) -> Self {
        let bits = |from: u16, to: u16| (1_u32 << to) - (1 << from);
        let columns = bits(area.x0 - bounds.x0, area.x1 - bounds.x0) * 0x1111;
        Self((columns & bits((area.y0 - bounds.y0) * 4, (area.y1 - bounds.y0) * 4)) as u16)
    }

    /// A bit for each [quarter](Cell::quarter) of a cell that it may touch, given its triangle's bounding box,
    /// which the cell must overlap. Exact for pixels.
    #[inline(always)]
    pub fn quarters_touched(self, cell: Cell, bounds: Rect) -> u8 {
        // The cell may begin a row above the box and a column to its left.
        let first = (2 * cell.y + 1)
            .wrapping_sub(bounds.y0)
            .wrapping_mul(4)
            .wrapping_add((2 * cell.x + 1).wrapping_sub(bounds.x0));
        let pixels = (u32::from(self.0) << 5).wrapping_shr(first.into());
        cell.quarters_touching(bounds) & if cell.level == 1 { (pixels & 3 | pixels >> 2 & 12) as u8 } else { 0xF }
    }

    /// Its pixels, as columns and rows from the top left of the bounding box.
    #[inline]
    pub fn pixels(self) -> impl Iterator<Item = (u16, u16)> {
        ones(self.0.into()).map(|bit| (bit as u16 % 4, bit as u16 / 4))
    }

    /// Takes its topmost span out of it.
    #[inline(always)]
    pub(crate) fn take_span(&mut self, bounds: Rect) -> (u16, Range<u16>) {
        let first = self.0.trailing_zeros();
        let row = u32::from(self.0) & (0xF << (first & 12));
        self.0 ^= row as u16;
        let x = bounds.x0 + first as u16 % 4;
        (bounds.y0 + first as u16 / 4, x..x + (row >> first).trailing_ones() as u16)
    }
}
