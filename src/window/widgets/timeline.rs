//! The timeline, to drag, zoom and pan: one lane for all steps, or a lane for each kind of event.

use egui::{Align2, Button, PointerButton, Rect, Response, RichText, Sense, Ui, pos2, vec2};

use super::Screen;
use super::controls::{row, wheel_notches};
use crate::families::{Lane, lane_of};
use crate::figure::viewport::round_step;
use crate::figure::{Figure, MARGIN, pen, sans};
use crate::replay::{Replay, Stride};
use crate::text::count;
use crate::window::commands::{LayoutCommand, StepCommand};

const RULER: f32 = 18.0;
const ONE_LANE: f32 = 11.0;

#[derive(Default)]
pub struct Timeline {
    /// The first step in sight and how many are; `None` shows all.
    zoomed: Option<(f64, f64)>,
    /// The step that it last brought into sight.
    followed: usize,
}

/// The lanes that a run uses.
fn lanes(replay: &Replay) -> Vec<(Lane, &'static str)> {
    Lane::ALL.into_iter().filter(|&(lane, _)| replay.steps.lane_totals[lane as usize] > 0).collect()
}

/// Where steps fall on the track.
#[derive(Clone, Copy)]
struct Scale {
    track: Rect,
    first: f64,
    steps: f64,
}

impl Scale {
    fn x(&self, step: usize) -> f32 {
        self.track.left() + ((step as f64 - self.first) / self.steps) as f32 * self.track.width()
    }

    fn step(&self, x: f32) -> f64 {
        self.first + f64::from((x - self.track.left()) / self.track.width()) * self.steps
    }
}

impl Timeline {
    pub fn height(screen: &Screen, room: f32) -> f32 {
        if !screen.state.settings.shows_lanes {
            return RULER + ONE_LANE;
        }
        let lanes = lanes(&screen.state.playback.leader().replay).len().max(2);
        RULER + 4.0 + (12.5 * lanes as f32).min(room / 4.0).round()
    }

    pub fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let state = screen.state;
        let player = state.playback.leader();
        let replay = &player.replay;
        let shows_lanes = state.settings.shows_lanes;
        let left = rect.left() + MARGIN + if shows_lanes { 104.0 } else { 0.0 };
        let track = Rect::from_x_y_ranges(left..=rect.right() - MARGIN, rect.y_range());
        let scale = self.scale(track, replay);
        let response = ui.interact(track.expand2(vec2(6.0, 0.0)), ui.id().with("timeline"), Sense::click_and_drag());
        self.steer(screen, &response, scale, replay);

        if shows_lanes {
            let button = Button::new(RichText::new("hide lanes").size(12.5).color(screen.theme.dim)).small();
            let corner = rect.with_max_x(left + 6.0).with_max_y(rect.top() + 20.0);
            screen.on_click(row(ui, "lanes", corner).add(button), LayoutCommand::ShowLanes(false));
        }
        let below = track.with_min_y(track.top() + RULER);
        let bands = if shows_lanes { lane_bands(ui, screen, rect.left(), below, replay) } else { vec![(None, below)] };

        screen.draw(ui, track.expand2(vec2(6.0, 4.0)), |figure| {
            let theme = figure.theme;
            for &(lane, band) in &bands {
                figure.block(if lane.is_some() { band } else { track }, 0.0, theme.well);
            }
            if let Some((from, to)) = player.looped {
                let span = Rect::from_x_y_ranges(scale.x(from)..=scale.x(to.min(replay.steps.len())), track.y_range());
                figure.block(span, 0.0, theme.picked.gamma_multiply(0.15));
                figure.frame(span.shrink2(vec2(0.0, 1.0)), pen(1.0, theme.picked));
            }
            ruler(figure, scale, replay);
            if scale.steps <= 1.5 * f64::from(track.width()) {
                ticks(figure, scale, replay, &bands);
            } else {
                densities(figure, scale, replay, &bands);
            }
            let at = pos2(scale.x(replay.at()), track.top() - 3.0);
            figure.line(at, pos2(at.x, track.bottom()), pen(2.0, theme.accent));
            figure.fill([at - vec2(6.0, 0.0), at + vec2(6.0, 0.0), at + vec2(0.0, 9.0)], theme.accent);
            if self.zoomed.is_some() {
                let zoom = format!("zoomed ×{:.1}", replay.steps.len() as f64 / scale.steps);
                figure.tag(track.right_top(), Align2::RIGHT_TOP, &zoom, 10.5, theme.raised);
            }
        });
    }

    fn scale(&mut self, track: Rect, replay: &Replay) -> Scale {
        let total = replay.steps.len().max(1) as f64;
        let at = replay.at() as f64;
        self.zoomed.take_if(|(_, steps)| *steps >= total);
        if let Some((first, steps)) = &mut self.zoomed
            && self.followed != replay.at()
            && !(*first..=*first + *steps).contains(&at)
        {
            *first = at - *steps / 2.0;
        }
        self.followed = replay.at();
        let (first, steps) = self.zoomed.unwrap_or((0.0, total));
        Scale { track, first: first.min(total - steps).max(0.0), steps }
    }

    fn steer(&mut self, screen: &mut Screen, response: &Response, scale: Scale, replay: &Replay) {
        let is_held = response.is_pointer_button_down_on() && response.ctx.input(|input| input.pointer.primary_down());
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            self.zoomed = Some((scale.step(scale.track.left() - response.drag_delta().x), scale.steps));
        } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_held || response.clicked()) {
            screen.send(StepCommand::Go(scale.step(scale.track.x_range().clamp(pointer.x)).round() as usize));
        }
        let notches = wheel_notches(response);
        if let Some(pointer) = response.hover_pos().filter(|_| notches != 0.0) {
            let steps = (scale.steps / 1.6_f64.powf(notches.into())).max(20.0).min(replay.steps.len().max(1) as f64);
            let under = scale.step(pointer.x);
            self.zoomed = Some((under - (under - scale.first) * steps / scale.steps, steps));
        }
    }
}

/// A band with the lane that it shows, or with none for all.
type Band = (Option<Lane>, Rect);

/// Shares a rectangle among the lanes, and names them from `left` on.
fn lane_bands(ui: &Ui, screen: &mut Screen, left: f32, rect: Rect, replay: &Replay) -> Vec<Band> {
    let lanes = lanes(replay);
    let pitch = (rect.height() - 4.0) / lanes.len().max(1) as f32;
    let mut bands = Vec::new();
    for (index, (lane, name)) in lanes.into_iter().enumerate() {
        let band =
            Rect::from_min_size(rect.min + vec2(0.0, 4.0 + pitch * index as f32), vec2(rect.width(), pitch - 1.0));
        let label = band.with_min_x(left + MARGIN).with_max_x(rect.left() - 6.0);
        screen.draw(ui, label.expand(3.0), |figure| {
            figure.text(label.left_center(), Align2::LEFT_CENTER, name, sans(pitch.min(12.0)), figure.theme.dim);
        });
        let total = count(replay.steps.lane_totals[lane as usize]);
        let help = format!("{total} in all. Click for the next one, right-click for the one before.");
        let response = ui.interact(label, ui.id().with(name), Sense::click()).on_hover_text(help);
        if (response.clicked() || response.secondary_clicked())
            && let Some(step) = replay.steps.find(replay.at(), response.clicked(), |step| lane_of(&step.event) == lane)
        {
            screen.send(StepCommand::Go(step));
        }
        bands.push((Some(lane), band));
    }
    bands
}

/// Names of rows or nodes, as many as fit; or else step numbers.
fn ruler(figure: &mut Figure, scale: Scale, replay: &Replay) {
    let Scale { track, .. } = scale;
    // With a sweep for each of many polygons, a row's number tells nothing.
    let has_many_sweeps = replay.steps.sweeps_each_polygon && replay.steps.polygons.all().len() > 3;
    let is_telling = |&stride: &Stride| stride != Stride::Area && !(stride == Stride::Row && has_many_sweeps);
    let stride = replay.strides().into_iter().find(is_telling);
    let starts = stride.and_then(|stride| replay.starts(stride));
    let every = round_step(scale.steps, 10.0).max(1.0) as usize;
    let font = sans(11.5);
    let mut free_from = track.left();
    loop {
        let after = scale.step(free_from).max(0.0) as usize;
        let Some(step) = starts.map_or(Some((after / every + 1) * every), |starts| starts.after(after)) else { return };
        let label = if starts.is_some() { replay.step_label(step) } else { count(step) };
        let x = scale.x(step);
        free_from = x + font.width(&label) + 34.0;
        if free_from - 26.0 > track.right() {
            return;
        }
        let is_present = starts.is_some_and(|starts| starts.up_to(replay.at()).last() == Some(&(step as u32)));
        let color = match step {
            _ if is_present => figure.theme.accent,
            step if step <= replay.at() => figure.theme.dim,
            _ => figure.theme.faint,
        };
        figure.line(pos2(x, track.top() + 2.0), pos2(x, track.top() + RULER), pen(1.0, figure.theme.faint));
        figure.text(pos2(x + 5.0, track.top() + RULER / 2.0), Align2::LEFT_CENTER, label, font, color);
    }
}

fn ink(figure: &Figure, step: usize, replay: &Replay) -> egui::Color32 {
    if step <= replay.at() { figure.theme.dim } else { figure.theme.faint.gamma_multiply(0.6) }
}

/// A tick for each step. A refusal leans, and in the one lane a step that draws nothing is short.
fn ticks(figure: &mut Figure, scale: Scale, replay: &Replay, bands: &[Band]) {
    let width = if scale.steps * 3.0 < scale.track.width().into() { 2.0 } else { 1.0 };
    for (number, step) in replay.steps.range(scale.first.ceil() as usize..(scale.first + scale.steps) as usize + 1) {
        let lane = lane_of(&step.event);
        let Some(&(only, band)) = bands.iter().find(|(only, _)| only.is_none_or(|only| only == lane)) else { continue };
        let is_tall = only.is_some() || lane.is_refusal() || step.draws();
        let top = if is_tall { band.top() + 1.0 } else { band.bottom() - 4.0 };
        let lean = if lane.is_refusal() { 2.0 } else { 0.0 };
        let x = scale.x(number);
        figure.line(pos2(x + lean, top), pos2(x - lean, band.bottom() - 1.0), pen(width, ink(figure, number, replay)));
    }
}

/// Where ticks would run together, the height of a bar shows how many there are. The one lane counts the refusals.
fn densities(figure: &mut Figure, scale: Scale, replay: &Replay, bands: &[Band]) {
    let lefts = (0..(scale.track.width() / 3.0) as u16).map(|column| scale.track.left() + 3.0 * f32::from(column));
    let counts_at = |x: f32| replay.steps.density(scale.step(x) as usize + 1..scale.step(x + 3.0) as usize + 1);
    let columns: Vec<_> = lefts.map(|x| (x, counts_at(x))).collect();
    for &(only, band) in bands {
        let counted = Lane::ALL.iter().filter(|(lane, _)| only.map_or(lane.is_refusal(), |only| only == *lane));
        let total = |counts: &[u32]| counted.clone().map(|&(lane, _)| counts[lane as usize]).sum::<u32>();
        let most = columns.iter().map(|(_, counts)| total(counts)).max().unwrap_or(0).max(1);
        for (x, counts) in columns.iter().filter(|(_, counts)| only.is_none() || total(counts) > 0) {
            let height = ((band.height() - 1.0) * total(counts) as f32 / most as f32).max(1.5);
            let bar = Rect::from_min_max(pos2(*x, band.bottom() - height), pos2(x + 2.0, band.bottom()));
            figure.block(bar, 0.0, ink(figure, scale.step(*x) as usize, replay));
        }
    }
}
