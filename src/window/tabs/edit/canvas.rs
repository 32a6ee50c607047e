//! The picture of the Edit tab, with the handles over it.

use egui::{Align2, PointerButton, Pos2, Rect, Response, RichText, Ui, Vec2};
use glam::DVec3;
use zstep_api::Bounds;

use crate::families::Narrator;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Theme, color_of, dashed, mono, pen};
use crate::panes::{mark_pixels, plan};
use crate::window::commands::EditCommand;
use crate::window::state::{Selection, WindowState, sketch};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::picture_view::{moves_camera, picture_room, show_frame, steer, toolbar};

/// How near the pointer must be to a handle, in points.
const REACH: f32 = 9.0;
const MAX_OUTLINED: usize = 300;

pub fn show(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let state = screen.state;
    let rect = toolbar(ui, screen, rect, |ui, screen| {
        let mut snaps = !state.editor.is_freehand;
        if ui.checkbox(&mut snaps, "Snap").on_hover_text("Vertices land on pixel centres").changed() {
            screen.send(EditCommand::Snap(snaps));
        }
        if let Some((x, y)) = state.focus.hover.pixel.filter(|_| ui.available_width() > 50.0) {
            caption(ui, &screen.theme, format!("({x}, {y})"));
        }
    });
    let (upper, below) = rect.split_top_bottom_at_y(rect.bottom() - if rect.width() > 560.0 { 54.0 } else { 84.0 });
    let picture = floor_plan(ui, screen, upper);
    let (response, port) = steer(ui, screen, picture_room(picture));
    show_frame(ui, screen, &port);
    screen.draw(ui, port.window.expand(6.0), |figure| {
        handles(figure, &port, state, response.hover_pos());
        mark_pixels(figure, &port, &state.focus);
    });
    follow_pointer(ui, screen, &response, &port);

    let [first, second] = advice(state);
    let help = &mut stack(ui, "advice", below);
    help.label(RichText::new(first).size(15.0)).on_hover_text(second);
    if rect.width() > 380.0 {
        caption(help, &screen.theme, second);
    }
    messages(ui, screen, upper);
}

/// Shows a scene of walls from above, in the lower half of some room. Returns what is left for the picture.
fn floor_plan(ui: &Ui, screen: &mut Screen, room: Rect) -> Rect {
    let state = screen.state;
    if room.size().min_elem() < 300.0 || !plan::suits(&state.viewpoint.view()) {
        return room;
    }
    let chosen = match state.editor.selection {
        Some(Selection::Polygon { index, .. }) => Some(index as u32),
        _ => None,
    };
    let (picture, below) = room.split_top_bottom_at_fraction(0.5);
    screen.draw(ui, below, |figure| {
        let well = figure.heading(below, "From above", "an arrow marks a front");
        let narrator = Narrator::new(&state.viewpoint, &state.algorithm);
        plan::draw_scene(figure, well.shrink2(Vec2::new(8.0, 2.0)), &narrator, chosen);
    });
    picture
}

fn follow_pointer(ui: &Ui, screen: &mut Screen, response: &Response, port: &Viewport) {
    let Some(pointer) = response.interact_pointer_pos() else { return };
    let position = port.position(pointer);
    let reach = f64::from(REACH / port.scale);
    if screen.state.is_drawing() {
        if response.clicked() {
            screen.send(EditCommand::PlaceVertex { position, reach });
        }
    } else if response.clicked() {
        screen.send(EditCommand::Grab { position, reach, drags: false });
    } else if response.drag_started_by(PointerButton::Primary) && !moves_camera(ui, screen) {
        let start = ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer);
        screen.send(EditCommand::Grab { position: port.position(start), reach, drags: true });
        screen.send(EditCommand::DragTo(position));
    } else if screen.state.editor.drag.is_some() && response.drag_delta() != Vec2::ZERO {
        screen.send(EditCommand::DragTo(position));
    }
}

fn advice(state: &WindowState) -> [&'static str; 2] {
    match state.editor.selection {
        _ if state.is_drawing() => [
            "Click to place each vertex.",
            "Enter, or a click on the first vertex, finishes. Backspace takes one back; Esc gives up.",
        ],
        Some(Selection::Polygon { index, .. }) if state.viewpoint.scene.file.polygons[index].wall.is_some() => [
            "Type its ends under Objects. Where the picture shows it, you can drag it.",
            "With Snap it moves by whole units. A dragged vertex makes it a plain polygon.",
        ],
        Some(Selection::Polygon { .. }) => [
            "Drag a vertex, or the whole polygon; it stays flat.",
            "Drag a + to add a vertex. Click a vertex and press Delete to remove it.",
        ],
        Some(Selection::Model(_)) => {
            ["Drag the model to move it across the picture.", "Its scale, rotation and position are under Objects."]
        }
        None => [
            "Click a polygon or a model to choose it, or press P to draw a polygon.",
            "A click also picks the pixel, which can become an expectation.",
        ],
    }
}

fn handles(figure: &mut Figure, port: &Viewport, state: &WindowState, pointer: Option<Pos2>) {
    let ink = Theme::DARK;
    let accent = figure.theme.accent;
    let scene = &state.viewpoint.scene;
    let view = state.viewpoint.view();
    // None, if one of them is behind the eye.
    let places = |points: &[DVec3]| -> Vec<Pos2> {
        let place = |&point: &DVec3| sketch::position_of(&view, point).map(|at| port.point(at.x, at.y));
        points.iter().map(place).collect::<Option<_>>().unwrap_or_default()
    };
    for (index, polygon) in scene.file.polygons.iter().enumerate().take(MAX_OUTLINED) {
        let color = color_of(scene.file.polygon_color(index)).lerp_to_gamma(figure.theme.text, 0.3);
        figure.outline(&places(&polygon.vertices()), pen(1.0, color));
    }
    match state.editor.selection {
        Some(Selection::Polygon { index, vertex: chosen }) => {
            let vertices = scene.file.polygons[index].vertices();
            figure.outline(&places(&vertices), pen(2.0, accent));
            for middle in places(&sketch::midpoints(&vertices)) {
                figure.dot(middle, 5.5, ink.raised, ink.dim);
                figure.text(middle, Align2::CENTER_CENTER, "+", mono(11.0), ink.text);
            }
            for (vertex, at) in places(&vertices).into_iter().enumerate() {
                let (radius, color) = if chosen == Some(vertex) { (7.5, ink.picked) } else { (5.0, ink.accent) };
                figure.dot(at, radius, color, ink.well);
            }
        }
        Some(Selection::Model(index)) => {
            let corners = scene.model_bounds(index).map_or(Vec::new(), |bounds| places(&bounds.corners()));
            for (from, to) in Bounds::edges().filter(|_| !corners.is_empty()) {
                figure.line(corners[from], corners[to], dashed(1.5, accent));
            }
        }
        None => {}
    }

    let mut outline = places(state.document.outline());
    if let Some(pointer) = pointer.filter(|_| state.is_drawing()) {
        let next = state.editor.snapped(port.position(pointer));
        outline.push(port.point(next.x, next.y));
    }
    for side in outline.windows(2) {
        figure.line(side[0], side[1], pen(2.0, accent));
    }
    if let [first, .., last] = outline[..] {
        figure.line(last, first, dashed(1.0, accent));
    }
    for vertex in outline {
        figure.dot(vertex, 5.0, ink.accent, ink.well);
    }
}
