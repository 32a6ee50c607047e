//! The visibility rule.
//!
//! 1. Faces are clipped in `f64`, relative to the eye, and their corners snapped to 1/256 pixel.
//! 2. Coverage is exact integer arithmetic at pixel centres: even-odd, with top and left edges inside.
//! 3. Depth is an integer plane over the snapped corners, so stepping and direct evaluation agree.
//! 4. At equal depth the lower face number wins.
//! 5. A flat face stays one polygon; any other is split into triangles along its own outline.

mod batch;
mod cover;
mod depth;
mod edge;
mod face;
mod plane;
mod polygon;
mod projector;
mod span;
mod stamp;
mod walk;

pub(crate) use batch::LANES;
pub use cover::{Cover, DepthBound, EdgeFunction, Overlap};
pub(crate) use depth::DepthScale;
pub use depth::{Depth, Sample};
pub use edge::{Edge, Sweep};
pub(crate) use face::project_face;
pub use plane::Plane;
pub use polygon::{Corner, Polygon, PolygonId};
pub use projector::Projector;
pub use span::Span;
pub use stamp::Stamp;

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

/// The whole number nearest to a value below 2^51. Unlike a cast or `round`, this is vector code on any processor.
#[inline(always)]
pub(crate) fn rounded(value: f64) -> i64 {
    // Adding this leaves the whole number in the low bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// The same for any value that an `i64` holds.
#[inline(always)]
pub(crate) fn rounded_wide(value: f64) -> i64 {
    const HIGH_ROUNDER: f64 = (3_u128 << 83) as f64;
    let high = value + HIGH_ROUNDER;
    ((high.to_bits() << 32) as i64).wrapping_add(rounded(value - (high - HIGH_ROUNDER)))
}

/// `value as f64`, which only the widest vector instructions have.
#[inline(always)]
fn as_real(value: i64) -> f64 {
    // Each half is set into the low bits of a power of two, which is then taken away.
    const LOW: f64 = (1_u64 << 52) as f64;
    const HIGH: f64 = ((1_u128 << 84) + (1 << 63)) as f64;
    let high = f64::from_bits(HIGH.to_bits() ^ (value as u64 >> 32));
    (high - (HIGH + LOW)) + f64::from_bits(LOW.to_bits() | u64::from(value as u32))
}
