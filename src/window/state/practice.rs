//! The questions about the run on show, and the answers to those of earlier runs.

use super::Sitting;
use crate::practice::{Exercise, Setter};
use crate::replay::{Position, Replay};

/// The time that a frame may spend on finding questions.
const TURN_MS: f64 = 20.0;
/// The answers to so many earlier runs are kept.
const MAX_EARLIER: usize = 32;
const MAX_EXERCISES: usize = 5;

#[derive(Default)]
pub struct Practice {
    /// The recording that the questions are about.
    serial: Option<u64>,
    setter: Option<Setter>,
    sitting: Option<Sitting>,
    earlier: Vec<Sitting>,
    /// Those that have been practised, the latest first. They have no file to come back to.
    pub exercises: Vec<Exercise>,
    /// The recording, and where it stood when the tab was opened. It goes back there afterwards.
    pub came_from: Option<(u64, Position)>,
}

impl Practice {
    /// `None` while the run is recorded and its questions are found.
    pub fn sitting(&self) -> Option<&Sitting> {
        self.sitting.as_ref()
    }

    pub fn sitting_mut(&mut self) -> Option<&mut Sitting> {
        self.sitting.as_mut()
    }

    /// Finds this run's questions, which may take many calls. If they were asked before, their answers come back.
    pub fn follow(&mut self, replay: &mut Replay) {
        if self.serial.replace(replay.serial) != Some(replay.serial) {
            self.setter = None;
            self.earlier.extend(self.sitting.take().filter(Sitting::is_begun));
            self.earlier.drain(..self.earlier.len().saturating_sub(MAX_EARLIER));
            if let Some(exercise) = Exercise::of(&replay.viewpoint.scene) {
                self.exercises.retain(|known| *known != exercise);
                self.exercises.insert(0, exercise);
                self.exercises.truncate(MAX_EXERCISES);
            }
        }
        if self.sitting.is_some() || replay.is_recording() {
            return;
        }
        let Some(questions) = self.setter.get_or_insert_with(|| Setter::new(replay)).work(replay, TURN_MS) else {
            return;
        };
        self.setter = None;
        self.sitting = Some(match self.earlier.iter().position(|earlier| earlier.questions == questions) {
            Some(place) => self.earlier.remove(place),
            None => Sitting::new(questions),
        });
    }
}
