//! Edge functions, rounded depths, rays, BSP trees, Newell's sort and Warnock's cases, against sums done by hand.

use std::fs;
use std::sync::Arc;

use serde_json::{Value, json};
use tempfile::tempdir;
use zstep::api::glam::{DVec3, dvec3};
use zstep::api::{Camera, Drawing, Event, Kind, Mesh, NodeFate, Target, View, World};
use zstep::replay::Replay;
use zstep::run::{Registry, Viewpoint};

use crate::{assert_says, has, record, viewpoint, zstep};

fn from_camera(scene: &str, camera: &str) -> Viewpoint {
    let viewpoint = viewpoint(scene);
    Viewpoint { camera: viewpoint.scene.find_camera(camera).unwrap(), ..viewpoint }
}

/// The labels of the steps of one kind.
fn labels(replay: &Replay, kind: Kind) -> Vec<String> {
    let steps = replay.steps.range(1..usize::MAX).filter(|(_, step)| step.event.kind() == kind);
    steps.map(|(number, _)| replay.step_label(number)).collect()
}

fn counter(replay: &mut Replay, id: &str) -> u64 {
    replay.seek(usize::MAX);
    replay.readings().iter().find(|reading| reading.id == id).map_or(0, |reading| reading.value)
}

fn table(words: &[&str], id: &str) -> Value {
    let (out, _) = zstep(tempdir().unwrap().path(), 0, &[&["tables", "--json"], words].concat());
    let all: Value = serde_json::from_str(&out).unwrap();
    all["tables"].as_array().unwrap().iter().find(|table| table["id"] == id).unwrap()["rows"].clone()
}

#[test]
fn the_table_of_edge_functions_is_in_the_scene_s_numbers() {
    // With the vertices (1, 1), (9, 1) and (5, 6), at the sample (4, 3).
    let rows = json!([
        [[-5.0, -4.0, 49.0], 17.0, 0.425, [1.0, 1.0]],
        [[5.0, -4.0, -1.0], 7.0, 0.175, [9.0, 1.0]],
        [[0.0, 8.0, -8.0], 16.0, 0.4, [5.0, 6.0]],
    ]);
    let found = table(&["half-planes", "--at", "38"], "edge-functions");
    for (index, z) in [2.0, 6.0, 8.0].into_iter().enumerate() {
        assert_eq!(found[index].as_array().unwrap()[..4], rows[index].as_array().unwrap()[..]);
        assert!((found[index][4].as_f64().unwrap() - z).abs() < 1e-6);
    }
}

#[test]
fn a_rounded_depth_is_what_a_gpu_would_store() {
    let viewpoint = from_camera("z-fighting", "near 1");
    let d = |z: f64| (1.0 - 1.0 / z) / (1.0 - 1.0 / 1000.0);
    let formats = [
        ("unorm16", 0.0, 65_535.0, 0.501),
        ("unorm24", 0.0, 16_777_215.0, 0.501),
        ("float32", 0.0, 1.0, 3.1e-8),
        ("reversed-float32", 1.0, -1.0, 5e-10),
    ];
    for (format, at_near, factor, half_a_step) in formats {
        let replay = record(&viewpoint, &format!("edge-function:depth={format}"));
        let mut tests = 0;
        for (_, step) in replay.steps.range(1..usize::MAX) {
            if let Event::RoundedDepthTested { z, own, .. } = step.event {
                let depth = replay.view().distance(zstep::api::Sample::new(z, 0).depth());
                assert!(
                    (f64::from(own) - (at_near + factor * d(depth))).abs() <= half_a_step,
                    "{format} at {depth}: {own}"
                );
                tests += 1;
            }
        }
        assert!(tests > 1000);
    }
}

#[test]
fn z_fighting_comes_and_goes_with_the_near_plane() {
    let lost = |camera: &str, format: &str| {
        counter(
            &mut record(&from_camera("z-fighting", camera), &format!("edge-function:depth={format}")),
            "depth_tests_failed",
        )
    };
    // The poster has 522 pixels. A gap of 0.1 spans a step of 0.15 about two times in three, and one of 0.3 once.
    assert_eq!(["near 10", "near 1", "near 0.5", "near 0.1"].map(|camera| lost(camera, "unorm16")), [0, 175, 359, 508]);
    assert_eq!(["exact", "unorm24", "reversed-float32"].map(|format| lost("near 0.1", format)), [0; 3]);

    let replay = record(&from_camera("z-fighting", "near 1"), "edge-function:depth=unorm16");
    let told = replay.history((24, 15)).entries[1].text(&replay.narrator);
    assert_says(&told, &["poster, at depth 99.87, is nearer than wall at 99.97", "both are stored as 64944"]);
    let (report, _) = zstep(tempdir().unwrap().path(), 1, &["diff", "z-fighting", "--camera", "near 1"]);
    assert_says(&report, &["in 175 of", "Diagnosis: z-fighting", "is to blame", "wall stays, though poster is nearer"]);
    assert!(!report.contains("fill rule"));
    for point in table(&["z-fighting", "--camera", "near 1"], "plot").as_array().unwrap() {
        let [z, gap] = [0, 1].map(|column| point[column].as_f64().unwrap());
        assert!((gap / (z * z * 0.999 / 65_535.0) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_ray_asks_only_what_can_be_before_its_hit() {
    let viewpoint = viewpoint("rays");
    let fates = |algorithm: &str| -> Vec<_> {
        let history = record(&viewpoint, algorithm).history((6, 5));
        let mut fates: Vec<_> = history.entries.iter().map(|entry| (entry.polygon.face, entry.outcome.id())).collect();
        fates.sort_unstable();
        fates
    };
    assert_eq!(fates("raycast"), [(0, "written"), (1, "lost"), (2, "unasked"), (3, "unasked")]);
    assert_eq!(fates("raycast:accel=none"), [(0, "written"), (1, "lost"), (2, "lost"), (3, "lost")]);
    let steps: Vec<_> = record(&viewpoint, "raycast").history((6, 5)).entries.iter().map(|entry| entry.step).collect();
    assert_eq!(steps, [659, 660, 661, 662]);
    assert_eq!(counter(&mut record(&viewpoint, "raycast:accel=none"), "polygons_asked"), 16 * 12 * 6);
}

#[test]
fn a_ray_along_a_box_s_side_enters_it_at_its_front() {
    // With integer samples, rays run along the sides of boxes, whose fronts are at whole depths.
    let replay = record(&viewpoint("half-planes"), "raycast");
    let entries = replay.steps.range(1..usize::MAX).filter_map(|(_, step)| match step.event {
        Event::RayEnteredBox { distance, .. } => Some(distance),
        _ => None,
    });
    assert_eq!(entries.collect::<Vec<_>>(), [2.0; 11 * 9]);
}

#[test]
fn rays_draw_the_office() {
    let view = Viewpoint { size: (40, 30), ..viewpoint("office") }.view();
    let [cast, right] =
        ["raycast", "octree-fine"].map(|name| Registry::default().parse(name).unwrap().render(&view).unwrap());
    assert!(cast == right);
}

#[test]
fn the_camera_changes_the_order_of_a_bsp_walk_and_not_the_tree() {
    let [south, north] = ["south", "north"].map(|camera| record(&from_camera("walls", camera), "bsp:root=first"));
    let order = |replay: &Replay| labels(replay, Kind::FragmentStarted).join(" ").replace("paint ", "");
    assert_eq!([order(&south), order(&north)], ["C/2 D A C/4 B C/3", "C/3 B C/4 A C/2 D"]);
    let tree = ["root: A", "front: B", "front: C/3", "back: C/4", "back: C/2", "back: D"];
    assert_eq!(labels(&south, Kind::TreeNode)[..6], tree);
    assert!((1..=11).all(|step| south.steps.get(step) == north.steps.get(step)));
    assert_eq!(counter(&mut record(&viewpoint("walls"), "bsp"), "polygons_cut"), 0);
}

#[test]
fn a_bsp_node_is_named_for_all_walls_on_its_line() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("line.ron");
    let walls = "(wall: [(0, 1), (2, 1)]), (wall: [(0, 3), (2, 3)]), (wall: [(4, 1), (3, 1)])";
    fs::write(&path, format!("Scene(algorithm: \"bsp:root=first\", polygons: [{walls}])")).unwrap();
    let tree = table(&[path.to_str().unwrap()], "tree");
    assert_eq!([&tree[0][0], &tree[1][0]], ["root: A and C", "back: B"]);
}

#[test]
fn newell_s_sort_swaps_what_it_can_and_cuts_the_rest() {
    let mut replay = record(&viewpoint("five-tests"), "newell");
    assert_eq!(labels(&replay, Kind::FragmentStarted).join(" ").replace("paint ", ""), "A G B D H/1 C H/2 F E");
    assert_eq!(["polygons_moved", "polygons_cut"].map(|id| counter(&mut replay, id)), [2, 1]);
    for scene in ["five-tests", "cycle", "walls", "emblem"] {
        let view = viewpoint(scene).view();
        let [right, sorted, walked] =
            ["naive", "newell", "bsp"].map(|name| Registry::default().parse(name).unwrap().render(&view).unwrap());
        assert!(sorted == right && walked == right, "{scene}");
    }
}

/// How many areas Warnock's algorithm splits for some polygons.
fn splits(polygons: &[Vec<DVec3>]) -> usize {
    let world = Arc::new(World::new(vec![Mesh::of_polygons(polygons).into()]));
    let view = View::new(world, Camera::pixels(64, 64), 64, 64);
    let mut runner = Registry::default().parse("warnock").unwrap().prepare(&view).unwrap();
    let mut picture = Target::new(view.frame());
    let mut splits = 0;
    let mut count = |event: Event, _: u8| {
        splits += usize::from(matches!(event, Event::TreeNode { node, .. } if node.fate == NodeFate::Split));
        Ok(())
    };
    runner.run_traced(&view, &mut picture, &mut count).unwrap();
    assert!(picture == Registry::default().parse("naive").unwrap().render(&view).unwrap());
    splits
}

#[test]
fn warnock_splits_neither_for_one_polygon_nor_for_its_copies() {
    let on_plane =
        |vertices: &[(f64, f64)]| vertices.iter().map(|&(x, y)| dvec3(x, y, 0.3 * x + 0.7 * y)).collect::<Vec<_>>();
    let triangle = on_plane(&[(5.3, 7.1), (60.2, 20.9), (21.7, 58.4)]);
    let turned = vec![triangle[1], triangle[0], triangle[2]];
    assert_eq!(splits(std::slice::from_ref(&triangle)), 0);
    assert_eq!(splits(&[triangle.clone(), triangle.clone(), turned]), 0);
    let sheets = [70.0, 90.0].map(|far| on_plane(&[(-2.0, -2.0), (far, -2.0), (far, far), (-2.0, far)]));
    assert_eq!(splits(&sheets), 0);
}

#[test]
fn warnock_says_how_each_polygon_lies_to_an_area() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("four.ron");
    let square = |x: u32, y: u32, side: u32, z: u32| {
        format!("(points: [({x}, {y}, {z}), ({0}, {y}, {z}), ({0}, {1}, {z}), ({x}, {1}, {z})])", x + side, y + side)
    };
    let polygons = [square(0, 0, 9, 2), square(6, 6, 4, 5), square(1, 1, 2, 5), square(12, 12, 3, 5)];
    fs::write(&path, format!("Scene(size: (16, 16), cameras: [Pixels], polygons: [{}])", polygons.join(", "))).unwrap();
    let lists = table(&[path.to_str().unwrap(), "--algo", "warnock", "--at", "2"], "lists");
    let wanted = json!([
        ["surrounding", 1, ["A"]],
        ["intersecting", 1, ["B"]],
        ["contained", 1, ["C"]],
        ["disjoint", 1, ["D"]],
        ["hidden here", 2, ["B", "C"]],
    ]);
    assert_eq!(lists, wanted);
}

#[test]
fn a_scene_that_is_too_much_is_refused_and_left_out() {
    let folder = tempdir().unwrap();
    for algorithm in ["bsp", "newell", "raycast:accel=none"] {
        let (_, said) = zstep(folder.path(), 2, &["render", "office", "--algo", algorithm, "-o", "out.png"]);
        assert_says(&said, &["refuses this scene", "octree-fine copes with it"]);
    }
    let many = "Scene(size: (4, 3), models: [(path: \"builtin:box\", grid: (count: (200, 170, 1), step: (3, 3, 0)))])";
    fs::write(folder.path().join("many.ron"), many).unwrap();
    let (out, said) = zstep(folder.path(), 0, &["bench", "many.ron", "--runs", "1", "--json"]);
    assert_says(&said, &["left out: bsp refuses", "left out: newell refuses", "at most 200,000"]);
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["refused"], json!(["bsp", "newell"]));
    zstep(folder.path(), 2, &["bench", "many.ron", "--algo", "naive,bsp"]);
}

#[test]
fn a_program_can_use_the_same_events() {
    if !has("python3") {
        return;
    }
    let folder = tempdir().unwrap();
    let run = |status: i32, face: u32, words: &[&str]| {
        let group = json!([{"heading": "parts", "first": [{"face": face, "fragment": 2}]}]);
        let drawings = json!([{"shape": "HalfPlane", "factors": [1, 0, -8], "label": "<cut>"}]);
        let event = json!({"kind": "PolygonCut", "face": 0, "text": "{polygon} gives {names} at {plane} = 0.",
            "shows": {"names": group, "lists": group, "drawings": drawings}});
        fs::write(folder.path().join("cut.py"), format!("print('''{event}''')")).unwrap();
        zstep(folder.path(), status, &[words, &["first", "--plugin", "python3 cut.py"]].concat())
    };
    assert_says(&run(0, 0, &["trace"]).0, &["A gives A/2 at x - 8 = 0."]);
    run(0, 0, &["export", "--at", "1", "--tables", "-o", "cut.svg"]);
    assert_says(&fs::read_to_string(folder.path().join("cut.svg")).unwrap(), &["&lt;cut&gt; &gt; 0", "parts", "A/2"]);
    assert_says(&run(2, 9, &["trace"]).1, &["face 9 is out of range"]);
}

#[test]
fn a_span_is_told_as_that_of_the_part_that_paints_it() {
    let mut replay = record(&viewpoint("walls"), "bsp:root=first");
    for (step, sentence) in
        [(16, "On row 4, C/2 paints 1 pixel at x = 25."), (28, "On row 4, D paints 9 pixels at x = 11 to 19.")]
    {
        replay.seek(step);
        assert_eq!(replay.sentence().to_string(), sentence);
    }
}

#[test]
fn a_ray_is_drawn_until_it_has_left_the_scene() {
    let mut replay = record(&Viewpoint { size: (4, 3), ..viewpoint("office") }, "raycast");
    let bounds = replay.view().world().bounds();
    let casts = replay.steps.range(1..usize::MAX).filter(|(_, step)| step.event.kind() == Kind::RayCast);
    let casts: Vec<usize> = casts.map(|(number, _)| number).collect();
    assert_eq!(casts.len(), 12);
    for step in casts {
        replay.seek(step);
        let Drawing::Arrow { to, .. } = replay.drawings()[0] else { panic!("no ray at step {step}") };
        let beyond = (DVec3::from(to) - bounds.max).max(bounds.min - DVec3::from(to)).max_element();
        assert!((0.0..0.03 * bounds.size().max_element()).contains(&beyond), "step {step}: {beyond}");
    }
}

#[test]
fn polygons_that_all_pierce_each_other_are_given_up_early() {
    let scattered = |number: u32| (f64::from(number).powi(2) * 0.618).sin() * 30.0 + 32.0;
    let vertex = |number: u32| DVec3::from([0, 1, 2].map(|axis| scattered(3 * number + axis)));
    let refusal = |algorithm: &str, triangles: u32| {
        let polygons: Vec<Vec<DVec3>> =
            (0..triangles).map(|face| (3 * face..3 * face + 3).map(vertex).collect()).collect();
        let world = Arc::new(World::new(vec![Mesh::of_polygons(&polygons).into()]));
        let view = View::new(world, Camera::pixels(64, 64), 64, 64);
        Registry::default().parse(algorithm).unwrap().render(&view).err().map(|stop| stop.to_string())
    };
    assert_eq!(["bsp", "newell"].map(|algorithm| refusal(algorithm, 40)), [None, None]);
    assert_says(&refusal("newell", 2000).unwrap(), &["gave up, with", "pieces still in its list"]);
    let said = refusal("bsp", 10_000).unwrap();
    let cuts = said.split("gave up after ").nth(1).and_then(|rest| rest.split(' ').next()).unwrap();
    assert!((62_500..100_000).contains(&cuts.parse::<u32>().unwrap()), "{said}");
}

#[test]
fn the_order_of_a_bsp_walk_includes_the_walls_that_are_out_of_sight() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("room.ron");
    let walls =
        "(wall: [(3, 5), (6, 5)]), (wall: [(2, 2), (4, 3)]), (wall: [(8, 3), (6, 7)]), (wall: [(1, 7), (5, 8)])";
    let rest = "size: (40, 20), algorithm: \"bsp:root=first\", cameras: [Plan(eye: (5, 4), target: (5, 5))]";
    fs::write(&path, format!("Scene({rest}, polygons: [{walls}])")).unwrap();
    let path = path.to_str().unwrap();
    let order = json!([["order so far", 6, ["C/2", "D", "A", "C/3", "B", "C/4"]]]);
    assert_eq!(table(&[path, "--at", "end"], "lists"), order);
    let (steps, _) = zstep(folder.path(), 0, &["trace", path]);
    assert_says(
        &steps,
        &["A is painted, as number 3", "B is number 5 in the order, but", "C/4 is number 6 in the order, but"],
    );
}
