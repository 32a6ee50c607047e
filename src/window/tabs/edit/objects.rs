//! The list of the scene's polygons and models, and the ways to add one.

use egui::{Button, Color32, RichText, ScrollArea, Ui, vec2};

use crate::figure::color_of;
use crate::platform::IN_PAGE;
use crate::scene::builtin_models;
use crate::text::{printable, shorten};
use crate::window::commands::EditCommand;
use crate::window::state::{Dialog, FilePurpose, Selection};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::menu_item;

const ROW: f32 = 26.0;
/// What the list leaves for the properties below it.
const FOR_PROPERTIES: f32 = 290.0;

pub fn show(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let file = &state.viewpoint.scene.file;
    ui.label(RichText::new("Objects").size(15.0));
    ui.horizontal_wrapped(|ui| {
        let button = ui.add(Button::new("Draw polygon").selected(state.is_drawing())).on_hover_text("P");
        screen.on_click(button, EditCommand::TakePen);
        if file.is_floor_plan() && ui.button("Add wall").clicked() {
            screen.send(EditCommand::AddWall);
        }
        ui.menu_button("Add model ⏷", |ui| {
            for name in builtin_models() {
                if menu_item(ui, name, "") {
                    screen.send(EditCommand::AddModel(format!("builtin:{name}")));
                }
            }
            if !IN_PAGE && menu_item(ui, "A model file…", "") {
                screen.send(Dialog::File(FilePurpose::AddModel));
            }
        });
    });
    let chosen = match state.editor.selection {
        Some(Selection::Polygon { index, .. }) => Some(Selection::polygon(index)),
        other => other,
    };
    let list = ScrollArea::vertical().auto_shrink([false, true]);
    let list = list.max_height((ui.available_height() - FOR_PROPERTIES).max(64.0));
    list.show_rows(ui, ROW, file.polygons.len() + file.models.len(), |ui, rows| {
        for row in rows {
            let (selection, name, color) = match row.checked_sub(file.polygons.len()) {
                None => (Selection::polygon(row), file.polygon_name(row), Some(file.polygon_color(row))),
                Some(model) => (Selection::Model(model), file.models[model].object_name(), file.models[model].color),
            };
            let note = if row < file.polygons.len() { format!("face {row}") } else { "model".into() };
            let button = Button::new(format!("     {}", shorten(&printable(&name), 18))).shortcut_text(note);
            let response = ui.add_sized(vec2(ui.available_width(), ROW), button.selected(chosen == Some(selection)));
            let dot = response.rect.left_center() + vec2(14.0, 0.0);
            ui.painter().circle_filled(dot, 5.0, color.map_or(Color32::GRAY, color_of));
            screen.on_click(response, EditCommand::Select(selection));
        }
    });
}
