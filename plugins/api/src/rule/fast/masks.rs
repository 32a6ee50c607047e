//! The pixels of sixteen small triangles at a time, as bit masks.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, mask32x16, u32x16};

use super::lanes::{Each, LANES};
use crate::Rect;
use crate::rule::SUBPIXELS;

/// The 32-bit numbers in a vector.
pub(super) const GROUP: usize = 2 * LANES;

/// The three vertices along one axis.
pub(super) struct Axis<S: Simd> {
    /// In subpixels.
    pub lowest: i32x16<S>,
    pub highest: i32x16<S>,
    /// The pixels of the bounding box, which may reach out of the picture.
    pub first: i32x16<S>,
    pub end: i32x16<S>,
    /// From the centre of the first pixel.
    vertices: [i32x16<S>; 3],
}

impl<S: Simd> Axis<S> {
    #[inline(always)]
    fn new(a: i32x16<S>, b: i32x16<S>, c: i32x16<S>) -> Self {
        let lowest = a.min(b).min(c);
        let highest = a.max(b).max(c);
        let first = (lowest + (SUBPIXELS / 2 - 1)) >> SUBPIXELS.ilog2();
        let end = (highest + (SUBPIXELS / 2 - 1)) >> SUBPIXELS.ilog2();
        let centre = (first << SUBPIXELS.ilog2()) + SUBPIXELS / 2;
        Self { lowest, highest, first, end, vertices: [a - centre, b - centre, c - centre] }
    }

    #[inline(always)]
    fn fits(&self, length: i32, picture: u16) -> mask32x16<S> {
        self.first.simd_ge(0) & self.end.simd_le(i32::from(picture)) & (self.end - self.first).simd_le(length)
    }
}

/// One group of triangles. A mask that is worked out for one that does not fit it wraps, and means nothing.
pub(super) struct Triangles<S: Simd> {
    pub x: Axis<S>,
    pub y: Axis<S>,
}

impl<S: Simd> Triangles<S> {
    #[inline(always)]
    pub fn load(simd: S, vertices: &[Each<i64>; 3], group: usize) -> Self {
        let (ax, ay) = x_and_y(simd, &vertices[0], group);
        let (bx, by) = x_and_y(simd, &vertices[1], group);
        let (cx, cy) = x_and_y(simd, &vertices[2], group);
        Self { x: Axis::new(ax, bx, cx), y: Axis::new(ay, by, cy) }
    }

    /// Those that are within the picture, and within a square of this side.
    #[inline(always)]
    pub fn fit(&self, side: i32, frame: Rect) -> mask32x16<S> {
        self.x.fits(side, frame.x1) & self.y.fits(side, frame.y1)
    }

    /// `Stamp::of` in each lane.
    #[inline(always)]
    pub fn masks_of_4(&self) -> i32x16<S> {
        let inside = two_rows(&mut self.edges(2), 4);
        ((inside >> 8 | inside >> 16) & 0xFFFF).cast_signed()
    }

    /// The upper and the lower half of a mask of 8 x 8.
    #[inline(always)]
    pub fn masks_of_8(&self) -> (u32x16<S>, u32x16<S>) {
        let mut edges = self.edges(4);
        let first = two_rows(&mut edges, 8);
        let second = two_rows(&mut edges, 8);
        ((first & 0xFFFF) | second << 16, first >> 16 | (second & 0xFFFF_0000))
    }

    #[inline(always)]
    fn edges(&self, rows_apart: u32) -> [PairedEdge<S>; 3] {
        let x = &self.x.vertices;
        let y = &self.y.vertices;
        let crosses = [x[0] * y[1] - y[0] * x[1], x[1] * y[2] - y[1] * x[2], x[2] * y[0] - y[2] * x[0]];
        let flip = (crosses[0] + crosses[1] + crosses[2] - 1) >> 31;
        [
            PairedEdge::new(crosses[0], y[0] - y[1], x[1] - x[0], flip, rows_apart),
            PairedEdge::new(crosses[1], y[1] - y[2], x[2] - x[1], flip, rows_apart),
            PairedEdge::new(crosses[2], y[2] - y[0], x[0] - x[2], flip, rows_apart),
        ]
    }
}

#[inline(always)]
fn x_and_y<S: Simd>(simd: S, vertices: &Each<i64>, group: usize) -> (i32x16<S>, i32x16<S>) {
    let first: i32x16<S> = vertices.load(simd, 2 * group).bitcast();
    first.deinterleave(vertices.load(simd, 2 * group + 1).bitcast::<i32x16<S>>())
}

/// With this added to a paired value, the highest bit of each half is set where its pixel is inside.
const BIAS: i32 = 0x8000_8000_u32 as i32;

/// An `EdgeFunction` in two pixels of one column. Within 8 x 8 pixels its values fit 16 bits, so a lane holds both.
struct PairedEdge<S: Simd> {
    value: i32x16<S>,
    step_x: i32x16<S>,
    step_y: i32x16<S>,
}

impl<S: Simd> PairedEdge<S> {
    /// `cross` is its value at the first pixel, in subpixels. `flip` is -1 where all must change sign, and else 0.
    #[inline(always)]
    fn new(cross: i32x16<S>, step_x: i32x16<S>, step_y: i32x16<S>, flip: i32x16<S>, rows_apart: u32) -> Self {
        let cross = (cross ^ flip) - flip;
        let step_x = (step_x ^ flip) - flip;
        let step_y = (step_y ^ flip) - flip;
        // A top or left edge has step_x > 0, or else step_x = 0 and step_y > 0. Any other gets -1 here.
        let fill_rule = ((step_x << 16) + step_y - 1) >> 31;
        let upper = (cross + fill_rule) >> SUBPIXELS.ilog2();
        let lower = upper + (step_y << rows_apart.ilog2());
        Self { value: upper + (lower << 16) + BIAS, step_x: step_x + (step_x << 16), step_y: step_y + (step_y << 16) }
    }
}

/// Moves the edges down by two rows, and returns a bit for each pixel on the way, at the top of each half.
#[inline(always)]
fn two_rows<S: Simd>([a, b, c]: &mut [PairedEdge<S>; 3], columns: usize) -> u32x16<S> {
    let mut inside = u32x16::splat(a.value.simd, 0);
    for _ in 0..2 {
        let mut values = [a.value, b.value, c.value];
        for _ in 0..columns {
            inside = inside >> 1 | (values[0] & values[1] & values[2] & BIAS).cast_unsigned();
            values = [values[0] + a.step_x, values[1] + b.step_x, values[2] + c.step_x];
        }
        a.value += a.step_y;
        b.value += b.step_y;
        c.value += c.step_y;
    }
    inside
}
