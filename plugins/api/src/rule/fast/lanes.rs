//! Conversions that stay vector code on any processor.

/// The 64-bit numbers in the widest vector. Loops run to a multiple of it, over leftovers, to need no scalar tail.
pub(crate) const LANES: usize = 8;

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
pub(crate) fn as_real(value: i64) -> f64 {
    // Each half is set into the low bits of a power of two, which is then taken away.
    const LOW: f64 = (1_u64 << 52) as f64;
    const HIGH: f64 = ((1_u128 << 84) + (1 << 63)) as f64;
    let high = f64::from_bits(HIGH.to_bits() ^ (value as u64 >> 32));
    (high - (HIGH + LOW)) + f64::from_bits(LOW.to_bits() | u64::from(value as u32))
}
