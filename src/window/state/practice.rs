//! The questions about the run on show, and the answers to those of earlier runs.

use super::PracticeSession;
use crate::lesson;
use crate::practice::{Exercise, QuestionChooser};
use crate::replay::{Position, Replay};

/// The time that a frame may spend on finding questions.
const TURN_MS: f64 = 20.0;
/// The answers to so many earlier runs are kept.
const MAX_EARLIER: usize = 32;
const MAX_EXERCISES: usize = 5;

#[derive(Default)]
pub struct Practice {
    /// The recording that the questions are about, and whether they are the few that end a lesson.
    subject: Option<(u64, bool)>,
    chooser: Option<QuestionChooser>,
    session: Option<PracticeSession>,
    earlier: Vec<PracticeSession>,
    /// Those that have been practised, the latest first. They have no file to come back to.
    pub exercises: Vec<Exercise>,
    /// The recording, and where it stood when the tab was opened. It goes back there afterwards.
    pub came_from: Option<(u64, Position)>,
}

impl Practice {
    /// `None` while the run is recorded and its questions are found.
    pub fn session(&self) -> Option<&PracticeSession> {
        self.session.as_ref()
    }

    pub fn session_mut(&mut self) -> Option<&mut PracticeSession> {
        self.session.as_mut()
    }

    /// Keeps the answers so far, until the same questions are asked again.
    pub fn set_aside(&mut self) {
        self.subject = None;
        self.chooser = None;
        self.earlier.extend(self.session.take().filter(PracticeSession::is_begun));
        self.earlier.drain(..self.earlier.len().saturating_sub(MAX_EARLIER));
    }

    /// Finds this run's questions, which may take many calls. If they were asked before, their answers come back.
    pub fn follow(&mut self, replay: &mut Replay, ends_lesson: bool) {
        if self.subject != Some((replay.serial, ends_lesson)) {
            self.set_aside();
            self.subject = Some((replay.serial, ends_lesson));
            if let Some(exercise) = Exercise::of(&replay.viewpoint.scene) {
                self.exercises.retain(|known| *known != exercise);
                self.exercises.insert(0, exercise);
                self.exercises.truncate(MAX_EXERCISES);
            }
        }
        if self.session.is_some() || replay.is_recording() {
            return;
        }
        let Some(questions) = self.chooser.get_or_insert_with(|| QuestionChooser::new(replay)).work(replay, TURN_MS)
        else {
            return;
        };
        let questions = if ends_lesson { lesson::questions(replay, questions) } else { questions };
        self.chooser = None;
        self.session = Some(match self.earlier.iter().position(|earlier| earlier.questions == questions) {
            Some(place) => self.earlier.remove(place),
            None => PracticeSession::new(questions),
        });
    }
}
