//! The visibility rule.
//!
//! 1. Faces are clipped in `f64`, relative to the eye, and their corners snapped to 1/256 pixel.
//! 2. Coverage is exact integer arithmetic at pixel centres: even-odd, with top and left edges inside.
//! 3. Depth is an integer plane over the snapped corners, so stepping and direct evaluation agree.
//! 4. At equal depth the lower face number wins.
//! 5. A flat face stays one polygon; any other is split into triangles along its own outline.

mod cover;
mod depth;
mod edge;
mod face;
mod plane;
mod polygon;
mod projector;
mod span;

pub use cover::{Cover, EdgeFunction, Overlap};
pub(crate) use depth::DepthScale;
pub use depth::{Depth, Sample};
pub use edge::{Edge, Sweep};
pub(crate) use face::project_face;
pub use plane::Plane;
pub use polygon::{Corner, Polygon, PolygonId};
pub use projector::Projector;
pub use span::Span;

/// Corners are snapped to this many steps a pixel.
pub const SUBPIXELS: i32 = 256;

/// How far from the picture's centre a corner may lie, in subpixels. Differences of coordinates then fit an `i32`,
/// and edge functions an `i64`.
pub(crate) const GUARD_BAND: f64 = 4e6 * SUBPIXELS as f64;

/// The first pixel whose centre is not before a coordinate. This is the fill rule: a centre exactly on a top or
/// left edge is inside, and one on a bottom or right edge is not.
#[inline]
pub(crate) fn first_pixel_from(subpixels: i32) -> i32 {
    subpixels.wrapping_add(SUBPIXELS / 2 - 1) >> SUBPIXELS.ilog2()
}

/// A pixel's centre, in subpixels.
#[inline]
pub(crate) fn centre_of(pixel: u16) -> i64 {
    i64::from(i32::from(pixel) * SUBPIXELS + SUBPIXELS / 2)
}
