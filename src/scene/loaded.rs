//! A scene that is ready to draw.

use std::sync::Arc;

use zstep_api::{Camera, View, World};

use super::import::obj::Asset;
use super::syntax::SceneText;
use super::{Diagnostic, Rgb, SceneFile, Source};

/// A scene with its models loaded.
#[derive(Clone, Debug)]
pub struct Scene {
    pub source: Source,
    /// The file's title, or else the source's name.
    pub title: String,
    pub about: String,
    pub size: (u16, u16),
    pub algorithm: Option<String>,
    pub background: Rgb,
    pub cull_back_faces: bool,
    /// The file's `polygons`, if it has any, are the first model, so polygon i is face i.
    pub world: Arc<World>,
    pub warnings: Vec<Diagnostic>,
    /// The decoded RON. For a bare OBJ file, a scene that names it.
    pub text: String,
    pub file: SceneFile,
    /// What reports call `text`.
    pub(super) text_name: String,
    /// For each of the file's `models`.
    pub(super) assets: Vec<Arc<Asset>>,
}

impl Scene {
    /// The world through a camera, with back faces culled if the scene says so.
    pub fn view(&self, camera: Camera, size: (u16, u16)) -> View {
        View::new(Arc::clone(&self.world), camera, size.0, size.1).culling_back_faces(self.cull_back_faces)
    }

    /// The index in `file.models` that a face comes from, and its number in that mesh. `None` for a polygon.
    pub fn model_of(&self, face: u32) -> Option<(usize, u32)> {
        (face as usize >= self.file.polygons.len()).then(|| {
            let (instance, number) = self.world.locate(face);
            (instance.model - usize::from(!self.file.polygons.is_empty()), number)
        })
    }

    /// A polygon's name, or a model's name with the face's number in the world.
    pub fn face_name(&self, face: u32) -> String {
        let name = self.object_name(face);
        if self.model_of(face).is_some() { format!("{name} #{face}") } else { name }
    }

    /// A face's colour before shading.
    pub fn face_color(&self, face: u32) -> Rgb {
        match self.model_of(face) {
            Some((model, number)) => self.file.models[model].color.unwrap_or_else(|| self.assets[model].color(number)),
            None => self.file.polygon_color(face as usize),
        }
    }

    /// What `expect` calls the polygon or model that a face belongs to.
    pub fn object_name(&self, face: u32) -> String {
        match self.model_of(face) {
            Some((model, _)) => self.file.models[model].object_name(),
            None => self.file.polygon_name(face as usize),
        }
    }

    /// An error that points at the `algorithm` field.
    pub fn error_at_algorithm(&self, cause: String) -> Diagnostic {
        let text = self.scene_text();
        text.error(text.root().at("algorithm"), cause).help("`zstep list` names the algorithms and their options")
    }

    /// An error that points at a field of a stop of the tour.
    pub fn error_at_stop(&self, index: usize, field: &str, cause: &str) -> Diagnostic {
        let text = self.scene_text();
        text.error(
            text.entry("tour", index).at(field),
            format!("stop {} of the tour does not exist: {cause}", index + 1),
        )
    }

    pub(super) fn scene_text(&self) -> SceneText<'_> {
        SceneText::new(&self.text_name, &self.text)
    }
}
