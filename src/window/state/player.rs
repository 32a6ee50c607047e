//! A replay as the window holds it, with where it is wanted to stand.

use crate::families::{KeyStep, Step, key_step};
use crate::replay::{Limits, Position, Replay, Status, check_part};
use crate::run::{ChosenAlgorithm, RunnerCache, Viewpoint};
use crate::text::{capital, count};

/// A place in a run that may not be recorded yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// A step that the user has named: it is an error if the run is shorter.
    Exactly(Position),
    Near(usize),
    Share(f64),
    /// From a little past the middle, the first step that culls or rejects, or else that draws.
    Midway,
    /// The stop of the scene's tour with this index.
    Stop(usize),
}

impl Place {
    pub const END: Self = Self::Share(1.0);
}

pub struct Player {
    pub replay: Replay,
    /// The first and last step of what Play repeats.
    pub looped: Option<(usize, usize)>,
    wanted: Option<Place>,
    /// A recording, and where in it the latest stop lies, or why it has none.
    found_stop: Option<(u64, Result<Position, String>)>,
    /// Whether it must be recorded again, though neither the view nor the algorithm has changed.
    is_outdated: bool,
    /// Whether the run before this one had steps that build an octree.
    has_shown_building: bool,
    cache: RunnerCache,
}

impl Player {
    pub fn new(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Self {
        let cache = RunnerCache::default();
        let replay = Replay::start(viewpoint, algorithm, &cache, Limits::default());
        Self {
            replay,
            looped: None,
            wanted: None,
            found_stop: None,
            is_outdated: false,
            has_shown_building: false,
            cache,
        }
    }

    pub fn shows(&self, viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> bool {
        !self.is_outdated && self.replay.viewpoint == *viewpoint && self.replay.algorithm == *algorithm
    }

    /// Stops recording, and records anew when it is next shown.
    pub fn outdate(&mut self) {
        self.replay.cancel();
        self.is_outdated = true;
    }

    /// After a change to the scene alone it keeps the step, and otherwise the share of the run.
    fn record(&mut self, viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) {
        let old = &self.replay;
        let is_same_run = old.algorithm == *algorithm
            && Viewpoint { scene: viewpoint.scene.clone(), ..old.viewpoint.clone() } == *viewpoint;
        let share = old.at() as f64 / old.steps.len().max(1) as f64;
        self.wanted.get_or_insert(if is_same_run && share < 1.0 { Place::Near(old.at()) } else { Place::Share(share) });
        if !is_same_run {
            self.looped = None;
        }
        self.has_shown_building = old.steps.last_building.is_some();
        self.is_outdated = false;
        self.replay = Replay::start(viewpoint, algorithm, &self.cache, Limits::default());
        self.replay.receive_briefly();
    }

    pub fn want(&mut self, place: Place) {
        self.wanted = Some(place);
    }

    pub fn is_on_its_way(&self) -> bool {
        self.wanted.is_some()
    }

    /// Where the latest stop lies, once that is known.
    pub fn stop_position(&self) -> Option<Position> {
        let (serial, found) = self.found_stop.as_ref().filter(|_| !matches!(self.wanted, Some(Place::Stop(_))))?;
        found.clone().ok().filter(|_| *serial == self.replay.serial)
    }

    /// It may seek.
    pub fn find_stop(&mut self, index: usize) -> Position {
        let stop = self.replay.viewpoint.scene.file.tour.get(index).cloned();
        let found = stop.map_or(Ok(0.into()), |stop| self.replay.find_stop(&stop));
        self.found_stop =
            Some((self.replay.serial, found.clone())).filter(|_| found.is_ok() || !self.replay.is_recording());
        found.unwrap_or_else(|_| 0.into())
    }

    /// Whether it stands where the latest stop has put it, or is on its way there. An error tells why there is no such stop.
    pub fn is_at_stop(&self) -> Result<bool, &str> {
        match self.found_stop.as_ref().filter(|(serial, _)| *serial == self.replay.serial) {
            _ if matches!(self.wanted, Some(Place::Stop(_))) => Ok(true),
            Some((_, Ok(position))) => Ok(*position == self.replay.position()),
            Some((_, Err(cause))) => Err(cause),
            None => Ok(false),
        }
    }

    pub fn go(&mut self, to: impl Into<Position>) {
        self.wanted = None;
        self.replay.go(to.into());
    }

    pub fn set_loop_end(&mut self, is_last: bool) {
        let step = self.replay.at();
        let (from, to) = self.looped.unwrap_or((0, usize::MAX));
        let first = if from < step { from } else { 0 };
        let last = if to > step { to } else { usize::MAX };
        self.looped = Some(if is_last { (first, step) } else { (step, last) });
    }

    /// Records this run, takes in what has been recorded, and moves towards the wanted place.
    pub fn advance(&mut self, viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Result<(), String> {
        if !self.shows(viewpoint, algorithm) {
            self.record(viewpoint, algorithm);
        }
        self.replay.receive();
        // Whoever has just asked for the octree's building wants to see that, and not the middle of the walk.
        let is_vague = matches!(self.wanted, Some(Place::Midway | Place::Share(_)));
        if is_vague && self.replay.steps.last_building.is_some() && !self.has_shown_building {
            self.go(1);
        }
        let Some(wanted) = self.wanted else { return Ok(()) };
        let total = self.replay.steps.len();
        let position = match wanted {
            Place::Stop(index) => self.find_stop(index),
            Place::Exactly(position) => position,
            Place::Near(step) => step.into(),
            Place::Share(share) => ((share * total as f64).round() as usize).into(),
            Place::Midway => {
                let from = total * 55 / 100;
                let refuses = |step: &Step| matches!(key_step(&step.event), Some(KeyStep::Cull | KeyStep::Rejection));
                let steps = &self.replay.steps;
                steps.find(from, true, refuses).or_else(|| steps.find(from, true, Step::draws)).unwrap_or(from).into()
            }
        };
        self.replay.go(position);
        // A run that failed at once, as a program that does not compile, must not cost the place.
        if !self.replay.is_recording() && (total > 0 || self.replay.failure().is_none()) {
            self.wanted = None;
        }
        match wanted {
            Place::Exactly(position) if self.replay.status == Status::Complete => {
                check_position(&self.replay, position)
            }
            _ => Ok(()),
        }
    }
}

/// Refuses a place that a run does not have.
pub fn check_position(replay: &Replay, position: Position) -> Result<(), String> {
    let total = replay.steps.len();
    if position.step > total {
        let [step, last] = [position.step, total].map(count);
        return Err(format!("Step {step} is past the end: this run has steps 0 to {last}."));
    }
    check_part(position, position.part.map_or(0, |_| replay.part_count(position.step)))
        .map_err(|cause| capital(&cause) + ".")
}
