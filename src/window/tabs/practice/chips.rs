//! A question's choices as buttons, each with the numbers that it takes to decide on it.

use egui::{Color32, CursorIcon, FontId, Response, Sense, StrokeKind, Ui, vec2};

use super::pointing;
use crate::figure::Theme;
use crate::practice::{Answer, Form, Question, Thing};
use crate::text::shorten;
use crate::window::commands::PracticeCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;

/// What has come of a choice.
#[derive(Clone, Copy, PartialEq)]
pub enum ChoiceStatus {
    Plain,
    Picked,
    RightlyPicked,
    WronglyPicked,
    Missed,
}

impl ChoiceStatus {
    /// The place after the last choice is "none".
    pub fn of(session: &PracticeSession, question: &Question, place: usize) -> Self {
        let picks = match session.marking().map(|marking| &marking.answer) {
            Some(Answer::Picks(picks)) => Some(picks),
            Some(_) => None,
            None => session.draft.picks.as_ref(),
        };
        let (is_picked, is_right) = match question.choices().get(place) {
            Some(choice) => (picks.is_some_and(|picks| picks.contains(&place)), choice.is_right),
            None => (picks.is_some_and(Vec::is_empty), question.choices().iter().all(|choice| !choice.is_right)),
        };
        match (session.marking().is_some(), is_picked, is_right) {
            (false, true, _) => Self::Picked,
            (true, true, true) => Self::RightlyPicked,
            (true, true, false) => Self::WronglyPicked,
            (true, false, true) => Self::Missed,
            (_, false, _) => Self::Plain,
        }
    }

    pub fn color(self, theme: &Theme) -> Option<Color32> {
        match self {
            Self::Plain => None,
            Self::Picked => Some(theme.picked),
            Self::RightlyPicked | Self::Missed => Some(theme.right),
            Self::WronglyPicked => Some(theme.error),
        }
    }
}

pub fn chips(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, question: &Question, scale: f32) {
    let choices = question.choices().iter().map(|choice| (choice.label.as_str(), choice.detail.as_str(), choice.thing));
    let none = matches!(question.form, Form::AnyOf(_)).then_some(("none", "", Thing::Words));
    let has_details = question.choices().iter().any(|choice| !choice.detail.is_empty());
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
        for (place, (label, detail, thing)) in choices.chain(none).enumerate() {
            let is_open = session.marking().is_none();
            let has_cursor = is_open && session.draft.cursor == Some(place);
            let status = ChoiceStatus::of(session, question, place);
            let response = chip(ui, &screen.theme, label, has_details.then_some(detail), status, has_cursor, scale);
            if response.hovered() {
                screen.hover = pointing::hover(thing);
            }
            if is_open && response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                screen.send(PracticeCommand::Toggle(place));
            }
        }
    });
}

/// A choice that was taken is filled, and one that was missed has only a rim. One that was taken wrongly is struck out.
fn chip(
    ui: &mut Ui,
    theme: &Theme,
    label: &str,
    detail: Option<&str>,
    status: ChoiceStatus,
    has_cursor: bool,
    scale: f32,
) -> Response {
    let room = ui.max_rect().width() - 16.0;
    let label =
        ui.painter().layout_no_wrap(shorten(label, 24), FontId::proportional((15.0 * scale).round()), theme.text);
    let detail = detail
        .map(|detail| ui.painter().layout(detail.into(), FontId::monospace((11.0 * scale).round()), theme.dim, room));
    let below = detail.as_ref().map_or(vec2(0.0, 0.0), |detail| detail.size());
    let size = vec2((label.size().x.max(below.x) + 14.0).max(34.0 * scale), label.size().y + below.y + 10.0);
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);

    let color = status.color(theme);
    let fill = match color.filter(|_| status != ChoiceStatus::Missed) {
        Some(color) => theme.panel.lerp_to_gamma(color, 0.3),
        None => theme.raised.lerp_to_gamma(theme.text, if response.hovered() { 0.1 } else { 0.0 }),
    };
    let painter = ui.painter();
    painter.rect(rect, 5.0, fill, (1.5, color.unwrap_or(Color32::TRANSPARENT)), StrokeKind::Inside);
    if has_cursor {
        painter.rect_stroke(rect, 5.0, (1.5, theme.text), StrokeKind::Outside);
    }
    let top = rect.center_top() + vec2(0.0, 5.0);
    let half = label.size() / 2.0;
    painter.galley(top - vec2(half.x, 0.0), label, theme.text);
    if status == ChoiceStatus::WronglyPicked {
        painter.hline(top.x - half.x - 3.0..=top.x + half.x + 3.0, top.y + half.y, (1.5, theme.error));
    }
    if let Some(detail) = detail {
        painter.galley(top + vec2(-below.x / 2.0, 2.0 * half.y), detail, theme.dim);
    }
    response
}
