//! The Fast tab's race of all algorithms on one view.

use std::time::Duration;

use zstep_api::Stop;

use crate::bench::{Bench, Measurement, Plan, Progress, Series};
use crate::platform::{IN_PAGE, Stopwatch, Task};
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::text::pluralize;

pub const PLAN: Plan = Plan { runs: 5, orbit: 0.0 };
const PAGE_LAP_MS: f64 = 200.0;
/// The window waits for a timing, since its own frames would compete with that.
pub const PATIENCE: Duration = Duration::from_millis(120);

type Lap = (Bench, Result<Progress, Stop>);

/// All algorithms, timed one after another.
pub struct Race {
    pub viewpoint: Viewpoint,
    pub waiting: Vec<ChosenAlgorithm>,
    running: Option<(ChosenAlgorithm, Task<Lap>)>,
    pub results: Vec<Measurement>,
    pub notes: Vec<String>,
}

impl Race {
    /// The `chosen` algorithm runs with its options, as in the live picture.
    pub fn start(registry: &Registry, viewpoint: Viewpoint, chosen: &ChosenAlgorithm, threads: usize) -> Self {
        let (mut algorithms, left_out) = registry.coping_with(&viewpoint.scene.world);
        for algorithm in algorithms.iter_mut().filter(|algorithm| algorithm.about().name == chosen.about().name) {
            *algorithm = chosen.clone();
        }
        let waiting = algorithms.into_iter().rev().map(|algorithm| algorithm.on_threads(threads)).collect();
        let mut race = Self { viewpoint, waiting, running: None, results: Vec::new(), notes: Vec::new() };
        if !left_out.is_empty() {
            let some = pluralize(left_out.len(), "algorithm");
            race.notes.push(format!("{some} that visit every face are left out, for the size of the scene."));
        }
        race.start_next(Bench::new(race.viewpoint.clone(), PLAN, registry.reference(&race.viewpoint.scene.world)));
        race
    }

    pub fn running(&self) -> Option<&ChosenAlgorithm> {
        self.running.as_ref().map(|(algorithm, _)| algorithm)
    }

    pub fn has_news(&self) -> bool {
        !self.results.is_empty() || self.running.is_none()
    }

    pub fn cancel(&mut self) {
        self.waiting.extend(self.running.take().map(|(algorithm, _)| algorithm));
    }

    fn start_next(&mut self, bench: Bench) {
        self.running = self.waiting.pop().map(|algorithm| Self::lap(bench, algorithm, None));
    }

    /// Measures an algorithm, or in a page as much of it as leaves time to draw.
    fn lap(mut bench: Bench, algorithm: ChosenAlgorithm, begun: Option<Box<Series>>) -> (ChosenAlgorithm, Task<Lap>) {
        let timed = algorithm.clone();
        let task = Task::when_asked(move |outbox| {
            bench.cancellation = outbox.cancellation.clone();
            let started = Stopwatch::start();
            let mut progress = match begun {
                Some(series) => bench.resume(series),
                None => bench.begin(&timed),
            };
            while !(outbox.is_cancelled() || (IN_PAGE && started.ms() > PAGE_LAP_MS)) {
                let Ok(Progress::Unfinished(series)) = progress else { break };
                progress = bench.resume(series);
            }
            outbox.send((bench, progress));
        });
        (algorithm, task)
    }

    /// Waits a while for the lap in hand, and tells whether it has ended.
    pub fn finish_lap(&mut self) -> bool {
        let Some((algorithm, task)) = &mut self.running else { return false };
        let Some((bench, progress)) = task.wait_at_most(PATIENCE) else { return false };
        match progress {
            Ok(Progress::Unfinished(series)) => {
                self.running = Some(Self::lap(bench, algorithm.clone(), Some(series)));
                return true;
            }
            Ok(Progress::Done(measured)) => self.results.push(*measured),
            Err(stop) => self.notes.push(stop.to_string()),
        }
        self.start_next(bench);
        true
    }
}
