//! Saving, opening, changes from outside, and recovery copies.

use std::fs;
use std::time::Duration;

use egui::Key;

use super::driver::{Desk, SCENE, Window, assert_depths};
use crate::run::Registry;
use crate::scene::{Edit, Element, Source};
use crate::window::commands::{EditCommand, FileCommand};
use crate::window::{Launch, TabId};

const MINE: [(&str, f64); 2] = [("A", 4.0), ("B", 6.0)];

fn theirs() -> String {
    SCENE.replace("-6)", "-7)")
}

fn edited(desk: &Desk) -> Window {
    let mut window = desk.edit();
    window.set_depth("A", "4");
    window.press(Key::Enter);
    window
}

/// Goes through the file dialog, which begins in the scene's folder.
fn save_as(window: &mut Window, name: &str) {
    window.click_at(window.find("File name").rect.right_center() + egui::vec2(80.0, 0.0));
    window.replace_text(name);
    window.press(Key::Enter);
}

#[test]
fn a_double_click_on_save_answers_no_question() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    desk.write("scene.ron", &theirs());
    window.ctrl('q');
    window.click("Save");
    for answer in ["Overwrite it", "Load the file", "Save as…"] {
        window.tap(window.find(answer).rect.center());
        assert!(window.shows("Overwrite the file?"), "{answer}");
    }
    assert_eq!(desk.read("scene.ron"), theirs());
    window.click("Overwrite it");
    assert_depths(&desk.read("scene.ron"), &MINE);
}

#[test]
fn an_outside_change_is_shown_at_once_if_nothing_is_unsaved() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    window.ctrl('z');
    desk.write("scene.ron", &theirs());
    window.wait_until(|window| window.scene_text() == theirs());
    assert!(!window.state().document.is_edited());
    window.ctrl('y');
    assert_depths(&window.scene_text(), &MINE);
    assert!(window.shows("older than a change made outside zstep"));
    window.ctrl('z');
    assert_eq!(window.scene_text(), theirs());
}

#[test]
fn an_outside_change_during_edits_gets_a_notice_and_can_be_loaded_and_undone() {
    for from_the_question in [false, true] {
        let desk = Desk::new();
        let mut window = edited(&desk);
        desk.write("scene.ron", &theirs());
        window.wait_for("scene.ron was changed outside zstep");
        assert_depths(&window.scene_text(), &MINE);
        if from_the_question {
            window.ctrl('s');
            assert!(window.shows("Overwrite the file?"));
        }
        window.click("Load the file");
        window.settle();
        assert_eq!(window.scene_text(), theirs());
        assert!(!window.shows("changed outside"));
        window.ctrl('z');
        assert_depths(&window.scene_text(), &MINE);
    }
}

#[test]
fn edits_that_gave_way_to_the_file_wait_in_a_recovery_copy_until_undo_brings_them_back() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    desk.write("scene.ron", &theirs());
    window.wait_for("changed outside");
    window.click("Load the file");
    window.settle();
    assert_depths(desk.recovery_copies()[0]["text"].as_str().unwrap(), &MINE);
    window.ctrl('z');
    assert!(window.shows("That undid a change made outside"));
    window.ctrl('s');
    assert!(desk.recovery_copies().is_empty());
}

#[test]
fn typing_does_not_land_on_a_polygon_that_a_reload_has_put_in_the_chosen_one_s_place() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.click_polygon("A");
    window.click_field("Name");
    let new_first = r#"polygons: [(name: "new", outline: [(1, 9), (1, 12), (7, 12)], plane: (0, 0, 1, -1)),"#;
    desk.write("scene.ron", &SCENE.replace("polygons: [", new_first));
    window.wait_for("face 2");
    window.type_text("x");
    window.click_field("Depth");
    window.type_text("4");
    assert_depths(&window.scene_text(), &[("new", 1.0), ("A", 4.0), ("B", 6.0)]);
}

#[test]
fn a_scene_whose_file_has_gone_counts_as_unsaved() {
    let desk = Desk::new();
    let mut window = desk.edit();
    fs::remove_file(desk.path("scene.ron")).unwrap();
    window.wait_for("scene.ron, not saved");
    assert_eq!(desk.recovery_copies().len(), 1);
    window.ctrl('q');
    assert!(window.shows("no longer on the disk"));
    window.press(Key::Enter);
    assert_eq!(desk.read("scene.ron"), SCENE);
}

#[test]
fn save_as_keeps_the_path_to_a_model_relative() {
    let desk = Desk::new();
    fs::create_dir(desk.path("below")).unwrap();
    desk.write("m.obj", "v 18 2 5\nv 18 8 5\nv 22 8 5\nf 1 2 3\n");
    desk.write("scene.ron", &SCENE.replace("cameras:", "models: [(path: \"m.obj\")], cameras:"));
    let mut window = desk.edit();
    window.ctrl('S');
    save_as(&mut window, "below/moved");
    assert!(desk.read("below/moved.ron").contains("\"../m.obj\""));
}

#[test]
fn undo_reaches_an_outside_change_that_was_overwritten() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    desk.write("scene.ron", &theirs());
    window.wait_for("changed outside");
    window.ctrl('s');
    window.click("Overwrite it");
    window.ctrl('z');
    assert_eq!(window.scene_text(), theirs());
}

#[test]
fn a_file_that_is_saved_with_a_mistake_shows_it_in_every_tab_until_it_is_fixed() {
    let desk = Desk::new();
    let mut window = desk.edit();
    let broken = SCENE.replace("size:", "sise:");
    desk.write("scene.ron", &broken);
    window.wait_for("mistake on line 4");
    assert!(window.scene_text() == broken && !window.state().document.is_unsaved());
    window.type_text("s");
    assert!(window.shows("scene.ron:4") && window.state().viewpoint.scene.text == SCENE);

    desk.write("scene.ron", &theirs());
    window.wait_until(|window| !window.shows("scene.ron:4"));
    assert_eq!(window.state().viewpoint.scene.text, theirs());
}

/// A load is taken in only by a frame, so without frames it lasts as long as a large model's would.
fn let_the_files_be_read() {
    std::thread::sleep(Duration::from_millis(200));
}

#[test]
fn a_save_during_a_load_is_noticed() {
    let desk = Desk::new();
    let launch = Launch { source: Some(Source::File(desk.path("scene.ron"))), ..Launch::default() };
    let mut window = desk.start(Registry::default(), launch);
    window.frame();
    let_the_files_be_read();
    desk.write("scene.ron", &theirs());
    window.wait_until(|window| window.scene_text() == theirs());
}

#[test]
fn an_edit_during_a_load_is_kept() {
    let rename = || EditCommand::Apply(Edit::Rename(Element::Polygon(0), "kept".into()));
    let desk = Desk::new();
    let mut window = desk.edit();
    desk.write("scene.ron", &theirs());
    window.app.state.document.reloader.ask();
    window.frame();
    window.app.send(rename());
    window.wait_for("changed outside");
    assert!(window.scene_text().contains("kept"));

    let desk = Desk::new();
    let mut window = desk.edit();
    window.app.send(FileCommand::Open(Source::parse("knot").unwrap()));
    window.frame();
    window.app.send(rename());
    window.wait_for("Save your edits?");
    window.press(Key::Escape);
    window.settle();
    assert!(window.scene_text().contains("kept"));
}

#[test]
fn edits_can_be_discarded_or_saved_when_a_model_has_gone() {
    for answer in ["Discard them", "Save"] {
        let desk = Desk::new();
        desk.write("m.obj", "v 18 2 5\nv 18 8 5\nv 22 8 5\nf 1 2 3\n");
        let with_model = SCENE.replace("cameras:", "models: [(path: \"m.obj\")], cameras:");
        desk.write("scene.ron", &with_model);
        let mut window = edited(&desk);
        fs::remove_file(desk.path("m.obj")).unwrap();
        window.wait_for("Your edited scene is shown");
        window.ctrl('q');
        window.click(answer);
        assert!(window.state().has_quit, "{answer}");
        assert_eq!(desk.read("scene.ron") == with_model, answer != "Save");
    }
}

#[test]
fn a_save_that_fails_does_not_close_the_window() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    let mut permissions = fs::metadata(desk.path("scene.ron")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("scene.ron"), permissions).unwrap();
    window.ctrl('q');
    window.click("Save");
    assert!(window.shows("was not saved") && !window.state().has_quit);
    assert_eq!(desk.read("scene.ron"), SCENE);
}

#[test]
fn save_as_leaves_the_first_file_and_goes_on_with_the_second() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    window.ctrl('S');
    save_as(&mut window, "second");
    assert_depths(&desk.read("second.ron"), &MINE);

    window.settle();
    window.set_depth("B", "1");
    window.ctrl('s');
    assert_depths(&desk.read("second.ron"), &[("A", 4.0), ("B", 1.0)]);
    assert_eq!(desk.read("scene.ron"), SCENE);
}

#[test]
fn save_as_asks_before_it_replaces_a_file() {
    for name in ["other", "other.ron"] {
        let desk = Desk::new();
        desk.write("other.ron", "precious");
        let mut window = edited(&desk);
        window.ctrl('S');
        save_as(&mut window, name);
        window.wait_for("other.ron exists already");
        window.press(Key::Enter);
        assert_eq!(desk.read("other.ron"), "precious");
    }
}

#[test]
fn new_asks_first_and_then_gives_an_empty_scene() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    window.ctrl('n');
    window.press(Key::Enter);
    window.wait_for("Save your edits?");
    window.click("Save");
    window.settle();
    assert_depths(&desk.read("scene.ron"), &MINE);
    assert_depths(&window.scene_text(), &[]);
    assert!(window.state().tab == TabId::Edit && !window.shows("note:"));
}

#[test]
fn a_kill_loses_nothing() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "4");
    drop(window);

    let mut window = desk.step("first");
    assert!(window.shows("Restore your edits?") && window.shows("scene.ron"));
    window.press(Key::Escape);
    drop(window);

    let mut window = desk.step("first");
    window.press(Key::Enter);
    window.settle();
    window.ctrl('s');
    assert_depths(&desk.read("scene.ron"), &MINE);
    assert!(desk.recovery_copies().is_empty());
}

#[test]
fn restored_edits_do_not_overwrite_a_file_that_has_changed_since() {
    let desk = Desk::new();
    drop(edited(&desk));
    desk.write("scene.ron", &theirs());
    let mut window = desk.edit();
    window.click("Restore");
    window.wait_for("changed outside");
    window.ctrl('s');
    assert_eq!(desk.read("scene.ron"), theirs());
    assert_depths(&window.scene_text(), &MINE);
}

#[test]
fn the_copy_of_a_running_window_is_not_offered_to_another() {
    let desk = Desk::new();
    let _running = edited(&desk);
    assert_eq!(desk.recovery_copies().len(), 1);
    assert!(!desk.edit().shows("Restore your edits?"));
}

#[test]
fn edits_that_gave_way_to_the_file_keep_their_copy_through_undo_and_redo() {
    let desk = Desk::new();
    let mut window = edited(&desk);
    desk.write("scene.ron", &theirs());
    window.wait_for("Load the file");
    window.click("Load the file");
    window.settle();
    window.ctrl('z');
    window.ctrl('y');
    assert_eq!(window.scene_text(), theirs());
    assert_depths(desk.recovery_copies()[0]["text"].as_str().unwrap(), &MINE);
}
