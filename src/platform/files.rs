//! The one way in which files are written: whole or not at all, so that a failure leaves them as they were.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Where a path leads. Unlike `canonicalize`, this also follows a link whose target does not exist yet.
pub fn behind_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let target = std::iter::successors(Some(path.to_owned()), follow).take(64).last().unwrap_or_default();
    let in_real_folder = || Some(folder_of(&target).canonicalize().ok()?.join(target.file_name()?));
    in_real_folder().unwrap_or(target)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// A device or a pipe is written to, not replaced.
pub fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// A file's new contents, complete and beside it. Dropping this leaves the file as it is.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn write(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let target = behind_links(path);
        let folder = folder_of(&target);
        let existing = target.metadata().ok();
        if !folder.is_dir() {
            return Err(io::Error::other(format!("there is no folder {}", folder.display())));
        }
        if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it is a folder"));
        }
        if let Some(existing) = &existing {
            // A rename asks only the folder, so the file is asked here.
            if existing.permissions().readonly() {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            File::options().write(true).open(&target)?;
        }
        // Created in the ordinary way, the file gets the user's usual permissions.
        let mut file = tempfile::Builder::new().prefix(".zstep").make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(Self { file, target })
    }

    pub fn replace(self) -> io::Result<()> {
        self.file.persist(self.target).map(drop).map_err(|failure| failure.error)
    }

    /// Fails if the file exists by now.
    pub fn create(self) -> io::Result<()> {
        self.file.persist_noclobber(self.target).map(drop).map_err(|failure| failure.error)
    }
}

pub fn unwritable(path: &Path, error: &io::Error) -> String {
    format!("{} cannot be written: {error}", path.display())
}

/// Writes several files. None is replaced until all that can fail has gone well.
pub fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), String> {
    let (streams, regular): (Vec<_>, Vec<_>) = files.iter().partition(|(path, _)| is_stream(path));
    let mut drafts = Vec::new();
    for (path, bytes) in regular {
        drafts.push((path, Draft::write(path, bytes).map_err(|error| unwritable(path, &error))?));
    }
    for (path, bytes) in streams {
        fs::write(path, bytes).map_err(|error| unwritable(path, &error))?;
    }
    for (path, draft) in drafts {
        draft.replace().map_err(|error| unwritable(path, &error))?;
    }
    Ok(())
}
