//! Keys on other layouts. Each stroke is a key's code and its character, as some system reports them.

use egui::Key;
use macroquad::miniquad::{KeyCode, KeyMods};

use super::driver::{Desk, SCENE, assert_depths};
use crate::window::TabId;
use crate::window::shell::keyboard::Stroke;
use crate::window::state::{Dialog, HostRequest};

const PLAIN: KeyMods = KeyMods { shift: false, ctrl: false, alt: false, logo: false };
const SHIFT: KeyMods = KeyMods { shift: true, ..PLAIN };
const CTRL: KeyMods = KeyMods { ctrl: !cfg!(target_os = "macos"), logo: cfg!(target_os = "macos"), ..PLAIN };
/// As Windows reports it.
const ALT_GR: KeyMods = KeyMods { ctrl: true, alt: true, ..PLAIN };

fn stroke(code: KeyCode, typed: char, modifiers: KeyMods) -> Stroke {
    Stroke { code, typed: Some(typed), modifiers, is_repeat: false }
}

#[test]
fn undo_and_save_are_the_keys_that_say_so() {
    let layouts = [
        ("German, by place", (KeyCode::Y, '\u{1a}'), (KeyCode::S, '\u{13}')),
        ("French, by place", (KeyCode::W, 'z'), (KeyCode::S, 's')),
        ("Russian on X11", (KeyCode::Unknown, 'я'), (KeyCode::Unknown, 'ы')),
        ("Greek, by place", (KeyCode::Z, 'ζ'), (KeyCode::S, 'σ')),
        ("Caps Lock", (KeyCode::Z, 'Z'), (KeyCode::S, 'S')),
    ];
    for (layout, undo, save) in layouts {
        let desk = Desk::new();
        let mut window = desk.edit();
        window.set_depth("A", "4");
        window.strike(stroke(save.0, save.1, CTRL));
        assert_depths(&desk.read("scene.ron"), &[("A", 4.0), ("B", 6.0)]);
        window.strike(stroke(undo.0, undo.1, CTRL));
        assert_eq!(window.scene_text(), SCENE, "{layout}");
    }
}

#[test]
fn each_algorithm_keeps_its_number_key_and_stands_under_its_family() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    let keys = [
        (KeyCode::Key0, '0', PLAIN, "octree-fine"),
        (KeyCode::Key5, '%', SHIFT, "polygon-fill"),
        (KeyCode::Key6, '^', SHIFT, "polygon-fill"),
        (KeyCode::Key7, '&', SHIFT, "edge-function"),
        (KeyCode::Key8, '*', SHIFT, "raycast"),
        (KeyCode::Key9, '(', SHIFT, "bsp"),
        (KeyCode::Key0, ')', SHIFT, "newell"),
    ];
    for (code, typed, modifiers, algorithm) in keys {
        window.strike(stroke(code, typed, modifiers));
        assert_eq!(window.state().algorithm.to_string(), algorithm, "{typed}");
    }
    window.settle();
    window.click("Newell's depth sort");
    window.click("More");
    let shown = window.all_text().join("|");
    let place = |text: &str| shown.find(text).unwrap_or_else(|| panic!("no {text} in {shown}"));
    assert!(["Painting from back", "Painter's", "BSP tree", "Area by area", "Ray casting"].map(place).is_sorted());
}

#[test]
fn the_scene_s_own_algorithm_comes_back_with_its_options() {
    let desk = Desk::new();
    let mut window = desk.step("walls");
    window.strike(stroke(KeyCode::Key1, '1', PLAIN));
    window.strike(stroke(KeyCode::Key9, '(', SHIFT));
    assert_eq!(window.state().algorithm.to_string(), "bsp:root=first");
}

#[test]
fn letters_digits_and_signs_go_by_what_they_type() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    window.strike(stroke(KeyCode::Q, '\u{1}', CTRL));
    assert!(!window.state().has_quit, "the French Ctrl+A is at the place of Q");
    window.strike(stroke(KeyCode::Q, '@', ALT_GR));
    assert!(!window.state().has_quit, "the German @ is AltGr+Q");

    window.strike(stroke(KeyCode::Key8, '[', ALT_GR));
    assert!(window.state().playback.first.looped.is_some());
    window.strike(stroke(KeyCode::Unknown, '1', SHIFT));
    assert_eq!(window.state().algorithm.to_string(), "naive", "French digits need Shift");
    window.strike(stroke(KeyCode::Minus, '?', SHIFT));
    assert_eq!(window.state().dialog, Some(Dialog::Keys));
    window.press(Key::Escape);
    for (typed, tab) in [('у', TabId::Edit), ('C', TabId::Compare), ('Ы', TabId::Step)] {
        window.strike(stroke(KeyCode::Unknown, typed, PLAIN));
        assert_eq!(window.state().tab, tab, "{typed}");
    }
}

#[test]
fn caps_lock_is_not_shift() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    window.strike(stroke(KeyCode::O, 'O', PLAIN));
    assert!(window.state().playback.first.replay.at() > 0);
    window.strike(stroke(KeyCode::O, 'o', SHIFT));
    assert_eq!(window.state().playback.first.replay.at(), 0);
}

#[test]
fn a_held_ctrl_c_copies_the_command_once() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    window.press(Key::ArrowRight);
    for is_repeat in [false, true, true] {
        window.strike(Stroke { is_repeat, ..stroke(KeyCode::C, 'c', CTRL) });
    }
    assert_eq!(window.state().requests, [HostRequest::Copy("zstep first --algo scanline --at 1".into())]);
}

#[test]
fn letters_in_a_field_are_no_shortcuts() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.click_polygon("A");
    window.click_field("Name");
    window.ctrl('a');
    window.type_text("step 1 я");
    assert_depths(&window.scene_text(), &[("step 1 я", 3.0), ("B", 6.0)]);
    assert_eq!(window.state().tab, TabId::Edit);
}
