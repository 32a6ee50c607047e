//! A scene in space, seen from aside: its floor, its camera, and the handles of what is chosen.

use egui::{Align2, Color32, PointerButton, Pos2, Rect, Response, RichText, Sense, Ui, Vec2, vec2};
use glam::DVec2;
use zstep_api::View;

use super::canvas::{REACH, snap_switch};
use crate::figure::{Figure, dashed, pen, sans};
use crate::panes::aside::Aside;
use crate::scene::Element;
use crate::window::commands::ArrangeCommand;
use crate::window::state::{Grip, Handles, Tool, WindowState};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{from_the_right, row, segments_or_menu, wheel_notches};

const AXIS_COLORS: [Color32; 3] =
    [Color32::from_rgb(0xe8, 0x5d, 0x68), Color32::from_rgb(0x62, 0xc4, 0x55), Color32::from_rgb(0x6b, 0x9c, 0xff)];
/// A larger overview is drawn with larger pixels.
const MAX_PIXELS: f32 = 1e6;

/// How near to a handle the pointer must be, in the overview's pixels.
fn reach(place: &Aside) -> f64 {
    (REACH / place.scale().y).into()
}

pub fn show(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let (bar, rect) = rect.split_top_bottom_at_y(rect.top() + 40.0);
    toolbar(&mut row(ui, "overview's bar", bar), screen);
    let pixels = rect.size().max(Vec2::splat(8.0)) * ui.pixels_per_point();
    let pixels = pixels * (MAX_PIXELS / (pixels.x * pixels.y)).sqrt().min(1.0);
    let size = (pixels.x.clamp(1.0, 4000.0) as u16, pixels.y.clamp(1.0, 4000.0) as u16);
    if state.editor.overview.size != Some(size) {
        screen.send(ArrangeCommand::Resize(size));
    }
    let response = ui.interact(rect, ui.id().with("overview"), Sense::click_and_drag());
    let Some(frame) = state.editor.overview.frames.frame.as_ref().filter(|_| rect.is_positive()) else { return };
    let place = Aside { rect, view: &frame.view };
    let shown = state.shown_view();
    screen.draw(ui, rect, |figure| {
        figure.clipped(rect.with_max_y(rect.bottom() - 24.0), |figure| place.floor(figure, shown.as_ref()));
        figure.image(&frame.image, rect);
        if let Some(shown) = &shown {
            camera(figure, &place, state, shown);
        }
        if let Some(handles) = state.editor.selection.and_then(|it| state.handles(it)) {
            let pointed = || handles.grip_at(place.view, place.position(response.hover_pos()?), reach(&place));
            let active = state.editor.held.as_ref().map(|held| held.grip).or_else(pointed);
            draw_handles(figure, &place, &handles, active);
        }
        let hint = match state.editor.chosen() {
            _ if frame.view.world().face_count() == 0 => "Add a solid with the button under Objects, or type one.",
            Some(Element::Camera(_)) => "Drag the eye, or its target.",
            Some(Element::Polygon(_)) => "Drag the polygon, or one of its vertices.",
            Some(Element::Model(_)) => "Drag a handle, or slide the model itself.",
            _ => "Click to choose. A drag turns the view; Shift shifts it.",
        };
        figure.text(rect.left_bottom() + vec2(12.0, -6.0), Align2::LEFT_BOTTOM, hint, sans(12.5), figure.theme.faint);
    });
    follow_pointer(ui, screen, &response, &place);
}

fn toolbar(ui: &mut Ui, screen: &mut Screen) {
    let width = ui.available_width();
    if width > 440.0 {
        ui.label(RichText::new("The scene").size(15.0));
    }
    from_the_right(ui, |ui| {
        let tools = [
            (Tool::Move, "Move", "Along x, y or z"),
            (Tool::Rotate, "Rotate", "Turn a model about x, y or z"),
            (Tool::Scale, "Scale", "Stretch a model along an axis, or by the middle knob along all"),
        ];
        screen.on_choice(segments_or_menu(ui, screen.state.editor.tool, &tools, width > 340.0), ArrangeCommand::Tool);
        snap_switch(ui, screen, "Things land on round numbers. Zoom in for finer ones.");
        screen.on_click(ui.button("Show all").on_hover_text("Back to the first view"), ArrangeCommand::ShowAll);
    });
}

fn follow_pointer(ui: &Ui, screen: &mut Screen, response: &Response, place: &Aside) {
    let notches = wheel_notches(response);
    if notches != 0.0 {
        screen.send(ArrangeCommand::Turn(DVec2::ZERO, 1.15_f64.powf(notches.into())));
    }
    let Some(pointer) = response.interact_pointer_pos() else { return };
    let position = place.position(pointer);
    let moved = position - place.position(pointer - response.drag_delta());
    let reach = reach(place);
    let shifts = response.dragged_by(PointerButton::Middle) || ui.input(|input| input.modifiers.shift);
    if response.clicked() {
        screen.send(ArrangeCommand::Grab { position, reach, drags: false });
    } else if response.drag_started_by(PointerButton::Primary) && !shifts {
        let start = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        screen.send(ArrangeCommand::Grab { position: place.position(start), reach, drags: true });
        screen.send(ArrangeCommand::DragTo(position));
    } else if moved != DVec2::ZERO {
        screen.send(match screen.state.editor.held {
            Some(_) => ArrangeCommand::DragTo(position),
            None if shifts => ArrangeCommand::Shift(moved),
            None => ArrangeCommand::Turn(moved * f64::from(place.scale().y) * DVec2::new(-0.4, 0.4), 1.0),
        });
    }
}

fn camera(figure: &mut Figure, place: &Aside, state: &WindowState, shown: &View) {
    let theme = figure.theme;
    let camera = shown.camera();
    let is_chosen = state.editor.chosen() == Some(Element::Camera(state.viewpoint.camera));
    let ink = if is_chosen { theme.accent } else { theme.faint };
    place.camera(figure, shown, state.frames.frame.as_ref().map(|frame| frame.image.clone()), ink);
    if let Some(target) = place.of(camera.target).filter(|_| is_chosen) {
        place.line(figure, camera.eye, camera.target, dashed(1.0, ink));
        figure.text(target + vec2(0.0, 10.0), Align2::CENTER_TOP, "target", sans(13.0), theme.text);
    }
}

fn draw_handles(figure: &mut Figure, place: &Aside, handles: &Handles, active: Option<Grip>) {
    let theme = figure.theme;
    for (grip, line) in handles.lines(place.view) {
        let (name, color) = match grip {
            Grip::Axis(axis) => (["x", "y", "z"][axis], AXIS_COLORS[axis]),
            _ => ("", theme.text),
        };
        let color = if active == Some(grip) { theme.accent } else { color };
        let points: Vec<Pos2> = line.into_iter().map(|position| place.point(position)).collect();
        for side in points.windows(2) {
            figure.line(side[0], side[1], pen(2.5, color));
        }
        let knob = points[if handles.tool == Tool::Rotate { points.len() / 8 } else { points.len() - 1 }];
        figure.block(
            Rect::from_center_size(knob, Vec2::splat(15.0)),
            if handles.tool == Tool::Scale { 2.0 } else { 7.5 },
            color,
        );
        figure.text(knob - vec2(0.0, 1.0), Align2::CENTER_CENTER, name, sans(12.0), crate::figure::ink_on(color));
    }
    for (index, at) in handles.points.iter().enumerate().filter_map(|(index, &it)| Some((index, place.of(it)?))) {
        let (radius, color) =
            if handles.selection.point == Some(index) { (7.0, theme.picked) } else { (5.0, theme.accent) };
        figure.dot(at, radius, color, theme.well);
    }
}
