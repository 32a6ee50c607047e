//! The pixels of a polygon that is no triangle, block by block.

use std::convert::Infallible;

use fearless_simd::{Level, Simd, dispatch};
use zstep_api::{EdgeFunction, Polygon, Rect};

use crate::blocks::{BLOCK, blocks_under, mask_of, pixels_of};
use crate::coverage::Scan;
use crate::farthest::{BLOCKS_ACROSS, BLOCKS_DOWN};

/// A polygon with more vertices than this is not taken as a fan of triangles.
const MAX_FAN: usize = 8;

/// A mask for each block of a tile.
#[derive(Default)]
pub struct Marks(Box<[[u64; BLOCKS_ACROSS]; BLOCKS_DOWN]>);

impl Marks {
    #[inline(always)]
    fn of(&mut self, column: u16, row: u16) -> &mut u64 {
        &mut self.0[usize::from(row) % BLOCKS_DOWN][usize::from(column) % BLOCKS_ACROSS]
    }

    /// A block's mask. It is empty afterwards.
    #[inline(always)]
    pub fn take(&mut self, column: u16, row: u16) -> u64 {
        std::mem::take(self.of(column, row))
    }

    /// Marks a polygon's pixels within an area of the tile, whose blocks must be empty.
    pub fn mark(&mut self, level: Level, polygon: &Polygon, area: Rect) {
        if polygon.corners().len() <= MAX_FAN
            && let Some(fan) = EdgeFunction::of_fan(polygon)
        {
            for functions in fan {
                dispatch!(level, simd => self.mark_triangle(simd, functions, blocks_under(area)));
            }
            return;
        }
        // A concave polygon has no edge functions, so its spans say which pixels it has.
        let Ok(()) = polygon.each_span(area, |y, columns| {
            let span = Rect::new(columns, y..y + 1);
            for column in blocks_under(span).columns() {
                *self.of(column, y / BLOCK) |= mask_of(span, pixels_of(column, y / BLOCK));
            }
            Ok::<(), Infallible>(())
        });
    }

    #[inline(always)]
    fn mark_triangle(&mut self, simd: impl Simd, functions: [EdgeFunction; 3], blocks: Rect) {
        // Depth is of no interest here, so any function stands in for it.
        let mut scan = Scan::new(simd, functions, &functions[0], blocks);
        while let Some(eight) = scan.next_eight() {
            for column in eight.columns(eight.filled) {
                *self.of(column, eight.row) = u64::MAX;
            }
            for column in eight.columns(eight.touched & !eight.filled) {
                *self.of(column, eight.row) |= scan.covered(column, eight.row);
            }
        }
    }
}
