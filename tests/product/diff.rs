//! Each thing that `diff` says of a program is held against the two pictures.
#![cfg(unix)]

use serde_json::{Value, json};
use zstep::api::Target;
use zstep::families::covering;
use zstep::replay::Replay;
use zstep::run::{Program, Registry};

use crate::students::{BARYCENTRIC, EDGE_TABLE, answer, flags, folder};
use crate::{assert_says, record, viewpoint, zstep};

fn text(words: &[&str], status: i32, program: &str, switches: &[&str]) -> String {
    let flags = flags(program, switches);
    let words: Vec<&str> = words.iter().copied().chain(flags.iter().map(String::as_str)).collect();
    zstep(folder().unwrap(), status, &words).0
}

fn face(picture: &Target, (x, y): (u16, u16)) -> Option<u32> {
    picture.get(x, y).face()
}

#[test]
fn the_example_is_of_the_named_kind_and_a_blamed_step_is_wrong() {
    let Some(folder) = folder() else { return };
    let bugs =
        ["open-edges", "truncated-x", "long-spans", "last-row", "lost-pixels", "fan", "one-winding", "integer-samples"];
    let mut kinds = std::collections::BTreeSet::new();
    for bug in [
        &bugs[..],
        &["z-reversed", "z-not-written", "flat-z", "stale-z", "closed-edges", "short-box", "z-starts-at-zero"],
    ]
    .concat()
    {
        for scene in ["first", "fill-rule", "concave", "pierce", "doorway", "football"] {
            let (_, found) = answer(&["diff", scene], EDGE_TABLE, &[bug]);
            let Some(kind) = found["causes"][0]["id"].as_str() else { continue };
            let viewpoint = viewpoint(scene);
            let mut registry = Registry::default();
            registry.add_program(Program::new(&format!("'{}/{EDGE_TABLE}' {bug}", folder.display()))).unwrap();
            let mut replay = Replay::record(&viewpoint, &registry.added().unwrap());
            let pixel: (u16, u16) = serde_json::from_value(found["example"]["pixel"].clone()).unwrap();
            let shown = face(replay.final_picture.as_ref().unwrap(), pixel);
            let exact = record(&viewpoint, "naive").final_picture.unwrap();
            let right = face(&exact, pixel);
            let covers =
                |face: Option<u32>| covering(&viewpoint.view(), pixel).iter().any(|(id, _)| Some(id.face) == face);
            let holds = match kind {
                "crack" | "hole" => shown.is_none(),
                "depth-order" => covers(shown) && covers(right),
                "stray" => shown.is_some() && !covers(shown),
                "missing-face" => {
                    replay.life_of(right.unwrap(), 1..usize::MAX).all(|step| !replay.steps.get(step).unwrap().draws())
                }
                // A pixel's own faces tell nothing of these.
                "edge-tie" | "fill-rule" | "open-edge" | "skipped-row" => true,
                other => panic!("{bug} on {scene} has the cause `{other}`"),
            };
            assert!(holds && shown != right, "{bug} on {scene}: {found}");

            // A wrong step paints a face that is not there, or paints over the right one.
            if let Some(step) = found["example"]["blamed_step"].as_u64() {
                let [before, after] = [step - 1, step].map(|step| {
                    replay.seek(step as usize);
                    face(&replay.state().picture, pixel)
                });
                assert!(before != after && (before == right || !covers(after)), "{bug} on {scene}: {found}");
            }
            for entry in found["example"]["history"].as_array().unwrap() {
                let told = entry["text"].as_str().unwrap();
                assert!(!["loses", "test", "at depth"].iter().any(|word| told.contains(word)), "{told}");
            }
            let all = found["causes"].as_array().unwrap().iter().map(|cause| cause["id"].as_str().unwrap().to_owned());
            let all: Vec<String> = all.collect();
            let mut pairs = replay.final_picture.as_ref().unwrap().samples().iter().zip(exact.samples());
            let is_any_empty = pairs.any(|(shown, right)| shown.face().is_none() && right.face().is_some());
            assert!(is_any_empty || !all.iter().any(|kind| kind == "crack" || kind == "hole"), "{bug} on {scene}");
            kinds.extend(all);
        }
    }
    let expected =
        ["crack", "depth-order", "edge-tie", "fill-rule", "hole", "missing-face", "open-edge", "skipped-row", "stray"];
    assert_eq!(Vec::from_iter(kinds), expected);
}

#[test]
fn open_edges_are_no_mere_ties() {
    if folder().is_some() {
        let report = text(&["diff", "fill-rule"], 1, BARYCENTRIC, &["open-edges"]);
        assert_says(&report, &["Diagnosis: open edge."]);
        assert!(!report.contains("only on exact ties") && !report.contains("looks right"), "{report}");
    }
}

#[test]
fn a_picture_that_is_turned_or_moved_is_called_so_and_has_no_holes() {
    let moved = [
        ("y-up", "upside down."),
        ("mirrored", "mirrored left to right."),
        ("shifted", "moved 1 pixel towards larger x."),
    ];
    for (bug, said) in moved.into_iter().filter(|_| folder().is_some()) {
        let report = text(&["diff", "first"], 1, EDGE_TABLE, &[bug]);
        assert_says(&report, &[&format!("Its picture is {said} Apart from that, it agrees.")]);
        assert!(!report.contains("Diagnosis"), "{report}");
    }
    if folder().is_some() {
        assert_says(&text(&["diff", "first"], 1, EDGE_TABLE, &["y-up", "last-row"]), &["`--algo external:rows=up`"]);
        let turned = text(&["diff", "first", "--algo", "external:rows=up"], 1, EDGE_TABLE, &["y-up", "last-row"]);
        assert_says(&turned, &["Diagnosis: skipped row."]);
    }
}

#[test]
fn a_few_wrong_pixels_are_no_scale() {
    if folder().is_some() {
        let (status, found) = answer(&["diff", "probe:borders:3"], BARYCENTRIC, &["half-added"]);
        assert_eq!((status, &found["placement"]), (1, &Value::Null));
    }
}

#[test]
fn a_pixel_outside_is_a_finding_though_the_pictures_agree() {
    if folder().is_none() {
        return;
    }
    let (status, found) = answer(&["diff", "probe:borders:1"], EDGE_TABLE, &["no-clamp"]);
    assert_eq!((status, &found["differing_pixels"], &found["findings"][0]["id"]), (1, &json!(0), &json!("outside")));
    let (status, checked) = answer(&["check", "probe:borders:1", "first"], EDGE_TABLE, &["no-clamp"]);
    assert_eq!((status, &checked["ok"], &checked["scenes"][1]["ok"]), (1, &json!(false), &json!(true)));
    assert_eq!(checked["scenes"][0]["differing"][0]["pixel"], json!([-3, 3]));
}

#[test]
fn triangles_show_the_same_picture_in_every_scene() {
    for scene in ["first", "concave", "fill-rule", "near-plane", "emblem", "gear", "probe:crossings:3"] {
        if folder().is_some() {
            let (_, found) = answer(&["diff", scene, "--size", "96x64"], BARYCENTRIC, &[]);
            assert_eq!((&found["agree"], &found["findings"]), (&Value::Bool(true), &json!([])), "{scene}: {found}");
        }
    }
}

#[test]
fn a_program_s_own_depth_stands_beside_the_right_one() {
    if folder().is_some() {
        // A's plane is z = 20 + 8 x, and the program takes it half a pixel too far left.
        let report = text(&["diff", "probe:slopes:3"], 1, BARYCENTRIC, &["z-off-sample"]);
        assert_says(
            &report,
            &["At x = 1 the program's z is 28.00; the plane that it was sent gives 32.00 at that centre."],
        );
    }
}

#[test]
fn bench_holds_a_program_against_the_right_picture() {
    let Some(folder) = folder() else { return };
    for listed in [&[][..], &["--algo", "external"]] {
        let words = [&["bench", "first", "--runs", "1"], listed].concat();
        let (idle, _) = zstep(folder, 1, &[&words[..], &["--plugin", "true", "--json"]].concat());
        assert_eq!(serde_json::from_str::<Value>(&idle).unwrap()["pictures_agree"], false);
        assert_eq!(answer(&words, BARYCENTRIC, &[]).1["pictures_agree"], true);
    }
    assert!(!zstep(folder, 1, &["bench", "first", "--runs", "1", "--plugin", "true"]).0.contains("wins"));
}

#[test]
fn a_span_is_said_to_paint_over_all_that_it_does() {
    let folder = tempfile::tempdir().unwrap();
    let polygon = |x0: u8, x1: u8, z0: u8, z1: u8| {
        format!("(points: [({x0}, 0, {z0}), ({x1}, 0, {z1}), ({x1}, 2, {z1}), ({x0}, 2, {z0})])")
    };
    let polygons = [polygon(0, 2, 9, 9), polygon(4, 8, 6, 6), polygon(0, 8, 0, 10)].join(", ");
    std::fs::write(folder.path().join("a.ron"), format!("(size: (8, 2), cameras: [Pixels], polygons: [{polygons}])"))
        .unwrap();
    let (report, _) = zstep(folder.path(), 1, &["diff", "a.ron", "--algo", "painter"]);
    assert_says(&report, &["shows C and should show B", "C paints 8 pixels at x = 0 to 7, over A and B."]);
}

#[test]
fn faces_in_one_plane_tie_however_they_are_rounded() {
    let folder = tempfile::tempdir().unwrap();
    let walls = "(wall: [(4, 0), (-3, 0)], height: 1), (wall: [(4, 0), (0, 0)]), (wall: [(-4, 0), (-3, 1)]),
                 (points: [(-1, 2, -3), (-2, 2, -3), (-2, -2, -3), (-1, -2, -3)])";
    let scene = format!("(size: (7, 31), cull_back_faces: true, cameras: [Plan(eye: (5, 2))], polygons: [{walls}])");
    std::fs::write(folder.path().join("a.ron"), scene).unwrap();
    assert_says(&zstep(folder.path(), 1, &["diff", "a.ron", "--algo", "bsp"]).0, &["Diagnosis: exact tie in depth."]);
}
