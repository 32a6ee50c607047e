//! "Which polygon is painted next?"

use std::collections::BTreeSet;
use std::ops::Range;

use zstep_api::{Capability, Corner, Event, Fragment, NodeFate, Phrase, Structure};

use crate::families::{NodeKey, Step, fate};
use crate::practice::question::{Choice, Form, Question, Spoiler, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::{bare, listed, printable, real};

const MAX_CHOICES: usize = 7;
/// A run with more cuts or nodes than this is too long to follow by hand.
const MAX_PIECES: usize = 200;

fn subject(event: &Event) -> Option<Fragment> {
    event.phrase().map_or(event.polygon().map(Fragment::from), Phrase::subject)
}

/// Whether a step paints, or changes what there is to paint. After the last such step, only the order is open.
fn settles(step: &Step) -> bool {
    step.draws()
        || matches!(step.event, Event::FragmentStarted(_) | Event::PolygonCut(_) | Event::TableRow { .. })
        || fate(&step.event) == Some(NodeFate::Built)
}

pub fn ask(replay: &mut Replay, step: usize) -> Option<Question> {
    let is_tree = replay.uses(Capability::TreeOrder);
    // Whole polygons come in the order of a sorted table. An algorithm that decides on the way paints fragments.
    let is_listed = matches!(replay.steps.event(step as u32), Event::PolygonStarted { .. });
    let steps = &replay.steps;
    if steps.tests_spans || steps.cuts.all().len().max(replay.tree.nodes.len()) > MAX_PIECES {
        return None;
    }
    let next = subject(steps.event(step as u32))?;
    let before = steps.find(step, false, settles)?;
    replay.seek(before);
    let replay = &*replay;
    let (waiting, are_all) = waiting(replay, step);
    if waiting.len() < 2 || (is_listed && row_of(replay, next).is_none()) {
        return None;
    }

    // Polygons that share a node are in no order that the walk decides, and those that share a name cannot be told apart.
    let has_own_node = |&piece: &Fragment| before + 1 < step && node_of(replay, piece).is_some();
    let names: BTreeSet<String> = waiting.iter().map(|&piece| replay.narrator.fragment(piece)).collect();
    if names.len() < waiting.len() || (is_tree && !waiting.iter().all(has_own_node)) {
        return None;
    }

    let decisions = last_two(replay, before + 1..step, |_, event| decides(replay, event, is_tree));
    let name = replay.narrator.fragment(next);
    let conclusion = match (is_listed, is_tree) {
        (true, _) => row_of(replay, next),
        (_, true) => {
            Some(format!("The walk has come to {name}, and nothing on the far side of {name} is left to paint."))
        }
        _ => own_sentence(replay, replay.steps.event(step as u32)),
    };
    let reason = sentences(replay, &decisions).chain(conclusion).collect::<Vec<_>>().join(" ");
    let choice = |&piece: &Fragment| {
        let (why, slip) = match in_tree(replay, next, piece, &decisions) {
            Some((why, slip)) => (why, Some(slip)),
            None if is_listed => {
                let is_last = are_all && waiting.last() == Some(&piece);
                (row_of(replay, piece).unwrap_or_default(), is_last.then_some(Slip::FrontToBack))
            }
            // It may have been first in the list, until a test put another before it.
            None => {
                let is_its_own =
                    |step: usize, event: &Event| subject(event) == Some(piece) && !decisions.contains(&step);
                (sentences(replay, &last_two(replay, before + 1..step, is_its_own)).collect::<Vec<_>>().join(" "), None)
            }
        };
        Choice {
            detail: match () {
                () if is_listed => depths(replay, piece),
                () if !is_tree => replay.narrator.equation(piece.polygon),
                () => String::new(),
            },
            why,
            slip,
            ..Choice::new(Thing::Polygon(piece, node_of(replay, piece)), replay.narrator.fragment(piece), piece == next)
        }
    };
    let mut in_name_order = waiting.clone();
    in_name_order.sort_unstable();
    let form = Form::OneOf(in_name_order.iter().map(choice).collect());

    let painted = replay.steps.polygons.up_to(before).last().and_then(|&step| subject(replay.steps.event(step)));
    let setting = match painted {
        Some(painted) => format!("{} has been painted.", replay.narrator.fragment(painted)),
        None => "Nothing is painted yet.".into(),
    };
    let ask = if are_all { "Which polygon is painted next?" } else { "Which of these is painted next?" };
    let columns = replay.about().panes.iter().find_map(|pane| match &pane.structure {
        Structure::Table(columns) if is_listed => Some(printable(&listed(columns))),
        _ => None,
    });
    Some(Question {
        given: Vec::from_iter(columns.map(|columns| format!("The covered list has the {columns} of each polygon."))),
        reason,
        spoiler: is_listed.then_some(Spoiler::SortedList),
        case: 1,
        ..Question::new(Topic::Order, before, step, &setting, ask, form)
    })
}

/// The last two of some steps that have a sentence of the plugin's own, and fit.
fn last_two(replay: &Replay, among: Range<usize>, fits: impl Fn(usize, &Event) -> bool) -> Vec<usize> {
    let fitting =
        replay.steps.range(among).filter(|(number, step)| step.event.phrase().is_some() && fits(*number, &step.event));
    let mut steps: Vec<usize> = fitting.rev().take(2).map(|(number, _)| number).collect();
    steps.reverse();
    steps
}

fn sentences(replay: &Replay, steps: &[usize]) -> impl Iterator<Item = String> {
    steps.iter().filter_map(|&step| own_sentence(replay, replay.steps.event(step as u32)))
}

/// Whether a step settles whose turn it is: it chooses between a node's sides, or else shows the list anew.
fn decides(replay: &Replay, event: &Event, is_tree: bool) -> bool {
    if !is_tree {
        return event.phrase().is_some_and(|phrase| !phrase.lists().is_empty());
    }
    let place = NodeKey::of(event).and_then(|key| replay.tree.place(key));
    fate(event) == Some(NodeFate::Opened) && place.is_some_and(|place| !replay.tree.nodes[place].children.is_empty())
}

/// The next few to be painted from a step on, in their order and as the cuts so far have left them; and whether
/// those are all.
fn waiting(replay: &Replay, step: usize) -> (Vec<Fragment>, bool) {
    let mut waiting = Vec::new();
    for &start in replay.steps.polygons.within(step..usize::MAX) {
        let Some(piece) = subject(replay.steps.event(start)).map(|piece| replay.as_it_is_now(piece)) else { continue };
        if waiting.contains(&piece) {
            continue;
        }
        if waiting.len() == MAX_CHOICES {
            return (waiting, false);
        }
        waiting.push(piece);
    }
    (waiting, true)
}

fn own_sentence(replay: &Replay, event: &Event) -> Option<String> {
    event.phrase().map(|phrase| replay.narrator.word(phrase).to_string())
}

/// What was said when it got its row in a table of the plugin's own.
fn row_of(replay: &Replay, piece: Fragment) -> Option<String> {
    let mut rows = replay.state().ledger.tables.iter().flatten().map(|&step| replay.steps.event(step));
    own_sentence(replay, rows.find(|event| subject(event) == Some(piece))?)
}

/// The depths of its vertices, from which a list is sorted.
fn depths(replay: &Replay, piece: Fragment) -> String {
    let narrator = &replay.narrator;
    let Some(polygon) = narrator.shape(piece.polygon) else { return String::new() };
    let plane = narrator.plane(piece.polygon);
    let depth = |vertex: &Corner| bare(&real(plane.dot(narrator.units.point(vertex.position()).extend(1.0))));
    let depths: Vec<String> = polygon.corners().iter().map(depth).collect();
    format!("vertices at {} = {}", if narrator.units.is_perspective { "1/z" } else { "z" }, depths.join(", "))
}

fn node_of(replay: &Replay, piece: Fragment) -> Option<usize> {
    let names_it = |&step: &u32| subject(replay.steps.event(step)) == Some(piece);
    replay.tree.nodes.iter().position(|node| node.steps(0..replay.at() + 1).iter().any(names_it))
}

/// Why a tree puts `next` before `other`: what was decided at the lowest node above both, unless that is among the
/// steps that are `quoted` already.
fn in_tree(replay: &Replay, next: Fragment, other: Fragment, quoted: &[usize]) -> Option<(String, Slip)> {
    let tree = &replay.tree;
    let of_next = node_of(replay, next)?;
    let of_other = node_of(replay, other).filter(|&place| place != of_next)?;
    let parting = tree.upwards(of_next).find(|&above| tree.upwards(of_other).any(|place| place == above))?;
    let opens = |&&step: &&u32| fate(replay.steps.event(step)) == Some(NodeFate::Opened);
    let step = *tree.nodes[parting].steps(0..usize::MAX).iter().find(opens)?;
    let opening = replay.steps.event(step);
    let decision = own_sentence(replay, opening)
        .filter(|_| !quoted.contains(&(step as usize)))
        .map_or(String::new(), |it| it + " ");
    let name = replay.narrator.fragment(other);
    let plane = subject(opening).map_or("that plane".into(), |it| format!("{}’s plane", replay.narrator.fragment(it)));
    Some(if parting == of_other {
        (format!("{decision}The far side of {name} is not done yet."), Slip::NodeBeforeFarSide)
    } else {
        (format!("{decision}{name} is on the near side of {plane}."), Slip::NearSideFirst)
    })
}
