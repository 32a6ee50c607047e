use crate::platform::Stopwatch;
use crate::replay::{Replay, Status};
use crate::run::{ChosenAlgorithm, Viewpoint};

/// What it takes to record a run and to scrub through it.
#[derive(Clone, Debug)]
pub struct ReplayCost {
    pub events: usize,
    pub record_ms: f64,
    pub median_seek_ms: f64,
    pub p99_seek_ms: f64,
    pub bytes: usize,
    pub complete: bool,
}

pub fn replay_cost(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> ReplayCost {
    const SEEKS: u64 = 300;
    let start = Stopwatch::start();
    let mut replay = Replay::record(viewpoint, algorithm);
    let record_ms = start.ms();
    let events = replay.steps.len();
    let seek = |turn: u64| {
        // Squaring scatters the targets, so that seeks go both ways and by any distance.
        let scattered = (turn * turn).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let start = Stopwatch::start();
        replay.seek(((scattered * (events as u64 + 1)) >> 32) as usize);
        start.ms()
    };
    let mut times: Vec<f64> = (1..=SEEKS).map(seek).collect();
    times.sort_by(f64::total_cmp);
    let median_seek_ms = times[times.len() / 2];
    let p99_seek_ms = times[times.len() * 99 / 100];
    ReplayCost {
        events,
        record_ms,
        median_seek_ms,
        p99_seek_ms,
        bytes: replay.bytes,
        complete: replay.status == Status::Complete,
    }
}
