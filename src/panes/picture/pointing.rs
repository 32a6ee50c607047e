//! What is under the pointer, and what has been picked.

use egui::Pos2;
use zstep_api::{Cell, Polygon, Rect as Area, Sample};

use crate::families::present_span;
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Highlight, Look, Theme, pen};
use crate::panes::Focus;
use crate::replay::Replay;
use crate::scene::distance_to_segment;
use crate::text::{pluralize, real};

pub fn edge_near(polygons: &[Polygon], port: &Viewport, point: Pos2) -> Highlight {
    let at = port.position(point);
    let edges = polygons.iter().flat_map(|polygon| {
        let sides = polygon.corners().iter().zip(polygon.corners().iter().cycle().skip(1));
        sides
            .zip(0..)
            .map(move |((a, b), index)| (distance_to_segment(at, a.position(), b.position()), polygon.id, index))
    });
    let nearest = edges.filter(|edge| edge.0 * f64::from(port.scale) < 5.0).min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or(Highlight::default(), |(_, polygon, index)| Highlight::of_edge(polygon, index))
}

/// Frames the pixel under the pointer, and the picked one.
pub fn mark_pixels(figure: &mut Figure, port: &Viewport, focus: &Focus) {
    let ink = Theme::DARK;
    let picked = if figure.theme.picked == figure.theme.accent { ink.accent } else { ink.picked };
    for (pixel, color, least) in [(focus.hover.pixel, ink.text, 0.0), (focus.pixel, picked, 9.0)] {
        let Some(rect) = pixel.map(|(x, y)| port.rect(Area::pixel(x, y))) else { continue };
        let rect = rect.expand((least - rect.width()).max(0.0) / 2.0);
        if rect.width() >= 4.0 {
            figure.clipped(port.window, |figure| {
                figure.frame(rect, pen(3.5, ink.well));
                figure.frame(rect, pen(1.8, color));
            });
        }
    }
}

/// What is under the pointer, in words.
pub fn read_out(replay: &Replay, focus: &Focus) -> Option<String> {
    let frame = replay.view().frame();
    let state = replay.state();
    let (x, y) = focus.hover.pixel.filter(|&(x, y)| frame.contains(x, y))?;
    if let Some(level) = focus.level_in(replay) {
        let cell = Cell { level, x: x >> level, y: y >> level };
        return Some(format!("L{level} cell ({}, {})  farthest {}", cell.x, cell.y, cell_depth(replay, cell)));
    }
    let named = |sample: Sample| {
        let at = if replay.narrator.is_program() { "rightly at" } else { "at" };
        Some(format!("{} {at} {}", replay.narrator.face(sample.face()?), real(replay.narrator.depth(sample))))
    };
    let shown = state.picture.get(x, y);
    let loser = || {
        let (span, _) = present_span(replay).filter(|(span, _)| span.area().contains(x, y))?;
        if state.part.is_some_and(|done| usize::from(x - span.x0) >= done) {
            return None;
        }
        let rivals = [span.sample(x), *state.before.get(usize::from(x - span.x0))?];
        named(rivals.into_iter().find(|&sample| sample != shown)?)
    };
    let more = if focus.look == Look::Overdraw {
        let writes = state.overdraw[usize::from(y) * usize::from(frame.width()) + usize::from(x)];
        format!("  {}", pluralize(writes, "write"))
    } else {
        loser().map_or(String::new(), |loser| format!("  hides {loser}"))
    };
    Some(format!("({x}, {y})  {}{more}", named(shown).unwrap_or_else(|| "empty".into())))
}

fn cell_depth(replay: &Replay, cell: Cell) -> String {
    let depth = replay.narrator.units.stored(replay.view(), replay.state().farthest(cell));
    if depth.is_finite() { real(depth) } else { "empty".into() }
}
