//! The middle of the window: the picture, what the mouse does to it, and the messages over it.

use std::sync::Arc;

use egui::{
    Align, Align2, Context, Frame, Layout, PointerButton, Rect, Response, RichText, Sense, Ui, UiBuilder, Vec2, pos2,
    vec2,
};
use zstep_api::{Cell, Rect as Area, Structure};

use super::app::App;
use super::dialogs::Dialog;
use super::paint::Paint;
use super::player::Player;
use super::style::{caption, segments};
use crate::clock::Stopwatch;
use crate::figure::canvas::{RULERS, Viewport, Zoom, backdrop, descent, edge_near, present_span};
use crate::figure::{Figure, Key, Lit, MARGIN, Memo, Theme, color_of, dashed, pen, plot, pyramid};
use crate::orbit::Orbit;
use crate::picture::{Image, Look, OVERDRAW_COLORS, depth_grey};
use crate::replay::Replay;
use crate::scene::Rgb;
use crate::shot::Shot;
use crate::words::{printable, real, several};

pub const TOOLBAR: f32 = 40.0;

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
    camera_tool: bool,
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

/// The part of a rectangle that a picture gets, clear of its rulers.
pub fn picture_room(rect: Rect) -> Rect {
    Rect::from_min_max(
        rect.min + RULERS + vec2(8.0, 0.0),
        (rect.max - vec2(MARGIN, 4.0)).max(rect.min + RULERS + Vec2::splat(24.0)),
    )
}

impl App {
    /// The choice of look and of the mouse's job, then whatever `more` adds from the right. Returns the rest of the panel.
    pub fn toolbar(&mut self, ui: &mut Ui, more: impl FnOnce(&mut Self, &mut Ui)) -> Rect {
        let (bar, rest) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + TOOLBAR);
        ui.scope_builder(
            UiBuilder::new()
                .max_rect(bar.shrink2(vec2(MARGIN, 0.0)).translate(vec2(0.0, 2.0)))
                .layout(Layout::left_to_right(Align::Center)),
            |ui| {
                ui.spacing_mut().button_padding.x = 7.0;
                let looks = [
                    (Look::Shaded, "Shaded", "Flat shading; back faces are tinted cyan"),
                    (Look::Depth, "Depth", "Near is light, far is dark (D)"),
                    (Look::Faces, "Faces", "A colour of its own for each face"),
                    (Look::Overdraw, "Overdraw", "How often each pixel was written"),
                ];
                if segments(ui, &mut self.looking.look, &looks) {
                    self.looking.level = None;
                }
                if self.mode != super::Mode::Fast {
                    ui.toggle_value(&mut self.looking.camera_tool, "Orbit")
                        .on_hover_text("Drag and wheel move the camera, not the picture. A right drag always does.");
                }
                let changed = self.looking.zoom.factor > 1.0
                    || self.shot.orbit != Orbit::default()
                    || self.looking.level.is_some();
                if changed
                    && ui
                        .button("Reset")
                        .on_hover_text("The whole picture; if that is shown already, the scene's own camera")
                        .clicked()
                {
                    if self.looking.zoom.factor <= 1.0 && self.looking.level.is_none() {
                        self.shot.orbit = Orbit::default();
                    }
                    (self.looking.zoom, self.looking.level) = (Zoom::default(), None);
                }
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| more(self, ui));
            },
        );
        rest
    }

    /// The read-out, or with the pointer elsewhere, what the colours mean. Laid out from the right.
    fn read_out_or_legend(&mut self, ui: &mut Ui) {
        let replay = &self.player.replay;
        if let Some(text) = self.looking.read_out(replay) {
            let size = (ui.available_width() / text.chars().count() as f32 / crate::figure::MONO_WIDTH)
                .clamp(9.0, 12.0)
                .floor();
            ui.add(egui::Label::new(RichText::new(text).font(egui::FontId::monospace(size))).truncate());
            return;
        }
        let swatch = |color: [u8; 3]| Key::Solid(color_of(Rgb(color)));
        let entries: Vec<(Key, String)> = match (self.looking.level, self.looking.look, replay.depth_range) {
            (Some(level), ..) if replay.about.has(&Structure::Pyramid) => {
                vec![(Key::Frame(pen(2.0, self.paint.theme.picked)), format!("level {level} of the pyramid"))]
            }
            (_, Look::Depth, Some(range)) => [(range.0, "near"), (range.1, "far")]
                .map(|(depth, end)| (swatch(depth_grey(depth, range)), format!("{} {end}", real(depth))))
                .into(),
            (_, Look::Overdraw, _) => OVERDRAW_COLORS
                .into_iter()
                .zip(["1", "2", "3", "4", "5", "6+"])
                .map(|(color, writes)| (swatch(color), writes.into()))
                .collect(),
            _ => Vec::new(),
        };
        let rect = ui.available_rect_before_wrap();
        self.paint.show(ui, rect, |figure| {
            figure.legend(
                rect.right_center(),
                &entries.iter().map(|(key, text)| (*key, text.as_str())).collect::<Vec<_>>(),
            )
        });
    }

    pub fn step_stage(&mut self, ui: &mut Ui) {
        let mut rect = self.toolbar(ui, Self::read_out_or_legend);
        let about = printable(&self.shot.scene.about);
        if !about.is_empty() {
            let mut job = egui::text::LayoutJob::simple(
                about.clone(),
                egui::FontId::proportional(12.5),
                self.paint.theme.dim,
                rect.width() - 2.0 * MARGIN,
            );
            job.wrap.max_rows = if rect.height() > 520.0 { 3 } else { 2 };
            let galley = ui.fonts(|fonts| fonts.layout_job(job));
            let place = Rect::from_min_size(rect.min + vec2(MARGIN, 2.0), galley.size());
            if galley.elided {
                ui.interact(place, ui.id().with("about"), Sense::hover()).on_hover_text(about);
            }
            ui.painter().galley(place.min, galley, self.paint.theme.dim);
            rect.min.y = place.bottom();
        }
        // The plot takes what the picture's shape leaves over.
        let picture_height =
            RULERS.y + 4.0 + picture_room(rect).width() * f32::from(self.shot.size.1) / f32::from(self.shot.size.0);
        let (upper, lower) = rect.split_top_bottom_at_y(
            rect.bottom() - (rect.height() - picture_height).clamp((rect.height() * 0.22).max(112.0), 220.0).round(),
        );
        let room = picture_room(upper);
        let response = ui.interact(room, ui.id().with("picture"), Sense::click_and_drag());
        let port = self.looking.steer(ui, &response, room, &mut self.shot, true, false);
        if !self.show_live(ui, room, &port) && !self.document.is_placeholder() {
            self.looking.show_replay(ui, &response, &port, &mut self.paint, &mut self.player);
            if port.frame == self.player.replay.view().frame() {
                self.paint.show(ui, lower, |figure| plot::draw(figure, lower, &port, &self.player.replay));
            }
        }
        self.messages(ui, upper);
        self.hint(ui, lower);
    }

    /// Shows the latest whole frame, if there is one.
    pub fn show_live(&mut self, ui: &Ui, room: Rect, port: &Viewport) -> bool {
        let Some(frame) = &self.live.frame else { return false };
        self.paint.show(ui, room.expand2(RULERS), |figure| backdrop(figure, port, &frame.image));
        true
    }

    fn hint(&mut self, ui: &mut Ui, rect: Rect) {
        if !self.transport.hint || self.document.is_placeholder() || self.player.replay.at() > 0 {
            return;
        }
        let (theme, unit) = (self.paint.theme, self.stride().label().to_lowercase());
        ui.painter().rect_filled(rect, 0.0, theme.well);
        ui.scope_builder(UiBuilder::new().max_rect(rect.shrink2(vec2(MARGIN, 10.0))), |ui| {
            Frame::NONE.fill(theme.panel).stroke((1.0, theme.accent)).corner_radius(6).inner_margin(10).show(
                ui,
                |ui| {
                    ui.set_min_size(ui.available_size());
                    ui.horizontal_wrapped(|ui| {
                        for (key, does) in [
                            ("→", "next step".into()),
                            ("↓", format!("next {unit}")),
                            ("Space", "play".into()),
                            ("?", "all keys".to_owned()),
                        ] {
                            ui.label(
                                RichText::new(format!(" {key} "))
                                    .monospace()
                                    .size(15.0)
                                    .color(theme.accent)
                                    .background_color(theme.raised),
                            );
                            ui.label(does + "  ");
                        }
                    });
                    ui.horizontal_wrapped(|ui| {
                        if ui.button("Gallery of scenes…").clicked() {
                            self.dialog = Some(Dialog::Gallery);
                        }
                        caption(ui, &theme, "Click a pixel to ask why it shows what it does.");
                    });
                },
            );
        });
    }

    /// Errors, notices, warnings and the progress of loading, over the top of a rectangle.
    pub fn messages(&mut self, ui: &mut Ui, rect: Rect) {
        let (theme, trouble) = (self.paint.theme, self.trouble());
        let area = egui::Area::new(ui.id().with("messages"))
            .fixed_pos(pos2(rect.left() + MARGIN, rect.top() + 6.0))
            .order(egui::Order::Middle)
            .fade_in(false);
        let card = |ui: &mut Ui, color: egui::Color32, text: RichText, closable: bool| {
            let frame = Frame::NONE
                .fill(theme.panel.gamma_multiply(0.95))
                .stroke((1.0, color))
                .corner_radius(6)
                .inner_margin(8);
            let contents = |ui: &mut Ui| {
                ui.set_width(rect.width() - 2.0 * MARGIN - 18.0);
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    let closed = closable && ui.small_button("×").clicked();
                    let scroll = egui::ScrollArea::vertical()
                        .id_salt(color)
                        .max_height(rect.height() * 0.6)
                        .min_scrolled_height(rect.height() * 0.6);
                    scroll.show(ui, |ui| {
                        ui.with_layout(Layout::top_down(Align::Min), |ui| {
                            ui.add(egui::Label::new(text).wrap().selectable(true))
                        })
                    });
                    closed
                })
            };
            frame.show(ui, contents).inner.inner
        };
        area.show(ui.ctx(), |ui| {
            if self.document.is_loading() && (self.document.progress > 0.0 || self.document.is_placeholder()) {
                let text = format!("Loading {}", printable(&self.document.source.name()));
                ui.add(
                    egui::ProgressBar::new(self.document.progress)
                        .desired_width(rect.width() - 2.0 * MARGIN)
                        .text(text),
                );
            }
            if let Some(trouble) = trouble {
                let kept = if self.document.error.is_some() && !self.document.is_placeholder() {
                    "\n\nThe last good scene is shown until a save mends this."
                } else {
                    ""
                };
                let closable = self.notice.as_ref().is_some_and(|(notice, _)| *notice == trouble)
                    || (self.document.error.is_some() && !self.document.is_placeholder());
                if card(
                    ui,
                    theme.error,
                    RichText::new(format!("error: {trouble}{kept}")).monospace().color(theme.error),
                    closable,
                ) {
                    (self.notice, self.document.error) = (None, None);
                }
            }
            if let Some((notice, false)) = &self.notice
                && card(ui, theme.faint, RichText::new(notice), true)
            {
                self.notice = None;
            }
            let warnings = &self.shot.scene.warnings;
            if !warnings.is_empty() && !self.warnings_dismissed && !self.document.is_placeholder() {
                let text: Vec<String> =
                    warnings.iter().take(3).map(|warning| format!("note: {}", warning.summary())).collect();
                self.warnings_dismissed = card(ui, theme.accent, RichText::new(text.join("\n")).size(12.5), true);
            }
        });
    }
}
