//! "What does this cell of the pyramid hold after the update?"

use zstep_api::{Cell, Depth, Rect};

use crate::families::Narrator;
use crate::practice::marking::TOLERANCE;
use crate::practice::question::{Answer, Form, Question, Thing, Topic};
use crate::practice::slip::Slip;
use crate::practice::topics::wording::has_room_for_depths;
use crate::replay::{Position, Replay};
use crate::text::{listed, read};

/// So many cells of each level are tried.
const TRIES: usize = 3;

pub fn ask(replay: &mut Replay, step: usize, area: Rect) -> Vec<Question> {
    let at = |part: usize| Position { step, part: Some(part) };
    replay.go(at(0));
    let mut questions = Vec::new();
    let changes: Vec<(usize, Cell)> = replay.state().changes.iter().map(|change| change.cell).enumerate().collect();
    if let Some(cell) = partly_empty(replay, area) {
        // It has no part of its own, since it does not change. Cells take their turns in reading order.
        let done = changes.partition_point(|(_, other)| other.level == 1 && (other.y, other.x) < (cell.y, cell.x));
        replay.go(at(done));
        questions.extend(question(replay, cell, [at(done); 2]));
    }
    for level in changes.chunk_by(|a, b| a.1.level == b.1.level).take(3) {
        for &(done, cell) in level.iter().skip(level.len() / (2 * TRIES)).step_by(level.len().div_ceil(TRIES)) {
            replay.go(at(done));
            questions.extend(question(replay, cell, [at(done), at(done + 1)]));
        }
    }
    questions
}

/// A cell of level 1 that the update leaves infinitely far, though some of its pixels are drawn.
fn partly_empty(replay: &Replay, area: Rect) -> Option<Cell> {
    let state = replay.state();
    let is_empty = |cell: &Cell| state.farthest(*cell) == Depth::BACKGROUND;
    let rows = (area.y0 / 2..area.y1.div_ceil(2)).take(64);
    let mut cells = rows.flat_map(|y| (area.x0 / 2..area.x1.div_ceil(2)).map(move |x| Cell { level: 1, x, y }));
    cells.find(|&cell| state.quarters(cell).iter().any(is_empty) && !state.quarters(cell).iter().all(is_empty))
}

/// The replay stands where the question is asked.
fn question(replay: &Replay, cell: Cell, [before, after]: [Position; 2]) -> Option<Question> {
    let narrator = &replay.narrator;
    let state = replay.state();
    let quarters: Vec<Depth> = state.quarters(cell).into_iter().map(|quarter| state.farthest(quarter)).collect();
    let value = |depth: Depth| narrator.units.stored(replay.view(), depth);
    let brief = |depth: Depth| narrator.brief_depth(replay.view().distance(depth));
    let farthest = *quarters.iter().max()?;
    let nearest = *quarters.iter().min()?;
    let is_too_close =
        |&depth: &Depth| brief(depth) != brief(farthest) && (value(depth) - value(farthest)).abs() <= 2.0 * TOLERANCE;
    if quarters.len() < 4 || quarters.iter().any(is_too_close) {
        return None;
    }

    let written = brief(farthest);
    let all = listed(&quarters.iter().copied().map(brief).collect::<Vec<_>>());
    let mut typical = Vec::new();
    if farthest == Depth::BACKGROUND {
        let drawn = quarters.iter().copied().filter(|&depth| depth != Depth::BACKGROUND).max()?;
        typical.push((Answer::Number(value(drawn)), Slip::EmptyOverlooked));
    }
    typical.push((Answer::Number(value(nearest)), Slip::NearestForFarthest));
    typical.push((Answer::Number(quarters.iter().copied().map(value).sum::<f64>() / 4.0), Slip::MeanForFarthest));
    // A long number is cut short in its cell.
    let can_be_read = has_room_for_depths(replay) && quarters.iter().all(|&depth| brief(depth).chars().count() <= 2);
    let setting = format!("The pyramid takes in what was drawn, and has come to {}.", Narrator::cell(cell));
    let by_hand = if farthest == Depth::BACKGROUND { value(farthest) } else { read(&written) };
    let form = Form::Number { exact: value(farthest), by_hand, written: written.clone() };
    Some(Question {
        before,
        after,
        about: Thing::Cell(cell),
        given: Vec::from_iter((!can_be_read).then(|| format!("Its quarters hold {all}."))),
        reason: format!("Its quarters hold {all}, and the farthest of these is {written}."),
        typical,
        case: match () {
            () if farthest == Depth::BACKGROUND => 1,
            () if brief(nearest) == written => 0,
            () => 1 + cell.level,
        },
        ..Question::new(Topic::Farthest, 0, 0, &setting, "What depth does that cell get?", form)
    })
}
