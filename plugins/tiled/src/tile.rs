//! One tile's z-buffer, and the depth tests in it.

use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i64x8, mask64x8};
use zstep_api::{Depth, Plane, Rect, Sample, SmallTriangle, Stop, Tracer, prefetch};

use crate::blocks::{BLOCK, blocks_under, mask_of, pixels_of, square_at};
use crate::coverage::lane_numbers;
use crate::farthest::{Answer, BlockDepths, Farthest, MAX_TILE_HEIGHT, MAX_TILE_WIDTH};
use crate::steps;

const LANES: usize = BLOCK as usize;
/// The samples have a margin of one block all round, so that a square of 8 x 8 may reach out of the tile.
const STRIDE: usize = MAX_TILE_WIDTH as usize + 2 * LANES;
const SAMPLES: usize = STRIDE * (MAX_TILE_HEIGHT as usize + 2 * LANES);

pub struct Tile {
    pub level: Level,
    area: Rect,
    samples: Vec<i64>,
    /// Where pixel (0, 0) of the picture would stand in `samples`. It wraps.
    origin: usize,
    pub depths: BlockDepths,
}

impl Default for Tile {
    fn default() -> Self {
        let samples = vec![0; SAMPLES + LANES];
        Self { level: Level::new(), area: Rect::default(), samples, origin: 0, depths: BlockDepths::EMPTY }
    }
}

impl Tile {
    #[inline(always)]
    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.samples[..]) + size_of::<BlockDepths>()
    }

    #[inline(always)]
    fn index(&self, x: u16, y: u16) -> usize {
        self.origin.wrapping_add(usize::from(y) * STRIDE + usize::from(x))
    }

    /// Some rows of a square of 8 x 8 from a pixel on.
    #[inline(always)]
    fn rows(&mut self, x: u16, y: u16, count: usize) -> impl Iterator<Item = &mut [i64]> {
        let start = self.index(x, y);
        self.samples[start..][..count * STRIDE].as_chunks_mut::<STRIDE>().0.iter_mut().map(|row| &mut row[..LANES])
    }

    pub fn begin(&mut self, area: Rect) {
        // Each row of a block gets a cache line of its own.
        let aligned = self.samples.as_ptr().addr().wrapping_neg() % 64 / size_of::<i64>();
        let first = aligned + LANES * STRIDE + LANES;
        self.origin = first.wrapping_sub(usize::from(area.y0) * STRIDE + usize::from(area.x0));
        self.area = area;
        self.depths = BlockDepths::EMPTY;
        dispatch!(self.level, _ => self.clear());
    }

    /// Pixels past the picture's edge start in front of everything: nothing is drawn there, and they spoil no block.
    #[inline(always)]
    fn clear(&mut self) {
        let area = self.area;
        for y in area.y0..area.y1.next_multiple_of(BLOCK) {
            let start = self.index(area.x0, y);
            let row = &mut self.samples[start..][..area.width().next_multiple_of(BLOCK).into()];
            let (inside, outside) = row.split_at_mut(if y < area.y1 { area.width().into() } else { 0 });
            inside.fill(Sample::BACKGROUND.to_bits());
            outside.fill(0);
        }
    }

    pub fn copy_to(&self, rows: &mut [&mut [Sample]]) {
        dispatch!(self.level, _ => self.copy_rows(rows));
    }

    #[inline(always)]
    fn copy_rows(&self, rows: &mut [&mut [Sample]]) {
        for (line, y) in self.area.rows().enumerate() {
            // The rows lie too far apart for the processor to foresee the next.
            if let Some(ahead) = rows.get(line + 2) {
                prefetch(ahead);
            }
            for (pixel, &bits) in rows[line].iter_mut().zip(&self.samples[self.index(self.area.x0, y)..]) {
                *pixel = Sample::from_bits(bits);
            }
        }
    }

    /// Holds a depth against a part of the tile. In a block that does not hide it, just the area's own pixels count.
    pub fn ask_pixels(&mut self, area: Rect, nearest: Depth) -> Answer {
        dispatch!(self.level, simd => self.ask_pixels_with(simd, area, nearest))
    }

    #[inline(always)]
    fn ask_pixels_with<S: Simd>(&mut self, simd: S, area: Rect, nearest: Depth) -> Answer {
        let blocks = blocks_under(area);
        let mut answer = Answer::NONE;
        for row in blocks.rows() {
            for first in blocks.columns().step_by(8) {
                let together = self.depths.ask_eight(simd, first..blocks.x1, row);
                if together.hides(nearest) {
                    answer = answer.and(together);
                    continue;
                }
                for column in first..first + together.blocks {
                    let mut farthest = self.depths.get(column, row);
                    if nearest <= farthest {
                        farthest = self.farthest_within(simd, column, row, area);
                    }
                    answer = answer.and(Answer { blocks: 1, farthest });
                    if !answer.hides(nearest) {
                        return answer;
                    }
                }
            }
        }
        answer
    }

    /// The farthest depth in a block's part of an area. That of the whole block is brought up to date on the way.
    #[inline(always)]
    fn farthest_within<S: Simd>(&mut self, simd: S, column: u16, row: u16, area: Rect) -> Depth {
        let block = pixels_of(column, row);
        let mut of_all = Farthest::new(simd);
        let mut of_some = Farthest::new(simd);
        for (samples, pixels) in self.rows(block.x0, block.y0, LANES).zip(mask_of(area, block).to_le_bytes()) {
            let samples = i64x8::from_slice(simd, samples);
            of_all.take(samples);
            of_some.take(mask64x8::from_bitmask(simd, pixels.into()).select(samples, i64x8::splat(simd, 0)));
        }
        self.depths.set(column, row, of_all.depth());
        of_some.depth()
    }

    /// The depth test on those of some single pixels that are in this tile.
    #[inline(always)]
    pub fn test_dots(
        &mut self,
        dots: impl Iterator<Item = (u16, u16, Sample)>,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        // Tiles start at multiples of their sides, so the higher bits of x and y say which tile a pixel is in.
        let packed = |x: u16, y: u16| u32::from(x) | u32::from(y) << 16;
        let tile_bits = !packed(self.area.width().next_power_of_two() - 1, self.area.height().next_power_of_two() - 1);
        let own_bits = packed(self.area.x0, self.area.y0);
        let origin = self.origin;
        let samples = &mut self.samples[..];
        for (x, y, sample) in dots {
            // One that is outside goes to the margin, which takes no branch.
            let is_inside = packed(x, y) & tile_bits == own_bits;
            let index = origin.wrapping_add(usize::from(y) * STRIDE + usize::from(x));
            let stored = &mut samples[select_unpredictable(is_inside, index, 0)];
            let wins = sample.to_bits() < *stored;
            *stored = select_unpredictable(wins, sample.to_bits(), *stored);
            if tracer.is_on() && is_inside {
                tracer.emit(|| steps::dot(x, y, sample, wins))?;
            }
        }
        Ok(())
    }

    /// The depth test on those of some small triangles that reach this tile, each in a square of 8 x 8 at its corner.
    pub fn test_small(&mut self, small: &[SmallTriangle], tracer: &mut impl Tracer) -> Result<(), Stop> {
        dispatch!(self.level, simd => self.test_small_with(simd, small, tracer))
    }

    #[inline(always)]
    fn test_small_with<S: Simd>(
        &mut self,
        simd: S,
        small: &[SmallTriangle],
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        for &SmallTriangle { face, bounds, mut covered, plane, .. } in small {
            let square = square_at(bounds.x0, bounds.y0);
            if bounds.intersect(self.area) != bounds {
                covered &= if bounds.intersect(self.area).is_empty() { 0 } else { mask_of(self.area, square) };
                if covered == 0 {
                    continue;
                }
            }
            let mut brush = Brush::new(simd, square, covered, plane, face);
            brush.test(self, 0..4);
            if covered >> 32 != 0 {
                brush.test(self, 4..8);
            }
            let won = brush.won;
            tracer.emit(|| steps::block_drawn(steps::whole(face), plane, square, covered, won))?;
        }
        Ok(())
    }

    /// The depth test in the `covered` pixels of a block. Returns those that were won.
    #[inline(always)]
    pub fn test_block<S: Simd>(
        &mut self,
        simd: S,
        column: u16,
        row: u16,
        covered: u64,
        plane: Plane,
        face: u32,
    ) -> u64 {
        let mut brush = Brush::new(simd, pixels_of(column, row), covered, plane, face);
        brush.test(self, 0..8);
        self.depths.set(column, row, brush.farthest.depth());
        brush.won
    }
}

/// A polygon on its way down a square of 8 x 8, eight pixels at a time.
struct Brush<S: Simd> {
    square: Rect,
    covered: u64,
    z: i64x8<S>,
    dzy: i64,
    face: u32,
    /// Of the rows so far.
    won: u64,
    farthest: Farthest<S>,
}

impl<S: Simd> Brush<S> {
    #[inline(always)]
    fn new(simd: S, square: Rect, covered: u64, plane: Plane, face: u32) -> Self {
        let z = lane_numbers(simd) * plane.dzx + plane.z(square.x0, square.y0);
        Self { square, covered, z, dzy: plane.dzy, face, won: 0, farthest: Farthest::new(simd) }
    }

    #[inline(always)]
    fn test(&mut self, tile: &mut Tile, lines: Range<u16>) {
        let simd = self.z.simd;
        for (samples, line) in tile.rows(self.square.x0, self.square.y0 + lines.start, lines.len()).zip(lines) {
            let stored = i64x8::from_slice(simd, samples);
            let sample = (self.z & Sample::DEPTH_BITS) | i64::from(self.face);
            let wins = mask64x8::from_bitmask(simd, self.covered >> (8 * line) & 0xFF) & sample.simd_lt(stored);
            let kept = wins.select(sample, stored);
            kept.store_slice(samples);
            self.farthest.take(kept);
            self.won |= wins.to_bitmask() << (8 * line);
            self.z += self.dzy;
        }
    }
}
