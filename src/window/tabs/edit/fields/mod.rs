//! The controls for the fields of what is chosen.

mod claims;
mod form;
mod objects;
mod setting;

use egui::{Button, Ui};
use form::Form;

use super::notes::Note;
use crate::scene::Element;
use crate::window::commands::{Addition, EditCommand};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::caption;

pub fn show(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let theme = screen.theme;
    let element = state.editor.chosen().unwrap_or_default();
    let mistake = state.document.mistake();
    if mistake.is_some() {
        ui.disable();
    }
    ui.push_id(element, |ui| {
        let form = &mut Form::new(ui, screen, element);
        match element {
            Element::Scene => setting::scene(form),
            Element::Camera(index) => setting::camera(form, index),
            Element::Polygon(index) => objects::polygon(form, index),
            Element::Model(index) => objects::model(form, index),
            Element::Expectation(index) => claims::expectation(form, index),
            Element::Stop(index) => claims::stop(form, index),
        }
    });
    if let Some(cause) = &state.editor.refusal {
        ui.colored_label(theme.error, format!("Not taken: {cause}"));
    }
    if let Some((text, command)) = Note::of(state, element).and_then(|note| note.trouble) {
        let label = egui::Label::new(egui::RichText::new(text).size(12.5).color(theme.error));
        screen.on_click(ui.add(label.sense(egui::Sense::CLICK)), command);
    }
    if element != Element::Scene {
        ui.add_space(4.0);
        ui.horizontal_wrapped(|ui| buttons(ui, screen, element));
    }
    if mistake.is_some() {
        caption(ui, &theme, "These wait until the mistake in the text is fixed or undone.");
    }
}

fn buttons(ui: &mut Ui, screen: &mut Screen, element: Element) {
    let file = &screen.state.viewpoint.scene.file;
    let order = match element {
        Element::Camera(_) => "The first camera is the one that the scene opens with, and that expectations speak of",
        Element::Polygon(_) | Element::Model(_) => "The order of drawing, which also settles ties",
        _ => "Its place in the list",
    };
    let index = element.index();
    let later = Some(index + 1).filter(|&to| to < file.count_of(element));
    for (label, to) in [("Earlier", index.checked_sub(1)), ("Later", later)] {
        let button = ui.add_enabled(to.is_some(), Button::new(label)).on_hover_text(order);
        screen.on_choice(to.filter(|_| button.clicked()), |to| EditCommand::Reorder(element, to));
    }
    if file.name_of(element).is_some() {
        ui.end_row();
        screen.on_click(ui.button("Duplicate"), EditCommand::Add(Addition::CopyOf(element)));
    }
    screen.on_click(ui.button("Delete"), EditCommand::Remove(element.into()));
}
