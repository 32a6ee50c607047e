//! Small controls of our own.

use std::hash::Hash;

use egui::{
    Align, Align2, Button, ComboBox, Event, Layout, Rect, Response, RichText, StrokeKind, Ui, UiBuilder, Vec2, vec2,
};

use crate::figure::{MARGIN, Theme};

/// A part of the window that lays itself out. What is in it keeps its ids, and so the focus, whatever is drawn before.
pub fn region(ui: &Ui, name: impl Hash, rect: Rect, layout: Layout) -> Ui {
    let rect = rect.with_max_x(rect.right().max(rect.left())).with_max_y(rect.bottom().max(rect.top()));
    let builder = UiBuilder::new().layer_id(ui.layer_id()).max_rect(rect).layout(layout);
    let mut region = Ui::new(ui.ctx().clone(), ui.id().with(name), builder);
    region.set_clip_rect(rect.expand(3.0).intersect(ui.clip_rect()));
    region
}

/// A row of controls across a rectangle.
pub fn row(ui: &Ui, name: impl Hash, rect: Rect) -> Ui {
    region(ui, name, rect.shrink2(vec2(MARGIN, 0.0)), Layout::left_to_right(Align::Center))
}

/// Controls one below the other.
pub fn stack(ui: &Ui, name: impl Hash, rect: Rect) -> Ui {
    region(ui, name, rect.shrink2(vec2(MARGIN, 6.0)), Layout::top_down(Align::Min))
}

/// Controls one below the other, which stand against a side of a room or in its middle. That takes their size, which
/// is known from the frame before. Returns where they stand.
pub fn sized_by_contents(ui: &Ui, name: &str, room: Rect, align: Align2, contents: impl FnOnce(&mut Ui)) -> Rect {
    let id = ui.id().with((name, "size"));
    let before: Vec2 = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let corner = align.align_size_within_rect(before.min(room.size()), room).min;
    let inner = &mut region(ui, name, Rect::from_min_size(corner, room.size()), Layout::top_down(Align::Min));
    inner.set_clip_rect(room.expand(3.0).intersect(ui.clip_rect()));
    contents(inner);
    let size = inner.min_rect().size().round();
    if size != before {
        ui.data_mut(|data| data.insert_temp(id, size));
        ui.ctx().request_repaint();
    }
    Rect::from_min_size(corner, size).intersect(room)
}

pub fn from_the_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

pub fn caption(ui: &mut Ui, theme: &Theme, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).size(12.5).color(theme.dim))
}

/// The button that stands out among its neighbours.
pub fn main_button<'a>(theme: &Theme, text: &str) -> Button<'a> {
    Button::new(RichText::new(text).color(theme.panel)).fill(theme.text)
}

/// A line of a menu, with its key. A click closes the menu.
pub fn menu_item(ui: &mut Ui, text: &str, key: &str) -> bool {
    let is_clicked = ui.add(Button::new(text).shortcut_text(key)).clicked();
    if is_clicked {
        ui.close_menu();
    }
    is_clicked
}

/// A menu button of a fixed width, whose text is cut if it must be.
pub fn menu(ui: &mut Ui, name: &str, text: &str, width: f32, contents: impl FnOnce(&mut Ui)) {
    let height = ui.ctx().screen_rect().height() - 60.0;
    ui.allocate_ui(vec2(width, 26.0), |ui| {
        ComboBox::from_id_salt(name).selected_text(text).width(width).height(height).truncate().show_ui(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.spacing_mut().interact_size.y = 22.0;
            contents(ui);
        });
    });
}

/// A value, its label and its tooltip.
pub type Choice<'a, T> = (T, &'a str, &'a str);

fn choices_in_turn<'a, T: Copy + PartialEq + 'a>(
    ui: &mut Ui,
    value: T,
    choices: impl Iterator<Item = &'a Choice<'a, T>>,
) -> Option<T> {
    let mut chosen = None;
    for &(choice, label, help) in choices {
        if ui.selectable_label(choice == value, label).on_hover_text(help).clicked() {
            chosen = Some(choice);
        }
    }
    chosen
}

/// A row of choices of which one is on. Returns the one that was clicked.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, value: T, choices: &[Choice<T>]) -> Option<T> {
    let row = ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        if ui.layout().prefer_right_to_left() {
            choices_in_turn(ui, value, choices.iter().rev())
        } else {
            choices_in_turn(ui, value, choices.iter())
        }
    });
    let size = vec2(row.response.rect.width(), ui.spacing().interact_size.y);
    let stroke = ui.visuals().widgets.noninteractive.bg_stroke;
    let rim = Rect::from_center_size(row.response.rect.center(), size);
    ui.painter().rect_stroke(rim, 5.0, stroke, StrokeKind::Outside);
    row.inner
}

/// [`segments`] where there is room for them, or else a menu.
pub fn segments_or_menu<T: Copy + PartialEq>(
    ui: &mut Ui,
    value: T,
    choices: &[Choice<T>],
    has_room: bool,
) -> Option<T> {
    if has_room {
        return segments(ui, value, choices);
    }
    let label = choices.iter().find(|choice| choice.0 == value).map_or("", |choice| choice.1);
    let mut chosen = None;
    menu(ui, choices[0].1, label, 96.0, |ui| chosen = choices_in_turn(ui, value, choices.iter()));
    chosen
}

/// How far the wheel has turned over something in this frame.
pub fn wheel_notches(response: &Response) -> f32 {
    let notches = |event: &Event| if let Event::MouseWheel { delta, .. } = event { delta.y } else { 0.0 };
    if response.contains_pointer() { response.ctx.input(|input| input.events.iter().map(notches).sum()) } else { 0.0 }
}
