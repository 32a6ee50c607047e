//! The farthest depth of each block of a tile, which rejects what is behind it.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i64x8, u32x8, u32x16};
use zstep_api::{Depth, Rect, Sample};

use crate::blocks::{BLOCK, blocks_under};

/// A quarter of a mebibyte of samples, which stays in the second-level cache.
pub const MAX_TILE_WIDTH: u16 = 256;
pub const MAX_TILE_HEIGHT: u16 = 128;
pub const BLOCKS_ACROSS: usize = (MAX_TILE_WIDTH / BLOCK) as usize;
pub const BLOCKS_DOWN: usize = (MAX_TILE_HEIGHT / BLOCK) as usize;
const BLOCKS: usize = BLOCKS_ACROSS * BLOCKS_DOWN;

/// What some blocks say of a depth.
#[derive(Clone, Copy)]
pub struct Answer {
    /// How many were asked. After one that does not hide the depth, the others need not be.
    pub blocks: u16,
    /// The farthest depth in those.
    pub farthest: Depth,
}

impl Answer {
    pub const NONE: Self = Self { blocks: 0, farthest: Depth::NEAREST };

    #[inline(always)]
    pub fn and(self, more: Self) -> Self {
        Self { blocks: self.blocks + more.blocks, farthest: self.farthest.max(more.farthest) }
    }

    #[inline(always)]
    pub fn hides(self, nearest: Depth) -> bool {
        nearest > self.farthest
    }
}

/// For each block, a depth that no pixel of it is behind. Dots and small triangles are drawn without bringing it nearer.
/// The list is a little longer, so that a vector can be read from any block on.
pub struct BlockDepths([u32; BLOCKS + 8]);

impl BlockDepths {
    pub const EMPTY: Self = Self([u32::MAX; BLOCKS + 8]);

    /// Tiles are powers of two in size, so the remainders tell any tile's blocks apart.
    #[inline(always)]
    fn index(column: u16, row: u16) -> usize {
        usize::from(row) % BLOCKS_DOWN * BLOCKS_ACROSS + usize::from(column) % BLOCKS_ACROSS
    }

    #[inline(always)]
    pub fn get(&self, column: u16, row: u16) -> Depth {
        Depth::from_bits(self.0[Self::index(column, row)])
    }

    #[inline(always)]
    pub fn set(&mut self, column: u16, row: u16, depth: Depth) {
        self.0[Self::index(column, row)] = depth.to_bits();
    }

    /// Those of eight blocks in a row, of which any past the tile mean nothing.
    #[inline(always)]
    pub fn eight<S: Simd>(&self, simd: S, column: u16, row: u16) -> u32x8<S> {
        u32x8::from_slice(simd, &self.0[Self::index(column, row)..][..8])
    }

    /// Asks the first of some blocks in a row, up to eight.
    #[inline(always)]
    pub fn ask_eight<S: Simd>(&self, simd: S, columns: Range<u16>, row: u16) -> Answer {
        let blocks = (columns.end - columns.start).min(8);
        let is_asked = u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]).simd_lt(u32::from(blocks));
        let depths = is_asked.select(self.eight(simd, columns.start, row), u32x8::splat(simd, 0));
        Answer { blocks, farthest: Depth::from_bits(depths.reduce_max()) }
    }

    /// Holds a depth against the blocks under a part of the tile.
    #[inline(always)]
    pub fn ask<S: Simd>(&self, simd: S, area: Rect, nearest: Depth) -> Answer {
        let blocks = blocks_under(area);
        let mut answer = Answer::NONE;
        for row in blocks.rows() {
            for first in blocks.columns().step_by(8) {
                answer = answer.and(self.ask_eight(simd, first..blocks.x1, row));
                if !answer.hides(nearest) {
                    return answer;
                }
            }
        }
        answer
    }
}

/// The farthest of many samples, a little rounded up. Their upper halves are compared, which any processor does at once.
pub struct Farthest<S: Simd>(u32x16<S>);

impl<S: Simd> Farthest<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self(u32x16::splat(simd, 0))
    }

    #[inline(always)]
    pub fn take(&mut self, samples: i64x8<S>) {
        self.0 = self.0.max(samples.bitcast::<u32x16<S>>());
    }

    #[inline(always)]
    pub fn depth(self) -> Depth {
        let (left, right) = self.0.split();
        let (left, right) = left.max(right).split();
        let [_, first, _, second] = left.max(right).to_array();
        Sample::from_bits(i64::from(first.max(second)) << 32 | 0xFFFF_FFFF).depth()
    }
}
