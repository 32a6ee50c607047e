//! The window tries a program on the probes, and opens what they find.
#![cfg(unix)]

use std::process::Command;

use super::driver::{Desk, Window};
use crate::diagnose::correct_algorithm;
use crate::run::{Program, Registry};
use crate::scene::Source;
use crate::window::{Launch, TabId};

/// A Python program, with the desk's scene in the Edit tab.
fn window_with(desk: &Desk, program: &str) -> Option<Window> {
    if Command::new("python3").arg("--version").output().is_err() {
        assert!(std::env::var_os("REQUIRE_TOOLS").is_none(), "python3 is missing");
        return None;
    }
    desk.write("mine.py", program);
    let mut registry = Registry::default();
    registry.add(correct_algorithm()).unwrap();
    registry.add_program(Program::new(&format!("python3 -S '{}'", desk.path("mine.py").display()))).unwrap();
    let launch =
        Launch { source: Some(Source::File(desk.path("scene.ron"))), tab: Some(TabId::Edit), ..Launch::default() };
    let mut window = desk.start(registry, launch);
    window.settle();
    Some(window)
}

#[test]
fn a_finding_opens_in_compare_once_unsaved_edits_are_asked_about() {
    let desk = Desk::new();
    let example = include_str!("../../plugins/external/examples/zbuffer.py");
    let loses_last_row = example.replace("range(top, bottom)", "range(top, bottom - 1)");
    let Some(mut window) = window_with(&desk, &loses_last_row) else { return };
    window.set_depth("A", "7");
    let edited = window.scene_text();
    let ask_to_show = |window: &mut Window| {
        window.click("Diagnose");
        window.wait_for("last-row");
        window.click("Show it in Compare");
        window.wait_for("Discard");
    };
    ask_to_show(&mut window);
    window.click("Cancel");
    window.settle();
    assert_eq!((window.scene_text(), window.state().tab), (edited, TabId::Edit));

    ask_to_show(&mut window);
    window.click("Discard");
    window.settle();
    let state = window.state();
    let pixel = state.diagnosis.findings()[0].pixel;
    assert_eq!((state.tab, state.focus.pixel), (TabId::Compare, Some(pixel)));
    assert!(state.comparison.difference.as_ref().unwrap().as_ref().unwrap().pixels.contains(&pixel));
    assert!(window.shows("ends one too soon") && window.shows("not drawn"));

    // What it says is of the program as it was.
    window.type_text("r");
    window.settle();
    assert!(!window.shows("ends one too soon"));
}

#[test]
fn with_no_program_the_dialog_says_how_to_name_one() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    window.click("☰");
    window.click("Diagnose your program…");
    assert!(window.shows("zstep --plugin"));
}

#[test]
fn a_wrong_cull_opens_at_its_line_beside_the_right_pyramid() {
    let desk = Desk::new();
    desk.write("zstep.py", Registry::hook("py").unwrap());
    desk.write("rule.py", include_str!("../../plugins/external/examples/rule.py"));
    let pyramid = include_str!("../../plugins/external/examples/pyramid.py");
    let Some(mut window) = window_with(&desk, &pyramid.replace("z = max(farthest", "z = min(farthest")) else { return };
    window.click("Diagnose");
    window.wait_for("nearest-for-farthest");
    window.click("Show it in Compare");
    window.settle();
    for text in ["Your code", "mine.py, line", "mark=\"Rejected\"", "farthest depth per cell", "cannot reject B"] {
        assert!(window.shows(text), "{text}");
    }
    window.click("Step");
    window.settle();
    assert!(window.shows("mine.py, line") && !window.shows("Pseudocode"));
}
