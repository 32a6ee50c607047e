//! The lines of a program's source that its steps name. A program must not get any other file shown.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use zstep_api::internal::{SourceFile, SourceLine};

use crate::words;

const MAX_FILES: usize = 256;
const MAX_BYTES: u64 = 2 << 20;
/// A word of the command with one of these endings is the program, and the first word only runs it.
const SCRIPTS: [&str; 14] = ["py", "js", "mjs", "ts", "rb", "lua", "jl", "sh", "pl", "php", "r", "go", "java", "jar"];

#[derive(Deserialize)]
pub struct Named {
    file: String,
    line: usize,
}

pub struct Sources {
    here: Option<PathBuf>,
    of_program: Option<PathBuf>,
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    pub fn of(command: &str) -> Self {
        let words = words::split(command).unwrap_or_default();
        let is_script = |word: &&String| {
            Path::new(word).extension().is_some_and(|ending| SCRIPTS.iter().any(|it| ending.eq_ignore_ascii_case(it)))
        };
        let program = words.iter().find(is_script).or(words.first()).and_then(|word| fs::canonicalize(word).ok());
        let of_program = program.and_then(|program| Some(program.parent()?.to_owned()));
        Self { here: fs::canonicalize(".").ok(), of_program, files: Vec::new() }
    }

    pub fn line(&mut self, Named { file: path, line: number }: Named) -> Result<SourceLine, String> {
        if let Some(file) = self.files.iter().find(|file| file.path == path) {
            return Ok(SourceLine { file: Arc::clone(file), number });
        }
        if self.files.len() == MAX_FILES {
            return Err(format!("its steps name over {MAX_FILES} files as their source"));
        }
        let folders = || self.here.iter().chain(&self.of_program);
        // Links and `..` are resolved before the place is judged.
        let found = folders().find_map(|folder| fs::canonicalize(folder.join(&path)).ok());
        let short = found.as_ref().and_then(|found| folders().find_map(|folder| found.strip_prefix(folder).ok()));
        let lines = match (&found, short) {
            (Some(found), Some(_)) => read(found),
            _ => Err("is not under the present folder or the program's"),
        };
        let name = short.map_or_else(|| path.clone(), |short| short.display().to_string());
        let file = Arc::new(SourceFile { path, name, lines });
        self.files.push(Arc::clone(&file));
        Ok(SourceLine { file, number })
    }
}

fn read(path: &Path) -> Result<Vec<String>, &'static str> {
    // Reading a pipe or a device might never end.
    if !fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES) {
        return Err("is no file of up to 2 MiB");
    }
    let bytes = fs::read(path).map_err(|_| "cannot be read")?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.trim_start_matches('\u{feff}').lines().map(|line| line.replace('\t', "    ")).collect())
}
