//! Commands never destroy a file, and never hide a failure.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use tempfile::{TempDir, tempdir};

use crate::{assert_says, command, zstep};

const SCENE: &str = r#"Scene(version: 1, size: (8, 8), cameras: [Pixels], models: [(path: "m.obj")])"#;

fn folder() -> TempDir {
    let folder = tempdir().unwrap();
    let files = [
        ("s.ron", SCENE),
        ("other.ron", SCENE),
        ("m.obj", "v 1 1 1\nv 1 7 1\nv 7 7 1\nf 1 2 3\n"),
        ("keep.png", "before"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[track_caller]
fn assert_refused(folder: &Path, line: &str, message: &str) {
    let contents = || {
        let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        files.map(|file| (file.clone(), fs::read(file).unwrap())).collect::<std::collections::BTreeMap<_, _>>()
    };
    let before = contents();
    assert_says(&zstep(folder, 2, &line.split(' ').collect::<Vec<_>>()).1, &[message]);
    assert!(contents() == before, "`{line}` has changed the folder");
}

#[test]
fn no_output_replaces_a_scene_or_a_model() {
    let folder = folder();
    for output in ["diff s.ron --algo scanline -o", "render s.ron -o", "render s.ron --ids", "render s.ron --depth"] {
        for file in ["s.ron", "./s.ron", "m.obj", "other.ron"] {
            assert_refused(folder.path(), &format!("{output} {file}"), file);
        }
    }
    assert_refused(folder.path(), "s.ron --screenshot s.ron", "s.ron is read by this command");
    assert_refused(folder.path(), "new s.ron", "s.ron exists already");
    assert_refused(folder.path(), "render s.ron --ids a.npy --depth ./a.npy", "two results");
}

#[test]
#[cfg(target_os = "linux")]
fn a_link_to_the_scene_and_a_full_disk_destroy_nothing() {
    let folder = folder();
    std::os::unix::fs::symlink("s.ron", folder.path().join("link.svg")).unwrap();
    assert_refused(folder.path(), "export s.ron -o link.svg", "is read by this command");
    assert_refused(folder.path(), "render first -o keep.png --ids /dev/full", "/dev/full cannot be written");
}

#[test]
fn a_read_only_output_stays() {
    let folder = folder();
    let file = folder.path().join("keep.png");
    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    for line in ["render first -o keep.png", "export first -o keep.png", "diff first --algo painter -o keep.png"] {
        assert_refused(folder.path(), line, "read-only");
    }
}

#[test]
fn a_missing_folder_is_reported_before_the_work() {
    let folder = folder();
    // The work would be refused too, with other words.
    for verb in ["render", "export", "diff"] {
        assert_refused(folder.path(), &format!("{verb} office --algo scanline -o no/p.png"), "there is no folder");
    }
    assert_refused(folder.path(), "render first -o keep.png --ids no/ids.npy", "ids.npy cannot be written");
}

#[test]
fn a_failure_is_still_the_exit_status_when_the_reader_has_gone() {
    let folder = folder();
    fs::write(folder.path().join("fails.ron"), SCENE.replace("size:", "expect: [Empty(pixel: (2, 5))], size:"))
        .unwrap();
    for words in [&["check", "s.ron", "first", "fails.ron"][..], &["diff", "pierce", "--algo", "painter"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = command(folder.path(), words).stdout(writer).stderr(Stdio::null()).status().unwrap();
        assert_eq!(status.code(), Some(1), "{words:?}");
    }
}

#[test]
fn control_characters_in_names_do_not_reach_the_terminal() {
    let folder = folder();
    let name = r"a\u{1b}[2J\u{7}\r\u{9b}\u{202e}b";
    let scene = format!(
        r#"Scene(version: 1, title: "{name}", size: (8, 8), cameras: [Pixels], expect: [Empty(pixel: (2, 5))],
        polygons: [(name: "{name}", outline: [(1, 1), (1, 7), (7, 7)], plane: (0, 0, 1, -1))])"#
    );
    fs::write(folder.path().join("names.ron"), scene).unwrap();
    fs::write(folder.path().join("broken.ron"), "Scene(title: \"\u{1b}[2J\", sise: 1)").unwrap();
    let lines = [
        "trace names.ron",
        "trace names.ron --json",
        "check names.ron",
        "explain names.ron --pixel 2,5",
        "bench names.ron --runs 1 --algo naive",
        "check broken.ron",
        "render \u{1b}[2J.ron",
        "render first --algo \u{1b}[2J",
        "render first --\u{1b}[2J",
    ];
    for line in lines {
        let done = command(folder.path(), &line.split(' ').collect::<Vec<_>>()).env("NO_COLOR", "1").output().unwrap();
        let text = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
        let steers = |character: char| (character.is_control() && character != '\n') || character == '\u{202e}';
        assert!(!text.is_empty() && !text.contains(steers), "{line:?}: {text:?}");
    }
}

#[test]
fn render_says_when_the_scene_chose_an_inexact_algorithm() {
    let folder = tempdir().unwrap();
    let notes = |words: &[&str]| zstep(folder.path(), 0, &[&["render", "-o", "a.png"], words].concat()).1;
    assert_says(&notes(&["cycle"]), &["the scene names painter, which is not exact", "--algo naive"]);
    assert_eq!([notes(&["cycle", "--algo", "painter"]), notes(&["first"])], ["", ""]);
}

#[test]
fn check_tells_a_script_of_each_scene() {
    let folder = tempdir().unwrap();
    let scene = "Scene(size: (4, 4), polygons: [(points: [(0, 0), (4, 0), (0, 4)])],\n expect: [Empty(pixel: (0, 0))])";
    fs::write(folder.path().join("a.ron"), scene).unwrap();
    let (report, _) = zstep(folder.path(), 2, &["check", "--json", "--algo", "naive", "first", "a.ron", "missing.ron"]);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let scenes = &report["scenes"];
    assert_eq!([&report["ok"], &scenes[0]["ok"], &scenes[1]["ok"], &scenes[2]["ok"]], [false, true, false, false]);
    assert_eq!(scenes[1]["unmet"][0]["line"], 2);
    assert_says(scenes[2]["error"].as_str().unwrap(), &["missing.ron"]);
}
