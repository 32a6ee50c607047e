//! The timeline: a lane for each kind of event, to drag, zoom and pan.

use egui::{Align2, PointerButton, Rect, Sense, Ui, pos2, vec2};

use super::looking::wheel_notches;
use super::paint::Paint;
use crate::figure::{Figure, MARGIN, mono, pen, round_step, sans};
use crate::replay::{Lane, Replay, Stride};
use crate::words::count;

pub const RULER: f32 = 18.0;
const LABELS: f32 = 104.0;

#[derive(Default)]
pub struct Timeline {
    /// The first step in sight and how many are; `None` shows all.
    zoomed: Option<(f64, f64)>,
    /// The first and last step of what Play repeats.
    pub looped: Option<(usize, usize)>,
}

/// The lanes that a run uses.
pub fn lanes(replay: &Replay) -> Vec<(Lane, &'static str)> {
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
    pub fn keep_in_sight(&mut self, step: usize) {
        if let Some((first, steps)) =
            self.zoomed.as_mut().filter(|(first, steps)| !(*first..=first + *steps).contains(&(step as f64)))
        {
            *first = step as f64 - *steps / 2.0;
        }
    }

    pub fn set_loop_end(&mut self, last: bool, step: usize) {
        let (from, to) = self.looped.unwrap_or((0, usize::MAX));
        self.looped = Some(if last {
            (if from < step { from } else { 0 }, step)
        } else {
            (step, if to > step { to } else { usize::MAX })
        });
    }

    /// Returns the step that the user has gone to.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, replay: &Replay, paint: &mut Paint) -> Option<usize> {
        let (track, total) = (
            rect.with_min_x(rect.left() + MARGIN + LABELS).with_max_x(rect.right() - MARGIN),
            replay.steps.len().max(1) as f64,
        );
        let (first, steps) = self.zoomed.unwrap_or((0.0, total));
        let scale = Scale { track, first: first.min(total - steps).max(0.0), steps: steps.min(total) };
        let (lanes, response) = (
            lanes(replay),
            ui.interact(track.expand2(vec2(6.0, 0.0)), ui.id().with("timeline"), Sense::click_and_drag()),
        );
        let pitch = (rect.height() - RULER) / lanes.len().max(1) as f32;
        let band = |index: usize| {
            Rect::from_min_size(
                pos2(track.left(), rect.top() + RULER + pitch * index as f32),
                vec2(track.width(), pitch - 1.0),
            )
        };

        let mut wanted = None;
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            self.zoomed = self.zoomed.map(|_| (scale.step(track.left() - response.drag_delta().x), scale.steps));
        } else if response.clicked()
            || (response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down()))
        {
            wanted = response
                .interact_pointer_pos()
                .map(|pointer| scale.step(track.x_range().clamp(pointer.x)).round() as usize);
        }
        if let Some((pointer, notches)) =
            response.hover_pos().map(|pointer| (pointer, wheel_notches(ui))).filter(|(_, notches)| *notches != 0.0)
        {
            let (steps, under) = ((scale.steps / 1.6_f64.powf(notches.into())).max(20.0), scale.step(pointer.x));
            self.zoomed = (steps < total).then_some((under - (under - scale.first) * steps / scale.steps, steps));
        }
        for (index, &(lane, name)) in lanes.iter().enumerate() {
            let label = ui.interact(
                band(index).with_min_x(rect.left()).with_max_x(track.left() - 6.0),
                ui.id().with(name),
                Sense::click(),
            );
            if label.clicked() || label.secondary_clicked() {
                wanted = replay.steps.find(replay.at(), label.clicked(), |step| Lane::of(&step.event) == lane);
            }
            let total = count(replay.steps.lane_totals[lane as usize]);
            label.on_hover_text(format!("{total} in all. Click for the next one, right-click for the one before."));
        }

        paint.show(ui, rect, |figure| {
            let theme = figure.theme;
            for (index, (_, name)) in lanes.iter().enumerate() {
                figure.block(band(index), 0.0, theme.well);
                figure.text(
                    pos2(rect.left() + MARGIN, band(index).center().y),
                    Align2::LEFT_CENTER,
                    *name,
                    sans(pitch.min(12.0)),
                    theme.dim,
                );
            }
            let zoom = self.zoomed.map_or("wheel zooms".into(), |_| format!("zoomed ×{:.0}", total / scale.steps));
            figure.text(
                rect.left_top() + vec2(MARGIN, RULER / 2.0),
                Align2::LEFT_CENTER,
                zoom,
                sans(10.5),
                theme.faint,
            );
            figure.clipped(track.expand2(vec2(6.0, 0.0)), |figure| {
                if let Some((from, to)) = self.looped {
                    let span =
                        Rect::from_x_y_ranges(scale.x(from)..=scale.x(to.min(replay.steps.len())), track.y_range());
                    figure.block(span, 0.0, theme.picked.gamma_multiply(0.15));
                    figure.frame(span.shrink2(vec2(0.0, 1.0)), pen(1.0, theme.picked));
                }
                ruler(figure, scale, replay);
                ticks(
                    figure,
                    scale,
                    replay,
                    &lanes.iter().enumerate().map(|(index, &(lane, _))| (lane, band(index))).collect::<Vec<_>>(),
                );
                let (x, top) = (scale.x(replay.at()), rect.top() + 2.0);
                figure.line(pos2(x, top), pos2(x, rect.bottom()), pen(2.0, theme.accent));
                figure.shapes.push(crate::figure::Shape::Fill(
                    vec![pos2(x - 6.0, top), pos2(x + 6.0, top), pos2(x, top + 9.0)],
                    theme.accent,
                ));
            });
        });
        wanted
    }
}

/// Names of rows or nodes, as many as fit; or else step numbers.
fn ruler(figure: &mut Figure, scale: Scale, replay: &Replay) {
    let starts =
        replay.strides().into_iter().find(|&stride| stride != Stride::Area).and_then(|stride| replay.starts(stride));
    let (font, every) = (mono(10.5), round_step(scale.steps, 10.0).max(1.0) as usize);
    let mut free_from = scale.track.left();
    loop {
        let after = scale.step(free_from).max(0.0) as usize;
        let named = |step: usize| (step, replay.narrator.label(replay.steps.event(step as u32)));
        let next = starts.map_or_else(
            || Some((after / every + 1) * every).map(|step| (step, count(step))),
            |starts| starts.after(after).map(named),
        );
        let Some((x, label)) = next
            .map(|(step, label)| (scale.x(step), label))
            .filter(|(x, label)| x + font.width(label) < scale.track.right())
        else {
            return;
        };
        figure.line(pos2(x, scale.track.top() + 4.0), pos2(x, scale.track.top() + RULER), pen(1.0, figure.theme.faint));
        free_from = x + font.width(&label) + 44.0;
        figure.text(pos2(x + 4.0, scale.track.top() + RULER / 2.0), Align2::LEFT_CENTER, label, font, figure.theme.dim);
    }
}

/// A tick for each step where there is room; where there is not, the height of a bar shows their density.
fn ticks(figure: &mut Figure, scale: Scale, replay: &Replay, bands: &[(Lane, Rect)]) {
    let (theme, at) = (figure.theme, replay.at());
    let ink = |step: usize| if step <= at { theme.dim } else { theme.faint.gamma_multiply(0.6) };
    if scale.steps <= 1.5 * f64::from(scale.track.width()) {
        let width = if scale.steps * 3.0 < scale.track.width().into() { 2.0 } else { 1.0 };
        for (number, step) in replay.steps.range(scale.first.ceil() as usize..(scale.first + scale.steps) as usize + 1)
        {
            let Some(&(lane, band)) = bands.iter().find(|(lane, _)| *lane == Lane::of(&step.event)) else { continue };
            let (x, lean) = (scale.x(number), if lane.is_refusal() { 2.0 } else { 0.0 });
            figure.line(pos2(x + lean, band.top() + 1.0), pos2(x - lean, band.bottom() - 1.0), pen(width, ink(number)));
        }
        return;
    }
    let lefts = (0..(scale.track.width() / 3.0) as u16).map(|column| scale.track.left() + 3.0 * f32::from(column));
    let columns: Vec<_> = lefts
        .map(|x| (x, replay.steps.density(scale.step(x) as usize + 1..scale.step(x + 3.0) as usize + 1)))
        .collect();
    for &(lane, band) in bands {
        let most = columns.iter().map(|(_, counts)| counts[lane as usize]).max().unwrap_or(0);
        for (x, counts) in columns.iter().filter(|(_, counts)| counts[lane as usize] > 0) {
            let height = ((band.height() - 1.0) * counts[lane as usize] as f32 / most as f32).max(1.5);
            figure.block(
                Rect::from_min_max(pos2(*x, band.bottom() - height), pos2(x + 2.0, band.bottom())),
                0.0,
                ink(scale.step(*x) as usize),
            );
        }
    }
}
