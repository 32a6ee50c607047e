//! The Edit tab: drawing and changing a scene in the picture.

mod panels;

use egui::{Align2, Key, PointerButton, Pos2, Response, Sense, Ui, Vec2};
use glam::{DVec2, DVec3};
use zstep_api::{Lens, View};

use super::app::App;
use super::sketch;
use super::stage::picture_room;
use super::style::caption;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, MARGIN, Theme, color_of, dashed, mono, pen, sans};
use crate::scene::{Edit, PALETTE};

/// How near the pointer must be to a handle, in points.
const REACH: f32 = 9.0;
const MAX_OUTLINED: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Selection {
    Polygon { index: usize, corner: Option<usize> },
    Model(usize),
}

/// A drag under way. Each move is worked out from how things were at its start, so no error builds up.
struct Drag {
    start: DVec2,
    corners: Vec<DVec3>,
    corner: Option<usize>,
}

pub struct Editor {
    selection: Option<Selection>,
    /// The corners so far of the polygon that is being drawn.
    drawing: Option<Vec<DVec2>>,
    drag: Option<Drag>,
    snaps: bool,
    /// A model that is still loading, and the view that it was added to.
    newcomer: Option<(usize, View)>,
    /// The name being typed, which may not be a valid one yet.
    name: String,
}

impl Default for Editor {
    fn default() -> Self {
        Self { selection: None, drawing: None, drag: None, snaps: true, newcomer: None, name: String::new() }
    }
}

impl Editor {
    pub fn is_drawing(&self) -> bool {
        self.drawing.is_some()
    }

    fn snapped(&self, position: DVec2) -> DVec2 {
        if self.snaps { position.floor() + 0.5 } else { (position * 100.0).round() / 100.0 }
    }
}

/// Where a point of the scene shows, unless it is behind the eye.
fn seen(view: &View, port: &Viewport, point: DVec3) -> Option<Pos2> {
    let at = view.screen_from_world(point);
    (at.z > 0.0 || !matches!(view.camera().lens, Lens::Perspective { .. })).then(|| port.point(at.x, at.y))
}

fn midpoints(corners: &[DVec3]) -> Vec<DVec3> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| a.midpoint(*b)).collect()
}

impl App {
    pub fn edit(&mut self, edit: Edit) {
        match self.document.apply(&edit) {
            Ok(()) => self.notice = None,
            Err(cause) => self.complain(cause),
        }
    }

    pub fn editing_key(&mut self, key: Key) {
        match (key, &mut self.editor.drawing) {
            (Key::P, _) => self.start_drawing(),
            (Key::Enter, Some(_)) => self.finish_drawing(),
            (Key::Escape, drawing) => *drawing = None,
            (Key::Backspace | Key::Delete, Some(corners)) => _ = corners.pop(),
            (Key::Backspace | Key::Delete, None) => self.remove_selection(),
            _ => {}
        }
    }

    fn start_drawing(&mut self) {
        (self.editor.drawing, self.editor.selection) = (Some(Vec::new()), None);
    }

    fn finish_drawing(&mut self) {
        let Some(outline) = self.editor.drawing.take_if(|corners| corners.len() >= 3) else { return };
        let file = &self.shot.scene.file;
        let (index, taken): (usize, Vec<String>) = (file.polygons.len(), file.object_names().collect());
        let name = ('A'..='Z')
            .map(String::from)
            .chain((26..).map(|number| format!("P{number}")))
            .find(|name| !taken.contains(name))
            .unwrap_or_default();
        self.edit(Edit::AddPolygon {
            name,
            color: PALETTE[index % PALETTE.len()],
            corners: sketch::drawn(&self.shot.view(), &outline),
        });
        self.editor.selection = Some(Selection::Polygon { index, corner: None });
    }

    fn remove_selection(&mut self) {
        match self.editor.selection.take() {
            Some(Selection::Polygon { index, corner: Some(corner) }) => {
                let mut corners = self.shot.scene.file.polygons[index].corners();
                self.editor.selection = Some(Selection::Polygon { index, corner: None });
                if corners.len() <= 3 {
                    return self.complain("A polygon needs three corners. Delete once more removes the whole polygon.");
                }
                corners.remove(corner);
                self.edit(Edit::SetCorners { polygon: index, corners });
            }
            Some(Selection::Polygon { index, .. }) => self.edit(Edit::RemovePolygon(index)),
            Some(Selection::Model(index)) => self.edit(Edit::RemoveModel(index)),
            None => {}
        }
    }

    /// Undo, or a save from outside, may have taken away what was selected.
    fn check_selection(&mut self) {
        let file = &self.shot.scene.file;
        self.editor.selection.take_if(|selection| match *selection {
            Selection::Polygon { index, corner } => file
                .polygons
                .get(index)
                .is_none_or(|polygon| corner.is_some_and(|corner| corner >= polygon.corners().len())),
            Selection::Model(index) => index >= file.models.len() && !self.document.is_loading(),
        });
    }

    pub fn edit_stage(&mut self, ui: &mut Ui) {
        let theme = self.paint.theme;
        let rect = self.toolbar(ui, |app, ui| {
            ui.checkbox(&mut app.editor.snaps, "Snap").on_hover_text("Corners land on pixel centres");
            if let Some((x, y)) = app.looking.pointer {
                caption(ui, &theme, format!("({x}, {y})"));
            }
        });
        let (upper, help) = rect.split_top_bottom_at_y(rect.bottom() - 50.0);
        let room = picture_room(upper);
        let response = ui.interact(room, ui.id().with("sketch"), Sense::click_and_drag());
        let port = self.looking.steer(
            ui,
            &response,
            room,
            &mut self.shot,
            self.editor.drag.is_none() && !response.drag_started(),
            false,
        );
        self.looking.forget_what_is_gone(&self.shot);
        self.live.follow(self.request(self.setup.clone()), false);
        self.show_live(ui, room, &port);

        let (view, pointer) =
            (self.shot.view(), response.hover_pos().map(|pointer| self.editor.snapped(port.position(pointer))));
        self.paint.show(ui, port.window.expand(6.0), |figure| {
            handles(figure, &port, &view, &self.shot.scene, &self.editor, pointer);
            self.looking.mark_pixels(figure, &port);
        });
        if self.editor.is_drawing() {
            self.draw_corner(&response, &port);
        } else {
            self.grab(ui, &response, &port, &view);
        }
        if !ui.input(|input| input.pointer.any_down()) {
            (self.editor.drag, self.shot.held) = (None, None);
            self.document.end_gesture();
        }

        let lines = match self.editor.selection {
            _ if self.editor.is_drawing() => [
                "Click to place each corner.",
                "Enter, or a click on the first corner, finishes. Backspace takes one back; Esc gives up.",
            ],
            Some(Selection::Polygon { .. }) => [
                "Drag a corner, or the whole polygon; it stays flat.",
                "Drag a + to add a corner. Click a corner and press Delete to remove it.",
            ],
            Some(Selection::Model(_)) => {
                ["Drag the model to move it across the picture.", "Its scale, rotation and position are on the left."]
            }
            None => [
                "Click a polygon or a model to choose it, or press P to draw a polygon.",
                "A click also picks the pixel, which can become an expectation.",
            ],
        };
        self.paint.show(ui, help, |figure| {
            figure.text(help.min + Vec2::new(MARGIN, 4.0), Align2::LEFT_TOP, lines[0], sans(16.0), theme.text);
            figure.text(help.min + Vec2::new(MARGIN, 27.0), Align2::LEFT_TOP, lines[1], sans(13.0), theme.dim);
        });
        self.messages(ui, upper);
    }

    fn draw_corner(&mut self, response: &Response, port: &Viewport) {
        let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) else { return };
        let position = self.editor.snapped(port.position(pointer));
        let Some(corners) = &mut self.editor.drawing else { return };
        let closes = corners.len() >= 3 && port.point(corners[0].x, corners[0].y).distance(pointer) <= REACH;
        if closes || corners.last() == Some(&position) {
            self.finish_drawing();
        } else {
            corners.push(position);
        }
    }

    /// Chooses what is under the pointer at a press, and moves it during a drag.
    fn grab(&mut self, ui: &Ui, response: &Response, port: &Viewport, view: &View) {
        let (scene, pressed_at) = (self.shot.scene.clone(), ui.input(|input| input.pointer.press_origin()));
        let starts = response.drag_started_by(PointerButton::Primary) && !self.looking.is_orbiting();
        if let Some(pointer) =
            pressed_at.filter(|_| starts).or(response.interact_pointer_pos().filter(|_| response.clicked()))
        {
            let near = |points: &[DVec3]| {
                points.iter().position(|&point| seen(view, port, point).is_some_and(|at| at.distance(pointer) <= REACH))
            };
            let chosen =
                if let Some(Selection::Polygon { index, .. }) = self.editor.selection { Some(index) } else { None };
            let mut corners = chosen.map_or(Vec::new(), |index| scene.file.polygons[index].corners());
            let middles = midpoints(&corners);
            let corner = near(&corners).or_else(|| {
                let side = near(&middles)?;
                corners.insert(side + 1, middles[side]);
                self.edit(Edit::SetCorners { polygon: chosen?, corners: corners.clone() });
                Some(side + 1)
            });
            let frame = self.live.frame.as_ref().filter(|frame| frame.picture.frame() == port.frame);
            let face = port
                .pixel(pointer)
                .zip(frame)
                .and_then(|((x, y), frame)| frame.picture.get(x, y).face())
                .filter(|&face| face < scene.world.face_count());
            self.editor.selection =
                match (chosen.filter(|_| corner.is_some()), face.map(|face| (face, scene.model_of(face)))) {
                    (Some(index), _) => Some(Selection::Polygon { index, corner }),
                    (_, Some((_, Some((model, _))))) => {
                        corners = vec![
                            scene.file.models[model].translate(),
                            scene.world.locate(face.unwrap_or(0)).0.bounds().centre(),
                        ];
                        Some(Selection::Model(model))
                    }
                    (_, Some((face, None))) => {
                        corners = scene.file.polygons[face as usize].corners();
                        Some(Selection::Polygon { index: face as usize, corner: None })
                    }
                    _ => None,
                };
            if starts && self.editor.selection.is_some() {
                (self.editor.drag, self.shot.held) =
                    (Some(Drag { start: port.position(pointer), corners, corner }), Some(*view.camera()));
            } else if corner.is_none() && !starts {
                self.looking.pixel = port.pixel(pointer);
            }
        }
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO) {
            self.dragged_to(view, port.position(pointer)).into_iter().for_each(|edit| self.edit(edit));
        }
    }

    fn dragged_to(&self, view: &View, position: DVec2) -> Option<Edit> {
        let Drag { start, corners, corner } = self.editor.drag.as_ref()?;
        let moved =
            if self.editor.snaps { (position - *start).round() } else { ((position - *start) * 100.0).round() / 100.0 };
        let mut corners = corners.clone();
        match (self.editor.selection?, *corner) {
            (Selection::Model(model), _) => {
                let entry = self.shot.scene.file.models.get(model)?;
                Some(Edit::PlaceModel {
                    model,
                    scale: entry.scale(),
                    rotate: entry.rotate(),
                    translate: corners[0] + sketch::shift(view, corners[1], moved),
                })
            }
            (Selection::Polygon { index, .. }, Some(corner)) => {
                corners[corner] = sketch::dragged_corner(view, &corners, self.editor.snapped(position))?;
                Some(Edit::SetCorners { polygon: index, corners })
            }
            (Selection::Polygon { index, .. }, None) => {
                let offset = sketch::shift(view, corners[0], moved);
                Some(Edit::SetCorners {
                    polygon: index,
                    corners: corners.into_iter().map(|corner| corner + offset).collect(),
                })
            }
        }
    }
}

fn handles(
    figure: &mut Figure,
    port: &Viewport,
    view: &View,
    scene: &crate::scene::Scene,
    editor: &Editor,
    pointer: Option<DVec2>,
) {
    let (ink, accent) = (Theme::DARK, figure.theme.accent);
    let places = |points: &[DVec3]| {
        points.iter().map(|&point| seen(view, port, point)).collect::<Option<Vec<Pos2>>>().unwrap_or_default()
    };
    for (index, polygon) in scene.file.polygons.iter().enumerate().take(MAX_OUTLINED) {
        figure.outline(
            &places(&polygon.corners()),
            pen(1.0, color_of(scene.file.polygon_color(index)).lerp_to_gamma(figure.theme.text, 0.3)),
        );
    }
    match editor.selection {
        Some(Selection::Polygon { index, corner: chosen }) => {
            let corners = scene.file.polygons.get(index).map(|polygon| polygon.corners()).unwrap_or_default();
            figure.outline(&places(&corners), pen(2.0, accent));
            for middle in places(&midpoints(&corners)) {
                figure.dot(middle, 5.5, ink.raised, ink.dim);
                figure.text(middle, Align2::CENTER_CENTER, "+", mono(11.0), ink.text);
            }
            for (corner, at) in places(&corners).into_iter().enumerate() {
                figure.dot(
                    at,
                    if chosen == Some(corner) { 7.5 } else { 5.0 },
                    if chosen == Some(corner) { ink.picked } else { ink.accent },
                    ink.well,
                );
            }
        }
        Some(Selection::Model(index)) => {
            let model = scene.world.models().get(index + usize::from(!scene.file.polygons.is_empty()));
            if let corners @ [_, ..] = &model.map_or(Vec::new(), |model| places(&model.bounds().corners()))[..] {
                zstep_api::Bounds::edges().for_each(|(a, b)| figure.line(corners[a], corners[b], dashed(1.5, accent)));
            }
        }
        None => {}
    }
    if let Some(corners) = &editor.drawing {
        let points: Vec<Pos2> = corners.iter().chain(&pointer).map(|corner| port.point(corner.x, corner.y)).collect();
        points.windows(2).for_each(|side| figure.line(side[0], side[1], pen(2.0, accent)));
        points
            .last()
            .zip(points.first())
            .into_iter()
            .for_each(|(&last, &first)| figure.line(last, first, dashed(1.0, accent)));
        points.into_iter().for_each(|point| figure.dot(point, 5.0, ink.accent, ink.well));
    }
}
