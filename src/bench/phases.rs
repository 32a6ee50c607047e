//! Time by phase, from a run that makes no events.

use zstep_api::{Event, PhaseGroup, Sink, Stop};

use crate::platform::Stopwatch;

/// In the order in which they are shown, each with its label.
pub const PHASE_GROUPS: [(PhaseGroup, &str); 6] = [
    (PhaseGroup::Transforming, "transforming"),
    (PhaseGroup::Ordering, "tables and sorting"),
    (PhaseGroup::Culling, "culling"),
    (PhaseGroup::Drawing, "drawing"),
    (PhaseGroup::Clearing, "clearing"),
    (PhaseGroup::Other, "other work"),
];

pub fn phase_label(phase: &str) -> String {
    phase.replace('_', " ")
}

struct Phase {
    name: &'static str,
    ms: f64,
    entries: u32,
}

pub struct Timer {
    phases: Vec<Phase>,
    running: Option<usize>,
    since: Stopwatch,
}

impl Timer {
    pub fn start() -> Self {
        Self { phases: Vec::new(), running: None, since: Stopwatch::start() }
    }

    /// Ends the last phase.
    pub fn stopped(mut self) -> Self {
        self.stop_phase();
        self
    }

    /// The time in all phases.
    pub fn ms(&self) -> f64 {
        self.phases.iter().map(|phase| phase.ms).sum()
    }

    /// Each phase's part of `total`, after what reading the clock cost has been taken off.
    pub fn share_out(&self, total: f64) -> Vec<(&'static str, f64)> {
        // Amid other work a switch costs more than alone. That is why this run took longer than the total, within reason.
        let alone = Self::cost_of_a_switch();
        let entries: u32 = self.phases.iter().map(|phase| phase.entries).sum();
        let per_entry = ((self.ms() - total) / f64::from(entries.max(1))).clamp(alone, 3.0 * alone);
        let net = |phase: &Phase| (phase.ms - per_entry * f64::from(phase.entries)).max(0.0);
        let sum: f64 = self.phases.iter().map(net).sum();
        // A browser's clock is too coarse to see a short frame at all.
        let share = |phase: &Phase| if sum > 0.0 { net(phase) / sum } else { 1.0 / self.phases.len() as f64 };
        self.phases.iter().map(|phase| (phase.name, total * share(phase))).collect()
    }

    fn cost_of_a_switch() -> f64 {
        const SWITCHES: u32 = 500;
        let batch = |_| {
            let mut timer = Self::start();
            let start = Stopwatch::start();
            for _ in 0..SWITCHES {
                timer.phase("calibration");
            }
            start.ms() / f64::from(SWITCHES)
        };
        (0..5).map(batch).fold(f64::INFINITY, f64::min)
    }

    fn stop_phase(&mut self) {
        let lap = self.since.lap();
        if let Some(running) = self.running.take() {
            self.phases[running].ms += lap;
        }
    }
}

impl Sink for Timer {
    fn step(&mut self, _: Event, _: u8) -> Result<(), Stop> {
        Ok(())
    }

    fn wants_events(&self) -> bool {
        false
    }

    fn phase(&mut self, name: &'static str) {
        self.stop_phase();
        let index = self.phases.iter().position(|phase| phase.name == name).unwrap_or_else(|| {
            self.phases.push(Phase { name, ms: 0.0, entries: 0 });
            self.phases.len() - 1
        });
        self.phases[index].entries += 1;
        self.running = Some(index);
    }
}
