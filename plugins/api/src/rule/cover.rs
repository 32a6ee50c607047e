use std::convert::Infallible;
use std::ops::Range;

use super::{Corner, Polygon, SUBPIXELS, centre_of};
use crate::Rect;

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
    #[inline]
    pub fn of_triangle(polygon: &Polygon) -> Option<[Self; 3]> {
        let [a, b, c] = polygon.outline.is_none().then_some(&polygon.basis)?;
        let winding = Corner::cross(a, b, c).signum();
        let edge = |from: &Corner, to: &Corner| {
            let (dx, dy) = to.minus(from);
            let (step_x, step_y) = (-dy * winding, dx * winding);
            let top_or_left = (step_x > 0) | ((step_x == 0) & (step_y > 0));
            let fine = step_x * (centre_of(0) - i64::from(from.x)) + step_y * (centre_of(0) - i64::from(from.y));
            // It changes by whole multiples of 256 between centres, so the low bits never decide its sign.
            Self { origin: (fine - i64::from(!top_or_left)) >> SUBPIXELS.ilog2(), step_x, step_y }
        };
        Some([edge(a, b), edge(b, c), edge(c, a)])
    }

    /// Its value at a pixel.
    #[inline]
    pub fn at(&self, x: u16, y: u16) -> i64 {
        self.origin + self.step_x * i64::from(x) + self.step_y * i64::from(y)
    }

    /// Its lowest and highest value in an area that is not empty.
    #[inline]
    pub fn range(&self, area: Rect) -> (i64, i64) {
        let (across, down) = (self.step_x * i64::from(area.width() - 1), self.step_y * i64::from(area.height() - 1));
        let start = self.at(area.x0, area.y0);
        (start + across.min(0) + down.min(0), start + across.max(0) + down.max(0))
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
    Triangle([EdgeFunction; 3]),
    /// For each row of the bounds, its runs of covered pixels from the left. No two runs touch.
    Rows(Vec<Vec<Range<u16>>>),
}

impl Cover {
    /// Prepares for questions about a polygon.
    #[inline]
    pub fn new(polygon: &Polygon) -> Self {
        let shape =
            EdgeFunction::of_triangle(polygon).map_or_else(|| Shape::Rows(runs_by_row(polygon)), Shape::Triangle);
        Self { bounds: polygon.bounds, shape }
    }

    /// Whether it covers a pixel.
    #[inline]
    pub fn covers(&self, x: u16, y: u16) -> bool {
        match &self.shape {
            Shape::Triangle([a, b, c]) => (a.at(x, y) | b.at(x, y) | c.at(x, y)) >= 0,
            Shape::Rows(_) => self.overlap(Rect::pixel(x, y)) == Overlap::Surrounds,
        }
    }

    /// How it lies to an area. For a single pixel the answer is never [`Overlap::Partial`].
    #[inline]
    pub fn overlap(&self, area: Rect) -> Overlap {
        let shared = area.intersect(self.bounds);
        if shared.is_empty() {
            return Overlap::Disjoint;
        }
        let (mut some, mut all) = (false, shared == area);
        match &self.shape {
            Shape::Triangle(edges) => {
                let [a, b, c] = [edges[0].range(shared), edges[1].range(shared), edges[2].range(shared)];
                (some, all) = ((a.1 | b.1 | c.1) >= 0, all & ((a.0 | b.0 | c.0) >= 0));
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
