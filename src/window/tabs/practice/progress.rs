//! The bar at the bottom: a mark for each question, and the way to a new exercise.

use egui::{
    AboveOrBelow, Align2, Color32, FontId, Id, PopupCloseBehavior, Rect, Sense, StrokeKind, Ui,
    popup_above_or_below_widget, vec2,
};

use crate::practice::{Exercise, ExerciseKind};
use crate::window::commands::PracticeCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right, row};

const HEIGHT: f32 = 44.0;

/// Takes the bottom of a rectangle, and returns what is left above.
pub fn bar(ui: &Ui, screen: &mut Screen, rect: Rect) -> Rect {
    let (rest, bar) = rect.split_top_bottom_at_y(rect.bottom() - HEIGHT);
    ui.painter().hline(bar.x_range(), bar.top() + 1.0, (2.0, screen.theme.rule));
    let ui = &mut row(ui, "progress", bar);
    let session = screen.state.practice.session().filter(|session| !session.questions.is_empty());
    if let Some(session) = session {
        let width = ((ui.available_width() - 330.0) / session.questions.len() as f32 - 3.0).clamp(8.0, 34.0);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for place in 0..session.questions.len() {
                mark(ui, screen, session, place, width);
            }
        });
        if session.is_finished() {
            let choice = ui.selectable_label(session.question().is_none(), "Score");
            screen.on_click(choice, PracticeCommand::GoTo(session.questions.len()));
        } else if session.markings.iter().any(Option::is_some) {
            caption(ui, &screen.theme, format!("  {} so far", session.total()));
        }
    }
    // A menu would open over its own button, so near the window's border.
    let button = from_the_right(ui, |ui| ui.button("New exercise ⏶"));
    let popup = Id::new("exercises");
    if button.clicked() {
        ui.memory_mut(|memory| memory.toggle_popup(popup));
    }
    popup_above_or_below_widget(ui, popup, &button, AboveOrBelow::Above, PopupCloseBehavior::CloseOnClick, |ui| {
        exercise_buttons(ui, screen);
    });
    rest
}

fn mark(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, place: usize, width: f32) {
    let theme = screen.theme;
    let (rect, response) = ui.allocate_exact_size(vec2(width, 24.0), Sense::CLICK);
    let (color, sign, help) = match &session.markings[place] {
        Some(marking) if marking.is_right => (theme.right, "✔", "Right. Click to see it again."),
        Some(_) => (theme.error, "×", "Missed. Click to see it again."),
        None if place == session.frontier() => (theme.text, "", "The next to answer"),
        None => (theme.faint, "", "Still to come"),
    };
    let fill = if sign.is_empty() { theme.raised } else { theme.panel.lerp_to_gamma(color, 0.22) };
    let rim = if place == session.place { theme.accent } else { Color32::TRANSPARENT };
    ui.painter().rect(rect, 4.0, fill, (1.5, rim), StrokeKind::Inside);
    if width >= 16.0 {
        let text = if sign.is_empty() { (place + 1).to_string() } else { sign.into() };
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(13.0), color);
    }
    screen.on_click(response.on_hover_text(format!("Question {}. {help}", place + 1)), PracticeCommand::GoTo(place));
}

pub fn exercise_buttons(ui: &mut Ui, screen: &mut Screen) {
    for kind in ExerciseKind::ALL {
        if ui.button(kind.title()).clicked() {
            screen.send(PracticeCommand::Open(Exercise::fresh(kind)));
        }
    }
}
