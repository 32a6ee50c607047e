use std::convert::Infallible;
use std::ops::Range;

use super::depth::FRACTION_BITS;
use super::fast::lanes::ones;
use super::{Corner, Depth, Polygon, SUBPIXELS, Stamp, centre_of, first_pixel_from};
use crate::{Cell, Rect};

/// How a polygon lies to the pixel centres of an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// It covers none of them.
    Disjoint,
    /// It may cover some of them.
    Partial,
    /// It covers all of them.
    Surrounds,
}

/// A linear function of the pixel that is negative exactly where the pixel is outside one edge of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeFunction {
    origin: i64,
    /// Its change from one column to the next.
    pub step_x: i64,
    /// Its change from one row to the next.
    pub step_y: i64,
}

impl EdgeFunction {
    /// The three functions of a triangle. `None` for any other polygon.
    #[inline(always)]
    pub fn of_triangle(polygon: &Polygon) -> Option<[Self; 3]> {
        polygon.outline.is_none().then(|| Self::around(&polygon.basis))
    }

    /// The functions of triangles that share out a polygon's pixels. `None` unless a fan from its first vertex does.
    #[inline]
    pub fn of_fan(polygon: &Polygon) -> Option<impl Iterator<Item = [Self; 3]>> {
        let [hub, rim @ ..] = polygon.corners() else { return None };
        let side = |from: &Corner, to: &Corner| Corner::cross(hub, from, to).signum();
        let winding = side(&rim[0], &rim[1]);
        let opens = |two: &[Corner]| side(&two[0], &two[1]) == winding && side(&rim[0], &two[1]) == winding;
        let triangles = rim.windows(2).map(|two| Self::around(&[*hub, two[0], two[1]]));
        (winding != 0 && rim.windows(2).all(opens)).then_some(triangles)
    }

    /// Functions that are all at least 0 in some columns of any row, and only there.
    pub fn of_columns(columns: Range<u16>) -> [Self; 3] {
        let from_left = Self { origin: -i64::from(columns.start), step_x: 1, step_y: 0 };
        [from_left, from_left, Self { origin: i64::from(columns.end) - 1, step_x: -1, step_y: 0 }]
    }

    #[inline(always)]
    fn around([a, b, c]: &[Corner; 3]) -> [Self; 3] {
        let winding = Corner::cross(a, b, c).signum();
        let edge = |from: &Corner, to: &Corner| {
            let (dx, dy) = to.minus(from);
            let step_x = -dy * winding;
            let step_y = dx * winding;
            let top_or_left = (step_x > 0) | ((step_x == 0) & (step_y > 0));
            let fine = step_x * (centre_of(0) - i64::from(from.x)) + step_y * (centre_of(0) - i64::from(from.y));
            // It changes by whole multiples of 256 between centres, so the low bits never decide its sign.
            Self { origin: (fine - i64::from(!top_or_left)) >> SUBPIXELS.ilog2(), step_x, step_y }
        };
        [edge(a, b), edge(b, c), edge(c, a)]
    }

    /// Its value at a pixel.
    #[inline]
    pub fn at(&self, x: u16, y: u16) -> i64 {
        self.origin + self.step_x * i64::from(x) + self.step_y * i64::from(y)
    }

    /// Its lowest and highest value in an area that is not empty.
    #[inline]
    pub fn range(&self, area: Rect) -> (i64, i64) {
        let across = self.step_x * i64::from(area.width() - 1);
        let down = self.step_y * i64::from(area.height() - 1);
        let start = self.at(area.x0, area.y0);
        (start + across.min(0) + down.min(0), start + across.max(0) + down.max(0))
    }

    /// Its highest value in each quarter of a cell.
    #[inline(always)]
    fn highest_in_quarters(&self, cell: Cell) -> [i64; 4] {
        let half = cell.level - 1;
        let Rect { x0, y0, .. } = cell.area();
        let rise = self.step_x.max(0) + self.step_y.max(0);
        let first = self.at(x0, y0) + (rise << half) - rise;
        let across = self.step_x << half;
        let down = self.step_y << half;
        [first, first + across, first + down, first + across + down]
    }
}

/// Answers how near a polygon can be within an area, which its wrapping [`Plane`](crate::Plane) cannot.
#[derive(Clone, Copy, Debug)]
pub struct DepthBound {
    nearest: Depth,
    /// The plane, rounded down to so few bits that nothing wraps.
    plane: EdgeFunction,
}

impl DepthBound {
    const DROPPED_BITS: u32 = 16;

    /// Prepares for questions about a polygon.
    #[inline(always)]
    pub fn new(polygon: &Polygon) -> Self {
        const MIDDLE: i64 = 1 << 62;
        let coarse = |z: i64| z >> Self::DROPPED_BITS;
        let Rect { x0, y0, .. } = polygon.bounds;
        let exact = polygon.plane;
        let mut plane = EdgeFunction { origin: 0, step_x: coarse(exact.dzx), step_y: coarse(exact.dzy) };
        plane.origin = coarse(exact.z(x0, y0).wrapping_sub(MIDDLE)) + coarse(MIDDLE) - plane.at(x0, y0);
        // A covered pixel's z is this plane's, give or take 2^64. Below 2^64, nothing can have been taken.
        if plane.range(polygon.bounds).1 >= 4 * coarse(MIDDLE) - (1 << Self::DROPPED_BITS) {
            plane = EdgeFunction { origin: 0, step_x: 0, step_y: 0 };
        }
        Self { nearest: polygon.nearest, plane }
    }

    /// For vector code: a function whose value at a covered pixel, shifted right by so many bits, is no more than the
    /// [bits](Depth::to_bits) of the depth there.
    #[inline]
    pub fn function(&self) -> (EdgeFunction, u32) {
        (self.plane, FRACTION_BITS - Self::DROPPED_BITS)
    }

    /// None of its pixels within an area, which must not be empty, is nearer than this.
    #[inline(always)]
    pub fn nearest_in(&self, area: Rect) -> Depth {
        let x = if self.plane.step_x < 0 { area.x1 - 1 } else { area.x0 };
        let y = if self.plane.step_y < 0 { area.y1 - 1 } else { area.y0 };
        Depth::of_coarse(self.plane.at(x, y), Self::DROPPED_BITS).max(self.nearest)
    }
}

/// Answers which pixels a polygon covers, in any order. It agrees with [`Polygon::each_span`].
#[derive(Clone, Debug)]
pub struct Cover {
    bounds: Rect,
    shape: Shape,
}

#[derive(Clone, Debug)]
enum Shape {
    Stamp(Stamp),
    Triangle([EdgeFunction; 3]),
    /// For each row of the bounds, its runs of covered pixels from the left. No two runs touch.
    Rows(Vec<Vec<Range<u16>>>),
}

impl Cover {
    /// Prepares for questions about a polygon.
    #[inline]
    pub fn new(polygon: &Polygon) -> Self {
        let larger =
            || EdgeFunction::of_triangle(polygon).map_or_else(|| Shape::Rows(runs_by_row(polygon)), Shape::Triangle);
        let shape = polygon.stamp().map_or_else(larger, Shape::Stamp);
        Self { bounds: polygon.bounds, shape }
    }

    /// Whether it covers a pixel.
    #[inline]
    pub fn covers(&self, x: u16, y: u16) -> bool {
        match &self.shape {
            Shape::Triangle([a, b, c]) => (a.at(x, y) | b.at(x, y) | c.at(x, y)) >= 0,
            _ => self.overlap(Rect::pixel(x, y)) == Overlap::Surrounds,
        }
    }

    /// A bit for each quarter of a cell that it may touch, as in [`Cell::quarters_touching`]. Exact for pixels.
    #[inline(always)]
    pub fn quarters_touched(&self, cell: Cell) -> u8 {
        match &self.shape {
            Shape::Stamp(stamp) => stamp.quarters_touched(cell, self.bounds),
            Shape::Triangle([a, b, c]) => {
                let [a, b, c] = [a.highest_in_quarters(cell), b.highest_in_quarters(cell), c.highest_in_quarters(cell)];
                let bit = |quarter: usize| u8::from((a[quarter] | b[quarter] | c[quarter]) >= 0) << quarter;
                cell.quarters_touching(self.bounds) & (bit(0) | bit(1) | bit(2) | bit(3))
            }
            Shape::Rows(_) => self.quarters_overlapped(cell),
        }
    }

    fn quarters_overlapped(&self, cell: Cell) -> u8 {
        (0..4).map(|quarter| u8::from(self.overlap(cell.quarter(quarter).area()) != Overlap::Disjoint) << quarter).sum()
    }

    /// How it lies to an area. For a single pixel the answer is never [`Overlap::Partial`].
    #[inline]
    pub fn overlap(&self, area: Rect) -> Overlap {
        let shared = area.intersect(self.bounds);
        if shared.is_empty() {
            return Overlap::Disjoint;
        }
        let mut some = false;
        let mut all = shared == area;
        match &self.shape {
            Shape::Stamp(stamp) => {
                let asked = Stamp::filled(shared, self.bounds).0;
                some = stamp.0 & asked != 0;
                all &= stamp.0 & asked == asked;
            }
            Shape::Triangle(edges) => {
                let [a, b, c] = [edges[0].range(shared), edges[1].range(shared), edges[2].range(shared)];
                some = (a.1 | b.1 | c.1) >= 0;
                all &= (a.0 | b.0 | c.0) >= 0;
            }
            Shape::Rows(rows) => {
                for runs in &rows[usize::from(shared.y0 - self.bounds.y0)..usize::from(shared.y1 - self.bounds.y0)] {
                    let run = runs.get(runs.partition_point(|run| run.end <= shared.x0));
                    some |= run.is_some_and(|run| run.start < shared.x1);
                    all &= run.is_some_and(|run| run.start <= shared.x0 && run.end >= shared.x1);
                    if some && !all {
                        break;
                    }
                }
            }
        }
        match (some, all) {
            (false, _) => Overlap::Disjoint,
            (true, false) => Overlap::Partial,
            (true, true) => Overlap::Surrounds,
        }
    }
}

/// The quarters of a cell that [`Cover::quarters_touched`] or [`Cell::quarters_touching`] names, in reading order.
#[inline]
pub fn quarters(cell: Cell, touched: u8) -> impl Iterator<Item = Cell> {
    ones(touched.into()).map(move |quarter| cell.quarter(quarter as u8))
}

fn runs_by_row(polygon: &Polygon) -> Vec<Vec<Range<u16>>> {
    let mut rows = vec![Vec::<Range<u16>>::new(); polygon.bounds.height().into()];
    let Ok(()) = polygon.each_span(polygon.bounds, |y, columns| {
        let runs = &mut rows[usize::from(y - polygon.bounds.y0)];
        match runs.last_mut() {
            Some(last) if last.end == columns.start => last.end = columns.end,
            _ => runs.push(columns),
        }
        Ok::<(), Infallible>(())
    });
    rows
}

impl Stamp {
    /// `None` if the triangle is larger, or reaches out of the picture. Its vertices must not be on one line.
    #[inline]
    pub(crate) fn of(vertices @ [a, b, c]: &[Corner; 3], frame: Rect) -> Option<Self> {
        let reach = |a: i32, b: i32, c: i32, side: u16| {
            let first = first_pixel_from(a.min(b).min(c));
            let end = first_pixel_from(a.max(b).max(c));
            (first >= 0 && end <= side.into() && end - first <= Self::SIDE).then_some(first as u16..end as u16)
        };
        let bounds = Rect::new(reach(a.x, b.x, c.x, frame.x1)?, reach(a.y, b.y, c.y, frame.y1)?);
        let [a, b, c] = EdgeFunction::around(vertices);
        let mut bits = 0;
        for y in bounds.rows() {
            for x in bounds.columns() {
                let is_inside = (a.at(x, y) | b.at(x, y) | c.at(x, y)) >= 0;
                bits |= u16::from(is_inside) << (4 * (y - bounds.y0) + x - bounds.x0);
            }
        }
        Some(Self(bits))
    }
}

impl Polygon {
    /// None of its pixels within `area` is nearer than this.
    #[inline]
    pub fn nearest_in(&self, area: Rect) -> Depth {
        let area = area.intersect(self.bounds);
        if area.is_empty() { Depth::BACKGROUND } else { DepthBound::new(self).nearest_in(area) }
    }
}
