//! The times of several frames.

use zstep_api::{Stop, Target, View};

use crate::platform::Stopwatch;
use crate::run::Runner;

/// In milliseconds.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Spread {
    pub min: f64,
    pub median: f64,
    pub max: f64,
}

impl Spread {
    /// Medians that are within this share of each other differ by less than one run does from the next.
    const NOISE: f64 = 0.05;

    /// There must be at least one time.
    pub fn of(times: &[f64]) -> Self {
        let mut sorted = times.to_vec();
        sorted.sort_by(f64::total_cmp);
        Self { min: sorted[0], median: sorted[sorted.len() / 2], max: sorted[sorted.len() - 1] }
    }

    /// Whether all its frames were quicker than all of the other's, and by enough to tell.
    pub fn beats(self, other: Self) -> bool {
        self.max < other.min && self.median * (1.0 + Self::NOISE) < other.median
    }
}

/// Draws a frame with tracing compiled out, and returns its milliseconds. A program may give its own.
pub fn time_frame(runner: &mut Runner, view: &View, target: &mut Target) -> Result<f64, Stop> {
    let start = Stopwatch::start();
    runner.run_fast(view, target)?;
    let ms = start.ms();
    Ok(runner.own_frame_ms().unwrap_or(ms))
}
