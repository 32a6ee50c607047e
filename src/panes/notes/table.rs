//! A table of the plugin's own.

use zstep_api::Phrase;

use crate::figure::Highlight;
use crate::figure::table::{Column, Field, Row, Table};
use crate::panes::table_pane::Rows;
use crate::replay::Replay;
use crate::text::{pluralize, printable, real};

/// `index` counts the plugin's own tables, from 0.
pub fn rows(index: usize, headings: &[String]) -> Rows {
    let column = |(heading, number): (&String, usize)| {
        let width = heading.chars().count().max(8) + 1;
        Column::new(&format!("column-{number}"), &printable(heading), width, "A column of the plugin's own")
    };
    let columns: Vec<Column> = headings.iter().zip(1..).map(column).collect();
    Box::new(move |input| table(input.replay, index, columns.clone()))
}

fn table(replay: &Replay, index: usize, columns: Vec<Column>) -> Table<'_> {
    let present = replay.present_fragment();
    let steps = replay.state().ledger.tables.get(index).map_or(&[][..], Vec::as_slice);
    let marked = move |step: u32| {
        step as usize == replay.at()
            || (present.is_some() && replay.steps.event(step).phrase().and_then(Phrase::subject) == present)
    };
    let row = move |index: usize| {
        let step = steps[index];
        let Some(phrase) = replay.steps.event(step).phrase() else { return Row::default() };
        let numbers = phrase.map_depths(|distance| replay.narrator.units.depth(distance)).numbers;
        let write = |number: f64| if number.fract() == 0.0 { number.to_string() } else { real(number) };
        let cells = numbers.iter().map(|&number| Field::number(number, write)).collect();
        let about = phrase.subject().map(Highlight::of_fragment).unwrap_or_default();
        Row { about, cells, marked: marked(step), step: Some(step as usize), ..Row::default() }
    };
    let focus = steps.iter().rposition(|&step| marked(step));
    Table { focus, ..Table::new(pluralize(steps.len(), "row"), columns, steps.len(), row) }
}
