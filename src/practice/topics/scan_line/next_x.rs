//! "Where does this edge cross the next row?"

use crate::practice::question::{Answer, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::{added, bare, equals, read, slope, typed};

pub fn ask(replay: &mut Replay, step: usize) -> Option<Question> {
    replay.seek(step - 1);
    let narrator = &replay.narrator;
    let scan = &replay.state().ledger.scan;
    let row = scan.row.filter(|_| !scan.advanced)?;
    let mut edges = scan.edges();
    edges.retain(|edge| edge.entry.dy > 1 && edge.entry.dx.abs() >= 0.05);
    // Each row takes another edge, so that one is not asked about again and again.
    let edge = edges.get(usize::from(row) % edges.len().max(1))?.entry;

    let x = narrator.units.place(edge.x);
    let next = x + edge.dx;
    let shown_x = typed(x);
    let shown_dx = bare(slope(edge.dx).trim_start_matches('+'));
    let by_hand = read(&shown_x) + read(&shown_dx);
    let written = typed(next);
    let name = format!("{} of {}", narrator.edge(edge.polygon, edge.edge), narrator.polygon(edge.polygon));
    let setting = format!("Row {row} is done. On it, edge {name} has x = {shown_x} and dx = {shown_dx}.");
    let ask = format!("What is its x on row {}?", narrator.row_after(row));
    let typical = [
        (x - edge.dx, Slip::DxSubtracted),
        (x, Slip::XNotMoved),
        (next.floor(), Slip::XRounded),
        (next.ceil(), Slip::XRounded),
        (x + 1.0 / edge.dx, Slip::SlopeUpsideDown),
    ];
    Some(Question {
        about: Thing::Edge(edge.polygon, edge.edge),
        reason: format!("x grows by dx: {shown_x} {} {} {written}.", added(&shown_dx), equals(by_hand, &written)),
        typical: typical.map(|(number, slip)| (Answer::Number(number), slip)).into(),
        case: if edge.dx.fract() == 0.0 { 0 } else { 1 + u8::from(edge.dx < 0.0) + 2 * u8::from(x.fract() != 0.0) },
        ..Question::new(Topic::NextX, step - 1, step, &setting, &ask, Form::Number { exact: next, by_hand, written })
    })
}
