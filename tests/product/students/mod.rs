//! Rasterizers of our own, whose arguments plant conventions and bugs by their ids.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use crate::{has, project};

pub const BARYCENTRIC: &str = "barycentric";
pub const EDGE_TABLE: &str = "edge_table";
pub const COURSE: &str = "course";
pub const PIPELINE: &str = "pipeline";

/// The folder that they are built in, unless there is no compiler.
pub fn folder() -> Option<&'static Path> {
    static BUILT: OnceLock<Option<PathBuf>> = OnceLock::new();
    let build = || {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("students");
        std::fs::create_dir_all(&folder).unwrap();
        for name in [BARYCENTRIC, EDGE_TABLE, COURSE, PIPELINE] {
            let source = project(&format!("tests/product/students/{name}.cpp"));
            let flags = [
                "-std=c++11",
                "-O1",
                "-Wall",
                "-Werror",
                "-ffp-contract=off",
                "-I",
                &project("plugins/external/hooks"),
            ];
            let built = Command::new("c++").args(flags).args([&source, "-o", name]).current_dir(&folder).status();
            assert!(built.unwrap().success());
        }
        folder
    };
    BUILT.get_or_init(|| has("c++").then(build)).as_deref()
}

/// The flags that name one of them, with some switches.
pub fn flags(program: &str, switches: &[&str]) -> Vec<String> {
    let mut flags = vec!["--plugin".to_owned(), format!("./{program} {}", switches.join(" ")).trim().to_owned()];
    flags.extend((program == BARYCENTRIC && !switches.contains(&"fan")).then(|| "--triangles".to_owned()));
    flags.extend(["--triangles", "--space", "world"].into_iter().filter(|_| program == PIPELINE).map(String::from));
    flags
}

/// Runs a command of zstep's on one of them, and returns its exit status and the JSON that it prints.
pub fn answer(words: &[&str], program: &str, switches: &[&str]) -> (i32, serde_json::Value) {
    let done = crate::command(folder().unwrap(), words).args(flags(program, switches)).arg("--json").output().unwrap();
    let error = String::from_utf8_lossy(&done.stderr);
    let json = serde_json::from_slice(&done.stdout).unwrap_or_else(|_| panic!("{words:?} {switches:?}: {error}"));
    (done.status.code().unwrap(), json)
}
