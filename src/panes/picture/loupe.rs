//! An enlarged piece of a picture whose pixels are too small to follow, around the present step.

use egui::{Align2, Rect, Vec2, vec2};
use glam::DVec2;
use zstep_api::{Event, Rect as Area};

use crate::families::present_area;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, mono, pen};
use crate::panes::Input;
use crate::replay::Replay;
use crate::text::range;

/// Pixels of at least so many points need no loupe.
const READABLE: f32 = 6.0;
/// The least and the most points to a pixel within it.
const SCALES: [f32; 2] = [9.0, 24.0];
/// A step about the whole row leaves it where one of so many steps before has put it.
const LOOK_BACK: usize = 8;

/// The pixels that the present step is about, or else the latest step that is about some.
fn subject(replay: &Replay) -> Option<Area> {
    let row = replay.state().ledger.scan.row;
    let crossing = |x: f64, y: u16| Area::pixel((x as u16).min(replay.view().frame().x1 - 1), y);
    let place = |event: &Event| match *event {
        Event::EdgeClassified(edge) | Event::EdgeActivated(edge) => Some(crossing(edge.x, edge.row)),
        Event::EdgeCrossed { x, .. } | Event::IntervalSplit { x, .. } => Some(crossing(x.into(), row?)),
        Event::SpanDrawn { span, .. } => Some(Area { x1: span.x1.max(span.x0 + 1), ..span.area() }),
        Event::OctreeNodeVisited { area, .. } => Some(area).filter(|area| !area.is_empty()),
        _ => Some(replay.view().polygon(event.polygon()?)?.bounds),
    };
    let mut latest = replay.steps.range(replay.at().saturating_sub(LOOK_BACK)..replay.at() + 1).rev();
    present_area(replay).or_else(|| latest.find_map(|(_, step)| place(&step.event)))
}

/// Where the loupe stands and what it shows, if one is of use.
pub fn viewport(input: &Input) -> Option<Viewport> {
    let Input { replay, focus, picture, .. } = *input;
    let side = (picture.window.size().min_elem() * 0.42).min(210.0).round();
    let is_over = replay.at() == replay.steps.len() && replay.state().part.is_none() && !replay.is_recording();
    if focus.hides_loupe || focus.level_in(replay).is_some() || picture.scale >= READABLE || side < 80.0 || is_over {
        return None;
    }
    let area = subject(replay)?.intersect(picture.frame);
    let shown = picture.rect(area);
    // What is large can be seen as it is: in both directions, or in one if the pixels are nearly readable.
    let extent = if picture.scale >= READABLE / 2.0 { shown.size().max_elem() } else { shown.size().min_elem() };
    if area.is_empty() || extent > side / 3.0 {
        return None;
    }
    let scale = (side / (f32::from(area.width().max(area.height())) + 8.0)).clamp(SCALES[0], SCALES[1]);
    let scale = scale.max(2.0 * picture.scale).round();
    let pixels = f64::from(side / scale);
    // Of something that is too long for it, it shows the start; of something too tall, the scan line.
    let middle = |from: u16, to: u16| f64::from(from) + (f64::from(to - from) / 2.0).min(pixels / 2.0 - 2.0);
    let row = replay.state().ledger.scan.row.filter(|y| area.rows().contains(y) && f64::from(area.height()) > pixels);
    let centre = DVec2::new(middle(area.x0, area.x1), row.map_or(middle(area.y0, area.y1), |y| f64::from(y) + 0.5));

    let corners = [Align2::LEFT_BOTTOM, Align2::RIGHT_BOTTOM, Align2::LEFT_TOP, Align2::RIGHT_TOP];
    let places = corners.map(|corner| corner.align_size_within_rect(Vec2::splat(side), picture.window.shrink(6.0)));
    let is_in_the_way = |place: &Rect| place.expand(24.0).contains(picture.point(centre.x, centre.y));
    let window = places.into_iter().min_by_key(|place| (is_in_the_way(place), hidden_by(*place, input)))?;
    Some(picture.magnified(window, centre, scale))
}

/// Roughly how much of the final picture a loupe would hide in this place.
fn hidden_by(place: Rect, input: &Input) -> usize {
    let points = (0..64_u8).map(|index| place.lerp_inside(vec2((index % 8).into(), (index / 8).into()) / 7.0));
    let is_drawn =
        |&(x, y): &(u16, u16)| input.replay.final_picture.as_ref().is_some_and(|it| it.get(x, y).face().is_some());
    points.filter_map(|point| input.picture.pixel(point)).filter(is_drawn).count()
}

/// Draws the loupe's frame around its contents, and a line to what it enlarges.
pub fn mount(figure: &mut Figure, picture: &Viewport, loupe: &Viewport, contents: impl FnOnce(&mut Figure)) {
    let theme = figure.theme;
    let [a, b] =
        [loupe.window.min, loupe.window.max].map(|corner| loupe.position(corner)).map(|at| picture.point(at.x, at.y));
    let source = Rect::from_two_pos(a, b);
    figure.clipped(picture.window, |figure| {
        figure.frame(source, pen(1.0, theme.dim));
        figure.line(source.clamp(loupe.window.center()), loupe.window.clamp(source.center()), pen(1.0, theme.faint));
    });
    figure.block(loupe.window, 0.0, theme.well);
    contents(figure);
    figure.frame(loupe.window, pen(1.5, theme.dim));
    let visible = loupe.visible();
    let shown = format!("x {}, y {}", range(visible.x0, visible.x1), range(visible.y0, visible.y1));
    if mono(10.0).width(&shown) + 12.0 <= loupe.window.width() {
        figure.tag(loupe.window.left_bottom() + vec2(2.0, -2.0), Align2::LEFT_BOTTOM, &shown, 10.0, theme.raised);
    }
}
