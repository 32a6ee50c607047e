//! Meshes and their copies. Nothing here depends on a camera.

use std::sync::Arc;

use glam::{DAffine3, DVec3, UVec3};

use crate::{Bounds, Mesh};

/// The most faces that a world may have, copies included.
pub const MAX_FACES: u64 = i32::MAX as u64;
/// The most copies of meshes that a world may have.
pub const MAX_COPIES: u64 = 4_000_000;

/// Copies at multiples of a step, counted with x fastest, then y, then z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// How many copies there are along each axis.
    pub count: UVec3,
    /// The distance between neighbours along each axis.
    pub step: DVec3,
}

impl Grid {
    /// A single copy.
    pub const ONE: Self = Self { count: UVec3::ONE, step: DVec3::ZERO };

    /// How many copies there are. The answer saturates.
    pub fn copies(&self) -> u64 {
        (u64::from(self.count.x) * u64::from(self.count.y)).saturating_mul(self.count.z.into())
    }

    /// How far a copy is from the first.
    #[inline]
    pub fn offset(&self, copy: u32) -> DVec3 {
        let x = copy % self.count.x;
        let rest = copy / self.count.x;
        UVec3::new(x, rest % self.count.y, rest / self.count.y).as_dvec3() * self.step
    }
}

/// A mesh, placed and repeated.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// Its faces, which all copies share.
    pub mesh: Arc<Mesh>,
    /// Where the first copy stands.
    pub world_from_mesh: DAffine3,
    /// Where the others stand, relative to the first.
    pub grid: Grid,
}

impl Model {
    /// A placed and repeated mesh.
    pub fn new(mesh: Arc<Mesh>, world_from_mesh: DAffine3, grid: Grid) -> Self {
        Self { mesh, world_from_mesh, grid }
    }

    /// The box around all its copies.
    pub fn bounds(&self) -> Bounds {
        let first = self.mesh.bounds().transformed(&self.world_from_mesh);
        let reach = self.grid.count.saturating_sub(UVec3::ONE).as_dvec3() * self.grid.step;
        first.union(Bounds { min: first.min + reach, max: first.max + reach })
    }
}

impl From<Mesh> for Model {
    fn from(mesh: Mesh) -> Self {
        Self::new(Arc::new(mesh), DAffine3::IDENTITY, Grid::ONE)
    }
}

/// One copy of a mesh.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Instance<'a> {
    /// Its index among all copies in the world.
    pub index: u32,
    /// The index of its model.
    pub model: usize,
    /// Its index among that model's copies.
    pub index_in_model: u32,
    /// Its faces.
    pub mesh: &'a Mesh,
    /// Where it stands.
    pub world_from_mesh: DAffine3,
    /// The number that its mesh's face 0 has in the world.
    pub first_face: u32,
}

impl Instance<'_> {
    /// The box around it, in the world.
    pub fn bounds(&self) -> Bounds {
        self.mesh.bounds().transformed(&self.world_from_mesh)
    }
}

/// Everything that can be drawn. Faces are numbered from 0, model by model and copy by copy.
#[derive(Clone, Debug)]
pub struct World {
    models: Vec<Model>,
    /// For each model, and once more for the end: the copies and the faces before it.
    starts: Vec<(u32, u32)>,
    bounds: Bounds,
    has_crossed_faces: bool,
}

impl World {
    /// A world of the given models.
    ///
    /// # Panics
    /// Past [`MAX_FACES`] or [`MAX_COPIES`].
    pub fn new(models: Vec<Model>) -> Self {
        let mut copies = 0_u64;
        let mut faces = 0;
        let mut starts = vec![(0, 0)];
        for model in &models {
            copies = copies.saturating_add(model.grid.copies());
            assert!(copies <= MAX_COPIES, "too many copies");
            faces += model.grid.copies() * u64::from(model.mesh.face_count());
            assert!(faces <= MAX_FACES, "too many faces");
            starts.push((copies as u32, faces as u32));
        }
        let bounds = models.iter().map(Model::bounds).fold(Bounds::EMPTY, Bounds::union);
        let has_crossed_faces = models.iter().any(|model| model.mesh.has_crossed_faces);
        Self { models, starts, bounds, has_crossed_faces }
    }

    /// Whether any flat face has edges that cross.
    pub(crate) fn has_crossed_faces(&self) -> bool {
        self.has_crossed_faces
    }

    /// Its models.
    pub fn models(&self) -> &[Model] {
        &self.models
    }

    /// The box around all faces.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// How many faces it has, copies included.
    pub fn face_count(&self) -> u32 {
        self.starts[self.models.len()].1
    }

    /// All copies, in the order of their face numbers.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance<'_>> {
        (0..self.starts[self.models.len()].0).map(|index| self.instance(index))
    }

    /// The index of a copy's model.
    #[inline]
    pub(crate) fn model_of(&self, copy: u32) -> usize {
        self.starts.partition_point(|start| start.0 <= copy) - 1
    }

    /// The copy with the given index.
    #[inline]
    pub fn instance(&self, index: u32) -> Instance<'_> {
        let model = self.model_of(index);
        let Model { mesh, world_from_mesh, grid } = &self.models[model];
        let index_in_model = index - self.starts[model].0;
        let translation = world_from_mesh.translation + grid.offset(index_in_model);
        let first_face = self.starts[model].1 + index_in_model * mesh.face_count();
        Instance {
            index,
            model,
            index_in_model,
            mesh,
            world_from_mesh: DAffine3 { translation, ..*world_from_mesh },
            first_face,
        }
    }

    /// The copy that a face belongs to, and the face's number within its mesh.
    #[inline]
    pub fn locate(&self, face: u32) -> (Instance<'_>, u32) {
        let model = self.starts.partition_point(|start| start.1 <= face) - 1;
        let (first_copy, first_face) = self.starts[model];
        let per_copy = self.models[model].mesh.face_count();
        (self.instance(first_copy + (face - first_face) / per_copy), (face - first_face) % per_copy)
    }
}
