//! The Practice tab: a question on the left, and the run as it stands before the answer.

pub(super) mod card;
mod chips;
pub(super) mod picking;
mod pointing;
mod progress;
mod score;
mod stage;
mod structures;

use egui::{Align, Event, Key, Rect, ScrollArea, Ui};
use stage::Stage;
use structures::{Places, Structures};
use zstep_api::Capability;

use super::Tab;
use crate::figure::Look;
use crate::panes::{Focus, Hover, Input, plan};
use crate::practice::Thing;
use crate::replay::Status;
use crate::window::commands::{Command, PracticeCommand};
use crate::window::state::{PracticeSession, WindowState};
use crate::window::widgets::Screen;
use crate::window::widgets::columns::{Columns, Side, columns};
use crate::window::widgets::controls::{caption, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::picture_view::input;

/// The question's share of the width, and its least and most.
const CARD: (f32, f32, f32) = (0.29, 250.0, 440.0);
/// The structures' share of the rest. With less than the least of that, they give way to the picture.
const RIGHT: (f32, f32) = (0.43, 560.0);
/// With less height than this under the question, the pseudocode folds away on the right.
const LEAST_CODE: f32 = 130.0;

#[derive(Default)]
pub struct PracticeTab {
    stage: Stage,
    structures: Structures,
}

impl PracticeTab {
    pub fn key_of_question(state: &WindowState, key: Key) -> Option<Command> {
        let session = state.practice.session()?;
        let command = match key {
            Key::Enter if session.open_question().is_some() => PracticeCommand::Check,
            Key::Space if session.question().is_none() => {
                session.misses().next().map(|_| PracticeCommand::TryMissesAgain)?
            }
            Key::Enter => PracticeCommand::GoTo(session.frontier()),
            Key::Backspace => PracticeCommand::GoTo(session.place.checked_sub(1)?),
            Key::ArrowRight | Key::ArrowDown => PracticeCommand::MoveCursor { forwards: true },
            Key::ArrowLeft | Key::ArrowUp => PracticeCommand::MoveCursor { forwards: false },
            Key::Space => PracticeCommand::Toggle(session.draft.cursor?),
            _ => return None,
        };
        Some(command.into())
    }

    /// The field for a number takes the focus unasked, so it leaves alone the keys that begin no number.
    pub fn passes_answer(state: &WindowState, event: &Event) -> bool {
        use Key::{C, E, Escape, F, H, P, Questionmark, S, T, Z};
        let is_empty = state.practice.session().is_some_and(|session| session.draft.typed.is_empty());
        match event {
            Event::Key { key: Escape, .. } => true,
            Event::Key { key: S | H | P | C | F | E | T | Z | Questionmark, .. } | Event::Copy => is_empty,
            _ => false,
        }
    }
}

impl Tab for PracticeTab {
    fn key(&self, state: &WindowState, key: Key, _: bool) -> Option<Command> {
        Self::key_of_question(state, key)
    }

    fn passes_field(&self, state: &WindowState, event: &Event) -> bool {
        Self::passes_answer(state, event)
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let body = progress::bar(ui, screen, rect);
        let body = messages(ui, screen, body, Align::Min);
        let Some(session) = state.practice.session().filter(|session| !session.questions.is_empty()) else {
            return without_questions(ui, screen, body);
        };
        let (left, rest) =
            body.split_left_right_at_x(body.left() + (CARD.0 * body.width()).clamp(CARD.1, CARD.2).round());
        let scrolled = ScrollArea::vertical().id_salt(session.place).auto_shrink([false, true]);
        let card = scrolled.show(&mut stack(ui, "card", left), |ui| match session.question() {
            Some(question) => card::show(ui, screen, session, question),
            None => score::show(ui, screen, session),
        });

        let focus = focus(state, session);
        let replay = &state.playback.first.replay;
        let input = Input { focus: &focus, ..input(ui, screen, replay, rest) };
        let wanted = self.structures.pseudocode.whole_height(left.width(), &input);
        let code_top = (left.bottom() - wanted).max(card.inner_rect.top() + card.content_size.y + 12.0);
        let pseudocode = Some(left.with_min_y(code_top.floor())).filter(|rect| rect.height() >= LEAST_CODE.min(wanted));
        let Columns { middle, right, .. } = if rest.width() < RIGHT.1 || state.maximized.is_some() {
            Columns { left: None, middle: rest, right: None }
        } else {
            columns(ui, screen, rest, None, Side("practice-right", "Structures", RIGHT.0))
        };
        // Walls are worked out on their plan, and the picture only shows what comes of that.
        let (plan, picture) = match middle.split_top_bottom_at_fraction(0.6) {
            (plan, picture) if plan::suits(replay.view()) => (Some(plan), picture),
            _ => (None, middle),
        };
        if let Some(code) = pseudocode.filter(|_| state.maximized.is_none()) {
            ui.painter().hline(code.x_range(), code.top(), (2.0, screen.theme.rule));
        }
        if !self.structures.show(ui, screen, &Places { whole: rest, right, pseudocode, plan }, session, input) {
            self.stage.show(ui, screen, picture, session, &focus);
        }
        ui.painter().vline(left.right(), left.y_range(), (2.0, screen.theme.rule));
    }
}

/// What the panes show here: nothing that is still to come, and the thing in question where the pointer lights none.
pub(super) fn focus(state: &WindowState, session: &PracticeSession) -> Focus {
    let replay = &state.playback.first.replay;
    let asked = session.open_question();
    let mut highlight = state.focus.hover.highlight;
    if let Some(question) = asked.filter(|_| highlight.polygon.is_none() && highlight.node.is_none()) {
        let picked = session.draft.picks.iter().flatten().map(|&place| question.choices()[place].thing);
        let lit = picked.rev().find(|thing| matches!(thing, Thing::Polygon(..))).unwrap_or(question.about);
        highlight = pointing::highlight(lit);
    }
    Focus {
        look: Look::Shaded,
        zoom: state.focus.zoom,
        hover: Hover { highlight, ..state.focus.hover },
        // The questions about a pyramid are answered from the depths in the picture.
        numbers: state.focus.numbers.filter(|_| !replay.uses(Capability::ZPyramid)),
        hides_loupe: true,
        hides_future: session.question().is_some(),
        is_asking: asked.is_some(),
        asked_cell: if let Some(Thing::Cell(cell)) = session.question().map(|it| it.about) { Some(cell) } else { None },
        ..Focus::default()
    }
}

fn without_questions(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    ui.painter().rect_filled(rect, 0.0, screen.theme.well);
    let middle = Rect::from_center_size(rect.center(), egui::vec2(rect.width().min(520.0), 130.0));
    let words = &mut stack(ui, "no questions", middle);
    match (&state.playback.first.replay.status, state.practice.session()) {
        (Status::Recording(share), _) => _ = words.label(format!("Recording the run: {:.0}%", 100.0 * share)),
        (_, None) => _ = words.label("Looking for steps to ask about…"),
        (_, Some(_)) => {
            words.heading("This run has nothing to ask about");
            let advice = "Questions come where edges are tabled, depths compete, or polygons are put in order. \
                          Choose another algorithm or scene, or a new exercise:";
            caption(words, &screen.theme, advice);
            words.horizontal_wrapped(|ui| progress::exercise_buttons(ui, screen));
        }
    }
}
