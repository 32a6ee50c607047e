//! Exercises from paper through the commands: tables, parts of a step, figures and sentences.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::tempdir;
use zstep::replay::Replay;
use zstep::run::Registry;

use crate::{assert_says, project, viewpoint, zstep};

/// A is at z = 2, and B at z = x / 2. Larger is nearer, so B shows from x = 5 on.
const LARGER: &str = "(size: (8, 4), convention: (y: Up, samples: Integer, nearer: Larger), polygons: [
    (points: [(0, 0, 2), (7, 0, 2), (7, 2, 2), (0, 2, 2)]), (outline: [(2, 0), (7, 0), (7, 2), (2, 2)], plane: (0.5, 0, -1, 0))])";

fn run(folder: &Path, line: &str) -> String {
    zstep(folder, 0, &line.split(' ').collect::<Vec<_>>()).0
}

fn table(folder: &Path, line: &str, id: &str) -> Value {
    let answer: Value = serde_json::from_str(&run(folder, &format!("tables {line} --json"))).unwrap();
    answer["tables"]
        .as_array()
        .unwrap()
        .iter()
        .find(|table| table["id"] == id)
        .unwrap_or_else(|| panic!("{answer}"))
        .clone()
}

#[test]
fn the_worked_exercise_prints_what_the_manual_says() {
    let page = fs::read_to_string(project("docs/exercise.md")).unwrap();
    let folder = tempdir().unwrap();
    let blocks: Vec<(&str, &str)> =
        page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect();
    fs::write(folder.path().join("exam.ron"), blocks.iter().find(|block| block.0 == "ron").unwrap().1).unwrap();
    let sessions: Vec<_> =
        blocks.iter().filter(|block| block.0 == "console").map(|block| block.1.split_once('\n').unwrap()).collect();
    assert!(sessions.len() >= 2);
    for (command, printed) in sessions {
        assert_eq!(run(folder.path(), command.strip_prefix("$ zstep ").unwrap()), printed);
    }
}

#[test]
fn a_row_is_complete_and_sorted_and_not_yet_filled() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    for algorithm in ["polygon-fill", "interval"] {
        let active = table(folder, &format!("edge-table --algo {algorithm} --row 6"), "active-edges");
        let rows: Vec<String> = active["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| format!("{} {:.2} {}", row[1], row[2].as_f64().unwrap(), row[4]))
            .collect();
        assert_eq!(
            rows,
            [r#""a6" 1.75 9.0"#, r#""a5" 5.20 9.0"#, r#""a4" 8.00 8.0"#, r#""a3" 11.00 8.0"#],
            "{algorithm}"
        );
    }
    assert_eq!(table(folder, "blackboard --row 3", "sums")["rows"].as_array().unwrap().len(), 6);
    assert_says(&run(folder, "tables blackboard --algo scanline:direction=down"), &["scanline:direction=down"]);
    let depths = table(folder, "edge-table --row 6", "z-buffer");
    assert_eq!([&depths["rows"][5][3], &depths["rows"][6][3]], [&json!(0.0), &Value::Null]);
    assert_eq!(table(folder, "edge-table --row 10", "active-edges")["rows"], json!([]));
    assert_eq!(table(folder, "blackboard --algo polygon-fill --row 0", "active-edges")["rows"][0][0], "B");
    assert_eq!(table(folder, "blackboard --algo polygon-fill --rows", "rows-2")["rows"][0][0], 0);
    assert_says(&zstep(folder, 2, &["tables", "edge-table", "--row", "11"]).1, &["rows 0 to 10"]);
    assert_says(&zstep(folder, 2, &["tables", "edge-table", "--algo", "naive", "--rows"]).1, &["no scan line"]);
}

#[test]
fn every_algorithm_prints_its_tables_in_every_form_and_names_stay_text() {
    let folder = tempdir().unwrap();
    let named = LARGER.replace("(points", r#"(name: "=1|<b>\\input{x}$%_", points"#);
    fs::write(folder.path().join("s.ron"), named).unwrap();
    for algorithm in Registry::default().all() {
        for form in ["--json", "--csv", "--markdown", "--latex", "--blank"] {
            let text = run(folder.path(), &format!("tables s.ron --algo {algorithm} --at 4 {form}"));
            assert!(!text.contains("NaN"), "{algorithm} {form}: {text}");
        }
    }
    let written = |form: &str| run(folder.path(), &format!("tables s.ron --row 1 --{form}"));
    assert_says(&written("csv"), &["table,polygon,pair,left,right,xl,", "active-pairs,\"'=1|<b>"]);
    assert_says(&written("markdown"), &[r"=1\|\<b\>\\input{x}\$%\_"]);
    assert_says(&written("latex"), &[r"=1$|$$<$b$>$\textbackslash{}input\{x\}\$\%\_"]);

    let blank = table(folder.path(), "edge-table --rows --blank", "edge-table");
    assert_eq!(blank["rows"][0], json!([null, null, null, null, null, null]));
    assert_eq!(table(folder.path(), "edge-table --rows --blank", "rows")["rows"][2], json!([3, null, null]));
}

#[test]
fn where_larger_is_nearer_every_depth_has_the_scenes_sign() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("s.ron"), LARGER).unwrap();
    let row = json!([2.0, 2.0, 2.0, 2.0, 2.0, 2.5, 3.0, null]);
    assert_eq!(table(folder, "s.ron --algo hiz-fine", "z-buffer")["rows"][1], row);
    assert_eq!(table(folder, "s.ron --algo hiz-fine", "pyramid-1")["rows"][0], json!([2.0, 2.0, 2.0, null]));
    assert_eq!(table(folder, "s.ron --algo painter", "table-1")["rows"][1], json!(["B", 2.0, 2.25]));
    assert_says(&run(folder, "explain s.ron --pixel 5,0"), &["shows B, at depth 2.50"]);

    run(folder, "render s.ron --depth d.npy -o p.png");
    let depths = fs::read(folder.join("d.npy")).unwrap();
    let depths: Vec<f32> = depths[128..].as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
    assert_eq!([depths[5], depths[7], depths[3 * 8]], [2.5, f32::NEG_INFINITY, f32::NEG_INFINITY]);
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(fs::read(folder.join("p.png")).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; 8 * 4 * 4];
    reader.next_frame(&mut pixels).unwrap();
    assert!(pixels[..3] == [0x10, 0x14, 0x18] && pixels[3 * 32] > 100, "row 0 is not at the bottom");

    let parts = run(folder, "trace s.ron --algo naive --detail --from 5 --to 5");
    assert_says(
        &parts,
        &["5.1", "1.00 is behind the stored 2.00, so A keeps", "a tie goes to the lower face number, so A keeps"],
    );
    let part: Value =
        serde_json::from_str(run(folder, "trace s.ron --algo naive --detail --from 5 --json").lines().nth(3).unwrap())
            .unwrap();
    let fields = ["step", "part", "kind", "x", "z", "stored", "written"].map(|name| part[name].clone());
    assert_eq!(json!(fields), json!([5, 4, "PixelTested", 5, 2.5, 2.0, true]));
    assert_eq!(
        table(folder, "s.ron --algo naive --at 5.4", "z-buffer")["rows"][0],
        json!([2.0, 2.0, 2.0, 2.0, 2.0, 2.5, 2.0, null])
    );
    for command in ["render", "tables"] {
        assert_says(&zstep(folder, 2, &[command, "s.ron", "--algo", "naive", "--at", "5.6"]).1, &["parts 1 to 5"]);
        assert_says(&zstep(folder, 2, &[command, "s.ron", "--algo", "naive", "--at", "1.1"]).1, &["no parts"]);
    }
}

#[test]
fn the_pseudocode_follows_the_convention_and_the_options() {
    let listing = |scene: &str, algorithm: &str| {
        let replay = Replay::record(&viewpoint(scene), &Registry::default().parse(algorithm).unwrap());
        replay.listing().lines.iter().map(|line| line.text.trim().to_owned() + "\n").collect::<String>()
    };
    assert_says(&listing("blackboard", "scanline"), &["upward", "x0 = ceil(xl)\n", "ymax ≤ y+1\n"]);
    assert_says(&listing("blackboard", "scanline:direction=down"), &["downward", "ymin > y-1\n"]);
    assert_says(&listing("first", "scanline"), &["x0 = ceil(xl-0.5)", "dyl -= 1", "dy = 0"]);
    assert_says(&listing("football", "scanline"), &["are in 1/z", "if 1/w < zbuf[x]"]);
    assert_says(&listing("edge-table", "polygon-fill:span=closed"), &["xl ≤ x ≤ xr", "ymax ≤ y\n"]);
    assert!(!listing("pierce", "interval:pierce=off").contains("pierces"));
    for algorithm in Registry::default().all().flat_map(|algorithm| algorithm.variants()) {
        assert!(!listing("first", &algorithm.to_string()).contains("${"), "{algorithm}");
    }
}

#[test]
fn sentences_name_all_that_a_step_does() {
    let folder = tempdir().unwrap();
    let scanline = run(folder.path(), "trace first");
    assert_says(&scanline, &["B wins 18 of its 28 pixels, x = 3 to 5 and 16 to 30", "wins both of its pixels"]);
    assert_says(
        &run(folder.path(), "trace first --algo interval"),
        &["From x = 0 to 47 the scan is inside no polygon"],
    );
    let sort = "put in order of x: a5, a4, a3, a6 becomes a6, a5, a4, a3.";
    assert_says(&run(folder.path(), "trace edge-table --algo interval"), &[sort]);
    assert_says(
        &run(folder.path(), "trace edge-table"),
        &[
            sort,
            "Its edge a1 is horizontal, and enters no table.",
            "a7 of A is retired: it has ymax = 5, and does not count on row 5",
        ],
    );
}

#[test]
fn a_figure_shows_depths_and_a_gif_moves() {
    let folder = tempdir().unwrap();
    let depths = |flag: &str| {
        run(folder.path(), &format!("export blackboard --at 42.4 -o f.svg{flag}"));
        fs::read_to_string(folder.path().join("f.svg")).unwrap().matches(">3.50<").count()
    };
    // A has this depth at (3, 4), (5, 3) and (7, 2), of which B takes the last; B has it at (9, 5), (10, 3) and (11, 1).
    assert_eq!(depths(" --numbers") - depths(""), 5);

    run(folder.path(), "export blackboard --from 45 --to 46 --motion --tables -o f.gif");
    let mut decoder =
        gif::DecodeOptions::new().read_info(fs::File::open(folder.path().join("f.gif")).unwrap()).unwrap();
    let mut changing = 0;
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        changing += usize::from(frame.buffer.iter().any(|&index| Some(index) != frame.transparent));
    }
    assert_eq!(changing, 2 * 9);
    assert_says(&zstep(folder.path(), 2, &["export", "doorway", "--motion", "-o", "f.gif"]).1, &["at most 240"]);
}

#[test]
fn a_chinese_title_is_drawn_or_else_named() {
    let folder = tempdir().unwrap();
    let drawn = ["扫描", "测试"].map(|title| {
        fs::write(folder.path().join("s.ron"), LARGER.replacen("(size", &format!("(title: \"{title}\", size"), 1))
            .unwrap();
        let (_, notes) = zstep(folder.path(), 0, &["export", "s.ron", "-o", "f.png"]);
        (fs::read(folder.path().join("f.png")).unwrap(), notes.contains("no installed font"))
    });
    // Boxes would look alike.
    assert_eq!(drawn[0].0 == drawn[1].0, drawn[0].1);
}
