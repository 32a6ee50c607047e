//! The scenes and models that ship with zstep, and the examples in the reference.

#[path = "../../examples/make_models/shapes.rs"]
mod shapes;

use std::collections::HashSet;
use std::path::Path;

use crate::support::*;
use zstep::scene::{BUILTIN_SCENES, STARTER, Scene, Source, builtin_models};

const REFERENCE: &str = include_str!("../../docs/scenes.md");

fn model(name: &str) -> Scene {
    ron(&format!("(models: [(path: \"builtin:{name}\")])"))
}

#[track_caller]
fn assert_holds(scene: &Scene) {
    let reports = [scene.warnings.clone(), failures(scene, scene.size)].concat();
    assert!(reports.is_empty(), "{}", reports[0]);
}

#[test]
fn every_scene_meets_its_expectations() {
    for builtin in BUILTIN_SCENES {
        let scene = load(&Source::Builtin(builtin)).unwrap();
        assert_eq!((&builtin.title(), &builtin.about()), (&scene.title, &scene.about));
        assert!(!scene.about.is_empty() && scene.algorithm.is_some() && REFERENCE.contains(builtin.name));
        if builtin.name == "office" {
            assert_eq!((scene.world.face_count(), scene.warnings), (542_792_448, vec![]));
        } else {
            assert!(!scene.file.expect.is_empty(), "{}", builtin.name);
            assert_holds(&scene);
        }
    }
    assert_holds(&ron(STARTER));
}

#[test]
fn the_starters_suggestions_load() {
    let uncomment = |text: String, start: &str| changed(&text, &format!("// {start}"), start);
    let scene = ron(&["Fit", "Perspective", "(path"].into_iter().fold(STARTER.to_owned(), uncomment));
    let starter = ron(STARTER);
    assert_eq!(scene.camera_names().len(), starter.camera_names().len() + 2);
    assert!(scene.world.face_count() > starter.world.face_count());
}

#[test]
fn the_examples_in_the_reference_hold() {
    let examples: Vec<&str> = REFERENCE.split("```ron").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(examples.len() >= 2);
    for example in examples {
        assert_holds(&ron(example));
    }
}

#[test]
fn the_models_are_what_the_generator_writes() {
    for (name, text) in shapes::files() {
        let committed =
            std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("models").join(name)).unwrap();
        assert!(committed.lines().eq(text.lines()), "{name} is stale: run `cargo run --example make_models`");
    }
    for name in builtin_models() {
        assert_eq!(model(name).warnings, []);
    }
}

#[test]
fn the_solids_are_closed_flat_sided_and_face_outwards() {
    for name in ["box", "football", "gear", "knot"] {
        let scene = model(name);
        let mut edges = HashSet::new();
        let mut volume = 0.0;
        for (face, number) in faces(&scene).iter().zip(0..) {
            assert!(!scene.world.models()[0].mesh.is_warped(number), "{name}");
            for (a, b) in face.iter().zip(face.iter().cycle().skip(1)) {
                assert!(edges.insert((a.to_string(), b.to_string())), "{name}");
                volume += face[0].dot(a.cross(*b));
            }
        }
        assert!(volume > 0.0 && edges.iter().all(|(a, b)| edges.contains(&(b.clone(), a.clone()))), "{name}");
    }
    assert!(model("cloth").world.models()[0].mesh.is_warped(0));
}
