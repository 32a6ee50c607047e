//! Moving through a run.

use crate::replay::{Position, Stride};
use crate::window::state::{Pace, Place, Playback, SPEEDS};

#[derive(Clone)]
pub enum StepCommand {
    Go(usize),
    /// The same for a place that may be within a step.
    GoInto(Position),
    /// Goes forwards, with the step's motion.
    Step(Position),
    /// Stays at the end while more is recorded.
    GoToEnd,
    TogglePlay,
    /// An index into the speeds.
    Speed(usize),
    Stride(Stride),
    SetLoopEnd {
        is_last: bool,
    },
    ClearLoop,
    CancelRecording,
    SecondLeads(bool),
    Pace(Pace),
}

pub fn apply(playback: &mut Playback, command: StepCommand) {
    match command {
        StepCommand::Go(step) => playback.go(step),
        StepCommand::GoInto(position) => playback.go(position),
        StepCommand::Step(position) => playback.step(position),
        StepCommand::GoToEnd => {
            playback.go(usize::MAX);
            playback.leader_mut().want(Place::END);
        }
        StepCommand::TogglePlay => playback.toggle_play(),
        StepCommand::Speed(index) => playback.chosen_speed = Some(index.min(SPEEDS.len() - 1)),
        StepCommand::Stride(stride) => playback.chosen_stride = Some(stride),
        StepCommand::SetLoopEnd { is_last } => playback.leader_mut().set_loop_end(is_last),
        StepCommand::ClearLoop => playback.leader_mut().looped = None,
        StepCommand::CancelRecording => playback.leader().replay.cancel(),
        StepCommand::SecondLeads(leads) => playback.second_leads = leads,
        StepCommand::Pace(pace) => playback.pace = pace,
    }
}
