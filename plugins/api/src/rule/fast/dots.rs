//! The pixels of tiny triangles, as one plain list.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i64x8, mask64x8};

use super::lanes::{BATCH, Each, LANES};
use super::planes::Survivors;
use crate::{Sample, bytes_of};

/// Single pixels that wait for their depth test. A tiny triangle is sooner drawn as these than by any loop of its own,
/// whose length the processor would guess wrong every time.
#[derive(Clone, Debug, Default)]
pub struct Dots {
    /// x in the lowest 16 bits, then y. Both lists are longer than `len`, so that whole vectors can be written.
    pixels: Vec<i64>,
    samples: Vec<i64>,
    len: usize,
}

impl Dots {
    /// How many there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.len
    }

    /// Keeps only the first few.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        self.len = self.len.min(count);
    }

    /// Some of them, each with its x and y.
    #[inline]
    pub fn range(&self, range: Range<usize>) -> impl Iterator<Item = (u16, u16, Sample)> {
        let both = self.pixels[range.clone()].iter().zip(&self.samples[range]);
        both.map(|(&pixel, &sample)| (pixel as u16, (pixel >> 16) as u16, Sample::from_bits(sample)))
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        bytes_of(&self.pixels) + bytes_of(&self.samples)
    }

    /// Adds the pixels of the survivors that are ready and tiny, and returns a bit for each of those triangles.
    #[inline(always)]
    pub(super) fn add<S: Simd>(&mut self, simd: S, survivors: &Survivors, faces: &Each<i64>, count: usize) -> u64 {
        let room = self.len + BATCH * u16::BITS as usize + LANES;
        if self.pixels.len() < room {
            self.pixels.resize(2 * room, 0);
            self.samples.resize(2 * room, 0);
        }
        let zero = i64x8::splat(simd, 0);
        let mut len = self.len;
        let mut tiny = 0;
        for group in 0..count.min(BATCH).div_ceil(LANES) {
            let anchors = survivors.anchors.load(simd, group);
            let is_ready = mask64x8::from_bitmask(simd, survivors.ready >> (group * LANES) & 0xFF);
            let mut stamps = is_ready.select((anchors.cast_unsigned() >> 32).cast_signed(), zero);
            let dzx = survivors.dzx.load(simd, group);
            let dzy = survivors.dzy.load(simd, group);
            let mut has_pixel = stamps.simd_ne(0);
            tiny |= has_pixel.to_bitmask() << (group * LANES);
            // In each round, every triangle gives up the first pixel that it has left.
            while has_pixel.any_true() {
                let bit = stamps & -stamps;
                let mut pixels = anchors;
                let mut z = survivors.depths.load(simd, group);
                // The bits of a stamp that lie one column on, two columns on, one row down and two rows down.
                for (bits, step, rise) in
                    [(0xAAAA, 1, dzx), (0xCCCC, 2, dzx + dzx), (0xF0F0, 1 << 16, dzy), (0xFF00, 2 << 16, dzy + dzy)]
                {
                    let stays = (bit & bits).simd_eq(0);
                    pixels = stays.select(pixels, pixels + step);
                    z = stays.select(z, z + rise);
                }
                let samples = (z & Sample::DEPTH_BITS) | faces.load(simd, group);
                pixels.compress(has_pixel).store_slice(&mut self.pixels[len..len + LANES]);
                samples.compress(has_pixel).store_slice(&mut self.samples[len..len + LANES]);
                len += has_pixel.to_bitmask().count_ones() as usize;
                stamps ^= bit;
                has_pixel = stamps.simd_ne(0);
            }
        }
        self.len = len;
        tiny
    }
}
