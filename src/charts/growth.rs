//! Frame time against faces, pixels or layers, on two logarithmic axes.

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};

use super::names::label;
use crate::bench::sweep::Growth;
use crate::figure::{Axis, Figure, Pen, color_of, ink_on, mono, pen, sans};
use crate::scene::POLYGON_COLORS;
use crate::text::{bare, count, real};

const KEY_LINE: f32 = 18.0;
/// A browser's clock may read 0, which has no place on the axis.
const SHORTEST_MS: f64 = 1e-3;

/// How much of the height the key takes.
pub fn key_height(growth: &Growth) -> f32 {
    KEY_LINE * growth.curves.len() as f32
}

/// Curves are numbered as well as coloured. After seven, they are dashed.
fn stroke(curve: usize) -> Pen {
    let color = color_of(POLYGON_COLORS[curve % POLYGON_COLORS.len()]);
    Pen { dashed: curve / POLYGON_COLORS.len() % 2 == 1, ..pen(2.0, color) }
}

fn number(figure: &mut Figure, at: Pos2, curve: usize) {
    let color = stroke(curve).color;
    figure.dot(at, 7.0, color, color);
    figure.text(at, Align2::CENTER_CENTER, (curve + 1).to_string(), mono(10.0), ink_on(color));
}

/// `1,000`, `10k`, `1M`.
fn brief(amount: f64) -> String {
    match amount {
        1e6.. => format!("{}M", (amount / 1e5).round() / 10.0),
        1e4.. => format!("{}k", (amount / 1e3).round()),
        _ => count(amount.round() as u64),
    }
}

/// Draws the plot with its key below. Returns where each point of each curve stands.
pub fn draw(figure: &mut Figure, rect: Rect, growth: &Growth) -> Vec<Vec<Pos2>> {
    let theme = figure.theme;
    let (above, key) = rect.split_top_bottom_at_y(rect.bottom() - key_height(growth));
    let well = Rect::from_min_max(above.min + vec2(38.0, 18.0), above.max - vec2(22.0, 36.0));
    let times = growth.curves.iter().flat_map(|curve| &curve.frame_ms).flat_map(|spread| [spread.min, spread.max]);
    let across = Axis::around(growth.amounts.iter().map(|&amount| amount as f64), true);
    let up = Axis::around(times.map(|ms| ms.max(SHORTEST_MS)), true);
    let at =
        |amount: u64, ms: f64| well.lerp_inside(vec2(across.share(amount as f64), 1.0 - up.share(ms.max(SHORTEST_MS))));

    figure.block(well, 0.0, theme.well);
    figure.text(above.min, Align2::LEFT_TOP, "ms a frame", sans(12.0), theme.dim);
    let unit = format!("{}; both scales are logarithmic", growth.axis.unit());
    figure.text(pos2(well.center().x, well.bottom() + 17.0), Align2::CENTER_TOP, unit, sans(12.0), theme.dim);
    for &amount in &growth.amounts {
        let x = at(amount, 1.0).x;
        figure.line(pos2(x, well.top()), pos2(x, well.bottom()), pen(1.0, theme.rule));
        figure.text(pos2(x, well.bottom() + 3.0), Align2::CENTER_TOP, brief(amount as f64), mono(10.5), theme.dim);
    }
    for ms in up.fine_marks(well.height() / 24.0) {
        let y = at(1, ms).y;
        figure.line(pos2(well.left(), y), pos2(well.right(), y), pen(1.0, theme.rule));
        figure.text(pos2(well.left() - 4.0, y), Align2::RIGHT_CENTER, bare(&real(ms)), mono(10.5), theme.dim);
    }

    let mut places = Vec::new();
    for (index, curve) in growth.curves.iter().enumerate() {
        let stroke = stroke(index);
        let mut points: Vec<Pos2> = Vec::new();
        for (spread, &amount) in curve.frame_ms.iter().zip(&growth.amounts) {
            let point = at(amount, spread.median);
            figure.line(at(amount, spread.min), at(amount, spread.max), pen(1.0, stroke.color));
            figure.dot(point, 2.2, stroke.color, Color32::TRANSPARENT);
            if let Some(&before) = points.last() {
                figure.line(before, point, stroke);
            }
            points.push(point);
        }
        let line = key.min + vec2(8.0, KEY_LINE * (index as f32 + 0.5));
        number(figure, line, index);
        figure.text(line + vec2(14.0, 0.0), Align2::LEFT_CENTER, label(&curve.algorithm), sans(12.5), theme.text);
        places.push(points);
    }
    number_the_ends(figure, &places);
    places
}

/// A number that would cover another moves down.
fn number_the_ends(figure: &mut Figure, curves: &[Vec<Pos2>]) {
    let end = |(index, points): (usize, &Vec<Pos2>)| Some((index, *points.last()? + vec2(12.0, 0.0)));
    let mut ends: Vec<(usize, Pos2)> = curves.iter().enumerate().filter_map(end).collect();
    ends.sort_by(|a, b| a.1.y.total_cmp(&b.1.y));
    let mut taken: Vec<Pos2> = Vec::new();
    for (index, mut at) in ends {
        for other in taken.iter().filter(|other| (other.x - at.x).abs() < 15.0) {
            at.y = at.y.max(other.y + 15.5);
        }
        number(figure, at, index);
        taken.push(at);
    }
}
