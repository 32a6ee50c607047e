//! "Which pixels does this span win?"

use std::ops::Range;

use glam::DVec2;
use zstep_api::{Event, Rect, Span};

use crate::families::{ActiveEdge, Narrator, PixelTest};
use crate::practice::question::{Answer, Choice, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::{bare, from_to, precise, typed};

/// No more pixels are offered than this.
const MAX_PIXELS: u16 = 24;
/// The same where each one's depth has to be given.
const MAX_LISTED: u16 = 8;

pub fn ask(replay: &mut Replay, step: usize, event: &Event) -> Option<Question> {
    replay.seek(step - 1);
    let (span, tests) = most_contested(replay, event)?;
    let frame = replay.view().frame();
    let stored = replay.state().picture.row(span.y).to_vec();
    replay.seek(step);
    let narrator = &replay.narrator;
    let wins = tests.iter().filter(|test| test.is_written()).count();
    let contested = tests.iter().filter(|test| test.stored.face().is_some()).count();
    if matches!(*event, Event::SpanDrawn { written, .. } if usize::from(written) != wins) {
        return None;
    }

    // With the pair of edges on show, finding the span's ends is part of the question.
    let bounds = narrator.shape(span.polygon)?.bounds;
    let around = bounds.x0.min(span.x0).saturating_sub(1)..(bounds.x1.max(span.x1) + 1).min(frame.width());
    let pair = replay.state().ledger.scan.pair_around(&span, frame.width());
    let has_formula = contested == 0 || narrator.has_round_plane(span.polygon);
    let pair = pair.filter(|_| around.len() <= MAX_PIXELS.into() && has_formula);
    let most = if has_formula { MAX_PIXELS } else { MAX_LISTED };
    if (pair.is_none() && contested == 0) || span.x1 - span.x0 > most {
        return None;
    }
    let columns = if pair.is_some() { around } else { span.x0..span.x1 };
    let choice = |x: u16| {
        let choice = match (tests.iter().find(|test| test.x == x), pair) {
            (Some(test), _) if contested > 0 => by_depth(narrator, &span, test),
            (_, pair) => by_edges(narrator, &span, x, pair),
        };
        let depth = bare(&precise(narrator.depth(stored[usize::from(x)])));
        Choice { detail: if contested > 0 { depth } else { String::new() }, ..choice }
    };
    let choices: Vec<Choice> = columns.clone().map(choice).collect();

    let name = narrator.polygon(span.polygon);
    let y = span.y;
    let setting = match pair.map(|pair| pair.map(|edge| narrator.edge(span.polygon, edge.entry.edge))) {
        Some([left, right]) => format!("On row {y}, {name} has a span between its edges {left} and {right}."),
        None => format!("On row {y}, {name} is about to test x = {}.", from_to(span.x0, span.x1)),
    };
    let ask =
        if narrator.is_flat() && contested == 0 { "Which pixels does it fill?" } else { "Which pixels does it win?" };
    let has_trap = choices.iter().any(|choice| choice.slip == Some(Slip::RightEndFilled));
    let has_neighbour = replay.state().ledger.scan.edges_of(Some(span.polygon)) > 2;
    Some(Question {
        about: Thing::Area(Rect::new(columns.clone(), y..y + 1)),
        given: given(narrator, &span, &tests, pair),
        reason: replay.sentence().to_string(),
        typical: typical(&tests, &columns),
        case: match contested {
            0 => u8::from(has_trap) + 2 * u8::from(has_neighbour),
            _ if wins == 0 || wins == tests.len() => 4,
            _ => 5 + u8::from(tests.iter().any(|test| test.is_written() && test.stored.face().is_some())),
        },
        ..Question::new(Topic::SpanPixels, step - 1, step, &setting, ask, Form::AnyOf(choices))
    })
}

/// Of the spans that the next step tests, the one that meets the most drawn pixels.
fn most_contested(replay: &Replay, event: &Event) -> Option<(Span, Vec<PixelTest>)> {
    let picture = &replay.state().picture;
    let mut spans = Vec::new();
    event.each_span(|span, _| {
        let test = |x: u16| PixelTest { x, y: span.y, sample: span.sample(x), stored: picture.get(x, span.y) };
        spans.push((span, (span.x0..span.x1).map(test).collect::<Vec<_>>()));
    });
    spans.into_iter().max_by_key(|(_, tests)| tests.iter().filter(|test| test.stored.face().is_some()).count())
}

fn pixel_choice(x: u16, y: u16, is_right: bool) -> Choice {
    Choice::new(Thing::Area(Rect::pixel(x, y)), x.to_string(), is_right)
}

fn by_depth(narrator: &Narrator, span: &Span, test: &PixelTest) -> Choice {
    Choice {
        why: narrator.tell_pixel(span.polygon, test).to_string(),
        slip: (test.is_tie() && test.sample != test.stored).then_some(Slip::Tie),
        ..pixel_choice(test.x, test.y, test.is_written())
    }
}

fn by_edges(narrator: &Narrator, span: &Span, x: u16, pair: Option<[ActiveEdge; 2]>) -> Choice {
    let [left, right] = pair.map_or([f64::NAN; 2], |pair| pair.map(|edge| narrator.units.place(edge.x_on_row)));
    let sample = narrator.units.sample(x);
    let is_in = (span.x0..span.x1).contains(&x);
    let slip = match () {
        () if x == span.x0 && (sample - left).abs() < 1e-6 => Some(Slip::LeftEndLeftOut),
        () if x == span.x1 && (sample - right).abs() < 1e-6 => Some(Slip::RightEndFilled),
        () if x + 1 == span.x0 && sample < left && left < sample + 1.0 - 1e-6 => Some(Slip::LeftEndRoundedDown),
        () => None,
    };
    let [sample, left, right] = [sample, left, right].map(typed);
    let is = if is_in { "is" } else { "is not" };
    let why = format!("Pixel {x} is sampled at x = {sample}, and {is} in the span from {left} to {right}.");
    Choice { why, slip, ..pixel_choice(x, span.y, is_in) }
}

fn given(narrator: &Narrator, span: &Span, tests: &[PixelTest], pair: Option<[ActiveEdge; 2]>) -> Vec<String> {
    let place = |edge: ActiveEdge| {
        format!(
            "{} is at x = {}",
            narrator.edge(span.polygon, edge.entry.edge),
            typed(narrator.units.place(edge.x_on_row))
        )
    };
    let mut given = Vec::from_iter(pair.map(|[left, right]| format!("{}, and {}.", place(left), place(right))));
    if tests.iter().all(|test| test.stored.face().is_none()) {
        return given;
    }
    let name = narrator.polygon(span.polygon);
    let depth = |test: &PixelTest| bare(&precise(narrator.depth(test.sample)));
    let is_level = narrator.plane(span.polygon).truncate() == DVec2::ZERO;
    given.push(if narrator.has_round_plane(span.polygon) {
        let at =
            if is_level || narrator.units.sample(0_u16) == 0.0 { "" } else { ", and samples lie at x + 0.5, y + 0.5" };
        format!("{name} has {}{at}.", narrator.equation(span.polygon))
    } else if let [only] = tests {
        format!("There {name} has the depth {}.", depth(only))
    } else {
        format!("From the left, {name} has the depths {}.", tests.iter().map(depth).collect::<Vec<_>>().join(", "))
    });
    given.push("Under each x stands its stored depth.".into());
    given
}

fn typical(tests: &[PixelTest], columns: &Range<u16>) -> Vec<(Answer, Slip)> {
    let those = |takes: fn(&PixelTest) -> bool| {
        Answer::Picks(tests.iter().filter(|test| takes(test)).map(|test| usize::from(test.x - columns.start)).collect())
    };
    let farther = those(|test| test.stored.face().is_none() || !(test.is_written() || test.is_tie()));
    let has_ties = tests.iter().any(PixelTest::is_tie);
    let mut typical = vec![(those(|_| true), Slip::NoDepthTest)];
    typical.extend((!has_ties).then_some((farther, Slip::FartherWins)));
    typical
}
