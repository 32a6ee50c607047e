//! Answering questions, and keeping the run at the step that they are about.

use super::viewing;
use crate::practice::{Answer, Exercise};
use crate::window::TabId;
use crate::window::state::{Opening, WindowState};

#[derive(Clone)]
pub enum PracticeCommand {
    Type(String),
    /// Takes or drops the choice at this place.
    Toggle(usize),
    MoveCursor {
        forwards: bool,
    },
    Check,
    GiveUp,
    /// To the question at this place, or to the score.
    GoTo(usize),
    /// Opens the Step tab where the question on show was asked.
    StepThrough,
    TryMissesAgain,
    StartAgain,
    Open(Exercise),
}

pub fn apply(state: &mut WindowState, command: PracticeCommand) {
    if let PracticeCommand::Open(exercise) = command {
        let opening = Opening::new(exercise.source(), None, state.wake);
        state.opening = Some(Opening { tab: Some(TabId::Practice), ..opening });
        return;
    }
    let Some(session) = state.practice.session_mut() else { return };
    let was_open = session.open_question().is_some();
    match command {
        PracticeCommand::Type(text) => {
            session.draft.typed = text;
            session.draft.complaint = "";
        }
        PracticeCommand::Toggle(place) => session.toggle(place),
        PracticeCommand::MoveCursor { forwards } => session.move_cursor(forwards),
        PracticeCommand::Check | PracticeCommand::GiveUp => {
            if matches!(command, PracticeCommand::Check) {
                session.check();
            } else {
                session.mark(Answer::GivenUp);
            }
            if was_open && session.marking().is_some() {
                state.playback.step(session.position());
            }
        }
        PracticeCommand::GoTo(place) => session.go_to(place),
        PracticeCommand::StepThrough => {
            if let Some(asked_at) = session.question().map(|question| question.before) {
                viewing::show_tab(state, TabId::Step);
                state.playback.go(asked_at);
            }
        }
        PracticeCommand::TryMissesAgain => session.try_again(true),
        PracticeCommand::StartAgain => session.try_again(false),
        PracticeCommand::Open(_) => {}
    }
}

/// Comes before each frame that asks questions, so that none shows a later step than its question's.
pub fn follow_run(state: &mut WindowState) {
    let replay = &mut state.playback.first.replay;
    state.practice.follow(replay, state.tab == TabId::Lesson);
    let Some(mut wanted) = state.practice.session().map(|session| session.position()) else { return };
    wanted.step = wanted.step.min(replay.steps.len());
    if replay.position() != wanted || state.playback.first.is_on_its_way() {
        state.playback.go(wanted);
    }
}
