//! Cutting a polygon in two, and painting one of its parts.

use std::ops::Range;

use zstep_api::glam::{DVec3, dvec3};
use zstep_api::{Bounds, Event, Polygon, Rect, Span, Stop, Target, Tracer, split_outline};

/// The least and the greatest of some numbers.
pub fn extremes(numbers: impl Iterator<Item = f64>) -> (f64, f64) {
    numbers.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), number| {
        (if number < low { number } else { low }, if number > high { number } else { high })
    })
}

/// One side of the line `a x + b y + c = 0` in the picture.
#[derive(Clone, Copy)]
pub struct Side {
    pub line: DVec3,
    pub is_positive: bool,
}

impl Side {
    /// Those of some columns that lie on all these sides in a row.
    pub fn all_of(sides: &[Self], y: u16, columns: Range<u16>) -> Range<u16> {
        sides.iter().fold(columns, |columns, side| side.columns(y, columns))
    }

    /// Those of some columns that it has in a row. The other side of the same line has just the rest.
    fn columns(&self, y: u16, columns: Range<u16>) -> Range<u16> {
        let at_x_0 = self.line.y * (f64::from(y) + 0.5) + self.line.z;
        if self.line.x == 0.0 {
            let is_positive = at_x_0 > 0.0 || (at_x_0 == 0.0 && self.line.y >= 0.0);
            return if is_positive == self.is_positive { columns } else { 0..0 };
        }
        // As in the fill rule, a pixel centre on the line goes to the side of larger x.
        let crossing = -at_x_0 / self.line.x - 0.5;
        let first_right = crossing.ceil() as u16;
        if (self.line.x > 0.0) == self.is_positive {
            columns.start.max(first_right)..columns.end
        } else {
            columns.start..columns.end.min(first_right)
        }
    }
}

/// Paints the whole polygon's spans as far as they lie on some sides of its cuts. So its outline stays exact, and two
/// parts leave no crack between them.
pub fn paint(polygon: &Polygon, sides: &[Side], target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
    let plane = polygon.plane();
    polygon.each_span(rows_reached(polygon.bounds, sides), |y, columns| {
        let columns = Side::all_of(sides, y, columns);
        if columns.is_empty() {
            return Ok(());
        }
        let span = Span::new(polygon.id, &plane, y, columns);
        span.paint(target.row_mut(y));
        tracer.emit(|| Event::painted(span))
    })
}

/// Whether [`paint`] would paint anything.
pub fn has_pixels(polygon: &Polygon, sides: &[Side]) -> bool {
    let stop_at_a_pixel = |y, columns| if Side::all_of(sides, y, columns).is_empty() { Ok(()) } else { Err(()) };
    polygon.each_span(rows_reached(polygon.bounds, sides), stop_at_a_pixel).is_err()
}

/// A box less the rows that are well clear of some side. It spares a small part the rows of a large polygon.
fn rows_reached(bounds: Rect, sides: &[Side]) -> Rect {
    if sides.is_empty() || bounds.height() < 16 {
        return bounds;
    }
    let Rect { x0, y0, x1, y1 } = bounds;
    let mut outline = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|(x, y)| dvec3(x.into(), y.into(), 1.0)).to_vec();
    for side in sides.iter().filter(|side| side.line.is_finite()) {
        let one_pixel = side.line.truncate().length();
        let sign = if side.is_positive { 1.0 } else { -1.0 };
        let [kept, _] = split_outline(&outline, |vertex| sign * side.line.dot(vertex) + one_pixel, 0.0);
        outline = kept;
    }
    let Bounds { min, max } = Bounds::around(outline);
    bounds.intersect(Rect::new(x0..x1, min.y as u16..max.y.ceil() as u16))
}
