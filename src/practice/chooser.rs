//! Finds the steps of a run that are worth a question, and chooses a short, varied set.

use std::collections::BTreeMap;
use std::ops::Range;

use super::question::{Question, Topic};
use super::topics;
use crate::families::key_step;
use crate::platform::Stopwatch;
use crate::replay::{Position, Replay};

/// A long run is looked at in so many stretches, of so many steps each.
const STRETCHES: usize = 8;
const STRETCH: usize = 5000;
/// No more steps of one sort are tried than this, since each costs a seek.
const TRIES: usize = 48;
/// The topics share about so many questions, within these bounds. Plain cases only make up the least.
const QUESTIONS: usize = 15;
const LEAST_OF_A_TOPIC: usize = 2;
const MOST_OF_A_TOPIC: usize = 6;

pub struct QuestionChooser {
    /// The steps that are still to be tried, the next last.
    waiting: Vec<usize>,
    found: Vec<Question>,
}

impl QuestionChooser {
    pub fn new(replay: &Replay) -> Self {
        // Sorting them first keeps a rare rejection from being lost among thousands of plain steps.
        let mut sorts: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (number, step) in stretches(replay.steps.len()).flat_map(|stretch| replay.steps.range(stretch)) {
            if topics::may_ask(&replay.steps, number) {
                let key = key_step(&step.event).map(|key| key as u8);
                sorts.entry((step.event.kind() as u8, key)).or_default().push(number);
            }
        }
        let thinned = |steps: Vec<usize>| {
            let tries = steps.len().min(TRIES);
            (0..tries).map(move |place| steps[place * steps.len() / tries])
        };
        let mut waiting: Vec<usize> = sorts.into_values().flat_map(thinned).collect();
        waiting.sort_unstable_by(|a, b| b.cmp(a));
        Self { waiting, found: Vec::new() }
    }

    /// Works for about so many milliseconds, and seeks as it does. Once it is done, it returns the questions in order.
    pub fn work(&mut self, replay: &mut Replay, ms: f64) -> Option<Vec<Question>> {
        let started = Stopwatch::start();
        while let Some(step) = self.waiting.pop() {
            self.found.extend(topics::ask(replay, step));
            if started.ms() > ms {
                return None;
            }
        }
        Some(choose(std::mem::take(&mut self.found)))
    }
}

fn stretches(steps: usize) -> impl Iterator<Item = Range<usize>> {
    let pitch = steps.div_ceil(STRETCHES);
    (0..STRETCHES).map(move |place| 1 + place * pitch).map(move |first| first..first + pitch.min(STRETCH))
}

/// The topics take turns, so that one cannot use up the steps of another.
fn choose(mut found: Vec<Question>) -> Vec<Question> {
    let mut topics: Vec<Topic> = found.iter().map(|question| question.topic).collect();
    topics.sort_unstable();
    topics.dedup();
    let mut chosen: Vec<Question> = Vec::new();
    for _ in 0..(QUESTIONS / topics.len().max(1)).clamp(LEAST_OF_A_TOPIC, MOST_OF_A_TOPIC) {
        for &topic in &topics {
            if let Some(place) = best(&found, &chosen, topic) {
                let question = found.remove(place);
                found.retain(|other| !overlap(other, &question) && !are_alike(other, &question));
                chosen.push(question);
            }
        }
    }
    chosen.sort_by_key(|question| (order(question.before), order(question.after)));
    chosen
}

/// Of the case that has been asked least, the question that is farthest from the others of its topic.
fn best(found: &[Question], chosen: &[Question], topic: Topic) -> Option<usize> {
    let asked = || chosen.iter().filter(move |other| other.topic == topic);
    let merit = |question: &Question| {
        let repeats = asked().filter(|other| other.case == question.case).count();
        let distance = asked().map(|other| other.before.step.abs_diff(question.before.step)).min();
        (question.case > 0, std::cmp::Reverse(repeats), question.case, distance)
    };
    let takes_plain = asked().count() < LEAST_OF_A_TOPIC;
    let is_wanted = |&place: &usize| found[place].topic == topic && (found[place].case > 0 || takes_plain);
    // Backwards, so that the earliest wins a tie.
    (0..found.len()).rev().filter(is_wanted).max_by_key(|&place| merit(&found[place]))
}

/// Whether they have the same numbers, as the rows of a rectangle do.
fn are_alike(one: &Question, other: &Question) -> bool {
    let numbers = |question: &Question| {
        question.choices().iter().map(|it| (it.label.clone(), it.detail.clone(), it.is_right)).collect::<Vec<_>>()
    };
    match (one.topic, other.topic) {
        (Topic::SpanPixels, Topic::SpanPixels) => one.given == other.given && numbers(one) == numbers(other),
        (Topic::Farthest, Topic::Farthest) => one.reason == other.reason,
        _ => false,
    }
}

/// A whole step comes after its parts.
fn order(position: Position) -> (usize, usize) {
    (position.step, position.part.unwrap_or(usize::MAX))
}

/// Whether the answer to one would show the answer to the other.
fn overlap(one: &Question, other: &Question) -> bool {
    order(one.before) < order(other.after) && order(other.before) < order(one.after)
}
