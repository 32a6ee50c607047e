//! Writes a scene so that a crash or another editor costs nobody's work.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{encoding, files};

/// Why a scene was not saved.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    /// The file is not as it was last read or written.
    #[error("the file was changed, created or removed by another program")]
    ChangedOutside,
    /// The system refused.
    #[error("cannot write the file: {0}")]
    Io(#[from] io::Error),
}

/// Replaces a file in one step, keeping its permissions and, where the text allows, its encoding.
///
/// `loaded` is the text that was last read or written there, or `None` for a file that must not exist yet.
/// If the disk differs from that, nothing is written unless `overwrite` is set.
pub fn save(path: &Path, text: &str, loaded: Option<&str>, overwrite: bool) -> Result<(), SaveError> {
    let path = behind_links(path);
    let mut original = Vec::new();
    let exists = match files::open(&path).and_then(|mut file| file.read_to_end(&mut original)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => false,
        read => read.map(|_| true)?,
    };
    if !overwrite && exists.then(|| encoding::decode(&original).text).as_deref() != loaded {
        return Err(SaveError::ChangedOutside);
    }
    replace(&path, &encoding::encode_like(text, &original), exists).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => SaveError::ChangedOutside,
        _ => error.into(),
    })
}

/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(files::folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(64).last().unwrap_or_default()
}

#[cfg(not(target_arch = "wasm32"))]
fn replace(path: &Path, bytes: &[u8], exists: bool) -> io::Result<()> {
    use std::io::Write;

    let permissions = exists.then(|| path.metadata()).transpose()?.map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    // Made like any new file: a temporary one would be private to its owner.
    let folder = Path::new(".").join(files::folder_of(path));
    let mut file = tempfile::Builder::new().prefix(".zstep").make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    if exists { file.persist(path) } else { file.persist_noclobber(path) }.map(drop).map_err(|failure| failure.error)
}

#[cfg(target_arch = "wasm32")]
fn replace(_: &Path, _: &[u8], _: bool) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
