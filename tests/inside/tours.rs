//! Writing a tour, and keeping its words true.

use egui::Key;

use super::driver::{Desk, SCENE, Window};
use crate::scene::{BUILTIN_SCENES, Convention, Edit, Moment, Nearer, Source};
use crate::window::TabId;
use crate::window::commands::{EditCommand, ViewCommand};

fn position(window: &Window) -> String {
    window.state().playback.first.replay.position().to_string()
}

#[test]
fn a_stop_sets_its_algorithm_and_pixel_and_knows_when_it_is_left() {
    let desk = Desk::new();
    let mut window = desk.open(Source::parse("cycle").unwrap(), TabId::Lesson);
    for _ in 0..4 {
        window.press(Key::Enter);
        window.settle();
    }
    let state = window.state();
    assert_eq!(
        (state.algorithm.to_string(), state.focus.pixel, state.is_at_stop()),
        ("naive".into(), Some((13, 25)), Ok(true))
    );
    window.press(Key::ArrowLeft);
    assert_eq!(window.state().is_at_stop(), Ok(false));
    window.click("Back to stop");
    window.settle();
    assert_eq!(window.state().is_at_stop(), Ok(true));
    window.press(Key::Backspace);
    window.settle();
    assert_eq!((window.state().algorithm.to_string(), position(&window)), ("painter".into(), "69".into()));
}

#[test]
fn a_missing_stop_says_so_and_a_save_mends_it() {
    let desk = Desk::new();
    let with = |step: u32| {
        SCENE.replace("    cameras:", &format!("    tour: [(at: Step({step}), text: \"Look here.\")],\n    cameras:"))
    };
    desk.write("scene.ron", &with(999));
    let mut window = desk.lesson();
    assert!(
        window.all_text().join(" ").contains("scene.ron:5: stop 1 of the tour does not exist")
            && !window.shows("Look here.")
    );
    desk.write("scene.ron", &with(4));
    window.wait_for("Look here.");
    window.settle();
    assert_eq!(position(&window), "4");
}

#[test]
fn the_edit_tab_adds_the_present_step_and_no_word_of_it_is_lost() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.click("Add ⏷");
    window.click("A stop");
    assert_eq!(window.scene_text(), SCENE);
    window.press(Key::Escape);
    window.type_text("s1");
    window.settle();
    window.type_text("ii");
    window.app.send(ViewCommand::Pick(Some((3, 2)), None));
    window.settle();
    window.type_text("e");
    add_stop(&mut window);
    assert!(
        window
            .scene_text()
            .contains(r#"(at: Where(kind: "SpanDrawn", name: "A", row: 1), part: 2, algorithm: "naive""#)
    );
    window.click("At x = 2");
    window.replace_text("A \"quoted\" \\ word");
    window.type_text("s.");
    window.settle();
    assert!(desk.recovery_copies().iter().any(|copy| copy.to_string().contains("words.")));
    window.ctrl('s');
    assert!(desk.read("scene.ron").contains("// This comment is to stay."));

    let mut window = desk.lesson();
    let state = window.state();
    assert_eq!(
        (position(&window), state.algorithm.to_string(), state.focus.pixel),
        ("2.2".into(), "naive".into(), Some((3, 2)))
    );
    assert!(window.shows("A \"quoted\" \\ words."));

    window.press(Key::End);
    window.type_text("e");
    add_stop(&mut window);
    window.click("Earlier");
    let are_ends = |window: &Window| -> Vec<bool> {
        window.state().viewpoint.scene.file.tour.iter().map(|stop| stop.at == Moment::End).collect()
    };
    assert_eq!(are_ends(&window), [true, false]);
    window.click("Delete");
    assert_eq!(are_ends(&window), [false]);
    window.ctrl('z');
    assert_eq!(are_ends(&window), [true, false]);
}

fn add_stop(window: &mut Window) {
    window.click("Add ⏷");
    window.click("A stop at step");
    window.settle();
}

#[test]
fn words_whose_step_has_changed_are_marked_even_after_a_save_and_a_live_sentence_follows() {
    let desk = Desk::new();
    let stops = r#"tour: [(at: Step(3), text: "On row 2."), (at: Where(kind: "SpanDrawn", name: "A")),
        (at: Where(kind: "SpanDrawn", name: "B", row: 4), text: "B is here.")], algorithm: "naive", cameras:"#;
    let text = SCENE.replace("cameras:", stops);
    desk.write("scene.ron", &text);
    let mut window = desk.edit();
    let outdated = |window: &Window| {
        let state = window.state();
        [0, 1, 2].map(|stop| state.verdicts.is_outdated(&state.viewpoint.scene, stop))
    };
    window.drag(egui::PointerButton::Primary, window.pixel(3, 3), window.pixel(3, 6));
    window.settle();
    assert!(outdated(&window) == [true, false, false] && window.shows("Its step has changed"));
    window.ctrl('z');
    window.settle();
    assert_eq!((outdated(&window), window.scene_text()), ([false; 3], text));
    window.ctrl('y');
    window.ctrl('s');

    let mut window = desk.lesson();
    assert!(window.shows("Out of date: this step has changed") && !window.all_text().contains(&"On row 2."));
    window.press(Key::Enter);
    window.settle();
    assert!(window.shows("On row 4, A"));

    // The first stop moves to the step on show, and its author then says that the words fit.
    window.type_text("e");
    window.click("Stop 1");
    window.click("Move to step 2");
    window.settle();
    assert!(
        window.scene_text().contains(r#"(at: Where(kind: "SpanDrawn", name: "A", row: 4), text"#)
            && outdated(&window)[0]
    );
    window.click("They still hold");
    window.settle();
    assert_eq!(outdated(&window), [false; 3]);
}

#[test]
fn a_switch_of_convention_marks_a_built_in_tour_s_words() {
    let mut window = Desk::new().open(Source::parse("blackboard").unwrap(), TabId::Lesson);
    assert!(!window.shows("Out of date"));
    let convention = Convention { nearer: Nearer::Larger, ..window.state().viewpoint.scene.file.convention.unwrap() };
    window.app.send(EditCommand::Apply(Edit::SetConvention(convention)));
    window.wait_until(|window| {
        assert!(!window.texts.iter().any(|text| text.text.starts_with("Here are A and B")));
        window.shows("Out of date")
    });
}

#[test]
fn neither_enter_nor_esc_loses_a_stop_s_words() {
    let desk = Desk::new();
    let mut window = desk.edit();
    let words = |window: &Window| -> Vec<String> {
        window.state().viewpoint.scene.file.tour.iter().map(|stop| stop.text.clone()).collect()
    };
    window.type_text("s");
    window.settle();
    window.type_text("e");
    add_stop(&mut window);
    let sentence = window.state().playback.first.replay.sentence().to_string();
    window.click(&sentence);
    window.type_text("my own words");
    window.press(Key::Enter);
    window.press(Key::Escape);
    assert_eq!(words(&window), ["my own words"]);

    window.click("my own words");
    window.replace_text("second thoughts");
    window.press(Key::Escape);
    assert_eq!(words(&window), ["my own words"]);
    window.ctrl('y');
    assert_eq!(words(&window), ["second thoughts"]);

    window.ctrl('s');
    window.click("second thoughts");
    window.press(Key::End);
    desk.write("scene.ron", &desk.read("scene.ron").replace("tour: [", "tour: [(at: End, text: \"theirs\"),"));
    window.wait_until(|window| words(window).len() == 2);
    window.type_text("!");
    assert_eq!(words(&window), ["theirs", "second thoughts!"]);
}

#[test]
fn the_gallery_is_a_course_whose_arrows_reach_every_chapter() {
    let desk = Desk::new();
    let mut window = desk.step("blackboard");
    window.click("Blackboard pierce");
    window.click("Gallery…");
    assert!(window.shows("The course"));
    let last = BUILTIN_SCENES.iter().rfind(|scene| scene.begins_chapter().is_some()).unwrap();
    for _ in 0..8 {
        window.press(Key::ArrowDown);
    }
    window.press(Key::Enter);
    window.settle();
    assert_eq!(window.state().viewpoint.scene.source, Source::Builtin(last));
}
