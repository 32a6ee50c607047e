//! What a lesson's one caption says.

use egui::Color32;

use crate::families::{Sentence, Sighting};
use crate::figure::Memo;
use crate::lesson::{Lesson, check_names, words_of};
use crate::replay::Position;
use crate::scene::TourStop;
use crate::window::state::{PracticeSession, WindowState};

const OUTDATED: &str = "Out of date: this step has changed since these words were written.";

#[derive(Default)]
pub struct Words {
    /// The recording and the place in it at which the learner last clicked a pixel.
    pub picked_at: Option<(u64, Position)>,
    sighting: Memo<(u64, (u16, u16)), Sentence>,
}

pub struct Said {
    pub sentence: Sentence,
    pub ink: Color32,
    pub accent: Color32,
    /// The words that the caption keeps room for, whatever it says now.
    pub measured: Sentence,
}

fn plain(text: String) -> Sentence {
    Sentence([text, String::new(), String::new()])
}

impl Words {
    /// At the stop, its own words. Once the learner has left it, what they have stepped to or clicked.
    pub fn of(&mut self, state: &WindowState, stop: &TourStop, session: Option<&PracticeSession>) -> Said {
        let theme = state.theme;
        let replay = &state.playback.first.replay;
        let scene = &state.viewpoint.scene;
        let index = state.tour_stop.unwrap_or(0);
        let own = words_of(stop);
        let said =
            |sentence: Sentence, ink: Color32| Said { sentence, ink, accent: theme.accent, measured: own.clone() };
        let warning = |text: String| Said { measured: plain(text.clone()), ..said(plain(text), theme.error) };
        if state.is_past_stops {
            return session.map_or_else(
                || said(plain("Looking for questions…".into()), theme.faint),
                |it| after_stops(state, it),
            );
        }
        let is_shown = state.playback.first.shows(&state.viewpoint, &state.algorithm) && state.is_at_stop() == Ok(true);
        let failure = is_shown.then(|| check_names(scene, index, replay).err()).flatten().map(|error| error.summary());
        if let Some(cause) = state.is_at_stop().err().or(failure) {
            return warning(cause);
        }
        let picked = state.focus.pixel.filter(|_| self.picked_at == Some((replay.serial, replay.position())));
        match picked {
            _ if state.camera_moved.is_some() => said(plain("The camera is moving.".into()), theme.faint),
            Some(pixel) if state.has_left_stop() => {
                let sentence =
                    self.sighting.get((replay.serial, pixel), || Sighting::of(&replay.narrator, pixel).sentence());
                said(sentence.clone(), theme.text)
            }
            _ if state.is_at_stop() == Ok(false) || !stop.has_words() => said(replay.sentence(), theme.text),
            _ if !state.verdicts.knows_stop(scene, index) => {
                said(plain("Checking whether these words still fit their step…".into()), theme.faint)
            }
            _ if state.verdicts.is_outdated(scene, index) => warning(format!("{OUTDATED} “{own}”")),
            // On the way to the stop, its words are not yet true of the panes.
            _ if state.playback.is_travelling() || state.is_recording() => {
                Said { accent: theme.faint, ..said(own.clone(), theme.faint) }
            }
            _ => said(own.clone(), theme.text),
        }
    }
}

/// A question, its marking, or the lesson's end.
fn after_stops(state: &WindowState, session: &PracticeSession) -> Said {
    let theme = state.theme;
    let said = |sentence: Sentence, accent| Said { measured: sentence.clone(), sentence, ink: theme.text, accent };
    let Some(question) = session.question() else { return said(closing(state, session), theme.accent) };
    let [setting, ask, _] = &question.text.0;
    let given: String = question.given.iter().map(|line| format!("{line} ")).collect();
    let asked = said(Sentence([format!("{setting}{given}"), ask.clone(), String::new()]), theme.accent);
    match session.marking() {
        Some(marking) => {
            let reasons = marking.reasons.first().cloned().into_iter().chain(marking.slips_in_words().take(1));
            let reasons: String = reasons.map(|reason| format!(" {reason}")).collect();
            let accent = if marking.is_right { theme.right } else { theme.error };
            said(Sentence([String::new(), marking.verdict.clone(), reasons]), accent)
        }
        None if session.draft.complaint.is_empty() => asked,
        None => {
            let sentence = Sentence([format!("{} ", asked.sentence), session.draft.complaint.into(), String::new()]);
            Said { sentence, accent: theme.error, ..asked }
        }
    }
}

fn closing(state: &WindowState, session: &PracticeSession) -> Sentence {
    let lesson = Lesson::of(&state.viewpoint.scene.source);
    let score = if session.questions.is_empty() || state.is_presenting {
        String::new()
    } else {
        format!(", with {}", session.total())
    };
    let done = format!("That is the end of this lesson{score}. ");
    Sentence(match lesson.and_then(|lesson| Some((lesson, lesson.next()?))) {
        Some((_, next)) if next.is_in_course() => [done + "Next comes lesson ", next.title(), String::new()],
        Some((lesson, _)) if lesson.is_in_course() => [
            done,
            "It is the end of the course too.".into(),
            " Now explore freely, where each algorithm has its whole pseudocode. The scenes that follow are further reading.".into(),
        ],
        Some((_, next)) => [done + "Next comes “", next.title(), "”.".into()],
        None => [done + "You can now ", "explore the scene freely".into(), ".".into()],
    })
}
