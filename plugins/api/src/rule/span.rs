use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::depth::UNIT;
use super::{Plane, PolygonId, Sample};
use crate::Rect;

/// Neighbouring pixels of one row that a polygon covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    /// Whose pixels they are.
    #[serde(flatten)]
    pub polygon: PolygonId,
    /// The row.
    pub y: u16,
    /// The first column.
    pub x0: u16,
    /// One past the last column.
    pub x1: u16,
    /// z at the first pixel.
    #[serde(skip)]
    pub z: i64,
    /// The change of z from one pixel to the next.
    #[serde(skip)]
    pub dzx: i64,
}

impl Span {
    /// The given pixels of a polygon on its plane.
    #[inline]
    pub fn new(polygon: PolygonId, plane: &Plane, y: u16, columns: Range<u16>) -> Self {
        Self { polygon, y, x0: columns.start, x1: columns.end, z: plane.z(columns.start, y), dzx: plane.dzx }
    }

    /// Its pixels.
    #[inline]
    pub fn area(&self) -> Rect {
        Rect::new(self.x0..self.x1, self.y..self.y + 1)
    }

    /// The same polygon over other columns of the same row.
    #[inline]
    pub fn over(&self, columns: Range<u16>) -> Self {
        Self { x0: columns.start, x1: columns.end, z: self.z_at(columns.start), ..*self }
    }

    /// Its sample in one column.
    #[inline]
    pub fn sample(&self, x: u16) -> Sample {
        Sample::new(self.z_at(x), self.polygon.face)
    }

    #[inline]
    fn z_at(&self, x: u16) -> i64 {
        self.z.wrapping_add(self.dzx.wrapping_mul(i64::from(x) - i64::from(self.x0)))
    }

    /// The z-buffer's inner loop: keeps the nearer sample in each of its pixels of `row`, and counts those it won.
    #[inline]
    pub fn test(&self, row: &mut [Sample]) -> u16 {
        let mut written = 0;
        let mut z = self.z;
        for stored in &mut row[self.x0.into()..self.x1.into()] {
            let sample = Sample::new(z, self.polygon.face);
            if sample < *stored {
                *stored = sample;
                written += 1;
            }
            z = z.wrapping_add(self.dzx);
        }
        written
    }

    /// Writes its pixels of `row`, whatever they hold.
    #[inline]
    pub fn paint(&self, row: &mut [Sample]) {
        let mut z = self.z;
        for stored in &mut row[self.x0.into()..self.x1.into()] {
            *stored = Sample::new(z, self.polygon.face);
            z = z.wrapping_add(self.dzx);
        }
    }

    /// The first of `columns` in which this span wins against `other`. Both must cover them all.
    ///
    /// The crossing of the two planes is solved for. Around it, stored depths tie over a band of pixels, and there
    /// the samples themselves decide.
    #[inline]
    pub fn first_win_against(&self, other: &Self, columns: Range<u16>) -> Option<u16> {
        // It cannot win where it is this far behind; a tie goes to the lower face number.
        let hopeless = if self.polygon.face < other.polygon.face { UNIT } else { 0 };
        let lead = |x: u16| hopeless - (self.z_at(x) - other.z_at(x));
        let first = columns.start;
        let last = columns.clone().next_back()?;
        let start = match (lead(first), lead(last)) {
            (..=0, ..=0) => return None,
            (1.., _) => first,
            (behind, ahead) => {
                let gain_per_pixel = ahead.abs_diff(behind) / u64::from(last - first);
                first + (behind.unsigned_abs() / gain_per_pixel) as u16 + 1
            }
        };
        (start..=last).take_while(|&x| lead(x) > 0).find(|&x| self.sample(x) < other.sample(x))
    }
}
