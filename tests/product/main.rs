//! The product from outside: the replay, the commands, and other people's plugins. One binary, so it links once.

mod algorithms_by_hand;
mod bench_reports;
mod commands;
mod culled;
mod culling;
mod diagnose;
mod diagnose_course;
mod diff;
mod diff_image;
mod external_programs;
mod families;
mod faulty_plugins;
mod figures;
mod hooks;
mod manual;
mod models;
mod octree_building;
mod output_safety;
mod procedures;
mod python_examples;
mod replay;
mod sentences_and_pseudocode;
mod structure;
#[cfg(unix)]
mod students;
mod textbook_exercises;
mod tours;
mod verdicts;
mod worksheets;

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use zstep::replay::Replay;
use zstep::run::{Registry, Viewpoint};
use zstep::scene::{Loader, Source};

fn viewpoint(scene: &str) -> Viewpoint {
    Viewpoint::of(Arc::new(Loader::default().load(&Source::parse(scene).unwrap(), &mut |_| {}).unwrap()))
}

fn typed_scene(text: &str) -> Viewpoint {
    let source = Source::lone("typed.ron", text.as_bytes());
    Viewpoint::of(Arc::new(Loader::default().load(&source, &mut |_| {}).unwrap()))
}

/// The sentence of every step.
fn sentences(replay: &mut Replay) -> Vec<String> {
    let steps = 1..=replay.steps.len();
    let sentence = |step: usize| {
        replay.seek(step);
        replay.sentence().to_string()
    };
    steps.map(sentence).collect()
}

fn record(viewpoint: &Viewpoint, algorithm: &str) -> Replay {
    Replay::record(viewpoint, &Registry::default().parse(algorithm).unwrap())
}

fn project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Whether a tool is there. A user's machine need not have it, but `.ci/run` sets `REQUIRE_TOOLS`.
fn has(tool: &str) -> bool {
    let found = Command::new(tool).arg("--version").output().is_ok();
    assert!(found || std::env::var_os("REQUIRE_TOOLS").is_none(), "{tool} is missing");
    found
}

fn command(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zstep"));
    command.args(words).current_dir(folder).env_remove("DISPLAY").env_remove("CLICOLOR_FORCE");
    command
}

/// Runs zstep in a folder, checks its exit status, and returns its standard output and error.
#[track_caller]
fn zstep(folder: &Path, status: i32, words: &[&str]) -> (String, String) {
    let done = command(folder, words).output().unwrap();
    let out = String::from_utf8(done.stdout).unwrap();
    let err = String::from_utf8(done.stderr).unwrap();
    assert_eq!(done.status.code(), Some(status), "zstep {words:?}\n{out}\n{err}");
    assert!(!err.contains("panicked"), "{err}");
    (out, err)
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}
