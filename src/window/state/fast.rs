//! The Fast tab's choices, and what it has timed.

use super::race::Race;
use super::sweep_run::SweepRun;
use crate::bench::sweep::Axis;
use crate::platform::{Stopwatch, available_threads};

#[derive(Default)]
pub struct Fast {
    pub turntable: bool,
    pub all_threads: bool,
    /// The pixels that the window has room for.
    pub room: Option<(u16, u16)>,
    /// A size that has been chosen in place of that. The other tabs keep theirs.
    pub own_size: Option<(u16, u16)>,
    /// Which sweep is shown. With none, it is the race.
    pub axis: Option<Axis>,
    pub race: Option<Race>,
    /// The latest along each axis.
    pub sweeps: Vec<SweepRun>,
}

impl Fast {
    pub fn is_timing(&self) -> bool {
        self.race.as_ref().is_some_and(|race| race.running().is_some()) || self.sweeps.iter().any(SweepRun::is_running)
    }

    pub fn threads(&self) -> usize {
        if self.all_threads { available_threads() } else { 1 }
    }

    pub fn sweep(&self, axis: Axis) -> Option<&SweepRun> {
        self.sweeps.iter().find(|sweep| sweep.axis == axis)
    }

    /// A lap begins only here, so a short one is over before the window paints again.
    pub fn poll(&mut self) {
        const TURN_MS: f64 = 40.0;
        let started = Stopwatch::start();
        while started.ms() < TURN_MS && self.finish_lap() {}
    }

    fn finish_lap(&mut self) -> bool {
        self.race.as_mut().is_some_and(Race::finish_lap) || self.sweeps.iter_mut().any(SweepRun::finish_lap)
    }

    /// Keeps what has been measured so far.
    pub fn cancel(&mut self) {
        if let Some(race) = &mut self.race {
            race.cancel();
        }
        for sweep in &mut self.sweeps {
            sweep.cancel();
        }
    }

    pub fn forget_timings(&mut self) {
        self.race = None;
        self.sweeps.clear();
    }
}
