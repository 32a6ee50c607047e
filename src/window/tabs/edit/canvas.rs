//! What the camera sees in the Edit tab, with the handles over it.

use std::sync::Arc;

use egui::{Align2, Button, Label, PointerButton, Pos2, Rect, Response, RichText, Ui, Vec2};
use glam::DVec3;
use zstep_api::{Bounds, View};

use crate::families::Narrator;
use crate::figure::viewport::{RULERS, Viewport, backdrop};
use crate::figure::{Figure, Image, Memo, Theme, color_of, dashed, mono, pen, spotlighting};
use crate::panes::aside;
use crate::panes::{mark_pixels, plan};
use crate::run::{Orbit, Viewpoint};
use crate::scene::{Edit, Element, Expect};
use crate::text::{printable, shorten};
use crate::window::commands::{Addition, EditCommand, ViewCommand};
use crate::window::state::{Selection, WindowState, sketch};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right, row, stack};
use crate::window::widgets::picture_view::{moves_camera, picture_room, steer, toolbar};

/// How near the pointer must be to a handle, in points.
pub const REACH: f32 = 9.0;
const MAX_OUTLINED: usize = 300;

#[derive(Default)]
pub struct Canvas {
    /// The picture with the pixels of a failed expectation lit, by that picture and those pixels.
    lit: Memo<LitKey, Arc<Image>>,
}

type LitKey = (Arc<Image>, Vec<(u16, u16)>);

pub fn snap_switch(ui: &mut Ui, screen: &mut Screen, help: &str) {
    let mut snaps = !screen.state.editor.is_freehand;
    if ui.checkbox(&mut snaps, "Snap").on_hover_text(help).changed() {
        screen.send(EditCommand::Snap(snaps));
    }
}

/// What the picked pixel shows, as an expectation that the scene does not have yet.
pub fn picked_expectation(state: &WindowState) -> Option<Expect> {
    let scene = &state.viewpoint.scene;
    let frame = state.frames.frame.as_ref().filter(|frame| frame.request.viewpoint == Viewpoint::of(scene.clone()))?;
    let pixel = state.focus.pixel?;
    let name = frame.picture.get(pixel.0, pixel.1).face().map(|face| scene.object_name(face));
    let expect = name.map_or(Expect::Empty { pixel }, |name| Expect::Shows { pixel, name });
    (!scene.file.expect.contains(&expect)).then_some(expect)
}

/// Buttons that keep what the picture shows: its view as a camera, or its picked pixel as an expectation.
fn offers(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    if state.viewpoint.orbit != Orbit::default() {
        let keep = ui.button("Keep view").on_hover_text("Add the present view to the scene as another camera");
        screen.on_click(keep, EditCommand::Add(Addition::View));
        if !state.is_on_paper() {
            screen
                .on_click(ui.button("Aim it so").on_hover_text("Give this camera the present view"), EditCommand::Aim);
            screen.on_click(ui.button("Reset"), ViewCommand::Orbit(Orbit::default()));
        }
    } else if let Some((expect, (x, y))) = picked_expectation(state).zip(state.focus.pixel) {
        let button = ui.add(Button::new(format!("Expect this at ({x}, {y})"))).on_hover_text(format!("Add {expect}"));
        screen.on_click(button, EditCommand::Apply(Edit::AddExpect(expect)));
    }
}

impl Canvas {
    pub fn show_paper(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let rect = toolbar(ui, screen, rect, |ui, screen| {
            snap_switch(ui, screen, "Vertices land on pixel centres");
            if let Some((x, y)) = state.focus.hover.pixel.filter(|_| ui.available_width() > 50.0) {
                caption(ui, &screen.theme, format!("({x}, {y})"));
            }
        });
        let (upper, below) = rect.split_top_bottom_at_y(rect.bottom() - 100.0);
        let picture = floor_plan(ui, screen, upper);
        self.picture(ui, screen, picture);

        let [first, second] = advice(state);
        let help = &mut stack(ui, "advice", below);
        help.horizontal(|ui| offers(ui, screen));
        help.add(Label::new(RichText::new(first).size(15.0)).truncate());
        caption(help, &screen.theme, second);
    }

    pub fn show_camera(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let (bar, rest) = rect.split_top_bottom_at_y(rect.top() + 36.0);
        from_the_right(&mut row(ui, "camera's bar", bar), |ui| {
            offers(ui, screen);
            let name = shorten(&printable(&state.viewpoint.scene.camera_names()[state.viewpoint.camera]), 24);
            let title = match state.viewpoint.orbit == Orbit::default() {
                _ if state.is_drawing() => "Click to place each vertex; Enter finishes".into(),
                true => format!("What “{name}” sees"),
                false => format!("“{name}”, moved"),
            };
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(Label::new(RichText::new(title).size(15.0)).truncate());
            });
        });
        self.picture(ui, screen, rest);
    }

    fn picture(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let (response, port) = steer(ui, screen, picture_room(rect));
        let lit = self.lit_image(state);
        if let Some(image) = lit.as_ref().or(state.frames.frame.as_ref().map(|frame| &frame.image)) {
            screen.draw(ui, port.window.expand2(RULERS), |figure| backdrop(figure, &port, image));
        }
        screen.draw(ui, port.window.expand(6.0), |figure| {
            if let Some(view) = state.shown_view() {
                handles(figure, &port, state, &view, response.hover_pos());
            }
            mark_pixels(figure, &port, &state.focus);
        });
        follow_pointer(ui, screen, &response, &port);
    }

    /// While an expectation that fails is chosen, the pixels that it is about stand out.
    fn lit_image(&mut self, state: &WindowState) -> Option<Arc<Image>> {
        let Some(Element::Expectation(index)) = state.editor.chosen() else { return None };
        let scene = &state.viewpoint.scene;
        let (Some(failure), true) = state.verdicts.on_expectation(scene, index)? else { return None };
        let frame = state.frames.frame.as_ref().filter(|it| it.request.viewpoint == Viewpoint::of(scene.clone()))?;
        let [red, green, blue, _] = Theme::DARK.error.to_array();
        let pixels = failure.pixels.iter().map(|&pixel| (pixel, [red, green, blue]));
        let key = (Arc::clone(&frame.image), failure.pixels.clone());
        let lit = self.lit.get(key, || Arc::new(spotlighting(Image::clone(&frame.image), pixels)));
        (!failure.pixels.is_empty()).then(|| Arc::clone(lit))
    }
}

/// Shows a scene of walls from above, in the lower half of some room. Returns what is left for the picture.
fn floor_plan(ui: &Ui, screen: &mut Screen, room: Rect) -> Rect {
    let state = screen.state;
    if room.size().min_elem() < 300.0 || !plan::suits(&state.viewpoint.view()) {
        return room;
    }
    let chosen = match state.editor.chosen() {
        Some(Element::Polygon(index)) => Some(index as u32),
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
    match state.editor.chosen() {
        _ if state.is_drawing() => [
            "Click to place each vertex.",
            "Enter, or a click on the first vertex, finishes. Backspace takes one back; Esc gives up.",
        ],
        Some(Element::Polygon(index)) if state.viewpoint.scene.file.polygons[index].wall.is_some() => [
            "Type its ends under Objects, or drag it in the picture.",
            "With Snap it moves by whole units. A dragged vertex makes it a plain polygon.",
        ],
        Some(Element::Polygon(_)) => [
            "Drag a vertex, or the whole polygon; it stays flat.",
            "Drag a + to add a vertex. Click a vertex and press Delete to remove it.",
        ],
        Some(Element::Model(_)) => {
            ["Drag the model to move it across the picture.", "Its scale, rotation and position are under Objects."]
        }
        _ => [
            "Click an object to choose it, or press P to draw a polygon.",
            "A click also picks the pixel, which can become an expectation.",
        ],
    }
}

fn handles(figure: &mut Figure, port: &Viewport, state: &WindowState, view: &View, pointer: Option<Pos2>) {
    let ink = Theme::DARK;
    let accent = figure.theme.accent;
    let scene = &state.viewpoint.scene;
    // None, if one of them is behind the eye.
    let places = |points: &[DVec3]| -> Vec<Pos2> {
        let place = |&point: &DVec3| aside::position_of(view, point).map(|at| port.point(at.x, at.y));
        points.iter().map(place).collect::<Option<_>>().unwrap_or_default()
    };
    for (index, polygon) in scene.file.polygons.iter().enumerate().take(MAX_OUTLINED) {
        let color = color_of(scene.file.polygon_color(index)).lerp_to_gamma(figure.theme.text, 0.3);
        figure.outline(&places(&polygon.vertices()), pen(1.0, color));
    }
    match state.editor.selection {
        Some(Selection { element: Element::Polygon(index), point: chosen }) => {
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
        // In space, the overview shows which model is chosen.
        Some(Selection { element: Element::Model(index), .. }) if state.is_on_paper() => {
            let corners = scene.model_bounds(index).map_or(Vec::new(), |bounds| places(&bounds.corners()));
            for (from, to) in Bounds::edges().filter(|_| !corners.is_empty()) {
                figure.line(corners[from], corners[to], dashed(1.5, accent));
            }
        }
        Some(Selection { element: Element::Expectation(index), .. }) => {
            if let Some((x, y)) = scene.file.expect[index].pixel() {
                figure.frame(port.rect(zstep_api::Rect::pixel(x, y)).expand(3.0), pen(2.0, ink.accent));
            }
        }
        _ => {}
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
