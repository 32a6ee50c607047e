//! The score by kind of question, and the way back to each miss.

use egui::{Button, Grid, RichText, Ui};

use crate::practice::{Answer, Exercise};
use crate::window::commands::PracticeCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, main_button};

pub fn show(ui: &mut Ui, screen: &mut Screen, session: &PracticeSession) {
    let theme = screen.theme;
    ui.add_space(6.0);
    ui.label(RichText::new(format!("Score: {}", session.total())).size(21.0));
    ui.add_space(4.0);
    Grid::new("score").min_row_height(20.0).spacing([24.0, 2.0]).show(ui, |ui| {
        for (topic, (right, all)) in session.score() {
            ui.label(topic.title());
            ui.colored_label(if right == all { theme.right } else { theme.error }, format!("{right} of {all}"));
            ui.end_row();
        }
    });
    ui.add_space(8.0);
    let has_misses = session.misses().next().is_some();
    ui.horizontal_wrapped(|ui| {
        if has_misses && ui.add(main_button(&theme, "Try the misses again")).on_hover_text("Space").clicked() {
            screen.send(PracticeCommand::TryMissesAgain);
        }
        if let Some(exercise) = Exercise::named_by(&screen.state.viewpoint.scene.source)
            && ui.button("Another like this").clicked()
        {
            screen.send(PracticeCommand::Open(Exercise::fresh(exercise.kind)));
        }
        screen.on_click(ui.button("Start again"), PracticeCommand::StartAgain);
    });
    if has_misses {
        ui.add_space(8.0);
        caption(ui, &theme, "Click a miss to see it again.");
    }
    ui.spacing_mut().item_spacing.y = 3.0;
    for (place, question, marking) in session.misses() {
        let what = match marking.slips.first() {
            Some(slip) => format!(": {}", slip.words().0),
            None if marking.answer == Answer::GivenUp => ": not answered".into(),
            None => String::new(),
        };
        let text = RichText::new(format!("{}. {}{what}", place + 1, question.topic.title())).size(13.5);
        let button = ui.add(Button::new(text).wrap().min_size([ui.available_width(), 0.0].into()));
        screen.on_click(button, PracticeCommand::GoTo(place));
    }
}
