//! The BVH as one camera meets it. A box is placed, and a face projected, when the first ray comes to it.

use std::ops::Range;

use fearless_simd::Simd;
use zstep_api::glam::{DVec2, DVec3};
use zstep_api::{Bounds, Event, Polygon, SUBPIXELS, Stop, Tracer, View, bytes_of};

use crate::build::Bvhs;
use crate::ray::{Ray, TwoBoxes};
use crate::source::Source;
use crate::stray::Strays;

#[derive(Clone)]
pub enum Contents {
    /// The first of its two boxes, which stand side by side.
    Boxes(u32),
    Polygons(Range<u32>),
}

/// A box that a ray meets, and the depth at which it enters.
#[derive(Clone, Copy)]
pub struct Met {
    pub index: u32,
    depth: f64,
}

struct PlacedBox {
    /// See [`View::stray_in`].
    stray: f64,
    contents: Option<Contents>,
    source: Source,
}

/// A box's sides as rays meet them: measured from the eye, and empty if it is outside the frustum.
fn widened(source: Source, bvhs: &Bvhs, view: &View) -> Bounds {
    let (node, world_from_box) = source.find(bvhs, view);
    if view.project_box(node.bounds, &world_from_box).is_none() {
        return Bounds::EMPTY;
    }
    let Bounds { min, max } = from_eye(node.bounds.transformed(&world_from_box), view);
    // The rule snaps vertices, so a ray can hit a face that it passes by up to a subpixel.
    let [one, next] = [0.0, 2.0].map(|at| view.sight_line(DVec2::splat(at / f64::from(SUBPIXELS))));
    let farthest = min.abs().max(max.abs()).length();
    let snapping = one.start.distance(next.start) + farthest * one.direction.distance(next.direction);
    let rounding = 1e-14 * (farthest + view.camera().eye.length() + world_from_box.translation.length());
    let margin = DVec3::splat(snapping + rounding);
    Bounds { min: min - margin, max: max + margin }
}

fn sides_of(two: [Source; 2], bvhs: &Bvhs, view: &View) -> TwoBoxes {
    TwoBoxes::new(two.map(|source| widened(source, bvhs, view)))
}

fn from_eye(bounds: Bounds, view: &View) -> Bounds {
    Bounds { min: bounds.min - view.camera().eye, max: bounds.max - view.camera().eye }
}

#[derive(Default)]
pub struct Boxes {
    placed: Vec<PlacedBox>,
    /// For each two of those.
    sides: Vec<TwoBoxes>,
    polygons: Vec<Polygon>,
    strays: Strays,
}

impl Boxes {
    pub const ROOT: u32 = 0;

    /// Forgets the frame before.
    pub fn begin(&mut self, bvhs: &Bvhs, view: &View) {
        self.polygons.clear();
        self.placed.clear();
        self.sides.clear();
        self.strays.clear();
        // Boxes stand in twos, so the root has a twin that no ray meets.
        let root = Source::root(bvhs);
        self.place([root; 2], TwoBoxes::new([widened(root, bvhs, view), Bounds::EMPTY]), bvhs, view);
    }

    /// Returns the index of the first.
    fn place(&mut self, two: [Source; 2], sides: TwoBoxes, bvhs: &Bvhs, view: &View) -> u32 {
        for source in two {
            let stray = self.strays.of(source, bvhs, view).unwrap_or_default();
            self.placed.push(PlacedBox { stray, contents: None, source });
        }
        self.sides.push(sides);
        self.placed.len() as u32 - 2
    }

    /// Those of a box and the one beside it that a ray meets, the nearer first.
    #[inline(always)]
    pub fn met(&self, first: u32, ray: &Ray<impl Simd>) -> [Option<Met>; 2] {
        let (enters, leaves) = ray.stretches_in(&self.sides[first as usize / 2]);
        let a = Some(Met { index: first, depth: enters[0] });
        let b = Some(Met { index: first + 1, depth: enters[1] });
        match (enters[0] <= leaves[0], enters[1] <= leaves[1]) {
            (true, true) if enters[0] <= enters[1] => [a, b],
            (true, true) => [b, a],
            (true, false) => [a, None],
            (false, true) => [b, None],
            (false, false) => [None, None],
        }
    }

    /// Whether nothing in a box can be as near as a hit, whose depth is given as [`View::linear_plane`] has it.
    #[inline(always)]
    pub fn is_behind(&self, met: Met, hit: f64, view: &View) -> bool {
        let limit = hit + self.placed[met.index as usize].stray;
        // In perspective this is -1 / depth > limit.
        if view.is_perspective() { met.depth * limit < -1.0 } else { met.depth > limit }
    }

    #[inline(always)]
    pub fn polygons(&self, range: Range<u32>) -> &[Polygon] {
        &self.polygons[range.start as usize..range.end as usize]
    }

    #[inline(always)]
    pub fn open(&mut self, index: u32, bvhs: &Bvhs, view: &View, tracer: &mut impl Tracer) -> Result<Contents, Stop> {
        match &self.placed[index as usize].contents {
            Some(contents) => Ok(contents.clone()),
            None => self.open_first(index, bvhs, view, tracer),
        }
    }

    #[inline(never)]
    fn open_first(&mut self, index: u32, bvhs: &Bvhs, view: &View, tracer: &mut impl Tracer) -> Result<Contents, Stop> {
        let source = self.placed[index as usize].source;
        let contents = if let Some(children) = source.children(bvhs, view) {
            Contents::Boxes(self.place(children, sides_of(children, bvhs, view), bvhs, view))
        } else {
            let first = self.polygons.len() as u32;
            let resumed = tracer.phase("transform");
            for face in source.faces(bvhs, view) {
                match view.project(face) {
                    Ok(polygons) => self.polygons.extend(polygons),
                    Err(why) => tracer.emit(|| Event::FaceSkipped { face, why })?,
                }
            }
            tracer.phase(resumed);
            Contents::Polygons(first..self.polygons.len() as u32)
        };
        self.placed[index as usize].contents = Some(contents.clone());
        Ok(contents)
    }

    /// A box's corners, its faces, and the depth at which a ray enters it: as it is, and not as it was widened.
    fn as_displayed(&self, met: Met, ray: &Ray<impl Simd>, bvhs: &Bvhs, view: &View) -> (Box<[[f64; 3]; 2]>, u32, f64) {
        let (node, world_from_box) = self.placed[met.index as usize].source.find(bvhs, view);
        let bounds = node.bounds.transformed(&world_from_box);
        let exactly = ray.depth_entering(from_eye(bounds, view));
        let leaves = ray.stretches_in(&self.sides[met.index as usize / 2]).1[met.index as usize % 2];
        (Box::new([bounds.min.into(), bounds.max.into()]), node.faces, exactly.min(leaves).max(met.depth))
    }

    pub fn entered(&self, met: Met, ray: &Ray<impl Simd>, bvhs: &Bvhs, view: &View) -> Event {
        let placed = &self.placed[met.index as usize];
        let inner = match placed.contents {
            Some(Contents::Boxes(first)) => Some(ray.stretches_in(&self.sides[first as usize / 2])),
            Some(Contents::Polygons(_)) => None,
            None => placed.source.children(bvhs, view).map(|two| ray.stretches_in(&sides_of(two, bvhs, view))),
        };
        let meets =
            inner.map_or(0, |(enters, leaves)| u8::from(enters[0] <= leaves[0]) + u8::from(enters[1] <= leaves[1]));
        let (corners, faces, distance) = self.as_displayed(met, ray, bvhs, view);
        Event::RayEnteredBox { corners, distance, faces, boxes: inner.map_or(0, |_| 2), meets }
    }

    pub fn skipped(&self, met: Met, ray: &Ray<impl Simd>, bvhs: &Bvhs, view: &View) -> Event {
        let (corners, faces, distance) = self.as_displayed(met, ray, bvhs, view);
        Event::RaySkippedBox { corners, distance, faces }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.placed) + bytes_of(&self.sides) + bytes_of(&self.polygons)
    }
}
