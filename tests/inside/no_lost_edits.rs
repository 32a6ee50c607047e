//! A seeded random walk through the window. After every move, no edit may be missing.
//!
//! `WALKS=200 cargo test random_walk` goes further.

use std::fs;

use egui::{Key, Modifiers, PointerButton, Pos2, vec2};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::driver::{Desk, SCENE, Window};
use crate::scene::Source;
use crate::window::TabId;
use crate::window::commands::{Addition, ArrangeCommand, Command, EditCommand, FileCommand, ViewCommand};
use crate::window::state::{Dialog, Document, FilePurpose, Tool};

const MOVES: usize = 1500;
const FILES: [&str; 3] = ["scene.ron", "second.ron", "third.ron"];
const KEYS: [Key; 12] = [
    Key::Enter,
    Key::Escape,
    Key::Backspace,
    Key::Delete,
    Key::Tab,
    Key::ArrowLeft,
    Key::ArrowRight,
    Key::ArrowUp,
    Key::ArrowDown,
    Key::PageDown,
    Key::Home,
    Key::End,
];

/// What is known before a move.
#[derive(Debug)]
struct Before {
    /// The finished edits: all that undo reaches, and last the scene on show, unless a drag or typing goes on.
    history: Vec<String>,
    shown: String,
    stored: String,
    files: Vec<Option<String>>,
    was_asked_to_overwrite: bool,
    is_leaving: bool,
}

struct Walk {
    desk: Desk,
    window: Window,
    random: TestRng,
    /// Whether this move was the answer "Discard them", and whether it changed a file from outside.
    has_discarded: bool,
    has_written: bool,
    /// How many moves of each kind have changed the text.
    typings: usize,
    handle_drags: usize,
}

/// An edit that outdates a stop's words gets that written into it a moment later.
fn without_marks(text: &str) -> String {
    if !text.contains("tour:") {
        return text.into();
    }
    let mut parts = text.split("written_for: \"");
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.get(9..).unwrap_or(part))).collect::<String>().replace([',', ' ', '\n'], "")
}

impl Walk {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())].clone()
    }

    fn pick_from(&mut self, characters: &str) -> char {
        self.pick(&characters.chars().collect::<Vec<_>>())
    }

    fn somewhere(&mut self) -> Pos2 {
        let share = vec2(self.random.random(), self.random.random());
        match (self.random.random_range(0..5), self.window.picture()) {
            (0 | 1, Some(picture)) => picture.lerp_inside(share),
            (2 | 3, _) if !self.window.texts.is_empty() => self.pick(&self.window.texts.clone()).rect.center(),
            _ => self.window.screen().lerp_inside(share),
        }
    }

    fn files(&self) -> Vec<Option<String>> {
        FILES.iter().map(|name| fs::read_to_string(self.desk.path(name)).ok()).collect()
    }

    fn change_outside(&mut self) {
        let name = self.pick(&FILES);
        let text = SCENE.replace("-6)", &format!("-{})", self.random.random_range(7..9999)));
        match self.random.random_range(0..6) {
            0 => _ = fs::remove_file(self.desk.path(name)),
            1 => self.desk.write(name, &text[..text.len() / 2]),
            _ => self.desk.write(name, &text),
        }
        self.has_written = true;
    }

    /// Dialogs that reach files are answered on purpose, so that the walk stays in its folder.
    fn answer(&mut self, dialog: Dialog) {
        let name = self.pick(&FILES);
        let path = self.desk.path(name);
        let answers: &[&str] = match dialog {
            _ if self.random.random_ratio(1, 5) => &[],
            Dialog::Unsaved(_) => &["Save", "Save", "Discard them"],
            Dialog::Conflict { .. } => &["Save as…", "Overwrite it", "Load the file"],
            Dialog::New => &["A paper scene", "A scene in space"],
            Dialog::Recover(_) => &["Restore", "Restore", "Later"],
            Dialog::File(purpose) => {
                self.window.app.send(Command::CloseDialog);
                self.window.app.send(match purpose {
                    FilePurpose::SaveAs(then) => FileCommand::SaveTo { path, overwrite: false, then }.into(),
                    FilePurpose::Open => FileCommand::Open(Source::File(path)).into(),
                    FilePurpose::AddModel => Command::Edit(EditCommand::Add(Addition::Model("missing.obj".into()))),
                });
                return self.window.frame();
            }
            _ => &[],
        };
        // At its usual size, the window shows all the answers.
        self.window.size = vec2(1440.0, 900.0);
        self.window.pause();
        self.window.pause();
        let shown: Vec<&str> = answers.iter().copied().filter(|it| self.window.all_text().contains(it)).collect();
        if shown.is_empty() {
            return self.window.press(Key::Escape);
        }
        let answer = self.pick(&shown);
        self.has_discarded = answer == "Discard them";
        self.window.click(answer);
    }

    /// Chance alone seldom hits a polygon, or places several vertices in a row.
    fn edit_on_purpose(&mut self) {
        let picture = self.window.picture().unwrap();
        let places = [(); 3].map(|()| picture.lerp_inside(vec2(self.random.random(), self.random.random())));
        if self.random.random() {
            return self.window.drag(PointerButton::Primary, picture.lerp_inside(vec2(0.2, 0.25)), places[0]);
        }
        self.window.app.send(EditCommand::TakePen);
        for place in places {
            self.window.click_at(place);
        }
    }

    /// One key or one paste, once the text has the focus.
    fn type_into_text(&mut self) {
        if self.window.focused() != Some(Document::text_id()) {
            let share = vec2(self.random.random_range(0.7..0.95), self.random.random_range(0.12..0.5));
            return self.window.click_at(self.window.screen().lerp_inside(share));
        }
        let before = self.window.scene_text();
        let [key, typed] = [self.random.random_ratio(1, 4), self.random.random_ratio(3, 4)];
        if key {
            let modifiers = self.pick(&[Modifiers::NONE, Modifiers::SHIFT, Modifiers::COMMAND]);
            let key = self.pick(&KEYS);
            self.window.press_with(modifiers, key);
        } else if typed {
            let typed = self.pick_from("   1234s(\"é题");
            self.window.type_text(&typed.to_string());
        } else {
            self.window.paste("/* a\r\nb */");
        }
        self.typings += usize::from(self.window.scene_text() != before);
    }

    /// Comes to a scene in space with something chosen, one move at a time, and then drags one of its handles.
    fn drag_a_handle(&mut self) {
        let handles = self.window.handles();
        if handles.is_empty() {
            let addition = if self.window.state().is_on_paper() {
                Addition::Camera
            } else {
                Addition::Model("builtin:cone".into())
            };
            self.window.app.send(EditCommand::Add(addition));
            return self.window.settle();
        }
        let (_, line) = self.pick(&handles);
        let from = self.pick(&line);
        let before = self.window.scene_text();
        let way = vec2(self.random.random_range(-90.0..90.0), self.random.random_range(-90.0..90.0));
        self.window.drag(PointerButton::Primary, from, from + way);
        self.handle_drags += usize::from(self.window.scene_text() != before);
        let tool = self.pick(&[Tool::Move, Tool::Rotate, Tool::Scale]);
        self.window.app.send(ArrangeCommand::Tool(tool));
    }

    fn make_a_move(&mut self) {
        if let Some(dialog) = self.window.state().dialog.clone() {
            return self.answer(dialog);
        }
        let is_broken = self.window.state().document.mistake().is_some();
        match self.random.random_range(0..20) {
            _ if self.window.state().tab != TabId::Edit => {}
            0..3 => return self.type_into_text(),
            // A mistake would keep most other moves from changing anything.
            3..9 if is_broken => return self.window.ctrl('z'),
            3..5 => return self.drag_a_handle(),
            _ => {}
        }
        let at = self.somewhere();
        match self.random.random_range(0..100) {
            0..8 if self.window.state().tab == TabId::Edit && self.window.picture().is_some() => self.edit_on_purpose(),
            0..30 => self.window.click_at(at),
            30..34 => self.window.tap(at),
            34..46 => {
                let button = self.pick(&[PointerButton::Primary, PointerButton::Primary, PointerButton::Secondary]);
                let to = self.somewhere();
                self.window.drag(button, at, to);
            }
            46..49 => self.window.turn_wheel(at, self.random.random_range(-30.0..30.0)),
            49..59 => {
                let key = self.pick(&KEYS);
                self.window.press(key);
            }
            59..74 => {
                let typed = self.pick_from("eeeeeppppscfdvrztonug?[]\\ +-.0123456789Oя\"");
                self.window.type_text(&typed.to_string());
            }
            74..80 if self.window.shows("Tilt x, y") => {
                let caption = self.pick(&["Name", "Tilt x, y"]);
                self.window.click_at(self.window.find(caption).rect.left_center() + vec2(90.0, 0.0));
                let typed = self.random.random_range(0..10).to_string();
                self.window.type_text(&typed);
            }
            74..93 => {
                let typed = self.pick_from("zzzzyZsssSonqca+-0");
                self.window.ctrl(typed);
            }
            93..96 => self.change_outside(),
            96..99 => {
                self.window.size = vec2(self.random.random_range(1.0..1600.0), self.random.random_range(1.0..1000.0));
                self.window.frame();
            }
            _ => self.start_again(),
        }
    }

    /// After a kill, or once the window has been closed.
    fn start_again(&mut self) {
        self.window.app.state.storage = crate::platform::Storage::default();
        self.window = self.desk.edit();
    }

    /// Large runs would make the walk slow, and show no more.
    fn stay_small(&mut self) {
        let state = self.window.state();
        let (width, height) = state.viewpoint.size;
        if state.viewpoint.scene.world.face_count() > 3000 && state.opening.is_none() {
            self.window.app.send(FileCommand::Open(Source::parse("first").unwrap()));
        } else if state.fast.is_timing() || (state.tab != TabId::Edit && self.random.random_ratio(1, 12)) {
            self.window.app.send(ViewCommand::ShowTab(TabId::Edit));
        }
        if u32::from(width) * u32::from(height) > 20_000 {
            self.window.app.send(ViewCommand::Size((48, 32)));
        }
    }

    fn before(&self) -> Before {
        let state = self.window.state();
        let document = &state.document;
        let mut history: Vec<String> = document.undo_steps().iter().map(|step| step.text.clone()).collect();
        if document.gesture().is_some() {
            history.pop();
        } else if state.editor.newcomer.is_none() {
            history.push(self.window.scene_text());
        }
        Before {
            history: history.iter().map(|text| without_marks(text)).collect(),
            shown: self.window.scene_text(),
            stored: document.stored().into(),
            files: self.files(),
            is_leaving: state.opening.is_some() || state.dialog.is_some(),
            was_asked_to_overwrite: matches!(state.dialog, Some(Dialog::Conflict { .. })),
        }
    }

    fn check(&self, before: &Before) -> Result<(), &'static str> {
        let state = self.window.state();
        let document = &state.document;
        let copies = self.desk.recovery_copies();
        let files = self.files();
        let steps = document.undo_steps().iter().chain(document.redo_steps());
        let shown = self.window.scene_text();
        let history: Vec<&String> = steps.map(|step| &step.text).chain([&shown]).collect();

        // A file may hold a polygon more than was shown: the one that saving has finished.
        let is_saved = (files != before.files && !self.has_written) || files.contains(&Some(before.shown.clone()));
        let is_safe = before.shown == before.stored
            || self.has_discarded
            || is_saved
            || copies.iter().any(|it| it["text"] == before.shown);
        let has_left = state.has_quit || before.is_leaving || history.len() == 1;
        let unmarked: Vec<String> = history.iter().map(|text| without_marks(text)).collect();
        let keeps_history = !state.has_quit && before.history.iter().all(|text| unmarked.contains(text));
        if !(keeps_history || (has_left && is_safe)) {
            return Err("an edit is in no file, no undo step and no recovery copy");
        }
        let is_copied = |copy: &serde_json::Value| {
            copy["text"] == shown && copy["outline"].as_array().unwrap().len() == document.outline().len()
        };
        if document.is_edited() && !state.has_quit && !copies.iter().any(is_copied) {
            return Err("a kill would lose an edit");
        }
        for (old, new) in before.files.iter().zip(&files).filter(|(old, new)| old != new && !self.has_written) {
            let is_good = |new: &String| crate::scene::Scene::blank(&Source::NEW).with_text(&Source::NEW, new).is_ok();
            if !new.as_ref().is_some_and(|new| *new == before.shown || is_good(new)) {
                return Err("the window has written a file that was not typed so, and does not open");
            }
            let was_read = |old: &String| *old == before.stored || history.contains(&old);
            if !(old.as_ref().is_none_or(was_read) || before.was_asked_to_overwrite) {
                return Err("the window has replaced a text that it had not read, without asking");
            }
        }
        Ok(())
    }
}

#[test]
fn a_random_walk_loses_no_edit() {
    let walks: u8 = std::env::var("WALKS").map_or(3, |count| count.parse().unwrap());
    let mut edits = 0;
    let mut saves = 0;
    let mut typings = 0;
    let mut handle_drags = 0;
    for seed in 0..walks {
        let desk = Desk::new();
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let mut walk = Walk {
            window: desk.edit(),
            desk,
            random,
            has_discarded: false,
            has_written: false,
            typings: 0,
            handle_drags: 0,
        };
        for number in 0..MOVES {
            let before = walk.before();
            walk.has_discarded = false;
            walk.has_written = false;
            walk.make_a_move();
            walk.stay_small();
            walk.window.wait_until(|window| window.state().opening.as_ref().is_none_or(|it| it.outcome.is_some()));
            if let Err(fault) = walk.check(&before) {
                panic!("walk {seed}, move {number}: {fault}\n{before:#?}\n{:#?}", walk.before());
            }
            edits += usize::from(walk.window.scene_text() != before.shown);
            saves += usize::from(walk.files() != before.files && !walk.has_written);
            if walk.window.state().has_quit {
                walk.start_again();
            }
        }
        typings += walk.typings;
        handle_drags += walk.handle_drags;
    }
    println!(
        "{edits} changes of the scene, {saves} saves, {typings} keys in the text, {handle_drags} drags of a handle"
    );
    for (count, least) in [(edits, 50), (saves, 5), (typings, 15), (handle_drags, 4)] {
        assert!(count > least * usize::from(walks), "the walk has tried too little");
    }
}
