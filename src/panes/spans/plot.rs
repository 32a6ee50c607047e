//! The plot under the picture: depth along the present row, or the depths that the pyramid has compared.

use egui::{Align2, Pos2, Rect, pos2, vec2};
use glam::DVec2;
use zstep_api::{Capability, Kind, PolygonId, Sample};

use crate::families::{
    CellTest, Narrator, candidate_nearest, descent, present_area, present_polygon, present_span, splits_on_row,
};
use crate::figure::viewport::{Viewport, round_step};
use crate::figure::{Figure, HEADING, LegendKey, MARGIN, color_of, mono, pen, sans};
use crate::panes::{Hotspot, Input, Pane};
use crate::replay::Replay;
use crate::scene::{Units, distance_to_segment};
use crate::text::real;

const MAX_SEGMENTS: usize = 400;
const MAX_LABELS: usize = 8;

pub struct DepthPlot;

impl Pane for DepthPlot {
    fn id_and_title(&self) -> (&str, &str) {
        ("depth-plot", "Depth plot")
    }

    fn applies(&mut self, input: &Input) -> bool {
        input.replay.state().ledger.last_row.is_some() || input.replay.uses(Capability::ZPyramid)
    }

    fn height(&mut self, _: f32, _: &Input) -> f32 {
        140.0
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        plot(figure, rect, &input.picture, input.replay);
        Vec::new()
    }
}

fn plot(figure: &mut Figure, rect: Rect, port: &Viewport, replay: &Replay) {
    let tests = descent(replay);
    let well =
        Rect::from_x_y_ranges(rect.left() + 52.0..=rect.right() - MARGIN, rect.top() + HEADING..=rect.bottom() - 8.0);
    let legend_at = figure.heading_end(rect);
    let theme = figure.theme;
    let roomy = rect.width() > 520.0;
    let drawing = present_span(replay).is_some_and(|(_, tested)| tested);
    if replay.uses(Capability::ZPyramid) && !drawing {
        figure.heading(rect, "Farthest depth in each tested cell", "");
        if roomy {
            figure.legend_of_marks(legend_at, theme.dim);
        }
        return cells(figure, well, replay, &tests);
    }
    let Some(y) = replay.state().ledger.last_row else {
        figure.heading(rect, "Depth along the row", "");
        return placeholder(figure, well, "Once a row is drawn, its depths are plotted here.");
    };
    // The program's own depths are not known.
    let depth = if replay.narrator.is_program() { "Right depth" } else { "Depth" };
    figure.heading(rect, &format!("{depth} along row {y}"), "");
    if roomy {
        let keys = [
            (LegendKey::Line(pen(1.0, theme.text)), "stored"),
            (LegendKey::Dot, "written"),
            (LegendKey::Ring, "failed"),
        ];
        let untested = [(keys[0].0, "drawn"), (LegendKey::Dot, "painted now")];
        let is_tested = replay.steps.tests_spans && !replay.steps.kinds.contains(&Kind::RoundedDepthTested);
        figure.legend(legend_at, if is_tested { &keys } else { &untested });
    }
    // Columns line up with those of the picture above.
    row(figure, Rect::from_x_y_ranges(port.window.x_range(), well.y_range()), port, replay, y);
}

fn placeholder(figure: &mut Figure, well: Rect, text: &str) {
    figure.block(well, 0.0, figure.theme.panel);
    figure.text(well.center(), Align2::CENTER_CENTER, text, sans(13.0), figure.theme.faint);
}

/// Near is at the top.
struct Axis {
    well: Rect,
    near: f64,
    far: f64,
    units: Units,
}

impl Axis {
    fn new(well: Rect, replay: &Replay, distances: impl Iterator<Item = f64>) -> Self {
        let units = replay.narrator.units;
        // Rounded as they are shown, depths that are all the same have no range.
        let (near, far) = distances
            .map(|distance| units.sign() * units.depth(distance))
            .filter(|depth| depth.is_finite())
            .fold((f64::MAX, f64::MIN), |(near, far), depth| (near.min(depth), far.max(depth)));
        let (near, far) = if near <= far { (near, far) } else { (0.0, 1.0) };
        let margin = if far - near > 1e-7 * near.abs() { (far - near) * 0.14 } else { near.abs().max(1.0) * 0.1 };
        Self { well, near: near - margin, far: far + margin, units }
    }

    fn y(&self, depth: f64) -> f32 {
        let share =
            if depth.is_finite() { ((depth - self.near) / (self.far - self.near)).clamp(-50.0, 50.0) } else { 0.98 };
        self.well.top() + share as f32 * self.well.height()
    }

    /// It leaves the numbers out around a depth that has a tag of its own.
    fn draw(&self, figure: &mut Figure, tagged: Option<f64>) {
        let theme = figure.theme;
        let step = round_step(self.far - self.near, f64::from(self.well.height()) / 14.0);
        figure.block(self.well, 0.0, theme.panel);
        let marks = (0..20).map(|mark| ((self.near / step).ceil() + f64::from(mark)) * step);
        for depth in marks.take_while(|&depth| depth < self.far) {
            let decimals = (-step.log10().floor()).max(0.0) as usize;
            let label = Some(format!("{:.decimals$}", self.units.sign() * depth + 0.0))
                .filter(|label| label.len() <= 6)
                .unwrap_or_else(|| real(self.units.sign() * depth));
            let y = self.y(depth);
            figure.line(
                pos2(self.well.left(), y),
                pos2(self.well.right(), y),
                pen(1.0, theme.rule.gamma_multiply(0.6)),
            );
            if tagged.is_none_or(|tagged| (self.y(tagged) - y).abs() > 13.0) {
                figure.text(pos2(self.well.left() - 5.0, y), Align2::RIGHT_CENTER, label, mono(10.5), theme.faint);
            }
        }
    }
}

fn row(figure: &mut Figure, well: Rect, port: &Viewport, replay: &Replay, y: u16) {
    let view = replay.view();
    let state = replay.state();
    let theme = figure.theme;
    let visible = port.visible();
    let present = present_polygon(replay);
    let mut ids: Vec<PolygonId> = Vec::from_iter(present);
    let in_sight = |left: f64, right: f64| right >= f64::from(visible.x0) && left <= f64::from(visible.x1);
    let active = state.ledger.scan.polygons().into_iter().filter(|polygon| match polygon.edges()[..] {
        [first, .., last] => in_sight(first.x_on_row, last.x_on_row),
        _ => false,
    });
    ids.extend(active.map(|polygon| polygon.id).filter(|&id| Some(id) != present).take(MAX_SEGMENTS));

    // Under perspective a straight polygon is a curve here, so each span is drawn in pieces.
    let mut curves: Vec<(PolygonId, Vec<DVec2>)> = Vec::new();
    for polygon in ids.iter().rev().filter_map(|&id| view.polygon(id)) {
        let _ = polygon.each_span(zstep_api::Rect::new(visible.columns(), y..y + 1), |_, columns| {
            let pieces = columns.len().min(12) as u32;
            let xs = (0..=pieces).map(|piece| {
                f64::from(columns.start) + 0.5 + f64::from(piece) / f64::from(pieces) * (columns.len() - 1) as f64
            });
            let point = |x: f64| DVec2::new(x, view.distance_on(&polygon, DVec2::new(x, f64::from(y) + 0.5)));
            let ends = [columns.start, columns.end].map(|x| point(x.into()));
            curves.push((polygon.id, [ends[0]].into_iter().chain(xs.map(point)).chain([ends[1]]).collect()));
            Ok::<(), ()>(())
        });
    }
    let distance = |sample: Sample| view.distance(sample.depth());
    let steady = replay.depth_range.filter(|_| visible == port.frame).into_iter().flat_map(<[f64; 2]>::from);
    let stored = visible.columns().map(|x| distance(state.picture.get(x, y)));
    let within = curves.iter().flat_map(|(_, points)| points[1..points.len() - 1].iter().map(|point| point.y));
    let axis = Axis::new(well, replay, steady.chain(stored).chain(within));
    axis.draw(figure, None);

    let at = |x: f64, depth: f64| pos2(port.point(x, 0).x, axis.y(depth));
    let band = |area: zstep_api::Rect| Rect::from_x_y_ranges(port.rect(area).x_range(), well.y_range());
    figure.clipped(well, |figure| {
        figure.text(well.left_top() + vec2(5.0, 2.0), Align2::LEFT_TOP, "near", sans(11.5), theme.faint);
        figure.text(well.left_bottom() + vec2(5.0, -4.0), Align2::LEFT_BOTTOM, "far", sans(11.5), theme.faint);
        let span = present_span(replay);
        if let Some(area) = present_area(replay).filter(|_| span.is_some()) {
            figure.block(band(area), 0.0, theme.accent.gamma_multiply(0.1));
            figure.line(band(area).left_top(), band(area).right_top(), pen(3.0, theme.accent));
        }
        for x in splits_on_row(replay).into_iter().map(|x| port.point(x, 0).x) {
            figure.line(pos2(x, well.top()), pos2(x, well.bottom()), pen(1.0, theme.accent));
        }
        for (id, points) in &curves {
            let stroke =
                pen(if curves.len() > 30 { 1.5 } else { 2.5 }, color_of(replay.viewpoint.scene.face_color(id.face)));
            let points: Vec<Pos2> = points.iter().map(|point| at(point.x, point.y)).collect();
            for pair in points.windows(2) {
                figure.line(pair[0], pair[1], stroke);
            }
        }
        let mut last = None::<Pos2>;
        let stride = (1.0 / port.scale).ceil() as u16;
        for x in visible.columns().step_by(stride.into()) {
            let depth = distance(state.picture.get(x, y));
            let from = at(x.into(), depth);
            let to = at((x + stride).into(), depth);
            if let Some(last) = last.filter(|last| last.y != from.y) {
                figure.line(last, from, pen(1.0, theme.text));
            }
            figure.line(from, to, pen(1.0, theme.text));
            last = Some(to);
        }
        if let Some((span, tested)) = span.filter(|_| port.scale >= 4.0) {
            let color = color_of(replay.viewpoint.scene.face_color(span.polygon.face));
            for (x, old) in (span.x0..span.x1).zip(&state.before).take(state.part.unwrap_or(usize::MAX)) {
                let fill = if !tested || span.sample(x) < *old { color } else { theme.panel };
                figure.dot(at(f64::from(x) + 0.5, distance(span.sample(x))), (port.scale / 3.0).min(3.2), fill, color);
            }
        }
        if curves.len() <= MAX_LABELS {
            let lines = curves.iter().map(|(id, points)| (*id, points.iter().map(|it| at(it.x, it.y)).collect()));
            label(figure, well, &lines.collect::<Vec<_>>(), &replay.narrator);
        }
    });
}

/// Names each line where the name is well clear of the other lines, and nearer to its own.
fn label(figure: &mut Figure, well: Rect, lines: &[(PolygonId, Vec<Pos2>)], narrator: &Narrator) {
    /// More room than this makes no place better.
    const CLEAR: f64 = 14.0;
    let point = |at: Pos2| DVec2::new(at.x.into(), at.y.into());
    let distance = |at: Pos2, line: &[Pos2]| {
        line.windows(2).map(|two| distance_to_segment(point(at), point(two[0]), point(two[1]))).fold(f64::MAX, f64::min)
    };
    let mut taken: Vec<Rect> = Vec::new();
    for (id, line) in lines {
        let size = vec2(mono(11.0).width(&narrator.badge(*id)) + 10.0, 17.0);
        let others = |at: Pos2| lines.iter().filter(|(other, _)| other != id).map(move |(_, line)| distance(at, line));
        let lead = |place: &Rect| {
            (others(place.center()).fold(f64::MAX, f64::min) - distance(place.center(), line)).min(CLEAR)
        };
        // Of equally good places the last is taken: above the line, and near its middle.
        let mut along: Vec<usize> = (0..line.len()).collect();
        along.sort_by_key(|&index| std::cmp::Reverse(index.abs_diff(line.len() / 2)));
        let places = [0.0, 14.0, -14.0].into_iter().flat_map(|offset| {
            along.iter().map(move |&index| Rect::from_center_size(line[index] + vec2(0.0, offset), size))
        });
        let free =
            places.filter(|place| well.contains_rect(*place) && !taken.iter().any(|other| other.intersects(*place)));
        if let Some(place) = free.max_by(|a, b| lead(a).total_cmp(&lead(b))) {
            taken.push(figure.badge(place.center(), Align2::CENTER_CENTER, *id, narrator, 11.0));
        }
    }
}

/// A bar for each cell, hanging from the top down to its farthest depth. What lies below a bar is hidden by it.
fn cells(figure: &mut Figure, well: Rect, replay: &Replay, tests: &[CellTest]) {
    const WIDTH: f32 = 74.0;
    if tests.is_empty() {
        let text = "When a polygon or a node is put to the pyramid, the depths compared appear here.";
        return placeholder(figure, well, text);
    }
    let theme = figure.theme;
    let first = tests.len().saturating_sub((well.width() / WIDTH).max(1.0) as usize);
    let shown = &tests[first..];
    let well = well.with_max_y(well.bottom() - 15.0);
    let depths = shown.iter().flat_map(|test| [test.nearest, test.farthest]);
    let mut axis = Axis::new(well, replay, depths.chain(replay.depth_range.map(|range| range.0)));
    axis.near -= (axis.far - axis.near) * 0.2;
    axis.draw(figure, candidate_nearest(replay));
    for (test, place) in shown.iter().zip(0_u16..) {
        let left = well.left() + WIDTH * f32::from(place);
        let bottom = axis.y(test.farthest).max(well.top() + 3.0);
        let bar = Rect::from_x_y_ranges(left + 8.0..=left + WIDTH - 8.0, well.top()..=bottom);
        let color = if test.is_present { theme.text } else { theme.dim };
        figure.mark_cell(bar, test.mark, pen(1.0, color));
        let value = replay.narrator.brief_depth(test.farthest);
        figure.tag(pos2(bar.center().x, well.top() + 2.0), Align2::CENTER_TOP, &value, 11.0, theme.panel);
        let nearest = axis.y(test.nearest);
        figure.line(pos2(left, nearest), pos2(left + WIDTH, nearest), pen(2.0, theme.accent));
        let label = format!("L{} ({}, {})", test.cell.level, test.cell.x, test.cell.y);
        let color = if test.is_present { theme.accent } else { theme.dim };
        figure.text(pos2(bar.center().x, well.bottom() + 3.0), Align2::CENTER_TOP, label, sans(11.0), color);
    }
    if let Some(nearest) = candidate_nearest(replay) {
        let at = pos2(well.left() - 1.0, axis.y(nearest));
        figure.tag(at, Align2::RIGHT_CENTER, &replay.narrator.brief_depth(nearest), 10.5, theme.accent);
    }
}
