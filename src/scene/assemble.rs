//! Puts a scene together from its text and its models. No file is read here.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zstep_api::{MAX_FACES, Mesh, Model, World};

use super::color::BACKGROUND;
use super::format::MAX_MAGNITUDE;
use super::import::obj::Asset;
use super::syntax::{self, SceneText};
use super::{Diagnostic, PolygonEntry, Scene, SceneFile, Source, builtin, notes};
use crate::text::count;

const MAX_MODEL_WARNINGS: usize = 20;

impl Scene {
    /// A scene with nothing in it.
    pub fn blank() -> Self {
        let file = syntax::parse(&SceneText::new("", builtin::BLANK));
        let scene = file.and_then(|file| assemble(&Source::Untitled, builtin::BLANK.into(), file, Vec::new()));
        scene.expect("the blank scene is valid")
    }

    /// The scene of another text, made at once from this one's models. Any other model is empty until it is loaded.
    pub fn with_text(&self, source: &Source, text: &str) -> Result<Self, Diagnostic> {
        let file = syntax::parse(&SceneText::new(&text_name(source), text))?;
        let known: FxHashMap<&str, &Arc<Asset>> =
            self.file.models.iter().map(|entry| entry.path.as_str()).zip(&self.assets).collect();
        let asset = |path: &str| known.get(path).map_or_else(|| Arc::new(Asset::empty()), |&asset| Arc::clone(asset));
        let assets = file.models.iter().map(|entry| asset(&entry.path)).collect();
        assemble(source, text.to_owned(), file, assets)
    }

    /// Whether one of its models has not been loaded.
    pub fn lacks_a_model(&self) -> bool {
        self.assets.iter().any(|asset| asset.mesh.face_count() == 0)
    }

    /// Whether both have one text and the very same models.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.text == other.text && self.assets.iter().map(Arc::as_ptr).eq(other.assets.iter().map(Arc::as_ptr))
    }
}

/// What reports call a scene's text.
pub(super) fn text_name(source: &Source) -> String {
    source.argument() + if source.is_model() { " (as a scene)" } else { "" }
}

/// `assets` has a model for each of the file's `models`.
pub(super) fn assemble(
    source: &Source,
    text: String,
    file: SceneFile,
    assets: Vec<Arc<Asset>>,
) -> Result<Scene, Diagnostic> {
    let text_name = text_name(source);
    let world = Arc::new(place(&SceneText::new(&text_name, &text), &file, &assets)?);
    let mut seen = FxHashSet::default();
    let distinct = assets.iter().filter(|asset| seen.insert(Arc::as_ptr(asset)));
    let warnings = distinct.flat_map(|asset| asset.warnings.iter().cloned()).take(MAX_MODEL_WARNINGS).collect();
    let mut scene = Scene {
        source: source.clone(),
        title: file.title.clone().filter(|title| !title.trim().is_empty()).unwrap_or_else(|| source.name()),
        about: file.about.clone(),
        size: file.picture_size(),
        algorithm: file.algorithm.clone(),
        background: file.background.unwrap_or(BACKGROUND),
        cull_back_faces: file.cull_back_faces,
        world,
        warnings,
        text,
        file,
        text_name,
        assets,
    };
    scene.warnings.extend(notes::points_without_z(&scene));
    scene.warnings.extend(notes::walls_without_length(&scene));
    scene.warnings.extend(notes::off_the_paper(&scene));
    scene.warnings.extend(notes::warped_polygons(&scene));
    if !scene.lacks_a_model() {
        scene.warnings.extend(notes::nothing_in_view(&scene));
    }
    Ok(scene)
}

fn place(text: &SceneText, file: &SceneFile, assets: &[Arc<Asset>]) -> Result<World, Diagnostic> {
    let polygons: Vec<_> = file.polygons.iter().map(PolygonEntry::corners).collect();
    let mut models: Vec<Model> =
        (!polygons.is_empty()).then(|| Mesh::of_polygons(&polygons).into()).into_iter().collect();
    let mut faces = polygons.len() as u64;
    for (index, (entry, asset)) in file.models.iter().zip(assets).enumerate() {
        let model = Model::new(Arc::clone(&asset.mesh), entry.world_from_mesh(), entry.grid());
        faces += model.grid.copies() * u64::from(model.mesh.face_count());
        if faces > MAX_FACES {
            let cause =
                format!("{} faces are past a limit: a scene may have at most {}", count(faces), count(MAX_FACES));
            return Err(text.error(text.entry("models", index).at("grid"), cause).help("lower the grid's `count`"));
        }
        let bounds = model.bounds();
        if model.mesh.face_count() > 0 && bounds.min.abs().max(bounds.max.abs()).max_element() > MAX_MAGNITUDE {
            let error = text.error(text.entry("models", index), "placed like this, the model reaches beyond 1e100");
            return Err(error.help("lower its `scale`, its `translate` or its grid's `step`"));
        }
        models.push(model);
    }
    Ok(World::new(models))
}
