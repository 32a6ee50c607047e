//! What a program is sent, and what it can say beside its pixels: its source, its culls and its time.
#![cfg(unix)]

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};
use zstep::run::Registry;

use crate::students::{COURSE, answer, folder};
use crate::{assert_says, has, zstep};

const PYTHON: [&str; 2] = ["--plugin", "python3 mine.py"];
const CAT: [&str; 2] = ["--plugin", "cat events"];
/// B is before A in the left half of the picture.
const TWO_LAYERS: &str = "(size: (8, 2), cameras: [Pixels], polygons: [
    (points: [(0, 0, 9), (8, 0, 9), (8, 2, 9), (0, 2, 9)]), (points: [(0, 0, 2), (4, 0, 2), (4, 2, 2), (0, 2, 2)])])";

fn with_files(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &["new", "zstep.py"]);
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn json_of(folder: &Path, status: i32, words: &[&str], program: [&str; 2]) -> Vec<Value> {
    let (printed, _) = zstep(folder, status, &[words, &program, &["--json"]].concat());
    serde_json::Deserializer::from_str(&printed).into_iter().map(Result::unwrap).collect()
}

#[test]
fn every_call_reports_its_caller_s_line() {
    let program = "import zstep\nall = list(zstep.triangles())\nzstep.set_pixel(0, 0, 'black')\n\
                   zstep.set_pixel(9, 12, face=all[-1].face)\nzstep.culled([0, 1, 0])\n";
    let folder = with_files(&[("mine.py", program)]);
    if has("python3") {
        let steps = json_of(folder.path(), 0, &["trace", "first", "--triangles"], PYTHON);
        let mut told: Vec<Value> = steps.iter().map(|step| json!([step["kind"], step["source"]["line"]])).collect();
        told.dedup();
        assert_eq!(told, [json!(["PolygonStarted", 2]), json!(["PixelDrawn", 4]), json!(["FacesCulled", 5])]);
        assert_eq!(steps[steps.len() - 1]["depth"], 0, "the last polygon does not hold the cull");
        assert!(steps.iter().all(|step| step["source"]["file"].as_str().unwrap().ends_with("mine.py")));
    }
}

#[test]
fn a_run_that_draws_nothing_says_why() {
    let folder = with_files(&[("mine.py", "import zstep\nall = list(zstep.polygons())\nzstep.set_pixel(3, 3)\n")]);
    if has("python3") {
        assert_says(&zstep(folder.path(), 1, &[&["diff", "first"][..], &PYTHON].concat()).1, &["no face in hand"]);
        assert_says(&zstep(folder.path(), 1, &[&["diagnose"][..], &PYTHON].concat()).0, &["face=polygon.face"]);
    }
}

#[test]
fn only_a_file_under_the_present_folder_or_the_program_s_is_read() {
    let outer = with_files(&[("secret", "the password\n"), ("scene.ron", TWO_LAYERS)]);
    let [here, elsewhere] = ["here", "program"].map(|name| outer.path().join(name));
    for (folder, text) in [(&here, "near\u{1b}[2J by\n"), (&elsewhere, "beside the script\n")] {
        fs::create_dir(folder).unwrap();
        fs::write(folder.join(folder.file_name().unwrap()), text).unwrap();
    }
    std::os::unix::fs::symlink("../secret", here.join("link")).unwrap();
    let secret = outer.path().join("secret").display().to_string();
    let cases =
        [("here", "near"), ("program", "beside the script"), ("../secret", ""), ("link", ""), (&secret, ""), (".", "")];
    for (file, shown) in cases {
        let step = json!({"kind": "FacesCulled", "faces": [0, 1], "source": {"file": file, "line": 1}});
        fs::write(elsewhere.join("run.sh"), format!("echo '{step}'")).unwrap();
        let (report, _) = zstep(&here, 1, &["diff", "../scene.ron", "--plugin", "sh ../program/run.sh"]);
        assert_says(&report, &[":1 culls B.", shown]);
        assert!(!report.contains("password") && !report.contains('\u{1b}'), "{report}");
    }
}

#[test]
fn a_cull_is_blamed_however_it_is_reported() {
    let area = r#""x0": 0, "y0": 0, "x1": 4, "y1": 2"#;
    let elsewhere = r#"{"kind": "AreaMarked", "mark": "Rejected", "x0": 5, "y0": 0, "x1": 8, "y1": 2}"#.to_owned();
    let started = r#"{"kind": "PolygonStarted", "face": 1}"#.to_owned();
    let ways = [
        ([elsewhere.clone(), r#"{"kind": "FacesCulled", "faces": [1]}"#.into()], "is to blame: The program culls B."),
        ([elsewhere, r#"{"kind": "PolygonRejected", "face": 1}"#.into()], "is to blame: The program rejects B"),
        ([started, format!(r#"{{"kind": "AreaMarked", "mark": "Rejected", {area}}}"#)], "is to blame"),
        (
            [
                format!(r#"{{"kind": "TreeNode", "node": 7, {area}}}"#),
                r#"{"kind": "TreeNode", "node": 7, "fate": "Culled"}"#.into(),
            ],
            "is likely to blame",
        ),
    ];
    for (steps, said) in ways {
        let wall = r#"{"kind": "AreaFilled", "face": 0, "x0": 0, "y0": 0, "x1": 8, "y1": 2}"#;
        let folder = with_files(&[("scene.ron", TWO_LAYERS), ("events", &format!("{wall}\n{}\n", steps.join("\n")))]);
        let example = &json_of(folder.path(), 1, &["diff", "scene.ron"], CAT)[0]["example"];
        assert_eq!(example["blamed_step"], 3, "{steps:?}");
        assert_says(example["text"].as_str().unwrap(), &[said]);
    }
}

#[test]
fn a_program_s_cell_test_is_told_in_the_scene_s_depths() {
    let scene = "(size: (2, 2), cameras: [Perspective(eye: (0, 0, 0), target: (0, 0, -1))],
                 polygons: [(points: [(-9, -9, -4), (9, -9, -4), (0, 9, -4)])])";
    let test = r#"{"kind": "PolygonStarted", "face": 0}
        {"kind": "QuadtreeNodeRejected", "level": 1, "x": 0, "y": 0, "nearest": -0.125, "farthest": -0.2}"#;
    let folder = with_files(&[("scene.ron", scene), ("events", test)]);
    let (report, _) = zstep(folder.path(), 1, &[&["diff", "scene.ron"][..], &CAT].concat());
    assert_says(&report, &["at depth 4.00, is rejected at cell (0, 0) of level 1, whose farthest depth is 5.00."]);
}

#[test]
fn a_trace_is_a_program_s_output() {
    let folder = with_files(&[]);
    let registry = Registry::default();
    let without_octree = registry.all().filter(|it| !it.about().uses(zstep::api::Capability::OctreeWalk));
    for algorithm in without_octree.map(|algorithm| algorithm.to_string()) {
        for scene in ["pyramid", "doorway"] {
            let flags = [scene, "--size", "32x24"];
            let (trace, _) =
                zstep(folder.path(), 0, &[&["trace"], &flags[..], &["--algo", &algorithm, "--json"]].concat());
            fs::write(folder.path().join("events"), &trace).unwrap();
            let depths = |steps: Vec<Value>| {
                steps.iter().map(|step| step["farthest"].as_f64().map(|it| it as f32)).collect::<Vec<_>>()
            };
            let again = json_of(folder.path(), 0, &[&["trace"], &flags[..]].concat(), CAT);
            let first = trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
            assert_eq!(depths(again), depths(first), "{algorithm} on {scene}");
        }
    }
}

#[test]
fn a_range_holds_every_depth_in_the_same_order() {
    let folder = with_files(&[]);
    let depths = |scene: &str, flags: &[&str]| -> Vec<f64> {
        zstep(folder.path(), 0, &[&["trace", scene, "--triangles", "--plugin", "cp /dev/stdin sent"], flags].concat());
        let sent = fs::read_to_string(folder.path().join("sent")).unwrap();
        let vertices = sent.lines().map(|line| line.split(' ').collect::<Vec<_>>()).filter(|words| words.len() == 3);
        vertices.map(|words| words[2].parse().unwrap()).collect()
    };
    for scene in ["pierce", "doorway", "edge-table"] {
        let plain = depths(scene, &[]);
        for (flags, low, high, sign) in [
            (&["--z-range", "0,1"][..], 0.0, 1.0, 1.0),
            (&["--z-range", "-1,255", "--nearer", "larger"], -1.0, 255.0, -1.0),
        ] {
            let sent = depths(scene, flags);
            assert!(sent.len() > 2 && sent.iter().all(|&z| low < z && z < high), "{scene}: {sent:?}");
            let mut steps = plain.windows(2).zip(sent.windows(2));
            assert!(steps.all(|(a, b)| (a[1] - a[0]).abs() < 1e-6 || sign * (a[1] - a[0]) * (b[1] - b[0]) > 0.0));
        }
    }
    assert_says(
        &zstep(folder.path(), 2, &["trace", "first", "--plugin", "true", "--z-range", "1,0"]).1,
        &["as in 0,1"],
    );
}

#[test]
fn bench_takes_a_program_s_own_time_and_counts_its_culls() {
    let events = r#"{"kind": "AreaFilled", "face": 1, "x0": 0, "y0": 0, "x1": 4, "y1": 2}
        {"kind": "FacesCulled", "faces": [0, 1, 0]}
        {"kind": "FrameTimed", "ms": 1234.5}"#;
    let files = with_files(&[("scene.ron", TWO_LAYERS), ("events", events)]);
    let words = ["bench", "scene.ron", "--algo", "external", "--runs", "2"];
    let result = &json_of(files.path(), 1, &words, CAT)[0]["results"][0];
    assert_eq!((&result["frame_ms"]["median"], &result["counters"]["faces_culled"]), (&json!(1234.5), &json!(1)));
    assert_says(&zstep(files.path(), 1, &[&words[..], &CAT].concat()).0, &["is its own", "lacks the projection"]);
    assert_says(&zstep(files.path(), 1, &[&words[..], &["--plugin", "true"]].concat()).0, &["includes starting"]);

    if folder().is_some() {
        let (_, timed) = answer(&["bench", "doorway", "--runs", "1"], COURSE, &["pyramid"]);
        assert!(timed["results"][0]["phases_ms"]["own_frame"].is_number(), "{timed}");
        assert!(timed["results"][0]["counters"]["faces_culled"].as_u64().unwrap() > 10, "{timed}");
        assert!(!timed["verdict"].as_str().unwrap().contains("saves"), "{timed}");
    }
}

#[test]
fn a_frame_holds_its_steps_back_and_still_prints_them_after_an_error() {
    let program =
        "import zstep\nwith zstep.frame():\n    zstep.set_pixel(1, 1, face=0)\n    print('within')\n    1 / 0\n";
    let folder = with_files(&[("mine.py", program)]);
    if has("python3") {
        let (steps, error) = zstep(folder.path(), 2, &[&["trace", "first"][..], &PYTHON].concat());
        assert_says(&steps, &["1  The program prints: within", "2  A paints pixel (1, 1)"]);
        assert_says(&error, &["ZeroDivisionError"]);
    }
}

#[test]
fn a_child_that_holds_the_output_is_no_endless_loop() {
    let folder = with_files(&[]);
    let (steps, _) = zstep(folder.path(), 0, &["trace", "first", "--plugin", "sh -c 'sleep 60 & printf done'"]);
    assert_says(&steps, &["The program prints: done"]);
}

#[test]
fn the_python_camera_s_matrices_put_a_vertex_where_zstep_does() {
    let program = "import zstep\nc, mesh = zstep.camera(), zstep.mesh()\n\
                   times = lambda m, v: [sum(a * b for a, b in zip(row, v)) for row in m]\n\
                   p = times(c.projection, times(c.view, [*mesh.vertices[mesh.faces[0].indices[1]], 1]))\n\
                   x, y, z, _ = times(c.viewport, [part / p[3] for part in p])\nprint(round(x, 2), round(y, 2), 0 < z < 1)\n";
    let folder = with_files(&[("mine.py", program)]);
    // The second vertex of `octants` is (-5, -3, -2), and shows at (8 + 4 x / 2, 8 - 4 y / 2).
    for (scene, place) in
        [("octants", "-2.0 14.0 True"), ("first", "4.0 29.0 True")].into_iter().filter(|_| has("python3"))
    {
        let (steps, _) = zstep(folder.path(), 0, &[&["trace", scene, "--space", "world"][..], &PYTHON].concat());
        assert_says(&steps, &[place]);
    }
}
