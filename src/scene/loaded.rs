//! A scene that is ready to draw.

use std::sync::Arc;

use zstep_api::{Bounds, Camera, Instance, Model, View, World};

use super::import::{Asset, Part};
use super::syntax::SceneText;
use super::{Diagnostic, Element, Rgb, SceneFile, Source};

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
    /// The decoded RON. For a bare model, a scene that names it.
    pub text: String,
    pub file: SceneFile,
    /// What reports call `text`.
    pub(super) text_name: String,
    /// Whether the source is a bare model.
    pub(super) is_of_a_model: bool,
    /// For each of the file's `models`.
    pub(super) assets: Vec<Arc<Asset>>,
    /// For each of them, the index of its first part among the world's models.
    pub(super) first_parts: Vec<usize>,
}

/// What a copy of a mesh in the world is a copy of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Provenance {
    /// The index in `file.models`.
    pub model: usize,
    /// The copy of that model, in its grid.
    pub copy: usize,
    /// Which of the model's parts it is, and how many there are.
    pub part: usize,
    pub parts: usize,
}

impl Scene {
    /// The world through a camera, with back faces culled if the scene says so.
    pub fn view(&self, camera: Camera, size: (u16, u16)) -> View {
        View::new(Arc::clone(&self.world), camera, size.0, size.1).culling_back_faces(self.cull_back_faces)
    }

    /// `None` for the polygons.
    pub fn provenance(&self, instance: &Instance) -> Option<Provenance> {
        let model = self.first_parts.partition_point(|&first| first <= instance.model).checked_sub(1)?;
        let parts = self.assets[model].parts.len();
        let place = instance.model - self.first_parts[model] + instance.index_in_model as usize;
        Some(Provenance { model, copy: place / parts, part: place % parts, parts })
    }

    /// The index in `file.models` that a face comes from, and its number in its mesh. `None` for a polygon.
    pub fn model_of(&self, face: u32) -> Option<(usize, u32)> {
        self.part_of(face).map(|(model, _, number)| (model, number))
    }

    fn part_of(&self, face: u32) -> Option<(usize, &Part, u32)> {
        let (instance, number) = (face as usize >= self.file.polygons.len()).then(|| self.world.locate(face))?;
        let Provenance { model, part, .. } = self.provenance(&instance)?;
        Some((model, &self.assets[model].parts[part], number))
    }

    /// The box around all copies of one of the file's `models`.
    pub fn model_bounds(&self, model: usize) -> Option<Bounds> {
        let end = self.first_parts.get(model + 1).copied().unwrap_or(self.world.models().len());
        let parts = &self.world.models()[*self.first_parts.get(model)?..end];
        Some(parts.iter().map(Model::bounds).fold(Bounds::EMPTY, Bounds::union))
    }

    /// A polygon's name, or a model's name with the face's number in the world.
    pub fn face_name(&self, face: u32) -> String {
        let name = self.object_name(face);
        if self.model_of(face).is_some() { format!("{name} #{face}") } else { name }
    }

    /// A face's colour before shading.
    pub fn face_color(&self, face: u32) -> Rgb {
        match self.part_of(face) {
            Some((model, part, number)) => self.file.models[model].color.unwrap_or_else(|| part.color(number)),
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
        self.error_at(Element::Scene, "algorithm", cause).help("`zstep list` names the algorithms and their options")
    }

    /// An error that points at a field of a stop of the tour.
    pub fn error_at_stop(&self, index: usize, field: &str, cause: &str) -> Diagnostic {
        self.error_at(Element::Stop(index), field, format!("stop {} of the tour does not exist: {cause}", index + 1))
    }

    /// The line that a report points at, if that is one of the scene's text and not of a model.
    pub fn line_of(&self, report: &Diagnostic) -> Option<usize> {
        report.line().filter(|_| report.is_in(&self.text_name))
    }

    /// An error that points at a field of an element.
    pub fn error_at(&self, element: Element, field: &str, cause: impl AsRef<str>) -> Diagnostic {
        let text = self.scene_text();
        text.error(element.node(text.root()).at(field), cause)
    }

    pub(super) fn scene_text(&self) -> SceneText<'_> {
        SceneText::new(&self.text_name, &self.text)
    }
}
