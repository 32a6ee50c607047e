//! What the present ray has met so far.

use zstep_api::Event;

use super::Input;
use crate::figure::Highlight;
use crate::figure::table::{Column, Field, Row, Table};
use crate::text::{pluralize, real};

pub fn table<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let columns = vec![
        Column::text("what", "what", 20, "A box that the ray came to, or a polygon that it asked"),
        Column::text("outcome", "result", 12, "What came of it"),
        Column::new("depth", "depth", 7, "Where the ray enters or hits it, or would enter it"),
    ];
    let Some((start, (x, y))) = replay.present_ray() else { return Table::empty("", columns) };
    let is_listed = |event: &Event| {
        matches!(event, Event::RayEnteredBox { .. } | Event::RaySkippedBox { .. } | Event::RayTested { .. })
    };
    let listed = replay.steps.range(start..replay.at() + 1).filter(|(_, step)| is_listed(&step.event));
    let steps: Vec<usize> = listed.map(|(number, _)| number).collect();
    let best = replay.best_hit().map(|(step, ..)| step);
    let row = move |&step: &usize| {
        let event = replay.steps.event(step as u32);
        let a_box = |faces: u32| format!("box of {}", pluralize(faces, "face"));
        let (what, outcome, depth) = match *event {
            Event::RayEnteredBox { faces, distance: depth, .. } => (a_box(faces), "entered", Some(depth)),
            Event::RaySkippedBox { faces, distance: depth, .. } => (a_box(faces), "skipped", Some(depth)),
            Event::RayTested { hit: Some(depth), .. } => {
                ("polygon".into(), if best == Some(step) { "best hit" } else { "hit" }, Some(depth))
            }
            _ => ("polygon".into(), "missed", None),
        };
        let depth = depth.map_or_else(Field::default, |depth| Field::number(replay.narrator.units.depth(depth), real));
        Row {
            about: Highlight { polygon: event.polygon(), ..Highlight::default() },
            cells: vec![Field::text(what), Field::text(outcome), depth],
            marked: step == replay.at(),
            dim: matches!(outcome, "missed" | "skipped") && step != replay.at(),
            step: Some(step),
            ..Row::default()
        }
    };
    Table { focus: steps.len().checked_sub(1), ..Table::of(format!("pixel ({x}, {y})"), columns, steps, row) }
}
