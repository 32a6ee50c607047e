use std::hint::select_unpredictable;
use std::ops::Range;

use crate::rule::{Corner, SUBPIXELS, first_pixel_from};
use crate::{Cell, Rect};

/// The pixels of a triangle whose bounding box is at most 4 x 4: four bits a row, from the box's top left.
///
/// Most triangles of a fine mesh are this small, and walking their edges would cost more than drawing them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp(pub(crate) u16);

impl Stamp {
    const SIDE: i32 = 4;

    /// `None` if the triangle is larger, or reaches out of the picture. It has no branch, so that a loop over
    /// triangles becomes vector code; what it works out for a large one may wrap, and is thrown away.
    #[inline(always)]
    pub(crate) fn of([a, b, c]: &[Corner; 3], frame: Rect) -> Option<Self> {
        let reach = |a: i32, b: i32, c: i32, side: u16| {
            let first = first_pixel_from(a.min(b).min(c));
            let end = first_pixel_from(a.max(b).max(c));
            let centre = first.wrapping_mul(SUBPIXELS).wrapping_add(SUBPIXELS / 2);
            let fits = (first >= 0) & (end <= side.into()) & (end - first <= Self::SIDE);
            ([a.wrapping_sub(centre), b.wrapping_sub(centre), c.wrapping_sub(centre)], fits)
        };
        let (x, fits_across) = reach(a.x, b.x, c.x, frame.x1);
        let (y, fits_down) = reach(a.y, b.y, c.y, frame.y1);
        let cross = |from: usize, to: usize| x[from].wrapping_mul(y[to]).wrapping_sub(y[from].wrapping_mul(x[to]));
        let clockwise = cross(0, 1).wrapping_add(cross(1, 2)).wrapping_add(cross(2, 0)) > 0;
        let inward = |value: i32| if clockwise { value } else { value.wrapping_neg() };
        // The same as `EdgeFunction`, in 32 bits.
        let edge = |from: usize, to: usize| {
            let step_x = inward(y[from].wrapping_sub(y[to]));
            let step_y = inward(x[to].wrapping_sub(x[from]));
            let top_or_left = (step_x > 0) | ((step_x == 0) & (step_y > 0));
            (inward(cross(from, to)).wrapping_sub(i32::from(!top_or_left)) >> SUBPIXELS.ilog2(), step_x, step_y)
        };
        // Its values fit 16 bits, so a word holds those of two pixels, two rows apart. With `BIAS` added, the
        // highest bit of each half is set where the pixel is inside.
        const BIAS: i32 = 0x8000_8000_u32 as i32;
        let doubled = |value: i32| value.wrapping_add(value << 16);
        let paired = |(origin, step_x, step_y): (i32, i32, i32)| {
            (doubled(origin).wrapping_add(step_y << 17).wrapping_add(BIAS), doubled(step_x), doubled(step_y))
        };
        let edges = [paired(edge(0, 1)), paired(edge(1, 2)), paired(edge(2, 0))];
        let pair = |x: i32, y: i32| {
            let at = |(origin, step_x, step_y): (i32, i32, i32)| {
                origin.wrapping_add(step_y.wrapping_mul(y)).wrapping_add(step_x.wrapping_mul(x))
            };
            (at(edges[0]) & at(edges[1]) & at(edges[2]) & BIAS) as u32 >> (15 - y * Self::SIDE - x)
        };
        // Written out, as a loop here would be made vector code in place of the loop over triangles.
        let inside =
            pair(0, 0) | pair(1, 0) | pair(2, 0) | pair(3, 0) | pair(0, 1) | pair(1, 1) | pair(2, 1) | pair(3, 1);
        (fits_across & fits_down).then_some(Self((inside | inside >> 8) as u16))
    }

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
        cell.quarters_touching(bounds)
            & select_unpredictable(cell.level == 1, (pixels & 3 | pixels >> 2 & 12) as u8, 0xF)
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

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
