//! When each face was drawn or culled, and a picture of the scene that shows it.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, UVec3};
use rustc_hash::FxHashSet;
use zstep_api::{Bounds, Event, Grid, Mesh, Model, NodeId, Octree, Projector, Silent, Target, View, World};

use crate::figure::{Image, Lamp, Theme, by_face, mix, opaque};
use crate::replay::Replay;
use crate::scene::Scene;

/// Past this many faces, each copy is shown as its box, and past this many copies, each block of copies.
const MAX_FACES: u32 = 1_200_000;
const MAX_BOXES: u64 = 40_000;
const BOX_FACES: u32 = 12;

/// What is drawn, and when each part of it met its fate. A part is a face, or a box that stands for many.
#[derive(Clone)]
pub struct FaceFates {
    scene: Arc<Scene>,
    pub world: Arc<World>,
    /// If boxes stand in: how many copies along each axis a box holds.
    pub block: Option<u32>,
    /// For each model: how many boxes come before its own, and how many real copies.
    earlier: Vec<(u32, u32)>,
    drawn_at: Vec<u32>,
    culled_at: Vec<u32>,
}

impl FaceFates {
    pub fn new(scene: &Arc<Scene>) -> Self {
        let real = &scene.world;
        let grid = |model: &Model, block: u32| Grid {
            count: (model.grid.count + (block - 1)) / block,
            step: model.grid.step * f64::from(block),
        };
        let boxes = |block: u32| real.models().iter().map(|model| grid(model, block).copies()).sum::<u64>();
        let block = (real.face_count() > MAX_FACES)
            .then(|| (0..22).map(|power| 1 << power).find(|&block| boxes(block) <= MAX_BOXES).unwrap_or(1 << 22));
        let stand_in = |model: &Model, block: u32| {
            let mut first = model.clone();
            first.grid.count = first.grid.count.min(UVec3::splat(block));
            let bounds =
                if first.bounds().is_empty() { Bounds::around([real.bounds().centre()]) } else { first.bounds() };
            // A little smaller than life, so that neighbours can be told apart.
            let corners = bounds.corners().map(|corner| bounds.centre().lerp(corner, 0.86));
            let sides = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
            let mesh =
                Mesh::new(corners.into(), sides.into_iter().flat_map(|[a, b, c, d]: [u32; 4]| [[a, b, c], [a, c, d]]));
            Model::new(Arc::new(mesh), DAffine3::IDENTITY, grid(model, block))
        };
        let world = block.map_or_else(
            || Arc::clone(real),
            |block| Arc::new(World::new(real.models().iter().map(|model| stand_in(model, block)).collect())),
        );
        let parts = (world.face_count() / block.map_or(1, |_| BOX_FACES)) as usize;
        let mut earlier = vec![(0, 0)];
        for (stand_in, model) in world.models().iter().zip(real.models()) {
            let (boxes, copies) = earlier[earlier.len() - 1];
            earlier.push((boxes + stand_in.grid.copies() as u32, copies + model.grid.copies() as u32));
        }
        let never = vec![u32::MAX; parts];
        Self { scene: Arc::clone(scene), world, block, earlier, drawn_at: never.clone(), culled_at: never }
    }

    fn part_of_face(&self, real: &World, face: u32) -> usize {
        let Some(block) = self.block else { return face as usize };
        let copy = real.locate(face).0;
        let count = real.models()[copy.model].grid.count;
        let boxes = self.world.models()[copy.model].grid.count;
        let at = place_in_grid(copy.index_in_model, count) / block;
        (self.earlier[copy.model].0 + at.x + boxes.x * (at.y + boxes.y * at.z)) as usize
    }

    /// Takes in the next steps. `culled_nodes` are those that earlier ones have culled.
    pub fn read(&mut self, replay: &Replay, steps: Range<usize>, culled_nodes: &mut FxHashSet<NodeId>) {
        let real = replay.view().world();
        for (number, step) in replay.steps.range(steps) {
            let number = number as u32;
            match (&step.event, &replay.narrator.octree) {
                (Event::OctreeNodeCulled { node, .. }, Some(octree)) if culled_nodes.insert(*node) => {
                    self.cull(real, octree, *node, number);
                }
                (Event::PolygonRejected(polygon), _) => self.cull_face(real, polygon.face, number),
                (Event::FacesCulled { faces, .. }, _) => {
                    for &face in faces {
                        self.cull_face(real, face, number);
                    }
                }
                (Event::FaceSkipped { face, why: zstep_api::Skip::Outside }, _) => self.cull_face(real, *face, number),
                (
                    Event::FaceSkipped { .. }
                    | Event::SpanDrawn { .. }
                    | Event::PixelDrawn { .. }
                    | Event::BlockDrawn { .. }
                    | Event::RoundedDepthTested { .. }
                    | Event::AreaFilled { .. },
                    _,
                ) => {
                    // A face too small to draw counts as drawn here, or a fine mesh would look moth-eaten.
                    let part = step.event.polygon().map_or(0, |polygon| self.part_of_face(real, polygon.face));
                    self.drawn_at[part] = self.drawn_at[part].min(number);
                }
                _ => {}
            }
        }
    }

    fn cull_face(&mut self, real: &World, face: u32, step: u32) {
        let part = self.part_of_face(real, face);
        self.culled_at[part] = self.culled_at[part].min(step);
    }

    fn cull(&mut self, real: &World, octree: &Octree, top: NodeId, step: u32) {
        let mut waiting = vec![top];
        while let Some(node) = waiting.pop() {
            if let Some(copy) = node.copy.filter(|_| self.block.is_some()).map(|copy| real.instance(copy)) {
                if copy.mesh.face_count() > 0 {
                    self.cull_face(real, copy.first_face, step);
                }
                continue;
            }
            for (copy, patch) in octree.own_patches(node) {
                for face in patch.faces() {
                    self.cull_face(real, copy.first_face + face, step);
                }
            }
            waiting.extend(octree.children(node));
        }
    }

    /// How many parts are drawn, culled, and culled just now. Steps that agree in these have the same picture.
    pub fn progress(&self, step: usize) -> [usize; 3] {
        let by = |steps: &[u32]| steps.iter().filter(|&&at| at as usize <= step).count();
        [by(&self.drawn_at), by(&self.culled_at), self.culled_at.iter().filter(|&&at| at as usize == step).count()]
    }

    /// What has been drawn shows through what has not, so that the inside of a building can be seen.
    /// It also returns the face that each pixel shows.
    pub fn render(&self, step: usize, view: &View, theme: &Theme) -> (Image, Target) {
        let at = step as u32;
        let per_part = self.block.map_or(1, |_| BOX_FACES);
        let [mut drawn, mut others] = [(); 2].map(|()| Target::new(view.frame()));
        let _ = Projector::default().each_polygon(view, &mut Silent, |polygon, tracer| {
            let layer =
                if self.drawn_at[(polygon.id.face / per_part) as usize] <= at { &mut drawn } else { &mut others };
            layer.scan_convert(polygon, tracer).map(drop)
        });
        let [r, g, b, _] = theme.well.to_array();
        let mut lamp = Lamp::new(view);
        let mut lit = |face: u32, color: [u8; 3]| mix([0; 3], color, lamp.on(face).0);
        let own = |face: u32| self.color(face);
        let mut image = by_face(&drawn, opaque([r, g, b]), |face| opaque(lit(face, own(face))));
        // Here the fourth channel tells culled from waiting.
        let ghosts = by_face(&others, [0; 4], |face| {
            let culled = self.culled_at[(face / per_part) as usize] <= at;
            let is_now = self.culled_at[(face / per_part) as usize] == at;
            let [r, g, b] = if is_now {
                lit(face, [theme.accent.r(), theme.accent.g(), theme.accent.b()])
            } else if culled {
                mix([r, g, b], lit(face, [165; 3]), 0.6)
            } else {
                mix([r, g, b], lit(face, own(face)), 0.4)
            };
            [r, g, b, u8::from(culled)]
        });
        for (index, (solid, &ghost)) in drawn.samples_mut().iter_mut().zip(others.samples()).enumerate() {
            if ghost < *solid {
                let pixel = &mut image.pixels[index];
                let [r, g, b, culled] = ghosts.pixels[index];
                let striped = culled == 1 && (index % image.width + index / image.width) % 5 == 0;
                let color = if striped { mix([r, g, b], [0; 3], 0.45) } else { [r, g, b] };
                *pixel =
                    opaque(mix(color, [pixel[0], pixel[1], pixel[2]], if solid.face().is_some() { 0.7 } else { 0.0 }));
            }
            if solid.face().is_none() {
                *solid = ghost;
            }
        }
        (image, drawn)
    }

    /// The colour of one of its own faces, once that is drawn.
    pub fn color(&self, face: u32) -> [u8; 3] {
        let has_own_faces = self.block.is_none() && self.world.face_count() > 0;
        if has_own_faces { self.scene.face_color(face).0 } else { [86, 180, 233] }
    }

    /// A face of the real world that one of its own faces stands for.
    pub fn real_face(&self, real: &World, face: u32) -> Option<u32> {
        let Some(block) = self.block else { return Some(face) };
        let stand_in = self.world.locate(face).0;
        let count = real.models()[stand_in.model].grid.count;
        let at = place_in_grid(stand_in.index_in_model, self.world.models()[stand_in.model].grid.count) * block;
        let copy = real.instance(self.earlier[stand_in.model].1 + at.x + count.x * (at.y + count.y * at.z));
        (copy.mesh.face_count() > 0).then_some(copy.first_face)
    }
}

fn place_in_grid(index: u32, count: UVec3) -> UVec3 {
    UVec3::new(index % count.x, index / count.x % count.y, index / count.x / count.y)
}
