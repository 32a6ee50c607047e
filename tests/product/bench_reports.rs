//! What `bench` writes for a report: tables of several scenes, sweeps and charts.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{assert_says, zstep};

const NO_OVERTAKING: &str = "No algorithm clearly overtakes another in this range.";

fn cells(line: &str) -> Vec<&str> {
    line.trim_matches('|').split(" | ").map(str::trim).collect()
}

#[test]
fn several_scenes_make_one_table_and_one_chart_in_which_names_stay_text() {
    let folder = tempdir().unwrap();
    let odd = "a_b&c.ron";
    fs::write(folder.path().join(odd), "(size: (4, 4), polygons: [(points: [(0, 0), (4, 0), (0, 4)])])").unwrap();
    let words = ["bench", "first", odd, "office", "--algo", "tiled,scanline,painter", "--runs", "1", "--size", "40x30"];
    let (markdown, _) = zstep(folder.path(), 0, &[&words[..], &["--markdown", "-o", "chart.svg"]].concat());
    let rows: Vec<Vec<&str>> = markdown.lines().filter(|line| line.starts_with('|')).map(cells).collect();
    assert_eq!(rows[0], ["algorithm", "first", r"a\_b\&c.ron", "office"]);
    assert_eq!(rows[2..].iter().map(|row| row[0]).collect::<Vec<_>>(), ["tiled", "scanline", "painter (not exact)"]);
    assert!(rows[2][1..].iter().all(|cell| cell.parse::<f64>().is_ok()) && rows[3][3] == "–");
    let chart = fs::read_to_string(folder.path().join("chart.svg")).unwrap();
    assert_says(&chart, &["a_b&amp;c.ron", "Tiles, vectors and threads", "algorithm ≈", ">drawing<"]);

    let report: Value = serde_json::from_str(&zstep(folder.path(), 0, &[&words[..], &["--json"]].concat()).0).unwrap();
    assert_eq!(
        (&report["scenes"][1]["scene"], &report["scenes"][2]["refused"]),
        (&json!(odd), &json!(["scanline", "painter"]))
    );
    let (csv, _) = zstep(folder.path(), 0, &[&words[..], &["--csv"]].concat());
    assert!(csv.starts_with("scene,algorithm,") && csv.lines().count() == 8);
}

#[test]
fn a_sweep_gives_every_algorithm_a_time_at_every_point() {
    let folder = tempdir().unwrap();
    let words = ["bench", "first", "--sweep", "layers", "--runs", "2", "--algo", "naive,tiled"];
    let (out, _) = zstep(folder.path(), 0, &[&words[..], &["--json", "-o", "growth.svg"]].concat());
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((&report["amounts"], &report["pictures_agree"]), (&json!([1, 2, 4, 8, 16, 32]), &json!(true)));
    let points = report["points"].as_array().unwrap();
    assert!(points.len() == 12 && points[11]["algorithm"] == "tiled" && points[11]["layers"] == 32);

    // The clock decides who overtakes whom, so the verdict is held to the times of its own run.
    let median = |algorithm: &Value, layers: &Value| {
        let point = points.iter().find(|point| point["algorithm"] == *algorithm && point["layers"] == *layers);
        point.unwrap()["frame_ms"]["median"].as_f64().unwrap()
    };
    let chart = fs::read_to_string(folder.path().join("growth.svg")).unwrap();
    assert_says(&chart, &["ms a frame", "Z-buffer"]);
    let overtakings = report["overtakings"].as_array().unwrap();
    assert_eq!(chart.contains(NO_OVERTAKING), overtakings.is_empty(), "{report}");
    for overtaking in overtakings {
        let [from, to] = [0, 1].map(|end| &overtaking["between"][end]);
        let leads = |layers| median(&overtaking["algorithm"], layers) < median(&overtaking["overtakes"], layers);
        assert!(!leads(from) && leads(to), "{report}");
        assert_says(&chart, &["” overtakes “", &format!("between {from} and {to} layers.")]);
    }

    let (text, _) = zstep(folder.path(), 0, &words);
    let verdict = text.lines().last().unwrap();
    let names_both = ["naive overtakes tiled between ", "tiled overtakes naive between "];
    assert!(verdict == NO_OVERTAKING || names_both.iter().any(|start| verdict.starts_with(start)), "{text}");
    assert_says(&text, &["by layers"]);
}

#[test]
fn what_cannot_be_timed_or_written_is_refused() {
    let folder = tempdir().unwrap();
    for (words, cause) in [
        ("first knot --sweep size", "--sweep takes one scene"),
        ("first -o chart.png", "ends in .svg"),
        ("first -o missing/chart.svg", "there is no folder missing"),
        ("first frist", "no file or built-in scene named `frist`"),
    ] {
        let words: Vec<&str> = ["bench"].into_iter().chain(words.split(' ')).collect();
        let (out, said) = zstep(folder.path(), 2, &words);
        assert!(out.is_empty() && said.contains(cause), "{said}");
    }
}
