//! Vertices and triangles, many at a time.
//!
//! Each loop here calls the rule's ordinary functions and has no branch, so the compiler turns it into vector
//! code, once for each instruction set. The best one is chosen at run time.

use fearless_simd::{Level, dispatch};
use glam::{DAffine3, DVec3};

use super::face::why_no_pixel;
use super::{Corner, Plane, Polygon, PolygonId, Stamp};
use crate::world::PatchFace;
use crate::{Rect, Skip, View};

/// A projected vertex: x and y in one word, and z, which is negative if the vertex must be clipped.
pub(super) type Vertex = [i64; 2];

const BEFORE_NEAR_PLANE: i64 = -1;
const CLIPPED_OTHERWISE: i64 = i64::MIN;

/// The triangles in a batch.
pub(super) const BATCH: usize = 64;
/// The 64-bit numbers in the widest vector. Loops run to a multiple of it, over leftovers, to need no scalar tail.
pub(crate) const LANES: usize = 8;

pub(super) fn transform(view: &View, eye_from_mesh: &DAffine3, positions: &[DVec3], vertices: &mut [Vertex]) {
    #[inline(always)]
    fn all(view: &View, eye_from_mesh: &DAffine3, positions: &[DVec3], vertices: &mut [Vertex]) {
        for (&position, vertex) in positions.iter().zip(vertices) {
            let point = eye_from_mesh.transform_point3(position);
            let corner = view.snap(point);
            let clipped = if view.clearances(point)[0] < 0.0 { BEFORE_NEAR_PLANE } else { CLIPPED_OTHERWISE };
            *vertex = [corner.packed_xy(), if view.needs_no_clipping(point) { corner.z } else { clipped }];
        }
    }
    dispatch!(Level::new(), _ => all(view, eye_from_mesh, positions, vertices));
}

/// Some faces, with what is known about them.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    vertices: Gathered,
    /// A [`Stamp`], or `LARGE`.
    stamps: [u32; BATCH],
    /// The packed bounds and the plane's three numbers.
    surveys: [[i64; BATCH]; 4],
    states: [u8; BATCH],
    /// A bit for each face that is a triangle with all worked out.
    pub ready: u64,
    /// A bit for each face that must be clipped or split, or whose plane takes exact arithmetic.
    pub hard: u64,
}

/// For each of the three corners, and each of the two words of its vertex, an array over the faces.
type Gathered = [[[i64; BATCH]; 2]; 3];

const LARGE: u32 = 1 << u16::BITS;
const READY: u8 = 1;
const HARD: u8 = 2;

impl Default for Batch {
    fn default() -> Self {
        let (vertices, surveys) = ([[[0; BATCH]; 2]; 3], [[0; BATCH]; 4]);
        Self { vertices, stamps: [0; BATCH], surveys, states: [0; BATCH], ready: 0, hard: 0 }
    }
}

#[inline(always)]
fn corners(vertices: &Gathered, index: usize) -> [Corner; 3] {
    let corner = |[xy, z]: &[[i64; BATCH]; 2]| Corner::unpack(xy[index], z[index]);
    [corner(&vertices[0]), corner(&vertices[1]), corner(&vertices[2])]
}

/// The arrays come one by one, which tells the compiler that they do not overlap.
#[inline(always)]
fn survey(
    vertices: &Gathered,
    stamps: &mut [u32; BATCH],
    [bounds, origins, dzx, dzy]: &mut [[i64; BATCH]; 4],
    states: &mut [u8],
    frame: Rect,
    hidden_winding: i64,
) {
    let count = states.len().min(BATCH);
    for (index, stamp) in stamps[..count].iter_mut().enumerate() {
        *stamp = Stamp::of(&corners(vertices, index), frame).map_or(LARGE, |stamp| stamp.0.into());
    }
    for index in 0..count {
        let corners @ [a, b, c] = corners(vertices, index);
        let area @ Rect { x0, y0, x1, y1 } = Polygon::bounds_of(&corners, frame);
        bounds[index] = i64::from(x0) | i64::from(y0) << 16 | i64::from(x1) << 32 | i64::from(y1) << 48;
        let (plane, tame) = Plane::approximate(&corners, (x0, y0));
        (origins[index], dzx[index], dzy[index]) = (plane.origin, plane.dzx, plane.dzy);

        let winding = Corner::cross(&a, &b, &c);
        let faces_us = ((winding > 0) & (hidden_winding <= 0)) | ((winding < 0) & (hidden_winding >= 0));
        let shows = !area.is_empty() & faces_us & (stamps[index] != 0);
        let (clipped, behind) = ((a.z | b.z | c.z) < 0, (a.z & b.z & c.z) == BEFORE_NEAR_PLANE);
        let hard = (clipped & !behind) | (!clipped & shows & !tame);
        states[index] = u8::from(!clipped & shows & tame) * READY + u8::from(hard) * HARD;
    }
}

impl Batch {
    /// Takes up to [`BATCH`] faces. Those that end neither ready nor hard yield no polygon.
    pub fn set_up(&mut self, view: &View, faces: &[PatchFace], projected: &[Vertex], hidden_winding: Option<i64>) {
        let Self { vertices, stamps, surveys, states, .. } = self;
        for (index, face) in faces[..faces.len().min(BATCH)].iter().enumerate() {
            for ([xy, z], corner) in vertices.iter_mut().zip(face.corners) {
                // A face that is no triangle names no vertex.
                [xy[index], z[index]] = *projected.get(corner as usize).unwrap_or(&[0, CLIPPED_OTHERWISE]);
            }
        }
        let (states, hidden_winding) =
            (&mut states[..faces.len().next_multiple_of(LANES)], hidden_winding.unwrap_or(0));
        dispatch!(Level::new(), _ => survey(vertices, stamps, surveys, states, view.frame(), hidden_winding));
        (self.ready, self.hard) = (self.in_state(READY, faces.len()), self.in_state(HARD, faces.len()));
    }

    #[inline(always)]
    fn in_state(&self, state: u8, count: usize) -> u64 {
        // The product moves the lowest bit of each of eight bytes into the highest byte.
        let lowest_bits = |bytes: &[u8; 8]| (u64::from_le_bytes(*bytes) / u64::from(state)) & 0x0101_0101_0101_0101;
        let packed = |bytes: &[u8; 8]| lowest_bits(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        self.states.as_chunks().0.iter().rfold(0, |bits, bytes| bits << 8 | packed(bytes)) & first_bits(count)
    }

    /// The polygon of a face that is ready.
    #[inline(always)]
    pub fn polygon(&self, index: usize, id: PolygonId) -> Polygon {
        let [bounds, origins, dzx, dzy] = &self.surveys;
        let side = |shift: u32| (bounds[index] >> shift) as u16;
        let bounds = Rect { x0: side(0), y0: side(16), x1: side(32), y1: side(48) };
        let plane = Plane { origin: origins[index], dzx: dzx[index], dzy: dzy[index] };
        Polygon::triangle(id, corners(&self.vertices, index), bounds, plane, Stamp(self.stamps[index] as u16))
    }

    /// The reason for a face that is neither ready nor hard.
    pub fn why_skipped(&self, index: usize, view: &View, hidden_winding: Option<i64>) -> Skip {
        let corners @ [a, b, c] = corners(&self.vertices, index);
        if a.z == BEFORE_NEAR_PLANE {
            Skip::Outside
        } else if Polygon::bounds_of(&corners, view.frame()).is_empty() {
            why_no_pixel(view, &corners)
        } else if hidden_winding == Some(Corner::cross(&a, &b, &c).signum()) {
            Skip::TurnedAway
        } else {
            Skip::NoPixel
        }
    }
}

/// So many bits, from 1 to 64.
#[inline]
pub(super) fn first_bits(count: usize) -> u64 {
    u64::MAX >> (BATCH - count)
}
