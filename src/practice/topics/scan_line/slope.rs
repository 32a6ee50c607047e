//! "What is this edge's dx?"

use zstep_api::EdgeEntry;

use crate::practice::question::{Answer, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::{equals, pluralize, point, read, typed};

pub fn ask(replay: &Replay, step: usize, edge: &EdgeEntry) -> Option<Question> {
    let narrator = &replay.narrator;
    let [start, end] = narrator.ends(edge)?;
    let rows = (end.y - start.y).abs();
    let dx = (end.x - start.x) / rows;
    // Vertices that are shown rounded would not give the dx of the table.
    let is_exact = [start.x, start.y, end.x, end.y].into_iter().all(|number| read(&typed(number)) == number);
    if !is_exact || !dx.is_finite() || (dx - edge.dx).abs() > 1e-6 {
        return None;
    }

    let name = narrator.edge(edge.polygon, edge.edge);
    let written = typed(dx);
    let setting = format!("Edge {name} runs from {} to {}, and is about to be filed.", point(start), point(end));
    let form = Form::Number { exact: dx, by_hand: dx, written: written.clone() };
    let across = typed(end.x - start.x);
    let over = if rows.fract() == 0.0 { pluralize(rows as u64, "row") } else { format!("{} rows", typed(rows)) };
    Some(Question {
        about: Thing::Edge(edge.polygon, edge.edge),
        reason: format!(
            "Its x goes from {} to {} in {over}, so dx = {across} / {} {} {written}.",
            typed(start.x),
            typed(end.x),
            typed(rows),
            equals(dx, &written)
        ),
        typical: vec![(Answer::Number(-dx), Slip::SlopeSign), (Answer::Number(1.0 / dx), Slip::SlopeUpsideDown)],
        case: if dx.abs() == 1.0 || dx == 0.0 { 0 } else { 1 + u8::from(dx < 0.0) },
        ..Question::new(Topic::Slope, step - 1, step, &setting, "What is its dx, the change of x per row?", form)
    })
}
