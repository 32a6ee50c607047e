use serde::{Deserialize, Serialize};

use crate::Rect;

/// A node of the quadtree over the picture. At level 0 it is a pixel; each level up doubles its side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cell {
    /// Its level.
    pub level: u8,
    /// Its column within that level.
    pub x: u16,
    /// Its row within that level.
    pub y: u16,
}

impl Cell {
    /// The smallest cell that contains an area, which must not be empty.
    #[inline]
    pub fn around(area: Rect) -> Self {
        let level = (u16::BITS - ((area.x0 ^ (area.x1 - 1)) | (area.y0 ^ (area.y1 - 1))).leading_zeros()) as u8;
        Self { level, x: area.x0 >> level, y: area.y0 >> level }
    }

    /// Its pixels. At the right and the bottom they may reach past the picture.
    #[inline]
    pub fn area(self) -> Rect {
        Rect::new(self.x << self.level..(self.x + 1) << self.level, self.y << self.level..(self.y + 1) << self.level)
    }

    /// The columns and rows of its quarters that overlap an area.
    #[inline]
    pub fn quarters_in(self, area: Rect) -> Rect {
        let area = self.area().intersect(area);
        let level = self.level - 1;
        Rect::new(area.x0 >> level..((area.x1 - 1) >> level) + 1, area.y0 >> level..((area.y1 - 1) >> level) + 1)
    }

    /// One of its quarters, counted from 0 in reading order.
    #[inline]
    pub fn quarter(self, index: u8) -> Self {
        Self { level: self.level - 1, x: 2 * self.x + u16::from(index & 1), y: 2 * self.y + u16::from(index >> 1) }
    }

    /// A bit for each [quarter](Self::quarter) that overlaps an area. The cell itself must overlap it.
    #[inline(always)]
    pub fn quarters_touching(self, area: Rect) -> u8 {
        let middle = |at: u16| (2 * u32::from(at) + 1) << (self.level - 1);
        let x = middle(self.x);
        let y = middle(self.y);
        let columns = (u8::from(x > area.x0.into()) * 0b0101) | (u8::from(x < area.x1.into()) * 0b1010);
        columns & ((u8::from(y > area.y0.into()) * 0b0011) | (u8::from(y < area.y1.into()) * 0b1100))
    }
}
