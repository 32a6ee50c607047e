//! The one or two runs that are stepped, and playing them.

use super::{Place, Player};
use crate::families::has_motion;
use crate::replay::{Position, Replay, Stride};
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
    /// Where the second run is to open, apart from the first.
    pub second_wants: Option<Place>,
    pub second_leads: bool,
    pub pace: Pace,
    pub is_playing: bool,
    /// Whether the hint about the first keys still shows.
    pub shows_hint: bool,
    /// An index into [`SPEEDS`], and a stride, once the user has chosen them.
    pub chosen_speed: Option<usize>,
    pub chosen_stride: Option<Stride>,
    /// The part of a step that playing has earned. `None` before its first frame, which makes just one.
    owed: Option<f64>,
    motion: Option<Motion>,
    journey: Option<Journey>,
}

/// The way from one stop of a lesson to the next.
struct Journey {
    serial: u64,
    /// The places that are still to be shown, the next last.
    waypoints: Vec<Position>,
    seconds_each: f64,
    /// The time until the next. `None` before its first frame.
    waiting: Option<f64>,
}

/// The most time that a journey takes, and the most places that it shows.
const JOURNEY: (f64, usize) = (1.8, 45);

/// The animation of the step that the leader has just made. The state is already that after the step.
struct Motion {
    /// The recording, and the place in it.
    of: (u64, Position),
    seconds: f64,
    /// `None` until its first frame, whose time was spent waiting for the key.
    elapsed: Option<f64>,
}

/// How long the motion of a single step takes, and the least that is worth showing.
const MOTION_SECONDS: [f64; 2] = [0.45, 0.08];

impl Playback {
    pub fn new(first: Player, shows_hint: bool) -> Self {
        Self {
            first,
            second: None,
            second_wants: None,
            second_leads: false,
            pace: Pace::ByRow,
            is_playing: false,
            shows_hint,
            chosen_speed: None,
            chosen_stride: None,
            owed: None,
            motion: None,
            journey: None,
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
        let chosen = self.chosen_stride.filter(|chosen| offered.contains(chosen));
        chosen.or(offered.first().copied()).unwrap_or(Stride::Event)
    }

    /// The chosen speed, or else one that suits the length of the run.
    pub fn speed(&self) -> usize {
        self.chosen_speed.unwrap_or(match self.leader().replay.steps.len() {
            ..=2000 => 2,
            2001..=20_000 => 4,
            _ => 8,
        })
    }

    pub fn go(&mut self, to: impl Into<Position>) {
        self.is_playing = false;
        self.shows_hint = false;
        self.motion = None;
        self.journey = None;
        self.leader_mut().go(to);
    }

    pub fn want_stop(&mut self, index: usize) {
        self.is_playing = false;
        self.journey = None;
        self.first.want(Place::Stop(index));
    }

    /// Goes to a stop of the present run, and if that lies ahead, plays the steps between.
    pub fn travel_to_stop(&mut self, index: usize) {
        let from = self.first.replay.position();
        let to = self.first.find_stop(index);
        let parts =
            (1..=to.part.unwrap_or(0)).filter(|&part| from.step < to.step || from.part.is_some_and(|done| done < part));
        let steps = from.step + usize::from(from.part.is_none())..to.step + usize::from(to.part.is_none());
        let every = steps.len().div_ceil(JOURNEY.1).max(1);
        let parts = parts.rev().take(JOURNEY.1).map(|part| Position { part: Some(part), ..to });
        let waypoints: Vec<Position> = parts.chain(steps.rev().step_by(every).map(Position::from)).collect();
        self.go(if waypoints.is_empty() { to } else { from });
        let seconds_each = (JOURNEY.0 / waypoints.len().max(1) as f64).min(MOTION_SECONDS[0]);
        self.journey = Some(Journey { serial: self.first.replay.serial, waypoints, seconds_each, waiting: None });
    }

    pub fn is_travelling(&self) -> bool {
        self.journey.as_ref().is_some_and(|it| it.serial == self.first.replay.serial && !it.waypoints.is_empty())
    }

    /// Travels on for so many seconds. A slow frame leaves places out, and does not make the journey longer.
    pub fn travel(&mut self, seconds: f64) {
        let is_travelling = self.is_travelling();
        let Some(journey) = self.journey.as_mut().filter(|_| is_travelling) else { return };
        let waiting = journey.waiting.insert(journey.waiting.map_or(0.0, |waiting| waiting - seconds));
        let mut next = None;
        while *waiting <= 0.0 && !journey.waypoints.is_empty() {
            next = journey.waypoints.pop();
            *waiting += journey.seconds_each;
        }
        let seconds = if journey.waypoints.is_empty() { MOTION_SECONDS[0] } else { journey.seconds_each };
        if let Some(next) = next {
            let from = self.first.replay.position();
            self.first.go(next);
            self.start_motion(from, seconds);
        }
    }

    /// Goes there, and shows how that step comes about.
    pub fn step(&mut self, to: Position) {
        let from = self.leader().replay.position();
        self.go(to);
        self.start_motion(from, MOTION_SECONDS[0]);
    }

    fn start_motion(&mut self, from: Position, seconds: f64) {
        let replay = &self.leader().replay;
        let to = replay.position();
        // A span that has been walked through is not filled a second time.
        let is_new = to.step != from.step || (to.part.is_some() && to != from);
        if is_new && seconds >= MOTION_SECONDS[1] && replay.event().is_some_and(has_motion) {
            // A number takes a while to climb from level to level.
            let levels = replay.state().changes.last().map(|change| f64::from(change.cell.level.min(3)));
            let seconds = match (to.part, levels) {
                (Some(_), None) => seconds / 3.0,
                (None, Some(levels)) if !self.is_playing => seconds * levels,
                _ => seconds,
            };
            self.motion = Some(Motion { of: (replay.serial, to), seconds, elapsed: None });
        }
    }

    /// The share of the present step's motion that is done. It is 1 when all is at rest.
    pub fn motion(&self) -> f32 {
        let replay = &self.leader().replay;
        let motion = self.motion.as_ref().filter(|motion| motion.of == (replay.serial, replay.position()));
        motion.map_or(1.0, |motion| (motion.elapsed.unwrap_or(0.0) / motion.seconds).min(1.0) as f32)
    }

    /// Moves the animation on by so many seconds, or if it is not wanted, to its end.
    pub fn animate(&mut self, seconds: f64, is_wanted: bool) {
        if let Some(motion) = &mut self.motion {
            motion.elapsed = Some(motion.elapsed.map_or(0.0, |elapsed| elapsed + seconds));
        }
        if !is_wanted || self.motion() >= 1.0 {
            self.motion = None;
        }
    }

    pub fn toggle_play(&mut self) {
        let starts = !self.is_playing;
        let replay = &self.leader().replay;
        let is_over = replay.position() == replay.steps.len().into() && !replay.is_recording();
        self.go(if starts && is_over { 0.into() } else { replay.position() });
        self.is_playing = starts;
        self.owed = None;
    }

    /// Plays on for so many seconds.
    pub fn play(&mut self, seconds: f64) {
        if !self.is_playing {
            return;
        }
        let replay = &self.leader().replay;
        let from = replay.position();
        let at = from.step;
        let total = replay.steps.len();
        let rate = match SPEEDS[self.speed()] {
            Speed::StepsPerSecond(steps) => f64::from(steps),
            Speed::WholeRunIn(duration) => total as f64 / f64::from(duration),
        };
        let owed = self.owed.map_or(1.0, |owed| owed + rate * seconds);
        let next = match owed as usize {
            0 => from,
            1 => replay.neighbour(true),
            steps => (at + steps).into(),
        };
        self.owed = Some(owed.fract());
        let leader = self.leader_mut();
        match leader.looped {
            Some((first, last)) if at < first || (at >= last.min(total) && next.step > at) => leader.go(first),
            Some((_, last)) if next.step > last => leader.go(last),
            Some(_) => leader.go(next),
            None => {
                leader.go(next);
                self.is_playing = next.step < total || next.part.is_some() || self.leader().replay.is_recording();
            }
        }
        if next != from {
            self.start_motion(from, (0.85 / rate).min(2.0 * MOTION_SECONDS[0]));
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
    let (from, to) = (pace == Pace::ByRow && leader.has_one_sweep() && follower.has_one_sweep())
        .then(by_row)
        .flatten()
        .unwrap_or((0..leader.steps.len() + 1, 0..follower.steps.len() + 1));
    let share = (leader.at().saturating_sub(from.start)) as f64 / (from.len() - 1).max(1) as f64;
    to.start + (share * (to.len() - 1) as f64).round() as usize
}
