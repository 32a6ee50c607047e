//! What `bench` writes for a report: tables of several scenes, sweeps and charts.

use std::fs;

use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{assert_says, zstep};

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
    assert_says(
        &fs::read_to_string(folder.path().join("growth.svg")).unwrap(),
        &["ms a frame", "Z-buffer", "overtakes"],
    );
    assert_says(&zstep(folder.path(), 0, &words).0, &["by layers", "overtakes"]);
}

#[test]
fn what_cannot_be_timed_or_written_is_refused() {
    let folder = tempdir().unwrap();
    for (words, cause) in [
        ("first knot --sweep size", "--sweep takes one scene"),
        ("first -o chart.png", "ends in .svg"),
        ("first -o missing/chart.svg", "missing"),
        ("first frist", "frist"),
    ] {
        let words: Vec<&str> = ["bench"].into_iter().chain(words.split(' ')).collect();
        let (out, said) = zstep(folder.path(), 2, &words);
        assert!(out.is_empty() && said.contains(cause), "{said}");
    }
}
