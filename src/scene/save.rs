//! Writes a scene so that a crash or another editor costs nobody's work.

use std::io::{self, Read};
use std::path::Path;

use super::syntax::{self, SceneText};
use super::{Edit, Element, Scene, Source, encoding, files};
use crate::platform::files::Draft;

/// Why a scene was not saved.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    /// The file is not as it was last read or written.
    #[error("the file was changed, created or removed by another program")]
    ChangedOutside,
    /// The system refused.
    #[error("{0}")]
    Io(#[from] io::Error),
}

/// Replaces a file in one step, keeping its permissions and, where the text allows, its encoding.
///
/// `loaded` is the text that was last read or written there, or `None` for a file that must not exist yet.
/// If the disk differs from that, nothing is written unless `overwrite` is set.
pub fn save(path: &Path, text: &str, loaded: Option<&str>, overwrite: bool) -> Result<(), SaveError> {
    let mut original = Vec::new();
    let exists = match files::open(path).and_then(|mut file| file.read_to_end(&mut original)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => false,
        read => read.map(|_| true)?,
    };
    if !overwrite && exists.then(|| encoding::decode(&original).text).as_deref() != loaded {
        return Err(SaveError::ChangedOutside);
    }
    let draft = Draft::write(path, &encoding::encode_like(text, &original))?;
    let written = if exists { draft.replace() } else { draft.create() };
    written.map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => SaveError::ChangedOutside,
        _ => error.into(),
    })
}

impl Scene {
    /// A version of this scene's text, with its models' paths rewritten where they would not be found from `file`.
    pub fn moved_text(&self, text: &str, file: &Path) -> String {
        let destination = Source::File(file.into());
        let real = |source: &Source, written: &str| source.find(written)?.canonicalize().ok();
        let models = syntax::parse(&SceneText::new("", text)).map(|file| file.models).unwrap_or_default();
        let mut text = text.to_owned();
        for (model, entry) in models.iter().enumerate() {
            if let Some(found) = real(&self.source, &entry.path)
                && real(&destination, &entry.path).as_ref() != Some(&found)
            {
                let edit = Edit::set(Element::Model(model), "path", destination.written_path(&found).as_str());
                text = edit.apply(&text).unwrap_or(text);
            }
        }
        text
    }
}
