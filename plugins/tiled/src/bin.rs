//! A tile's bin: for each polygon, the blocks in which it may show, each with the pixels that it covers there.
//!
//! Filling the bin and drawing it are loops of their own. Neither then waits for the other's answers, and the
//! processor has few branches to guess.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use zstep_api::{Depth, DepthBound, EdgeFunction, Event, Polygon, PolygonId, Rect, Stop, Tracer, View, bytes_of};

use crate::blocks::{blocks_under, mask_of, pixels_of};
use crate::coverage::{Edges, Eight, Scan};
use crate::farthest::{BLOCKS_ACROSS, BLOCKS_DOWN};
use crate::marks::Marks;
use crate::steps;
use crate::tile::Tile;

/// With so many entries a bin takes no more polygons. It is drawn, so that the blocks can reject what follows.
const FULL: usize = 32;
/// Over so many blocks, it pays to find those that a triangle misses or fills before any pixel is looked at.
const FEW_BLOCKS: usize = 12;

/// One polygon's pixels in one block.
#[derive(Clone, Copy, Default)]
struct Entry {
    covered: u64,
    /// Where the polygon stands in its cluster.
    place: u32,
    column: u16,
    row: u16,
}

pub struct Bin {
    entries: Vec<Entry>,
    marks: Marks,
}

impl Default for Bin {
    fn default() -> Self {
        // The last polygon may meet every block.
        Self { entries: vec![Entry::default(); FULL + BLOCKS_ACROSS * BLOCKS_DOWN], marks: Marks::default() }
    }
}

impl Bin {
    /// Draws those of a cluster's polygons that reach the tile.
    pub fn take(
        &mut self,
        tile: &mut Tile,
        view: &View,
        polygons: &[Polygon],
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        let mut next = 0;
        while next < polygons.len() {
            let mut filler =
                Filler { entries: &mut self.entries, marks: &mut self.marks, len: 0, tile, view, place: next };
            let filled = dispatch!(tile.level, simd => filler.fill(simd, polygons, tracer));
            let Filler { len, place, .. } = filler;
            // A run that is stopped halfway through a polygon must leave nothing for the next.
            filled.inspect_err(|_| self.marks = Marks::default())?;
            next = place;
            let entries = &self.entries[..len];
            if !entries.is_empty() {
                tracer.enter(|| steps::bin_is_drawn(entries.iter().map(|entry| polygons[entry.place as usize].id)))?;
                dispatch!(tile.level, simd => draw(simd, entries, tile, polygons, tracer))?;
                tracer.leave();
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.entries)
    }
}

#[inline(always)]
fn draw<S: Simd>(
    simd: S,
    entries: &[Entry],
    tile: &mut Tile,
    polygons: &[Polygon],
    tracer: &mut impl Tracer,
) -> Result<(), Stop> {
    for &Entry { covered, place, column, row } in entries {
        let polygon = &polygons[place as usize];
        let won = tile.test_block(simd, column, row, covered, polygon.plane(), polygon.id.face);
        tracer.emit(|| {
            let block = pixels_of(column, row);
            steps::block_drawn(polygon.id, polygon.plane(), block, covered & mask_of(tile.area(), block), won)
        })?;
    }
    Ok(())
}

/// A bin while it is being filled.
struct Filler<'a> {
    entries: &'a mut [Entry],
    len: usize,
    marks: &'a mut Marks,
    tile: &'a Tile,
    view: &'a View,
    /// Where the polygon in hand stands in its cluster.
    place: usize,
}

impl Filler<'_> {
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, polygons: &[Polygon], tracer: &mut impl Tracer) -> Result<(), Stop> {
        while let Some(polygon) = polygons.get(self.place).filter(|_| self.len < FULL) {
            let area = polygon.bounds.intersect(self.tile.area());
            if !area.is_empty() {
                tracer.enter(|| Event::started(polygon))?;
                let answer = self.tile.depths.ask(simd, area, polygon.nearest);
                tracer.emit(|| steps::asked(self.view, Some(polygon.id), area, polygon.nearest, answer))?;
                let blocks = blocks_under(area);
                let before = self.len;
                if answer.hides(polygon.nearest) {
                    tracer.emit(|| Event::PolygonRejected(polygon.id))?;
                } else if blocks.pixels() <= FEW_BLOCKS
                    && let Some(functions) = EdgeFunction::of_triangle(polygon)
                    && let Some(edges) = Edges::new(simd, functions)
                {
                    for row in blocks.rows() {
                        for column in blocks.columns() {
                            self.add(polygon.id, column, row, edges.covered(column, row), polygon.nearest, tracer)?;
                        }
                    }
                } else {
                    self.add_any(simd.level(), polygon, area, tracer)?;
                }
                if !answer.hides(polygon.nearest) {
                    tracer.emit(|| steps::binned(polygon.id, self.len - before))?;
                }
                tracer.leave();
            }
            self.place += 1;
        }
        Ok(())
    }

    /// Compiled apart, or its preparations would be made for every other triangle too.
    #[inline(never)]
    fn add_any(&mut self, level: Level, polygon: &Polygon, area: Rect, tracer: &mut impl Tracer) -> Result<(), Stop> {
        if let Some(edges) = EdgeFunction::of_triangle(polygon) {
            return dispatch!(level, simd => self.add_large(simd, polygon, blocks_under(area), edges, tracer));
        }
        self.marks.mark(level, polygon, area);
        let bound = DepthBound::new(polygon);
        let blocks = blocks_under(area);
        for row in blocks.rows() {
            for column in blocks.columns() {
                let covered = self.marks.take(column, row);
                if covered != 0 {
                    self.add(polygon.id, column, row, covered, bound.nearest_in(pixels_of(column, row)), tracer)?;
                }
            }
        }
        Ok(())
    }

    /// Goes over eight blocks at a time, to find those that a triangle misses, fills, or is behind.
    #[inline(always)]
    fn add_large<S: Simd>(
        &mut self,
        simd: S,
        polygon: &Polygon,
        blocks: Rect,
        functions: [EdgeFunction; 3],
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        let bound = DepthBound::new(polygon);
        let (depth, extra_bits) = bound.function();
        let mut scan = Scan::new(simd, functions, &depth, blocks);
        while let Some(eight) = scan.next_eight() {
            let Eight { row, touched, filled, .. } = eight;
            let (left, right) = self.tile.depths.eight(simd, eight.column, row).widen();
            let behind = eight.nearest.simd_ge((left.combine(right).cast_signed() + 1) << extra_bits).to_bitmask();
            if tracer.is_on() {
                for column in eight.columns(touched & behind) {
                    self.report_rejection(polygon.id, column, row, bound.nearest_in(pixels_of(column, row)), tracer)?;
                }
            }
            for column in eight.columns(filled & !behind) {
                self.add(polygon.id, column, row, u64::MAX, polygon.nearest, tracer)?;
            }
            for column in eight.columns(touched & !filled & !behind) {
                self.add(polygon.id, column, row, scan.covered(column, row), polygon.nearest, tracer)?;
            }
        }
        Ok(())
    }

    /// Makes an entry, unless the polygon covers nothing of the block, or its `nearest` depth is behind the block.
    #[inline(always)]
    fn add(
        &mut self,
        polygon: PolygonId,
        column: u16,
        row: u16,
        covered: u64,
        nearest: Depth,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        let is_behind = nearest > self.tile.depths.get(column, row);
        // It is written in any case, and counted if it is wanted: that takes no branch.
        self.entries[self.len] = Entry { covered, place: self.place as u32, column, row };
        self.len += usize::from((covered != 0) & !is_behind);
        if tracer.is_on() && covered != 0 && is_behind {
            self.report_rejection(polygon, column, row, nearest, tracer)?;
        }
        Ok(())
    }

    #[cold]
    fn report_rejection(
        &self,
        polygon: PolygonId,
        column: u16,
        row: u16,
        nearest: Depth,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        tracer
            .emit(|| steps::block_rejected(self.view, polygon, column, row, nearest, self.tile.depths.get(column, row)))
    }
}
