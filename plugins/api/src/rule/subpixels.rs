//! The grid that vertices snap to, and the fill rule on it.

/// Vertices are snapped to this many steps a pixel.
pub const SUBPIXELS: i32 = 256;

/// How far from the picture's centre a vertex may lie, in subpixels. Differences of coordinates then fit an `i32`,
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
