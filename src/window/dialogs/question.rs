//! Questions, most of which protect edits. Enter takes the marked answer, which at first is one that loses nothing.

use std::path::Path;

use egui::{Button, Context, Key, Sense};

use super::DialogView;
use super::modal::{modal, take_key};
use crate::platform::IN_PAGE;
use crate::scene::{Blank, Source};
use crate::text::printable;
use crate::window::commands::{Command, FileCommand};
use crate::window::state::{Leaving, WindowState};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::main_button;

/// For so long, a click may be the second half of the double click that opened the question.
const DEAF_SECONDS: f64 = 0.5;

pub struct Question {
    title: &'static str,
    detail: String,
    /// An answer with no command only closes the question.
    answers: Vec<(&'static str, Option<FileCommand>)>,
    marked: usize,
    opened_at: Option<f64>,
}

impl Question {
    fn new(title: &'static str, detail: &str, answers: Vec<(&'static str, Option<FileCommand>)>) -> Self {
        Self { title, detail: printable(detail), answers, marked: 0, opened_at: None }
    }

    pub fn about_new_scene() -> Self {
        let new = |blank| Some(FileCommand::Open(Source::Untitled(blank)));
        let answers =
            vec![("A paper scene", new(Blank::Paper)), ("A scene in space", new(Blank::Space)), ("Cancel", None)];
        let detail = "On paper you draw polygons in pixel coordinates, as in an exercise. In space you arrange solids and \
            models before a perspective camera.";
        Self::new("New scene", detail, answers)
    }

    pub fn about_unsaved_edits(state: &WindowState, leaving: &Leaving) -> Self {
        let name = state.viewpoint.scene.source.name();
        let drawing = match state.document.outline().len() {
            0 => "",
            1 | 2 => " The polygon that you are drawing is too short to save: it stays in a recovery copy.",
            _ => " Saving finishes the polygon that you are drawing.",
        };
        let answers = vec![
            (if IN_PAGE { "Download" } else { "Save" }, Some(FileCommand::Save(Some(leaving.clone())))),
            ("Discard them", Some(FileCommand::DiscardAndLeave(leaving.clone()))),
            ("Cancel", None),
        ];
        let what =
            if state.document.is_edited() { "has changes that are not saved" } else { "is no longer on the disk" };
        Self::new("Save your edits?", &format!("{name} {what}.{drawing}"), answers)
    }

    pub fn about_conflict(state: &WindowState, path: &Path, then: Option<&Leaving>) -> Self {
        let overwrite = FileCommand::SaveTo { path: path.into(), overwrite: true, then: then.cloned() };
        let save_as = FileCommand::SaveAs(then.cloned());
        let mut answers = vec![("Save as…", Some(save_as)), ("Overwrite it", Some(overwrite)), ("Cancel", None)];
        let mut what = "exists already.";
        if state.document.own_file() == Some(path) {
            answers.insert(1, ("Load the file", Some(FileCommand::LoadOutsideChange)));
            what = "was changed outside zstep. If you load it, Undo brings your edits back.";
        }
        Self::new("Overwrite the file?", &format!("{} {what}", path.display()), answers)
    }

    pub fn about_recovery(state: &WindowState, name: &str) -> Self {
        let scene = state.recovery.find(name).map_or(String::new(), |copy| copy.source().argument());
        let detail =
            format!("zstep has kept unsaved edits to {scene}. If you decide later, they wait in the Scene menu.");
        let answers = vec![
            ("Restore", Some(FileCommand::Leave(Leaving::Restore(name.into())))),
            ("Later", None),
            ("Discard them", Some(FileCommand::DiscardRecovered(name.into()))),
        ];
        Self::new("Restore your edits?", &detail, answers)
    }
}

impl DialogView for Question {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        let now = context.input(|input| input.time);
        let hears_clicks = now - *self.opened_at.get_or_insert(now) > DEAF_SECONDS;
        if [Key::ArrowRight, Key::ArrowDown, Key::Tab].into_iter().any(|key| take_key(context, key)) {
            self.marked = (self.marked + 1) % self.answers.len();
        }
        if [Key::ArrowLeft, Key::ArrowUp].into_iter().any(|key| take_key(context, key)) {
            self.marked = (self.marked + self.answers.len() - 1) % self.answers.len();
        }
        let mut answer = take_key(context, Key::Enter).then_some(self.marked);
        modal(context, screen, self.title, |ui, screen| {
            ui.set_width(430.0);
            ui.heading(self.title);
            ui.label(&self.detail);
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                for (index, (label, _)) in self.answers.iter().enumerate() {
                    let button =
                        if index == self.marked { main_button(&screen.theme, label) } else { Button::new(*label) };
                    // It takes no focus, so that only the mark says what Enter does.
                    if ui.add(button.sense(Sense::CLICK)).clicked() && hears_clicks {
                        answer = Some(index);
                    }
                }
            });
        });
        if let Some(index) = answer {
            screen.send(Command::CloseDialog);
            screen.commands.extend(self.answers[index].1.clone().map(Command::File));
        }
    }
}
