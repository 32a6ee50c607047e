//! Refuses, before any work is done, a result that could not be written or would destroy something.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::platform::files::{Draft, behind_links, is_stream, unwritable};

/// How the files of each ending that zstep writes begin.
const SIGNATURES: [(&str, &[u8]); 5] =
    [("png", b"\x89PNG"), ("npy", b"\x93NUMPY"), ("svg", b"<svg"), ("gif", b"GIF8"), ("pdf", b"%PDF")];

/// `outputs` are paths, each with the ending of what it is to hold. `inputs` are the files that were read.
pub fn check_outputs(outputs: &[(&Path, &str)], inputs: &[PathBuf]) -> Result<(), String> {
    let mut targets = Vec::new();
    for &(path, ending) in outputs.iter().filter(|(path, _)| !is_stream(path)) {
        let name = path.display();
        let target = behind_links(path);
        if inputs.iter().any(|input| behind_links(input) == target) {
            return Err(format!("{name} is read by this command, and is left as it is; name another file"));
        }
        if targets.contains(&target) {
            return Err(format!("{name} is named for two results; give each a file of its own"));
        }
        if holds_something_else(&target, ending) {
            return Err(format!("{name} exists and is no .{ending} file, so it is left as it is; name another file"));
        }
        Draft::write(path, &[]).map_err(|error| unwritable(path, &error))?;
        targets.push(target);
    }
    Ok(())
}

fn holds_something_else(file: &Path, ending: &str) -> bool {
    let mut head = Vec::new();
    let is_read = File::open(file).and_then(|file| file.take(8).read_to_end(&mut head)).is_ok();
    let is_named_so = file.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending));
    let begins_so = SIGNATURES.iter().any(|&(known, signature)| known == ending && head.starts_with(signature));
    is_read && !head.is_empty() && !is_named_so && !begins_so
}
