//! The one or two runs that are stepped, and playing them.

use super::Player;
use crate::replay::{Replay, Stride};
use crate::text::count;

#[derive(Clone, Copy, PartialEq)]
pub enum Speed {
    StepsPerSecond(u32),
    WholeRunIn(u32),
}

pub const SPEEDS: [Speed; 10] = [
    Speed::StepsPerSecond(1),
    Speed::StepsPerSecond(2),
    Speed::StepsPerSecond(4),
    Speed::StepsPerSecond(10),
    Speed::StepsPerSecond(30),
    Speed::StepsPerSecond(100),
    Speed::StepsPerSecond(1000),
    Speed::WholeRunIn(60),
    Speed::WholeRunIn(15),
    Speed::WholeRunIn(4),
];

impl Speed {
    pub fn label(self) -> String {
        match self {
            Self::StepsPerSecond(1) => "1 step/s".into(),
            Self::StepsPerSecond(steps) => format!("{} steps/s", count(steps)),
            Self::WholeRunIn(seconds) => format!("all in {seconds} s"),
        }
    }
}

/// How the second run keeps up with the one that leads.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    ByWork,
    ByRow,
    Apart,
}

pub struct Playback {
    pub first: Player,
    /// Only in the Compare tab.
    pub second: Option<Player>,
    pub second_leads: bool,
    pub pace: Pace,
    pub is_playing: bool,
    /// Whether the hint about the first keys still shows.
    pub shows_hint: bool,
    /// An index into [`SPEEDS`], and a stride, once the user has chosen them.
    pub chosen_speed: Option<usize>,
    pub chosen_stride: Option<Stride>,
    /// The part of a step that playing has earned.
    owed: f64,
}

impl Playback {
    pub fn new(first: Player, shows_hint: bool) -> Self {
        Self {
            first,
            second: None,
            second_leads: false,
            pace: Pace::ByRow,
            is_playing: false,
            shows_hint,
            chosen_speed: None,
            chosen_stride: None,
            owed: 0.0,
        }
    }

    pub fn players(&self) -> impl Iterator<Item = &Player> {
        std::iter::once(&self.first).chain(&self.second)
    }

    /// The run that the keys and the timeline move.
    pub fn leader(&self) -> &Player {
        self.second.as_ref().filter(|_| self.second_leads).unwrap_or(&self.first)
    }

    pub fn leader_mut(&mut self) -> &mut Player {
        self.second.as_mut().filter(|_| self.second_leads).unwrap_or(&mut self.first)
    }

    /// What the down and up keys step by.
    pub fn stride(&self) -> Stride {
        let offered = self.leader().replay.strides();
        self.chosen_stride
            .filter(|chosen| offered.contains(chosen))
            .or(offered.first().copied())
            .unwrap_or(Stride::Event)
    }

    /// The chosen speed, or else one that suits the length of the run.
    pub fn speed(&self) -> usize {
        self.chosen_speed.unwrap_or(match self.leader().replay.steps.len() {
            ..=2000 => 2,
            2001..=20_000 => 4,
            _ => 8,
        })
    }

    pub fn go(&mut self, step: usize) {
        self.is_playing = false;
        self.shows_hint = false;
        self.leader_mut().go(step);
    }

    pub fn toggle_play(&mut self) {
        let starts = !self.is_playing;
        let replay = &self.leader().replay;
        let is_over = replay.at() == replay.steps.len() && !replay.is_recording();
        self.go(if starts && is_over { 0 } else { replay.at() });
        self.is_playing = starts;
        self.owed = 1.0;
    }

    /// Plays on for so many seconds.
    pub fn play(&mut self, seconds: f64) {
        if !self.is_playing {
            return;
        }
        let at = self.leader().replay.at();
        let total = self.leader().replay.steps.len();
        self.owed += match SPEEDS[self.speed()] {
            Speed::StepsPerSecond(steps) => f64::from(steps) * seconds,
            Speed::WholeRunIn(duration) => total as f64 * seconds / f64::from(duration),
        };
        let next = at + self.owed as usize;
        self.owed = self.owed.fract();
        let leader = self.leader_mut();
        if let Some((from, to)) = leader.looped {
            let starts_over = at < from || (at >= to.min(total) && next > at);
            leader.go(if starts_over { from } else { next.min(to) });
        } else {
            leader.go(next);
            self.is_playing = next < total || self.leader().replay.is_recording();
        }
    }

    /// Moves the run that does not lead to the matching step.
    pub fn keep_pace(&mut self) {
        let Some(second) = self.second.as_mut().filter(|_| self.pace != Pace::Apart) else { return };
        let (leader, follower) = if self.second_leads { (second, &mut self.first) } else { (&mut self.first, second) };
        follower.go(matching_step(&leader.replay, &follower.replay, self.pace));
    }
}

/// The step of `follower` that matches where `leader` stands.
fn matching_step(leader: &Replay, follower: &Replay, pace: Pace) -> usize {
    let before_rows = |replay: &Replay| replay.steps.rows.after(0).map(|first| 0..first);
    let by_row = || match leader.state().ledger.scan.row {
        Some(row) => leader.row_steps(row).zip(follower.row_steps(row)),
        None => before_rows(leader).zip(before_rows(follower)),
    };
    let (from, to) = (pace == Pace::ByRow)
        .then(by_row)
        .flatten()
        .unwrap_or((0..leader.steps.len() + 1, 0..follower.steps.len() + 1));
    let share = (leader.at().saturating_sub(from.start)) as f64 / (from.len() - 1).max(1) as f64;
    to.start + (share * (to.len() - 1) as f64).round() as usize
}
