//! A tab's middle and its side columns, with borders that can be dragged.

use egui::{CursorIcon, Id, Pos2, Rect, Sense, Ui, vec2};

use super::Screen;
use super::controls::{row, segments};
use crate::window::commands::LayoutCommand;

/// With less than this for the middle, the side columns take turns.
const USUAL_MIDDLE: f32 = 300.0;
const LEAST_MIDDLE: f32 = 230.0;
const LEAST_SIDE: f32 = 170.0;
const SWITCH: f32 = 34.0;

pub struct Columns {
    pub left: Option<Rect>,
    pub middle: Rect,
    pub right: Option<Rect>,
}

/// A side column: its id, its name, and its usual width as a share of the window's.
pub struct Side(pub &'static str, pub &'static str, pub f32);

/// A border from one point to another, down or across. A drag sets the size that has this id, a double click forgets it.
pub fn splitter(ui: &Ui, screen: &mut Screen, id: &str, ends: [Pos2; 2], size_at: impl Fn(Pos2) -> f32) {
    let is_upright = ends[0].x == ends[1].x;
    let grip = Rect::from_points(&ends).expand2(if is_upright { vec2(3.0, 0.0) } else { vec2(0.0, 3.0) });
    let cursor = if is_upright { CursorIcon::ResizeHorizontal } else { CursorIcon::ResizeVertical };
    let response =
        ui.interact(grip, Id::new(("splitter", id)), Sense::click_and_drag()).on_hover_and_drag_cursor(cursor);
    let is_in_hand = response.hovered() || response.dragged();
    ui.painter().line_segment(ends, (2.0, if is_in_hand { screen.theme.faint } else { screen.theme.rule }));
    if response.double_clicked() {
        screen.send(LayoutCommand::Resize(id.into(), None));
    } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        screen.send(LayoutCommand::Resize(id.into(), Some(size_at(pointer).max(0.0).round())));
    }
}

/// Where there is no room for both sides, they take turns on the right.
pub fn columns(ui: &Ui, screen: &mut Screen, rect: Rect, left: Option<Side>, right: Side) -> Columns {
    columns_around(ui, screen, rect, left, right, Rect::NOTHING)
}

/// Paints the middle's background, but not under what is `covered` anyway.
fn paint_well(ui: &Ui, screen: &Screen, middle: Rect, covered: Rect) {
    let hole = covered.shrink(2.0).intersect(middle);
    let beside = middle.with_min_y(hole.top() - 1.0).with_max_y(hole.bottom() + 1.0).intersect(middle);
    let around = [
        middle.with_max_y(hole.top()),
        middle.with_min_y(hole.bottom()),
        beside.with_max_x(hole.left()),
        beside.with_min_x(hole.right()),
    ];
    for &part in if hole.is_positive() { &around } else { std::slice::from_ref(&middle) } {
        ui.painter().rect_filled(part, 0.0, screen.theme.well);
    }
}

/// The same for a middle that an opaque picture will partly cover. Without a graphics card, each layer of paint costs
/// milliseconds.
pub fn columns_around(
    ui: &Ui,
    screen: &mut Screen,
    rect: Rect,
    left: Option<Side>,
    right: Side,
    covered: Rect,
) -> Columns {
    let state = screen.state;
    if state.is_picture_maximized() {
        paint_well(ui, screen, rect, covered);
        return Columns { left: None, middle: rect, right: None };
    }
    // The usual widths are in points, so a column grows with its text.
    let unscaled = (rect.width() * state.settings.text_scale).clamp(900.0, 1650.0);
    let usual = |side: &Side| unscaled * side.2;
    let width = |side: &Side, most: f32| {
        state.settings.sizes.get(side.0).copied().unwrap_or(usual(side)).min(most).max(LEAST_SIDE).round()
    };
    let spare = rect.width() - LEAST_MIDDLE;
    let beside = left.as_ref().filter(|left| usual(left) + usual(&right) + USUAL_MIDDLE <= rect.width());
    let left_width = beside.map_or(0.0, |left| width(left, spare - LEAST_SIDE));
    let right_width = width(&right, spare - left_width);
    let (left_rect, rest) = rect.split_left_right_at_x(rect.left() + left_width);
    let (middle, right_rect) = rest.split_left_right_at_x(rect.right() - right_width);

    paint_well(ui, screen, middle, covered);
    splitter(ui, screen, right.0, [middle.right_top(), middle.right_bottom()], |at| rect.right() - at.x);
    // The columns keep clear of the borders, whose drags they would take.
    let right_rect = right_rect.with_min_x(right_rect.left() + 2.0);
    if let Some(left) = beside {
        splitter(ui, screen, left.0, [middle.left_top(), middle.left_bottom()], |at| at.x - rect.left());
        return Columns { left: Some(left_rect.with_max_x(left_rect.right() - 2.0)), middle, right: Some(right_rect) };
    }
    let Some(left) = left else { return Columns { left: None, middle, right: Some(right_rect) } };

    let (switch, below) = right_rect.split_top_bottom_at_y(rect.top() + SWITCH);
    let shows_left = !state.settings.is_folded(left.0, true);
    let help = "There is room for one of the two";
    let choices = [(true, left.1, help), (false, right.1, help)];
    let chosen = segments(&mut row(ui, "switch", switch.translate(vec2(0.0, 3.0))), shows_left, &choices);
    screen.on_choice(chosen, |shows_left| LayoutCommand::Fold(left.0.into(), !shows_left));
    Columns { left: shows_left.then_some(below), middle, right: (!shows_left).then_some(below) }
}
