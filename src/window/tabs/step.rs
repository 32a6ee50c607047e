//! The Step tab: one algorithm, with its pseudocode on the left and its structures on the right.

use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Align, Button, FontId, Frame, Key, Label, Layout, Rect, RichText, Sense, Ui, vec2};
use zstep_api::About;

use super::Tab;
use crate::figure::{HEADING, LegendKey, Look, MARGIN, MONO_WIDTH, Memo, OVERDRAW_COLORS, color_of, depth_grey, pen};
use crate::panes::{Counters, DepthPlot, Input, Kind, Pane, Picture, Pseudocode, history, read_out, side_panes};
use crate::replay::present::whereabouts;
use crate::scene::Rgb;
use crate::text::{printable, real};
use crate::window::commands::{Command, ViewCommand};
use crate::window::state::{Dialog, WindowState};
use crate::window::widgets::columns::{Side, columns, splitter};
use crate::window::widgets::controls::{caption, region, segments, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::pane_column::{BUTTON, FOLDED, Slot, pane_column, show_maximized};
use crate::window::widgets::picture_view::{input, picture_height, picture_room, show_replay, toolbar};
use crate::window::widgets::transport::{show_sentence, stepping_key, transport};
use crate::window::widgets::{Screen, Timeline};

const SENTENCE: f32 = 46.0;

type Structures = Vec<(Kind, Box<dyn Pane>)>;

pub struct StepTab {
    stage: Stage,
    history: Box<dyn Pane>,
    structures: Memo<Arc<About>, Structures>,
    timeline: Timeline,
}

/// The middle of the tab.
#[derive(Default)]
struct Stage {
    picture: Picture,
    /// Whether a zoomed picture pans to keep the present step in sight, and the step that it last did so for.
    follows: bool,
    followed: Option<usize>,
}

impl StepTab {
    pub fn new() -> Self {
        Self {
            stage: Stage::default(),
            history: history("history", "History"),
            structures: Memo::default(),
            timeline: Timeline::default(),
        }
    }
}

impl Tab for StepTab {
    fn key(&self, state: &WindowState, key: Key, shift: bool) -> Option<Command> {
        stepping_key(&state.playback, key, shift)
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let replay = &state.playback.first.replay;
        let rest = transport(ui, screen, rect, &mut self.timeline);
        let (body, sentence) = rest.split_top_bottom_at_y(rest.bottom() - SENTENCE);
        let sizes = [21.0, 19.0, 17.0, 15.0, 12.0];
        show_sentence(ui, sentence.shrink2(vec2(MARGIN, 3.0)), &replay.sentence(), &screen.theme, &sizes);
        ui.painter().hline(body.x_range(), body.bottom(), (2.0, screen.theme.rule));

        let input = input(ui, screen, replay, body);
        let has_picked = state.focus.has_picked();
        // Lines can be set closer than they ask for, up to a point.
        let crowded = 0.74 * (Pseudocode.height(0.0, &input) + Counters.height(0.0, &input));
        let folds_counters = crowded + if has_picked { 170.0 } else { 0.0 } > body.height();
        let mut plot = DepthPlot;
        let mut pseudocode = Pseudocode;
        let mut counters = Counters;
        let mut left = vec![Slot::new(&mut pseudocode, input, false), Slot::new(&mut counters, input, folds_counters)];
        if has_picked {
            left.push(Slot { reserved: 110.0, ..Slot::new(&mut *self.history, input, false) });
        }
        let structures = self.structures.get(Arc::clone(&replay.about), || side_panes(&replay.about));
        let room_for = ((body.height() / 150.0) as usize).max(1);
        let has_many = structures.len() > 3;
        let mut right = Vec::new();
        for (index, (kind, pane)) in structures.iter_mut().enumerate() {
            right.push(Slot::new(&mut **pane, input, index >= room_for || (*kind == Kind::Outside && has_many)));
        }
        let below = &mut [Slot::new(&mut plot, input, false)];

        if [&mut left[..], &mut right, below].into_iter().any(|slots| show_maximized(ui, screen, body, slots)) {
            messages(ui, screen, body.with_min_y(body.top() + 2.0 * HEADING));
        } else {
            let parts = columns(
                ui,
                screen,
                body,
                Some(Side("step-left", "Code", 0.207)),
                Side("step-right", "Structures", 0.315),
            );
            for (part, slots) in [(parts.left, &mut left), (parts.right, &mut right)] {
                if let Some(part) = part {
                    pane_column(ui, screen, part, slots);
                }
            }
            self.stage.show(ui, screen, parts.middle);
        }
        if let Some(rect) = left.get(2).and_then(|history| history.shown) {
            history_buttons(ui, screen, rect);
        }
    }
}

impl Stage {
    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let replay = &state.playback.first.replay;
        let rect = toolbar(ui, screen, rect, read_out_or_legend);
        let rect = about(ui, screen, rect);
        // Unless the user says otherwise, the plot takes what the picture's shape leaves over.
        let usual =
            (rect.height() - picture_height(screen, rect)).clamp((rect.height() * 0.22).clamp(112.0, 220.0), 220.0);
        let wanted = state.settings.sizes.get(DepthPlot.id()).copied().unwrap_or(usual);
        let plot_height = match state.settings.is_folded(DepthPlot.id(), false) {
            _ if rect.height() < 300.0 || state.is_picture_maximized() => 0.0,
            true => FOLDED,
            false => wanted.clamp(90.0, rect.height() - 100.0).round(),
        };
        let (upper, lower) = rect.split_top_bottom_at_y(rect.bottom() - plot_height);
        let room = picture_room(upper);
        let input = input(ui, screen, replay, room);
        let shows_replay = show_replay(ui, screen, room, &mut self.picture, &input);
        if state.playback.shows_hint && replay.at() == 0 && plot_height > 100.0 {
            hint(ui, screen, lower);
        } else if shows_replay && plot_height > 0.0 {
            pane_column(ui, screen, lower, &mut [Slot::new(&mut DepthPlot, input, false)]);
            if plot_height > FOLDED {
                splitter(ui, screen, DepthPlot.id(), [lower.left_top(), lower.right_top()], |at| rect.bottom() - at.y);
            }
        }
        if state.focus.zoom.factor > 1.0 {
            self.follow(ui, screen, &input);
        }
        messages(ui, screen, upper);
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

/// What is under the pointer, or with the pointer elsewhere, what the colours mean.
fn read_out_or_legend(ui: &mut Ui, screen: &mut Screen) {
    let focus = &screen.state.focus;
    let replay = &screen.state.playback.first.replay;
    if let Some(text) = read_out(replay, focus) {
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
            let entry = |depth: f64, end: &str| (swatch(depth_grey(depth, range)), format!("{} {end}", real(depth)));
            vec![entry(range.0, "near"), entry(range.1, "far")]
        }
        (_, Look::Overdraw, _) => {
            OVERDRAW_COLORS.map(swatch).into_iter().zip(["1", "2", "3", "4", "5", "6+"].map(String::from)).collect()
        }
        _ => return,
    };
    let entries: Vec<_> = entries.iter().map(|(key, text)| (*key, text.as_str())).collect();
    let rect = ui.available_rect_before_wrap();
    screen.draw(ui, rect, |figure| figure.legend(rect.right_center(), &entries));
}

/// What the scene says about itself. Returns what is left below.
fn about(ui: &Ui, screen: &Screen, rect: Rect) -> Rect {
    let about = printable(&screen.state.viewpoint.scene.about);
    if about.is_empty() || rect.height() < 200.0 {
        return rect;
    }
    let mut job =
        LayoutJob::simple(about.clone(), FontId::proportional(12.5), screen.theme.dim, rect.width() - 2.0 * MARGIN);
    job.wrap.max_rows = 1 + usize::from(rect.height() > 360.0) + usize::from(rect.height() > 520.0);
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
    let frame = Frame::NONE.fill(theme.panel).stroke((1.0, theme.accent)).corner_radius(6).inner_margin(10);
    frame.show(&mut stack(ui, "hint", rect), |ui| {
        ui.set_min_size(ui.available_size());
        ui.horizontal_wrapped(|ui| {
            for (key, does) in [("→", "next step"), ("↓", &next_unit), ("Space", "play"), ("?", "all keys")] {
                let key = RichText::new(format!(" {key} ")).monospace().size(15.0);
                ui.label(key.color(theme.accent).background_color(theme.raised));
                ui.label(format!("{does}  "));
            }
        });
        ui.horizontal_wrapped(|ui| {
            if ui.button("Gallery of scenes…").clicked() {
                screen.send(Dialog::Gallery);
            }
            caption(ui, &theme, "Click a pixel to ask why it shows what it does.");
        });
    });
}

fn history_buttons(ui: &Ui, screen: &mut Screen, pane: Rect) {
    let focus = &screen.state.focus;
    let heading = Rect::from_min_size(pane.min + vec2(0.0, 6.0), vec2(pane.width() - BUTTON - 8.0, 24.0));
    let ui = &mut region(ui, "history buttons", heading, Layout::right_to_left(Align::Center));
    ui.spacing_mut().interact_size.y = 20.0;
    ui.spacing_mut().button_padding = vec2(5.0, 1.0);
    if ui.add(Button::new(" × ").frame(false)).on_hover_text("Close (Esc)").clicked() {
        screen.send(ViewCommand::Pick(None, None));
    }
    let choices = [
        (false, "pixel", "Every face that covers the pixel"),
        (true, "face", "The life of the face that was last clicked"),
    ];
    if focus.pixel.is_some()
        && focus.face.is_some()
        && let Some(shows_face) = segments(ui, focus.shows_face, &choices)
    {
        screen.send(ViewCommand::ShowFace(shows_face));
    }
}
