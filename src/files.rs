//! Writing results so that a failure leaves existing files as they were.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Writes all files beside their places first, and only then moves them in.
pub fn write_all(files: Vec<(PathBuf, Vec<u8>)>) -> Result<(), String> {
    let failed = |path: &Path, error: std::io::Error| format!("{} cannot be written: {}", path.display(), error.kind());
    let mut staged = Vec::new();
    for (path, bytes) in &files {
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        let draft = match target.metadata() {
            Ok(found) if found.is_dir() => return Err(format!("{} is a folder", path.display())),
            // A device or a pipe is written to, not replaced.
            Ok(found) if !found.is_file() => None,
            found => Some(
                stage(&target, bytes, found.ok().map(|found| found.permissions()))
                    .map_err(|error| failed(path, error))?,
            ),
        };
        staged.push((draft, target));
    }
    for ((draft, target), (path, bytes)) in staged.into_iter().zip(&files) {
        let written = draft
            .map_or_else(|| std::fs::write(path, bytes), |draft| draft.persist(target).map_err(|error| error.error));
        written.map_err(|error| failed(path, error))?;
    }
    Ok(())
}

fn stage(
    target: &Path,
    bytes: &[u8],
    permissions: Option<std::fs::Permissions>,
) -> std::io::Result<tempfile::TempPath> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created in the ordinary way, the file gets the user's usual permissions.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    Ok(draft.into_temp_path())
}
