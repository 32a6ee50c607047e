//! A question with the place for its answer, and then its marking.

use egui::text::LayoutJob;
use egui::{FontId, Id, Key, RichText, TextEdit, TextFormat, Ui, vec2};

use super::chips::chips;
use crate::practice::{Answer, Form, Marking, Question, Thing};
use crate::text::unrounded;
use crate::window::commands::PracticeCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, main_button};

pub fn show(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, question: &Question) {
    let theme = screen.theme;
    ui.add_space(4.0);
    let place = format!("Question {} of {}", session.place + 1, session.questions.len());
    caption(ui, &theme, format!("{place} · {}", question.topic.title()));
    let mut job = LayoutJob::default();
    for (part, color) in question.text.0.iter().zip([theme.text, theme.accent]) {
        job.append(part, 0.0, TextFormat::simple(FontId::proportional(17.0), color));
    }
    ui.label(job);
    if !question.given.is_empty() {
        ui.label(RichText::new(question.given.join("\n")).color(theme.dim));
    }
    ui.add_space(4.0);
    answer(ui, screen, session, question, 1.0);
    ui.add_space(4.0);
    match session.marking() {
        Some(marking) => marked(ui, screen, session, marking),
        None => open(ui, screen, session, question),
    }
}

/// The field or the choices, enlarged by `scale`.
pub fn answer(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, question: &Question, scale: f32) {
    match (&question.form, session.marking()) {
        (Form::Number { .. }, None) => field(ui, screen, session, question, scale),
        (Form::Number { .. }, Some(&Marking { answer: Answer::Number(number), is_right: false, .. })) => {
            let text = RichText::new(format!("Your answer: {}", unrounded(number)));
            ui.label(text.size(14.0 * scale).color(screen.theme.dim));
        }
        (Form::Number { .. }, Some(_)) => {}
        _ => chips(ui, screen, session, question, scale),
    }
}

/// It takes the focus whenever nothing else has it, so that one can just type.
fn field(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, question: &Question, scale: f32) {
    let mut typed = session.draft.typed.clone();
    ui.horizontal(|ui| {
        let field = TextEdit::singleline(&mut typed).id(Id::new("answer")).char_limit(24).hint_text("decimal or a/b");
        let response =
            ui.add(field.font(FontId::monospace(17.0 * scale)).desired_width(150.0 * scale).margin(vec2(8.0, 6.0)));
        if matches!(question.about, Thing::Cell(_)) && ui.button("∞").on_hover_text("An empty pixel's depth").clicked()
        {
            typed = "∞".into();
        }
        if typed != session.draft.typed {
            screen.send(PracticeCommand::Type(typed.clone()));
        }
        if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            screen.send(PracticeCommand::Check);
        } else if screen.state.dialog.is_none() && ui.memory(|memory| memory.focused().is_none()) {
            response.request_focus();
            ui.ctx().request_repaint();
        }
    });
}

fn open(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, question: &Question) {
    let theme = screen.theme;
    ui.horizontal(|ui| {
        screen.on_click(ui.add(main_button(&theme, "Check")).on_hover_text("Enter"), PracticeCommand::Check);
        screen.on_click(ui.button("Show me").on_hover_text("It counts as a miss"), PracticeCommand::GiveUp);
    });
    if !session.draft.complaint.is_empty() {
        ui.colored_label(theme.error, session.draft.complaint);
    }
    let how = match (&question.form, question.choices().first().map(|choice| choice.thing)) {
        (Form::Number { .. }, _) => "Type a number or a fraction, and press Enter. Two decimals are enough.",
        (_, Some(Thing::Edge(..))) => "Click each one here, in the picture or in a table. Then press Enter.",
        (_, Some(Thing::Area(_))) => "Click each one here or in the picture, or drag along the row. Then press Enter.",
        (_, Some(Thing::Polygon(..))) => "Click it here, or wherever else it shows. Then press Enter.",
        _ => "Click your answer, or choose it with → and ←. Then press Enter.",
    };
    caption(ui, &theme, how);
}

fn marked(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession, marking: &Marking) {
    let theme = screen.theme;
    let onwards = match session.frontier() {
        frontier if frontier == session.questions.len() => "See the score".into(),
        frontier if frontier == session.place + 1 => "Next".into(),
        frontier => format!("On to question {}", frontier + 1),
    };
    ui.horizontal(|ui| {
        let button = ui.add(main_button(&theme, &onwards)).on_hover_text("Enter");
        screen.on_click(button, PracticeCommand::GoTo(session.frontier()));
        let button = ui.button("Step through it").on_hover_text("Open this moment in the Step tab. P comes back.");
        screen.on_click(button, PracticeCommand::StepThrough);
    });
    ui.add_space(4.0);
    let color = if marking.is_right { theme.right } else { theme.error };
    ui.label(RichText::new(&marking.verdict).size(17.0).color(color));
    for slip in marking.slips_in_words() {
        ui.colored_label(theme.accent, slip);
    }
    for reason in &marking.reasons {
        ui.label(reason);
    }
}
