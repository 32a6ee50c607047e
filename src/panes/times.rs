//! How long the course's algorithms take for this view, on this machine.

use egui::{Align2, Rect, vec2};

use super::awaited::Awaited;
use super::{Hotspot, Input, Pane};
use crate::bench::{Bench, Measurement, Plan};
use crate::charts::bars::Bars;
use crate::figure::{Figure, HEADING, MARGIN, Memo, sans};
use crate::platform::Cancellation;
use crate::run::{Registry, Viewpoint};

const ROW: f32 = 23.0;
/// Five algorithms, and a legend of up to three lines.
const HEIGHT: f32 = HEADING + 5.0 * ROW + 62.0;
const PLAN: Plan = Plan { runs: 5, orbit: 0.0 };

#[derive(Default)]
pub struct Times {
    /// Those of a view that is no longer on show are dropped, and their timing ends.
    results: Memo<Viewpoint, Awaited<(), Vec<Measurement>>>,
}

/// An algorithm that refuses the scene is left out.
fn time(viewpoint: Viewpoint, cancellation: &Cancellation) -> Vec<Measurement> {
    let registry = Registry::default();
    let world = &viewpoint.scene.world;
    let algorithms = registry.timed_in_course(world);
    let mut bench = Bench::new(viewpoint.clone(), PLAN, registry.reference(world));
    bench.cancellation = cancellation.clone();
    let mut round =
        || -> Vec<Measurement> { algorithms.iter().filter_map(|it| bench.measure(it, &mut || Ok(())).ok()).collect() };
    // A slow spell of the machine seldom meets the same algorithm twice.
    let quicker = |(a, b): (Measurement, Measurement)| if a.frame_ms.median <= b.frame_ms.median { a } else { b };
    round().into_iter().zip(round()).map(quicker).collect()
}

impl Pane for Times {
    fn id_and_title(&self) -> (&str, &str) {
        ("times", "Time for one frame")
    }

    fn outlasts_run(&self) -> bool {
        true
    }

    fn width(&mut self, _: &Input) -> f32 {
        400.0
    }

    fn height(&mut self, _: f32, _: &Input) -> f32 {
        HEIGHT
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let viewpoint = &input.replay.viewpoint;
        let note = format!("median of {} frames, {} × {}", PLAN.runs, viewpoint.size.0, viewpoint.size.1);
        let body = figure.heading(rect, self.title(), &note).shrink2(vec2(MARGIN, 0.0));
        let prepare = || {
            let viewpoint = viewpoint.clone();
            move |cancellation: &_| time(viewpoint, cancellation)
        };
        // A recording would compete with the timing.
        let awaited =
            Some(self.results.get(viewpoint.clone(), Awaited::default)).filter(|_| !input.replay.is_recording());
        let Some(results) = awaited.and_then(|awaited| awaited.follow((), false, input, prepare)) else {
            figure.text(body.min + vec2(0.0, 2.0), Align2::LEFT_TOP, "Timing…", sans(12.5), figure.theme.faint);
            return Vec::new();
        };
        let bars = Bars::new(results, body.width(), 1.05);
        let mut row = Rect::from_min_size(body.min, vec2(body.width(), ROW));
        for measured in &bars.ranked {
            bars.row(figure, row, measured, measured.algorithm.about().name == input.replay.about().name);
            row = row.translate(vec2(0.0, ROW));
        }
        bars.legend(figure, row.min + vec2(0.0, 4.0));
        Vec::new()
    }
}
