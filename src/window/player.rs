//! A replay as the window holds it: where it is wanted to stand, and what has been worked out about it.

use super::timeline::Timeline;
use crate::figure::Memo;
use crate::figure::canvas::Canvas;
use crate::replay::history::History;
use crate::replay::{BUDGET, Replay, Shelf, Status};
use crate::setup::Setup;
use crate::shot::Shot;
use crate::words::count;

/// A place in a run that may not be recorded yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// A step that the user has named: it is an error if the run is shorter.
    Exactly(usize),
    Near(usize),
    Share(f64),
    /// The first step that draws, from a little past the middle.
    Midway,
}

impl Place {
    pub const END: Self = Self::Share(1.0);
}

pub struct Player {
    pub replay: Replay,
    pub canvas: Canvas,
    pub timeline: Timeline,
    wanted: Option<Place>,
    shelf: Shelf,
    history: Memo<(u64, (u16, u16), bool), History>,
    life: Memo<(u64, u32, bool), Vec<usize>>,
}

impl Player {
    pub fn new(shot: &Shot, setup: &Setup) -> Self {
        let shelf = Shelf::default();
        let replay = Replay::start(shot, setup, &shelf, BUDGET);
        Self {
            replay,
            canvas: Canvas::default(),
            timeline: Timeline::default(),
            wanted: None,
            shelf,
            history: Memo::default(),
            life: Memo::default(),
        }
    }

    pub fn shows(&self, shot: &Shot, setup: &Setup) -> bool {
        self.replay.shot == *shot && self.replay.setup == *setup
    }

    /// Records anew. After a change to the scene alone it keeps the step, and otherwise the share of the run.
    pub fn record(&mut self, shot: &Shot, setup: &Setup) {
        let old = &self.replay;
        let same_run = old.setup == *setup && Shot { scene: shot.scene.clone(), ..old.shot.clone() } == *shot;
        let share = old.at() as f64 / old.steps.len().max(1) as f64;
        self.wanted =
            self.wanted.or(Some(if same_run && share < 1.0 { Place::Near(old.at()) } else { Place::Share(share) }));
        if !same_run {
            self.timeline = Timeline::default();
        }
        self.replay.cancel();
        self.replay = Replay::start(shot, setup, &self.shelf, BUDGET);
        self.replay.receive_briefly();
    }

    pub fn want(&mut self, place: Place) {
        self.wanted = Some(place);
    }

    pub fn go(&mut self, step: usize) {
        self.wanted = None;
        self.replay.seek(step);
        self.timeline.keep_in_sight(self.replay.at());
    }

    /// Takes in what has been recorded, and moves towards the wanted place.
    pub fn advance(&mut self) -> Result<(), String> {
        self.replay.receive();
        let (Some(wanted), total) = (self.wanted, self.replay.steps.len()) else { return Ok(()) };
        self.replay.seek(match wanted {
            Place::Exactly(step) | Place::Near(step) => step,
            Place::Share(share) => (share * total as f64).round() as usize,
            Place::Midway => {
                let from = total * 55 / 100;
                self.replay.steps.find(from, true, |step| draws(&step.event)).unwrap_or(from)
            }
        });
        // A run that failed at once, as a program that does not compile, must not cost the place.
        if !self.replay.is_recording() && (total > 0 || self.replay.failure().is_none()) {
            self.wanted = None;
        }
        match wanted {
            Place::Exactly(step) if step > total && self.replay.status == Status::Complete => {
                Err(past_the_end(step, total))
            }
            _ => Ok(()),
        }
    }

    /// A pixel's history. While the run is being recorded, it is what was known when it was first asked for.
    pub fn history(&mut self, pixel: (u16, u16)) -> (&Replay, &History) {
        let replay = &self.replay;
        (replay, self.history.get((replay.serial, pixel, replay.is_recording()), || replay.history(pixel)))
    }

    pub fn life(&mut self, face: u32) -> (&Replay, &[usize]) {
        let replay = &self.replay;
        (replay, self.life.get((replay.serial, face, replay.is_recording()), || replay.life_of(face)))
    }
}

fn draws(event: &zstep_api::Event) -> bool {
    let mut any = false;
    event.each_span(|span, _| any |= span.x0 < span.x1);
    any
}

pub fn past_the_end(step: usize, total: usize) -> String {
    format!("Step {} is past the end: this run has steps 0 to {}.", count(step), count(total))
}
