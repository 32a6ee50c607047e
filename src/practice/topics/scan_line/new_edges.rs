//! "Which edges become active on this row?"

use zstep_api::{EdgeEntry, Event, Polygon};

use crate::families::{Narrator, Recording};
use crate::practice::question::{Choice, Form, Question, Spoiler, Thing, Topic};
use crate::practice::slip::Slip;
use crate::practice::topics::wording::{MAX_EDGES, edge_choice, ends, has_few_edges};
use crate::replay::Replay;
use crate::text::{listed, point, typed};

/// The step at which to ask, if this one activates the first edge of its row.
pub fn step_before(steps: &Recording, step: usize) -> Option<usize> {
    let before = steps.find(step, false, |step| !matches!(step.event, Event::PolygonActivated { .. }))?;
    matches!(steps.event(before as u32), Event::RowStarted { .. } | Event::EdgeRetired { .. }).then_some(before)
}

pub fn ask(replay: &Replay, step: usize, first: &EdgeEntry) -> Option<Question> {
    let narrator = &replay.narrator;
    let row = first.row;
    let before = step_before(&replay.steps, step)?;
    let is_of_all = has_few_edges(replay) && replay.has_one_sweep();
    let polygons: Vec<Polygon> = if is_of_all {
        (0..replay.view().world().face_count()).flat_map(|face| replay.view().polygons_of(face)).collect()
    } else {
        vec![narrator.shape(first.polygon).filter(|polygon| polygon.corners().len() <= MAX_EDGES)?]
    };
    let mut activated = Vec::new();
    let mut after = step;
    for (number, step) in replay.steps.range(step..replay.ready_to_fill(before) + 1) {
        if let Event::EdgeActivated(edge) = step.event
            && (is_of_all || edge.polygon == first.polygon)
        {
            activated.push(Thing::Edge(edge.polygon, edge.edge));
            after = number;
        }
    }

    let mut choices = Vec::new();
    for polygon in &polygons {
        for edge in 0..polygon.corners().len() as u16 {
            choices.push(choice(narrator, polygon, edge, row)?);
        }
    }
    if choices.iter().filter(|choice| choice.is_right).count() != activated.len()
        || choices.iter().any(|choice| choice.is_right != activated.contains(&choice.thing))
    {
        return None;
    }

    let sample = typed(narrator.units.sample(row));
    let setting = format!("The scan line has reached row {row}, which is sampled at y = {sample}.");
    let whose = if is_of_all { String::new() } else { format!(" of {}", narrator.polygon(first.polygon)) };
    let ask = format!("Which edges{whose} become active on this row?");
    let has_trap = choices.iter().any(|choice| choice.slip == Some(Slip::EndForStart));
    Some(Question {
        reason: reason(narrator, &choices, row)?,
        spoiler: Some(Spoiler::Buckets),
        case: 1 + u8::from(has_trap) + 2 * u8::from(activated.len() > 1),
        ..Question::new(Topic::NewEdges, before, after, &setting, &ask, Form::AnyOf(choices))
    })
}

fn reason(narrator: &Narrator, choices: &[Choice], row: u16) -> Option<String> {
    let mut names = Vec::new();
    let mut heights = Vec::new();
    for choice in choices.iter().filter(|choice| choice.is_right) {
        let Thing::Edge(polygon, edge) = choice.thing else { return None };
        names.push(choice.label.clone());
        heights.push(typed(ends(narrator, polygon, edge)?[0].y));
    }
    if heights.iter().all(|height| *height == heights[0]) {
        heights.truncate(1);
    }
    let [begin, their] = if names.len() == 1 { ["begins", "its"] } else { ["begin", "their"] };
    Some(format!("{} {begin} at y = {}, so {their} first row is {row}.", listed(&names), listed(&heights)))
}

fn choice(narrator: &Narrator, polygon: &Polygon, edge: u16, row: u16) -> Option<Choice> {
    let [start, end] = ends(narrator, polygon.id, edge)?;
    let name = narrator.edge(polygon.id, edge);
    let tabled = polygon.edges(narrator.sweep).find(|tabled| tabled.index == edge);
    let (why, slip) = match tabled {
        None if start.y == end.y => {
            (format!("{name} lies along y = {}, so it is never active.", typed(start.y)), Some(Slip::HorizontalEdge))
        }
        None => (format!("{name} counts on no row of the picture, so it is never active."), None),
        Some(tabled) if tabled.first_row.abs_diff(row) == tabled.dy && is_behind(narrator, tabled.first_row, row) => {
            let why = format!("{name} ends at y = {}; its first row was {}.", typed(end.y), tabled.first_row);
            (why, Some(Slip::EndForStart))
        }
        Some(tabled) if tabled.first_row == row => (String::new(), None),
        Some(tabled) => {
            (format!("{name} begins at y = {}, so its first row is {}.", typed(start.y), tabled.first_row), None)
        }
    };
    Some(Choice {
        detail: format!("{} to {}", point(start), point(end)).replace(", ", ","),
        why,
        slip,
        ..edge_choice(narrator, polygon.id, edge, tabled.is_some_and(|tabled| tabled.first_row == row))
    })
}

/// Whether the sweep has passed a row by the time that it is on another.
fn is_behind(narrator: &Narrator, earlier: u16, row: u16) -> bool {
    (i64::from(row) - i64::from(earlier)) * narrator.sweep.step() > 0
}
