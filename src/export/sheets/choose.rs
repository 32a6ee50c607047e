//! Which tables a run has.

use std::ops::Range;

use super::sheet::Sheet;
use crate::figure::table::Table;
use crate::panes::grids::{MAX_GRID_SIDE, grids};
use crate::panes::{Focus, Input, exam, side_panes};
use crate::replay::Replay;

fn of_panes(replay: &Replay, is_wanted: impl Fn(&str) -> bool) -> Vec<Sheet> {
    let focus = Focus::default();
    let input = Input::new(replay, &focus, egui::Rect::ZERO);
    let panes = side_panes(replay).into_iter().filter(|(_, pane)| is_wanted(pane.id()));
    panes.filter_map(|(_, mut pane)| pane.table(&input).map(|table| Sheet::of(pane.id(), &table, replay))).collect()
}

/// What the window's tables hold at the present step, with a note if a grid is left out.
pub fn present(replay: &Replay) -> (Vec<Sheet>, Option<String>) {
    let mut sheets = of_panes(replay, |_| true);
    sheets.extend(exam::verdicts(replay).map(|table| Sheet::of("verdicts", &table, replay)));
    let mut too_large = Vec::new();
    for grid in grids(replay) {
        match &grid.table {
            Some(table) => sheets.push(Sheet {
                grid: Some((grid.first_row, replay.narrator.units.y_up())),
                ..Sheet::of(&grid.id, table, replay)
            }),
            None => too_large.push(grid.id),
        }
    }
    let note = format!("left out, with more than {MAX_GRID_SIDE} cells a side: {}", too_large.join(", "));
    (sheets, (!too_large.is_empty()).then_some(note))
}

/// For each sweep, its edge table and a line for each row. From the second on, their ids are numbered.
pub fn by_row(replay: &mut Replay) -> Vec<Sheet> {
    let mut sweeps: Vec<Range<usize>> = Vec::new();
    for &row in replay.steps.rows.all() {
        if sweeps.last().is_none_or(|sweep| !sweep.contains(&(row as usize))) {
            sweeps.push(replay.sweep_around(row as usize));
        }
    }
    let mut sheets = Vec::new();
    for (sweep, number) in sweeps.into_iter().zip(1..) {
        replay.seek(replay.steps.rows.after(sweep.start).map_or(0, |first| first - 1));
        let mut own = of_panes(replay, |id| matches!(id, "edge-table" | "edges-by-polygon"));
        let rows = Table { title: "Row by row".into(), ..exam::rows(replay, sweep.clone()) };
        own.push(Sheet::of("rows", &rows, replay));
        for mut sheet in own {
            sheet.keep_columns(|column| column.id != "state");
            if let Some(polygon) = replay.steps.get(sweep.start).and_then(|step| step.event.polygon()) {
                sheet.title = format!("{}: {}", replay.narrator.polygon(polygon), sheet.title);
            }
            if number > 1 {
                sheet.id = format!("{}-{number}", sheet.id);
            }
            sheets.push(sheet);
        }
    }
    sheets
}
