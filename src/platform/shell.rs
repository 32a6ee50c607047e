//! The shell into which a printed command will be pasted.

use std::env;
use std::path::{Component, Path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Posix,
    Cmd,
    PowerShell,
}

/// What starts Python 3 on this system.
pub const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

impl Shell {
    /// On Windows it is a guess from what each shell leaves in the environment.
    pub fn of_user() -> Self {
        match () {
            () if !cfg!(windows) || env::var_os("MSYSTEM").is_some() => Self::Posix,
            () if env::var_os("PROMPT").is_some() => Self::Cmd,
            () => Self::PowerShell,
        }
    }
}

/// The path that starts this program, if `zstep` alone would not: it was unpacked from an archive, and not installed.
pub fn path_of_program() -> Option<String> {
    if cfg!(target_arch = "wasm32") {
        return None;
    }
    let program = env::current_exe().ok().filter(|program| program.file_stem().is_some_and(|stem| stem == "zstep"))?;
    let file = program.file_name()?;
    if env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(file).is_file()) {
        return None;
    }
    // A build that is run from its source tree is spoken of as the manual does.
    if program.with_file_name(".cargo-lock").exists() {
        return None;
    }
    let path = match program.strip_prefix(env::current_dir().ok()?) {
        Ok(below) => Path::new(&Component::CurDir).join(below),
        Err(_) if cfg!(windows) => program.clone(),
        // Released scripts run it from anywhere, and expect the plain name.
        Err(_) => return None,
    };
    Some(path.to_string_lossy().into_owned())
}
