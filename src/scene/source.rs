//! Where a scene comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{BUILTIN_SCENES, Builtin, Diagnostic, encoding, files, foreign, text};

/// Where a scene comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    /// A RON or OBJ file.
    File(PathBuf),
    /// A scene inside the binary.
    Builtin(&'static Builtin),
    /// A RON or OBJ file that a browser handed over.
    Bytes { name: String, bytes: Arc<[u8]> },
}

impl Source {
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

    /// A short name, for menus.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
            _ => self.argument(),
        }
    }

    /// What opens it again on the command line.
    pub fn argument(&self) -> String {
        match self {
            Self::File(path) => path.to_string_lossy().into_owned(),
            Self::Builtin(scene) => scene.name.to_owned(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    /// Whether it is a bare model and not RON. Without either extension, the content decides.
    pub fn is_model(&self) -> bool {
        let is_not_ron = |head: &[u8]| !text::starts_like_scene(&encoding::decode(head).text);
        let extension = Path::new(&self.name()).extension().map(|extension| extension.to_ascii_lowercase());
        match (self, extension) {
            (Self::Builtin(_), _) => false,
            (_, Some(extension)) if extension == "obj" || extension == "ron" => extension == "obj",
            (Self::Bytes { bytes, .. }, _) => is_not_ron(&bytes[..bytes.len().min(foreign::HEAD)]),
            (Self::File(path), _) => {
                files::open(path).and_then(|mut file| files::head(&mut file)).is_ok_and(|head| is_not_ron(&head))
            }
        }
    }
}
