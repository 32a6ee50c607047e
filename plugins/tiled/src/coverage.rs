//! Which pixels of a block a triangle covers, from its three edge functions.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x16, i64x8};
use zstep_api::{EdgeFunction, Rect};

use crate::blocks::{BLOCK, pixels_of};

#[inline(always)]
pub fn lane_numbers<S: Simd>(simd: S) -> i64x8<S> {
    i64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7])
}

/// A triangle's edge functions in 32 bits, ready for any block.
pub struct Edges<S: Simd> {
    functions: [EdgeFunction; 3],
    /// How much each has grown in the first two rows of a block.
    growth: [i32x16<S>; 3],
}

/// Within a block, a function whose steps are below this changes by less than `FAR`,
const MAX_STEP: i64 = 1 << 26;
/// so it makes no difference by how much more than this it misses 0.
const FAR: i64 = 1 << 30;

impl<S: Simd> Edges<S> {
    /// `None` for a triangle with a side of over 260,000 pixels, which clipping can leave.
    #[inline(always)]
    pub fn new(simd: S, functions: [EdgeFunction; 3]) -> Option<Self> {
        let x = i32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7]);
        let y = i32x16::load_array(simd, [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1]);
        let mut growth = [x; 3];
        let mut steps = 0;
        for (growth, function) in growth.iter_mut().zip(&functions) {
            *growth = x * function.step_x as i32 + (-y & function.step_y as i32);
            steps |= (function.step_x + MAX_STEP) | (function.step_y + MAX_STEP);
        }
        (0..2 * MAX_STEP).contains(&steps).then_some(Self { functions, growth })
    }

    /// A bit for each pixel of a block that is inside all three edges: a byte a row, from the top left.
    #[inline(always)]
    pub fn covered(&self, column: u16, row: u16) -> u64 {
        let mut values = self.growth;
        for (values, function) in values.iter_mut().zip(&self.functions) {
            *values += function.at(column * BLOCK, row * BLOCK).clamp(-FAR, FAR) as i32;
        }
        let mut outside = 0;
        for rows in 0..4 {
            outside |= (values[0] | values[1] | values[2]).simd_lt(0).to_bitmask() << (16 * rows);
            for (values, function) in values.iter_mut().zip(&self.functions) {
                *values += 2 * function.step_y as i32;
            }
        }
        !outside
    }
}

/// [`Edges::covered`] for any triangle.
#[inline(never)]
fn covered_in_64_bits(level: Level, functions: &[EdgeFunction; 3], column: u16, row: u16) -> u64 {
    #[inline(always)]
    fn outside<S: Simd>(simd: S, functions: &[EdgeFunction; 3], x: u16, y: u16) -> u64 {
        let mut outside = 0;
        for function in functions {
            let mut values = lane_numbers(simd) * function.step_x + function.at(x, y);
            for line in 0..BLOCK {
                outside |= values.simd_lt(0).to_bitmask() << (8 * line);
                values += function.step_y;
            }
        }
        outside
    }
    !dispatch!(level, simd => outside(simd, functions, column * BLOCK, row * BLOCK))
}

/// A linear function's lowest value in each of eight blocks in a row.
#[derive(Clone, Copy)]
struct Lowest<S: Simd> {
    values: i64x8<S>,
    /// How much higher its highest value is.
    spread: i64,
    right: i64,
    down: i64,
}

impl<S: Simd> Lowest<S> {
    #[inline(always)]
    fn new(simd: S, function: &EdgeFunction, column: u16, row: u16) -> Self {
        let (low, high) = function.range(pixels_of(column, row));
        let across = function.step_x * i64::from(BLOCK);
        let down = function.step_y * i64::from(BLOCK);
        Self { values: lane_numbers(simd) * across + low, spread: high - low, right: 8 * across, down }
    }
}

/// A large triangle on its way over some blocks, eight at a time, with a bound on its depth.
pub struct Scan<S: Simd> {
    functions: [EdgeFunction; 3],
    edges: Option<Edges<S>>,
    blocks: Rect,
    /// The first of the next eight.
    column: u16,
    row: u16,
    /// The three edges and the depth: there, and at the start of that row.
    lowest: [Lowest<S>; 4],
    leftmost: [Lowest<S>; 4],
}

/// Eight blocks in a row.
pub struct Eight<S: Simd> {
    pub column: u16,
    pub row: u16,
    /// A bit for each that lies outside no edge, and for each of those that is inside all.
    pub touched: u64,
    pub filled: u64,
    /// The depth's lowest value in each.
    pub nearest: i64x8<S>,
}

impl<S: Simd> Scan<S> {
    #[inline(always)]
    pub fn new(simd: S, functions: [EdgeFunction; 3], depth: &EdgeFunction, blocks: Rect) -> Self {
        let Rect { x0: column, y0: row, .. } = blocks;
        let lowest = [
            Lowest::new(simd, &functions[0], column, row),
            Lowest::new(simd, &functions[1], column, row),
            Lowest::new(simd, &functions[2], column, row),
            Lowest::new(simd, depth, column, row),
        ];
        Self { functions, edges: Edges::new(simd, functions), blocks, column, row, lowest, leftmost: lowest }
    }

    #[inline(always)]
    pub fn next_eight(&mut self) -> Option<Eight<S>> {
        let Self { column, row, lowest: [a, b, c, depth], .. } = *self;
        if row == self.blocks.y1 {
            return None;
        }
        let highest = (a.values + a.spread) | (b.values + b.spread) | (c.values + c.spread);
        let touched = highest.simd_ge(0).to_bitmask() & ((1 << (self.blocks.x1 - column)) - 1);
        let filled = (a.values | b.values | c.values).simd_ge(0).to_bitmask() & touched;
        if column + 8 < self.blocks.x1 {
            self.column += 8;
            for function in &mut self.lowest {
                function.values += function.right;
            }
        } else {
            self.column = self.blocks.x0;
            self.row += 1;
            for (function, leftmost) in self.lowest.iter_mut().zip(&mut self.leftmost) {
                leftmost.values += function.down;
                function.values = leftmost.values;
            }
        }
        Some(Eight { column, row, touched, filled, nearest: depth.values })
    }

    #[inline(always)]
    pub fn covered(&self, column: u16, row: u16) -> u64 {
        match &self.edges {
            Some(edges) => edges.covered(column, row),
            None => covered_in_64_bits(self.lowest[0].values.simd.level(), &self.functions, column, row),
        }
    }
}

impl<S: Simd> Eight<S> {
    /// The columns of those whose bit is set.
    #[inline(always)]
    pub fn columns(&self, mut bits: u64) -> impl Iterator<Item = u16> + use<S> {
        let first = self.column;
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| first + bits.trailing_zeros() as u16);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }
}
