//! The Z-pyramid: tests against its cells, the polygons that it rejects, and its updates.

mod candidate;
mod descent;
mod sentences;
mod update;
mod working;

pub use candidate::{Candidate, Subject};
pub use descent::{CellTest, candidate_nearest, descent, marked_cells};
pub use update::CellChange;
use zstep_api::Event::*;
use zstep_api::{About, Counter, Event, Kind, Rect, View};

use super::common::{
    Facts, Family, Fate, KeyStep, Lane, Narrator, Outcome, Parts, PixelWatch, Present, Reading, State, Tally,
};

pub const FAMILY: Family = Family {
    kinds: &[
        Kind::QuadtreeNodeRejected,
        Kind::QuadtreeNodeSplit,
        Kind::QuadtreeNodePassed,
        Kind::PolygonRejected,
        Kind::PyramidUpdated,
    ],
    lane: |event| match event {
        QuadtreeNodeRejected { .. } | PolygonRejected(_) => Lane::Rejected,
        PyramidUpdated { .. } => Lane::Pyramid,
        _ => Lane::Unsure,
    },
    key_step: |event| matches!(event, PolygonRejected(_)).then_some(KeyStep::Rejection),
    has_motion: changes_cells,
    parts: Some(Parts { name: "CellUpdated", of: Kind::PyramidUpdated, exist: changes_cells, prepare, look_into }),
    apply,
    count,
    readings,
    follow,
    label,
    sentence: Narrator::tell_pyramid,
    case: |event, _| CellTest::of(event).filter(CellTest::is_lost_tie).map(|_| "tie"),
    value: descent::value,
    working: working::working,
    area,
    facts: |event| Facts::culling(matches!(event, PolygonRejected(_))),
    ..Family::DEFAULT
};

fn changes_cells(event: &Event) -> bool {
    matches!(event, PyramidUpdated { level: 1.., .. })
}

fn prepare(state: &mut State, event: &Event) {
    if let PyramidUpdated { area, .. } = *event {
        state.changes = update::refresh(&mut state.pyramid, area, &state.picture);
    }
}

fn look_into(state: &mut State, event: &Event, part: Option<usize>) {
    let (&PyramidUpdated { cells, .. }, [_, ..]) = (event, &state.changes[..]) else { return };
    state.part = part.map(|part| part.min(state.changes.len()));
    for (index, change) in state.changes.iter().enumerate() {
        change.set(&mut state.pyramid, state.part.is_none_or(|done| index < done));
    }
    let so_far = |done: usize| state.changes[..done].last().map_or(0, |change| change.recomputed.min(cells));
    state.ledger.tally.amounts.clone_from(&state.counts_before.0.amounts);
    state.ledger.tally.amounts.add(Kind::PyramidUpdated, state.part.map_or(cells, so_far));
}

fn apply(state: &mut State, event: &Event) {
    match (event, &mut state.ledger.candidate) {
        (&QuadtreeNodeRejected { nearest, farthest, .. }, Some(candidate)) => {
            candidate.rejecting_cells += 1;
            candidate.loses_a_tie |= nearest == farthest;
            candidate.nearest = candidate.nearest.min(nearest);
            candidate.farthest = candidate.farthest.max(farthest);
        }
        (&PyramidUpdated { area, .. }, _) => {
            state.work += 30 + 3 * u64::from(state.pyramid.refresh(area, &state.picture).cells);
        }
        _ => {}
    }
}

/// The amount of `PyramidUpdated` is the cells that are recomputed.
fn count(tally: &mut Tally, event: &Event) {
    match (event, CellTest::of(event)) {
        (_, Some(test)) => tally.counted_tests += u64::from(test.cell.level == 0 && !tally.is_testing_box),
        (PolygonRejected(polygon), _) => tally.raise(polygon.face, Fate::Rejected),
        (&PyramidUpdated { cells, .. }, _) => tally.amounts.add(Kind::PyramidUpdated, cells),
        _ => {}
    }
}

fn readings(tally: &Tally, about: &About, _: &View) -> Vec<Reading> {
    let rejecting = tally.steps.of(Kind::QuadtreeNodeRejected);
    let unsure = tally.steps.of(Kind::QuadtreeNodeSplit) + tally.steps.of(Kind::QuadtreeNodePassed);
    let tested = rejecting + unsure + tally.won_in_descents(about);
    let recomputed = tally.amounts.of(Kind::PyramidUpdated);
    vec![
        Reading::new(Counter::PyramidTests, "cells_tested", "Cells tested", tested).extra_work(),
        Reading::new(Counter::PyramidTests, "cells_that_reject", "Cells that reject", rejecting),
        Reading::new(Counter::PyramidUpdates, "cells_updated", "Cells recomputed", recomputed).extra_work(),
    ]
}

fn follow(watch: &mut PixelWatch, event: &Event) {
    match (event, watch.tested_entry) {
        (&QuadtreeNodeRejected { cell, farthest, .. }, Some(place)) if watch.is_in(cell.area()) => {
            watch.suggest(place, Outcome::Rejected { cell: Some((cell, farthest)) });
        }
        (&PolygonRejected(polygon), _) => watch.suggest_for(polygon, Outcome::Rejected { cell: None }),
        _ => {}
    }
}

fn label(_: &Narrator, event: &Event, _: &str) -> Option<String> {
    match event {
        PolygonRejected(_) => Some("reject polygon".into()),
        PyramidUpdated { .. } => Some("update pyramid".into()),
        _ => CellTest::of(event).map(|CellTest { cell, .. }| format!("L{} ({}, {})", cell.level, cell.x, cell.y)),
    }
}

fn area(present: &Present, event: &Event) -> Option<Rect> {
    match *event {
        PyramidUpdated { area, .. } => Some(present.present_change().map_or(area, |change| change.cell.area())),
        _ => CellTest::of(event).map(|test| test.cell.area()),
    }
}
