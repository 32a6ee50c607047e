//! The fields of the chosen polygon or model.

use egui::text::{CCursor, CCursorRange};
use egui::{Button, DragValue, Grid, Id, TextEdit, Ui, vec2};

use crate::figure::color_of;
use crate::scene::{Edit, POLYGON_COLORS, Rgb, Units, Wall};
use crate::text::printable;
use crate::window::commands::{EditCommand, Property};
use crate::window::state::{Selection, sketch};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::caption;

/// The property that gives an axis a value.
type AxisProperty = dyn Fn(usize, f64) -> Property;

/// `name` is the text in the field for a polygon's name.
pub fn show(ui: &mut Ui, screen: &mut Screen, name: &mut String) {
    let state = screen.state;
    let theme = screen.theme;
    let selection = match state.editor.selection {
        Some(Selection::Polygon { index, .. }) => {
            Grid::new(("polygon", index)).num_columns(2).show(ui, |ui| polygon_fields(ui, screen, index, name));
            let is_wall = state.viewpoint.scene.file.polygons[index].wall.is_some();
            let help = if is_wall {
                "Its ends are x and y on the floor plan."
            } else {
                "Depth and tilt are as this camera sees them."
            };
            caption(ui, &theme, help);
            Selection::polygon(index)
        }
        Some(Selection::Model(index)) => {
            caption(ui, &theme, printable(&state.viewpoint.scene.file.models[index].path));
            Grid::new(("model", index)).num_columns(2).show(ui, |ui| model_fields(ui, screen, index));
            Selection::Model(index)
        }
        None => {
            caption(ui, &theme, "Choose an object, here or in the picture, to see its properties.");
            return;
        }
    };
    ui.horizontal_wrapped(|ui| {
        if let Selection::Polygon { index: from, .. } = selection {
            let later = Some(from + 1).filter(|&to| to < state.viewpoint.scene.file.polygons.len());
            for (label, to) in [("Earlier", from.checked_sub(1)), ("Later", later)] {
                let button = ui.add_enabled(to.is_some(), Button::new(label));
                let button = button.on_hover_text("The order of drawing, which also settles ties");
                screen.on_choice(to.filter(|_| button.clicked()), |to| EditCommand::Reorder { from, to });
            }
        }
        screen.on_click(ui.button("Delete"), EditCommand::Remove(selection));
    });
    if let Some(cause) = &state.editor.refusal {
        ui.colored_label(theme.error, format!("Not taken: {cause}"));
    }
}

/// A number or a fraction. Many keypads have a comma for the point.
fn typed_number(text: &str) -> Option<f64> {
    let read = |text: &str| text.trim().replace(',', ".").replace('−', "-").parse::<f64>().ok();
    text.split_once('/').map_or_else(|| read(text), |(above, below)| Some(read(above)? / read(below)?))
}

/// A number that changes only while the user types or drags it, however it is rounded for show.
fn number(ui: &mut Ui, screen: &mut Screen, object: usize, value: f64, speed: f64, property: impl Fn(f64) -> Property) {
    // What rounds to nothing has no sign.
    let mut edited = if value < 0.0 && value > -5e-4 { 0.0 } else { value };
    let field = DragValue::new(&mut edited).speed(speed).max_decimals(if value.abs() < 10.0 { 3 } else { 1 });
    let field = field.custom_parser(typed_number);
    let response = ui.add_sized(vec2(54.0, ui.spacing().interact_size.y), field);
    // After Tab, as after a click, what is typed replaces the number.
    if response.gained_focus() {
        let mut text = TextEdit::load_state(ui.ctx(), response.id).unwrap_or_default();
        text.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(usize::MAX))));
        text.store(ui.ctx(), response.id);
    }
    if response.changed() && (response.has_focus() || response.dragged()) && edited.is_finite() {
        screen.send(EditCommand::Set(response.id, object, property(edited)));
    }
}

/// A number for each axis, to the end of a row of the grid.
fn numbers(ui: &mut Ui, screen: &mut Screen, object: usize, values: &[f64], speed: f64, property: &AxisProperty) {
    ui.horizontal(|ui| {
        for (axis, &value) in values.iter().enumerate() {
            number(ui, screen, object, value, speed, |value| property(axis, value));
        }
    });
    ui.end_row();
}

fn polygon_fields(ui: &mut Ui, screen: &mut Screen, polygon: usize, name: &mut String) {
    let theme = screen.theme;
    let viewpoint = &screen.state.viewpoint;
    let file = &viewpoint.scene.file;
    caption(ui, &theme, "Name");
    let id = Id::new(("name", polygon));
    if !ui.memory(|memory| memory.has_focus(id)) {
        *name = file.polygon_name(polygon);
    }
    if ui.add(TextEdit::singleline(name).id(id).margin(vec2(6.0, 4.0))).changed() {
        screen.send(EditCommand::Set(id, polygon, Property::Name(name.trim().into())));
    }
    ui.end_row();

    caption(ui, &theme, "Colour");
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 0.0;
        ui.spacing_mut().interact_size = vec2(30.0, 20.0);
        let Rgb(mut color) = file.polygon_color(polygon);
        let picker = ui.color_edit_button_srgb(&mut color);
        if picker.changed() {
            screen.send(EditCommand::Set(picker.id, polygon, Property::Color(Rgb(color))));
        }
        for choice in POLYGON_COLORS {
            let swatch = ui.add_sized(vec2(16.0, 20.0), Button::new("").small().fill(color_of(choice)));
            let swatch = swatch.on_hover_text(choice.to_string());
            screen.on_click(swatch, EditCommand::Set(picker.id, polygon, Property::Color(choice)));
        }
    });
    ui.end_row();

    if let Some(wall) = file.polygons[polygon].as_wall() {
        return wall_fields(ui, screen, polygon, wall);
    }
    let view = viewpoint.view();
    if let Some(Selection::Polygon { vertex: Some(vertex), .. }) =
        screen.state.editor.selection.filter(|_| sketch::is_paper(&view))
    {
        caption(ui, &theme, format!("Vertex {}", vertex + 1))
            .on_hover_text("Its x, y and z. A new x or y keeps it in the polygon's plane.");
        let at = file.polygons[polygon].vertices()[vertex];
        numbers(ui, screen, polygon, &at.to_array(), 0.05, &move |axis, value| Property::Vertex(vertex, axis, value));
    }

    let sign = Units::of(&viewpoint.scene, &view).sign();
    let Some(pose) = sketch::pose(&view, &file.polygons[polygon].vertices()) else { return };
    caption(ui, &theme, "Depth").on_hover_text("Of its middle, in scene units. The outline in the picture stays.");
    let speed = (viewpoint.scene.world.bounds().size().min_element() / 100.0).max(0.01);
    number(ui, screen, polygon, sign * pose.depth + 0.0, speed, |depth| Property::Depth(sign * depth));
    ui.end_row();
    caption(ui, &theme, "Tilt x, y")
        .on_hover_text("How much its depth grows for each unit along the picture's x and y");
    let tilt = (sign * pose.tilt + 0.0).to_array();
    numbers(ui, screen, polygon, &tilt, 0.005, &move |axis, tilt| Property::Tilt(axis, sign * tilt));
}

fn wall_fields(ui: &mut Ui, screen: &mut Screen, polygon: usize, wall: Wall) {
    for (end, label) in ["From", "To"].into_iter().enumerate() {
        caption(ui, &screen.theme, label);
        let at = wall.ends[end].to_array();
        numbers(ui, screen, polygon, &at, 0.05, &move |axis, value| Property::WallEnd(end, axis, value));
    }
    caption(ui, &screen.theme, "Height");
    number(ui, screen, polygon, wall.height, 0.05, Property::WallHeight);
    ui.end_row();
    caption(ui, &screen.theme, "Front");
    if ui.button("Swap ends").on_hover_text("Its front is to the right of the way between its ends").clicked() {
        let [from, to] = wall.ends;
        let vertices = Wall { ends: [to, from], ..wall }.vertices().into();
        screen.send(EditCommand::Apply(Edit::SetVertices { polygon, vertices }));
    }
    ui.end_row();
}

fn model_fields(ui: &mut Ui, screen: &mut Screen, model: usize) {
    let scene = &screen.state.viewpoint.scene;
    let entry = &scene.file.models[model];
    let size = entry.scale().x;
    caption(ui, &screen.theme, "Size");
    number(ui, screen, model, size, size.abs() / 100.0, Property::Size);
    ui.end_row();
    let mut triple = |label: &str, values: glam::DVec3, speed: f64, property: fn(usize, f64) -> Property| {
        caption(ui, &screen.theme, label);
        numbers(ui, screen, model, &values.to_array(), speed, &property);
    };
    triple("Scale", entry.scale(), size.abs() / 100.0, Property::Scale);
    triple("Rotate", entry.rotate(), 1.0, Property::Rotate);
    triple("Move", entry.translate(), (scene.world.bounds().size().max_element() / 300.0).max(1e-6), Property::Move);
}
