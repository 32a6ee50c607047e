//! One tile's z-buffer, the farthest depth of each of its 8 x 8 blocks, and the vector code that draws into it.

use std::convert::Infallible;
use std::hint::select_unpredictable;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i64x8};
use zstep_api::{Depth, DepthBound, EdgeFunction, Event, Plane, Polygon, Rect, Sample, Span, Stamp, Stop, Tracer};

/// The side of a block, and the pixels in a vector.
const BLOCK: u16 = 8;
const BLOCKS_ACROSS: usize = (Tile::MAX_WIDTH / BLOCK) as usize;
const BLOCKS_DOWN: usize = (Tile::MAX_HEIGHT / BLOCK) as usize;

/// One row of a block, in a cache line of its own.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Lanes([i64; BLOCK as usize]);

/// A column of blocks, stored from top to bottom so that a small triangle's rows are neighbours in memory.
type Strip = [Lanes; Tile::MAX_HEIGHT as usize];

/// An entry of a tile's bin, ready to be drawn.
pub struct Binned {
    face: u32,
    area: Rect,
    bound: DepthBound,
    plane: Plane,
    edges: [EdgeFunction; 3],
}

pub struct Tile {
    level: Level,
    area: Rect,
    strips: Box<[Strip; BLOCKS_ACROSS]>,
    /// For each block, a depth that no pixel of it is behind.
    farthest: [[Depth; BLOCKS_ACROSS]; BLOCKS_DOWN],
    /// For each block, whether it was drawn into since its `farthest` was found.
    stale: [[bool; BLOCKS_ACROSS]; BLOCKS_DOWN],
}

impl Default for Tile {
    fn default() -> Self {
        Self {
            level: Level::new(),
            area: Rect::default(),
            strips: vec![[Lanes([0; BLOCK as usize]); Self::MAX_HEIGHT as usize]; BLOCKS_ACROSS]
                .try_into()
                .expect("it has that length"),
            farthest: [[Depth::BACKGROUND; BLOCKS_ACROSS]; BLOCKS_DOWN],
            stale: [[false; BLOCKS_ACROSS]; BLOCKS_DOWN],
        }
    }
}

impl Tile {
    /// A quarter of a mebibyte, which stays in the second-level cache.
    pub const MAX_WIDTH: u16 = 256;
    pub const MAX_HEIGHT: u16 = 128;

    pub fn area(&self) -> Rect {
        self.area
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.strips[..])
    }

    /// Pixels past the picture's edge start in front of everything: nothing is drawn there, and they spoil no block.
    pub fn begin(&mut self, area: Rect) {
        self.area = area;
        for (strip, x) in self.strips.iter_mut().zip(area.columns().step_by(BLOCK.into())) {
            let lanes =
                std::array::from_fn(|lane| if x + (lane as u16) < area.x1 { Sample::BACKGROUND.to_bits() } else { 0 });
            let (inside, outside) = strip.split_at_mut(area.height().into());
            inside.fill(Lanes(lanes));
            for lanes in outside.iter_mut().take(BLOCK.into()) {
                lanes.0.fill(0);
            }
        }
        self.farthest.as_flattened_mut().fill(Depth::BACKGROUND);
        self.stale.as_flattened_mut().fill(false);
    }

    pub fn copy_to(&self, rows: &mut [&mut [Sample]]) {
        for (y, row) in rows.iter_mut().enumerate() {
            let (whole, rest) = row.as_chunks_mut::<{ BLOCK as usize }>();
            for (pixels, strip) in whole.iter_mut().zip(self.strips.iter()) {
                *pixels = strip[y].0.map(Sample::from_bits);
            }
            if let Some(strip) = self.strips.get(whole.len()) {
                for (pixel, bits) in rest.iter_mut().zip(strip[y].0) {
                    *pixel = Sample::from_bits(bits);
                }
            }
        }
    }

    /// The columns and rows of the blocks under a part of this tile.
    #[inline(always)]
    fn blocks(&self, area: Rect) -> Rect {
        let Rect { x0, y0, .. } = self.area;
        Rect::new(
            (area.x0 - x0) / BLOCK..(area.x1 - x0).div_ceil(BLOCK),
            (area.y0 - y0) / BLOCK..(area.y1 - y0).div_ceil(BLOCK),
        )
    }

    /// Whether a part of this tile hides what is no nearer than a depth, going by what the blocks already know.
    #[inline(always)]
    pub fn is_known_to_hide(&self, area: Rect, nearest: Depth) -> bool {
        let blocks = self.blocks(area);
        let rows = &self.farthest[blocks.y0.into()..blocks.y1.into()];
        rows.iter().all(|row| row[blocks.x0.into()..blocks.x1.into()].iter().all(|&farthest| nearest > farthest))
    }

    /// The same question with a sharper answer: a block that stands in the way is brought up to date first.
    pub fn hides(&mut self, area: Rect, nearest: Depth) -> bool {
        dispatch!(self.level, simd => self.hides_with(simd, area.intersect(self.area), nearest))
    }

    #[inline(always)]
    fn hides_with<S: Simd>(&mut self, simd: S, area: Rect, nearest: Depth) -> bool {
        let blocks = self.blocks(area);
        let mut hidden = true;
        // A small area is refreshed in full, as its polygons are about to ask the same blocks.
        let thorough = blocks.pixels() <= 36;
        for y in blocks.rows().map(usize::from) {
            for x in blocks.columns().map(usize::from) {
                if nearest <= self.farthest[y][x] && self.stale[y][x] {
                    let mut farthest = i64x8::splat(simd, 0);
                    for row in &self.strips[x][y * usize::from(BLOCK)..][..BLOCK.into()] {
                        farthest = farthest.max(i64x8::load_array_ref(simd, &row.0));
                    }
                    self.farthest[y][x] = Sample::from_bits(farthest.reduce_max()).depth();
                    self.stale[y][x] = false;
                }
                hidden &= nearest > self.farthest[y][x];
                if !hidden && !thorough {
                    return false;
                }
            }
        }
        hidden
    }

    /// Draws a tiny triangle's part within this tile at once, pixel by pixel: a vector would be mostly empty.
    #[inline(always)]
    pub fn stamp(&mut self, polygon: &Polygon, stamp: Stamp) {
        let Rect { x0, y0, .. } = polygon.bounds;
        let plane = polygon.plane();
        let left = x0.wrapping_sub(self.area.x0);
        let top = y0.wrapping_sub(self.area.y0);
        let z = plane.z(x0, y0);
        for (right, down) in stamp.pixels() {
            let z =
                z.wrapping_add(plane.dzx.wrapping_mul(right.into())).wrapping_add(plane.dzy.wrapping_mul(down.into()));
            let sample = Sample::new(z, polygon.id.face).to_bits();
            // The remainders change nothing, but spare the checks of the indices.
            let x = left.wrapping_add(right) % Self::MAX_WIDTH;
            let y = top.wrapping_add(down) % Self::MAX_HEIGHT;
            let stored = &mut self.strips[usize::from(x / BLOCK)][usize::from(y)].0[usize::from(x % BLOCK)];
            *stored = select_unpredictable(sample < *stored, sample, *stored);
            self.stale[usize::from(y / BLOCK)][usize::from(x / BLOCK)] = true;
        }
    }

    /// Adds the part of a polygon within `area` to a bin.
    #[inline(always)]
    pub fn bin(polygon: &Polygon, area: Rect, bin: &mut Vec<Binned>) {
        let face = polygon.id.face;
        let plane = polygon.plane();
        let bound = DepthBound::new(polygon);
        let mut push = |area: Rect, edges| bin.push(Binned { face, area, bound, plane, edges });
        if let Some(edges) = EdgeFunction::of_triangle(polygon) {
            push(area, edges);
        } else if let Some(fan) = (polygon.corners().len() <= 8).then(|| EdgeFunction::of_fan(polygon)).flatten() {
            for edges in fan {
                push(area, edges);
            }
        } else {
            let Ok(()) = polygon.each_span(area, |y, columns| {
                push(Rect::new(columns.clone(), y..y + 1), EdgeFunction::of_columns(columns));
                Ok::<(), Infallible>(())
            });
        }
    }

    /// Reports the spans that drawing a polygon is about to test.
    pub fn announce(&self, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let plane = polygon.plane();
        polygon.each_span(self.area, |y, columns| {
            let span = Span::new(polygon.id, &plane, y, columns.clone());
            let stored =
                |x: u16| self.strips[usize::from(x / BLOCK)][usize::from(y - self.area.y0)].0[usize::from(x % BLOCK)];
            let written = columns.filter(|&x| span.sample(x).to_bits() < stored(x - self.area.x0)).count();
            tracer.emit(|| Event::tested(span, written as u16))
        })
    }

    pub fn draw(&mut self, bin: &[Binned]) {
        dispatch!(self.level, simd => self.draw_with(simd, bin));
    }

    #[inline(always)]
    fn draw_with<S: Simd>(&mut self, simd: S, bin: &[Binned]) {
        for binned in bin {
            let blocks = self.blocks(binned.area);
            // A span is one row high, and only `draw_small` keeps to the rows.
            if blocks.pixels() <= 6 || binned.area.height() <= 3 {
                self.draw_small(simd, binned, blocks);
            } else {
                self.draw_large(simd, binned, blocks);
            }
        }
    }

    /// Goes down each strip, over just the rows of the bounding box.
    #[inline(always)]
    fn draw_small<S: Simd>(&mut self, simd: S, binned: &Binned, blocks: Rect) {
        let rows = usize::from(binned.area.y0 - self.area.y0)..usize::from(binned.area.y1 - self.area.y0);
        for x in blocks.columns() {
            let mut brush = Brush::new(simd, binned, self.area.x0 + x * BLOCK, binned.area.y0);
            for y in rows.clone() {
                let x = usize::from(x) % BLOCKS_ACROSS;
                let y = y % usize::from(Self::MAX_HEIGHT);
                brush.draw(&mut self.strips[x][y]);
                self.stale[y / usize::from(BLOCK)][x] = true;
            }
        }
    }

    /// Goes block by block, and skips those that lie outside an edge or hide the triangle.
    #[inline(always)]
    fn draw_large<S: Simd>(&mut self, simd: S, binned: &Binned, blocks: Rect) {
        for y in blocks.rows() {
            let top = self.area.y0 + y * BLOCK;
            let mut touched = 0;
            for x in blocks.columns().step_by(BLOCK.into()) {
                touched |= blocks_touched(simd, &binned.edges, self.area.x0 + x * BLOCK, top) << x;
            }
            touched &= (1 << blocks.x1) - 1;
            while touched != 0 {
                let x = touched.trailing_zeros() as usize % BLOCKS_ACROSS;
                let y = usize::from(y) % BLOCKS_DOWN;
                touched &= touched - 1;
                let left = self.area.x0 + x as u16 * BLOCK;
                if binned.bound.nearest_in(Rect::new(left..left + BLOCK, top..top + BLOCK)) > self.farthest[y][x] {
                    continue;
                }
                let mut brush = Brush::new(simd, binned, left, top);
                let mut farthest = i64x8::splat(simd, 0);
                for row in &mut self.strips[x][y * usize::from(BLOCK)..][..BLOCK.into()] {
                    farthest = farthest.max(brush.draw(row));
                }
                self.farthest[y][x] = Sample::from_bits(farthest.reduce_max()).depth();
                self.stale[y][x] = false;
            }
        }
    }
}

#[inline(always)]
fn lane_numbers<S: Simd>(simd: S) -> i64x8<S> {
    i64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7])
}

/// A bit for each of eight blocks in a row that lies outside no edge.
#[inline(always)]
fn blocks_touched<S: Simd>(simd: S, edges: &[EdgeFunction; 3], left: u16, top: u16) -> u64 {
    let mut signs = i64x8::splat(simd, 0);
    for edge in edges {
        let highest = edge.at(left, top) + edge.range(Rect::new(0..BLOCK, 0..BLOCK)).1 - edge.at(0, 0);
        signs |= lane_numbers(simd) * (edge.step_x * i64::from(BLOCK)) + highest;
    }
    signs.simd_ge(0).to_bitmask()
}

/// A triangle's three edge functions and its depth in eight pixels of a row.
struct Brush<'a, S: Simd> {
    binned: &'a Binned,
    edges: [i64x8<S>; 3],
    z: i64x8<S>,
}

impl<'a, S: Simd> Brush<'a, S> {
    #[inline(always)]
    fn new(simd: S, binned: &'a Binned, x: u16, y: u16) -> Self {
        let lane = lane_numbers(simd);
        let [a, b, c] = &binned.edges;
        let edges = [lane * a.step_x + a.at(x, y), lane * b.step_x + b.at(x, y), lane * c.step_x + c.at(x, y)];
        Self { binned, edges, z: lane * binned.plane.dzx + binned.plane.z(x, y) }
    }

    /// Tests the edges and the depth of its pixels at once, moves down a row, and returns what the pixels now hold.
    #[inline(always)]
    fn draw(&mut self, row: &mut Lanes) -> i64x8<S> {
        let [a, b, c] = self.edges;
        let Binned { face, plane, edges, .. } = self.binned;
        let stored = i64x8::load_array_ref(self.z.simd, &row.0);
        let sample = (self.z & Sample::DEPTH_BITS) | i64::from(*face);
        let kept = (a | b | c).simd_lt(0).select(stored, stored.min(sample));
        kept.store_array(&mut row.0);
        self.edges = [a + edges[0].step_y, b + edges[1].step_y, c + edges[2].step_y];
        self.z += plane.dzy;
        kept
    }
}
