//! Taking a lesson: from stop to stop, through its questions, and on to the next.

use super::practising::{self, PracticeCommand};
use super::touring::{go_to_stop, travel_to_stop};
use super::viewing;
use crate::lesson::Lesson;
use crate::scene::Source;
use crate::window::TabId;
use crate::window::state::{HostRequest, Opening, PracticeSession, WindowState};

#[derive(Clone)]
pub enum LessonCommand {
    Next,
    Back,
    Stop(usize),
    Questions,
    Open(Lesson),
    /// Goes back to the scene's lesson; if it has none, to the course.
    Resume,
    Present(bool),
}

pub fn apply(state: &mut WindowState, command: LessonCommand) {
    let index = state.tour_stop.unwrap_or(0);
    let stops = state.viewpoint.scene.file.tour.len();
    let place = state.practice.session().map(|session| session.place);
    match command {
        LessonCommand::Next if state.is_past_stops => go_on_with_questions(state),
        LessonCommand::Next if index + 1 < stops => travel_to_stop(state, index + 1),
        LessonCommand::Next | LessonCommand::Questions => {
            let asked = Lesson::of(&state.viewpoint.scene.source).map_or(0, Lesson::asked_stop);
            go_to_stop(state, Some(asked.min(stops.saturating_sub(1))));
            state.practice.set_aside();
            state.tour_stop = stops.checked_sub(1);
            state.is_past_stops = true;
        }
        LessonCommand::Back => match place.and_then(|place| place.checked_sub(1)) {
            Some(before) if state.is_past_stops => practising::apply(state, PracticeCommand::GoTo(before)),
            _ if state.is_past_stops || state.has_left_stop() => go_to_stop(state, Some(index)),
            _ => go_to_stop(state, Some(index.saturating_sub(1))),
        },
        LessonCommand::Stop(index) => go_to_stop(state, Some(index)),
        LessonCommand::Open(lesson) => {
            let opening = Opening::new(Source::Builtin(lesson.scene()), None, state.wake);
            state.opening = Some(Opening { tab: Some(TabId::Lesson), ..opening });
        }
        LessonCommand::Resume if stops == 0 => {
            state.settings.prefers_workbench = false;
            apply(state, LessonCommand::Open(state.settings.next_lesson()));
        }
        LessonCommand::Resume => {
            state.settings.prefers_workbench = false;
            viewing::show_tab(state, TabId::Lesson);
            let was_past_stops = state.is_past_stops;
            apply(state, if was_past_stops { LessonCommand::Questions } else { LessonCommand::Stop(index) });
        }
        LessonCommand::Present(presents) if presents != state.is_presenting => {
            state.is_presenting = presents;
            state.requests.push(HostRequest::FullScreen(presents));
        }
        LessonCommand::Present(_) => {}
    }
}

/// An open question is marked first, so that a clicker shows its answer before it moves on.
fn go_on_with_questions(state: &mut WindowState) {
    let Some(session) = state.practice.session() else { return };
    match session.question() {
        Some(_) if session.marking().is_some() => practising::apply(state, PracticeCommand::GoTo(session.place + 1)),
        Some(_) if session.has_draft() => practising::apply(state, PracticeCommand::Check),
        Some(_) => practising::apply(state, PracticeCommand::GiveUp),
        None => {
            if let Some(next) = Lesson::of(&state.viewpoint.scene.source).and_then(Lesson::next) {
                apply(state, LessonCommand::Open(next));
            }
        }
    }
}

/// Comes before each frame of a lesson.
pub fn follow_lesson(state: &mut WindowState) {
    let is_done = state.is_past_stops && state.practice.session().is_some_and(PracticeSession::is_finished);
    if let Some(lesson) = Lesson::of(&state.viewpoint.scene.source).filter(|_| is_done) {
        state.settings.lessons_done.insert(lesson.scene().name.into());
    }
    match state.viewpoint.scene.file.tour.len() {
        0 => viewing::show_tab(state, TabId::Step),
        stops if state.tour_stop.is_none() => go_to_stop(state, Some(stops - 1)),
        _ => {}
    }
}
