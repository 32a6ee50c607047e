//! The history of the picked pixel, or the life of the picked face.

use std::ops::Range;
use std::rc::Rc;

use super::table_pane::{Rows, TablePane};
use super::{Allowance, Input, Pane};
use crate::families::{History, Outcome, PixelWatch};
use crate::figure::table::{Column, Field, Row, Table};
use crate::figure::{Highlight, Memo};
use crate::replay::{Replay, Status};
use crate::text::{count, real, shorten};

/// A pass over a recording, which may take several frames.
struct Search<State, Found> {
    state: Option<State>,
    steps_read: usize,
    last_step: usize,
    found: Option<Rc<Found>>,
}

impl<State, Found> Search<State, Found> {
    fn new(replay: &Replay, state: State) -> Self {
        Self { state: Some(state), steps_read: 0, last_step: replay.steps.len(), found: None }
    }

    fn go_on(
        &mut self,
        input: &Input,
        read: impl Fn(&mut State, Range<usize>),
        finish: impl FnOnce(State) -> Found,
    ) -> Option<Rc<Found>> {
        if let Some(state) = &mut self.state
            && Allowance::read_steps(input.allowance, &mut self.steps_read, self.last_step, |steps| read(state, steps))
        {
            self.found = self.state.take().map(finish).map(Rc::new);
        }
        self.found.clone()
    }
}

/// While the run is being recorded, the pane shows what was known when it was first asked.
pub fn history(id: &str, title: &str) -> Box<dyn Pane> {
    let mut histories = Memo::default();
    let mut lives = Memo::default();
    let rows: Rows = Box::new(move |input| {
        let replay = input.replay;
        let recording = (replay.serial, replay.is_recording());
        let pixel = input.focus.pixel.filter(|&(x, y)| replay.view().frame().contains(x, y));
        let face = input.focus.face.filter(|&face| face < replay.view().world().face_count());
        let reading = || Table::empty("Reading the steps…", Vec::new());
        match (pixel, face) {
            (_, Some(face)) if input.focus.shows_face || pixel.is_none() => {
                let search = lives.get((recording, face), || Search::new(replay, Vec::new()));
                let read = |life: &mut Vec<usize>, steps| life.extend(replay.life_of(face, steps));
                search.go_on(input, read, |life| life).map_or_else(reading, |life| life_table(replay, face, life))
            }
            (Some(pixel), _) => {
                let watch = || Search::new(replay, PixelWatch::new(&replay.narrator, pixel));
                let read = |watch: &mut PixelWatch, steps| {
                    for (_, step) in replay.steps.range(steps) {
                        watch.see(&step.event);
                    }
                };
                let finish = |watch: PixelWatch| watch.finish(replay.status == Status::Complete);
                let Some(history) = histories.get((recording, pixel), watch).go_on(input, read, finish) else {
                    return reading();
                };
                let mut table = pixel_table(replay, history);
                if input.rival.is_some() {
                    table.note = shorten(&replay.algorithm.to_string(), 20);
                }
                table
            }
            _ => Table::empty("", Vec::new()),
        }
    });
    TablePane::boxed(id, title, rows)
}

fn step_column(replay: &Replay, help: &'static str) -> Column {
    Column::new("step", "step", count(replay.steps.len()).len().max(4) + 1, help)
}

fn step_row(replay: &Replay, step: usize, cells: &[String], tooltip: String) -> Row {
    let cells = [Field::new(step, count(step))].into_iter().chain(cells.iter().map(Field::text)).collect();
    Row { cells, marked: step == replay.at(), dim: step > replay.at(), step: Some(step), tooltip, ..Row::default() }
}

fn pixel_table(replay: &Replay, history: Rc<History>) -> Table<'_> {
    let narrator = &replay.narrator;
    let mut columns = vec![
        step_column(replay, "The step that settled it. Click a row to go there; later steps are dim"),
        Column::new("depth", "depth", 7, "The face's depth at this pixel, in scene units"),
        Column::new("outcome", "result", 12, "What became of it here. Point at a row for the whole story"),
    ];
    if narrator.is_program() {
        columns[1] = Column::new("depth", "right z", 8, "The face's true depth at this pixel, in scene units");
    }
    let has_own = history.entries.iter().any(|entry| entry.own_depth(narrator).is_some());
    if has_own {
        let label = format!("its {}", narrator.own_depth_label());
        columns.insert(2, Column::new("own_depth", &label, 8, "The z that the program gave, turned into scene units"));
    }
    let title = format!("Pixel {:?}", history.pixel);
    let focus = history.entries.iter().position(|entry| entry.step == replay.at());
    let len = history.entries.len();
    let row = move |index: usize| {
        let entry = &history.entries[index];
        let mut cells = vec![real(narrator.depth(entry.sample)), label(&entry.outcome).into()];
        if has_own {
            let own = entry.own_depth(narrator).map(|(own, _)| real(narrator.depth_as_sent(own)));
            cells.insert(1, own.unwrap_or_default());
        }
        let mut row = step_row(replay, entry.step, &cells, entry.text(&replay.narrator));
        if entry.outcome == Outcome::NeverReached {
            row.cells[0] = Field::remark("none");
            row = Row { marked: false, dim: true, step: None, ..row };
        }
        Row { about: Highlight::of_polygon(entry.polygon), ..row }
    };
    Table { title, focus, ..Table::new(String::new(), columns, len, row) }
}

fn label(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Written => "● shows",
        Outcome::NeverReached | Outcome::UnderACull => "not drawn",
        Outcome::Dropped => "culled",
        Outcome::Unasked => "not asked",
        _ => outcome.id(),
    }
}

fn life_table(replay: &Replay, face: u32, life: Rc<Vec<usize>>) -> Table<'_> {
    let columns =
        vec![step_column(replay, "Later steps are dim"), Column::new("what", "what", 26, "What happened to the face")];
    let title = shorten(&format!("Face {}", replay.narrator.face(face)), 19);
    let focus = life.partition_point(|&step| step <= replay.at()).checked_sub(1);
    let len = life.len();
    let row = move |index: usize| {
        let event = replay.steps.event(life[index] as u32);
        let tooltip = format!("{}. Click to go there.", <&str>::from(event.kind()));
        step_row(replay, life[index], &[replay.step_label(life[index])], tooltip)
    };
    Table { title, focus, ..Table::new(String::new(), columns, len, row) }
}
