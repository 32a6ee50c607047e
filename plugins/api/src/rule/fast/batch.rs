//! Vertices and triangles, many at a time.
//!
//! Each loop here calls the rule's ordinary functions and has no branch, so the compiler turns it into vector
//! code, once for each instruction set. The best one is chosen at run time.

use fearless_simd::{Level, dispatch};
use glam::{DAffine3, DVec3};

use super::stamp::ones;
use crate::geometry::PatchFace;
use crate::rule::face::why_no_pixel;
use crate::rule::{Corner, LANES, Plane, Polygon, PolygonId, Stamp};
use crate::{Rect, Skip, View, bytes_of};

/// The triangles in a batch.
pub(crate) const BATCH: usize = 64;

/// Values of x, beyond the guard band, that mark a vertex which must be clipped.
const BEFORE_NEAR_PLANE: i32 = i32::MIN;
const CLIPPED_OTHERWISE: i32 = i32::MIN + 1;

/// Projected vertices. Their z lie apart, since most small triangles are dismissed without them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vertices {
    xy: Vec<[i32; 2]>,
    z: Vec<i64>,
}

impl Vertices {
    pub fn transform(&mut self, view: &View, eye_from_mesh: &DAffine3, positions: &[DVec3]) {
        #[inline(always)]
        fn all(view: &View, eye_from_mesh: &DAffine3, positions: &[DVec3], xy: &mut [[i32; 2]], z: &mut [i64]) {
            for ((&position, xy), z) in positions.iter().zip(xy).zip(z) {
                let point = eye_from_mesh.transform_point3(position);
                let corner = view.snap(point);
                let clipped = if view.clearances(point)[0] < 0.0 { BEFORE_NEAR_PLANE } else { CLIPPED_OTHERWISE };
                *xy = [if view.needs_no_clipping(point) { corner.x } else { clipped }, corner.y];
                *z = corner.z;
            }
        }
        if self.xy.len() <= positions.len() {
            // The one past the end stands for the corners of a face that is no triangle.
            self.xy.resize(positions.len() + 1, [CLIPPED_OTHERWISE, 0]);
            self.z.resize(positions.len(), 0);
        }
        dispatch!(Level::new(), _ => all(view, eye_from_mesh, positions, &mut self.xy, &mut self.z));
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.xy) + bytes_of(&self.z)
    }
}

/// One value for each face of a batch. The batch keeps an array for each field, as vector code wants it.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Each<T>([T; BATCH]);

impl<T: Copy + Default> Default for Each<T> {
    fn default() -> Self {
        Self([T::default(); BATCH])
    }
}

/// What x and y alone tell about each face.
#[derive(Clone, Debug, Default)]
struct Survey {
    xy: [Each<[i32; 2]>; 3],
    /// The top left and the bottom right of the bounding box, each packed into a word.
    bounds: [Each<u32>; 2],
    /// A [`Stamp`], or `LARGE`.
    stamps: Each<u32>,
    states: Each<u8>,
}

/// The faces that the survey has left, packed together so that no lane works out a plane in vain.
#[derive(Clone, Debug, Default)]
struct Survivors {
    xy: [Each<[i32; 2]>; 3],
    z: [Each<i64>; 3],
    anchors: Each<u32>,
    planes: [Each<i64>; 3],
    states: Each<u8>,
}

/// Some faces, with what is known about them. Those that end neither ready nor hard yield no polygon.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    survey: Survey,
    survivors: Survivors,
    /// For each face that survived, its place among the survivors.
    places: Each<u8>,
    /// A bit for each face that is a triangle with all worked out.
    pub ready: u64,
    /// A bit for each face that must be clipped or split, or whose plane takes exact arithmetic.
    pub hard: u64,
}

const LARGE: u32 = 1 << u16::BITS;
const READY: u8 = 1;
const HARD: u8 = 2;

#[inline(always)]
fn corners(xy: &[Each<[i32; 2]>; 3], index: usize, z: [i64; 3]) -> [Corner; 3] {
    let corner = |corner: usize| Corner { x: xy[corner].0[index][0], y: xy[corner].0[index][1], z: z[corner] };
    [corner(0), corner(1), corner(2)]
}

#[inline(always)]
fn unpacked(word: u32) -> (u16, u16) {
    (word as u16, (word >> 16) as u16)
}

impl Survey {
    #[inline(always)]
    fn work_out(&mut self, count: usize, frame: Rect, wanted: Rect) {
        for index in 0..count.next_multiple_of(2 * LANES).min(BATCH) {
            let corners @ [a, b, c] = corners(&self.xy, index, [0; 3]);
            let [x0, y0, x1, y1] = Polygon::sides_of(&corners, frame);
            self.bounds[0].0[index] = (x0 | y0 << 16) as u32;
            self.bounds[1].0[index] = (x1 | y1 << 16) as u32;
            let stamp = Stamp::of(&corners, frame).map_or(LARGE, |stamp| stamp.0.into());
            self.stamps.0[index] = stamp;

            let reaches = |from: i32, to: i32, start: u16, end: u16| from.max(start.into()) < to.min(end.into());
            let shows = reaches(x0, x1, wanted.x0, wanted.x1) & reaches(y0, y1, wanted.y0, wanted.y1) & (stamp != 0);
            let clipped = a.x.min(b.x).min(c.x) <= CLIPPED_OTHERWISE;
            let behind = a.x.max(b.x).max(c.x) == BEFORE_NEAR_PLANE;
            self.states.0[index] = u8::from(!clipped & shows) * READY + u8::from(clipped & !behind) * HARD;
        }
    }
}

impl Survivors {
    #[inline(always)]
    fn corners(&self, place: usize) -> [Corner; 3] {
        corners(&self.xy, place, [self.z[0].0[place], self.z[1].0[place], self.z[2].0[place]])
    }

    #[inline(always)]
    fn work_out(&mut self, count: usize, hidden_winding: f64) {
        for place in 0..count.next_multiple_of(LANES).min(BATCH) {
            let (plane, winding) = Plane::approximate(&self.corners(place), unpacked(self.anchors.0[place]));
            let [origins, dzx, dzy] = &mut self.planes;
            origins.0[place] = plane.origin;
            dzx.0[place] = plane.dzx;
            dzy.0[place] = plane.dzy;
            let faces_us = winding * hidden_winding <= 0.0;
            self.states.0[place] = if winding == 0.0 { HARD } else { u8::from(faces_us) * READY };
        }
    }
}

impl Each<u8> {
    /// A bit for each of the first few states that is this one.
    #[inline(always)]
    fn bits(&self, state: u8, count: usize) -> u64 {
        // The product moves the lowest bit of each of eight bytes into the highest byte.
        let lowest_bits = |bytes: &[u8; 8]| (u64::from_le_bytes(*bytes) / u64::from(state)) & 0x0101_0101_0101_0101;
        let packed = |bytes: &[u8; 8]| lowest_bits(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        self.0.as_chunks().0.iter().rfold(0, |bits, bytes| bits << 8 | packed(bytes)) & first_bits(count)
    }
}

impl Batch {
    /// Takes up to [`BATCH`] faces. A triangle that misses the `wanted` area is treated as one with no pixel.
    pub fn set_up(
        &mut self,
        view: &View,
        faces: &[PatchFace],
        vertices: &Vertices,
        wanted: Rect,
        hidden_winding: Option<i64>,
    ) {
        dispatch!(Level::new(), _ => self.work_out(view, faces, vertices, wanted, hidden_winding.unwrap_or(0) as f64));
    }

    #[inline(always)]
    fn work_out(&mut self, view: &View, faces: &[PatchFace], vertices: &Vertices, wanted: Rect, hidden_winding: f64) {
        let Self { survey, survivors, places, .. } = self;
        let faces = &faces[..faces.len().min(BATCH)];
        let Some(last) = vertices.xy.len().checked_sub(1) else { return };
        let [a, b, c] = &mut survey.xy;
        let all_xy = &vertices.xy[..=last];
        for (index, face) in faces.iter().enumerate() {
            let xy = |corner: usize| all_xy[last.min(face.corners[corner] as usize)];
            [a.0[index], b.0[index], c.0[index]] = [xy(0), xy(1), xy(2)];
        }
        survey.work_out(faces.len(), view.frame(), wanted);

        let left = survey.states.bits(READY, faces.len());
        let count = left.count_ones() as usize;
        let all_z = &vertices.z[..];
        for (place, index) in (0..BATCH).zip(ones(left)) {
            for corner in 0..3 {
                survivors.xy[corner].0[place] = survey.xy[corner].0[index];
                survivors.z[corner].0[place] = all_z[faces[index].corners[corner] as usize];
            }
            survivors.anchors.0[place] = survey.bounds[0].0[index];
            places.0[index] = place as u8;
        }
        survivors.work_out(count, hidden_winding);

        self.ready = left;
        self.hard = survey.states.bits(HARD, faces.len());
        if survivors.states.bits(READY, count) != first_bits(count) {
            for (state, index) in survivors.states.0.into_iter().zip(ones(left)) {
                self.ready ^= u64::from(state != READY) << index;
                self.hard |= u64::from(state == HARD) << index;
            }
        }
    }

    /// The polygon of a face that is ready.
    #[inline(always)]
    pub fn polygon(&self, index: usize, id: PolygonId) -> Polygon {
        let place = usize::from(self.places.0[index]) % BATCH;
        let [origins, dzx, dzy] = &self.survivors.planes;
        let (x0, y0) = unpacked(self.survey.bounds[0].0[index]);
        let (x1, y1) = unpacked(self.survey.bounds[1].0[index]);
        let plane = Plane { origin: origins.0[place], dzx: dzx.0[place], dzy: dzy.0[place] };
        let stamp = Stamp(self.survey.stamps.0[index] as u16);
        Polygon::triangle(id, self.survivors.corners(place), Rect { x0, y0, x1, y1 }, plane, stamp)
    }

    /// The reason for a face that is neither ready nor hard.
    pub fn why_skipped(&self, index: usize, view: &View, hidden_winding: Option<i64>) -> Skip {
        let corners @ [a, b, c] = corners(&self.survey.xy, index, [0; 3]);
        if a.x == BEFORE_NEAR_PLANE {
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

/// So many bits, up to 64.
#[inline]
pub(crate) fn first_bits(count: usize) -> u64 {
    u64::MAX.unbounded_shr((BATCH - count) as u32)
}
