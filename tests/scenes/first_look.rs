//! NodeStatus a model up, the near plane, and the notes on a first picture.

use crate::support::*;
use glam::DVec3;
use zstep::scene::{Loader, Scene, Source, Up};

const BOX: &str = include_str!("../../models/box.obj");

fn model(text: &str) -> Scene {
    load_bytes("a.obj", text).unwrap()
}

fn inside_out(obj: &str) -> String {
    let turned = |line: &str| match line.strip_prefix("f ") {
        Some(indices) => format!("f {}\n", indices.split(' ').rev().collect::<Vec<_>>().join(" ")),
        None => format!("{line}\n"),
    };
    obj.lines().filter(|line| !line.contains("mtl")).map(turned).collect()
}

/// A box, seen by a camera with these fields more.
fn looking_at_a_box(camera: &str, polygons: &str) -> Scene {
    ron(&format!(
        "(\ncameras: [Perspective(eye: (0.5, 0.5, 6), {camera})],\npolygons: [{polygons}],\nmodels: [(path: \"builtin:box\")])"
    ))
}

#[track_caller]
fn assert_notes(scene: &Scene, line: Option<usize>, parts: &[&str]) {
    assert_eq!(scene.warnings.len(), 1, "{:?}", scene.warnings);
    assert_says(&scene.warnings[0], line, parts);
}

#[test]
fn the_chosen_axis_points_up_and_the_model_is_not_mirrored() {
    let source = Source::lone("a.obj", b"v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n");
    for (axis, up) in Up::ALL.into_iter().enumerate() {
        let scene = Loader::default().load_with_up(&source, up, &mut |_| {}).unwrap();
        let axes = &faces(&scene)[0];
        assert!(axes[axis].abs_diff_eq(DVec3::Y, 1e-12), "{up}: {axes:?}");
        assert!(axes[0].cross(axes[1]).abs_diff_eq(axes[2], 1e-12));
        assert_eq!(scene.up(), Some(up));
    }
    assert_eq!(ron("(models: [(path: \"builtin:box\")])").up(), None);
}

#[test]
fn back_faces_are_explained_by_their_cause() {
    assert_eq!(model(&inside_out(&inside_out(BOX))).warnings, []);
    assert_notes(&model(&inside_out(BOX)), None, &["a.obj", "back faces", "cyan", "point inwards"]);
    assert_notes(&model(&inside_out("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")), None, &["seen from behind"]);

    let inside = "(\ncameras: [Perspective(eye: (0.5, 0.5, 0.5))],\nmodels: [(path: \"builtin:box\")])";
    assert_notes(&ron(inside), Some(2), &["back faces", "among them"]);
    assert_notes(
        &ron(&inside.replace("models", "cull_back_faces: true, models")),
        Some(2),
        &["nothing", "`cull_back_faces`"],
    );
    assert_eq!(ron("(polygons: [(points: [(0, 0, 0), (0, 1, 0), (1, 0, 0)])])").warnings, []);
}

#[test]
fn an_empty_picture_of_a_model_is_explained() {
    assert_notes(&model("v 0 0 0\nv 1 1 1\nv 2 2 2\nf 1 2 3\n"), None, &["nothing is in view", "no face has an area"]);
    let stray = inside_out(&inside_out(BOX)) + "v 1e6 0 0\nv 1e6 1 0\nv 1e6 0 1\nf -3 -2 -1\n";
    assert_notes(&model(&stray), None, &["nothing is in view", "a #6 reaches far"]);
    assert_notes(&model(&(stray + "f -1 -2 -3\n")), None, &["a #6 and 1 more face reach far"]);
    assert_notes(&model("v 0 0 0\nv 1 0.3 0\nv 1 0.3000001 0\nf 1 2 3\n"), None, &["nothing is in view", "too thin"]);
}

#[test]
fn a_vast_ground_or_sky_leaves_the_foreground() {
    let ground = "(points: [(-1e6, -1, 1e6), (1e6, -1, 1e6), (1e6, -1, -1e6), (-1e6, -1, -1e6)])";
    let sky = "(points: [(-9e4, -9e4, -9e4), (9e4, -9e4, -9e4), (0, 9e4, -9e4)])";
    for vast in [ground, sky] {
        let scene = looking_at_a_box("target: (0.5, 0.5, 1)", vast);
        assert_eq!(scene.view(scene.camera(0, (9, 9)), (9, 9)).near_and_far().0, 0.05);
        assert_eq!(scene.object_name(render(&scene, (9, 9)).get(4, 4).face().unwrap()), "box");
        assert_eq!(scene.warnings, []);
    }
    assert_notes(&looking_at_a_box("target: (0.5, 0.5, -1e5)", ground), Some(2), &["the default `near`", "cuts away"]);
}

#[test]
fn near_is_named_only_if_it_hides_what_is_looked_at() {
    let wall = |z: i32| format!("(points: [(-9, -9, {z}), (9, -9, {z}), (0, 20, {z})])");
    let aimed = |more: &str, polygons: &str| looking_at_a_box(&format!("target: (0.5, 0.5, 0.5), {more}"), polygons);
    assert_notes(&aimed("near: 7", ""), Some(2), &["`near`, 7", "all that is in view"]);
    assert_notes(&aimed("near: 7", &wall(-5)), Some(2), &["`near`, 7", "what the camera looks at"]);
    assert_notes(&aimed("far: 2", ""), Some(2), &["`far`, 2", "all that is in view"]);
    assert_notes(&aimed("near: 5.2", ""), Some(2), &["`near`, 5.2", "what the camera looks at"]);
    // This one takes away a wall on purpose.
    assert_eq!(aimed("near: 3", &wall(4)).warnings, []);
}

#[test]
fn polygons_that_overlap_in_one_plane_are_named() {
    let scene = |start: &str, second: &str| {
        let slope = "(points: [(0, 0, 0), (4, 0, 0.4), (4, 4, 1.2), (2, 1, 0.4), (0, 4, 0.8)])";
        ron(&format!("({start} polygons: [\n{slope},\n{second}])"))
    };
    let on_it = |outline: &str| format!("(outline: [{outline}], plane: (0.1, 0.2, -1, 0))");
    let decal = on_it("(3, 0.5), (3.5, 0.5), (3.5, 1)");
    assert_notes(&scene("", &decal), Some(3), &["`A` and `B` overlap in one plane"]);
    let harmless = [
        scene("", &on_it("(2, 1), (4, 4), (0, 4)")),
        scene("", &decal.replace("-1, 0)", "-1, 0.001)")),
        scene("cameras: [Pixels],", &decal),
        scene("cull_back_faces: true,", &on_it("(3, 0.5), (3.5, 1), (3.5, 0.5)")),
    ];
    for scene in harmless {
        assert_eq!(scene.warnings, [], "{}", scene.text);
    }
}
