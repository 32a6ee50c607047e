//! The middle of the Step tab: the picture, with the z-buffer's row and the plot of depths under it.

use egui::text::LayoutJob;
use egui::{Align, Align2, FontId, Frame, Label, Layout, Rect, RichText, Sense, Ui, vec2};
use zstep_api::Capability;

use crate::families::whereabouts;
use crate::figure::{LegendKey, Look, MARGIN, MONO_WIDTH, OVERDRAW_COLORS, color_of, depth_grey, pen, sans};
use crate::panes::{DepthPlot, Input, Pane, Picture, Strip, has_ghost, read_out};
use crate::scene::Rgb;
use crate::text::{printable, real};
use crate::window::commands::ViewCommand;
use crate::window::widgets::columns::splitter;
use crate::window::widgets::controls::{caption, region, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::pane_column::{FOLDED, Slot, pane_column, show_bare};
use crate::window::widgets::picture_view::{input, picture_height, picture_room, show_replay, toolbar};
use crate::window::widgets::{Screen, convention};

/// The least height that the hint about the first keys needs.
const HINT: f32 = 96.0;

#[derive(Default)]
pub struct Stage {
    picture: Picture,
    /// Whether a zoomed picture pans to keep the present step in sight, and the step that it last did so for.
    follows: bool,
    followed: Option<usize>,
}

impl Stage {
    pub fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let replay = &state.playback.first.replay;
        let rect = toolbar(ui, screen, rect, read_out_or_legend);
        let rect = if state.maximized.is_some() { rect } else { messages(ui, screen, rect, Align::Min) };
        let has_strip = Strip::suits(replay) && rect.height() >= 300.0;
        // Beside a strip there is no room for the scene's words but at step 0, where they take its place.
        let rows = [200.0, 360.0, 520.0].into_iter().filter(|&needed| !has_strip && rect.height() > needed).count();
        let rect = about(ui, screen, rect, rows);
        let is_opening = replay.at() == 0 && !state.is_picture_maximized();
        let shows_hint = is_opening && state.playback.shows_hint && rect.height() >= 300.0;

        // A pyramid's own pane has the depths that are compared.
        let starts_folded =
            replay.narrator.is_flat() || replay.uses(Capability::ZPyramid) || (has_strip && rect.height() < 600.0);
        let strip_height = if has_strip { Strip::HEIGHT } else { 0.0 };
        let plot_height = plot_height(screen, rect.with_max_y(rect.bottom() - strip_height), starts_folded);
        // A strip that is only there while a span is looked into takes the plot's place.
        let is_inside = replay.is_inside_span();
        let for_hint = if shows_hint { HINT } else { 0.0 };
        let least = if is_inside { Strip::HEIGHT } else { for_hint };
        let (upper, lower) = rect.split_top_bottom_at_y(rect.bottom() - (strip_height + plot_height).max(least));
        let room = picture_room(upper);
        let input = input(ui, screen, replay, room);
        let shows_replay = show_replay(ui, screen, room, &mut self.picture, &input);
        if shows_hint || (is_opening && has_strip) {
            let rest = about(ui, screen, lower, if has_strip { 2 + usize::from(lower.height() > 150.0) } else { 0 });
            if shows_hint {
                hint(ui, screen, rest);
            }
        } else if shows_replay {
            if has_strip || is_inside {
                show_bare(ui, screen, lower.with_max_y(lower.top() + Strip::HEIGHT), &mut Strip, &input);
            }
            if plot_height > 0.0 && (has_strip || !is_inside) {
                let plot = lower.with_min_y(lower.top() + strip_height);
                pane_column(ui, screen, plot, &mut [Slot::new(&mut DepthPlot, input, starts_folded)]);
                if plot_height > FOLDED {
                    let border = [plot.left_top(), plot.right_top()];
                    splitter(ui, screen, DepthPlot.id(), border, |at| rect.bottom() - at.y);
                }
            }
        }
        if convention::is_shown(screen) {
            read_out_in_picture(ui, screen, &input);
        }
        if state.focus.zoom.factor > 1.0 {
            self.follow(ui, screen, &input);
        }
    }

    fn follow(&mut self, ui: &Ui, screen: &mut Screen, input: &Input) {
        let corner = &mut region(ui, "follow", input.picture.window.shrink(6.0), Layout::bottom_up(Align::Max));
        let button = corner.button(if self.follows { "Stop following" } else { "Follow the step" });
        self.follows ^= button.on_hover_text("Pan to keep the present step in sight").clicked();
        let step = self.follows.then_some(input.replay.at());
        if std::mem::replace(&mut self.followed, step) != step
            && let Some(area) = whereabouts(input.replay).filter(|_| self.follows)
        {
            screen.send(ViewCommand::Zoom(input.picture.bringing_into_sight(area, input.focus.zoom)));
        }
    }
}

/// Unless the user says otherwise, the plot takes what the picture's shape leaves over.
fn plot_height(screen: &Screen, rect: Rect, starts_folded: bool) -> f32 {
    let state = screen.state;
    let usual = (rect.height() - picture_height(screen, rect)).clamp((rect.height() * 0.2).clamp(112.0, 220.0), 220.0);
    let wanted = state.settings.sizes.get(DepthPlot.id()).copied().unwrap_or(usual);
    match state.settings.is_folded(DepthPlot.id(), starts_folded) {
        _ if rect.height() < 300.0 || state.is_picture_maximized() => 0.0,
        true => FOLDED,
        false => wanted.clamp(90.0, rect.height() - 100.0).round(),
    }
}

/// Where the convention takes its place in the toolbar, what is under the pointer shows in the picture's far corner.
fn read_out_in_picture(ui: &Ui, screen: &mut Screen, input: &Input) {
    let Some((text, pointer)) = read_out(input.replay, input.focus).zip(ui.ctx().pointer_hover_pos()) else { return };
    let room = input.picture.window.shrink(4.0);
    let corner = if pointer.y < room.top() + 60.0 { Align2::LEFT_BOTTOM } else { Align2::LEFT_TOP };
    screen.draw(ui, room.with_max_x(ui.max_rect().right()), |figure| {
        figure.tag(corner.pos_in_rect(&room), corner, &text, 12.0, figure.theme.raised);
    });
}

/// What is under the pointer, or with the pointer elsewhere, what the colours mean.
fn read_out_or_legend(ui: &mut Ui, screen: &mut Screen) {
    let focus = &screen.state.focus;
    let replay = &screen.state.playback.first.replay;
    if let Some(text) = read_out(replay, focus).filter(|_| !convention::is_shown(screen)) {
        let size = (ui.available_width() / text.chars().count() as f32 / MONO_WIDTH).clamp(9.0, 12.0).floor();
        ui.add(Label::new(RichText::new(text).font(FontId::monospace(size))).truncate());
        return;
    }
    let swatch = |color: [u8; 3]| LegendKey::Solid(color_of(Rgb(color)));
    let entries: Vec<(LegendKey, String)> = match (focus.level_in(replay), focus.look, replay.depth_range) {
        (Some(level), ..) => {
            vec![(LegendKey::Frame(pen(2.0, screen.theme.picked)), format!("level {level} of the pyramid"))]
        }
        (_, Look::Depth, Some(range)) => {
            let entry = |depth: f64, end: &str| {
                (swatch(depth_grey(depth, range)), format!("{} {end}", real(replay.narrator.units.depth(depth))))
            };
            vec![entry(range.0, "near"), entry(range.1, "far")]
        }
        (_, Look::Overdraw, _) => {
            OVERDRAW_COLORS.map(swatch).into_iter().zip(["1", "2", "3", "4", "5", "6+"].map(String::from)).collect()
        }
        _ if has_ghost(replay) && replay.at() < replay.steps.len() => {
            vec![(LegendKey::Solid(screen.theme.raised), "faint: still to come".into())]
        }
        _ => return,
    };
    let entries: Vec<_> = entries.iter().map(|(key, text)| (*key, text.as_str())).collect();
    let rect = ui.available_rect_before_wrap();
    if entries.iter().map(|(_, text)| sans(12.0).width(text) + 28.0).sum::<f32>() <= rect.width() + 12.0 {
        screen.draw(ui, rect, |figure| figure.legend(rect.right_center(), &entries));
    }
}

/// What the scene says about itself, in at most so many rows. Returns what is left below.
fn about(ui: &Ui, screen: &Screen, rect: Rect, rows: usize) -> Rect {
    let about = printable(&screen.state.viewpoint.scene.about);
    if about.is_empty() || rows == 0 {
        return rect;
    }
    let mut job =
        LayoutJob::simple(about.clone(), FontId::proportional(12.5), screen.theme.dim, rect.width() - 2.0 * MARGIN);
    job.wrap.max_rows = rows;
    let galley = ui.fonts(|fonts| fonts.layout_job(job));
    let place = Rect::from_min_size(rect.min + vec2(MARGIN, 2.0), galley.size());
    if galley.elided {
        ui.interact(place, ui.id().with("about"), Sense::hover()).on_hover_text(about);
    }
    ui.painter().galley(place.min, galley, screen.theme.dim);
    rect.with_min_y(place.bottom())
}

/// The first keys, until one has been used.
fn hint(ui: &Ui, screen: &mut Screen, rect: Rect) {
    let theme = screen.theme;
    let next_unit = format!("next {}", screen.state.playback.stride().label().to_lowercase());
    let frame = Frame::NONE.fill(theme.panel).stroke((1.0, theme.accent)).corner_radius(6).inner_margin(8);
    frame.show(&mut stack(ui, "hint", rect), |ui| {
        ui.set_min_width(ui.available_width());
        ui.horizontal_wrapped(|ui| {
            for (key, does) in
                [("→", "next step"), ("↓", &next_unit), ("I", "into a span"), ("Space", "play"), ("?", "all keys")]
            {
                let key = RichText::new(format!(" {key} ")).monospace().size(15.0);
                ui.label(key.color(theme.accent).background_color(theme.raised));
                ui.label(format!("{does}  "));
            }
        });
        caption(ui, &theme, "Click a pixel to ask why it shows what it does.");
    });
}
