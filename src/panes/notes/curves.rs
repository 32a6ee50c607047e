//! The curves that a plugin plots.

use egui::{Align2, Pos2, Rect, pos2, vec2};
use zstep_api::{Event, Plot};

use crate::figure::table::{Column, Field, Row, Table};
use crate::figure::{Axis, Figure, LegendKey, MARGIN, mono, pen, sans};
use crate::panes::{Hotspot, Input, Pane};
use crate::replay::Replay;
use crate::text::{bare, printable, real};

/// The room at the right for the curves' names.
const NAMES: f32 = 104.0;

pub struct Curves {
    pub title: String,
}

/// The latest so far, or else the first to come.
fn plot(replay: &Replay) -> Option<&Plot> {
    let plots = &replay.steps.plots;
    let step = plots.up_to(replay.at()).last().or(plots.all().first())?;
    if let Event::Plotted { plot, .. } = replay.steps.event(*step) { Some(plot) } else { None }
}

/// The distance of the present depth test, and how far apart its two surfaces are.
fn present_gap(replay: &Replay) -> Option<[f64; 2]> {
    let test = replay.state().rounded_test(replay.event()?)?;
    let [own, stored] = [test.sample, test.stored].map(|sample| replay.view().distance(sample.depth()));
    stored.is_finite().then(|| [own, (own - stored).abs()])
}

fn brief(number: f64) -> String {
    bare(&real(number)).replace(".00e", "e")
}

impl Pane for Curves {
    fn id_and_title(&self) -> (&str, &str) {
        ("plot", &self.title)
    }

    fn table<'a>(&mut self, input: &Input<'a>) -> Option<Table<'a>> {
        let plot = plot(input.replay)?;
        let (name, points) = plot.curves.first()?;
        let sign = if plot.is_of_depth_gaps { input.replay.narrator.units.sign() } else { 1.0 };
        let columns =
            ["x", "y"].iter().zip(&plot.labels).map(|(id, label)| Column::new(id, &printable(label), 0, "")).collect();
        let row = move |&[x, y]: &[f64; 2]| Row::new([Field::number(sign * x, real), Field::number(y, real)]);
        Some(Table { title: self.title.clone(), ..Table::of(printable(name), columns, points.clone(), row) })
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let Some(plot) = plot(input.replay) else {
            figure.heading(rect, &self.title, "");
            return Vec::new();
        };
        let [x_label, y_label] = [0, 1].map(|axis| printable(&plot.labels[axis]));
        let body = figure.heading(rect, &self.title, &format!("{y_label} at each {x_label}"));
        let well = Rect::from_min_max(body.min + vec2(MARGIN + 42.0, 2.0), body.max - vec2(NAMES, 22.0));
        if well.size().min_elem() < 24.0 {
            return Vec::new();
        }
        let points = || plot.curves.iter().flat_map(|(_, points)| points);
        let [across, up] = [0, 1].map(|axis| Axis::around(points().map(|point| point[axis]), plot.logarithmic[axis]));
        let at = |[x, y]: [f64; 2]| well.lerp_inside(vec2(across.share(x), 1.0 - up.share(y)));
        figure.block(well, 0.0, theme.well);
        let sign = if plot.is_of_depth_gaps { input.replay.narrator.units.sign() } else { 1.0 };
        for x in across.marks(well.width() / 60.0) {
            let left = at([x, 1.0]).x;
            figure.line(pos2(left, well.top()), pos2(left, well.bottom()), pen(1.0, theme.rule));
            figure.text(pos2(left, well.bottom() + 3.0), Align2::CENTER_TOP, brief(sign * x), mono(10.5), theme.faint);
        }
        for y in up.marks(well.height() / 22.0) {
            let top = at([1.0, y]).y;
            figure.line(pos2(well.left(), top), pos2(well.right(), top), pen(1.0, theme.rule));
            figure.text(pos2(well.left() - 4.0, top), Align2::RIGHT_CENTER, brief(y), mono(10.5), theme.faint);
        }

        let mut names = Vec::new();
        for (index, (name, points)) in plot.curves.iter().enumerate().rev() {
            let stroke = if index == 0 { pen(2.2, theme.accent) } else { pen(1.0, theme.faint) };
            let points: Vec<Pos2> = points.iter().map(|&point| at(point)).filter(|point| point.is_finite()).collect();
            for two in points.windows(2) {
                figure.line(two[0], two[1], stroke);
            }
            names.extend(points.last().map(|end| (end.y, name, stroke.color)));
        }
        names.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut free = well.top() + 5.0;
        for (y, name, color) in names {
            figure.text(pos2(well.right() + 5.0, y.max(free)), Align2::LEFT_CENTER, printable(name), sans(12.0), color);
            free = y.max(free) + 13.0;
        }
        if let Some(gap) = present_gap(input.replay).filter(|_| plot.is_of_depth_gaps) {
            figure.dot(at(gap), 4.5, theme.picked, theme.well);
            let meaning = format!("here: {} apart", brief(gap[1]));
            let end = well.left_top() + vec2(sans(12.0).width(&meaning) + 26.0, 11.0);
            figure.legend(end, &[(LegendKey::Solid(theme.picked), &meaning)]);
        }
        Vec::new()
    }
}
