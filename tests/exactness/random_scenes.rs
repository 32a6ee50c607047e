//! Random scenes in space, with random cameras.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use zstep::api::glam::{DAffine3, DQuat, DVec3, UVec3};
use zstep::api::{Camera, Grid, Mesh, Model, Target, View, World};
use zstep::run::Registry;

use crate::common::{Column, camera, column, point};

#[derive(Clone, Debug)]
enum Shape {
    Closed(Column),
    /// Faces that pierce each other, and are mostly warped if they are no triangles.
    Jumble(Vec<Vec<DVec3>>),
}

#[derive(Clone, Debug)]
struct Placed {
    shape: Shape,
    /// A negative factor mirrors it.
    scale: DVec3,
    turn: DVec3,
    position: DVec3,
    grid: Grid,
}

#[derive(Clone, Debug)]
pub struct Scene {
    models: Vec<Placed>,
    pub camera: Camera,
    size: (u16, u16),
    pub culls_back_faces: bool,
}

fn placed() -> impl Strategy<Value = Placed> {
    let face = (point(1.0), vec(point(1.0), 3..6), prop_oneof![Just(0.1), Just(1.0)])
        .prop_map(|(middle, vertices, size)| vertices.iter().map(|&vertex| middle + vertex * size).collect());
    let shape = prop_oneof![column().prop_map(Shape::Closed), vec(face, 0..40).prop_map(Shape::Jumble)];
    // Copies with no step between them tie in every pixel.
    let step = prop_oneof![4 => point(2.0), 1 => Just(DVec3::ZERO)];
    let grid =
        (1..4_u32, 1..3_u32, 1..3_u32, step).prop_map(|(x, y, z, step)| Grid { count: UVec3::new(x, y, z), step });
    (shape, point(2.0), prop_oneof![Just(DVec3::ZERO), point(3.0)], point(1.0), prop_oneof![Just(Grid::ONE), grid])
        .prop_map(|(shape, scale, turn, position, grid)| Placed { shape, scale, turn, position, grid })
}

pub fn scene() -> impl Strategy<Value = Scene> {
    let size = prop_oneof![1 => Just((1, 1)), 1 => (1..4_u16, 1..40_u16), 1 => (1..300_u16, 1..4_u16), 6 => (9..70_u16, 9..50_u16)];
    (vec(placed(), 1..4), camera(), size, prop::bool::weighted(0.3))
        .prop_map(|(models, camera, size, culls_back_faces)| Scene { models, camera, size, culls_back_faces })
}

impl Scene {
    pub fn world(&self) -> Arc<World> {
        let model = |placed: &Placed| {
            let mesh = match &placed.shape {
                Shape::Closed(column) => column.mesh(),
                Shape::Jumble(faces) => Mesh::of_polygons(faces),
            };
            let turn = DQuat::from_scaled_axis(placed.turn);
            let world_from_mesh = DAffine3::from_scale_rotation_translation(placed.scale, turn, placed.position);
            Model::new(Arc::new(mesh), world_from_mesh, placed.grid)
        };
        Arc::new(World::new(self.models.iter().map(model).collect()))
    }

    pub fn view(&self, world: &Arc<World>, camera: Camera) -> View {
        View::new(Arc::clone(world), camera, self.size.0, self.size.1).culling_back_faces(self.culls_back_faces)
    }
}

pub fn reference(view: &View) -> Result<Target, TestCaseError> {
    Ok(Registry::default().reference(view.world()).render(view)?)
}
