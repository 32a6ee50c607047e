//! The picture in a tab: its toolbar, and zooming, panning, orbiting and picking in it.

use egui::{PointerButton, Rect, Response, Sense, Ui, Vec2, vec2};
use glam::DVec3;

use super::controls::{caption, from_the_right, row, segments_or_menu, wheel_notches};
use super::pane_column::maximize_button;
use super::{Screen, convention};
use crate::figure::viewport::{RULERS, Viewport, backdrop};
use crate::figure::{Look, MARGIN};
use crate::panes::{Hover, Input, Pane, Picture};
use crate::replay::Replay;
use crate::run::Orbit;
use crate::window::TabId;
use crate::window::commands::{Command, LayoutCommand, ViewCommand};

const TOOLBAR: f32 = 40.0;

/// The part of a rectangle that a picture gets, clear of its rulers.
pub fn picture_room(rect: Rect) -> Rect {
    let corner = rect.min + vec2(RULERS.x + 10.0, 6.0);
    Rect::from_min_max(corner, (rect.max - vec2(MARGIN - 4.0, RULERS.y + 1.0)).max(corner + Vec2::splat(24.0)))
}

/// The height that the picture needs, with its rulers, to use the width of a rectangle.
pub fn picture_height(screen: &Screen, rect: Rect) -> f32 {
    let (width, height) = screen.state.viewpoint.size;
    RULERS.y + 7.0 + picture_room(rect).width() * f32::from(height) / f32::from(width)
}

/// The choice of look and of the mouse's job, then whatever `more` adds from the right. Returns what is left below.
pub fn toolbar(ui: &Ui, screen: &mut Screen, rect: Rect, more: impl FnOnce(&mut Ui, &mut Screen)) -> Rect {
    let state = screen.state;
    let (bar, rest) = rect.split_top_bottom_at_y(rect.top() + TOOLBAR);
    let ui = &mut row(ui, "toolbar", bar.translate(vec2(0.0, 2.0)));
    ui.spacing_mut().button_padding.x = 7.0;
    let looks = [
        (Look::Shaded, "Shaded", "Flat shading; back faces are tinted cyan, except in an exercise on paper"),
        (Look::Depth, "Depth", "Near is light, far is dark (D)"),
        (Look::Faces, "Faces", "A colour of its own for each face"),
        (Look::Overdraw, "Overdraw", "How often each pixel was written"),
    ];
    let has_pill = convention::is_shown(screen) && state.tab != TabId::Fast;
    let for_more = match state.tab {
        TabId::Step if has_pill => 0.0,
        TabId::Step => 90.0,
        TabId::Edit => 60.0,
        _ => 250.0,
    };
    let offers_walk =
        state.tab.lets_walk() && (state.is_walking || !state.viewpoint.scene.is_in_pixels(state.viewpoint.camera));
    let needed =
        440.0 + if offers_walk { 48.0 } else { 0.0 } + for_more + if has_pill { convention::WIDTH } else { 0.0 };
    screen.on_choice(segments_or_menu(ui, state.focus.look, &looks, bar.width() > needed), ViewCommand::Look);
    let help = "Drag and wheel move the camera, not the picture. A right drag always does.";
    if state.tab != TabId::Fast && ui.selectable_label(state.has_camera_tool, "Orbit").on_hover_text(help).clicked() {
        screen.send(ViewCommand::CameraTool(!state.has_camera_tool));
    }
    let help = "Walk through the scene with the keys (W)";
    if offers_walk && ui.selectable_label(state.is_walking, "Walk").on_hover_text(help).clicked() {
        screen.send(ViewCommand::Walking(!state.is_walking));
    }
    if state.tab.steps() {
        ui.menu_button("Aids ⏷", |ui| aids(ui, screen)).response.on_hover_text("Depth numbers, the loupe and motion");
    }
    let is_moved =
        state.focus.zoom.factor > 1.0 || state.viewpoint.orbit != Orbit::default() || state.focus.level.is_some();
    let help = "The whole picture; if that is shown already, the scene's own camera";
    if is_moved && ui.button("Reset").on_hover_text(help).clicked() {
        screen.send(ViewCommand::Reset);
    }
    from_the_right(ui, |ui| {
        let (_, place) = ui.allocate_space(Vec2::splat(14.0));
        maximize_button(ui, screen, place.center(), Picture::ID);
        if has_pill {
            let others = match state.tab {
                TabId::Step if state.focus.look == Look::Shaded || state.focus.look == Look::Faces => 0.0,
                TabId::Step => 190.0,
                TabId::Edit => 60.0,
                _ => 110.0,
            };
            convention::pill(ui, screen, ui.available_width() - others);
        }
        more(ui, screen);
    });
    rest
}

fn aids(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let mut switch = |mut is_on: bool, label: &str, help: &str, command: fn(bool) -> Command| {
        if ui.checkbox(&mut is_on, label).changed() {
            screen.send(command(is_on));
        }
        caption(ui, &screen.theme, help);
    };
    let numbers = "Where pixels are large enough; else zoom in";
    switch(state.shows_numbers(), "Depth in each pixel (B)", numbers, |on| ViewCommand::Numbers(on).into());
    let loupe = "Where pixels are too small to follow";
    switch(!state.focus.hides_loupe, "Loupe (L)", loupe, |on| ViewCommand::Loupe(on).into());
    let motion = "For a single step, and for slow playing";
    switch(state.settings.animates, "Motion (M)", motion, |on| LayoutCommand::Animate(on).into());
}

/// Whether the left button and the wheel move the camera.
pub fn moves_camera(ui: &Ui, screen: &Screen) -> bool {
    let state = screen.state;
    // A lesson has no tool to choose, and a whole picture cannot be panned.
    let drags_whole_picture = state.focus.zoom.factor <= 1.0 && ui.input(|input| input.pointer.primary_down());
    let has_tool = if state.tab == TabId::Lesson { drags_whole_picture } else { state.has_camera_tool };
    state.tab == TabId::Fast || has_tool || ui.input(|input| input.modifiers.shift)
}

/// Zooms and pans the picture, or moves the camera.
pub fn steer(ui: &Ui, screen: &mut Screen, room: Rect) -> (Response, Viewport) {
    let state = screen.state;
    let response = ui.interact(room, ui.id().with("picture"), Sense::CLICK | Sense::DRAG);
    let port = Viewport::new(room, state.viewpoint.frame(), state.focus.zoom, state.viewpoint.y_up());
    let notches = wheel_notches(&response);
    let drag = response.drag_delta();
    let may_grab = state.tab == TabId::Edit && (response.drag_started() || state.editor.drag.is_some());
    let is_steered = notches != 0.0 || (response.dragged_by(PointerButton::Primary) && !may_grab);
    // Another view would have other questions.
    let may_orbit = !state.is_practising();
    if state.is_walking && (is_steered || response.dragged_by(PointerButton::Secondary)) {
        screen.send(ViewCommand::LookAround((-0.2 * drag.x).into(), (0.2 * drag.y).into()));
        screen.send(ViewCommand::Walk(DVec3::Z * 2.0 * f64::from(notches)));
    } else if may_orbit && ((is_steered && moves_camera(ui, screen)) || response.dragged_by(PointerButton::Secondary)) {
        let turn = 0.4 * drag;
        let orbit = state.viewpoint.orbit.moved((-turn.x).into(), turn.y.into(), 1.15_f64.powf(notches.into()));
        screen.send(ViewCommand::Orbit(orbit));
    } else if is_steered || response.dragged_by(PointerButton::Middle) {
        let anchor = response.hover_pos().unwrap_or(room.center());
        screen.send(ViewCommand::Zoom(port.zoomed(room, anchor, notches, drag)));
    }
    if let Some(pointer) = response.hover_pos() {
        screen.hover.pixel = port.pixel(pointer);
    }
    (response, port)
}

/// Shows the latest whole frame, if there is one.
pub fn show_frame(ui: &Ui, screen: &mut Screen, port: &Viewport) -> bool {
    let Some(frame) = &screen.state.frames.frame else { return false };
    screen.draw(ui, port.window.expand2(RULERS), |figure| backdrop(figure, port, &frame.image));
    true
}

/// What the panes are drawn from, with the picture in this room.
pub fn input<'a>(ui: &Ui, screen: &Screen<'a>, replay: &'a Replay, room: Rect) -> Input<'a> {
    let playback = &screen.state.playback;
    let motion = if playback.leader().replay.serial == replay.serial { playback.motion() } else { 1.0 };
    let input = Input::new(replay, &screen.state.focus, room).moving(motion);
    Input { density: ui.pixels_per_point(), allowance: Some(screen.allowance), ..input }
}

/// Shows a replay's picture, lights the edge under the pointer, and picks a pixel at a click.
/// While the camera moves, it shows whole frames instead, and says no.
pub fn show_replay(ui: &Ui, screen: &mut Screen, room: Rect, picture: &mut Picture, input: &Input) -> bool {
    let (response, port) = steer(ui, screen, room);
    if show_frame(ui, screen, &port) {
        return false;
    }
    screen.draw(ui, room.expand2(RULERS), |figure| picture.draw(figure, room, input));
    if let Some(pointer) = response.hover_pos()
        && let Some(((x, y), highlight)) = picture.at(input, pointer)
    {
        screen.hover = Hover { highlight, pixel: Some((x, y)) };
        screen.on_click(response, ViewCommand::Pick(Some((x, y)), input.replay.state().picture.get(x, y).face()));
    }
    true
}
