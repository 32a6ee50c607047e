//! "Which active edges are dropped now?"

use zstep_api::{Event, PolygonId};

use crate::families::{ActiveEdge, Narrator, Recording};
use crate::practice::question::{Choice, Form, Question, Spoiler, Topic};
use crate::practice::slip::Slip;
use crate::practice::topics::wording::{MAX_EDGES, edge_choice, ends, has_few_edges};
use crate::replay::Replay;
use crate::text::{pluralize, typed};

fn retires(event: &Event) -> bool {
    matches!(event, Event::EdgeRetired { .. } | Event::PolygonRetired(_))
}

/// Whether the step before retires nothing.
pub fn is_first(steps: &Recording, step: usize) -> bool {
    steps.get(step - 1).is_some_and(|before| !retires(&before.event))
}

pub fn ask(replay: &mut Replay, step: usize, first: PolygonId) -> Option<Question> {
    let after = replay.steps.find(step, true, |step| !retires(&step.event)).map_or(replay.steps.len(), |next| next - 1);
    let is_of_all = has_few_edges(replay);
    let active = |replay: &Replay| {
        let scan = &replay.state().ledger.scan;
        if is_of_all { scan.edges() } else { scan.polygon(first).map_or(Vec::new(), |polygon| polygon.edges()) }
    };
    replay.seek(step - 1);
    let edges = active(replay);
    let scan = &replay.state().ledger.scan;
    let has_moved_on = scan.advanced;
    let row = if has_moved_on { replay.narrator.row_after(scan.row?) } else { scan.row?.into() };
    let row = u16::try_from(row).ok().filter(|&row| row < replay.view().frame().height())?;
    replay.seek(after);
    let left = active(replay);
    let stays = |edge: &ActiveEdge| left.iter().any(|other| other.entry == edge.entry);
    if !(2..=MAX_EDGES).contains(&edges.len()) || edges.iter().any(|edge| stays(edge) != (edge.entry.dy > 0)) {
        return None;
    }

    let narrator = &replay.narrator;
    let choices = edges.iter().map(|edge| choice(narrator, edge, row)).collect::<Option<Vec<_>>>()?;
    let mover = if has_moved_on { "The active edges have moved on to" } else { "The scan line has reached" };
    let setting = format!("{mover} row {row}, which is sampled at y = {}.", typed(narrator.units.sample(row)));
    let whose = if is_of_all { String::new() } else { format!(" of {}", narrator.polygon(first)) };
    let ask = format!("Which active edges{whose} are dropped before this row is filled?");
    let reasons: Vec<&str> = choices.iter().filter(|choice| choice.is_right).map(|it| it.why.as_str()).collect();
    let has_trap = choices.iter().any(|choice| choice.slip == Some(Slip::DroppedEarly));
    Some(Question {
        reason: Some(reasons.join(" ")).filter(|reason| !reason.is_empty())?,
        spoiler: (!narrator.units.lists_ymax()).then_some(Spoiler::ActiveEdges),
        case: if left.is_empty() { 0 } else { 1 + u8::from(has_trap) },
        ..Question::new(Topic::EndedEdges, step - 1, after, &setting, &ask, Form::AnyOf(choices))
    })
}

fn choice(narrator: &Narrator, &ActiveEdge { entry, .. }: &ActiveEdge, row: u16) -> Option<Choice> {
    let name = narrator.edge(entry.polygon, entry.edge);
    let [_, end] = ends(narrator, entry.polygon, entry.edge)?;
    let reach = format!("{name} ends at y = {}", typed(end.y));
    let (why, slip) = match entry.dy {
        0 => (format!("{reach}, so it does not count on row {row}."), Some(Slip::KeptPastEnd)),
        1 => (format!("{reach}, and still counts on row {row}, which is its last."), Some(Slip::DroppedEarly)),
        rows => (format!("{reach}, and has {} to go, this one included.", pluralize(rows, "row")), None),
    };
    Some(Choice {
        detail: format!("to y = {}", typed(end.y)),
        why,
        slip,
        ..edge_choice(narrator, entry.polygon, entry.edge, entry.dy == 0)
    })
}
