//! Taking a lesson and the course, leaving them, and presenting.

use egui::{Key, PointerButton, vec2};

use super::driver::{Desk, SCENE, Window};
use super::lesson_layout::untidy;
use crate::lesson::Lesson;
use crate::practice::Form;
use crate::run::{Orbit, Registry};
use crate::scene::Source;
use crate::window::commands::{Command, LayoutCommand, LessonCommand};
use crate::window::state::{HostRequest, command_line, link_query};
use crate::window::{Launch, TabId};

fn start(desk: &Desk, launch: Launch) -> Window {
    let mut window = desk.start(Registry::default(), launch);
    window.settle();
    window
}

fn lesson(name: &str) -> Window {
    Desk::new().open(Source::parse(name).unwrap(), TabId::Lesson)
}

fn position(window: &Window) -> String {
    window.state().playback.first.replay.position().to_string()
}

fn says(window: &Window, words: &str) -> bool {
    window.all_text().join(" ").contains(words)
}

fn go_on(window: &mut Window, key: Key) {
    window.press(key);
    window.settle();
}

#[test]
fn a_first_start_shows_the_problem_and_three_keys_lead_to_a_scan_line_that_steps() {
    let mut window = start(&Desk::new(), Launch::default());
    assert!(window.shows("1 · Which surface") && window.shows("The scene") && window.shows("box, depth 5.3"));
    assert!(!window.shows("Pseudocode") && !window.shows("Options"));
    for _ in 0..3 {
        go_on(&mut window, Key::Enter);
    }
    assert!(says(&window, "its scan line"));
    let before = position(&window);
    go_on(&mut window, Key::ArrowRight);
    assert!(position(&window) != before && says(&window, &window.state().playback.first.replay.sentence().to_string()));
}

#[test]
fn a_click_tells_what_a_pixel_s_line_of_sight_meets_and_back_returns_to_the_stop() {
    let mut window = lesson("z-buffer");
    // On paper y is up. At (7, 5), A has 0.75 + 1.75 + 2.5, and B has 9.25 - 3.5 - 1.25.
    let cases = [
        ((7, 5), "pixel (7, 5) meets B at depth 4.5 and A at depth 5. The nearest, B, belongs there."),
        ((3, 2), "pixel (3, 2) meets only A at depth 2.5."),
        ((14, 1), "pixel (14, 1) meets nothing."),
    ];
    for ((x, y), sentence) in cases {
        window.click_at(window.pixel(x, 11 - y));
        assert!(says(&window, sentence), "{:?}", window.all_text());
    }
    window.click("Back to stop");
    window.settle();
    assert!(says(&window, "Solids are made of flat polygons") && window.state().focus.pixel.is_none());

    window.drag(PointerButton::Primary, window.pixel(3, 3), window.pixel(6, 4));
    assert_ne!(window.state().viewpoint.orbit, Orbit::default());
    go_on(&mut window, Key::Backspace);
    assert_eq!((window.state().viewpoint.orbit, window.state().is_at_stop()), (Orbit::default(), Ok(true)));
}

#[test]
fn next_plays_the_steps_between_and_back_does_not() {
    let mut window = lesson("blackboard");
    window.app.send(LessonCommand::Stop(3));
    window.settle();
    let mut seen = vec![window.state().playback.first.replay.at()];
    window.app.send(LessonCommand::Next);
    while window.app.is_busy() {
        window.frame();
        seen.push(window.state().playback.first.replay.at());
    }
    seen.dedup();
    assert_eq!(seen, (18..=40).collect::<Vec<_>>());
    window.press(Key::PageUp);
    assert_eq!(position(&window), "18");
    // A hasty clicker loses no press.
    for _ in 0..3 {
        window.press(Key::PageDown);
    }
    window.settle();
    assert_eq!((window.state().tour_stop, position(&window)), (Some(6), "43".into()));
}

#[test]
fn the_workbench_opens_at_the_same_step_is_remembered_and_has_a_way_back() {
    let desk = Desk::new();
    let mut window = desk.open(Source::parse("blackboard").unwrap(), TabId::Lesson);
    window.app.send(LessonCommand::Stop(5));
    window.settle();
    assert!(command_line(window.state()).ends_with(" blackboard --stop 6"));
    assert_eq!(link_query(window.state()), "?scene=blackboard&stop=6");
    window.click("Explore freely");
    assert_eq!((window.state().tab, position(&window)), (TabId::Step, "42.3".into()));
    assert_eq!(start(&desk, Launch::default()).state().tab, TabId::Step);
    window.press(Key::End);
    window.click("Lesson");
    window.settle();
    assert_eq!((window.state().tab, position(&window)), (TabId::Lesson, "42.3".into()));
    assert_eq!(start(&desk, Launch::default()).state().tab, TabId::Lesson);
}

#[test]
fn what_names_a_run_or_a_model_opens_the_workbench() {
    let desk = Desk::new();
    desk.write("one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    let named = |name: &str| Launch { source: Some(Source::parse(name).unwrap()), ..Launch::default() };
    let file = |name: &str| named(desk.path(name).to_str().unwrap());
    let naive = Registry::default().parse("naive").ok();
    let launches = [
        (named("pyramid"), TabId::Lesson, "pyramid", "22"),
        (Launch { stop: Some(4), ..named("pyramid") }, TabId::Lesson, "pyramid", "26"),
        (Launch { at: Some(5.into()), ..named("pyramid") }, TabId::Step, "pyramid", "5"),
        (Launch { pixel: Some((1, 1)), ..named("pyramid") }, TabId::Step, "pyramid", "0"),
        (Launch { algorithm: naive, ..Launch::default() }, TabId::Step, "blackboard", "0"),
        (Launch { at: Some(7.into()), ..Launch::default() }, TabId::Step, "first", "7"),
        (file("one.obj"), TabId::Step, "one.obj", "0"),
        (file("scene.ron"), TabId::Step, "scene.ron", "0"),
    ];
    for (launch, tab, scene, step) in launches {
        let window = start(&desk, launch);
        let state = window.state();
        assert_eq!(
            (state.tab, state.viewpoint.scene.source.name(), position(&window)),
            (tab, scene.into(), step.into())
        );
    }
    assert!(start(&desk, Launch { stop: Some(40), ..named("pyramid") }).shows("There is no stop 40"));
}

fn answer_rightly(window: &mut Window) {
    let question = window.state().practice.session().unwrap().question().unwrap().clone();
    if let Form::Number { written, .. } = &question.form {
        window.type_text(written);
    }
    for choice in question.choices().iter().filter(|choice| choice.is_right) {
        // The choices are drawn ahead of the panes, and larger than the numbers under them.
        let chip = window.texts.iter().find(|text| text.text == choice.label && text.size > 16.0);
        window.click_at(chip.unwrap().rect.center());
    }
    if !window.state().practice.session().unwrap().has_draft() {
        window.click("none");
    }
    window.click("Check");
    window.settle();
}

#[test]
fn each_lesson_of_the_course_ends_with_questions_and_is_then_remembered() {
    let desk = Desk::new();
    let mut window = start(&desk, Launch::default());
    window.app.send(LayoutCommand::Animate(false));
    let mut faults = Vec::new();
    for lesson in Lesson::all().filter(|lesson| lesson.is_in_course()) {
        assert!(window.shows(&lesson.title()) && !window.state().settings.has_done(lesson));
        window.click("?");
        window.settle();
        let count = window.state().practice.session().unwrap().questions.len();
        assert!((2..=3).contains(&count), "{} has {count}", lesson.title());
        for place in 1..=count {
            for size in [vec2(390.0, 844.0), vec2(1280.0, 720.0)] {
                window.size = size;
                window.settle();
                faults.extend(
                    untidy(&window, 6.0).into_iter().map(|it| format!("{}, {place}, {size}: {it}", lesson.title())),
                );
            }
            assert!(window.shows(&format!("Question {place} of {count}")));
            answer_rightly(&mut window);
            go_on(&mut window, Key::PageDown);
        }
        assert!(says(&window, &format!("with {count} of {count} right")), "{:?}", window.all_text());
        window.click("Next lesson");
        window.settle();
        if lesson == Lesson::default() {
            assert!(start(&desk, Launch::default()).shows("2 · The z-buffer"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(window.state().settings.lessons_done.len(), 8);
}

#[test]
fn the_times_of_one_view_stay_the_same_from_stop_to_stop() {
    let mut window = lesson("race");
    let times = |window: &Window| window.all_text().into_iter().filter(|it| it.ends_with(" ms")).collect::<String>();
    let first = times(&window);
    go_on(&mut window, Key::Enter);
    assert!(first.matches(" ms").count() == 5 && window.shows("Summary") && times(&window) == first);
}

#[test]
fn presenting_takes_the_screen_and_a_clicker_reaches_every_answer() {
    let mut window = lesson("edge-table");
    window.size = vec2(1366.0, 768.0);
    window.look();
    window.click("Present");
    assert!(window.state().requests == [HostRequest::FullScreen(true)] && !window.shows("Explore freely"));
    assert!(window.picture().unwrap().height() > 480.0 && window.find("Which pixels does").size >= 29.0);
    // Eight stops, then each of three questions and its answer.
    for _ in 0..7 + 6 {
        go_on(&mut window, Key::PageDown);
    }
    assert!(window.shows("Question 3 of 3") && window.state().practice.session().unwrap().is_finished());
    for _ in 0..3 {
        go_on(&mut window, Key::PageUp);
    }
    assert!(says(&window, "every x changes by its dx"));
    window.press(Key::Escape);
    assert!(window.state().requests.last() == Some(&HostRequest::FullScreen(false)) && window.shows("Explore freely"));
}

#[test]
fn a_stop_with_no_show_has_the_picture_and_the_pane_that_its_step_changes() {
    let stops = r#"tour: [(at: Start), (at: First("PolygonClassified")), (at: First("EdgeClassified")), (at: Row(3)),
        (at: First("SpanDrawn"), pixel: (2, 2)), (at: End), (at: End, show: ["pyramid"])], cameras:"#;
    let desk = Desk::new();
    desk.write("scene.ron", &SCENE.replace("cameras:", stops));
    let mut window = desk.lesson();
    let titles = [
        "Classified polygon table",
        "Classified edge table",
        "Active edge pairs",
        "The z-buffer on row",
        "Pixel (2, 2)",
        "Summary",
    ];
    for wanted in [&titles[..0], &titles[..1], &titles[1..2], &titles[2..3], &titles[3..5], &titles[5..]] {
        let shown: Vec<&str> = titles.into_iter().filter(|title| window.shows(title)).collect();
        assert!(shown == wanted && window.shows("The picture"), "{shown:?} and not {wanted:?}");
        go_on(&mut window, Key::Enter);
    }
    assert!(says(&window, "stop 7 cannot be shown: scanline has no pane `pyramid`"));
}

#[test]
fn the_workbench_shows_a_table_a_counter_and_a_button_once_it_applies() {
    let mut window = Desk::new().step("blackboard");
    for absent in ["empty", "Counters", "Into", "Over", "Out", "lanes", "Active edge pairs"] {
        assert!(!window.all_text().contains(&absent), "{absent}");
    }
    window.app.send(Command::Pane(crate::panes::Action::GoTo(42)));
    window.settle();
    for present in ["Counters", "Into", "Out", "Active edge pairs", "Classified edge table"] {
        assert!(window.all_text().contains(&present), "{present}");
    }
    window.click("Scan-line z-buffer");
    assert!(window.shows("Interval scan line") && !window.shows("Ray casting") && !window.shows("ScanInterval"));
    window.click("More");
    window.click("Ray casting");
    assert_eq!(window.state().algorithm.to_string(), "raycast");
}

#[test]
fn the_stepping_keys_work_after_tab_and_take_the_focus_away() {
    let mut window = Desk::new().step("blackboard");
    window.press(Key::Tab);
    assert!(window.focused().is_some() && window.has_focus_ring);
    window.press(Key::ArrowRight);
    assert!(position(&window) == "1" && window.focused().is_none() && !window.has_focus_ring);
}

#[test]
fn no_message_covers_a_picture_and_only_an_error_stays() {
    for (tab, size) in TabId::ALL.into_iter().flat_map(|tab| [(tab, vec2(1280.0, 720.0)), (tab, vec2(800.0, 600.0))]) {
        let mut window = Desk::new().open(Source::parse("blackboard").unwrap(), tab);
        window.size = size;
        for (command, stays) in
            [(Command::Inform("Mind this. ".repeat(9)), false), (Command::Complain("Mind this.".into()), true)]
        {
            window.app.send(command);
            window.settle();
            let notice = window.texts.iter().find(|text| text.text.contains("Mind this.")).unwrap().rect;
            assert!(
                !window.pictures.is_empty() && window.pictures.iter().all(|it| !it.intersects(notice)),
                "{tab:?} at {size}"
            );
            for _ in 0..14 {
                window.pause();
            }
            window.look();
            assert_eq!(window.shows("Mind this."), stays);
        }
    }
}
