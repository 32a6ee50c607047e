use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The pixels `x0..x1` of the rows `y0..y1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    /// The first column.
    pub x0: u16,
    /// The first row.
    pub y0: u16,
    /// One past the last column.
    pub x1: u16,
    /// One past the last row.
    pub y1: u16,
}

impl Rect {
    /// The given columns of the given rows.
    #[inline]
    pub fn new(columns: Range<u16>, rows: Range<u16>) -> Self {
        Self { x0: columns.start, y0: rows.start, x1: columns.end, y1: rows.end }
    }

    /// One pixel.
    #[inline]
    pub fn pixel(x: u16, y: u16) -> Self {
        Self::new(x..x + 1, y..y + 1)
    }

    /// Its columns.
    #[inline]
    pub fn columns(self) -> Range<u16> {
        self.x0..self.x1
    }

    /// Its rows.
    #[inline]
    pub fn rows(self) -> Range<u16> {
        self.y0..self.y1
    }

    /// How many columns it has.
    #[inline]
    pub fn width(self) -> u16 {
        self.x1.saturating_sub(self.x0)
    }

    /// How many rows it has.
    #[inline]
    pub fn height(self) -> u16 {
        self.y1.saturating_sub(self.y0)
    }

    /// How many pixels it has.
    #[inline]
    pub fn pixels(self) -> usize {
        usize::from(self.width()) * usize::from(self.height())
    }

    /// Whether it has no pixel.
    #[inline]
    pub fn is_empty(self) -> bool {
        (self.x0 >= self.x1) | (self.y0 >= self.y1)
    }

    /// Whether the pixel is one of its own.
    #[inline]
    pub fn contains(self, x: u16, y: u16) -> bool {
        self.columns().contains(&x) && self.rows().contains(&y)
    }

    /// The pixels in both.
    #[inline]
    pub fn intersect(self, other: Self) -> Self {
        Self::new(self.x0.max(other.x0)..self.x1.min(other.x1), self.y0.max(other.y0)..self.y1.min(other.y1))
    }

    /// The smallest rectangle around the pixels of both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::new(self.x0.min(other.x0)..self.x1.max(other.x1), self.y0.min(other.y0)..self.y1.max(other.y1)),
        }
    }
}
