//! Conversions between whole and real numbers by additions alone, since few processors convert whole vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i64x8};

/// The 64-bit numbers in the widest vector. Loops run to a multiple of it, over leftovers, to need no scalar tail.
pub(crate) const LANES: usize = 8;
/// The faces in a batch.
pub(crate) const BATCH: usize = 64;

/// Adding this leaves a whole number in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// The same for a number's upper 32 bits.
const HIGH_ROUNDER: f64 = (3_u128 << 83) as f64;

/// One value for each face of a batch. A batch keeps an array for each field, as vector code wants it.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Each<T>(pub [T; BATCH]);

impl<T: Copy + Default> Default for Each<T> {
    fn default() -> Self {
        Self([T::default(); BATCH])
    }
}

impl Each<i64> {
    /// The values of one group of [`LANES`] faces.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, group: usize) -> i64x8<S> {
        i64x8::load_array_ref(simd, &self.0.as_chunks().0[group])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, group: usize, values: i64x8<S>) {
        values.store_array(&mut self.0.as_chunks_mut().0[group]);
    }
}

/// The whole number nearest to a value below 2^51.
#[inline(always)]
pub(crate) fn rounded(value: f64) -> i64 {
    (value + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// The same for any value that an `i64` holds.
#[inline(always)]
pub(crate) fn rounded_wide(value: f64) -> i64 {
    let high = value + HIGH_ROUNDER;
    ((high.to_bits() << 32) as i64).wrapping_add(rounded(value - (high - HIGH_ROUNDER)))
}

/// [`rounded`] in each lane.
#[inline(always)]
pub(super) fn each_rounded<S: Simd>(values: f64x8<S>) -> i64x8<S> {
    (values + ROUNDER).bitcast::<i64x8<S>>() - ROUNDER.to_bits() as i64
}

/// [`rounded_wide`] in each lane.
#[inline(always)]
pub(crate) fn each_rounded_wide<S: Simd>(values: f64x8<S>) -> i64x8<S> {
    let high = values + HIGH_ROUNDER;
    (high.bitcast::<i64x8<S>>() << 32) + each_rounded(values - (high - HIGH_ROUNDER))
}

/// The low half of each lane as a signed number.
#[inline(always)]
pub(super) fn each_low_half<S: Simd>(values: i64x8<S>) -> f64x8<S> {
    // Set into the low bits of a power of two, which is then taken away.
    const OFFSET: f64 = ((1_u64 << 52) + (1 << 31)) as f64;
    ((values & 0xFFFF_FFFF) ^ OFFSET.to_bits() as i64).bitcast::<f64x8<S>>() - OFFSET
}

/// The high half of each lane as a signed number.
#[inline(always)]
pub(super) fn each_high_half<S: Simd>(values: i64x8<S>) -> f64x8<S> {
    each_low_half((values.cast_unsigned() >> 32).cast_signed())
}

/// `value as f64` in each lane.
#[inline(always)]
pub(super) fn each_as_real<S: Simd>(values: i64x8<S>) -> f64x8<S> {
    const LOW: f64 = (1_u64 << 52) as f64;
    const HIGH: f64 = ((1_u128 << 84) + (1 << 63)) as f64;
    let high: f64x8<S> = ((values.cast_unsigned() >> 32) ^ HIGH.to_bits()).bitcast();
    let low: f64x8<S> = ((values & 0xFFFF_FFFF) | LOW.to_bits() as i64).bitcast();
    (high - (HIGH + LOW)) + low
}

/// So many bits, up to 64.
#[inline]
pub(crate) fn first_bits(count: usize) -> u64 {
    u64::MAX.unbounded_shr((BATCH - count) as u32)
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
