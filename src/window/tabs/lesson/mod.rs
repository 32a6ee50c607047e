//! A lesson: the panes that its stop names, one caption, Back and Next.

mod controls;
mod panes;
mod words;

use egui::{Align, Align2, Event, Key, Rect, Ui, vec2};
use panes::Panes;
use words::Words;

use super::Tab;
use super::practice::{self, PracticeTab, card};
use crate::figure::Theme;
use crate::lesson::{Layout, focus_of, panes_of_question, panes_of_stop};
use crate::panes::{Focus, Hover, Picture};
use crate::platform::IN_PAGE;
use crate::window::commands::{Command, LessonCommand, StepCommand};
use crate::window::state::{PracticeSession, WindowState};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::sized_by_contents;
use crate::window::widgets::messages::messages;
use crate::window::widgets::transport::stepping_key;

/// A projector is read from farther away.
const PRESENTED: f32 = 1.14;

#[derive(Default)]
pub struct LessonTab {
    panes: Panes,
    words: Words,
    /// As it was last shown.
    caption: String,
}

/// The questions, once the lesson is past its stops and they are found.
fn session(state: &WindowState) -> Option<&PracticeSession> {
    state.practice.session().filter(|_| state.is_past_stops)
}

impl Tab for LessonTab {
    fn key(&self, state: &WindowState, key: Key, shift: bool) -> Option<Command> {
        let is_asked = session(state).and_then(PracticeSession::open_question).is_some();
        let replay = &state.playback.first.replay;
        Some(match key {
            Key::PageDown => LessonCommand::Next.into(),
            Key::PageUp | Key::Backspace => LessonCommand::Back.into(),
            Key::F5 if !IN_PAGE => LessonCommand::Present(true).into(),
            Key::Escape if state.is_presenting => LessonCommand::Present(false).into(),
            _ if is_asked => return PracticeTab::key_of_question(state, key),
            Key::Enter => LessonCommand::Next.into(),
            _ if state.is_past_stops => return None,
            Key::ArrowRight if state.playback.is_travelling() => {
                StepCommand::GoInto(state.playback.first.stop_position()?).into()
            }
            Key::ArrowRight
            | Key::ArrowLeft
            | Key::ArrowUp
            | Key::ArrowDown
            | Key::I
            | Key::K
            | Key::Space
            | Key::Home
            | Key::End => {
                return stepping_key(&state.playback, key, shift).filter(|_| !replay.steps.is_empty());
            }
            _ => return None,
        })
    }

    fn passes_field(&self, state: &WindowState, event: &Event) -> bool {
        matches!(event, Event::Key { key: Key::PageDown | Key::PageUp, .. }) || PracticeTab::passes_answer(state, event)
    }

    #[cfg(target_arch = "wasm32")]
    fn caption(&self) -> &str {
        &self.caption
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let theme = screen.theme;
        let replay = &state.playback.first.replay;
        let Some(stop) = state.tour_stop.and_then(|index| state.viewpoint.scene.file.tour.get(index)) else { return };
        let size = Layout::font_size(ui.max_rect().size() * if state.is_presenting { PRESENTED } else { 1.0 });
        let rect = messages(ui, screen, rect, Align::Min);
        let mut rect = controls::show(ui, screen, rect, size, session(state));
        let question = session(state).and_then(|session| Some((session, session.question()?)));
        if let Some((session, question)) = question {
            let room = rect.shrink2(vec2(14.0, 8.0));
            let answer = sized_by_contents(ui, "answer", room, Align2::CENTER_BOTTOM, |ui| {
                card::answer(ui, screen, session, question, (size / 20.0).max(1.0));
            });
            // The picture stands still when a field gives way to its answer.
            rect.max.y = answer.top().min(room.bottom() - 1.7 * size) - 2.0;
        }

        let said = self.words.of(state, stop, session(state));
        self.caption = said.sentence.to_string();
        let layout = Layout::new(rect, size, &said.measured);
        ui.painter().rect_filled(rect.with_max_y(layout.band.top()), 0.0, theme.well);
        screen.draw(ui, layout.band, |figure| {
            figure.theme = Theme { accent: said.accent, ..theme };
            layout.draw_caption(figure, &said.sentence, said.ink);
        });

        let is_loaded = state.playback.first.shows(&state.viewpoint, &state.algorithm);
        let step = state.playback.first.stop_position().filter(|_| is_loaded).map(|position| position.step);
        let (ids, focus) = match session(state) {
            Some(session) => {
                let ids =
                    question.map_or(vec![Picture::ID.into()], |(_, question)| panes_of_question(question, replay));
                let pixel = question.and_then(|(_, question)| question.pixel());
                (Some(ids), Focus { pixel, numbers: None, hides_future: true, ..practice::focus(state, session) })
            }
            None if state.is_past_stops => return,
            None => {
                let own = focus_of(stop, replay);
                let is_pointing = state.focus.hover.highlight != Default::default() || state.has_left_stop();
                let hover =
                    if is_pointing { state.focus.hover } else { Hover { pixel: state.focus.hover.pixel, ..own.hover } };
                let Focus { pixel, face, shows_face, zoom, level, .. } = state.focus;
                // Which pane a step changes is known once the step is found.
                let ids = step.or((!stop.show.is_empty()).then_some(0)).map(|step| panes_of_stop(stop, step, replay));
                (ids, Focus { zoom, pixel, face, shows_face, level, hover, ..own })
            }
        };
        if self.panes.show(ui, screen, &layout, ids, &focus, session(state)) {
            self.words.picked_at = Some((replay.serial, replay.position()));
        }
    }
}
