//! What a plugin tells in its own words: notes, marked areas, its tables and its plot, and what any phrase carries.

use zstep_api::Event::{AreaMarked, Plotted, TableCut, TableRow};
use zstep_api::{About, Drawing, Event, Group, Kind, Mark, Phrase, View};

use super::common::{Facts, Family, KeyStep, Lane, Present, Reading, Sentence, State, Tally, say};
use crate::text::{count, pluralize};

pub const FAMILY: Family = Family {
    kinds: &[Kind::Note, Kind::AreaMarked, Kind::TableRow, Kind::TableCut, Kind::Plotted],
    lane: |event| match event {
        AreaMarked { mark: Mark::Split, .. } => Lane::Unsure,
        AreaMarked { mark: Mark::Rejected, .. } => Lane::Rejected,
        _ => Lane::Other,
    },
    key_step: |event| matches!(event, AreaMarked { mark: Mark::Split, .. }).then_some(KeyStep::Split),
    index: |recording, event, step| match event {
        AreaMarked { .. } => recording.marks.push(step),
        Plotted { .. } => recording.plots.push(step),
        _ => {}
    },
    apply,
    readings,
    label: |_, event, _| match event {
        AreaMarked { area, .. } => Some(format!("area {}×{}", area.width(), area.height())),
        TableRow { .. } | TableCut { .. } => Some("table".into()),
        Plotted { .. } => Some("plot".into()),
        _ => Some("note".into()),
    },
    sentence: |_, event, _, _| {
        let TableCut { rows, .. } = *event else { return None };
        let rows = pluralize(rows, "row");
        Some(say!("That entry is done, and the table ", "goes back to {rows}", "."))
    },
    value,
    area: |_, event| if let AreaMarked { area, .. } = *event { Some(area) } else { None },
    facts: |event| Facts::culling(matches!(event, AreaMarked { mark: Mark::Rejected, .. })),
    ..Family::DEFAULT
};

fn apply(state: &mut State, event: &Event) {
    let (TableRow { table, .. } | TableCut { table, .. }) = *event else { return };
    let step = state.ledger.at as u32;
    let tables = &mut state.ledger.tables;
    tables.resize(tables.len().max(usize::from(table) + 1), Vec::new());
    let stored = &mut tables[usize::from(table)];
    match *event {
        TableCut { rows, .. } => stored.truncate(rows as usize),
        TableRow { row, .. } if (row as usize) < stored.len() => stored[row as usize] = step,
        _ => stored.push(step),
    }
}

/// A phrase may add to a counter, whichever family its step is of.
pub fn count_phrase(tally: &mut Tally, phrase: &Phrase) {
    let Some((id, amount)) = phrase.counts else { return };
    match tally.own.iter_mut().find(|(known, _)| *known == id) {
        Some((_, total)) => *total += u64::from(amount),
        None => tally.own.push((id, amount.into())),
    }
}

fn readings(tally: &Tally, about: &About, _: &View) -> Vec<Reading> {
    let reading = |&(id, value): &(&'static str, u64)| match about.own_counters.iter().find(|own| own.id == id) {
        Some(own) => Reading { is_extra_work: own.is_extra_work, ..Reading::new(None, id, own.label, value) },
        None => Reading::new(None, id, id, value),
    };
    tally.own.iter().map(reading).collect()
}

/// The plugin's value of that name, or else the length of its list with that heading.
fn value(present: &Present, name: &str) -> Option<Sentence> {
    let length = || present.lists().iter().find(|list| list.heading == name).map(|list| count(list.count()).into());
    present.phrases().find_map(|phrase| phrase.value(name)).map(|value| present.narrator.word(value)).or_else(length)
}

impl Present {
    fn phrases(&self) -> impl Iterator<Item = &Phrase> {
        self.outwards().filter_map(|(_, event)| event.phrase())
    }

    pub fn lists(&self) -> &[Group] {
        self.phrases().map(Phrase::lists).find(|lists| !lists.is_empty()).unwrap_or_default()
    }

    pub(super) fn own_drawings(&self) -> Option<&[Drawing]> {
        self.phrases().map(Phrase::drawings).find(|drawings| !drawings.is_empty())
    }

    pub fn draws_outlines(&self) -> bool {
        self.own_drawings().is_some_and(|own| own.iter().any(|drawing| matches!(drawing, Drawing::Outline { .. })))
    }
}
