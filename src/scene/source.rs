//! Where a scene comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::model_format::{has_model_ending, without_gz};
use super::{BUILTIN_SCENES, Blank, Builtin, Diagnostic, encoding, files, foreign, syntax};

/// Where a scene comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// A scene or a model.
    File(PathBuf),
    /// A scene inside the binary.
    Builtin(&'static Builtin),
    /// A new scene that has never been saved.
    Untitled(Blank),
    /// A scene or a model that a browser handed over, and the files that came with it.
    Bytes { name: String, bytes: Arc<[u8]>, beside: Arc<[HandedFile]> },
}

/// A file's name, without any folder, and its contents.
pub type HandedFile = (String, Arc<[u8]>);

impl Source {
    pub const NEW: Self = Self::Untitled(Blank::Paper);

    pub fn is_untitled(&self) -> bool {
        matches!(self, Self::Untitled(_))
    }

    /// A file in memory, with nothing beside it.
    pub fn lone(name: &str, bytes: &[u8]) -> Self {
        Self::Bytes { name: name.into(), bytes: bytes.into(), beside: Arc::default() }
    }

    /// Of files that are chosen together, the one with the lowest rank is opened.
    pub fn rank(name: &str) -> u8 {
        match name {
            _ if name.to_lowercase().ends_with(".ron") => 0,
            _ if has_model_ending(name) => 1,
            _ => 2 + u8::from(Self::is_companion(name)),
        }
    }

    /// Of files that were handed over together, the first scene, or else the first model, with the rest beside it.
    pub fn among(mut files: Vec<HandedFile>) -> Option<Self> {
        let (name, bytes) = files.remove((0..files.len()).min_by_key(|&index| Self::rank(&files[index].0))?);
        Some(Self::Bytes { name, bytes, beside: files.into() })
    }

    /// What a scene from here may name: the files beside it, and itself if it is a model.
    pub fn handed_models(&self) -> Vec<HandedFile> {
        let Self::Bytes { name, bytes, beside } = self else { return Vec::new() };
        beside.iter().cloned().chain(self.is_model().then(|| (name.clone(), Arc::clone(bytes)))).collect()
    }

    /// The same with more files beside it. A scene that no browser has handed over becomes one that has this text.
    pub fn with_beside(&self, text: &str, mut files: Vec<HandedFile>) -> Self {
        let Self::Bytes { name, bytes, beside } = self else {
            return Self::Bytes { name: self.ron_name(), bytes: text.as_bytes().into(), beside: files.into() };
        };
        let kept: Vec<_> = beside.iter().filter(|(old, _)| files.iter().all(|(new, _)| new != old)).cloned().collect();
        files.extend(kept);
        Self::Bytes { name: name.clone(), bytes: Arc::clone(bytes), beside: files.into() }
    }

    /// Whether a file is of a kind that only serves a model: its materials, or its numbers.
    pub fn is_companion(name: &str) -> bool {
        [".mtl", ".bin"].iter().any(|ending| name.to_lowercase().ends_with(ending))
    }

    /// The handed file that a written path means. A browser tells no folders, so only the last part counts.
    pub(super) fn handed(&self, written: &[u8]) -> Option<(&str, &Arc<[u8]>)> {
        let Self::Bytes { name, bytes, beside } = self else { return None };
        let all = || beside.iter().map(|(name, bytes)| (name.as_str(), bytes)).chain([(name.as_str(), bytes)]);
        let last_part = files::unquoted(written).rsplit(files::is_separator).next()?;
        all().find(|(name, _)| name.as_bytes() == written || name.as_bytes() == last_part).or_else(|| {
            let wanted = encoding::spellings(last_part);
            all().find(|(name, _)| encoding::spellings(name.as_bytes()).iter().any(|one| wanted.contains(one)))
        })
    }

    /// An existing file, or else the built-in scene of that name.
    pub fn parse(argument: &str) -> Result<Self, Diagnostic> {
        let builtin = BUILTIN_SCENES.iter().find(|scene| scene.name == argument);
        match (Path::new(argument), builtin) {
            (path, _) if path.is_file() => Ok(Self::File(path.into())),
            (_, Some(scene)) => Ok(Self::Builtin(scene)),
            (path, None) => files::find(Path::new(""), argument.as_bytes()).map(Self::File).ok_or_else(|| {
                Diagnostic::new(format!("there is no file or built-in scene named `{argument}`"))
                    .did_you_mean(files::nearest_neighbour(path).as_deref())
                    .suggest(argument, "built-in scenes", BUILTIN_SCENES.iter().map(|scene| scene.name))
            }),
        }
    }

    /// The file that it is, if it is one.
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    /// The existing file that a model's path means in a scene from here.
    pub(super) fn find(&self, written: &str) -> Option<PathBuf> {
        files::find(self.path().map_or(Path::new(""), files::folder_of), written.as_bytes())
    }

    /// How a scene from here writes the path of a model: relative, if they share a folder at most two above the scene.
    pub fn written_path(&self, model: &Path) -> String {
        let real_folder = |file: &Path| std::path::absolute(file).ok()?.parent()?.canonicalize().ok();
        let in_real_folder = real_folder(model).zip(model.file_name()).map(|(folder, name)| folder.join(name));
        let model = in_real_folder.unwrap_or(model.into());
        let relative = self.path().and_then(real_folder).and_then(|folder| {
            let mut climbs = folder.ancestors().zip(["", "..", "../.."]).filter(|(above, _)| above.parent().is_some());
            climbs.find_map(|(above, climb)| Some(Path::new(climb).join(model.strip_prefix(above).ok()?)))
        });
        // Windows puts this before a canonical path.
        relative.unwrap_or(model).to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/")
    }

    /// A short name, for menus.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
            _ => self.argument(),
        }
    }

    /// That name, fit for a new file on any system once it has another ending.
    pub fn file_name(&self) -> String {
        without_gz(&self.name()).replace(':', "-")
    }

    /// The name under which it is saved as a scene.
    pub fn ron_name(&self) -> String {
        Path::new(&self.file_name()).with_extension("ron").to_string_lossy().into_owned()
    }

    /// What opens it again on the command line.
    pub fn argument(&self) -> String {
        match self {
            Self::File(path) => path.to_string_lossy().into_owned(),
            Self::Builtin(scene) => scene.name.to_owned(),
            Self::Untitled(_) => "untitled.ron".to_owned(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    /// Whether it is a bare model and not RON. Without the ending of either, the content decides.
    pub fn is_model(&self) -> bool {
        let is_not_ron = |head: &[u8]| !syntax::starts_like_scene(&encoding::decode(head).text);
        match self {
            Self::Builtin(_) | Self::Untitled(_) => false,
            _ if has_model_ending(&self.name()) => true,
            _ if without_gz(&self.name()).to_lowercase().ends_with(".ron") => false,
            Self::Bytes { bytes, .. } => is_not_ron(&bytes[..bytes.len().min(foreign::HEAD)]),
            Self::File(path) => {
                files::open(path).and_then(|mut file| files::head(&mut file)).is_ok_and(|head| is_not_ron(&head))
            }
        }
    }
}
