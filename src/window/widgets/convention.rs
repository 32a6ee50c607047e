//! The pill that says which convention is in force, and its menu.

use egui::{Button, Grid, RichText, Ui, menu};

use super::Screen;
use super::controls::{caption, segments};
use crate::figure::sans;
use crate::scene::{Convention, EdgeEnd, Edit, Nearer, Samples, Units, YAxis};
use crate::window::commands::EditCommand;

/// The room that it would like.
pub const WIDTH: f32 = 232.0;

/// Only a `Pixels` camera has a convention.
pub fn is_shown(screen: &Screen) -> bool {
    screen.state.viewpoint.scene.is_in_pixels(screen.state.viewpoint.camera)
}

pub fn pill(ui: &mut Ui, screen: &mut Screen, room: f32) {
    let viewpoint = &screen.state.viewpoint;
    let written = viewpoint.scene.file.convention.unwrap_or_default();
    let [in_force, brief, shortest] = Units::of(&viewpoint.scene, &viewpoint.view()).convention.wordings();
    let text =
        [&in_force, &brief].into_iter().find(|text| 0.92 * sans(12.0).width(text) + 14.0 <= room).unwrap_or(&shortest);
    let label = RichText::new(text).size(12.0).color(screen.theme.dim);
    let button = Button::new(label).fill(screen.theme.panel).stroke((1.0, screen.theme.rule)).corner_radius(12);
    let mut chosen = written;
    let opened = menu::menu_custom_button(ui, button, |ui| choices(ui, screen, &mut chosen));
    opened.response.on_hover_text("The convention. Click to switch it.");
    if chosen != written {
        screen.send(EditCommand::Apply(Edit::SetConvention(chosen)));
    }
}

fn choices(ui: &mut Ui, screen: &Screen, convention: &mut Convention) {
    fn line<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: [(T, &str, &str); 2]) {
        ui.label(name);
        *value = ui.horizontal(|ui| segments(ui, *value, &choices)).inner.unwrap_or(*value);
        ui.end_row();
    }
    ui.set_width(320.0);
    ui.spacing_mut().button_padding.x = 7.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    Grid::new("convention").show(ui, |ui| {
        let y = [(YAxis::Down, "down", "Row 0 is at the top"), (YAxis::Up, "up", "Row 0 is at the bottom")];
        line(ui, "y grows", &mut convention.y, y);
        let samples = [
            (Samples::Centre, "(x + 0.5, y + 0.5)", "At the centre of its square"),
            (Samples::Integer, "(x, y)", "At whole numbers, around which the pixel is drawn"),
        ];
        line(ui, "A pixel's sample", &mut convention.samples, samples);
        let nearer = [
            (Nearer::Smaller, "smaller z", "The eye looks along +z"),
            (Nearer::Larger, "larger z", "The eye looks down -z"),
        ];
        line(ui, "Nearer is", &mut convention.nearer, nearer);
        let ends =
            [(EdgeEnd::Dy, "dy", "The rows that an edge has left"), (EdgeEnd::YMax, "ymax", "The y at which it ends")];
        line(ui, "Tables list", &mut convention.edge_end, ends);
    });
    caption(ui, &screen.theme, "A switch edits the scene: the same numbers\nare read anew. Ctrl+Z undoes it.");
}
