use std::fs;
use std::io::Read;
use std::process::Stdio;

use serde_json::Value;
use tempfile::tempdir;
use zstep::run::Registry;

use crate::{assert_says, command, zstep};

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn render_writes_faces_and_depths_that_numpy_can_read() {
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &["render", "first", "--ids", "ids.npy", "--depth", "depth.npy", "-o", "p.png"]);
    let value = |file: &str, x: usize, y: usize| {
        let bytes = fs::read(folder.path().join(file)).unwrap();
        assert_says(&String::from_utf8_lossy(&bytes[..128]), &["NUMPY", "'shape': (32, 48)"]);
        <[u8; 4]>::try_from(&bytes[128 + 4 * (y * 48 + x)..][..4]).unwrap()
    };
    assert_eq!([(15, 17), (16, 17), (0, 0)].map(|(x, y)| i32::from_le_bytes(value("ids.npy", x, y))), [0, 1, -1]);
    assert_eq!([(15, 17), (0, 0)].map(|(x, y)| f32::from_le_bytes(value("depth.npy", x, y))), [5.875, f32::INFINITY]);
}

#[test]
fn mistakes_are_refused_with_what_would_be_right() {
    let folder = tempdir().unwrap();
    let cases: [(&[&str], &[&str]); 12] = [
        (&["bnech", "knot"], &["did you mean `bench`"]),
        (&["render", "first", "-o", "p.svg"], &["must end in .png"]),
        (&["render", "first", "--plugin", "mine.py"], &["python3 mine.py"]),
        (&["render", "first", "--algo", "scanlin"], &["did you mean `scanline`"]),
        (&["render", "first", "--algo", "interval:pierce=no"], &["takes on or off"]),
        (&["render", "first", "--size", "9000x10"], &["8,192"]),
        (&["render", "first", "--algo", "naive", "--at", "5000"], &["past the end", "give 0 to "]),
        (&["trace", "first", "--from", "5000"], &["past the end"]),
        (&["explain", "first", "--pixel", "48,-1"], &["0 to 47", "0 to 31"]),
        (&["render", "office", "--algo", "scanline"], &["20,000,000", "octree-fine"]),
        (&["export", "first", "-o", "step.jpg"], &[".svg, .png, .gif or .pdf"]),
        (&["render", "frist"], &["did you mean `first`"]),
    ];
    for (words, message) in cases {
        let (_, error) = zstep(folder.path(), 2, words);
        assert_says(&error, message);
        assert!(!error.contains('\x1b'), "colour in a pipe: {error:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_the_window_names_render() {
    assert_says(&zstep(tempdir().unwrap().path(), 2, &["first"]).1, &["no display", "zstep render"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = tempdir().unwrap();
    let mut child =
        command(folder.path(), &["trace", "knot"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn every_algorithm_is_listed_and_traces_with_sentences() {
    let folder = tempdir().unwrap();
    let listed = json(&zstep(folder.path(), 0, &["list", "--json"]).0);
    assert_eq!(listed["algorithms"].as_array().unwrap().len(), Registry::default().all().count());
    for (algorithm, entry) in Registry::default().all().zip(listed["algorithms"].as_array().unwrap()) {
        assert_eq!(
            (entry["name"].as_str(), entry["exact"].as_bool()),
            (Some(&*algorithm.about().name), Some(algorithm.is_exact()))
        );
        let (trace, _) = zstep(
            folder.path(),
            0,
            &["trace", "doorway", "--size", "32x24", "--json", "--algo", &algorithm.to_string()],
        );
        assert!(trace.lines().count() > 100);
        for (line, number) in trace.lines().map(json).zip(1..) {
            let text = line["text"].as_str().unwrap();
            assert!(
                line["step"] == number
                    && line["line"].is_u64()
                    && text.ends_with('.')
                    && !text.contains("NaN")
                    && !text.contains("of the kind"),
                "{line}"
            );
        }
    }
}

#[test]
fn bench_reports_times_phases_counters_and_agreement() {
    let folder = tempdir().unwrap();
    let words = ["bench", "doorway", "--runs", "2", "--threads", "2", "--orbit", "3"];
    let report = json(&zstep(folder.path(), 0, &[&words[..], &["--replay", "--json"]].concat()).0);
    let results = report["results"].as_array().unwrap();
    assert_eq!((results.len(), &report["pictures_agree"]), (Registry::default().all().count(), &Value::Bool(true)));
    for result in results {
        let phases: f64 = result["phases_ms"].as_object().unwrap().values().map(|ms| ms.as_f64().unwrap()).sum();
        assert!((phases / result["frame_ms"]["median"].as_f64().unwrap() - 1.0).abs() < 0.01, "{result}");
        assert!(
            result["replay"]["events"].as_u64() > Some(0) && result["counters"]["overdraw"].as_f64() >= Some(1.0),
            "{result}"
        );
    }
    let (csv, _) = zstep(folder.path(), 0, &[&words[..], &["--csv"]].concat());
    let widths: Vec<usize> = csv.lines().map(|line| line.split(',').count()).collect();
    assert!(csv.starts_with("algorithm,threads,") && widths == vec![widths[0]; results.len() + 1]);
    let (text, _) = zstep(folder.path(), 0, &words);
    assert_says(&text, &["agree to the bit", "build tables"]);
    assert!(text.contains(" wins at ") || text.contains(" are about equal"), "{text}");
}

#[test]
fn diff_blames_the_interval_in_which_polygons_pierce() {
    let folder = tempdir().unwrap();
    assert_says(
        &zstep(folder.path(), 0, &["diff", "pierce", "--algo", "interval"]).0,
        &["interval and naive agree on all 1,536 pixels."],
    );
    // Both cover x = 0 to 9; they cross at x = 3, so the midpoint is B's and the first three pixels are A's.
    let square = |plane: &str| format!("(outline: [(0, 0), (0, 2), (10, 2), (10, 0)], plane: {plane})");
    let scene = format!(
        "(size: (12, 2), cameras: [Pixels], polygons: [{}, {}])",
        square("(-1, 0, 1, 0)"),
        square("(0, 0, 1, -3)")
    );
    fs::write(folder.path().join("cross.ron"), scene).unwrap();
    let (report, _) =
        zstep(folder.path(), 1, &["diff", "cross.ron", "--algo", "interval:pierce=off", "-o", "diff.png"]);
    assert_says(
        &report,
        &[
            "in 6 of 24 pixels",
            "wrong depth order",
            "pixel (0, 0), which shows B and should show A",
            "in the interval x = 0 to 9 of row 0",
            "B paints 10 pixels at x = 0 to 9: in the middle, at x = 5, B is at depth 3.00, and A at 5.50. Yet A is",
        ],
    );
    let step = report.split("Step ").nth(1).unwrap().split(' ').next().unwrap();
    let (trace, _) =
        zstep(folder.path(), 0, &["trace", "cross.ron", "--algo", "interval:pierce=off", "--from", step, "--to", step]);
    assert_says(&trace, &["On row 0, B paints 10 pixels"]);
    assert!(folder.path().join("diff.png").exists());
}

#[test]
fn explain_lists_the_faces_of_a_pixel() {
    let report = json(
        &zstep(tempdir().unwrap().path(), 0, &["explain", "first", "--pixel", "15,17", "--algo", "naive", "--json"]).0,
    );
    assert_eq!((&report["face"], &report["history"][1]["outcome"]), (&Value::from(0), &Value::from("failed")));
    assert_eq!(report["history"][1]["text"], "B, at depth 6.125, fails the depth test against A at 5.875.");
}

#[test]
fn a_new_scene_checks_and_a_wrong_expectation_names_its_line() {
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &["new", "mine.ron"]);
    assert_says(&zstep(folder.path(), 0, &["check", "mine.ron"]).0, &["mine.ron: ok"]);
    let wrong = "(size: (8, 8), cameras: [Pixels],\npolygons: [(points: [(0, 0, 1), (0, 8, 1), (8, 0, 1)])],\nexpect: [Empty(pixel: (1, 1))])";
    fs::write(folder.path().join("mine.ron"), wrong).unwrap();
    assert_says(&zstep(folder.path(), 2, &["new", "mine.ron"]).1, &["exists already"]);
    assert_says(
        &zstep(folder.path(), 1, &["check", "first", "mine.ron"]).0,
        &["first: ok", "mine.ron:3", "every algorithm", "FAILED"],
    );
    assert_says(&zstep(folder.path(), 1, &["check", "cycle", "--algo", "painter"]).0, &["painter differs from naive"]);
}

#[test]
fn every_built_in_scene_checks_with_every_exact_algorithm() {
    let names: Vec<&str> = zstep::scene::BUILTIN_SCENES.iter().map(|scene| scene.name).collect();
    let (report, notes) = zstep(tempdir().unwrap().path(), 0, &[&["check"], &names[..]].concat());
    assert_eq!(report.matches(": ok").count(), names.len());
    assert_says(&notes, &["left out: naive, scanline"]);
}

#[test]
fn names_stay_text_in_an_svg() {
    let folder = tempdir().unwrap();
    let scene = r#"(title: "</text><script>alert(1)</script>", cameras: [Pixels], polygons: [(name: "<a>&\"", points: [(0, 0, 1), (0, 9, 1), (9, 0, 1)])])"#;
    fs::write(folder.path().join("odd.ron"), scene).unwrap();
    for file in ["step.svg", "step.png"] {
        zstep(folder.path(), 0, &["export", "odd.ron", "--at", "9", "--tables", "-o", file]);
    }
    let svg = fs::read_to_string(folder.path().join("step.svg")).unwrap();
    assert_says(&svg, &["&lt;script&gt;", "&lt;a&gt;&amp;&quot;", "Active edge pairs"]);
    assert!(!svg.contains("<script") && !svg.contains("<a>"));
}

#[test]
fn every_algorithm_exports_every_pane() {
    let folder = tempdir().unwrap();
    for algorithm in Registry::default().all() {
        zstep(
            folder.path(),
            0,
            &[
                "export",
                "doorway",
                "--algo",
                &algorithm.to_string(),
                "--at",
                "900",
                "--tables",
                "--pyramid",
                "--outside",
                "-o",
                "step.svg",
            ],
        );
        let svg = fs::read_to_string(folder.path().join("step.svg")).unwrap();
        let titles = algorithm
            .about()
            .panes
            .iter()
            .filter(|pane| !matches!(pane.structure, zstep::api::Structure::Octree | zstep::api::Structure::RowBuffer))
            .filter(|pane| pane.unless.is_none())
            .map(|pane| pane.title.as_str());
        assert_says(&svg, &titles.chain(["From outside"]).collect::<Vec<_>>());
    }
}

#[test]
fn an_animation_has_a_frame_for_each_row() {
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &["export", "first", "--size", "9x6", "--by", "row", "-o", "rows.gif"]);
    let mut gif = gif::DecodeOptions::new().read_info(fs::File::open(folder.path().join("rows.gif")).unwrap()).unwrap();
    assert_eq!(std::iter::from_fn(|| gif.read_next_frame().unwrap().map(|_| ())).count(), 6);
}

#[test]
fn bench_keys_are_ids_and_do_not_come_and_go() {
    let words = ["bench", "doorway", "--algo", "warnock", "--size", "900x700", "--runs", "1", "--json"];
    let result = &json(&zstep(tempdir().unwrap().path(), 0, &words).0)["results"][0];
    let phases: Vec<&String> = result["phases_ms"].as_object().unwrap().keys().collect();
    assert_eq!(phases, ["clear", "draw", "build_tables", "transform", "subdivide"]);
    assert!(result["counters"]["areas_split"].as_u64() > Some(0));
}
