//! A model that has been read, whatever its format.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use zstep_api::Mesh;

use crate::scene::color::MODEL_GREY;
use crate::scene::{Diagnostic, Rgb};

#[derive(Debug)]
pub(in crate::scene) struct Asset {
    /// There is at least one. Only glTF has more: one for each node that shows a mesh.
    pub parts: Vec<Part>,
    pub warnings: Vec<Diagnostic>,
}

impl Asset {
    pub(super) fn of(part: Part, warnings: Vec<Diagnostic>) -> Self {
        Self { parts: vec![part], warnings }
    }

    /// What stands in for a model that has not been read.
    pub fn empty() -> Self {
        Self::of_mesh(Mesh::of_polygons(&Vec::<[DVec3; 3]>::new()))
    }

    pub fn of_mesh(mesh: Mesh) -> Self {
        Self::of(Part::new(mesh, Vec::new()), Vec::new())
    }

    pub fn face_count(&self) -> u64 {
        self.parts.iter().map(|part| u64::from(part.mesh.face_count())).sum()
    }
}

/// A mesh at its place in the model. Clones share the mesh and its colours.
#[derive(Clone, Debug)]
pub(in crate::scene) struct Part {
    pub mesh: Arc<Mesh>,
    pub model_from_mesh: DAffine3,
    /// For each face. Faces past its end are grey.
    colors: Arc<[Rgb]>,
}

impl Part {
    pub(super) fn new(mesh: Mesh, colors: Vec<Rgb>) -> Self {
        Self { mesh: Arc::new(mesh), model_from_mesh: DAffine3::IDENTITY, colors: colors.into() }
    }

    pub fn color(&self, face: u32) -> Rgb {
        self.colors.get(face as usize).copied().unwrap_or(MODEL_GREY)
    }
}
