//! The Practice tab.

use std::collections::BTreeSet;

use egui::{Key, PointerButton, Pos2, vec2};

use super::driver::{Desk, Text, Window, assert_depths};
use super::exercise_solver::{Reply, Solution, Solver};
use crate::families::present_polygon;
use crate::practice::{Exercise, ExerciseKind, Question, Slip, Thing, Topic};
use crate::run::Registry;
use crate::scene::Source;
use crate::window::commands::{FileCommand, ViewCommand};
use crate::window::state::{PracticeSession, command_line, link_query};
use crate::window::{Launch, TabId};

impl Window {
    fn session(&self) -> &PracticeSession {
        self.state().practice.session().unwrap()
    }

    fn question(&self) -> Question {
        self.session().question().unwrap().clone()
    }

    fn pixel_on_paper(&self, x: u16, y: u16) -> Pos2 {
        let viewpoint = &self.state().viewpoint;
        let (width, height) = viewpoint.size;
        let from_top = if viewpoint.y_up() { height - 1 - y } else { y };
        let picture = self.pictures.iter().min_by(|a, b| a.left().total_cmp(&b.left())).unwrap();
        picture.lerp_inside(vec2(f32::from(x) + 0.5, f32::from(from_top) + 0.5) / vec2(width.into(), height.into()))
    }

    /// A choice's button stands in the question's column, above "Check".
    fn chip(&self, label: &str) -> Pos2 {
        let check = self.find("Check").rect;
        let is_chip = |text: &&Text| {
            text.text == label && text.size >= 14.0 && text.rect.bottom() < check.top() && text.rect.right() < 440.0
        };
        self.texts.iter().find(is_chip).unwrap_or_else(|| panic!("no {label} in {:?}", self.all_text())).rect.center()
    }

    /// Pixels are clicked in the picture, and every other number is typed as a fraction.
    fn reply(&mut self, reply: &Reply) {
        let question = self.question();
        match reply {
            Reply::Number(f64::INFINITY) => self.click_at(self.chip("∞")),
            Reply::Number(number) if self.session().place.is_multiple_of(2) => {
                self.replace_text(format!("{number:.2}"));
            }
            Reply::Number(number) => self.replace_text(format!("{}/12", (number * 12e6).round() / 1e6)),
            Reply::Picks(labels) if labels.is_empty() => self.click_at(self.chip("none")),
            Reply::Picks(labels) => {
                for label in labels {
                    let choice = question.choices().iter().find(|choice| choice.label == *label);
                    let at = match choice.unwrap_or_else(|| panic!("{label} is not offered: {question:#?}")).thing {
                        Thing::Area(pixel) => self.pixel_on_paper(pixel.x0, pixel.y0),
                        _ => self.chip(label),
                    };
                    self.click_at(at);
                }
            }
        }
        self.press(Key::Enter);
    }

    fn solution(&self) -> Solution {
        let replay = &self.state().playback.first.replay;
        let question = self.question();
        // Only which polygons have had their turn is read from the run.
        let row = if let Thing::Area(area) = question.about { Some(area.y0) } else { None };
        let is_by_row = replay.has_one_sweep();
        let mut drawn = BTreeSet::new();
        for (_, step) in replay.steps.range(1..replay.at() + 1) {
            step.event.each_span(|span, _| {
                drawn.extend((!is_by_row || Some(span.y) == row).then_some(span.polygon.face as usize));
            });
        }
        let in_hand = present_polygon(replay).map(|polygon| polygon.face as usize);
        Solver::new(&replay.viewpoint.scene).solve(&question, in_hand, &Vec::from_iter(drawn))
    }
}

fn practise(desk: &Desk, exercise: &str) -> Window {
    desk.open(exercise.parse::<Exercise>().unwrap().source(), TabId::Practice)
}

/// Answers every question wrongly, and then each again rightly. Returns the slips that were named.
fn miss_all_then_get_all(kind: ExerciseKind) -> BTreeSet<String> {
    let seeds = std::env::var("SEEDS").map_or(3, |seeds| seeds.parse().unwrap());
    let mut named = BTreeSet::new();
    for seed in 0..seeds {
        let desk = Desk::new();
        let mut window = practise(&desk, &Exercise { kind, seed }.to_string());
        let all = window.session().questions.len();
        assert!(all >= 5, "{kind:?} {seed} has only {all} questions");
        for place in 0..all {
            let context = format!("{kind:?} {seed}: {}", window.question().text);
            assert!(window.shows(&format!("Question {} of {all}", place + 1)), "{context}");
            let wrong = window.solution().wrong;
            let (reply, slip) = &wrong[(seed as usize + place) % wrong.len()];
            window.reply(reply);
            assert!(window.shows("Not quite."), "{context} {reply:?} {:#?}", window.all_text());
            let slips = window.session().marking().unwrap().slips.clone();
            assert_eq!(slips.first(), slip.as_ref(), "{context} {reply:?}");
            assert_eq!(window.shows("A typical slip: "), slip.is_some(), "{context}");
            assert!(window.shows(&window.question().reason), "{context}");
            named.extend(slip.map(|slip: Slip| format!("{slip:?}")));
            window.press(Key::Enter);
        }
        assert!(window.shows(&format!("Score: 0 of {all} right")));

        window.click("Try the misses again");
        for _ in 0..all {
            let context = format!("{kind:?} {seed}: {}", window.question().text);
            let right = window.solution().right;
            window.reply(&right);
            assert!(window.shows("Right: ") && !window.shows("slip"), "{context} {right:?} {:#?}", window.all_text());
            window.press(Key::Enter);
        }
        assert!(window.shows(&format!("Score: {all} of {all} right")));
    }
    named
}

#[track_caller]
fn assert_marks(kind: ExerciseKind, slips: &[&str]) {
    let named = miss_all_then_get_all(kind);
    assert!(slips.iter().all(|&slip| named.contains(slip)), "only these were tried: {named:?}");
}

#[test]
fn fill_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(
        ExerciseKind::Fill,
        &["KeptPastEnd", "EndForStart", "SlopeUpsideDown", "DxSubtracted", "RightEndFilled"],
    );
}

#[test]
fn zbuffer_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(ExerciseKind::Zbuffer, &["NoDepthTest", "FartherWins"]);
}

#[test]
fn scanline_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(ExerciseKind::Scanline, &["KeptPastEnd", "NoDepthTest", "FartherWins", "XRounded"]);
}

#[test]
fn pyramid_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(ExerciseKind::Pyramid, &["NearestForFarthest", "EmptyOverlooked", "MeanForFarthest"]);
}

#[test]
fn interval_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(ExerciseKind::Interval, &["FartherWins", "GapSign", "ColumnForCrossing"]);
}

#[test]
fn bsp_exercises_are_marked_as_the_solver_has_them() {
    assert_marks(ExerciseKind::Bsp, &["SidesSwapped", "CutOverlooked", "NearSideFirst", "NodeBeforeFarSide"]);
}

fn practise_on(desk: &Desk, scene: &str, algorithm: &str) -> Window {
    let registry = Registry::default();
    let launch = Launch {
        source: Some(Source::parse(scene).unwrap()),
        algorithm: Some(registry.parse(algorithm).unwrap()),
        tab: Some(TabId::Practice),
        ..Launch::default()
    };
    let mut window = desk.start(registry, launch);
    window.settle();
    window
}

impl Window {
    /// Gives up on every question before the first of a topic.
    fn skip_to(&mut self, topic: Topic) {
        while self.question().topic != topic {
            self.click("Show me");
            self.press(Key::Enter);
        }
        self.settle();
    }

    fn picked(&self) -> Vec<String> {
        let picks = self.session().draft.picks.iter().flatten();
        picks.map(|&place| self.question().choices()[place].label.clone()).collect()
    }

    /// The frontmost text to the right of the picture that fits.
    fn on_the_right(&self, fits: impl Fn(&str) -> bool) -> Pos2 {
        let found =
            self.texts.iter().rfind(|text| fits(&text.text) && text.rect.left() > 1000.0 && text.rect.top() > 44.0);
        found.unwrap_or_else(|| panic!("{:#?}", self.all_text())).rect.center()
    }
}

#[test]
fn an_edge_is_picked_in_the_picture_or_in_a_table_and_neither_moves_the_run() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "blackboard", "scanline");
    window.skip_to(Topic::NewEdges);
    assert!(window.shows("row 0") && window.shows("Covered for now") && !window.shows("waits for row"));
    // b1 runs from (11, 0) to (2, 6).
    window.click_at(window.pixel_on_paper(8, 2));
    assert_eq!(window.picked(), ["b1"]);
    window.click_at(window.pixel_on_paper(8, 2));
    assert!(window.picked().is_empty());

    window.skip_to(Topic::EndedEdges);
    assert!(window.shows("moved on to row 3"));
    let step = window.state().playback.first.replay.at();
    window.click_at(window.on_the_right(|text| text == "10.00"));
    assert_eq!(window.picked(), ["a4"]);
    assert_eq!(window.state().playback.first.replay.at(), step);
    window.click("Check");
    assert!(window.shows("Right: a4."));
}

#[test]
fn a_polygon_is_picked_in_the_tree_or_on_the_plan() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "walls", "bsp:root=first");
    assert!(window.shows("root: A") && !window.shows("back: C/2"));
    window.skip_to(Topic::Order);
    window.click_at(window.on_the_right(|text| text == "front: B"));
    assert_eq!(window.picked(), ["B"]);
    let on_plan = window.texts.iter().find(|text| text.text == "C/2" && text.rect.left() > 440.0).unwrap();
    window.click_at(on_plan.rect.center());
    assert_eq!(window.picked(), ["C/2"]);
    window.press(Key::Enter);
    assert!(window.shows("Right: C/2."));
}

#[test]
fn a_drag_along_the_row_picks_pixels_and_the_keys_do_too() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "edge-table", "polygon-fill");
    window.skip_to(Topic::SpanPixels);
    let Thing::Area(row) = window.question().about else { panic!() };
    window.drag(PointerButton::Primary, window.pixel_on_paper(6, row.y0), window.pixel_on_paper(3, row.y0));
    assert_eq!(window.picked(), ["3", "4", "5", "6"]);
    window.press(Key::ArrowRight);
    window.press(Key::Space);
    assert_eq!(window.picked(), ["3", "4", "5", "6", "7"]);
    window.click_at(window.chip("none"));
    assert_eq!(window.session().draft.picks, Some(Vec::new()));
}

#[test]
fn what_is_no_answer_is_not_marked_and_a_digit_is_no_shortcut() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "edge-table", "polygon-fill");
    window.type_text("s");
    assert_eq!(window.state().tab, TabId::Step);
    window.type_text("p");
    window.press(Key::Enter);
    window.type_text("1/x");
    window.press(Key::Enter);
    assert!(window.shows("Type a number such as") && window.session().marking().is_none());
    window.click_at(window.pixel_on_paper(0, 0));
    window.type_text("2");
    assert_eq!(window.state().algorithm.to_string(), "polygon-fill");
    assert!(window.session().draft.typed.contains('2'));

    window.skip_to(Topic::NewEdges);
    window.press(Key::Enter);
    assert!(window.shows("Choose your answer first") && window.session().marking().is_none());
}

#[test]
fn no_key_and_no_click_reaches_a_later_step_or_question() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "octants", "octree-fine:tree=textbook");
    window.skip_to(Topic::Fate);
    let asked = window.question();
    window.click("12");
    window.click_at(window.on_the_right(|text| text == "still to come"));
    assert!(!window.shows("Click for step"));
    for key in [Key::End, Key::PageDown, Key::K, Key::N, Key::O, Key::U, Key::G, Key::W] {
        window.press(key);
    }
    window.drag(PointerButton::Secondary, window.pixel_on_paper(2, 2), window.pixel_on_paper(9, 9));
    window.settle();
    assert_eq!(window.question(), asked);
    assert_eq!(window.state().playback.first.replay.position(), asked.before);
    assert!(window.state().dialog.is_none() && !window.shows(&window.state().viewpoint.scene.about));
}

#[test]
fn the_edge_table_keeps_no_room_for_edges_that_are_still_to_come() {
    let desk = Desk::new();
    let mut window = practise(&desk, "scanline:23");
    window.size = vec2(1280.0, 720.0);
    window.app.send(crate::window::commands::LayoutCommand::Fold("edge-table".into(), false));
    window.settle();
    let corner = window.find("Classified edge table").rect.min;
    let is_in_table = |text: &&Text| text.rect.left() > corner.x && text.rect.top() > corner.y;
    let numbers = window.texts.iter().filter(is_in_table).filter(|text| text.text.parse::<u16>().is_ok());
    let rows: Vec<f32> = numbers.map(|text| text.rect.center().y).collect();
    assert_eq!(rows.len(), 12);
    let mean_gap = (rows[11] - rows[0]) / 11.0;
    assert!(rows.windows(2).all(|pair| (pair[1] - pair[0] - mean_gap).abs() <= 1.0), "{rows:?}");
}

#[test]
fn a_sorted_list_stays_covered_until_its_last_question_is_answered() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "first", "painter");
    window.click("Show me");
    assert!(window.shows("Covered for now") && !window.shows("5.375"));
    window.press(Key::Enter);
    window.click("Show me");
    assert!(!window.shows("Covered for now") && window.shows("4.563"));
}

#[test]
fn the_score_leads_back_to_each_miss_and_to_its_step() {
    let desk = Desk::new();
    let mut window = practise(&desk, "bsp:1");
    let all = window.session().questions.len();
    for place in 0..all {
        let Solution { right, wrong } = window.solution();
        window.reply(if place == 1 { &wrong[0].0 } else { &right });
        window.press(Key::Enter);
    }
    let sides = window.session().questions.iter().filter(|question| question.topic == Topic::Side).count();
    assert!(window.shows(&format!("Score: {} of {all} right", all - 1)));
    assert!(window.shows(&format!("{} of {sides}", sides - 1)) && window.shows(&format!("{0} of {0}", all - sides)));
    window.click("2. The side of a plane: ");
    assert!(window.shows("Question 2 of") && window.shows("Not quite."));
    let asked = window.question();
    window.click("Step through it");
    assert_eq!((window.state().tab, window.state().playback.first.replay.position()), (TabId::Step, asked.before));
    window.press(Key::P);
    window.click("See the score");
    window.click("Try the misses again");
    window.reply(&window.solution().right);
    window.press(Key::Enter);
    assert!(window.shows(&format!("Score: {all} of {all} right")));
}

#[test]
fn answers_outlast_another_tab_algorithm_and_scene() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "edge-table", "polygon-fill");
    window.click("Show me");
    window.press(Key::Enter);
    window.type_text("-0.");
    let own = window.state().algorithm.clone();
    window.click("Fast");
    window.app.send(ViewCommand::Choose(window.state().registry.parse("scanline").unwrap()));
    window.click("Practice");
    window.wait_for("Question 1 of");

    window.click("New exercise");
    window.click("Z-pyramid");
    window.wait_for("Exercise ");
    window.settle();
    let exercise = Exercise::of(&window.state().viewpoint.scene).unwrap();
    assert_eq!(link_query(window.state()), format!("?exercise=pyramid:{}&algo=hiz-fine&mode=practice", exercise.seed));
    assert!(command_line(window.state()).ends_with(&format!("exercise:{exercise} --algo hiz-fine --mode practice")));

    window.app.send(FileCommand::Open(Source::parse("edge-table").unwrap()));
    window.wait_for("Question 2 of");
    assert!(window.state().algorithm == own);
    assert_eq!(window.session().draft.typed, "-0.");
    window.click("Edge-table exercise");
    window.click(&exercise.title());
    window.wait_until(|window| Exercise::of(&window.state().viewpoint.scene) == Some(exercise));
}

#[test]
fn no_key_undoes_an_edit_unseen_and_a_new_exercise_asks_about_it_first() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "9");
    window.click("Practice");
    window.wait_for("Question 1 of");
    window.ctrl('z');
    window.type_text("5");
    assert_eq!(window.state().algorithm.to_string(), "scanline");
    window.click("New exercise");
    window.click("BSP tree");
    window.wait_until(|window| window.state().dialog.is_some());
    window.press(Key::Escape);
    assert_depths(&window.scene_text(), &[("A", 9.0), ("B", 6.0)]);
}

#[test]
fn a_run_with_nothing_to_ask_says_so_and_offers_exercises() {
    let desk = Desk::new();
    let mut window = practise_on(&desk, "edge-table", "naive");
    assert!(window.shows("nothing to ask about"));
    window.click("Polygon fill");
    window.wait_for("Question 1 of");
}

#[test]
fn the_step_tab_keeps_its_place() {
    let desk = Desk::new();
    let mut window = desk.step("blackboard");
    window.press(Key::End);
    window.press(Key::ArrowLeft);
    window.type_text("p");
    window.wait_for("Question 1 of");
    assert!(window.state().playback.first.replay.at() < 10);
    window.type_text("s");
    assert_eq!(window.state().playback.first.replay.at(), 70);
}
