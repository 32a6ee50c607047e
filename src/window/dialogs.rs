//! What appears in front of the window: the keys, going to a place, and the questions that protect edits.

use std::path::PathBuf;

use egui::{Context, Key, RichText, TextEdit, Ui};

use super::app::App;
use super::keys::HELP;
use super::player::past_the_end;
use super::style::{caption, segments};
use crate::scene::{SaveError, Source};
use crate::words::count;

/// Something that would lose unsaved edits.
#[derive(Clone)]
pub enum Leaving {
    Open(Source),
    Quit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Step,
    Row,
    Face,
}

pub enum Dialog {
    Keys,
    Gallery,
    GoTo {
        goal: Goal,
        number: String,
        complaint: String,
    },
    Unsaved(Leaving),
    Overwrite {
        path: PathBuf,
        then: Option<Leaving>,
    },
    #[cfg(not(target_arch = "wasm32"))]
    File(super::file_dialog::FileDialog),
    #[cfg(not(target_arch = "wasm32"))]
    Export(super::export::Export),
}

impl Dialog {
    pub fn go_to() -> Self {
        Self::GoTo { goal: Goal::Step, number: String::new(), complaint: String::new() }
    }

    pub fn is_busy(&self, app: &App) -> bool {
        match self {
            Self::Gallery => app.gallery.is_busy(),
            #[cfg(not(target_arch = "wasm32"))]
            Self::Export(export) => export.is_busy(),
            _ => false,
        }
    }
}

/// A question with buttons. Returns the index of the one that was clicked.
fn ask(ui: &mut Ui, question: &str, detail: &str, answers: &[&str]) -> Option<usize> {
    ui.set_width(440.0);
    ui.heading(question);
    ui.label(detail);
    ui.add_space(6.0);
    ui.horizontal(|ui| answers.iter().map(|&answer| ui.button(answer).clicked()).collect::<Vec<_>>())
        .inner
        .into_iter()
        .position(|clicked| clicked)
}

impl App {
    pub fn leave(&mut self, leaving: Leaving) {
        match leaving {
            _ if self.document.is_edited() => self.dialog = Some(Dialog::Unsaved(leaving)),
            Leaving::Open(source) => self.document.open(source),
            Leaving::Quit => self.quit = true,
        }
    }

    pub fn save_to(&mut self, path: PathBuf, overwrite: bool, then: Option<Leaving>) {
        match self.document.save(&path, overwrite) {
            Ok(()) => {
                self.inform(format!("Saved {}.", path.display()));
                then.into_iter().for_each(|leaving| self.leave(leaving));
            }
            Err(SaveError::ChangedOutside) => self.dialog = Some(Dialog::Overwrite { path, then }),
            Err(error) => self.complain(format!("{} was not saved: {error}", path.display())),
        }
    }

    pub fn dialogs(&mut self, context: &Context) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let frame = egui::Frame::popup(&context.style()).inner_margin(16);
        let id = egui::Id::new(std::mem::discriminant(&dialog));
        let modal = egui::Modal::new(id)
            .area(egui::Modal::default_area(id).fade_in(false))
            .frame(frame)
            .show(context, |ui| self.dialog_contents(ui, &mut dialog));
        if modal.inner || modal.should_close() {
            context.memory_mut(|memory| memory.stop_text_input());
            context.request_repaint();
        } else {
            self.dialog = Some(dialog);
        }
    }

    /// Tells whether the dialog is done.
    fn dialog_contents(&mut self, ui: &mut Ui, dialog: &mut Dialog) -> bool {
        match dialog {
            Dialog::Keys => self.keys(ui),
            Dialog::Gallery => self
                .gallery
                .show(ui, &mut self.paint, &self.registry)
                .map(|source| self.leave(Leaving::Open(source)))
                .is_some(),
            Dialog::GoTo { goal, number, complaint } => {
                ui.set_width(340.0);
                ui.horizontal(|ui| {
                    ui.heading("Go to");
                    segments(
                        ui,
                        goal,
                        &[
                            (Goal::Step, "step", "From 0"),
                            (Goal::Row, "row", "Or type r17"),
                            (Goal::Face, "face", "By number. Or type f3"),
                        ],
                    );
                });
                ui.add(
                    TextEdit::singleline(number)
                        .hint_text("120, r17 for a row, f3 for a face")
                        .desired_width(f32::INFINITY)
                        .margin(egui::vec2(6.0, 5.0)),
                )
                .request_focus();
                let asked = ui.button("Go").clicked() || ui.input(|input| input.key_pressed(Key::Enter));
                ui.colored_label(self.paint.theme.error, &*complaint);
                asked && self.go_to(*goal, number).map_err(|cause| *complaint = cause).is_ok()
            }
            Dialog::Unsaved(leaving) => {
                let answer = ask(
                    ui,
                    "Save your edits?",
                    "The scene has changes that are not saved.",
                    &["Save", "Discard them", "Cancel"],
                );
                match answer {
                    Some(0) => self.save(Some(leaving.clone())),
                    Some(1) => {
                        self.document.discard_edits();
                        self.leave(leaving.clone());
                    }
                    _ => {}
                }
                answer.is_some()
            }
            Dialog::Overwrite { path, then } => {
                let own = self.document.own_file() == Some(path);
                let detail = format!(
                    "{} {}.",
                    path.display(),
                    if own { "was changed outside zstep since it was opened" } else { "exists already" }
                );
                let answer =
                    ask(ui, "Overwrite the file?", &detail, &["Overwrite it", "Save under another name…", "Cancel"]);
                match answer {
                    Some(0) => self.save_to(path.clone(), true, then.clone()),
                    #[cfg(not(target_arch = "wasm32"))]
                    Some(1) => self.browse(super::file_dialog::Purpose::SaveAs(then.clone())),
                    _ => {}
                }
                answer.is_some()
            }
            #[cfg(not(target_arch = "wasm32"))]
            Dialog::File(files) => {
                self.fonts.cover(ui.ctx(), &files.text());
                files.show(ui).map(|(purpose, path)| self.file_chosen(purpose, path)).is_some()
            }
            #[cfg(not(target_arch = "wasm32"))]
            Dialog::Export(export) => {
                let outcome = export.show(ui, &self.leading().replay, &self.paint.theme);
                outcome
                    .map(|outcome| self.notice = Some(outcome.map_or_else(|cause| (cause, true), |done| (done, false))))
                    .is_some()
            }
        }
    }

    fn go_to(&mut self, goal: Goal, text: &str) -> Result<(), String> {
        let text = text.trim().to_lowercase();
        let goal = [('s', Goal::Step), ('r', Goal::Row), ('f', Goal::Face)]
            .into_iter()
            .find(|(letter, _)| text.starts_with(*letter))
            .map_or(goal, |(_, goal)| goal);
        let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ' || c == '#').replace(',', "");
        let number: usize = digits.parse().map_err(|_| "Type a whole number.")?;
        let replay = &self.leader().replay;
        let (rows, faces) = (usize::from(replay.view().frame().height()), replay.view().world().face_count() as usize);
        let step = match goal {
            Goal::Step if number > replay.steps.len() => return Err(past_the_end(number, replay.steps.len())),
            Goal::Step => number,
            Goal::Row if number >= rows => return Err(format!("The picture has rows 0 to {}.", rows - 1)),
            Goal::Row => replay.first_on_row(number as u16).ok_or("No recorded step draws into that row.")?,
            Goal::Face if number >= faces => {
                return Err(format!("The scene has faces 0 to {}.", count(faces.saturating_sub(1))));
            }
            Goal::Face => *replay.life_of(number as u32).first().ok_or("No recorded step is about that face.")?,
        };
        if goal == Goal::Face {
            self.looking.pick_face(number as u32);
        }
        self.go(step);
        Ok(())
    }

    fn keys(&mut self, ui: &mut Ui) -> bool {
        let theme = self.paint.theme;
        ui.spacing_mut().interact_size.y = 18.0;
        let room = ui.ctx().screen_rect().size() - egui::vec2(60.0, 110.0);
        let area = egui::ScrollArea::both().max_width(room.x).min_scrolled_width(room.x);
        area.max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for (column, groups) in [&HELP[..2], &HELP[2..]].into_iter().enumerate() {
                    egui::Grid::new(("keys", column)).spacing([16.0, 5.0]).show(ui, |ui| {
                        for (title, keys) in groups {
                            ui.heading(*title);
                            ui.end_row();
                            for (key, does) in *keys {
                                ui.label(RichText::new(*key).monospace().size(13.0).color(theme.accent));
                                ui.label(*does);
                                ui.end_row();
                            }
                        }
                    });
                    ui.add_space(16.0);
                }
            });
        });
        caption(
            ui,
            &theme,
            "Point at a column's heading for its meaning. Click a pane's title to fold it. Esc closes this.",
        );
        false
    }
}
