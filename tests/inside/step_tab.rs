//! Stepping as on the blackboard: conventions, a span's pixels, and motion.

use egui::{Key, Rect, vec2};

use super::driver::{Desk, Window};
use crate::replay::Position;
use crate::run::Registry;
use crate::scene::Source;
use crate::window::{Launch, TabId};

fn open_at(desk: &Desk, scene: Option<&str>, at: Option<&str>) -> Window {
    let launch = Launch {
        source: scene.map(|name| Source::parse(name).unwrap()),
        at: at.map(|at| at.parse().unwrap()),
        ..Launch::default()
    };
    let mut window = desk.start(Registry::default(), launch);
    window.settle();
    window
}

fn press(window: &mut Window, keys: &str) {
    for name in keys.split(' ') {
        window.press(Key::from_name(name).unwrap());
    }
}

fn position(window: &Window) -> Position {
    window.state().playback.first.replay.position()
}

#[track_caller]
fn assert_shows(window: &Window, texts: &[&str]) {
    for text in texts {
        assert!(window.shows(text), "`{text}` is not among {:#?}", window.all_text());
    }
}

#[test]
fn the_arrows_walk_a_span_and_leave_it_at_its_ends() {
    let mut window = open_at(&Desk::new(), Some("blackboard"), Some("42"));
    window.click("Into");
    press(&mut window, "Right Right Right");
    window.settle();
    // On row 5, A has z = 3.25 + x / 4 and B, which is drawn first, z = 8 - x / 2.
    assert_shows(&window, &["42.4", "pixel 4 of 8", "4.50 < 5.50 yes", "x0 = 2", "a1-a3", "A takes the pixel from B"]);
    assert_shows(
        &window,
        &["y up · integer samples · smaller z nearer", "z = 0.75 + 0.25x + 0.50y", "waits for row 9"],
    );
    let mut walked = Vec::new();
    for key in ["Right", "Right", "Right", "Right", "Right", "Right", "Left", "I", "Left"] {
        press(&mut window, key);
        walked.push(position(&window).to_string());
    }
    assert_eq!(walked, ["42.5", "42.6", "42.7", "42.8", "42", "43", "42", "42.1", "41"]);
}

#[test]
fn a_part_that_a_step_lacks_is_named() {
    assert_shows(&open_at(&Desk::new(), Some("blackboard"), Some("42.9")), &["Step 42 has parts 1 to 8"]);
}

#[test]
fn an_edge_travels_from_its_bucket_and_no_key_waits_for_it() {
    let mut window = open_at(&Desk::new(), Some("blackboard"), Some("45"));
    press(&mut window, "Right");
    assert_eq!(position(&window), 46.into());
    let mut heights = Vec::new();
    while window.app.is_busy() {
        heights.push(window.find("b2").rect.top());
        window.frame();
    }
    heights.dedup();
    assert!(heights.len() > 12 && heights.is_sorted_by(|a, b| a > b), "{heights:?}");

    press(&mut window, "Home Right Right Right");
    assert!(position(&window) == 3.into() && window.app.is_busy());
    press(&mut window, "M Right");
    assert!(position(&window) == 4.into() && !window.app.is_busy());
}

#[test]
fn switching_the_convention_is_an_edit_that_keeps_the_numbers() {
    let desk = Desk::new();
    let mut window = desk.open(Source::File(desk.path("scene.ron")), TabId::Step);
    let before = window.scene_text();

    // The tooltip lies over the pill in the one frame in which it is first measured.
    window.point_at(window.find("y down").rect.center());
    window.click("y down");
    window.click("up");
    window.click("larger z");
    window.settle();
    let convention = "convention: (y: Up, samples: Centre, nearer: Larger, edge_end: Dy),\n    ";
    assert_eq!(window.scene_text().replace(convention, ""), before);
    assert!(window.state().document.is_unsaved());
    press(&mut window, "Escape");

    // What was row 12 from the top is now row 3, which A covers.
    window.click_at(window.pixel(2, 12));
    assert_eq!(window.state().focus.pixel, Some((2, 3)));
    window.ctrl('z');
    window.ctrl('z');
    assert_eq!(window.scene_text(), before);
}

#[test]
fn a_polygon_is_drawn_and_typed_in_the_scenes_own_numbers() {
    let desk = Desk::new();
    desk.write(
        "scene.ron",
        "(size: (12, 10), convention: (y: Up, samples: Integer), polygons: [(points: [(0, 0), (2, 0), (0, 2)])])",
    );
    let mut window = desk.edit();
    press(&mut window, "P");
    for (x, from_top) in [(4, 8), (6, 2), (9, 7)] {
        window.click_at(window.pixel(x, from_top));
    }
    press(&mut window, "Enter");
    assert!(window.scene_text().contains("points: [(4, 1), (9, 2), (6, 7)]"), "{}", window.scene_text());
    window.settle();
    window.click_at(window.pixel(9, 7));
    window.click_field("Vertex 2");
    window.replace_text("10.5");
    press(&mut window, "Tab");
    window.type_text("7/2");
    assert!(window.scene_text().contains("points: [(4, 1), (10.5, 3.5), (6, 7)]"), "{}", window.scene_text());
}

#[test]
fn closing_a_menu_leaves_a_drawing_as_it_is() {
    let desk = Desk::new();
    let mut window = desk.edit();
    press(&mut window, "P");
    window.click_pixels(&[(2, 9), (8, 9), (5, 14)]);
    window.click("☰");
    press(&mut window, "Escape");
    window.click("☰");
    window.click_at(window.pixel(1, 14));
    assert_eq!(window.state().document.outline().len(), 3);
    window.click_at(window.pixel(1, 14));
    assert_eq!(window.state().document.outline().len(), 4);
}

#[test]
fn no_name_of_an_edge_covers_another() {
    let window = open_at(&Desk::new(), Some("first"), Some("35"));
    let picture = window.picture().unwrap();
    let is_name = |text: &str| text.len() == 2 && text.starts_with(['a', 'b', 'c']);
    let names: Vec<Rect> = window
        .texts
        .iter()
        .filter(|it| is_name(&it.text) && picture.contains_rect(it.rect))
        .map(|it| it.rect)
        .collect();
    assert_eq!(names.len(), 14);
    assert!(names.iter().enumerate().all(|(index, a)| names[..index].iter().all(|b| !a.intersects(*b))));
}

#[test]
fn a_model_has_a_ghost_and_a_loupe_in_which_pixels_can_be_picked() {
    let mut window = Desk::new().step("knot");
    press(&mut window, "2");
    window.settle();
    press(&mut window, "I");
    window.settle();
    let test = window.state().playback.first.replay.present_test().unwrap();
    assert_shows(&window, &["faint: still to come", "zl (1/z)", "1/w"]);
    let caption = window.texts.iter().find(|it| it.text.starts_with("x ") && it.text.contains(", y ")).unwrap().rect;
    window.click_at(caption.left_top() + vec2(90.0, -80.0));
    let (x, y) = window.state().focus.pixel.unwrap();
    assert!(x.abs_diff(test.x) <= 2 && y.abs_diff(test.y) <= 2, "({x}, {y}) is far from {test:?}");
    press(&mut window, "L");
    assert!(!window.all_text().iter().any(|text| text.starts_with("x ") && text.contains(", y ")));
}

#[test]
fn the_plot_of_a_flat_scene_has_an_axis_around_its_depth() {
    let mut window = open_at(&Desk::new(), Some("edge-table"), Some("20"));
    window.click("Depth plot");
    assert!(window.shows("Depth along row") && !window.shows("e-2"), "{:#?}", window.all_text());
}
