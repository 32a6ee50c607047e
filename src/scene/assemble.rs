//! Puts a scene together from its text and its models. No file is read here.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zstep_api::{Bounds, Grid, MAX_COPIES, MAX_FACES, Mesh, Model, World};

use super::builtin::BuiltinModel;
use super::color::BACKGROUND;
use super::first_look::first_look;
use super::format::MAX_MAGNITUDE;
use super::import::Asset;
use super::syntax::{self, SceneText};
use super::{Blank, Diagnostic, ModelEntry, PolygonEntry, Scene, SceneFile, Source, notes};
use crate::text::count;

const MAX_MODEL_WARNINGS: usize = 20;

/// How long may be spent on looking at the first picture.
#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// For an edit, which the window waits for.
    Quick,
    Thorough,
}

impl Effort {
    fn max_faces(self) -> u32 {
        match self {
            Self::Quick => 50_000,
            Self::Thorough => 5_000_000,
        }
    }
}

impl Scene {
    /// A scene with nothing in it.
    pub fn blank(source: &Source) -> Self {
        let text = Blank::Paper.text();
        let file = syntax::parse(&SceneText::new("", text));
        let scene = file.and_then(|file| assemble(source, text.into(), file, Vec::new(), Effort::Quick));
        scene.expect("the blank scene is valid")
    }

    /// The scene of another text, made at once from this one's models and the small built-in ones. Any other model is
    /// empty until it is loaded.
    pub fn with_text(&self, source: &Source, text: &str) -> Result<Self, Diagnostic> {
        self.with_parsed(source, text.into(), syntax::parse(&SceneText::new(&text_name(source), text))?)
    }

    pub(super) fn with_parsed(&self, source: &Source, text: String, file: SceneFile) -> Result<Self, Diagnostic> {
        let name = text_name(source);
        let located = SceneText::new(&name, &text);
        let mut known: FxHashMap<_, _> =
            self.file.models.iter().map(ModelEntry::mesh_key).zip(self.assets.iter().cloned()).collect();
        let mut assets = Vec::new();
        for (index, entry) in file.models.iter().enumerate() {
            let builtin =
                BuiltinModel::of(entry, |cause| located.error(located.entry("models", index).at("path"), cause))?;
            let asset = match known.entry(entry.mesh_key()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => {
                    let small = builtin.filter(|model| model.is_small());
                    new.insert(Arc::new(small.map_or_else(|| Ok(Asset::empty()), BuiltinModel::load)?))
                }
            };
            assets.push(Arc::clone(asset));
        }
        assemble(source, text, file, assets, Effort::Quick)
    }

    /// Whether one of its models has not been loaded.
    pub fn lacks_a_model(&self) -> bool {
        self.assets.iter().any(|asset| asset.face_count() == 0)
    }

    /// Whether such a model is among the files that a browser has handed over.
    pub fn lacks_a_model_of(&self, handed: &Source) -> bool {
        let mut models = self.file.models.iter().zip(&self.assets);
        models.any(|(entry, asset)| asset.face_count() == 0 && handed.handed(entry.path.as_bytes()).is_some())
    }

    fn has_models_of(&self, other: &Self) -> bool {
        self.assets.iter().map(Arc::as_ptr).eq(other.assets.iter().map(Arc::as_ptr))
    }

    /// Whether every algorithm takes the same steps in both.
    pub fn runs_like(&self, other: &Self) -> bool {
        let settings =
            |scene: &Self| (scene.size, scene.algorithm.clone(), scene.cull_back_faces, scene.file.convention);
        settings(self) == settings(other)
            && self.file.cameras == other.file.cameras
            && self.file.polygons == other.file.polygons
            && self.file.models == other.file.models
            && self.has_models_of(other)
    }

    /// Whether both have one text, the same warnings and the very same models.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.text == other.text && self.warnings == other.warnings && self.has_models_of(other)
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
    effort: Effort,
) -> Result<Scene, Diagnostic> {
    let text_name = text_name(source);
    let (world, first_parts) = place(&SceneText::new(&text_name, &text), &file, &assets)?;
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
        world: Arc::new(world),
        warnings,
        text,
        file,
        text_name,
        is_of_a_model: source.is_model(),
        assets,
        first_parts,
    };
    scene.warnings.extend(notes::points_without_z(&scene));
    scene.warnings.extend(notes::walls_without_length(&scene));
    scene.warnings.extend(notes::off_the_paper(&scene));
    scene.warnings.extend(notes::warped_polygons(&scene));
    scene.warnings.extend(notes::polygons_in_one_plane(&scene));
    if !scene.lacks_a_model() {
        scene.warnings.extend(first_look(&scene, effort.max_faces()));
    }
    Ok(scene)
}

/// The world, and where among its models each of the file's begins.
fn place(text: &SceneText, file: &SceneFile, assets: &[Arc<Asset>]) -> Result<(World, Vec<usize>), Diagnostic> {
    check_counts(text, file, assets)?;
    let polygons: Vec<_> = file.polygons.iter().map(PolygonEntry::vertices).collect();
    let mut models: Vec<Model> =
        (!polygons.is_empty()).then(|| Mesh::of_polygons(&polygons).into()).into_iter().collect();
    let mut first_parts = Vec::new();
    for (index, (entry, asset)) in file.models.iter().zip(assets).enumerate() {
        let first = models.len();
        first_parts.push(first);
        add_parts(entry, asset, &mut models);
        let bounds = models[first..].iter().map(Model::bounds).fold(Bounds::EMPTY, Bounds::union);
        if asset.face_count() > 0 && bounds.min.abs().max(bounds.max.abs()).max_element() > MAX_MAGNITUDE {
            let error = text.error(text.entry("models", index), "placed like this, the model reaches beyond 1e100");
            return Err(error.help("lower its `scale`, its `translate` or its grid's `step`"));
        }
    }
    Ok((World::new(models), first_parts))
}

fn check_counts(text: &SceneText, file: &SceneFile, assets: &[Arc<Asset>]) -> Result<(), Diagnostic> {
    let mut faces = file.polygons.len() as u64;
    let mut copies = u64::from(faces > 0);
    for (index, (entry, asset)) in file.models.iter().zip(assets).enumerate() {
        faces = faces.saturating_add(entry.grid().copies().saturating_mul(asset.face_count()));
        copies += entry.grid().copies() * asset.parts.len() as u64;
        for (number, what, limit) in [(faces, "faces", MAX_FACES), (copies, "copies of meshes", MAX_COPIES)] {
            if number > limit {
                let cause =
                    format!("{} {what} are past a limit: a scene may have at most {}", count(number), count(limit));
                let help = if entry.grid.is_some() { "lower the grid's `count`" } else { "export a part of the model" };
                return Err(text.error(text.entry("models", index).at("grid"), cause).help(help));
            }
        }
    }
    Ok(())
}

/// Faces are numbered copy by copy, so a model of several parts cannot leave its grid to the world.
fn add_parts(entry: &ModelEntry, asset: &Asset, models: &mut Vec<Model>) {
    let grid = entry.grid();
    let (copies, grid_of_a_part) = if asset.parts.len() == 1 { (1, grid) } else { (grid.copies() as u32, Grid::ONE) };
    for copy in 0..copies {
        let mut world_from_model = entry.placement().world_from_model();
        world_from_model.translation += grid.offset(copy);
        for part in &asset.parts {
            models.push(Model::new(Arc::clone(&part.mesh), world_from_model * part.model_from_mesh, grid_of_a_part));
        }
    }
}
