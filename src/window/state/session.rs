//! One set of questions, and how far the user has come with it.

use std::collections::BTreeMap;

use crate::practice::{Answer, Form, Marking, Question, Spoiler, Topic, read_number};
use crate::replay::Position;

/// An answer that has not been checked yet.
#[derive(Default)]
pub struct Draft {
    pub typed: String,
    /// The places of the chosen. An empty list is the answer "none".
    pub picks: Option<Vec<usize>>,
    /// The choice that the arrow keys have come to. The place after the last is "none".
    pub cursor: Option<usize>,
    /// Why it could not be checked.
    pub complaint: &'static str,
}

pub struct PracticeSession {
    pub questions: Vec<Question>,
    pub markings: Vec<Option<Marking>>,
    /// The question on show. After the last comes the score.
    pub place: usize,
    /// It belongs to the first question that has no marking.
    pub draft: Draft,
}

impl PracticeSession {
    pub fn new(questions: Vec<Question>) -> Self {
        Self { markings: vec![None; questions.len()], questions, place: 0, draft: Draft::default() }
    }

    pub fn question(&self) -> Option<&Question> {
        self.questions.get(self.place)
    }

    pub fn marking(&self) -> Option<&Marking> {
        self.markings.get(self.place)?.as_ref()
    }

    /// The question on show, unless it is answered.
    pub fn open_question(&self) -> Option<&Question> {
        self.question().filter(|_| self.marking().is_none())
    }

    /// The first question with no answer, or else the score. No later one may be looked at.
    pub fn frontier(&self) -> usize {
        self.markings.iter().position(Option::is_none).unwrap_or(self.questions.len())
    }

    pub fn is_begun(&self) -> bool {
        self.markings.iter().any(Option::is_some) || self.has_draft()
    }

    pub fn has_draft(&self) -> bool {
        self.draft.picks.is_some() || !self.draft.typed.is_empty()
    }

    pub fn is_finished(&self) -> bool {
        self.frontier() == self.questions.len()
    }

    /// Where the run is to stand.
    pub fn position(&self) -> Position {
        match (self.question(), self.marking()) {
            (Some(question), None) => question.before,
            (Some(question), Some(_)) => question.after,
            (None, _) => Position::END,
        }
    }

    /// Whether a table would give an answer away. A sorted list does so for all questions that are still to come.
    pub fn covers(&self, spoiler: Spoiler) -> bool {
        let to_come = if spoiler == Spoiler::SortedList { &self.questions[self.frontier()..] } else { &[] };
        self.open_question().into_iter().chain(to_come).any(|question| question.spoiler == Some(spoiler))
    }

    /// Takes a choice, or drops it. The place after the last is "none".
    pub fn toggle(&mut self, place: usize) {
        let Some(question) = self.open_question() else { return };
        let mut picks = self.draft.picks.clone().unwrap_or_default();
        self.draft.picks = match &question.form {
            Form::OneOf(choices) if place < choices.len() => Some(vec![place]),
            Form::AnyOf(choices) if place >= choices.len() => (self.draft.picks != Some(Vec::new())).then(Vec::new),
            Form::AnyOf(_) => {
                match picks.binary_search(&place) {
                    Ok(index) => _ = picks.remove(index),
                    Err(index) => picks.insert(index, place),
                }
                Some(picks).filter(|picks| !picks.is_empty())
            }
            _ => return,
        };
        self.draft.cursor = self.draft.cursor.map(|_| place);
        self.draft.complaint = "";
    }

    /// Where only one can be taken, the one that the cursor comes to is.
    pub fn move_cursor(&mut self, forwards: bool) {
        let Some(question) = self.open_question().filter(|question| !question.choices().is_empty()) else { return };
        let takes_one = matches!(question.form, Form::OneOf(_));
        let places = question.choices().len() + usize::from(!takes_one);
        let from = self.draft.cursor.or(self.draft.picks.as_ref().and_then(|picks| picks.last().copied()));
        let to = match (from, forwards) {
            (None, true) => 0,
            (None, false) => places - 1,
            (Some(from), true) => (from + 1) % places,
            (Some(from), false) => (from + places - 1) % places,
        };
        self.draft.cursor = Some(to);
        if takes_one {
            self.toggle(to);
        }
    }

    pub fn check(&mut self) {
        let Some(question) = self.open_question() else { return };
        let answer = match question.form {
            Form::Number { .. } => read_number(&self.draft.typed).map(Answer::Number),
            _ => self.draft.picks.clone().map(Answer::Picks).ok_or("Choose your answer first."),
        };
        match answer {
            Ok(answer) => self.mark(answer),
            Err(complaint) => self.draft.complaint = complaint,
        }
    }

    pub fn mark(&mut self, answer: Answer) {
        if let Some(question) = self.open_question() {
            self.markings[self.place] = Some(Marking::of(question, answer));
            self.draft = Draft::default();
        }
    }

    /// Shows a question that has been answered, the first that has not, or once all are, the score.
    pub fn go_to(&mut self, place: usize) {
        if place == self.frontier() || self.markings.get(place).is_some_and(Option::is_some) {
            self.place = place;
        }
    }

    /// Opens the missed questions again, or all.
    pub fn try_again(&mut self, keeps_right_ones: bool) {
        for marking in &mut self.markings {
            marking.take_if(|marking| !(keeps_right_ones && marking.is_right));
        }
        self.draft = Draft::default();
        self.place = self.frontier();
    }

    pub fn misses(&self) -> impl Iterator<Item = (usize, &Question, &Marking)> {
        let marked = self.questions.iter().zip(&self.markings).enumerate();
        marked.filter_map(|(place, (question, marking))| {
            Some((place, question, marking.as_ref().filter(|it| !it.is_right)?))
        })
    }

    /// For each topic, how many answers are right, and of how many.
    pub fn score(&self) -> BTreeMap<Topic, (usize, usize)> {
        let mut score = BTreeMap::<Topic, (usize, usize)>::new();
        for (question, marking) in self.questions.iter().zip(&self.markings) {
            if let Some(marking) = marking {
                let (right, all) = score.entry(question.topic).or_default();
                *right += usize::from(marking.is_right);
                *all += 1;
            }
        }
        score
    }

    /// `11 of 15 right`.
    pub fn total(&self) -> String {
        let answered = self.markings.iter().flatten().count();
        format!("{} of {answered} right", answered - self.misses().count())
    }

    /// What the tab says, for a screen reader.
    #[cfg(target_arch = "wasm32")]
    pub fn in_words(&self) -> String {
        let Some(question) = self.question() else {
            let topics =
                self.score().into_iter().map(|(topic, (right, all))| format!("{}: {right} of {all}", topic.title()));
            return std::iter::once(format!("Score: {}", self.total())).chain(topics).collect::<Vec<_>>().join("\n");
        };
        let mut lines = vec![format!("Question {} of {}: {}", self.place + 1, self.questions.len(), question.text)];
        lines.extend(question.given.iter().cloned());
        if let Some(marking) = self.marking() {
            lines.push(marking.verdict.clone());
            lines.extend(marking.slips_in_words().chain(marking.reasons.iter().cloned()));
            return lines.join("\n");
        }
        for (place, choice) in question.choices().iter().enumerate() {
            let is_picked = self.draft.picks.as_ref().is_some_and(|picks| picks.contains(&place));
            lines.push(format!("[{}] {} {}", if is_picked { 'x' } else { ' ' }, choice.label, choice.detail));
        }
        lines.push(self.draft.complaint.into());
        lines.join("\n")
    }
}
