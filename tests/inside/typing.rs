//! Typing into the scene's text.

use egui::{Key, Modifiers, PointerButton, vec2};

use super::driver::{Desk, SCENE, Window, assert_depths, depths};
use crate::scene::{Element, Source};
use crate::window::TabId;

/// Puts the caret at the end of the row that has some text.
fn click_after(window: &mut Window, part: &str) {
    let row = window.texts.iter().find(|text| text.text.contains(part)).unwrap().rect;
    window.click_at(row.right_center() + vec2(3.0, 0.0));
}

#[test]
fn the_picture_follows_and_a_mistake_shows_at_its_line_over_the_last_good_scene() {
    let desk = Desk::new();
    let mut window = desk.edit();
    click_after(&mut window, "size: (24");
    window.type_text("\nabot: 1,");
    window.pause();
    window.pause();
    assert_eq!(window.state().document.mistake().and_then(|it| it.line()), Some(5));
    let [line, message] = ["abot: 1,", "Unknown field “abot”"].map(|text| window.find(text).rect);
    assert!((0.0..30.0).contains(&(message.top() - line.bottom())) && window.shows("Did you mean “about”?"));
    assert!(window.state().document.scene().file.polygons.len() == 2 && window.picture().is_some());

    // Nothing else may change a text that is not understood.
    let broken = window.scene_text();
    window.drag(PointerButton::Primary, window.pixel(3, 3), window.pixel(5, 11));
    assert!(window.scene_text() == broken && window.shows("first fix the mistake on line 5"));

    click_after(&mut window, "abot");
    window.press_with(Modifiers::SHIFT, Key::Home);
    window.type_text("background: (9, 9, 9),");
    window.settle();
    assert_eq!(window.state().frames.frame.as_ref().unwrap().image.pixels[0], [9, 9, 9, 255]);
}

#[test]
fn broken_text_outlasts_a_kill_is_saved_and_opens_again() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "4");
    click_after(&mut window, "size: (24");
    window.type_text(" oops(");
    let broken = window.scene_text();
    drop(window);

    let mut window = desk.edit();
    window.click("Restore");
    window.settle();
    assert_eq!(window.scene_text(), broken);
    assert_depths(&window.state().document.scene().text, &[("A", 4.0), ("B", 6.0)]);
    window.ctrl('s');
    window.settle();
    assert!(desk.read("scene.ron") == broken && !window.state().document.is_unsaved());
    drop(window);

    let mut window = desk.open(Source::File(desk.path("scene.ron")), TabId::Step);
    window.click("Edit its text");
    window.settle();
    click_after(&mut window, "oops(");
    for _ in "oops(".chars() {
        window.press(Key::Backspace);
    }
    assert_depths(&window.state().document.scene().text, &[("A", 4.0), ("B", 6.0)]);
}

#[test]
fn typing_and_dragging_share_one_history_and_esc_takes_no_typing_back() {
    let desk = Desk::new();
    let mut window = desk.edit();
    click_after(&mut window, "version: 1");
    window.type_text(" // mine");
    window.press(Key::Escape);
    let typed = window.scene_text();
    assert!(typed.contains("1, // mine\n"));
    window.drag(PointerButton::Primary, window.pixel(3, 3), window.pixel(5, 11));
    let dragged = window.scene_text();
    click_after(&mut window, "// mine");
    window.paste("\r\n// 题");
    assert_eq!(window.scene_text(), dragged.replace("mine", "mine\n// 题"));
    for earlier in [&dragged, &typed, SCENE] {
        window.ctrl('z');
        assert_eq!(window.scene_text(), earlier);
    }
    // The text still has the focus, so this key opens no tab.
    window.type_text("s");
    assert_eq!(window.state().tab, TabId::Edit);
}

#[test]
fn line_ends_stay_the_file_s_own() {
    let desk = Desk::new();
    let text = SCENE.replace('\n', "\r\n");
    desk.write("scene.ron", &text);
    let mut window = desk.edit();
    click_after(&mut window, "version: 1");
    window.type_text("\n//");
    assert_eq!(window.scene_text(), text.replace("1,\r\n", "1,\r\n    //\r\n"));
    for _ in 0..7 {
        window.press(Key::Backspace);
    }
    assert_eq!(window.scene_text(), text);
}

#[test]
fn tab_takes_an_offered_word_and_enter_does_not() {
    let desk = Desk::new();
    let mut window = desk.edit();
    click_after(&mut window, "size: (24");
    for (typed, offered) in [("\nalg", "algorithm"), ("\"hiz-f", "hiz-fine"), (", exp", "expect"), ("[Cul", "Culled")] {
        window.type_text(typed);
        assert!(window.all_text().contains(&offered), "{offered}");
        window.press(Key::Tab);
    }
    window.type_text("(name: \"");
    window.press(Key::ArrowDown);
    window.type_text("\n), Vis\n");
    assert!(window.scene_text().contains("algorithm: \"hiz-fine\", expect: [Culled(name: \"B\"), Vis\n"));
}

#[test]
fn the_caret_chooses_its_object_and_a_chosen_object_comes_into_sight() {
    let desk = Desk::new();
    let many: String = (0..5000)
        .map(|n| format!("(name: \"p{n}\", points: [(20, 9, {n}), (20, 12, {n}), (23, 9, {n})]),\n"))
        .collect();
    desk.write("scene.ron", &SCENE.replace("polygons: [\n", &format!("polygons: [\n{many}")));
    let mut window = desk.edit();
    click_after(&mut window, "\"p7\"");
    assert_eq!(window.state().editor.chosen(), Some(Element::Polygon(7)));
    assert!(window.texts.len() < 300, "only the rows in sight are laid out");
    window.click_pixels(&[(10, 3)]);
    assert!(window.shows("(name: \"B\""));

    // A long text is read later, but before anything else changes it.
    click_after(&mut window, "This comment");
    window.paste("\n(name: \"C\", points: [(0, 9), (0, 12), (3, 9)]),");
    window.drag(PointerButton::Primary, window.pixel(21, 9), window.pixel(21, 2));
    window.settle();
    assert_eq!(depths(&window.scene_text()).len(), 5003);
}

#[test]
fn a_verdict_stands_at_its_line_and_a_click_shows_the_pixels_or_the_step() {
    let desk = Desk::new();
    let expect = "    expect: [\n Visible(\"A\"),\n Hidden(\"B\"),\n Culled(name: \"B\", algorithm: \"naive\"),\n    ],\n    cameras:";
    desk.write("scene.ron", &SCENE.replace("    cameras:", expect));
    let mut window = desk.edit();
    for (line, verdict) in [("Visible(", "holds"), ("Hidden(", "fails"), ("Culled(", "fails")] {
        let y = window.find(line).rect.center().y;
        assert!(
            window.texts.iter().any(|it| it.text == verdict && it.rect.left() > 900.0 && it.rect.y_range().contains(y))
        );
    }
    window.click("“B” should be hidden, but 36 pixels");
    let state = window.state();
    let (failure, _) = state.verdicts.on_expectation(&state.viewpoint.scene, 1).unwrap();
    assert_eq!((state.editor.chosen(), failure.as_ref().unwrap().pixels.len()), (Some(Element::Expectation(1)), 36));

    window.click("“B” should be culled, but naive begins to scan-convert it at step 9");
    window.settle();
    let replay = &window.state().playback.first.replay;
    assert_eq!((window.state().tab, replay.algorithm.to_string(), replay.at()), (TabId::Step, "naive".into(), 9));
    assert!(replay.sentence().to_string().contains('B'));
}

#[test]
fn deleting_an_object_tells_of_the_expectations_that_go_with_it() {
    let desk = Desk::new();
    desk.write("scene.ron", &SCENE.replace("cameras:", "expect: [Visible(\"A\"), Hidden(\"B\")], cameras:"));
    let mut window = desk.edit();
    window.click_polygon("B");
    window.press(Key::Delete);
    assert!(window.shows("Deleted B, and with it 1 expectation: Hidden(\"B\")"));
}

#[test]
fn typing_sets_an_unfinished_polygon_aside_and_goes_on_after_a_dialog() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.type_text("p");
    window.click_pixels(&[(2, 10), (2, 14), (8, 14)]);
    click_after(&mut window, "version: 1");
    window.type_text(" //");
    window.ctrl('q');
    window.press(Key::Escape);
    window.type_text("t");
    assert_eq!(window.scene_text(), SCENE.replace("version: 1,", "version: 1, //t"));
    window.ctrl('z');
    window.ctrl('z');
    window.ctrl('z');
    assert_eq!(window.state().document.outline().len(), 3);
}
