//! Which pixels a polygon covers, read from its outline alone. This is the plain statement of the fill rule.

use super::{Corner, Overlap, Polygon, centre_of};
use crate::Rect;

/// At least 0 where a pixel's centre is on the line through an edge, or to the right of it.
#[inline(always)]
fn rightness(top: &Corner, bottom: &Corner, x: u16, y: u16) -> i64 {
    let (width, height) = bottom.minus(top);
    (centre_of(x) - i64::from(top.x)) * height - (centre_of(y) - i64::from(top.y)) * width
}

impl Polygon {
    /// Each edge, with its end of smaller y first.
    #[inline(always)]
    fn sides(&self) -> impl Iterator<Item = (&Corner, &Corner)> {
        let vertices = self.corners();
        let mut before = &vertices[vertices.len() - 1];
        vertices.iter().map(move |to| {
            let from = std::mem::replace(&mut before, to);
            if from.y <= to.y { (from, to) } else { (to, from) }
        })
    }

    /// Whether it covers a pixel: an odd number of its edges cross that row at or before the pixel's centre.
    ///
    /// Unlike a [`Cover`](crate::Cover), this needs no memory, and its time grows with the vertices.
    #[inline]
    pub fn covers(&self, x: u16, y: u16) -> bool {
        let row = centre_of(y);
        let is_passed = |(top, bottom): (&Corner, &Corner)| {
            (i64::from(top.y) <= row) & (row < i64::from(bottom.y)) & (rightness(top, bottom, x, y) >= 0)
        };
        self.bounds.contains(x, y) && self.sides().fold(false, |is_inside, side| is_inside ^ is_passed(side))
    }

    /// How it lies to an area. It is [`Overlap::Partial`] just if an edge runs between the area's pixel centres.
    #[inline]
    pub fn overlap(&self, area: Rect) -> Overlap {
        if area.intersect(self.bounds).is_empty() {
            return Overlap::Disjoint;
        }
        let Rect { x0, y0, .. } = area;
        let x1 = area.x1 - 1;
        let y1 = area.y1 - 1;
        let reaches = |a: i32, b: i32, first: u16, last: u16| {
            i64::from(a.max(b)) > centre_of(first) && i64::from(a.min(b)) <= centre_of(last)
        };
        let runs_through = |(top, bottom): (&Corner, &Corner)| {
            let is_right = |x: u16, y: u16| rightness(top, bottom, x, y) >= 0;
            let parts_the_corners =
                || !(is_right(x0, y0) && is_right(x0, y1)) && (is_right(x1, y0) || is_right(x1, y1));
            reaches(top.y, bottom.y, y0, y1)
                && reaches(top.x, bottom.x, x0, x1)
                && (top.y == bottom.y || parts_the_corners())
        };
        if self.sides().any(runs_through) {
            Overlap::Partial
        } else if self.covers(x0, y0) {
            Overlap::Surrounds
        } else {
            Overlap::Disjoint
        }
    }
}
