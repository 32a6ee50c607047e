//! The middle of the window: its toolbar, the picture, and the messages over it.

use egui::{Align, Button, Frame, Layout, Rect, RichText, Sense, Ui, UiBuilder, Vec2, pos2, vec2};
use zstep_api::Structure;

use super::app::App;
use super::dialogs::Dialog;
use super::style::{caption, segments};
use crate::figure::viewport::{RULERS, Viewport, Zoom, backdrop};
use crate::figure::{Key, MARGIN, color_of, pen, plot};
use crate::orbit::Orbit;
use crate::picture::{Look, OVERDRAW_COLORS, depth_grey};
use crate::scene::Rgb;
use crate::words::{printable, real};

pub const TOOLBAR: f32 = 40.0;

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
            job.wrap.max_rows = 1 + usize::from(rect.height() > 360.0) + usize::from(rect.height() > 520.0);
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
        let plot_height =
            (rect.height() - picture_height).clamp((rect.height() * 0.22).clamp(112.0, 220.0), 220.0).round();
        let has_plot = rect.height() > 300.0;
        let (upper, lower) = rect.split_top_bottom_at_y(rect.bottom() - plot_height);
        let upper = if has_plot { upper } else { rect };
        let room = picture_room(upper);
        let response = ui.interact(room, ui.id().with("picture"), Sense::click_and_drag());
        self.looking.follow(room, &self.player.replay);
        let port = self.looking.steer(ui, &response, room, &mut self.shot, true, false);
        if !self.show_live(ui, room, &port) && !self.document.is_placeholder() {
            self.looking.show_replay(ui, &response, &port, &mut self.paint, &mut self.player);
            if has_plot && port.frame == self.player.replay.view().frame() {
                self.paint.show(ui, lower, |figure| plot::draw(figure, lower, &port, &self.player.replay));
            }
        }
        if self.looking.zoom.factor > 1.0 {
            let place = Rect::from_min_size(port.window.right_bottom() - vec2(132.0, 32.0), vec2(126.0, 26.0));
            let button = Button::new(if self.looking.follows { "Stop following" } else { "Follow the step" });
            self.looking.follows ^=
                ui.put(place, button).on_hover_text("Pan to keep the present step in sight").clicked();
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
                    if super::IN_PAGE {
                        "\n\nThe last good scene is shown."
                    } else {
                        "\n\nThe last good scene is shown until a save mends this."
                    }
                } else {
                    ""
                };
                let closable = self.notice.as_ref().is_some_and(|(notice, _)| *notice == trouble)
                    || (self.document.error.is_some() && !self.document.is_placeholder());
                if card(
                    ui,
                    theme.error,
                    RichText::new(fit_quotation(
                        &format!("error: {trouble}{kept}"),
                        ((rect.width() - 2.0 * MARGIN - 64.0) / 7.3) as usize,
                    ))
                    .monospace()
                    .color(theme.error),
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

/// Cuts a report's quoted line to so many columns around its marks. Wrapped, it would part from them.
fn fit_quotation(report: &str, columns: usize) -> String {
    let mut lines: Vec<String> = report.lines().map(str::to_owned).collect();
    for index in 1..lines.len() {
        let Some((gutter, marks)) =
            lines[index].split_once("| ").filter(|(_, marks)| marks.trim_start().starts_with('^'))
        else {
            continue;
        };
        let (gutter, room) = (gutter.len() + 2, columns.saturating_sub(gutter.len() + 2));
        let skipped = marks.trim_end().len().saturating_sub(room * 2 / 3).min(marks.len() - marks.trim_start().len());
        for line in &mut lines[index - 1..=index] {
            *line = line.chars().take(gutter).chain(line.chars().skip(gutter + skipped).take(room)).collect();
        }
    }
    lines.join("\n")
}
