//! The Fast tab's choices, and what it has timed.

use super::race::Race;
use super::sweep_run::SweepRun;
use crate::bench::sweep::Axis;
use crate::platform::available_threads;

#[derive(Default)]
pub struct Fast {
    pub turntable: bool,
    pub all_threads: bool,
    /// The pixels that the window has room for.
    pub room: Option<(u16, u16)>,
    /// Whether a size has been chosen, which then holds in place of that.
    pub has_own_size: bool,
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

    pub fn poll(&mut self) {
        if let Some(race) = &mut self.race {
            race.poll();
        }
        for sweep in &mut self.sweeps {
            sweep.poll();
        }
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
