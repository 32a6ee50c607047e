//! The examples that are written line for line from the printed pseudocode do what the built-in algorithms do.

use std::fmt::Write;
use std::path::Path;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{has, project, zstep};

/// A wall and some polygons of an odd size of picture, on halves. They pierce, tie, and reach out of the picture.
pub fn random_scene(seed: u8) -> String {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let mut roll = |low: i32, high: i32| low + (random.next_u32() % (high - low + 1) as u32) as i32;
    let [width, height] = [roll(9, 21), roll(7, 15)];
    let mut polygons =
        format!("(outline: [(0, 0), ({0}, 0), ({0}, 99), (0, 99)], plane: (0.25, 0, -1, 4)),", width - 3);
    for _ in 0..10 {
        let reach = [3, 6, 20][roll(0, 2) as usize];
        let middle = [roll(0, 2 * width), roll(0, 2 * height)];
        let vertices = roll(3, 5);
        let mut vertex = |_| middle.map(|at| (f64::from(at + roll(-reach, reach)) / 2.0).to_string()).join(", ");
        let outline: Vec<String> = (0..vertices).map(&mut vertex).collect();
        let [a, b] = [(); 2].map(|()| f64::from(roll(-2, 2)) / 4.0);
        write!(polygons, "(outline: [({})], plane: ({a}, {b}, -1, {})),", outline.join("), ("), roll(3, 9)).unwrap();
    }
    format!("(size: ({width}, {height}), cameras: [Pixels], polygons: [{polygons}])")
}

fn steps(folder: &Path, scene: &str, flags: &[&str]) -> Vec<Value> {
    let (trace, _) = zstep(folder, 0, &[&["trace", scene, "--json"], flags].concat());
    trace.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Holds an example's picture to the z-buffer's, and the steps that `essence` keeps to the built-in algorithm's.
fn assert_follows(example: &str, algorithm: &str, essence: impl Fn(&[Value]) -> Vec<Value>) -> Vec<Value> {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    zstep(folder, 0, &["new", "zstep.py"]);
    for name in ["rule.py", "pyramid.py", example] {
        std::fs::copy(project(&format!("plugins/external/examples/{name}")), folder.join(name)).unwrap();
    }
    let command = format!("python3 {example}");
    let program = ["--plugin", &command, "--space", if example == "octree.py" { "world" } else { "picture" }];
    let mut scenes =
        Vec::from(["pyramid", "pierce", "concave", "fill-rule", "near-plane", "octants"].map(String::from));
    for seed in 0..if example == "octree.py" { 0 } else { 8 } {
        scenes.push(format!("{seed}.ron"));
        std::fs::write(folder.join(format!("{seed}.ron")), random_scene(seed)).unwrap();
    }
    let mut all = Vec::new();
    for scene in &scenes {
        zstep(folder, 0, &[&["diff", scene, "--vs", "naive"], &program[..]].concat());
        let own = essence(&steps(folder, scene, &program));
        assert_eq!(own, essence(&steps(folder, scene, &["--algo", algorithm])), "{scene}");
        all.extend(own);
    }
    all
}

#[test]
fn the_interval_scan_line_splits_where_the_built_in_one_does() {
    if has("python3") {
        let splits = assert_follows("interval.py", "interval", |steps| {
            let splits = steps.iter().filter(|step| step["kind"] == "IntervalSplit");
            splits.map(|step| json!([step["y"], step["x"], step["face"], step["pierces"]])).collect()
        });
        assert!(splits.len() > 20, "{}", splits.len());
    }
}

#[test]
fn the_pyramid_makes_the_tests_the_rejections_and_the_updates_of_the_built_in_one() {
    let essence = |step: &Value| {
        let corner = |axis: &str| step[axis].as_u64().unwrap() << step["level"].as_u64().unwrap();
        let cell = |mark: &str| json!([mark, corner("x"), corner("y")]);
        Some(match step["kind"].as_str()? {
            "QuadtreeNodeRejected" => cell("Rejected"),
            "QuadtreeNodeSplit" => cell("Split"),
            "QuadtreeNodePassed" => cell("Tested"),
            "AreaMarked" => json!([step["mark"], step["x0"], step["y0"]]),
            "PolygonRejected" => json!(["PolygonRejected", step["face"], step["piece"]]),
            "PyramidUpdated" => json!(["PyramidUpdated", step["cells"], step["level"]]),
            _ => return None,
        })
    };
    if has("python3") {
        let steps = assert_follows("pyramid.py", "hiz-fine", |steps| steps.iter().filter_map(essence).collect());
        assert!(steps.iter().filter(|step| step[0] == "PolygonRejected").count() > 30);
    }
}

#[test]
fn the_octree_opens_and_culls_the_nodes_of_the_textbook_s() {
    let essence = |step: &Value| {
        let fate = match (step["kind"].as_str()?, step["why"].as_str()) {
            ("TreeNode", _) => step["fate"].as_str()?,
            ("OctreeNodeOpened", _) => "Opened",
            ("OctreeNodeCulled", Some("Hidden")) => "Culled",
            ("OctreeNodeCulled", _) => "Outside",
            ("PolygonRejected", _) => return Some(json!(["Rejected", step["face"]])),
            _ => return None,
        };
        Some(if fate == "Opened" { json!([fate]) } else { json!([fate, step["faces"]]) })
    };
    if has("python3") {
        let steps = assert_follows("octree.py", "octree-fine:tree=textbook", |steps| {
            steps.iter().filter_map(essence).collect()
        });
        let culled = steps.iter().filter(|step| step[0] == "Culled").map(|step| step[1].as_u64().unwrap());
        assert_eq!(culled.sum::<u64>(), 30);
    }
}
