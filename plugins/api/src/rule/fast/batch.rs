//! Sets up 64 faces at a time: a survey by x and y, and then planes for the triangles that may have a pixel.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::lanes::{BATCH, Each, first_bits, ones};
use super::masks::{GROUP, Triangles};
use super::planes::Survivors;
use super::primitives::{Primitives, SmallTriangle};
use super::survey::Survey;
use super::vertices::{BEFORE_NEAR_PLANE, Vertices};
use crate::geometry::PatchFace;
use crate::rule::face::why_no_pixel;
use crate::rule::{Corner, Polygon, PolygonId, Stamp};
use crate::{Instance, Rect, Skip, View};

/// What a batch is to work on.
#[derive(Clone, Copy)]
pub(crate) struct Faces<'a> {
    /// Up to [`BATCH`].
    faces: &'a [PatchFace],
    vertices: &'a Vertices,
    /// The number that the mesh's face 0 has in the world.
    first_face: u32,
    hidden_winding: Option<i64>,
}

impl<'a> Faces<'a> {
    #[inline(always)]
    pub fn of(view: &View, copy: &Instance, faces: &'a [PatchFace], vertices: &'a Vertices) -> Self {
        Self { faces, vertices, first_face: copy.first_face, hidden_winding: view.hidden_winding(copy) }
    }
}

/// Some faces, with what is known about them. Those that end neither ready nor hard yield no polygon.
#[derive(Clone, Debug, Default)]
pub(crate) struct Batch {
    survey: Survey,
    survivors: Survivors,
    /// Each survivor's face number in the world.
    numbers: Each<i64>,
    /// For each face that survived, its place among the survivors.
    places: Each<u8>,
    /// A bit for each face that is a triangle with all worked out.
    pub ready: u64,
    /// A bit for each face that must be clipped, or is no triangle.
    pub hard: u64,
}

impl Batch {
    /// A small triangle is treated as one with no pixel, if there are `primitives` to take it.
    pub fn set_up(&mut self, view: &View, faces: Faces, primitives: Option<&mut Primitives>) {
        dispatch!(Level::new(), simd => self.work_out(simd, view, faces, primitives));
    }

    #[inline(always)]
    fn work_out<S: Simd>(&mut self, simd: S, view: &View, given: Faces, primitives: Option<&mut Primitives>) {
        let Self { survey, survivors, numbers, places, .. } = self;
        let faces = &given.faces[..given.faces.len().min(BATCH)];
        let Some(last) = given.vertices.xy.len().checked_sub(1) else { return };
        let all_xy = &given.vertices.xy[..=last];
        for (index, face) in faces.iter().enumerate() {
            for vertex in 0..3 {
                survey.xy[vertex].0[index] = all_xy[last.min(face.vertices[vertex] as usize)];
            }
        }
        survey.work_out(simd, faces.len(), view.frame());

        let count = survey.showing.count_ones() as usize;
        let all_z = &given.vertices.z[..];
        for (place, index) in (0..BATCH).zip(ones(survey.showing)) {
            let face = faces[index];
            for vertex in 0..3 {
                survivors.xy[vertex].0[place] = survey.xy[vertex].0[index];
                survivors.z[vertex].0[place] = all_z[face.vertices[vertex] as usize];
            }
            survivors.anchors.0[place] = i64::from(survey.bounds[0].0[index]) | i64::from(survey.stamps.0[index]) << 32;
            numbers.0[place] = (given.first_face + face.number).into();
            places.0[index] = place as u8;
        }
        survivors.work_out(simd, count, given.hidden_winding.unwrap_or(0) as f64);

        for place in ones(survivors.wild) {
            survivors.work_out_exactly(place, given.hidden_winding);
        }

        let mut ready = survivors.ready;
        if let Some(primitives) = primitives {
            ready &= !primitives.dots.add(simd, survivors, numbers, count);
            ready &= !self.take_small(simd, ready, view.frame(), &mut primitives.small);
        }
        self.ready = spread(ready, self.survey.showing, count);
        self.hard = self.survey.clipped;
    }

    /// Appends those of some survivors that fit in 8 x 8 and cover a pixel. Returns a bit for each that fits.
    #[inline(always)]
    fn take_small<S: Simd>(&self, simd: S, candidates: u64, frame: Rect, small: &mut Vec<SmallTriangle>) -> u64 {
        let mut taken = 0;
        for group in (0..BATCH / GROUP).filter(|group| (candidates >> (group * GROUP)) as u16 != 0) {
            let triangles = Triangles::load(simd, &self.survivors.xy, group);
            let fitting = triangles.fit(8, frame).to_bitmask() & candidates >> (group * GROUP);
            if fitting == 0 {
                continue;
            }
            taken |= fitting << (group * GROUP);
            let (upper, lower) = triangles.masks_of_8();
            let Triangles { x, y } = triangles;
            let first = (x.first | y.first << 16).to_array();
            let end = (x.end | y.end << 16).to_array();
            let covering = fitting & (upper | lower).simd_ne(0).to_bitmask();
            let upper = upper.to_array();
            let lower = lower.to_array();
            for lane in ones(covering) {
                let lane = lane % GROUP;
                let place = group * GROUP + lane;
                let bounds = unpacked(first[lane], end[lane]);
                small.push(SmallTriangle {
                    face: self.numbers.0[place] as u32,
                    bounds,
                    covered: u64::from(upper[lane]) | u64::from(lower[lane]) << 32,
                    plane: self.survivors.plane(place, bounds),
                });
            }
        }
        taken
    }

    /// The polygon of a face that is ready.
    #[inline(always)]
    pub fn polygon(&self, index: usize) -> Polygon {
        let Self { survey, survivors, .. } = self;
        let place = usize::from(self.places.0[index]) % BATCH;
        let bounds = unpacked(survey.bounds[0].0[index], survey.bounds[1].0[index]);
        let id = PolygonId { face: self.numbers.0[place] as u32, piece: 0 };
        let stamp = Stamp(survey.stamps.0[index] as u16);
        Polygon::triangle(id, survivors.vertices(place), bounds, survivors.plane(place, bounds), stamp)
    }

    /// The reason for a face that is neither ready nor hard.
    pub fn why_skipped(&self, index: usize, view: &View, hidden_winding: Option<i64>) -> Skip {
        let vertices @ [a, b, c] = [0, 1, 2].map(|vertex| Corner::unpack(self.survey.xy[vertex].0[index], 0));
        if a.x == BEFORE_NEAR_PLANE {
            Skip::Outside
        } else if Polygon::bounds_of(&vertices, view.frame()).is_empty() {
            why_no_pixel(view, &vertices)
        } else if hidden_winding == Some(Corner::cross(&a, &b, &c).signum()) {
            Skip::TurnedAway
        } else {
            Skip::NoPixel
        }
    }
}

#[inline(always)]
fn unpacked(first: i32, end: i32) -> Rect {
    Rect::new(first as u16..end as u16, (first >> 16) as u16..(end >> 16) as u16)
}

/// Turns a bit for each of the `count` survivors into a bit for each face.
#[inline(always)]
fn spread(bits: u64, survivors: u64, count: usize) -> u64 {
    if bits == 0 {
        0
    } else if bits == first_bits(count) {
        survivors
    } else {
        ones(survivors).enumerate().fold(0, |spread, (place, index)| spread | (bits >> place & 1) << index)
    }
}
