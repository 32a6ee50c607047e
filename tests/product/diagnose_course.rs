//! `zstep diagnose` on whole course projects: intervals, pyramids, octrees and pipelines.
#![cfg(unix)]

use serde_json::{Value, json};

use crate::students::{BARYCENTRIC, COURSE, EDGE_TABLE, PIPELINE, answer, flags, folder};
use crate::{assert_says, project, zstep};

/// Each kind of coverage, with the fault that it is.
const COVERAGES: [(&str, Option<&str>); 4] =
    [("", None), ("rounded", None), ("frayed", Some("unknown")), ("shifted", Some("shifted"))];
const OF_PYRAMIDS: [&str; 4] = ["nearest-for-farthest", "farthest-corner", "missed-cells", "odd-size"];

fn ids(found: &Value) -> Vec<&str> {
    let mut ids: Vec<&str> = found["faults"].as_array().unwrap().iter().map(|it| it["id"].as_str().unwrap()).collect();
    ids.sort_unstable();
    ids
}

/// Plants no fault and each fault, under each coverage.
fn names_each(program: &str, method: &str, faults: &[&str], coverages: &[(&str, Option<&str>)]) {
    let mut complaints = Vec::new();
    for fault in faults.iter().copied().map(Some).chain([None]).filter(|_| folder().is_some()) {
        for &(coverage, its_fault) in coverages {
            let (_, found) = answer(&["diagnose"], program, &[method, coverage, fault.unwrap_or_default()]);
            let mut wanted: Vec<&str> = fault.into_iter().chain(its_fault).collect();
            wanted.sort_unstable();
            if ids(&found) != wanted {
                complaints.push(format!("{method} {coverage} {fault:?}: {}", found["faults"]));
            }
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn the_faults_of_an_interval_scan_line_are_named_under_any_coverage() {
    names_each(COURSE, "intervals", &["no-split", "stale-front", "flat-z"], &COVERAGES);
    if folder().is_some() {
        let (_, found) = answer(&["diagnose"], COURSE, &["intervals", "no-split", "stale-front"]);
        assert_eq!(ids(&found), ["no-split", "stale-front"]);
    }
}

#[test]
fn the_faults_of_a_pyramid_are_named_under_any_coverage() {
    names_each(COURSE, "pyramid", &[&OF_PYRAMIDS[..], &["z-stalls"]].concat(), &COVERAGES);
}

#[test]
fn the_faults_of_an_octree_that_tests_only_boxes_are_named_under_any_coverage() {
    names_each(COURSE, "octree", &[&OF_PYRAMIDS[..], &["wrong-cull"]].concat(), &COVERAGES[..3]);
}

#[test]
fn the_faults_of_a_pipeline_are_named_under_any_coverage() {
    let faults = ["no-near-clip", "near-dropped", "linear-z", "wrong-fov", "wrong-aspect"];
    names_each(PIPELINE, "", &faults, &[COVERAGES[0], COVERAGES[2]]);
    if folder().is_some() {
        let (_, found) = answer(&["diagnose"], PIPELINE, &["one-winding", "no-near-clip", "linear-z"]);
        assert_eq!(ids(&found), ["linear-z", "no-near-clip", "one-winding"]);
        let (_, found) = answer(&["diagnose"], PIPELINE, &["culls-fronts"]);
        assert_says(found["faults"][0]["seen"].as_str().unwrap(), &["which are the front ones"]);
        assert_eq!(answer(&["diff", "doorway"], PIPELINE, &["culls-fronts"]).1["causes"][0]["id"], "back-face");
    }
}

#[test]
fn a_program_that_runs_only_on_powers_of_two_is_still_examined() {
    if folder().is_some() {
        let (_, found) = answer(&["diagnose"], COURSE, &["pyramid", "crash-on-odd-sizes", "farthest-corner"]);
        assert_eq!(ids(&found), ["farthest-corner", "odd-size"]);
        let (_, found) = answer(&["diagnose"], COURSE, &["pyramid", "padded", "nearest-for-farthest"]);
        assert_eq!(ids(&found), ["nearest-for-farthest"]);
    }
}

#[test]
fn no_fault_says_what_was_tried_and_whole_rounded_spans_are_a_convention() {
    let Some(folder) = folder() else { return };
    let (report, _) = zstep(folder, 0, &["diagnose", "--plugin", "./course pyramid rounded"]);
    assert_says(
        &report,
        &["rounds both ends of a span", "No fault in 188 small scenes", "depth, intervals, culling and crowds"],
    );
    assert!(!report.contains("perspective"), "{report}");
}

/// The words of a finding's command, from its scene on.
fn words_of(finding: &Value) -> Vec<String> {
    shlex::split(finding["see"].as_str().unwrap()).unwrap().split_off(1)
}

#[test]
fn a_finding_has_no_polygon_to_spare_and_names_the_line_that_culls() {
    let Some(folder) = folder() else { return };
    let source = std::fs::read_to_string(project("tests/product/students/course.cpp")).unwrap();
    let cases = [
        ("pyramid", "missed-cells", "zstep::culled({polygon.face})"),
        ("octree", "nearest-for-farthest", "zstep::culled(faces)"),
        ("octree", "farthest-corner", "zstep::culled(faces)"),
        ("intervals", "stale-front", "zstep::set_face_pixel"),
    ];
    for (method, fault, call) in cases {
        let finding = &answer(&["diagnose"], COURSE, &[method, fault]).1["faults"][0];
        let line = source.lines().nth(finding["source"]["line"].as_u64().unwrap() as usize - 1).unwrap();
        assert!(line.contains(call), "{fault}: {line}");

        let words = words_of(finding);
        let after = |flag: &str| words[words.iter().position(|word| word == flag).unwrap() + 1].as_str();
        let is_wrong_in = |scene: &str| {
            let face = |algorithm: &str| {
                let words = ["explain", scene, "--algo", algorithm, "--pixel", after("--pixel")];
                answer(&words, COURSE, &[method, fault]).1["face"].clone()
            };
            face("external") != face("naive")
        };
        assert!(is_wrong_in(&words[0]), "{fault}");
        let all =
            (1..=finding["polygons"].as_u64().unwrap()).map(|number| number.to_string()).collect::<Vec<_>>().join("+");
        let (whole, only) = words[0].split_once(":only=").unwrap_or((&words[0], &all));
        let only: Vec<&str> = only.split('+').collect();
        assert_eq!(finding["polygons"], only.len(), "{fault}");
        for spared in 0..only.len() {
            let fewer = [&only[..spared], &only[spared + 1..]].concat().join("+");
            assert!(!is_wrong_in(&format!("{whole}:only={fewer}")), "{fault} shows in {fewer}");
        }

        let teacher =
            ["trace", &words[0], "--algo", after("--vs"), "--from", after("--vs-at"), "--to", after("--vs-at")];
        let said = if method == "intervals" { "as the nearest of the 2 polygons" } else { "cannot reject" };
        assert_says(&zstep(folder, 0, &teacher).0, &[said]);
    }
}

#[test]
fn a_flag_that_explains_everything_comes_first() {
    let Some(folder) = folder() else { return };
    let cured_by = |command: &str| {
        let (report, _) = zstep(folder, 1, &["diagnose", "--plugin", command]);
        report.strip_prefix("With ").and_then(|rest| Some(rest.split_once(" it has no fault")?.0.to_owned()))
    };
    assert_eq!(cured_by("./course pyramid unit-z").unwrap(), "--z-range 0,1");
    assert_eq!(cured_by("./barycentric").unwrap(), "--triangles");
    let tiny = "./barycentric z-reversed z-starts-at-zero";
    assert_eq!(cured_by(tiny).unwrap(), "--triangles --nearer larger --z-range 0,1");
    assert_eq!(cured_by("./course pyramid unit-z missed-cells"), None);
    assert_says(&zstep(folder, 2, &["diagnose", "--plugin", "./pipeline"]).1, &["error: give --space world, with"]);

    let (_, found) = answer(&["diagnose", "--z-range", "0,1"], COURSE, &["pyramid", "unit-z", "missed-cells"]);
    assert_eq!(ids(&found), ["missed-cells"]);
    assert!(words_of(&found["faults"][0]).join(" ").contains("--z-range 0,1"));
}

#[test]
fn diff_looks_past_a_program_s_conventions() {
    let Some(folder) = folder() else { return };
    let diff = |switches: &[&str]| answer(&["diff", "knot", "--size", "157x119"], COURSE, switches);
    let (status, right) = diff(&["pyramid", "rounded"]);
    assert_eq!((status, &right["unexplained_pixels"]), (1, &json!(0)));
    assert!(right["differing_pixels"].as_u64().unwrap() > 1000);

    let (_, wrong) = diff(&["pyramid", "rounded", "missed-cells"]);
    let [unexplained, all] = ["unexplained_pixels", "differing_pixels"].map(|key| wrong[key].as_u64().unwrap());
    assert!(unexplained > 0 && 5 * unexplained < all, "{wrong}");
    assert_eq!((&wrong["causes"][0]["id"], &wrong["causes"][1]["id"]), (&json!("culled"), &json!("fill-rule")));
    assert_eq!(wrong["example"]["blamed_step"], wrong["example"]["source"]["step"]);

    // Conventions that cannot be found excuse nothing.
    let (_, frayed) = diff(&["pyramid", "frayed"]);
    assert_eq!((&frayed["unexplained_pixels"], &frayed["causes"][0]["id"]), (&Value::Null, &json!("fill-rule")));

    let flags = flags(BARYCENTRIC, &["integer-samples"]);
    let (report, _) =
        zstep(folder, 1, &[&["diff", "first"], &flags.iter().map(String::as_str).collect::<Vec<_>>()[..]].concat());
    assert!(report.contains("That explains all of them.") && !report.contains("Diagnosis"), "{report}");
    assert_eq!(answer(&["diff", "first"], EDGE_TABLE, &["last-row"]).1["unexplained_pixels"], Value::Null);
}

#[test]
fn a_pipeline_gets_every_camera_and_convention() {
    let Some(folder) = folder() else { return };
    let triangles =
        "polygons: [(points: [(1, 1, 2), (13, 2, 9), (4, 10, 3)]), (points: [(2, 9, 7), (12, 8, 1), (9, 1, 5)])]";
    let models = "models: [(path: \"builtin:box\", scale: (-1, 1, 2), grid: (count: (2, 1, 1), step: (3, 0, 0)))]";
    let scenes = [
        format!("convention: (y: Up, nearer: Larger, samples: Integer), cull_back_faces: true, {triangles}"),
        format!("convention: (nearer: Larger), cull_back_faces: true, {triangles}"),
        format!("cameras: [Orthographic(eye: (3, 4, 5), height: 6)], cull_back_faces: true, {models}"),
        format!("cameras: [Perspective(eye: (0.1, 9, 0), target: (0.1, 0, 0), fov_y: 50)], {models}"),
    ];
    for (number, scene) in scenes.iter().enumerate() {
        let name = format!("world-{number}.ron");
        std::fs::write(folder.join(&name), format!("(size: (16, 12), {scene})")).unwrap();
        for size in ["16x12", "45x20"] {
            let (_, found) = answer(&["diff", &name, "--size", size], PIPELINE, &[]);
            // It takes in the samples on every edge.
            assert!(found["agree"] == true || found["unexplained_pixels"] == 0, "{scene} at {size}: {found}");
            assert!(found["differing_pixels"].as_u64().unwrap() < 12, "{scene} at {size}: {found}");
        }
    }
    let words = ["trace", "first", "--space", "world", "--z-range", "0,1", "--plugin", "./pipeline"];
    assert_says(&zstep(folder, 2, &words).1, &["works out its own depths"]);
}
