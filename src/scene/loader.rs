//! Loads scenes, and keeps their meshes for the next load.

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::assemble::{Effort, assemble, text_name};
use super::builtin::BuiltinModel;
use super::files::{self, Companion, FileVersion, Limit};
use super::import::{self, Asset};
use super::syntax::{self, SceneText};
use super::{Diagnostic, Scene, Source, Up, builtin_models, encoding, notes};

/// Loads scenes. A model is parsed again only when one of its files has changed.
#[derive(Clone, Default)]
pub struct Loader {
    cache: FxHashMap<Origin, Cached>,
    /// Each with its version from before it was read.
    watched: Vec<(PathBuf, FileVersion)>,
    /// The text of the last source, if that could be read, whether or not it is a scene.
    pub text: Option<String>,
}

/// Where a model's text is.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Origin {
    File(PathBuf),
    Builtin(BuiltinModel),
    /// The source itself or a file beside it, as a browser handed it over.
    Handed(String),
}

#[derive(Clone)]
struct Cached {
    asset: Arc<Asset>,
    /// The files that it was made from, and those that were missing.
    versions: Vec<(PathBuf, FileVersion)>,
    /// For a handed model, all that was handed over: its materials may come later.
    handed: Vec<Arc<[u8]>>,
}

impl Loader {
    /// Loads a scene or a bare model. `progress` goes from 0 to 1 while a model is read.
    pub fn load(&mut self, source: &Source, progress: &mut dyn FnMut(f32)) -> Result<Scene, Diagnostic> {
        self.load_with_up(source, Up::default(), progress)
    }

    /// The same, with this axis of a bare model up.
    pub fn load_with_up(
        &mut self,
        source: &Source,
        up: Up,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Scene, Diagnostic> {
        self.start_watching(source);
        self.text = None;
        if source.is_model() {
            self.text = Some(up.scene_text(source));
            return self.build(source, up.scene_text(source), progress);
        }
        let bytes: Cow<[u8]> = match source {
            Source::File(path) => files::read(path, Limit::RON)?.into(),
            Source::Untitled(blank) => blank.text().as_bytes().into(),
            Source::Builtin(scene) => scene.text.as_bytes().into(),
            Source::Bytes { name, bytes, .. } => {
                Limit::RON.admit(name, bytes, bytes.len() as u64).map(|()| bytes[..].into())?
            }
        };
        let decoded = encoding::decode(&bytes);
        drop(bytes);
        self.text = Some(decoded.text.clone());
        let mut scene = self.build(source, decoded.text, progress)?;
        scene.warnings.extend(decoded.guess.and_then(|page| notes::guessed_code_page(&scene, page)));
        Ok(scene)
    }

    /// Loads edited RON in place of the source's own. Paths are relative to the source.
    pub fn load_text(&mut self, source: &Source, text: &str) -> Result<Scene, Diagnostic> {
        self.start_watching(source);
        Limit::RON.admit(&source.argument(), &[], text.len() as u64)?;
        self.build(source, text.to_owned(), &mut |_| {})
    }

    /// Every file that the last load read or looked for, whether or not it succeeded.
    pub fn watched(&self) -> Vec<PathBuf> {
        let mut seen = FxHashSet::default();
        self.watched.iter().map(|(path, _)| path).filter(|path| seen.insert(*path)).cloned().collect()
    }

    /// Whether one of those files has changed since it was read.
    pub fn is_outdated(&self) -> bool {
        self.watched.iter().any(|(path, version)| files::version(path) != *version)
    }

    /// Also watches what another load has read, and keeps its meshes.
    pub fn join(&mut self, other: Self) {
        self.watched.extend(other.watched);
        self.cache.extend(other.cache);
    }

    fn start_watching(&mut self, source: &Source) {
        self.watched =
            if let Source::File(path) = source { vec![(path.clone(), files::version(path))] } else { Vec::new() };
    }

    fn build(&mut self, source: &Source, text: String, progress: &mut dyn FnMut(f32)) -> Result<Scene, Diagnostic> {
        let is_model = source.is_model();
        let text_name = text_name(source);
        let scene_text = SceneText::new(&text_name, &text);
        let file = syntax::parse(&scene_text)?;

        let mut assets = Vec::new();
        let mut by_key = FxHashMap::default();
        let mut used = FxHashSet::default();
        for (index, entry) in file.models.iter().enumerate() {
            if let Entry::Vacant(new) = by_key.entry(entry.mesh_key()) {
                let at_path = |cause: String| scene_text.error(scene_text.entry("models", index).at("path"), cause);
                let is_source = is_model && entry.path == source.name();
                let origin = match source {
                    Source::File(path) if is_source => Origin::File(path.clone()),
                    Source::Bytes { name, .. } if is_source => Origin::Handed(name.clone()),
                    _ => match BuiltinModel::of(entry, at_path)? {
                        Some(model) => Origin::Builtin(model),
                        None => self.find_model(source, &entry.path, at_path)?,
                    },
                };
                let asset =
                    self.asset(&origin, source, progress).map_err(|error| match at_path(String::new()).line() {
                        Some(line) if !is_source => error.help(format!("the model is named at {text_name}:{line}")),
                        _ => error,
                    })?;
                used.insert(origin);
                new.insert(asset);
            }
            assets.push(Arc::clone(&by_key[&entry.mesh_key()]));
        }
        let scene = assemble(source, text, file, assets, Effort::Thorough)?;
        // Not after a failure: fixing a typo should not cost the meshes.
        self.cache.retain(|origin, _| used.contains(origin));
        Ok(scene)
    }

    fn find_model(
        &mut self,
        source: &Source,
        path: &str,
        error: impl Fn(String) -> Diagnostic,
    ) -> Result<Origin, Diagnostic> {
        if path.contains("://") && files::is_remote(path.as_bytes()) {
            let error = error(format!("`{path}` is a URL, and zstep reads only files"));
            return Err(error.help("download the model, and write its path"));
        }
        let folder = match source {
            Source::File(scene) => files::folder_of(scene),
            Source::Builtin(_) | Source::Untitled(_) => Path::new(""),
            Source::Bytes { .. } => {
                let help = "open the scene and its models together; if the scene is open already, open the model now";
                let found = source.handed(path.as_bytes()).map(|(name, _)| Origin::Handed(name.to_owned()));
                return found.ok_or_else(|| error(format!("cannot reach the model `{path}`")).help(help));
            }
        };
        files::find(folder, path.as_bytes()).map(Origin::File).ok_or_else(|| {
            let missing = files::literal(folder, path.as_bytes());
            let builtin = builtin_models().find(|name| name.eq_ignore_ascii_case(path.trim_end_matches(".obj")));
            let builtin = builtin.map(|name| format!("builtin:{name}"));
            let error = error(format!("cannot find the model `{path}`"))
                .did_you_mean(files::nearest_neighbour(&missing).or(builtin).as_deref())
                .help(format!("paths are relative to the scene file, so this one means {}", missing.display()));
            self.watched.push((missing, None));
            error
        })
    }

    fn asset(
        &mut self,
        origin: &Origin,
        source: &Source,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Arc<Asset>, Diagnostic> {
        let handed: Vec<_> = match origin {
            Origin::Handed(_) => source.handed_models().into_iter().map(|(_, bytes)| bytes).collect(),
            _ => Vec::new(),
        };
        let is_fresh = |cached: &&Cached| {
            cached.handed.len() == handed.len()
                && cached.handed.iter().all(|old| handed.iter().any(|new| Arc::ptr_eq(old, new)))
                && cached.versions.iter().all(|(path, version)| files::version(path) == *version)
        };
        if let Some(cached) = self.cache.get(origin).filter(is_fresh) {
            self.watched.extend(cached.versions.iter().cloned());
            return Ok(Arc::clone(&cached.asset));
        }
        self.cache.remove(origin);

        let mut versions = Vec::new();
        let asset = match origin {
            Origin::File(path) => read_model(path, &mut versions, progress),
            Origin::Builtin(model) => model.load(),
            Origin::Handed(name) => {
                let bytes = source.handed(name.as_bytes()).map_or(&[][..], |(_, bytes)| bytes);
                Limit::MODEL.admit(name, bytes, bytes.len() as u64)?;
                let mut fetch = |written: &[u8], limit: Limit| {
                    let (name, bytes) = source.handed(written)?;
                    let admitted = limit.admit(name, bytes, bytes.len() as u64);
                    Some(admitted.map(|()| Companion { name: name.into(), bytes: bytes.to_vec() }))
                };
                import::load(name, bytes.into(), &mut fetch, progress)
            }
        };
        self.watched.extend(versions.iter().cloned());
        let asset = Arc::new(asset?);
        self.cache.insert(origin.clone(), Cached { asset: Arc::clone(&asset), versions, handed });
        Ok(asset)
    }
}

/// Each file is noted before it is read, so that a change during the reading is noticed next time.
fn read_model(
    path: &Path,
    versions: &mut Vec<(PathBuf, FileVersion)>,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    versions.push((path.to_owned(), files::version(path)));
    let folder = files::folder_of(path);
    let mut fetch = |written: &[u8], limit: Limit| {
        // Exporters often write a path that existed only on their own machine.
        let beside = written.rsplit(files::is_separator).next().unwrap_or(written);
        let names = if files::is_remote(written) { vec![beside] } else { vec![written, beside] };
        let found = names.iter().find_map(|name| files::find(folder, name));
        let places = found
            .clone()
            .map_or_else(|| names.iter().map(|name| files::literal(folder, name)).collect(), |path| vec![path]);
        versions.extend(places.into_iter().map(|path| (path.clone(), files::version(&path))));
        found.map(|path| Ok(Companion { bytes: files::read(&path, limit)?, name: path.display().to_string() }))
    };
    import::load(&path.to_string_lossy(), files::read(path, Limit::MODEL)?.into(), &mut fetch, progress)
}
