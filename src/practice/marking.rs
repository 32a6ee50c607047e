//! Holds an answer against its question.

use super::question::{Answer, Choice, Form, Question, Thing};
use super::slip::Slip;
use crate::text::listed;

/// Two decimals are enough for any number.
pub const TOLERANCE: f64 = 0.005 + 1e-9;
/// No more choices than this are explained one by one.
const MAX_EXPLAINED: usize = 2;

#[derive(Clone, Debug, PartialEq)]
pub struct Marking {
    pub answer: Answer,
    pub is_right: bool,
    /// Whether it is right, and if not, what is.
    pub verdict: String,
    pub slips: Vec<Slip>,
    pub reasons: Vec<String>,
}

impl Marking {
    pub fn of(question: &Question, answer: Answer) -> Self {
        let wrong = wrongly_decided(question, &answer);
        let is_right = match (&question.form, &answer) {
            (&Form::Number { exact, by_hand, .. }, &Answer::Number(number)) => {
                is_close(number, exact) || is_close(number, by_hand)
            }
            (Form::OneOf(_), Answer::Picks(picks)) => picks.len() == 1 && wrong.is_empty(),
            (Form::AnyOf(_), Answer::Picks(_)) => wrong.is_empty(),
            _ => false,
        };
        let key = key_in_words(&question.form);
        let verdict = match answer {
            _ if is_right => format!("Right: {key}."),
            Answer::GivenUp => format!("The answer is: {key}."),
            _ => format!("Not quite. The answer is: {key}."),
        };

        let mut slips = Vec::new();
        let typical = question.typical.iter().find(|(typical, _)| !is_right && is_alike(typical, &answer));
        for slip in typical.map(|&(_, slip)| slip).into_iter().chain(wrong.iter().filter_map(|choice| choice.slip)) {
            if !slips.contains(&slip) {
                slips.push(slip);
            }
        }
        // The choices that a named slip is about are explained first.
        let mut explained = wrong;
        explained.sort_by_key(|choice| choice.slip.is_none());
        explained.retain(|choice| !question.reason.contains(&choice.why));
        let mut reasons: Vec<String> = explained.iter().take(MAX_EXPLAINED).map(|choice| choice.why.clone()).collect();
        reasons.push(question.reason.clone());
        Self { answer, is_right, verdict, slips, reasons }
    }

    /// A sentence for each slip.
    pub fn slips_in_words(&self) -> impl Iterator<Item = String> {
        self.slips.iter().map(|slip| slip.words()).map(|(name, rule)| format!("A typical slip: {name}. {rule}"))
    }
}

/// Of one choice among several, only the one that was taken is worth explaining.
fn wrongly_decided<'a>(question: &'a Question, answer: &Answer) -> Vec<&'a Choice> {
    let Answer::Picks(picks) = answer else { return Vec::new() };
    let is_wrong = |&(place, choice): &(usize, &Choice)| match question.form {
        Form::OneOf(_) => picks.contains(&place) && !choice.is_right,
        _ => picks.contains(&place) != choice.is_right,
    };
    question.choices().iter().enumerate().filter(is_wrong).map(|(_, choice)| choice).collect()
}

/// An empty pixel is infinitely far, whichever sign the scene gives that.
fn is_close(one: f64, other: f64) -> bool {
    (one.is_infinite() && other.is_infinite()) || (one - other).abs() <= TOLERANCE
}

fn is_alike(one: &Answer, other: &Answer) -> bool {
    match (one, other) {
        (&Answer::Number(one), &Answer::Number(other)) => is_close(one, other),
        _ => one == other,
    }
}

fn key_in_words(form: &Form) -> String {
    let choices = match form {
        Form::Number { written, .. } => return written.clone(),
        Form::OneOf(choices) | Form::AnyOf(choices) => choices,
    };
    let mut words = Vec::new();
    for run in choices.chunk_by(|a, b| a.is_right == b.is_right).filter(|run| run[0].is_right) {
        let are_columns = run.iter().all(|choice| matches!(choice.thing, Thing::Area(_)));
        match run {
            [first, _, .., last] if are_columns => words.push(format!("{} to {}", first.label, last.label)),
            _ => words.extend(run.iter().map(|choice| choice.label.clone())),
        }
    }
    if words.is_empty() { "none".into() } else { listed(&words) }
}
