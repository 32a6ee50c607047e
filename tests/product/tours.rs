//! Tours: where their stops lie, and what `check` says of one that is missing.

use std::fmt::Write;
use std::fs;

use tempfile::tempdir;
use zstep::api::Structure;
use zstep::families::{KeyStep, key_step};
use zstep::replay::{Judge, Replay};
use zstep::run::Registry;
use zstep::scene::{BUILTIN_SCENES, Moment, TourStop};

use crate::{assert_says, project, viewpoint, zstep};

/// The snapshot has each stop's words beside its step's sentence, so that neither changes without the other being read.
#[test]
fn every_built_in_scene_has_a_tour_of_the_steps_that_it_speaks_of() {
    let registry = Registry::default();
    let mut text = String::new();
    for (place, builtin) in BUILTIN_SCENES.iter().enumerate() {
        let scene = viewpoint(builtin.name).scene;
        assert!((3..=9).contains(&scene.file.tour.len()), "{}", builtin.name);
        let mut recorded = None::<Replay>;
        for (index, stop) in scene.file.tour.iter().enumerate() {
            let (viewpoint, algorithm) = registry.run_of_stop(&scene, index).unwrap();
            recorded.take_if(|replay| replay.algorithm != algorithm || replay.viewpoint != viewpoint);
            let replay = recorded.get_or_insert_with(|| Replay::record(&viewpoint, &algorithm));
            let position = replay.find_stop(stop).unwrap();
            replay.go(position);
            // The course leads up to a cull, and the further reading opens with one.
            if index == 0 && place >= 8 && algorithm.about().has(&Structure::Pyramid) {
                let opening = key_step(replay.event().unwrap());
                assert!(matches!(opening, Some(KeyStep::Cull | KeyStep::Rejection)), "{}", builtin.name);
            }
            writeln!(text, "{} {algorithm} {position}\n  {}\n  {}", builtin.name, stop.text, replay.sentence())
                .unwrap();
        }
    }
    insta::assert_snapshot!(text);
}

fn with_tour(scene: &str, stop: &str) -> String {
    let text = fs::read_to_string(project(&format!("scenes/{scene}.ron"))).unwrap();
    format!("{}tour: [\n(at: Start),\n({stop}),\n])", text.split("tour: [").next().unwrap())
}

#[test]
fn each_way_to_name_a_stop_finds_its_step() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("tour.ron");
    let cases = [
        ("edge-table", "at: Row(6)", "39"),
        ("edge-table", "at: End", "56"),
        ("edge-table", "at: Nth(\"RowStarted\", 2)", "14"),
        ("edge-table", "at: Nth(\"PixelTested\", 8)", "16.2"),
        ("pyramid", "at: Row(3)", "10"),
        ("pyramid", "at: First(\"PolygonRejected\")", "26"),
        ("pyramid", "at: Nth(\"CellUpdated\", 63)", "44.1"),
        ("pyramid", "at: Step(23), part: 5", "23.5"),
        ("pyramid", "at: End, algorithm: \"naive\"", "35"),
        ("pyramid", r#"at: Where(kind: "PolygonRejected", name: "B")"#, "33"),
        ("pyramid", r#"at: Where(kind: "QuadtreeNodeRejected", name: "B", nth: 3)"#, "32"),
        ("blackboard", r#"at: Where(kind: "SpanDrawn", name: "A", row: 5)"#, "42"),
        ("blackboard", r#"at: Where(kind: "PixelTested", name: "A", row: 5, nth: 3)"#, "42.3"),
        ("blackboard", r#"at: Where(kind: "EdgesAdvanced", row: 5)"#, "43"),
    ];
    for (scene, stop, wanted) in cases {
        fs::write(&path, with_tour(scene, stop)).unwrap();
        let scene = viewpoint(path.to_str().unwrap()).scene;
        let (viewpoint, algorithm) = Registry::default().run_of_stop(&scene, 1).unwrap();
        let found = Replay::record(&viewpoint, &algorithm).find_stop(&scene.file.tour[1]);
        assert_eq!(found.unwrap().to_string(), wanted, "{stop}");
    }
}

#[test]
fn check_fails_at_a_missing_stop_and_no_other_command_heeds_it() {
    let folder = tempdir().unwrap();
    let cases = [
        ("at: Step(45)", "steps 0 to 44"),
        ("at: Row(16)", "rows 0 to 15"),
        ("at: First(\"OctreeNodeCulled\")", "has no OctreeNodeCulled"),
        ("at: Nth(\"PolygonRejected\", 3)", "only 2"),
        ("at: Nth(\"PolygonRejected\", 0)", "counts from 1"),
        ("at: First(\"PolygonRejcted\")", "did you mean `PolygonRejected`"),
        (r#"at: Where(kind: "SpanDrawn", name: "A", row: 3)"#, "has no SpanDrawn of `A` on row 3"),
        (r#"at: Where(kind: "SpanDrawn", name: "Z")"#, "no polygon or model is named `Z`"),
        ("at: Step(1), part: 1", "has no parts"),
        ("at: End, algorithm: \"hiz\"", "no algorithm `hiz`"),
        ("at: End, camera: \"top\"", "no camera named `top`"),
        ("at: End, pixel: (16, 0)", "outside the picture"),
    ];
    for (stop, cause) in cases {
        let text = with_tour("pyramid", stop);
        fs::write(folder.path().join("tour.ron"), &text).unwrap();
        let line = format!("tour.ron:{}:", text.lines().count() - 1);
        let (report, _) = zstep(folder.path(), 1, &["check", "tour.ron", "--algo", "naive"]);
        assert_says(&report, &["stop 2 of the tour does not exist", cause, &line, "1 missing stop"]);
        assert_eq!(zstep(folder.path(), 0, &["trace", "tour.ron"]).0.lines().count(), 44);
    }
    for (stop, cause) in
        [(r#"at: End, show: ["pyramd"]"#, "did you mean `pyramid`"), (r#"at: End, mark: "a9""#, "is named `a9`")]
    {
        fs::write(folder.path().join("tour.ron"), with_tour("pyramid", stop)).unwrap();
        let (report, _) = zstep(folder.path(), 1, &["check", "tour.ron", "--algo", "naive"]);
        assert_says(&report, &["stop 2 cannot be shown", cause]);
    }
    for (stop, cause) in [
        ("at: Frist(\"Note\")", "did you mean `First`"),
        ("at: Step(-1)", "no step, row or pixel"),
        ("at: Step(2.3)", "`at: Step(2), part: 3`"),
        (r#"at: Where(kind: "Note", rwo: 5)"#, "did you mean `row`"),
        ("at: 5", "(at: Step(5), text"),
        ("text: \"\"", "`at` is missing"),
    ] {
        fs::write(folder.path().join("tour.ron"), with_tour("pyramid", stop)).unwrap();
        assert_says(&zstep(folder.path(), 2, &["check", "tour.ron"]).1, &[cause]);
    }
}

#[test]
fn every_step_of_every_algorithm_is_found_again_by_what_happens_in_it() {
    let viewpoint = viewpoint("blackboard");
    for algorithm in Registry::default().all() {
        let mut replay = Replay::record(&viewpoint, &algorithm);
        for step in 0..=replay.steps.len().min(150) {
            replay.seek(step);
            let stop = TourStop { at: replay.present_moment(), part: None, ..viewpoint.scene.file.tour[0].clone() };
            assert!(!matches!(stop.at, Moment::Step(_)));
            assert_eq!(replay.find_stop(&stop), Ok(step.into()), "{algorithm}: {}", stop.at);
        }
    }
}

#[test]
fn a_culled_node_is_found_by_an_object_in_it() {
    let viewpoint = viewpoint("octants");
    let mut replay = Replay::record(&viewpoint, &Registry::default().written_for(&viewpoint.scene).unwrap());
    let octree = replay.narrator.octree.clone().unwrap();
    let mut found = 0;
    for name in viewpoint.scene.file.object_names() {
        let faces = viewpoint.scene.faces_named(&name).0.into_iter().flatten();
        let path: Vec<_> = faces.flat_map(|face| octree.path(octree.holder_of(face))).collect();
        let culls =
            |event: &_| matches!(event, zstep::api::Event::OctreeNodeCulled { node, .. } if path.contains(node));
        let expected = replay.steps.find(0, true, |step| culls(&step.event));
        let at = Moment::Where { kind: "OctreeNodeCulled".into(), name: Some(name), row: None, nth: None };
        let stop = TourStop { at, ..viewpoint.scene.file.tour[0].clone() };
        assert_eq!(replay.find_stop(&stop).ok().map(|position| position.step), expected);
        found += usize::from(expected.is_some());
    }
    assert!(found > 1);
}

/// Files store the fingerprint, so the one written here must never change.
#[test]
fn check_fails_where_words_were_written_for_another_step() {
    let folder = tempdir().unwrap();
    let stop = r#"at: Where(kind: "SpanDrawn", name: "A", row: 5), text: "A loses.", written_for: "b181ae7e""#;
    let text = with_tour("blackboard", stop);
    let text = format!("{}{}", &text[..text.find("expect:").unwrap()], &text[text.find("tour:").unwrap()..]);
    let far_polygon = r#"polygons: [(name: "Z", points: [(13, 0, 90), (15, 0, 90), (15, 2, 90)]),"#;
    let cases = [
        ("Blackboard", "Another title", 0),
        ("polygons: [", far_polygon, 0),
        ("(10, 3)", "(13, 3)", 1),
        ("-1, 0.75)", "-1, 0.8)", 1),
        ("-1, 9.25)", "-1, 9.2)", 1),
        ("nearer: Smaller", "nearer: Larger", 1),
    ];
    for (old, new, status) in cases {
        assert!(text.contains(old));
        fs::write(folder.path().join("tour.ron"), text.replace(old, new)).unwrap();
        let (report, _) = zstep(folder.path(), status, &["check", "tour.ron", "--algo", "naive"]);
        if status == 1 {
            assert_says(&report, &["the step of stop 2 has changed", "it now says: On row 5", "1 outdated stop"]);
        }
    }
}

#[test]
fn the_depth_that_a_pixel_meets_and_the_faces_of_a_picked_pixel_are_part_of_a_stop() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("tour.ron");
    for stop in [r#"at: Where(kind: "SpanDrawn", name: "A", row: 5), part: 3"#, "at: Step(1), pixel: (10, 6)"] {
        let [before, after] = ["9.25)", "9.26)"].map(|depth_of_b| {
            fs::write(&path, with_tour("blackboard", stop).replace("9.25)", depth_of_b)).unwrap();
            let scene = viewpoint(path.to_str().unwrap()).scene;
            Judge::new(&Registry::default(), &scene, &Default::default()).stop(1).unwrap().fingerprint
        });
        assert_ne!(before, after, "{stop}");
    }
}
