//! Noticing that a file was saved while the window sleeps.

use std::path::PathBuf;
use std::sync::mpsc::Receiver;

pub struct Watcher {
    changes: Receiver<()>,
    #[cfg(not(target_arch = "wasm32"))]
    _watching: notify::RecommendedWatcher,
}

impl Watcher {
    /// Calls `wake` on another thread when one of the files changes. `None` if the system cannot watch them all.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn start(files: &[PathBuf], wake: fn()) -> Option<Self> {
        use notify::Watcher as _;

        // A link can be replaced, and so can the file behind it.
        let as_named = |file: &PathBuf| {
            let file = std::path::absolute(file).ok()?;
            Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
        };
        let behind_links = files.iter().flat_map(|file| std::path::absolute(super::files::behind_links(file)));
        let files: Vec<PathBuf> = files.iter().filter_map(as_named).chain(behind_links).collect();
        let watched = files.clone();
        let (sender, changes) = std::sync::mpsc::channel();
        let mut watching = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let concerns = |path: &PathBuf| watched.iter().any(|file| file.starts_with(path));
            let is_news =
                event.is_ok_and(|it| it.need_rescan() || (!it.kind.is_access() && it.paths.iter().any(concerns)));
            if is_news && sender.send(()).is_ok() {
                wake();
            }
        })
        .ok()?;
        // Editors save by putting a new file in place of the old, so it is the folders that are watched.
        for file in &files {
            let folder = file.ancestors().skip(1).find(|folder| folder.is_dir())?;
            watching.watch(folder, notify::RecursiveMode::NonRecursive).ok()?;
        }
        Some(Self { changes, _watching: watching })
    }

    #[cfg(target_arch = "wasm32")]
    pub fn start(_: &[PathBuf], _: fn()) -> Option<Self> {
        None
    }

    /// Whether a file has changed since this was last asked.
    pub fn has_noticed(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}
