//! Going to a step, a row or a face by its number.

use egui::{Context, Key, TextEdit, vec2};

use super::DialogView;
use super::modal::{modal, take_key};
use crate::panes::Action;
use crate::replay::{Position, Replay};
use crate::text::count;
use crate::window::commands::Command;
use crate::window::state::check_position;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{Choice, main_button, segments};

#[derive(Clone, Copy, Default, PartialEq)]
enum Goal {
    #[default]
    Step,
    Row,
    Face,
}

const GOALS: [Choice<Goal>; 3] = [
    (Goal::Step, "step", "From 0. 41.4 is the fourth part of step 41"),
    (Goal::Row, "row", "Or type r17"),
    (Goal::Face, "face", "By number. Or type f3"),
];

#[derive(Default)]
pub struct GoTo {
    goal: Goal,
    text: String,
    complaint: String,
}

impl DialogView for GoTo {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        for (key, places) in [(Key::ArrowDown, 1), (Key::ArrowUp, GOALS.len() - 1)] {
            if take_key(context, key) {
                self.goal = GOALS[(self.goal as usize + places) % GOALS.len()].0;
            }
        }
        let mut is_asked = take_key(context, Key::Enter);
        let is_dismissed = modal(context, screen, "go to", |ui, screen| {
            ui.set_width(340.0);
            ui.horizontal(|ui| {
                ui.heading("Go to");
                self.goal = segments(ui, self.goal, &GOALS).unwrap_or(self.goal);
            });
            ui.horizontal(|ui| {
                let field = TextEdit::singleline(&mut self.text).hint_text("120, r17 for a row, f3 for a face");
                ui.add(field.desired_width(280.0).margin(vec2(6.0, 5.0))).request_focus();
                is_asked |= ui.add(main_button(&screen.theme, "Go")).clicked();
            });
            if !self.complaint.is_empty() {
                ui.colored_label(screen.theme.error, &self.complaint);
            }
        });
        if is_dismissed {
            screen.send(Command::CloseDialog);
        } else if is_asked {
            match self.actions(&screen.state.playback.leader().replay) {
                Ok(actions) => {
                    screen.commands.extend(actions.into_iter().map(Command::Pane).chain([Command::CloseDialog]));
                }
                Err(cause) => self.complaint = cause,
            }
        }
    }
}

impl GoTo {
    fn actions(&self, replay: &Replay) -> Result<Vec<Action>, String> {
        let text = self.text.trim().to_lowercase();
        let letters = [('s', Goal::Step), ('r', Goal::Row), ('f', Goal::Face)];
        let named = letters.into_iter().find(|&(letter, _)| text.starts_with(letter));
        let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || c == ' ' || c == '#').replace(',', "");
        let goal = named.map_or(self.goal, |(_, goal)| goal);
        let position = digits.parse::<Position>().ok().filter(|position| position.part.is_none() || goal == Goal::Step);
        let position = position.ok_or("Type a whole number.")?;
        let number = position.step;
        let rows = usize::from(replay.view().frame().height());
        let faces = replay.view().world().face_count() as usize;
        match goal {
            Goal::Step => check_position(replay, position).map(|()| vec![Action::GoInto(position)]),
            Goal::Row if number >= rows => Err(format!("The picture has rows 0 to {}.", rows - 1)),
            Goal::Row => Ok(vec![Action::GoTo(
                replay.first_on_row(number as u16).ok_or("No recorded step draws into that row.")?,
            )]),
            Goal::Face if faces == 0 => Err("The scene has no faces.".into()),
            Goal::Face if number >= faces => Err(format!("The scene has faces 0 to {}.", count(faces - 1))),
            Goal::Face => {
                let first = replay.life_of(number as u32, 1..usize::MAX).next();
                let step = first.ok_or("No recorded step is about that face.")?;
                Ok(vec![Action::PickFace(number as u32), Action::ShowFace, Action::GoTo(step)])
            }
        }
    }
}
