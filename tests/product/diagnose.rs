//! `zstep diagnose` names what was planted, and nothing else.
#![cfg(unix)]

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::tempdir;

use crate::students::{BARYCENTRIC, EDGE_TABLE, answer, folder};
use crate::{assert_says, has, project, zstep};

const INTEGER: &str = "integer-samples";
const WHOLE: &str = "whole-corners";
const CLOSED: &str = "closed-edges";
const CONVENTIONS: [&str; 5] = [INTEGER, WHOLE, CLOSED, "later-wins-ties", "y-up"];
const OF_DEPTH: [&str; 8] = [
    "z-starts-at-zero",
    "integer-z",
    "z-not-written",
    "z-reversed",
    "stale-z",
    "flat-z",
    "wrong-z-slope",
    "z-off-sample",
];
const OF_COVERAGE: [&str; 6] = ["open-edges", "one-winding", "fan", "last-row", "short-box", "no-clamp"];
const OF_EDGE_TABLES: [&str; 6] =
    ["truncated-x", "no-prestep", "first-to-last", "vertex-twice", "level-edges", "unsorted-edges"];

fn set<'a>(ids: &[&'a str]) -> BTreeSet<&'a str> {
    ids.iter().copied().collect()
}

fn ids<'a>(list: &'a Value, id: impl Fn(&'a Value) -> &'a Value) -> BTreeSet<&'a str> {
    list.as_array().unwrap().iter().map(|item| id(item).as_str().unwrap()).collect()
}

/// What is wrong with the diagnosis, if anything is.
fn complaint(program: &str, switches: &[&str], faults: &[&str]) -> Option<String> {
    let (status, found) = answer(&["diagnose"], program, switches);
    let conventions: BTreeSet<&str> = set(switches).intersection(&set(&CONVENTIONS)).copied().collect();
    let claimed = ids(&found["conventions"], |id| id);
    // A fault can hide a convention, but no convention may be made up.
    let has_conventions = if faults.is_empty() { claimed == conventions } else { claimed.is_subset(&conventions) };
    let is_right =
        ids(&found["faults"], |fault| &fault["id"]) == set(faults) && status == i32::from(!faults.is_empty());
    (!is_right || !has_conventions).then(|| format!("{program} {switches:?}: {found}"))
}

fn assert_none(complaints: impl Iterator<Item = Option<String>>) {
    let complaints: Vec<String> = complaints.flatten().collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

/// Whether some conventions leave a fault with no effect on any picture, or with that of another convention.
fn is_hidden(fault: &str, conventions: &[&str]) -> bool {
    let has = |convention: &str| conventions.contains(&convention);
    match fault {
        "open-edges" => has(CLOSED),
        "no-prestep" => has(WHOLE) && has(INTEGER),
        "vertex-twice" => has(WHOLE) && !has(INTEGER),
        _ => false,
    }
}

fn finds_each_fault(program: &str, faults: &[&str]) {
    if folder().is_none() {
        return;
    }
    // Each fault meets no convention, all, and in turn each of the other sets.
    let others = [&[&CONVENTIONS[..2], &CONVENTIONS[..3]][..], &CONVENTIONS.chunks(1).collect::<Vec<_>>()].concat();
    let sets = faults.iter().zip(others.into_iter().cycle());
    let cases = sets.flat_map(|(&fault, other)| [&[][..], &CONVENTIONS, other].map(|conventions| (fault, conventions)));
    let visible = cases.filter(|(fault, conventions)| !is_hidden(fault, conventions));
    assert_none(visible.map(|(fault, conventions)| complaint(program, &[conventions, &[fault]].concat(), &[fault])));
}

#[test]
fn faults_of_coverage_are_named_in_a_barycentric_rasterizer() {
    finds_each_fault(BARYCENTRIC, &OF_COVERAGE);
}

#[test]
fn faults_of_depth_are_named_in_a_barycentric_rasterizer() {
    finds_each_fault(BARYCENTRIC, &OF_DEPTH);
}

#[test]
fn faults_of_coverage_are_named_in_a_scan_line_rasterizer() {
    finds_each_fault(EDGE_TABLE, &[OF_COVERAGE, OF_EDGE_TABLES].concat());
}

#[test]
fn faults_of_depth_are_named_in_a_scan_line_rasterizer() {
    finds_each_fault(EDGE_TABLE, &OF_DEPTH);
}

#[test]
fn a_correct_program_has_no_fault_by_any_conventions() {
    for program in [BARYCENTRIC, EDGE_TABLE].into_iter().filter(|_| folder().is_some()) {
        let chosen =
            |bits: usize| (0..5).filter(|bit| bits >> bit & 1 == 1).map(|bit| CONVENTIONS[bit]).collect::<Vec<_>>();
        assert_none(
            (0..32)
                .filter(|bits: &usize| bits.count_ones() % 2 == u32::from(program == BARYCENTRIC))
                .map(|bits| complaint(program, &chosen(bits), &[])),
        );
    }
}

#[test]
fn two_faults_are_both_named() {
    let pairs = [
        ["truncated-x", "no-prestep"],
        ["last-row", "integer-z"],
        ["stale-z", "vertex-twice"],
        ["stale-z", "flat-z"],
        ["z-reversed", "z-starts-at-zero"],
        ["z-reversed", "wrong-z-slope"],
        ["z-starts-at-zero", "fan"],
        ["one-winding", "unsorted-edges"],
        ["open-edges", "fan"],
        ["z-not-written", "no-clamp"],
        ["first-to-last", "z-off-sample"],
        ["level-edges", "vertex-twice"],
    ];
    assert_none(pairs.iter().filter(|_| folder().is_some()).map(|pair| complaint(EDGE_TABLE, pair, pair)));
}

#[test]
fn other_spellings_and_crashes_get_their_probe_s_fault() {
    let cases: [(&str, &[&str], &str); 5] = [
        (BARYCENTRIC, &["undivided"], "wrong-z-slope"),
        (BARYCENTRIC, &["crash-outside"], "no-clamp"),
        (EDGE_TABLE, &["crash-on-level"], "level-edges"),
        (EDGE_TABLE, &["crash-on-odd", "vertex-twice"], "vertex-twice"),
        (EDGE_TABLE, &["never-sorts"], "unsorted-edges"),
    ];
    let cases = cases.iter().filter(|_| folder().is_some());
    assert_none(cases.map(|(program, switches, fault)| complaint(program, switches, &[fault])));
}

#[test]
fn a_bug_with_no_name_is_unknown() {
    let bugs = ["lost-pixels", "mirrored", "biased", "always-stores", "z-starts-at-one", "long-spans"];
    assert_none(bugs.iter().filter(|_| folder().is_some()).map(|bug| complaint(EDGE_TABLE, &[bug], &["unknown"])));
    let named = [("shifted", "shifted"), ("small-table", "wrong-cull")].into_iter().filter(|_| folder().is_some());
    assert_none(named.map(|(bug, fault)| complaint(EDGE_TABLE, &[bug], &[fault])));
}

/// The command is run as `diff` and as `explain`, which take the same flags as the window.
#[test]
fn a_finding_s_command_opens_a_picture_that_is_wrong_at_its_pixel() {
    let Some(folder) = folder() else { return };
    for fault in [&OF_COVERAGE[..5], &OF_EDGE_TABLES, &OF_DEPTH].concat() {
        let (_, found) = answer(&["diagnose"], EDGE_TABLE, &[fault, "y-up", INTEGER]);
        let finding = &found["faults"][0];
        let words = shlex::split(finding["see"].as_str().unwrap()).unwrap();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let ["zstep", scene, "--plugin", program, "--algo", own, "--vs", correct, "--at", _, "--pixel", pixel] =
            words[..]
        else {
            panic!("{words:?}");
        };
        assert_eq!(format!("[{pixel}]"), finding["pixel"].to_string());
        let [shown, wanted] = [own, correct].map(|algorithm| {
            let words = ["explain", scene, "--plugin", program, "--algo", algorithm, "--pixel", pixel, "--json"];
            let face = serde_json::from_str::<Value>(&zstep(folder, 0, &words).0).unwrap()["face"].as_i64().unwrap();
            u8::try_from(face).map_or("nothing".into(), |face| char::from(b'A' + face).to_string())
        });
        assert_ne!(shown, wanted, "{fault}");
        assert_says(finding["seen"].as_str().unwrap(), &[&format!("shows {shown}, and should show {wanted}.")]);
        let pixels =
            serde_json::from_str::<Value>(&zstep(folder, 0, &["diff", scene, "--json"]).0).unwrap()["pixels"].clone();
        assert!(pixels.as_u64().unwrap() <= 20 * 18, "{fault} is shown in {scene}");
    }
}

#[test]
fn a_program_that_cannot_run_is_an_error_and_one_that_draws_nothing_is_not_correct() {
    let folder = tempdir().unwrap();
    let diagnose = |status: i32, program: &str| zstep(folder.path(), status, &["diagnose", "--plugin", program]);
    assert_says(&diagnose(2, "./missing").1, &["cannot be started"]);
    assert_says(&diagnose(2, "sh -c 'echo no module >&2; exit 3'").1, &["cannot be run", "ends with:\nno module"]);
    let chatty = ["diagnose", "--plugin-timeout", "1", "--plugin", "sh -c 'while :; do echo busy; sleep 0.1; done'"];
    assert_says(&zstep(folder.path(), 2, &chatty).1, &["still printing after 2 s"]);
    assert_says(&diagnose(1, "echo hello").0, &["unknown:", "draws no pixel", "It prints: hello"]);
    assert_says(&zstep(folder.path(), 2, &["diagnose"]).1, &["not provided:\n  --plugin"]);
    assert_says(&zstep(folder.path(), 2, &["diff", "probe:notc"]).1, &["did you mean `notch`"]);
}

#[test]
fn rounding_by_adding_a_half_is_a_convention_too() {
    for others in [&[][..], &[INTEGER, CLOSED]].into_iter().filter(|_| folder().is_some()) {
        let (status, found) = answer(&["diagnose"], BARYCENTRIC, &[others, &["half-added"]].concat());
        assert!(status == 0 && ids(&found["conventions"], |id| id).contains(WHOLE), "{found}");
    }
}

#[test]
fn whole_rows_are_told_from_a_missing_prestep_by_their_depths() {
    if folder().is_some() {
        assert_none([complaint(EDGE_TABLE, &[WHOLE, "no-prestep"], &["no-prestep"])].into_iter());
        let (status, found) = answer(&["diagnose"], EDGE_TABLE, &[WHOLE, "no-prestep", "z-on-whole-rows"]);
        assert!(status == 0 && ids(&found["conventions"], |id| id) == set(&[INTEGER, WHOLE]), "{found}");
    }
}

#[test]
fn nearer_larger_makes_a_reversed_test_the_right_one() {
    if folder().is_some() {
        let words = ["diagnose", "--nearer", "larger"];
        assert_eq!(answer(&words, BARYCENTRIC, &["z-reversed"]).0, 0);
        assert_eq!(answer(&words, BARYCENTRIC, &[]).1["faults"][0]["id"], "z-reversed");
    }
}

#[test]
fn the_manual_s_five_lines_of_cpp_take_a_point_of_the_user_s_own() {
    if !has("c++") {
        return;
    }
    let page = fs::read_to_string(project("docs/find-your-bug.md")).unwrap();
    let hook = page.split("```").find_map(|block| block.strip_prefix("cpp\n")).unwrap();
    assert_eq!(hook.lines().count(), 5);
    let mine = "struct Vec3 { float x, y, z; };\nstruct Color {};\nvoid set_pixel(int, int, Color);\nvoid start(int, int) {}\n\
                void triangle(Vec3 a, Vec3, Vec3) { set_pixel(a.x, a.y, Color()); }\n";
    let folder = tempdir().unwrap();
    zstep(folder.path(), 0, &["new", "zstep.h"]);
    fs::write(folder.path().join("mine.cpp"), [mine, hook].concat()).unwrap();
    let built = Command::new("c++").args(["-Wall", "-Werror", "mine.cpp", "-o", "mine"]).current_dir(&folder).status();
    assert!(built.unwrap().success());
    let (steps, _) = zstep(folder.path(), 0, &["trace", "probe:spans:1", "--plugin", "./mine"]);
    assert_says(&steps, &["A paints pixel (1, 0)."]);
    assert_says(&zstep(folder.path(), 2, &["trace", "concave", "--plugin", "./mine"]).1, &["--triangles"]);
}

/// The page's files are written out as it says, and its commands print what it shows.
#[test]
fn the_manual_leads_from_a_triangle_function_to_a_named_bug_and_from_a_pyramid_to_its_line() {
    if !has("python3") {
        return;
    }
    let page = fs::read_to_string(project("docs/find-your-bug.md")).unwrap();
    let blocks = |language: &'static str| {
        page.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
    };
    let folder = tempdir().unwrap();
    for file in blocks("python") {
        let name = file.lines().next().unwrap().strip_prefix("# ").unwrap();
        fs::write(folder.path().join(name), file).unwrap();
    }
    let hook = fs::read_to_string(folder.path().join("hook.py")).unwrap();
    assert_eq!(hook.lines().filter(|line| !line.starts_with('#')).count(), 5);
    let mut commands = 0;
    for (command, shown) in
        blocks("console").flat_map(|block| block.split("$ zstep ").skip(1)).map(|it| it.split_once('\n').unwrap())
    {
        let words = shlex::split(command).unwrap();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let (printed, _) = zstep(folder.path(), i32::from(words[0] != "new"), &words);
        assert_eq!(printed, shown, "{command}");
        commands += 1;
    }
    assert_eq!(commands, 3);
}
