//! Models and their troubles, from the command line.

use std::fs;

use serde_json::Value;
use tempfile::tempdir;

use crate::{assert_says, project, zstep};

#[test]
fn up_gives_the_picture_of_the_upright_model_and_is_part_of_a_printed_command() {
    let folder = tempdir().unwrap();
    let run = |status, words: &[&str]| zstep(folder.path(), status, words);
    let faces = "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
    fs::write(folder.path().join("y.obj"), format!("v 0 0 0\nv 1 0 0\nv 0 0 -2\nv 0 3 0\n{faces}")).unwrap();
    fs::write(folder.path().join("z.obj"), format!("v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\n{faces}")).unwrap();
    let ids = |words: &[&str]| {
        run(0, &[&["render", "--size", "64x48", "--ids", "ids.npy"], words].concat());
        fs::read(folder.path().join("ids.npy")).unwrap()
    };
    assert!(ids(&["z.obj", "--up", "z"]) == ids(&["y.obj"]));
    assert!(ids(&["z.obj"]) != ids(&["y.obj"]));

    let (out, _) = run(1, &["diff", "z.obj", "--up", "z", "--plugin", "true"]);
    assert_says(&out, &["zstep z.obj --up z "]);
    assert_says(&run(0, &["check", "first", "--up", "z"]).1, &["first is a scene"]);
    assert_says(&run(2, &["check", "z.obj", "--up", "w"]).1, &["write x, y or z"]);
}

#[test]
fn explain_tells_where_rounding_has_decided() {
    let folder = tempdir().unwrap();
    let square = |half: f64, y: f64| {
        format!(
            "(points: [(-{half}, {y}, {half}), ({half}, {y}, {half}), ({half}, {y}, -{half}), (-{half}, {y}, -{half})])"
        )
    };
    let explain = |lift: f64, algorithm: &str| {
        let polygons = [square(4.0, 0.0), square(2.0, lift)].join(", ");
        let scene = format!("(size: (40, 30), cameras: [Perspective(eye: (3, 3, 6))], polygons: [{polygons}])");
        fs::write(folder.path().join("s.ron"), scene).unwrap();
        let (out, err) =
            zstep(folder.path(), 0, &["explain", "s.ron", "--pixel", "20,15", "--algo", algorithm, "--json"]);
        (serde_json::from_str::<Value>(&out).unwrap(), err)
    };
    for algorithm in zstep::run::Registry::default().all().filter(|algorithm| algorithm.is_exact()) {
        let (answer, warnings) = explain(0.0, &algorithm.to_string());
        assert_says(&warnings, &["overlap in one plane"]);
        assert_eq!(answer["history"].as_array().unwrap().len(), 2);
        for entry in answer["history"].as_array().unwrap() {
            let is_told = entry["text"].as_str().unwrap().contains("in one plane");
            assert_eq!(is_told, entry["face"] != answer["face"], "{algorithm}: {entry}");
        }
    }
    let (answer, warnings) = explain(0.01, "naive");
    assert!(answer["face"] == 1 && !answer.to_string().contains("one plane") && warnings.is_empty());
}

#[test]
fn explain_tells_what_leaves_a_pixel_empty() {
    let folder = tempdir().unwrap();
    // The middle pixel looks at a front face 4 away, and at a back face 8 away.
    let polygons = "(points: [(-1, -1, 2), (1, -1, 2), (0, 1, 2)]), (points: [(-1, -1, -2), (0, 1, -2), (1, -1, -2)])";
    for camera in ["Perspective(", "Orthographic(height: 8, "] {
        let explain = |planes: &str, culls: bool, pixel: &str| {
            let cameras = format!("[{camera}eye: (0, 0, 6), target: (0, 0, 0), {planes})]");
            let scene =
                format!("(size: (41, 31), cull_back_faces: {culls}, cameras: {cameras}, polygons: [{polygons}])");
            fs::write(folder.path().join("s.ron"), scene).unwrap();
            zstep(folder.path(), 0, &["explain", "s.ron", "--pixel", pixel]).0
        };
        assert_says(&explain("near: 9", false, "20,15"), &["is cut away by `near`, 9.00."]);
        assert_says(&explain("far: 3", false, "20,15"), &["is cut away by `far`, 3.00."]);
        assert_says(&explain("near: 5", true, "20,15"), &["by `near`, 5.00, or culled as a back face."]);
        assert_says(&explain("near: 5, far: 7", true, "20,15"), &["by `near`, 5.00, or cut away by `far`, 7.00."]);
        assert_says(&explain("near: 5, far: 7", true, "0,0"), &["No face covers its centre."]);
    }
}

#[cfg(unix)]
#[test]
fn a_printed_command_starts_a_program_that_was_only_unpacked() {
    let folder = tempdir().unwrap();
    let outside = tempdir().unwrap();
    let unpacked = outside.path().join("zstep");
    // Another process writes it, since a file that this one had open could be busy for a moment.
    assert!(
        std::process::Command::new("cp").arg(env!("CARGO_BIN_EXE_zstep")).arg(&unpacked).status().unwrap().success()
    );
    let said = |within: &std::path::Path, path: &std::path::Path| {
        let mut command = std::process::Command::new(&unpacked);
        command.args(["diff", &project("scenes/pierce.ron"), "--algo", "interval:pierce=off", "--json"]);
        let answer: Value =
            serde_json::from_slice(&command.current_dir(within).env("PATH", path).output().unwrap().stdout).unwrap();
        shlex::split(answer["see"].as_str().unwrap()).unwrap().remove(0)
    };
    assert_eq!(said(outside.path(), folder.path()), "./zstep");
    assert_eq!(said(folder.path(), folder.path()), "zstep");
    assert_eq!(said(outside.path(), outside.path()), "zstep");
}
