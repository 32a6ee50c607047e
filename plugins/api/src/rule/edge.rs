use std::cmp::Ordering;
use std::hint::select_unpredictable;

use serde::{Deserialize, Serialize};

use super::{Corner, SUBPIXELS, centre_of, first_pixel_from};
use crate::{PolygonId, Rect};

/// The order in which rows are visited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sweep {
    /// From the top row.
    #[default]
    Down,
    /// From the bottom row.
    Up,
}

impl Sweep {
    /// The change of y from one row to the next.
    #[inline]
    pub fn step(self) -> i64 {
        if self == Self::Down { 1 } else { -1 }
    }

    /// The row of an area that is met first.
    #[inline]
    pub fn first_row(self, area: Rect) -> u16 {
        if self == Self::Down { area.y0 } else { area.y1 - 1 }
    }

    /// The rows of an area, in order.
    pub fn rows(self, area: Rect) -> impl Iterator<Item = u16> {
        area.rows().map(move |y| if self == Self::Down { y } else { area.y1 - 1 - (y - area.y0) })
    }
}

/// An edge that is walked from row to row by `x += dx`. It carries the remainder, so it never drifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    /// On the current row, the first pixel whose centre is not left of the edge. It may be outside the picture.
    pub x: i32,
    /// The rows that it still crosses, the current one included.
    pub dy: u16,
    /// The row on which the sweep meets it.
    pub first_row: u16,
    /// It runs from the polygon's vertex of this index to the next.
    pub index: u16,
    /// How far left of pixel `x`'s centre the edge is: `(remainder + residue / 256) / height` pixels.
    residue: u8,
    remainder: i32,
    /// dx is `step + step_remainder / height`.
    step: i32,
    step_remainder: i32,
    height: i32,
}

impl Edge {
    /// `None` if it crosses no centre of the area's rows, as a horizontal edge never does.
    #[inline(always)]
    pub(crate) fn new(from: Corner, to: Corner, index: u16, area: Rect, sweep: Sweep) -> Option<Self> {
        Self::reaching(from, to, index, area, sweep, 0)
    }

    /// With a `reach` of one subpixel, it also crosses a row on whose centre its end of larger y lies.
    #[inline(always)]
    pub(crate) fn reaching(from: Corner, to: Corner, index: u16, area: Rect, sweep: Sweep, reach: i32) -> Option<Self> {
        let (top, bottom) = {
            let pick = |a: i32, b: i32| select_unpredictable(from.y < to.y, a, b);
            let vertex = |a: Corner, b: Corner| Corner { x: pick(a.x, b.x), y: pick(a.y, b.y), z: 0 };
            (vertex(from, to), vertex(to, from))
        };
        let y0 = first_pixel_from(top.y).max(area.y0.into());
        let y1 = first_pixel_from(bottom.y + reach).min(area.y1.into());
        if y0 >= y1 {
            return None;
        }
        let first_row = sweep.first_row(Rect::new(0..0, y0 as u16..y1 as u16));
        let (width, height) = bottom.minus(&top);
        // The crossing's distance from the centre of pixel 0, times the height: in subpixels, then in pixels.
        let fine = (i64::from(top.x) - centre_of(0)) * height + (centre_of(first_row) - i64::from(top.y)) * width;
        let (left, remainder) = divide(-fine >> SUBPIXELS.ilog2(), height);
        let (step, step_remainder) = divide(width * sweep.step(), height);
        Some(Self {
            x: -left as i32,
            dy: (y1 - y0) as u16,
            first_row,
            index,
            residue: -fine as u8,
            remainder: remainder as i32,
            step: step as i32,
            step_remainder: step_remainder as i32,
            height: height as i32,
        })
    }

    /// Moves to the next row: `x += dx; dy -= 1`.
    #[inline]
    pub fn advance(&mut self) {
        self.remainder -= self.step_remainder;
        let carry = self.remainder >> 31;
        self.remainder += self.height & carry;
        self.x = self.x.wrapping_add(self.step).wrapping_sub(carry);
        self.dy -= 1;
    }

    /// [`Self::x`], kept within the columns of an area or one past them.
    #[inline]
    pub fn column(&self, area: Rect) -> u16 {
        self.x.max(area.x0.into()).min(area.x1.into()) as u16
    }

    /// Orders edges from left to right on the current row, and where they meet, by the way that they part.
    #[inline(always)]
    pub fn cmp_x(&self, other: &Self) -> Ordering {
        // Each fraction is multiplied by both heights.
        let gap = |edge: &Self, by: &Self| {
            i128::from(i64::from(edge.remainder) * i64::from(SUBPIXELS) + i64::from(edge.residue))
                * i128::from(by.height)
        };
        let dx = |edge: &Self, by: &Self| {
            (i64::from(edge.step) * i64::from(edge.height) + i64::from(edge.step_remainder)) * i64::from(by.height)
        };
        let within_pixel =
            || gap(other, self).cmp(&gap(self, other)).then_with(|| dx(self, other).cmp(&dx(other, self)));
        self.x.cmp(&other.x).then_with(within_pixel)
    }

    /// A number that sorts edges as [`Self::cmp_x`] does, but for those that are very close or far off the picture.
    #[inline]
    pub fn rough_order(&self) -> u32 {
        let x = ((f64::from(self.x) - self.gap() + 8192.0) * 4096.0) as u32;
        x.min(u32::MAX >> 5) << 5 | (self.step.clamp(-16, 15) + 16) as u32
    }

    #[inline]
    fn gap(&self) -> f64 {
        (f64::from(self.remainder) + f64::from(self.residue) / f64::from(SUBPIXELS)) / f64::from(self.height)
    }

    #[inline]
    fn dx(&self) -> f64 {
        f64::from(self.step) + f64::from(self.step_remainder) / f64::from(self.height)
    }

    /// The edge as events and tables show it, with x in pixels.
    pub fn entry(&self, polygon: PolygonId) -> EdgeEntry {
        let x = f64::from(self.x) + 0.5 - self.gap();
        EdgeEntry { polygon, edge: self.index, row: self.first_row, x, dx: self.dx(), dy: self.dy }
    }
}

/// Euclidean division by a positive number, with no branch on the sign.
#[inline(always)]
fn divide(dividend: i64, divisor: i64) -> (i64, i64) {
    let quotient = dividend / divisor;
    let remainder = dividend % divisor;
    (quotient + (remainder >> 63), remainder + (divisor & (remainder >> 63)))
}

/// An edge as a table holds it: it crosses the centre of `row` at `x`, moves by `dx` a row, and lasts `dy` rows.
/// It runs from the polygon's vertex number `edge` to the next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the sentence above explains the fields")]
pub struct EdgeEntry {
    #[serde(flatten)]
    pub polygon: PolygonId,
    pub edge: u16,
    pub row: u16,
    pub x: f64,
    pub dx: f64,
    pub dy: u16,
}
