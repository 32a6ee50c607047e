//! Small texts that outlast the program, by name: files in the user's state folder, or a browser's local storage.
//!
//! A name can be claimed. The claim ends with the program, however that ends.

#[cfg(not(target_arch = "wasm32"))]
pub use desktop::Storage;
#[cfg(target_arch = "wasm32")]
pub use page::Storage;

#[cfg(not(target_arch = "wasm32"))]
mod desktop {
    use std::fs::{self, File, TryLockError};
    use std::io;
    use std::path::PathBuf;

    use crate::platform::files::Draft;

    /// The default keeps nothing.
    #[derive(Default)]
    pub struct Storage {
        folder: Option<PathBuf>,
        claims: Vec<(String, File)>,
    }

    impl Storage {
        pub fn in_folder(folder: PathBuf) -> Self {
            Self { folder: Some(folder), claims: Vec::new() }
        }

        pub fn of_user() -> Self {
            let folders = directories::ProjectDirs::from("", "", "zstep");
            folders
                .map_or_else(Self::default, |it| Self::in_folder(it.state_dir().unwrap_or(it.data_local_dir()).into()))
        }

        fn path(&self, name: &str, ending: &str) -> Option<PathBuf> {
            Some(self.folder.as_ref()?.join(format!("{name}.{ending}")))
        }

        pub fn read(&self, name: &str) -> Option<String> {
            fs::read_to_string(self.path(name, "json")?).ok()
        }

        pub fn write(&mut self, name: &str, text: &str) -> io::Result<()> {
            let Some(folder) = &self.folder else { return Ok(()) };
            fs::create_dir_all(folder)?;
            Draft::write(&folder.join(format!("{name}.json")), text.as_bytes())?.replace()
        }

        pub fn remove(&mut self, name: &str) {
            self.claims.retain(|(claimed, _)| claimed != name);
            for path in ["json", "lock"].into_iter().filter_map(|ending| self.path(name, ending)) {
                // What stays is offered once more, which loses nothing.
                let _ = fs::remove_file(path);
            }
        }

        /// Claims a name, unless a running program has. Where files cannot be locked, every claim is granted.
        pub fn claim(&mut self, name: &str) -> bool {
            if self.claims.iter().any(|(claimed, _)| claimed == name) {
                return true;
            }
            let Some((folder, path)) = self.folder.as_ref().zip(self.path(name, "lock")) else { return true };
            let Ok(lock) = fs::create_dir_all(folder).and_then(|()| File::create(path)) else { return true };
            // A program that was killed just now takes a moment to let go.
            let is_taken = [0, 20, 60, 120].into_iter().all(|ms| {
                std::thread::sleep(std::time::Duration::from_millis(ms));
                matches!(lock.try_lock(), Err(TryLockError::WouldBlock))
            });
            if !is_taken {
                self.claims.push((name.to_owned(), lock));
            }
            !is_taken
        }

        pub fn names(&self) -> Vec<String> {
            let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
            entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".json")?.to_owned())).collect()
        }
    }
}

#[cfg(target_arch = "wasm32")]
mod page {
    use std::collections::BTreeMap;

    use crate::platform::browser::Request;

    /// What was stored when the page opened, less what other open pages have claimed.
    #[derive(Default)]
    pub struct Storage(pub BTreeMap<String, String>);

    impl Storage {
        pub fn read(&self, name: &str) -> Option<String> {
            self.0.get(name).cloned()
        }

        /// The page's script reports a failure itself.
        pub fn write(&mut self, name: &str, text: &str) -> std::io::Result<()> {
            Request::Store { name, text: Some(text) }.send();
            self.0.insert(name.to_owned(), text.to_owned());
            Ok(())
        }

        pub fn remove(&mut self, name: &str) {
            Request::Store { name, text: None }.send();
            self.0.remove(name);
        }

        pub fn claim(&mut self, name: &str) -> bool {
            Request::Claim { name }.send();
            true
        }

        pub fn names(&self) -> Vec<String> {
            self.0.keys().cloned().collect()
        }
    }
}
