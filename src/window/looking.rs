//! How the picture is looked at: zoom, pan, orbit, and what is pointed at or picked.

use std::sync::Arc;

use egui::{Align2, Context, PointerButton, Rect, Response, Ui};
use zstep_api::{Cell, Rect as Area, Structure};

use super::paint::Paint;
use super::player::Player;
use crate::clock::Stopwatch;
use crate::figure::canvas::edge_near;
use crate::figure::viewport::{RULERS, Viewport, Zoom, backdrop};
use crate::figure::{Figure, Lit, Memo, Theme, dashed, pen, pyramid};
use crate::picture::{Image, Look};
use crate::replay::Replay;
use crate::replay::present::{descent, present_span, whereabouts};
use crate::shot::Shot;
use crate::words::{real, several};

/// How the picture is looked at, and what in it is picked. It outlasts a change of algorithm.
#[derive(Default)]
pub struct Looking {
    pub look: Look,
    pub zoom: Zoom,
    pub pixel: Option<(u16, u16)>,
    pub face: Option<u32>,
    pub shows_face: bool,
    /// A level of the pyramid that is shown in place of the picture.
    pub level: Option<u8>,
    pub lit: Lit,
    pub lit_in_picture: bool,
    /// The pixel under the pointer, in whichever picture.
    pub pointer: Option<(u16, u16)>,
    next: (Lit, bool, Option<(u16, u16)>),
    /// Whether the left button and the wheel move the camera.
    pub camera_tool: bool,
    /// Whether a zoomed picture pans to keep the present step in sight, and the step that it last did so for.
    pub follows: bool,
    followed: Option<usize>,
    camera_moved: Option<Stopwatch>,
    level_image: Memo<(u64, usize, u8, bool), Arc<Image>>,
}

/// How far the wheel has turned in this frame.
pub fn wheel_notches(ui: &Ui) -> f32 {
    let notches = |event: &egui::Event| if let egui::Event::MouseWheel { delta, .. } = event { delta.y } else { 0.0 };
    ui.input(|input| input.events.iter().map(notches).sum())
}

impl Looking {
    pub fn light(&mut self, lit: Lit, in_picture: bool) {
        (self.next.0, self.next.1) = (lit, in_picture);
    }

    pub fn pick_face(&mut self, face: u32) {
        (self.face, self.shows_face) = (Some(face), true);
    }

    /// What was pointed at in this frame is lit everywhere in the next.
    pub fn end_frame(&mut self, context: &Context) {
        if (self.lit, self.lit_in_picture, self.pointer) != self.next {
            context.request_repaint();
        }
        (self.lit, self.lit_in_picture, self.pointer) = std::mem::take(&mut self.next);
        self.camera_moved.take_if(|moved| moved.ms() > 250.0 && !context.input(|input| input.pointer.any_down()));
    }

    /// While the camera moves, whole frames are shown, and the recording waits.
    pub fn is_orbiting(&self) -> bool {
        self.camera_moved.is_some()
    }

    pub fn forget_what_is_gone(&mut self, shot: &Shot) {
        self.pixel.take_if(|(x, y)| *x >= shot.size.0 || *y >= shot.size.1);
        self.face.take_if(|face| *face >= shot.scene.world.face_count());
    }

    /// Zooms and pans the picture, or moves the camera. `pans` tells whether the left button is free for that.
    pub fn steer(
        &mut self,
        ui: &Ui,
        response: &Response,
        room: Rect,
        shot: &mut Shot,
        pans: bool,
        always_camera: bool,
    ) -> Viewport {
        let (frame, shift) = (Area::new(0..shot.size.0, 0..shot.size.1), ui.input(|input| input.modifiers.shift));
        let (port, camera) = (Viewport::new(room, frame, self.zoom), always_camera || self.camera_tool || shift);
        let (notches, drag) = (if response.hovered() { wheel_notches(ui) } else { 0.0 }, response.drag_delta());
        let left = pans && response.dragged_by(PointerButton::Primary);
        if (camera && (left || notches != 0.0)) || response.dragged_by(PointerButton::Secondary) {
            shot.orbit = shot.orbit.moved((-0.4 * drag.x).into(), (0.4 * drag.y).into(), 1.15_f64.powf(notches.into()));
            self.camera_moved = Some(Stopwatch::start());
        } else if notches != 0.0 || left || response.dragged_by(PointerButton::Middle) {
            let (anchor, size) = (response.hover_pos().unwrap_or(room.center()), port.rect(frame).size());
            let factor = (self.zoom.factor * 1.4_f32.powf(notches)).min(self.zoom.factor * 96.0 / port.scale).max(1.0);
            let under_pointer = (anchor - drag - port.origin) / size;
            self.zoom =
                Zoom { factor, centre: under_pointer + (room.center() - anchor) / (size * factor / self.zoom.factor) };
        }
        let port = Viewport::new(room, frame, self.zoom);
        self.next.2 = response.hover_pos().and_then(|pointer| port.pixel(pointer)).or(self.next.2);
        port
    }

    pub fn follow(&mut self, room: Rect, replay: &Replay) {
        let before = std::mem::replace(&mut self.followed, self.follows.then_some(replay.at()));
        if self.follows
            && before != self.followed
            && let Some(area) = whereabouts(replay)
        {
            self.zoom = Viewport::new(room, replay.view().frame(), self.zoom).bringing_into_sight(area, self.zoom);
        }
    }

    /// Frames the picked pixel, and the one under the pointer.
    pub fn mark_pixels(&self, figure: &mut Figure, port: &Viewport) {
        figure.clipped(port.window, |figure| {
            for (pixel, color, least) in [(self.pointer, Theme::DARK.text, 0.0), (self.pixel, Theme::DARK.picked, 9.0)]
            {
                let rect = pixel
                    .map(|(x, y)| port.rect(Area::pixel(x, y)))
                    .map(|rect| rect.expand((least - rect.width()).max(0.0) / 2.0));
                for rect in rect.into_iter().filter(|rect| rect.width() >= 4.0) {
                    figure.frame(rect, pen(3.5, Theme::DARK.well));
                    figure.frame(rect, pen(1.8, color));
                }
            }
        });
    }

    /// Draws a replay's picture, lights the edge under the pointer, and picks a pixel at a click.
    pub fn show_replay(
        &mut self,
        ui: &Ui,
        response: &Response,
        port: &Viewport,
        paint: &mut Paint,
        player: &mut Player,
    ) {
        let replay = &player.replay;
        paint.show(ui, response.rect.expand2(RULERS), |figure| {
            match self.level.filter(|&level| {
                replay.about.has(&Structure::Pyramid) && usize::from(level) < replay.state().pyramid.sizes().len()
            }) {
                Some(level) => self.draw_level(figure, port, replay, level),
                None => player.canvas.draw(figure, port, replay, self.look, self.lit),
            }
            self.mark_pixels(figure, port);
        });
        if let Some(pointer) = response.hover_pos().filter(|&pointer| port.window.contains(pointer)) {
            self.light(edge_near(player.canvas.outlines(replay, port), port, pointer), true);
            if let Some((x, y)) =
                port.pixel(pointer).filter(|&(x, y)| response.clicked() && replay.view().frame().contains(x, y))
            {
                (self.pixel, self.face, self.shows_face) =
                    (Some((x, y)), replay.state().picture.get(x, y).face(), false);
            }
        }
    }

    fn draw_level(&mut self, figure: &mut Figure, port: &Viewport, replay: &Replay, level: u8) {
        let theme = figure.theme;
        let image = self.level_image.get((replay.serial, replay.at(), level, theme.dark), || {
            Arc::new(pyramid::level_image(replay, level, 1, &theme))
        });
        let cells = Area::new(0..image.width as u16, 0..image.height as u16);
        let port = Viewport { scale: port.scale * f32::from(1_u16 << level), frame: cells, ..*port };
        backdrop(figure, &port, image);
        figure.clipped(port.window, |figure| {
            for probe in descent(replay).into_iter().filter(|probe| probe.cell.level == level) {
                figure.frame(
                    port.rect(Area::pixel(probe.cell.x, probe.cell.y)),
                    if probe.is_present { pen(2.5, Theme::DARK.accent) } else { dashed(1.5, Theme::DARK.accent) },
                );
            }
            let visible = port.visible();
            for (x, y) in
                visible.rows().flat_map(|y| visible.columns().map(move |x| (x, y))).filter(|_| port.scale >= 52.0)
            {
                let at = port.rect(Area::pixel(x, y)).intersect(port.window).center();
                figure.tag(
                    at,
                    Align2::CENTER_CENTER,
                    &cell_depth(replay, Cell { level, x, y }),
                    11.0,
                    Theme::DARK.raised,
                );
            }
        });
    }

    /// What is under the pointer, in words.
    pub fn read_out(&self, replay: &Replay) -> Option<String> {
        let (x, y) = self.pointer.filter(|&(x, y)| replay.view().frame().contains(x, y))?;
        let (state, narrator) = (replay.state(), &replay.narrator);
        if let Some(level) = self
            .level
            .filter(|&level| replay.about.has(&Structure::Pyramid) && usize::from(level) < state.pyramid.sizes().len())
        {
            let cell = Cell { level, x: x >> level, y: y >> level };
            return Some(format!("L{level} cell ({}, {})  farthest {}", cell.x, cell.y, cell_depth(replay, cell)));
        }
        let named = |sample: zstep_api::Sample| {
            sample
                .face()
                .map(|face| format!("{} at {}", narrator.face(face), real(replay.view().distance(sample.depth()))))
        };
        let shown = state.picture.get(x, y);
        let loser = present_span(replay).filter(|(span, _)| span.area().contains(x, y)).and_then(|(span, _)| {
            [span.sample(x), *state.before.get(usize::from(x - span.x0))?]
                .into_iter()
                .find(|&sample| sample != shown)
                .and_then(named)
        });
        let writes = several(
            state.overdraw[usize::from(y) * usize::from(replay.view().frame().width()) + usize::from(x)],
            "write",
        );
        let more = if self.look == Look::Overdraw {
            format!("  {writes}")
        } else {
            loser.map_or(String::new(), |loser| format!("  hides {loser}"))
        };
        Some(format!("({x}, {y})  {}{more}", named(shown).unwrap_or_else(|| "empty".into())))
    }
}

fn cell_depth(replay: &Replay, cell: Cell) -> String {
    let depth = replay.view().distance(replay.state().pyramid.farthest(cell, &replay.state().picture));
    if depth.is_finite() { real(depth) } else { "empty".into() }
}
