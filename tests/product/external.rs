#![cfg(unix)]

use std::fs;
use std::process::Command;
use std::time::Duration;

use tempfile::tempdir;
use zstep::replay::Replay;
use zstep::run::Registry;

use crate::{assert_says, project, viewpoint, zstep};

const SMALL: [&str; 9] =
    ["first", "fill-rule", "concave", "pierce", "cycle", "edge-on", "near-plane", "emblem", "doorway"];

/// Whether a tool is there. A user's machine need not have it, but CI must.
fn has(tool: &str) -> bool {
    let found = Command::new(tool).arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "{tool} is missing");
    found
}

#[test]
fn the_examples_agree_with_the_z_buffer() {
    let folder = tempdir().unwrap();
    let mut programs = Vec::from_iter(
        has("python3").then(|| format!("python3 '{}'", project("plugins/external/examples/zbuffer.py"))),
    );
    if has("c++") {
        let built = Command::new("c++")
            .args(["-O1", "-Wall", "-Werror", &project("plugins/external/examples/scanline.cpp"), "-o", "scanline"])
            .current_dir(folder.path())
            .status();
        assert!(built.unwrap().success());
        programs.push("./scanline".into());
    }
    for program in programs {
        let (report, _) = zstep(folder.path(), 0, &[&["check", "--plugin", &program], &SMALL[..]].concat());
        assert_eq!(report.matches(": ok").count(), SMALL.len());
        assert_says(
            &zstep(folder.path(), 0, &["bench", "first", "--runs", "1", "--plugin", &program]).0,
            &["includes starting the program, and the pipe"],
        );
    }
}

#[test]
fn diff_names_the_classic_bugs() {
    if !has("python3") {
        return;
    }
    let example = fs::read_to_string(project("plugins/external/examples/zbuffer.py")).unwrap();
    let bugs = [
        (
            "first_pixel(right, width)):",
            "min(first_pixel(right, width) + 1, width)):",
            "fill rule",
            &["first", "pierce", "doorway"][..],
        ),
        ("z < zbuffer[x, y] - tie", "z > zbuffer[x, y] + tie", "wrong depth order", &["first", "pierce", "doorway"]),
        ("range(top, bottom)", "range(top, bottom - 1)", "skipped row", &["first", "concave", "doorway"]),
        (
            "for y in range(top, bottom):",
            "for y in range(top, bottom if face != 1 else 0):",
            "missing face",
            &["first"],
        ),
        ("first_pixel(right, width)):", "first_pixel(right - HALF, width)):", "crack", &["knot"]),
        ("math.ceil(at - HALF)", "math.floor(at + HALF)", "exact tie on an edge", &["fill-rule"]),
    ];
    let folder = tempdir().unwrap();
    for (right, wrong, diagnosis, scenes) in bugs {
        assert!(example.contains(right));
        fs::write(folder.path().join("bug.py"), example.replace(right, wrong)).unwrap();
        for scene in scenes {
            let size: &[&str] = if *scene == "knot" { &["--size", "160x120"] } else { &[] };
            let (report, _) = zstep(folder.path(), 1, &[&["diff", scene, "--plugin", "python3 bug.py"], size].concat());
            assert_says(
                &report,
                &[
                    &format!("Diagnosis: {diagnosis}."),
                    "is to blame",
                    &format!("See it: zstep {scene} "),
                    "--plugin 'python3 bug.py' --algo external --at ",
                ],
            );
            assert_eq!(report.contains("only on exact ties"), diagnosis.contains("tie"), "{report}");
        }
    }
}

#[test]
fn a_trace_is_itself_a_program_s_output() {
    let folder = tempdir().unwrap();
    for algorithm in ["naive", "scanline", "interval", "warnock"] {
        fs::write(
            folder.path().join("steps.json"),
            zstep(folder.path(), 0, &["trace", "first", "--json", "--algo", algorithm]).0,
        )
        .unwrap();
        zstep(folder.path(), 0, &["diff", "first", "--plugin", "cat steps.json"]);
    }
}

#[test]
fn a_faulty_program_is_ended_with_a_message_and_its_steps_are_kept() {
    let faults: [(&str, &[&str]); 10] = [
        ("echo 'out of edges' >&2; kill -SEGV $$", &["failed", "SIGSEGV", "after step 1", "out of edges"]),
        ("sleep 600 & echo $! > \"$0.grandchild\"; while :; do :; done", &["printed nothing for 1 s", "after step 1"]),
        (r#"yes '{"kind":"EdgesAdvanced"}'"#, &["endless loop", "EdgesAdvanced"]),
        ("tr '\\0' x < /dev/zero", &["a line of over", "after step 1"]),
        ("echo 'x = 12'; sleep 600", &["at step 2", "not a JSON object", "line 2 of its output: x = 12"]),
        (r#"echo '{"kind":"PixelDrawn","face":0,"x":48,"y":3}'"#, &["at step 2", "0 to 47", r#""x":48"#]),
        (r#"echo '{"kind":"SpanDrawn","face":0,"y":3,"x0":-1,"x1":4}'"#, &["at step 2", "out of range"]),
        (r#"echo '{"kind":"PixelDrawn","face":3,"x":1,"y":3}'"#, &["face 3 is out of range", "3 faces"]),
        (r#"echo '{"kind":"PixelDrawn","face":0,"x":1}'"#, &["missing field `y`"]),
        (r#"echo '{"kind":"About","protocol":2}'"#, &["speaks protocol 2"]),
    ];
    let folder = tempdir().unwrap();
    let viewpoint = viewpoint("first");
    let script = folder.path().join("fault.sh");
    for (fault, message) in faults {
        let good_step = r#"echo '{"kind":"SpanDrawn","face":0,"y":10,"x0":8,"x1":12}'"#;
        fs::write(&script, format!("echo $$ > \"$0.child\"\n{good_step}\n{fault}\n")).unwrap();
        let mut registry = Registry::default();
        registry.add_program(&format!("sh '{}'", script.display()), Duration::from_secs(1)).unwrap();
        let mut replay = Replay::record(&viewpoint, &registry.added().unwrap());
        assert_says(replay.failure().unwrap_or_else(|| panic!("no failure for {fault}")), message);
        replay.seek(1);
        assert_eq!(replay.state().picture.get(9, 10).face(), Some(0));

        for process in ["child", "grandchild"]
            .iter()
            .filter_map(|who| fs::read_to_string(format!("{}.{who}", script.display())).ok())
        {
            let state = Command::new("ps").args(["-o", "stat=", "-p", process.trim()]).output().unwrap().stdout;
            assert!(matches!(state.trim_ascii().first(), None | Some(b'Z')), "{fault} left a process");
        }
    }
}
