use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::SUBPIXELS;

/// Names a polygon: a whole face, or one of the triangles that it was split into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PolygonId {
    /// The face's number in the world.
    pub face: u32,
    /// 0 for a whole face; pieces count from 1.
    #[serde(default)]
    pub piece: u16,
}

/// A polygon's vertex in the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Corner {
    /// From the left edge of the picture, in [`SUBPIXELS`].
    pub x: i32,
    /// From the top edge of the picture, in [`SUBPIXELS`].
    pub y: i32,
    /// Its z, as a [`Plane`](crate::Plane) has it.
    pub z: i64,
}

impl Corner {
    /// Its position in pixels.
    pub fn position(&self) -> DVec2 {
        DVec2::new(self.x.into(), self.y.into()) / f64::from(SUBPIXELS)
    }

    /// x and y in one number, which orders vertices from the top.
    #[inline(always)]
    pub(super) fn packed_xy(&self) -> i64 {
        i64::from(self.y) << 32 | i64::from(self.x as u32)
    }

    #[inline(always)]
    pub(super) fn unpack(xy: i64, z: i64) -> Self {
        Self { x: xy as i32, y: (xy >> 32) as i32, z }
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> (i64, i64) {
        (i64::from(self.x) - i64::from(other.x), i64::from(self.y) - i64::from(other.y))
    }

    /// Twice a triangle's area; positive if its vertices run clockwise in the picture.
    #[inline]
    pub(crate) fn cross(a: &Self, b: &Self, c: &Self) -> i64 {
        let u = b.minus(a);
        let v = c.minus(a);
        u.0.wrapping_mul(v.1).wrapping_sub(u.1.wrapping_mul(v.0))
    }
}
