//! The same picture with more faces, more pixels or more layers.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;
use zstep_api::{Bounds, MAX_COPIES, MAX_FACES, Mesh, Model, View, World};

use crate::platform::IN_PAGE;
use crate::text::pluralize;

/// A sweep goes up to about so many faces, unless it takes more to get three points.
const ENOUGH_FACES: u64 = if IN_PAGE { 150_000 } else { 1_200_000 };
/// No mesh is cut into more triangles than this, over all models.
const MAX_MESH_FACES: u64 = if IN_PAGE { 700_000 } else { 5_000_000 };
pub(super) const MOST_POINTS: u32 = 6;

/// What grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Axis {
    /// Every face is cut into ever more triangles
    Faces,
    /// The picture's longer side doubles from 128 to 2048
    #[cfg_attr(not(target_arch = "wasm32"), value(alias = "pixels"))]
    Size,
    /// Copies of the scene stand behind it, listed from near to far
    Layers,
}

impl Axis {
    /// What its amounts count.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Faces => "faces",
            Self::Size => "pixels",
            Self::Layers => "layers",
        }
    }

    /// What is done to the scene.
    pub fn method(self) -> &'static str {
        match self {
            Self::Faces => "Every face is cut into ever more triangles, so the picture stays the same.",
            Self::Size => "The same view is drawn ever larger, with a longer side from 128 to 2048 pixels.",
            Self::Layers => "Copies of the scene stand hidden behind it, and are listed from near to far.",
        }
    }

    /// For each point: the parts of an edge, the picture's longer side, or the layers.
    pub(super) fn factors(self, base: &View) -> Result<Vec<u32>, String> {
        let world = base.world();
        let factors = match self {
            _ if world.face_count() == 0 => return Err("this scene has no faces, so nothing can grow".into()),
            Self::Faces => parts_of_an_edge(world),
            Self::Size => vec![128, 256, 512, 1024, 2048],
            Self::Layers => {
                let fits = |&layers: &u32| {
                    let faces = u64::from(world.face_count()) * u64::from(layers);
                    let copies = world.instances().len() as u64 * u64::from(layers);
                    (layers <= 4 || faces <= 4 * ENOUGH_FACES) && faces <= MAX_FACES && copies <= MAX_COPIES
                };
                (0..MOST_POINTS).map(|power| 1 << power).filter(fits).collect()
            }
        };
        if factors.len() < 2 {
            let faces = pluralize(world.face_count(), "face");
            return Err(format!("with {faces}, this scene is too large to be given more {}", self.unit()));
        }
        Ok(factors)
    }

    pub fn grown(self, base: &View, factor: u32) -> View {
        let frame = base.frame();
        let mut camera = *base.camera();
        // By default the near plane would move with the world's size.
        camera.near = Some(base.near_and_far().0);
        let mut size = [frame.width(), frame.height()];
        let world = match self {
            Self::Faces => Arc::new(finer(base.world(), factor)),
            Self::Size => {
                let scale = f64::from(factor) / f64::from(size[0].max(size[1]));
                size = size.map(|side| (f64::from(side) * scale).round().max(1.0) as u16);
                Arc::clone(base.world())
            }
            Self::Layers => Arc::new(layered(base, factor)),
        };
        // The far plane would cut the layers off.
        camera.far = camera.far.filter(|_| self != Self::Layers);
        View::new(world, camera, size[0], size[1]).culling_back_faces(base.culls_back_faces())
    }

    pub(super) fn amount(self, grown: &View, factor: u32) -> u64 {
        match self {
            Self::Faces => grown.world().face_count().into(),
            Self::Size => grown.frame().pixels() as u64,
            Self::Layers => factor.into(),
        }
    }
}

fn triangle_count(mesh: &Mesh) -> u64 {
    (0..mesh.face_count()).map(|face| mesh.triangles(face).count() as u64).sum()
}

/// From 1 up, evenly on a logarithmic scale.
fn parts_of_an_edge(world: &World) -> Vec<u32> {
    let mut in_meshes = 0;
    let mut in_world = 0;
    for model in world.models() {
        let triangles = triangle_count(&model.mesh);
        in_meshes += triangles;
        in_world += triangles * model.grid.copies();
    }
    let within = |limit: u64, triangles: u64| (limit / triangles.max(1)).isqrt();
    let most =
        within(ENOUGH_FACES, in_world).max(3).min(within(MAX_MESH_FACES, in_meshes)).min(within(MAX_FACES, in_world));
    let part = |point: u32| (most.max(1) as f64).powf(f64::from(point) / f64::from(MOST_POINTS - 1)).round() as u32;
    let mut parts: Vec<u32> = (0..MOST_POINTS).map(part).collect();
    parts.dedup();
    parts
}

fn finer(world: &World, parts: u32) -> World {
    let mut meshes = FxHashMap::default();
    let model = |model: &Model| {
        let mesh = meshes.entry(Arc::as_ptr(&model.mesh)).or_insert_with(|| Arc::new(cut(&model.mesh, parts)));
        Model::new(Arc::clone(mesh), model.world_from_mesh, model.grid)
    };
    World::new(world.models().iter().map(model).collect())
}

/// Each triangle becomes `parts` squared. Neighbours share their vertices, as in a real model.
fn cut(mesh: &Mesh, parts: u32) -> Mesh {
    let mut positions = Vec::new();
    let mut known = FxHashMap::default();
    let mut faces = Vec::new();
    for [a, b, c] in (0..mesh.face_count()).flat_map(|face| mesh.triangles(face)) {
        zstep_api::internal::give_way();
        let mut vertex = |to_b: u32, to_c: u32| {
            // On an edge one share is 0, so the triangles on both sides get the very same sum.
            let share = |steps: u32| f64::from(steps) / f64::from(parts);
            let position = a * share(parts - to_b - to_c) + b * share(to_b) + c * share(to_c) + DVec3::ZERO;
            *known.entry(position.to_array().map(f64::to_bits)).or_insert_with(|| {
                positions.push(position);
                positions.len() as u32 - 1
            })
        };
        let mut row: Vec<u32> = (0..=parts).map(|to_b| vertex(to_b, 0)).collect();
        for to_c in 1..=parts {
            let next: Vec<u32> = (0..=parts - to_c).map(|to_b| vertex(to_b, to_c)).collect();
            for at in 0..next.len() {
                faces.push([row[at], row[at + 1], next[at]]);
                faces.extend(next.get(at + 1).map(|&beside| [row[at + 1], beside, next[at]]));
            }
            row = next;
        }
    }
    Mesh::new(positions, faces)
}

/// Each layer covers the same pixels as the first. In perspective it is therefore larger as well as farther.
fn layered(base: &View, layers: u32) -> World {
    let eye = base.camera().eye;
    let forward = base.camera().axes().z_axis;
    let bounds = base.world().bounds();
    let depths = Bounds::around(bounds.corners().map(|corner| DVec3::splat((corner - eye).dot(forward))));
    let gap = 1.1 * depths.size().z.max(0.01 * bounds.size().max_element());
    let mut models = Vec::new();
    for layer in (0..layers).map(f64::from) {
        let (scale, shift) = if base.is_perspective() {
            // Where the eye is inside the scene, no copy can be wholly behind it.
            let scale = 1.0 + layer * gap / depths.min.z.max(gap);
            (scale, eye * (1.0 - scale))
        } else {
            (1.0, forward * gap * layer)
        };
        let moved = DAffine3::from_translation(shift) * DAffine3::from_scale(DVec3::splat(scale));
        for model in base.world().models() {
            let mut grid = model.grid;
            grid.step *= scale;
            models.push(Model::new(Arc::clone(&model.mesh), moved * model.world_from_mesh, grid));
        }
    }
    World::new(models)
}
