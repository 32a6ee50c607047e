//! What several tables ask about the sweep.

use glam::DVec2;
use zstep_api::{Event, Lens, PolygonId};

use crate::replay::Replay;
use crate::text::{real, slope};

pub fn sweeps_up(replay: &Replay) -> bool {
    let steps = &replay.steps;
    steps.rows.all().first().is_some_and(|&first| *steps.event(first) != Event::RowStarted { y: 0 })
}

/// The first column whose centre is not left of x.
pub fn first_column(x: f64) -> f64 {
    (x - 0.5 - 1e-9).ceil().max(0.0)
}

/// The depth at the first pixel from x on, and its change in x and in y, on the row that the tables hold values for.
pub fn depths(replay: &Replay, polygon: PolygonId, x: f64) -> [f64; 3] {
    let view = replay.view();
    let scan = &replay.state().ledger.scan;
    let Some(polygon) = view.polygon(polygon) else { return [f64::NAN; 3] };
    let mut centre = DVec2::new(first_column(x), scan.row.unwrap_or(0).into()) + 0.5;
    if scan.advanced {
        centre.y += if sweeps_up(replay) { -1.0 } else { 1.0 };
    }
    let [here, right, below] = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|step| view.distance_on(&polygon, centre + step));
    [here, right - here, below - here]
}

/// A polygon's plane as an equation.
pub fn plane(replay: &Replay, id: PolygonId) -> String {
    let view = replay.view();
    let Some(plane) = view.polygon(id).map(|polygon| view.linear_plane(&polygon)) else { return String::new() };
    let term = |factor: f64, name: &str| {
        if factor.abs() < 1e-12 {
            return String::new();
        }
        let sign = if factor < 0.0 { '-' } else { '+' };
        format!(" {sign} {}{name}", slope(factor.abs(), 3).trim_start_matches('+'))
    };
    let (left, plane) =
        if matches!(view.camera().lens, Lens::Perspective { .. }) { ("1/z", -plane) } else { ("z", plane) };
    format!("{left} = {}{}{}", real(plane.z), term(plane.x, "x"), term(plane.y, "y"))
}
