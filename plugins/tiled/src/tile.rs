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
#[derive(Clone, Copy)]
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
    /// `None` for a span of a polygon that is no fan of triangles: `area` is then covered entirely.
    edges: Option<[EdgeFunction; 3]>,
}

pub struct Tile {
    level: Level,
    area: Rect,
    strips: Vec<Strip>,
    /// For each block, a depth that no pixel of it is behind.
    farthest: [[Depth; BLOCKS_ACROSS]; BLOCKS_DOWN],
    /// For each row of blocks, a bit for each block that was drawn into since its `farthest` was found.
    stale: [u32; BLOCKS_DOWN],
}

impl Default for Tile {
    fn default() -> Self {
        Self {
            level: Level::new(),
            area: Rect::default(),
            strips: vec![[Lanes([0; BLOCK as usize]); Self::MAX_HEIGHT as usize]; BLOCKS_ACROSS],
            farthest: [[Depth::BACKGROUND; BLOCKS_ACROSS]; BLOCKS_DOWN],
            stale: [0; BLOCKS_DOWN],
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
            outside.iter_mut().take(BLOCK.into()).for_each(|lanes| lanes.0.fill(0));
        }
        self.farthest.as_flattened_mut().fill(Depth::BACKGROUND);
        self.stale.fill(0);
    }

    pub fn copy_to(&self, rows: &mut [&mut [Sample]]) {
        for (y, row) in rows.iter_mut().enumerate() {
            let (whole, rest) = row.as_chunks_mut::<{ BLOCK as usize }>();
            whole.iter_mut().zip(&self.strips).for_each(|(pixels, strip)| *pixels = strip[y].0.map(Sample::from_bits));
            if let Some(strip) = self.strips.get(whole.len()) {
                rest.iter_mut().zip(strip[y].0).for_each(|(pixel, bits)| *pixel = Sample::from_bits(bits));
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
        let (blocks, mut hidden) = (self.blocks(area), true);
        // A small area is refreshed in full, as its polygons are about to ask the same blocks.
        let thorough = blocks.pixels() <= 36;
        for y in blocks.rows().map(usize::from) {
            for x in blocks.columns().map(usize::from) {
                if nearest <= self.farthest[y][x] && self.stale[y] & (1 << x) != 0 {
                    let mut farthest = i64x8::splat(simd, 0);
                    for row in &self.strips[x][y * usize::from(BLOCK)..][..BLOCK.into()] {
                        farthest = farthest.max(i64x8::load_array_ref(simd, &row.0));
                    }
                    self.farthest[y][x] = Sample::from_bits(farthest.reduce_max()).depth();
                    self.stale[y] &= !(1 << x);
                }
                hidden &= nearest > self.farthest[y][x];
                if !hidden && !thorough {
                    return false;
                }
            }
        }
        hidden
    }

    /// Draws a tiny triangle at once, pixel by pixel: a vector would be mostly empty.
    #[inline(always)]
    pub fn stamp(&mut self, polygon: &Polygon, stamp: Stamp) {
        let (plane, (width, height)) = (polygon.plane(), (self.area.width(), self.area.height()));
        for (x, y) in stamp.pixels().map(|(x, y)| (polygon.bounds.x0 + x, polygon.bounds.y0 + y)) {
            let sample = Sample::new(plane.z(x, y), polygon.id.face).to_bits();
            let (x, y) = (x.wrapping_sub(self.area.x0), y.wrapping_sub(self.area.y0));
            if x < width && y < height {
                let stored = &mut self.strips[usize::from(x / BLOCK)][usize::from(y)].0[usize::from(x % BLOCK)];
                *stored = select_unpredictable(sample < *stored, sample, *stored);
                self.stale[usize::from(y / BLOCK)] |= 1 << (x / BLOCK);
            }
        }
    }

    /// Adds the part of a polygon within `area` to a bin.
    #[inline(always)]
    pub fn bin(polygon: &Polygon, area: Rect, bin: &mut Vec<Binned>) {
        let (face, plane, bound) = (polygon.id.face, polygon.plane(), DepthBound::new(polygon));
        let mut push = |area: Rect, edges| bin.push(Binned { face, area, bound, plane, edges });
        if let edges @ Some(_) = EdgeFunction::of_triangle(polygon) {
            push(area, edges);
        } else if let Some(fan) = (polygon.corners().len() <= 8).then(|| EdgeFunction::of_fan(polygon)).flatten() {
            fan.for_each(|edges| push(area, Some(edges)));
        } else {
            let Ok(()) = polygon.each_span(area, |y, columns| {
                push(Rect::new(columns, y..y + 1), None);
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
            let (area, blocks) = (binned.area, self.blocks(binned.area));
            let columns = u32::MAX >> (u32::BITS - u32::from(blocks.width())) << blocks.x0;
            self.stale[blocks.y0.into()..blocks.y1.into()].iter_mut().for_each(|row| *row |= columns);
            if blocks.pixels() <= 6 || binned.edges.is_none() {
                for x in blocks.columns() {
                    self.draw_strip(simd, binned, x, area.y0, area.y1);
                }
                continue;
            }
            // A large triangle skips the blocks that hide it, and those outside one of its edges.
            for y in blocks.rows() {
                for x in blocks.columns() {
                    let (left, top) = (self.area.x0 + x * BLOCK, self.area.y0 + y * BLOCK);
                    let block = Rect::new(left..left + BLOCK, top..top + BLOCK);
                    let outside = binned
                        .edges
                        .is_some_and(|[a, b, c]| (a.range(block).1 | b.range(block).1 | c.range(block).1) < 0);
                    if !outside && binned.bound.nearest_in(block) <= self.farthest[usize::from(y)][usize::from(x)] {
                        self.draw_strip(simd, binned, x, top.max(area.y0), block.y1.min(area.y1));
                    }
                }
            }
        }
    }

    /// Tests the three edges and the depth of eight pixels at once, down the rows `top..bottom` of one strip.
    #[inline(always)]
    fn draw_strip<S: Simd>(&mut self, simd: S, binned: &Binned, strip: u16, top: u16, bottom: u16) {
        let (x, lane) = (self.area.x0 + strip * BLOCK, i64x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]));
        let splat = |value: i64| i64x8::splat(simd, value);
        let (mut edges, steps) = match &binned.edges {
            Some([a, b, c]) => (
                [lane * a.step_x + a.at(x, top), lane * b.step_x + b.at(x, top), lane * c.step_x + c.at(x, top)],
                [splat(a.step_y), splat(b.step_y), splat(c.step_y)],
            ),
            None => {
                let column = lane + i64::from(x);
                (
                    [column - i64::from(binned.area.x0), splat(i64::from(binned.area.x1) - 1) - column, splat(0)],
                    [splat(0); 3],
                )
            }
        };
        let mut z = lane * binned.plane.dzx + binned.plane.z(x, top);
        for row in
            &mut self.strips[usize::from(strip)][usize::from(top - self.area.y0)..usize::from(bottom - self.area.y0)]
        {
            let stored = i64x8::load_array_ref(simd, &row.0);
            let sample = (z & Sample::DEPTH_BITS) | i64::from(binned.face);
            let outside = (edges[0] | edges[1] | edges[2]).simd_lt(0);
            outside.select(stored, stored.min(sample)).store_array(&mut row.0);
            edges = [edges[0] + steps[0], edges[1] + steps[1], edges[2] + steps[2]];
            z += binned.plane.dzy;
        }
    }
}
