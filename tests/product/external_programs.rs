#![cfg(unix)]

use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::tempdir;
use zstep::api::Sweep;
use zstep::replay::Replay;
use zstep::run::{Program, Registry};

use crate::{assert_says, command, has, project, viewpoint, zstep};

const SMALL: [&str; 9] =
    ["first", "fill-rule", "concave", "pierce", "cycle", "edge-on", "near-plane", "emblem", "doorway"];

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
        zstep(folder.path(), 0, &["diagnose", "--plugin", &program]);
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
        ("first_pixel(right, width)):", "first_pixel(right - HALF, width)):", "crack", &["cloth"]),
        ("math.ceil(at - HALF)", "math.floor(at + HALF)", "exact tie on an edge", &["fill-rule"]),
    ];
    let folder = tempdir().unwrap();
    for (right, wrong, diagnosis, scenes) in bugs {
        assert!(example.contains(right));
        fs::write(folder.path().join("bug.py"), example.replace(right, wrong)).unwrap();
        for scene in scenes {
            let size: &[&str] = if *scene == "cloth" { &["--size", "160x120"] } else { &[] };
            let (report, _) = zstep(folder.path(), 1, &[&["diff", scene, "--plugin", "python3 bug.py"], size].concat());
            assert_says(
                &report,
                &[
                    &format!("Diagnosis: {diagnosis}."),
                    "An example is pixel",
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
        (r#"echo "{'kind': 'Note'}"; sleep 600"#, &["at step 2", "not a JSON object", "line 2 of its output: {'kind'"]),
        (r#"echo '{"kind":"AreaMarked","x0":0,"y0":0,"x1":49,"y1":3}'"#, &["at step 2", "0 to 47", r#""x1":49"#]),
        (r#"echo '{"kind":"EdgeAt","face":0,"edge":9,"x":4}'"#, &["at step 2", "no edge 9"]),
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
        let program = Program::new(&format!("sh '{}'", script.display()));
        registry.add_program(Program { patience: Duration::from_secs(1), ..program }).unwrap();
        let mut replay = Replay::record(&viewpoint, &registry.added().unwrap());
        assert_says(replay.failure().unwrap_or_else(|| panic!("no failure for {fault}")), message);
        replay.seek(1);
        assert_eq!(replay.state().picture.get(9, 10).face(), Some(0));

        for process in ["child", "grandchild"]
            .iter()
            .filter_map(|who| fs::read_to_string(format!("{}.{who}", script.display())).ok())
        {
            eventually(|| is_gone(&process));
        }
    }
}

fn is_gone(process: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", process.trim()]).output().unwrap().stdout;
    matches!(state.trim_ascii().first(), None | Some(b'Z'))
}

/// Waits for what must come about soon.
#[track_caller]
fn eventually(holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(20), "it never came about");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_program_and_what_it_starts_end_even_if_zstep_is_killed() {
    let folder = tempdir().unwrap();
    let script = "sleep 600 & echo $! $$ > started; mv started processes; while :; do sleep 1; done";
    let words = ["diff", "first", "--plugin-timeout", "600", "--plugin", &format!("sh -c '{script}'")];
    let mut zstep = command(folder.path(), &words).spawn().unwrap();
    let listed = || fs::read_to_string(folder.path().join("processes"));
    eventually(|| listed().is_ok());
    assert!(!listed().unwrap().split_whitespace().any(is_gone));
    zstep.kill().and_then(|()| zstep.wait()).unwrap();
    eventually(|| listed().unwrap().split_whitespace().all(is_gone));
}

#[test]
fn python_s_lines_arrive_as_it_prints_them() {
    let folder = tempdir().unwrap();
    let dies = "import os\nprint('{\"kind\": \"RowStarted\", \"y\": 7}')\nos._exit(3)";
    fs::write(folder.path().join("dies.py"), dies).unwrap();
    if has("python3") {
        let mut trace = command(folder.path(), &["trace", "first", "--plugin", "python3 dies.py"]);
        let done = trace.env_remove("PYTHONUNBUFFERED").output().unwrap();
        assert_says(&String::from_utf8_lossy(&done.stdout), &["row 7"]);
    }
}

/// The run of a program that prints these lines.
fn run_of(scene: &str, lines: &[&str]) -> Replay {
    let folder = tempdir().unwrap();
    let file = folder.path().join("lines");
    fs::write(&file, lines.join("\n")).unwrap();
    let mut registry = Registry::default();
    registry.add_program(Program::new(&format!("cat '{}'", file.display()))).unwrap();
    let replay = Replay::record(&viewpoint(scene), &registry.added().unwrap());
    assert_eq!(replay.failure(), None);
    replay
}

fn sentences(mut replay: Replay) -> Vec<String> {
    let steps = 1..=replay.steps.len();
    let told = |step: usize| {
        replay.seek(step);
        replay.sentence().to_string()
    };
    steps.map(told).collect()
}

#[test]
fn other_text_and_pixels_outside_become_steps() {
    let lines = [
        "x = {} 12",
        r#"drawing...{"kind":"PixelDrawn","face":0,"x":48,"y":3}"#,
        r#"{"kind":"RowStarted","y":-2}"#,
        r#"{"kind":"SpanDrawn","face":0,"y":3,"x0":-2,"x1":4}"#,
    ];
    let expected = [
        "The program prints: x = {} 12",
        "The program prints: drawing...",
        "A paints pixel (48, 3), outside the picture.",
        "The program's RowStarted on row -2 lies outside the picture.",
        "On row 3, A paints 4 pixels at x = 0 to 3. It also paints 2 pixels outside the picture, from (-2, 3).",
    ];
    assert_eq!(sentences(run_of("first", &lines)), expected);
    let (_, notes) = zstep(tempdir().unwrap().path(), 1, &["diff", "first", "--plugin", "echo hello"]);
    assert_eq!(notes, "note: the program prints: hello\n");
}

#[test]
fn a_program_s_own_numbers_stand_beside_the_right_ones() {
    // A is at depth 5, and its first edge runs from (2.5, 1.5) to (10.5, 9.5).
    let lines = [
        r#"{"kind":"RowStarted","y":4}"#,
        r#"{"kind":"EdgeAt","face":0,"edge":0,"x":5}"#,
        r#"{"kind":"SpanDrawn","face":0,"y":4,"x0":5,"x1":9,"z":5.5,"dzx":0.25}"#,
        r#"{"kind":"PixelDrawn","face":1,"x":5,"y":4}"#,
    ];
    let replay = run_of("fill-rule", &lines);
    let told = replay.history((7, 4)).entries[0].text(&replay.narrator);
    assert_says(&told, &["At x = 7 the program's z is 6.00; the plane that it was sent gives 5.00"]);
    let told = sentences(replay);
    assert_eq!(told[1], "The program has edge a1 of A at x = 5.00; at y = 4.5 the right x is 5.50.");
    assert_says(
        &told[2],
        &["z is 5.50; the plane that it was sent gives 5.00", "Its dzx is 0.25, and the plane's 0.00."],
    );
    assert_eq!(told[3], "B paints pixel (5, 4), over A.");
}

#[test]
fn the_active_edges_have_a_program_s_own_x_beside_the_right_one() {
    let folder = tempdir().unwrap();
    let lines = r#"{"kind":"RowStarted","y":4}
        {"kind":"EdgeActivated","face":0,"edge":0,"row":4,"x":5,"dx":1,"dy":5}
        {"kind":"EdgeAt","face":0,"edge":0,"x":5.25}"#;
    fs::write(folder.path().join("lines"), lines).unwrap();
    let (table, _) = zstep(folder.path(), 0, &["tables", "fill-rule", "--plugin", "cat lines", "--json"]);
    let table = &serde_json::from_str::<serde_json::Value>(&table).unwrap()["tables"][0];
    let cell =
        |id: &str| &table["rows"][0][table["columns"].as_array().unwrap().iter().position(|it| it == id).unwrap()];
    assert_eq!([cell("own_x"), cell("right_x")], [5.25, 5.5]);
}

#[test]
fn a_sweep_s_way_is_that_from_row_to_row_wherever_it_starts() {
    for (rows, sweep) in [(&[20, 3, 4, 5][..], Sweep::Down), (&[9, 10], Sweep::Down), (&[3, 20, 19, 18], Sweep::Up)] {
        let lines: Vec<String> = rows.iter().map(|y| format!(r#"{{"kind":"RowStarted","y":{y}}}"#)).collect();
        assert_eq!(run_of("first", &lines.iter().map(String::as_str).collect::<Vec<_>>()).narrator.sweep, sweep);
    }
}
