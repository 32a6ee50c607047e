//! The expectation `Culled`.

use std::fs;
use std::path::Path;

use tempfile::tempdir;
use zstep::api::Event;
use zstep::replay::Replay;
use zstep::run::Registry;

use crate::{assert_says, viewpoint, zstep};

const WALL: &str = r#"(name: "wall", points: [(0, 0, 1), (16, 0, 1), (16, 16, 1), (0, 16, 1)])"#;
const BEHIND: &str = r#"(name: "B", points: [(2, 2, 5), (7, 2, 5), (2, 7, 5)])"#;

fn write(folder: &Path, polygons: &[&str], expectation: &str) {
    let polygons = polygons.join(", ");
    let text = format!(
        "(size: (16, 16), algorithm: \"hiz-fine\", cameras: [Pixels], polygons: [{polygons}],\nexpect: [{expectation}])"
    );
    fs::write(folder.join("s.ron"), text).unwrap();
}

#[test]
fn it_holds_only_for_what_is_skipped_as_hidden() {
    let folder = tempdir().unwrap();
    let aside = r#"(name: "B", points: [(22, 2, 5), (27, 2, 5), (22, 7, 5)])"#;
    let cases: [(&[&str], _, _, _); 7] = [
        (&[WALL, BEHIND], r#"Culled(name: "B")"#, 0, "ok (1 expectation"),
        (&[BEHIND, WALL], r#"Culled(name: "B")"#, 1, "hiz-fine begins to scan-convert it at step"),
        (&[WALL, BEHIND], r#"Culled(name: "wall")"#, 1, "s.ron:2"),
        (
            &[WALL, BEHIND],
            r#"Culled(name: "B", algorithm: "interval")"#,
            1,
            "interval begins to scan-convert it at step",
        ),
        (&[WALL, BEHIND], r#"Culled(name: "B", algorithm: "raycast:accel=none")"#, 1, "tests a ray against it"),
        (&[WALL, aside], r#"Culled(name: "B")"#, 1, "nothing hides it"),
        (&[WALL, BEHIND], r#"Culled(name: "B", algorithm: "hiz")"#, 2, "there is no algorithm `hiz`"),
    ];
    for (polygons, expectation, status, part) in cases {
        write(folder.path(), polygons, expectation);
        let (report, errors) = zstep(folder.path(), status, &["check", "s.ron", "--algo", "naive"]);
        assert_says(&(report + &errors), &[part]);
    }
}

#[test]
fn it_never_holds_where_an_algorithm_draws_the_object_and_a_failure_names_a_step_about_it() {
    let folder = tempdir().unwrap();
    let mut cullers = Vec::new();
    for algorithm in Registry::default().all() {
        write(folder.path(), &[WALL, BEHIND], &format!(r#"Culled(name: "B", algorithm: "{algorithm}")"#));
        let viewpoint = viewpoint(folder.path().join("s.ron").to_str().unwrap());
        let registry = Registry::default();
        let verdict = zstep::replay::Judge::new(&registry, &viewpoint.scene, &Default::default()).culling(0).unwrap();
        let replay = Replay::record(&viewpoint, &algorithm);
        let is_about_b = |event: &Event| event.polygon().is_some_and(|polygon| polygon.face == 1);
        match verdict {
            None => {
                assert_eq!(replay.steps.find(0, true, |step| step.draws() && is_about_b(&step.event)), None);
                cullers.push(algorithm.to_string());
            }
            Some(failure) => assert!(failure.step.is_none_or(|step| is_about_b(replay.steps.event(step as u32)))),
        }
    }
    assert!(["hiz-basic", "hiz-fine"].iter().all(|name| cullers.iter().any(|it| it == name)), "{cullers:?}");
    assert!(!cullers.iter().any(|name| name == "naive" || name == "warnock"), "{cullers:?}");
}

#[cfg(unix)]
#[test]
fn with_a_program_it_speaks_of_the_program() {
    let folder = tempdir().unwrap();
    write(folder.path(), &[WALL, BEHIND], r#"Culled(name: "B", algorithm: "hiz-fine")"#);
    let rows =
        (0..16).map(|y| format!("{{\"kind\": \"SpanDrawn\", \"face\": 0, \"y\": {y}, \"x0\": 0, \"x1\": 16}}\n"));
    let wall: String = rows.collect();
    let cases = [
        ("{\"kind\": \"FacesCulled\", \"faces\": [1]}", 0, "ok"),
        ("{\"kind\": \"PolygonRejected\", \"face\": 1}", 0, "ok"),
        ("", 1, "your program never says that it culls face 1"),
    ];
    for (last, status, part) in cases {
        fs::write(folder.path().join("events"), format!("{wall}{last}\n")).unwrap();
        assert_says(&zstep(folder.path(), status, &["check", "s.ron", "--plugin", "cat events"]).0, &[part]);
    }
}
