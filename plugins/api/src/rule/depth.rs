//! Integer depth. A *z* is a positive `i64`: 32 bits of [`Depth`] above 31 bits of fraction.
//! A [`Sample`] replaces the fraction by the face number.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i64x8};

use super::{each_rounded_wide, rounded_wide};

pub(super) const FRACTION_BITS: u32 = 31;
const FRACTION: i64 = (1 << FRACTION_BITS) - 1;
/// One step of [`Depth`], as a difference of z.
pub(crate) const UNIT: i64 = 1 << FRACTION_BITS;

/// A depth as the z-buffer stores it; smaller is nearer. [`View::distance`](crate::View::distance) gives scene units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(u32);

impl Depth {
    /// In front of everything.
    pub const NEAREST: Self = Self(0);
    /// Behind everything.
    pub const BACKGROUND: Self = Self(u32::MAX);

    /// A lower bound on depths that are `z` or more but for rounding.
    #[inline]
    pub(crate) fn at_least(z: i64) -> Self {
        Self(((z - UNIT).max(0) >> FRACTION_BITS) as u32)
    }

    /// The depth of a z that has lost its lowest `bits`, or the nearest depth that there is.
    #[inline]
    pub(super) fn of_coarse(z: i64, bits: u32) -> Self {
        Self((z >> (FRACTION_BITS - bits)).clamp(0, u32::MAX.into()) as u32)
    }

    /// The depth as an integer with the same order, for vector code.
    #[inline]
    pub fn to_bits(self) -> u32 {
        self.0
    }

    /// The inverse of [`Self::to_bits`].
    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    pub(crate) fn middle(self) -> f64 {
        (f64::from(self.0) + 0.5) * UNIT as f64
    }
}

/// A face at a depth. The smaller of two samples wins the pixel: the nearer one, or at equal depth the one with
/// the lower face number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sample(i64);

impl Sample {
    /// No face.
    pub const BACKGROUND: Self = Self(i64::MAX);
    /// The bits of a z that a sample keeps. The face number fills the others.
    pub const DEPTH_BITS: i64 = !FRACTION;

    /// A face at a z from its [`Plane`](crate::Plane).
    #[inline]
    pub fn new(z: i64, face: u32) -> Self {
        Self(z & Self::DEPTH_BITS | i64::from(face))
    }

    /// Its face's number, unless it is the background.
    #[inline]
    pub fn face(self) -> Option<u32> {
        (self != Self::BACKGROUND).then_some((self.0 & FRACTION) as u32)
    }

    /// Its depth.
    #[inline]
    pub fn depth(self) -> Depth {
        Depth((self.0 >> FRACTION_BITS) as u32)
    }

    /// The sample as an integer with the same order, for vector code.
    #[inline]
    pub fn to_bits(self) -> i64 {
        self.0
    }

    /// The inverse of [`Self::to_bits`].
    #[inline]
    pub fn from_bits(bits: i64) -> Self {
        Self(bits)
    }
}

/// Maps the distances that a view can reach to z: linearly, or linearly in 1/w under perspective.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DepthScale {
    perspective: bool,
    origin: f64,
    factor: f64,
}

impl DepthScale {
    const RANGE: i64 = 3 << 61;
    /// Headroom, and a fraction far from any round one. Exact ties in paper exercises fall on round numbers, and
    /// must not fall where a rounding error would change the stored depth.
    const BASE: i64 = (1 << 59) + (UNIT as f64 * 0.381_966) as i64;

    pub fn new(nearest: f64, farthest: f64, perspective: bool) -> Self {
        let linear = |distance: f64| if perspective { -distance.recip() } else { distance };
        let origin = linear(nearest);
        let end = linear(farthest);
        let extent = (end - origin).max(origin.abs() * 1e-6).max(1e-200);
        // A power of two keeps round depths round.
        let factor = f64::from_bits((Self::RANGE as f64 / extent).to_bits() >> 52 << 52);
        Self { perspective, origin, factor }
    }

    #[inline(always)]
    pub fn z(&self, distance: f64) -> i64 {
        let linear = if self.perspective { -distance.recip() } else { distance };
        let z = (linear - self.origin) * self.factor;
        let z = if z > 0.0 { z } else { 0.0 };
        rounded_wide(if z < Self::RANGE as f64 { z } else { Self::RANGE as f64 }) + Self::BASE
    }

    /// The same in each lane, given the distances, or under perspective -1 over them.
    #[inline(always)]
    pub fn each_z<S: Simd>(&self, linear: f64x8<S>) -> i64x8<S> {
        let z = (linear - self.origin) * self.factor;
        each_rounded_wide(z.max(0.0).min(Self::RANGE as f64)) + Self::BASE
    }

    #[inline]
    pub fn distance(&self, z: f64) -> f64 {
        let linear = self.linear(z);
        if self.perspective { -linear.min(-0.0).recip() } else { linear }
    }

    #[inline]
    pub fn linear(&self, z: f64) -> f64 {
        (z - Self::BASE as f64) * self.linear_per_z() + self.origin
    }

    #[inline]
    pub fn linear_per_z(&self) -> f64 {
        self.factor.recip()
    }

    pub fn resolution(&self) -> f64 {
        UNIT as f64 * self.linear_per_z()
    }

    /// How far the plane of a whole face may stray from its vertices, given how far their z differ.
    #[inline]
    pub fn tolerance(extent: i64) -> i64 {
        extent / 64 + UNIT
    }
}
