use super::dots::Dots;
use crate::{Plane, Polygon, Rect, bytes_of};

/// Faces after set-up, each in the form that is soonest drawn. See [`Projector::set_up`](crate::Projector::set_up).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Primitives {
    /// The pixels of triangles that fit in 4 x 4.
    pub dots: Dots,
    /// The other triangles that fit in 8 x 8.
    pub small: Vec<SmallTriangle>,
    /// All else, and all that was clipped or reaches out of the picture.
    pub polygons: Vec<Polygon>,
}

/// A whole face whose bounding box is at most 8 x 8, and which covers some pixel.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SmallTriangle {
    /// Its number in the world.
    pub face: u32,
    /// Its bounding box.
    pub bounds: Rect,
    /// A bit for each of its pixels: a byte a row, from the top left of the bounding box.
    pub covered: u64,
    /// Its depths.
    pub plane: Plane,
}

impl Primitives {
    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.dots.bytes() + bytes_of(&self.small) + bytes_of(&self.polygons)
    }
}
