//! What one expects of any desktop program: sizes, dialogs, and a memory.

use egui::{Key, PointerButton, Pos2, pos2, vec2};

use super::driver::{Desk, Window};
use crate::figure::{Theme, color_of};
use crate::scene::{BUILTIN_SCENES, POLYGON_COLORS, Source};
use crate::window::TabId;
use crate::window::commands::Command;
use crate::window::state::{Dialog, FilePurpose, Leaving};

const TABLE: &str = "Active edge pairs";
/// The dzx of the pair in hand.
const CELL: &str = "-0.25";

fn at_a_span(desk: &Desk) -> Window {
    let mut window = desk.step("first");
    window.type_text("g102");
    window.press(Key::Enter);
    assert_eq!(window.state().playback.first.replay.at(), 102);
    window
}

/// The button at the right end of the heading of a pane in the right column.
fn maximize_button(window: &Window, title: &str) -> Pos2 {
    pos2(window.screen().right() - 19.0, window.find(title).rect.center().y)
}

#[test]
fn a_smaller_picture_under_a_full_zoom_shows() {
    let desk = Desk::new();
    let mut window = desk.step("doorway");
    let corner = window.picture().unwrap().lerp_inside(vec2(0.9, 0.9));
    for size in ["400 × 300", "24 × 18"] {
        window.turn_wheel(corner, 60.0);
        assert!(window.state().focus.zoom.factor > 4.0);
        let (width, height) = window.state().viewpoint.size;
        window.click(&format!("{width} × {height}"));
        window.click(size);
        window.settle();
        assert!(window.shows(size) && window.picture().unwrap().contains(corner));
    }
}

#[test]
fn every_tab_takes_every_size_of_window_and_text() {
    let desk = Desk::new();
    let mut window = at_a_span(&desk);
    window.click_pixels(&[(15, 17)]);
    for text_steps in ["", "++++++++"] {
        for step in text_steps.chars() {
            window.ctrl(step);
        }
        for (key, tab) in "hspcfe".chars().zip(TabId::ALL) {
            window.type_text(&key.to_string());
            window.settle();
            for size in [vec2(1.0, 1.0), vec2(3000.0, 90.0), vec2(120.0, 2000.0), vec2(640.0, 480.0)] {
                window.size = size;
                window.frame();
                window.frame();
            }
            assert!(window.state().tab == tab && window.picture().is_some(), "{key}: {:?}", window.all_text());
        }
    }
}

#[test]
fn panes_can_be_resized_folded_and_maximized() {
    let desk = Desk::new();
    let mut window = at_a_span(&desk);
    let before = window.find(TABLE).rect;
    let border = pos2(before.left() - 16.0, 400.0);
    window.drag(PointerButton::Primary, border, border - vec2(150.0, 0.0));
    assert!((window.find(TABLE).rect.left() - (before.left() - 150.0)).abs() < 3.0);

    let small = window.find(CELL).size;
    window.click_at(maximize_button(&window, TABLE));
    assert!(window.find(CELL).size > 1.5 * small && !window.shows("Pseudocode"));
    window.press(Key::ArrowRight);
    assert_eq!(window.state().playback.first.replay.at(), 103);
    window.press(Key::Escape);
    assert!(window.shows("Pseudocode"));

    window.click(TABLE);
    assert!(!window.all_text().contains(&CELL));
}

#[test]
fn the_timeline_has_one_lane_until_more_are_asked_for() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    assert!(!window.all_text().contains(&"new row"));
    window.click("Go ⏷");
    window.click("A lane of");
    window.press(Key::Escape);
    window.find("new row");
    window.click_at(window.screen().max - vec2(10.0, 20.0));
    let replay = &window.state().playback.first.replay;
    assert_eq!(replay.at(), replay.steps.len());
}

#[test]
fn theme_text_size_layout_and_recent_files_are_remembered() {
    let desk = Desk::new();
    drop(desk.edit());
    let mut window = at_a_span(&desk);
    let border = pos2(window.find(TABLE).rect.left() - 16.0, 400.0);
    window.drag(PointerButton::Primary, border, border - vec2(100.0, 0.0));
    window.click("Go ⏷");
    window.click("A lane of");
    window.press(Key::Escape);
    window.type_text("t");
    window.ctrl('+');
    let table = window.find(TABLE);
    drop(window);

    let mut window = at_a_span(&desk);
    assert_eq!(window.state().theme, Theme::LIGHT);
    assert_eq!((window.find(TABLE).rect, window.find(TABLE).size), (table.rect, table.size));
    window.find("new row");
    window.click("Pierce and notch");
    window.click("scene.ron");
    window.wait_for("Two squares");
}

#[test]
fn broken_settings_and_recovery_copies_do_not_stop_a_start() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("state")).unwrap();
    desk.write("state/recovery-1.json", "{\"text\": ");
    for settings in ["[", r#"{"text_scale": -3, "sizes": {"step-right": 1e30}}"#] {
        desk.write("state/settings.json", settings);
        assert!(at_a_span(&desk).shows(TABLE));
    }
}

#[test]
fn larger_text_enlarges_the_tables() {
    for size in [vec2(1440.0, 900.0), vec2(1280.0, 720.0)] {
        let desk = Desk::new();
        let mut window = at_a_span(&desk);
        window.size = size;
        window.pause();
        window.pause();
        let mut sizes = vec![window.find(CELL).size];
        for _ in 0..8 {
            window.ctrl('+');
            sizes.push(window.find(CELL).size);
        }
        assert!(sizes.is_sorted() && sizes[8] > 1.6 * sizes[0], "{sizes:?}");
    }
}

#[test]
fn the_light_highlight_looks_like_no_polygon() {
    let point =
        |color: egui::Color32| glam::UVec3::new(color.r().into(), color.g().into(), color.b().into()).as_dvec3();
    for color in POLYGON_COLORS {
        assert!(point(color_of(color)).distance(point(Theme::LIGHT.accent)) > 100.0, "{color}");
    }
}

#[test]
fn esc_closes_every_dialog() {
    let desk = Desk::new();
    let mut window = desk.open(Source::File(desk.path("scene.ron")), TabId::Step);
    let conflict = Dialog::Conflict { path: desk.path("scene.ron"), then: None };
    let files = [FilePurpose::Open, FilePurpose::AddModel, FilePurpose::SaveAs(None)].map(Dialog::File);
    let others =
        [Dialog::Keys, Dialog::Gallery, Dialog::GoTo, Dialog::Export, Dialog::Unsaved(Leaving::Quit), conflict];
    for dialog in others.into_iter().chain(files) {
        window.app.send(Command::ShowDialog(dialog.clone()));
        window.pause();
        window.press(Key::ArrowRight);
        assert_eq!(window.state().playback.first.replay.at(), 0, "a key went past {dialog:?}");
        window.press(Key::Escape);
        assert_eq!(window.state().dialog, None);
    }
}

#[test]
fn the_arrows_and_enter_answer_dialogs() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "4");
    window.ctrl('q');
    window.press(Key::ArrowLeft);
    window.press(Key::Enter);
    assert!(window.state().dialog.is_none() && !window.state().has_quit, "the last answer is Cancel");
    window.ctrl('z');

    desk.write("another.ron", &super::driver::SCENE.replace("Two squares", "Another"));
    window.ctrl('o');
    window.press(Key::ArrowDown);
    window.press(Key::ArrowDown);
    window.press(Key::Enter);
    window.wait_for("Another");

    window.app.send(Dialog::Gallery);
    window.pause();
    window.press(Key::ArrowRight);
    window.press(Key::Enter);
    window.wait_until(|window| window.state().viewpoint.scene.source == Source::Builtin(&BUILTIN_SCENES[1]));
}

#[test]
fn the_export_dialog_writes_the_step_on_show() {
    let desk = Desk::new();
    let mut window = at_a_span(&desk);
    window.click("☰");
    window.click("Export a figure");
    window.click("first-scanline");
    window.replace_text(desk.path("figure"));
    window.press(Key::Enter);
    window.wait_for("Wrote ");
    assert!(desk.read("figure.svg").contains("tep 102"));
}
