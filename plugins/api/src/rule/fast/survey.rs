//! What x and y alone tell about sixteen triangles at a time: their bounding boxes, and the pixels of the tiny ones.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16};

use super::lanes::{BATCH, Each, first_bits};
use super::masks::{Axis, GROUP, Triangles};
use super::vertices::{BEFORE_NEAR_PLANE, CLIPPED_OTHERWISE};
use crate::Rect;
use crate::rule::Stamp;

#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    /// Each vertex, as `Vertices` has it.
    pub xy: [Each<i64>; 3],
    /// The top left and the bottom right of the bounding box, each with x in the low half.
    pub bounds: [Each<i32>; 2],
    /// A [`Stamp`], which is empty unless the triangle is tiny.
    pub stamps: Each<i32>,
    /// A bit for each triangle that may have a pixel in the picture, and needs no clipping.
    pub showing: u64,
    /// A bit for each face that must be clipped, or is no triangle.
    pub clipped: u64,
}

impl Survey {
    #[inline(always)]
    pub fn work_out<S: Simd>(&mut self, simd: S, count: usize, frame: Rect) {
        let mut showing = 0;
        let mut clipped = 0;
        for group in 0..count.min(BATCH).div_ceil(GROUP) {
            let triangles = Triangles::load(simd, &self.xy, group);
            let Triangles { x, y } = &triangles;
            let is_tiny = triangles.fit(Stamp::SIDE, frame);
            let stamp = is_tiny.select(triangles.masks_of_4(), i32x16::splat(simd, 0));
            stamp.store_array(&mut self.stamps.0.as_chunks_mut().0[group]);
            pixel(x.first, y.first, frame).store_array(&mut self.bounds[0].0.as_chunks_mut().0[group]);
            pixel(x.end, y.end, frame).store_array(&mut self.bounds[1].0.as_chunks_mut().0[group]);

            let is_in_frame = reaches(x, frame.columns()) & reaches(y, frame.rows());
            let is_clipped = x.lowest.simd_le(CLIPPED_OTHERWISE);
            let is_behind = x.highest.simd_eq(BEFORE_NEAR_PLANE);
            showing |= (is_in_frame & !is_clipped & (!is_tiny | stamp.simd_ne(0))).to_bitmask() << (group * GROUP);
            clipped |= (is_clipped & !is_behind).to_bitmask() << (group * GROUP);
        }
        self.showing = showing & first_bits(count);
        self.clipped = clipped & first_bits(count);
    }
}

/// A corner of a bounding box, moved into the picture and packed.
#[inline(always)]
fn pixel<S: Simd>(x: i32x16<S>, y: i32x16<S>, frame: Rect) -> i32x16<S> {
    x.max(0).min(i32::from(frame.x1)) | y.max(0).min(i32::from(frame.y1)) << 16
}

#[inline(always)]
fn reaches<S: Simd>(axis: &Axis<S>, pixels: Range<u16>) -> mask32x16<S> {
    axis.first.max(i32::from(pixels.start)).simd_lt(axis.end.min(i32::from(pixels.end)))
}
