//! Scan lines: the classified tables, the active tables, and the intervals of a row.

mod edges;
mod intervals;
mod rows;
mod sentences;
mod tables;
mod values;
mod working;

pub use intervals::{Piercing, middle};
pub use rows::{present_edge, present_pair, splits_on_row};
pub use tables::{ActiveEdge, ActivePolygon, Scan};
pub use values::classified_edge;
use zstep_api::Event::*;
use zstep_api::{About, Counter, Event, Kind, Rect, View};

use super::common::{Facts, Family, KeyStep, Lane, Narrator, Reading, Recording, State, StepList, Tally};
use crate::text::range;

pub const FAMILY: Family = Family {
    kinds: &[
        Kind::PolygonClassified,
        Kind::EdgeClassified,
        Kind::RowStarted,
        Kind::PolygonActivated,
        Kind::EdgeActivated,
        Kind::EdgesPaired,
        Kind::EdgesSorted,
        Kind::EdgeCrossed,
        Kind::EdgeAt,
        Kind::IntervalStarted,
        Kind::IntervalSplit,
        Kind::EdgesAdvanced,
        Kind::EdgeRetired,
        Kind::PolygonRetired,
    ],
    lane,
    key_step: |event| match event {
        IntervalSplit { .. } => Some(KeyStep::Piercing),
        EdgeActivated(_) => Some(KeyStep::NewEdge),
        _ => None,
    },
    has_motion: |event| match event {
        PolygonClassified { .. } | EdgesPaired { .. } | IntervalSplit { .. } => false,
        _ => lane(event) != Lane::Interval,
    },
    index,
    apply,
    count: |tally, event| {
        if let IntervalStarted { polygons, .. } = event {
            tally.counted_tests += u64::from(polygons.saturating_sub(1));
        }
    },
    readings,
    follow: |watch, event| match interval(event) {
        Some(interval) if watch.is_in(interval) => watch.history.interval = Some(interval.columns()),
        _ => {}
    },
    label,
    sentence: Narrator::tell_scan,
    value: values::value,
    working: working::working,
    area: |_, event| interval(event),
    facts: |event| match *event {
        PolygonClassified { row, .. } => Facts::on_row(row).scan_converting(),
        EdgeClassified(entry) => Facts::on_row(entry.row).scan_converting(),
        EdgeActivated(_) => Facts::default().scan_converting(),
        RowStarted { y } | IntervalStarted { y, .. } | IntervalSplit { y, .. } => Facts::on_row(y),
        _ => Facts::default(),
    },
    ..Family::DEFAULT
};

fn lane(event: &Event) -> Lane {
    match event {
        PolygonClassified { .. } | EdgeClassified(_) => Lane::Classify,
        RowStarted { .. } => Lane::Row,
        EdgeCrossed { .. } | EdgeAt { .. } | IntervalStarted { .. } => Lane::Interval,
        IntervalSplit { .. } => Lane::Unsure,
        EdgesAdvanced | EdgeRetired { .. } | PolygonRetired(_) => Lane::Retire,
        _ => Lane::Activate,
    }
}

fn interval(event: &Event) -> Option<Rect> {
    if let IntervalStarted { y, x0, x1, .. } = *event { Some(Rect::new(x0..x1, y..y.saturating_add(1))) } else { None }
}

/// Whether a step takes something out of the active tables.
pub fn retires(event: &Event) -> bool {
    matches!(event, EdgeRetired { .. } | PolygonRetired(_))
}

fn index(recording: &mut Recording, event: &Event, step: u32) {
    let file = |buckets: &mut Vec<StepList>, row: u16| {
        buckets.resize_with(buckets.len().max(usize::from(row) + 1), StepList::default);
        buckets[usize::from(row)].push(step);
    };
    match *event {
        PolygonClassified { row, .. } => return file(&mut recording.polygon_buckets, row),
        RowStarted { .. } => recording.rows.push(step),
        EdgeClassified(edge) => {
            recording.edges.push(step);
            file(&mut recording.edge_buckets, edge.row);
        }
        _ => return,
    }
    recording.sweeps_each_polygon |= recording.polygons.all().last() == Some(&recording.outermost);
}

fn apply(state: &mut State, event: &Event) {
    let ledger = &mut state.ledger;
    ledger.scan.apply(event, ledger.nesting.len());
    match *event {
        RowStarted { y } => ledger.last_row = Some(y),
        EdgeActivated(_) | EdgeRetired { .. } | EdgeCrossed { .. } | EdgesPaired { .. } => {
            state.work += 20 + ledger.scan.edges_of(event.polygon()) as u64;
        }
        _ => {}
    }
}

fn readings(tally: &Tally, about: &About, view: &View) -> Vec<Reading> {
    let steps = |counter: Counter, id: &str, label, kind: Kind| Reading::new(counter, id, label, tally.steps.of(kind));
    let rows = steps(Counter::Rows, "rows_begun", "Rows begun", Kind::RowStarted);
    vec![
        Reading { out_of: Some(view.frame().height().into()), ..rows },
        steps(Counter::Polygons, "polygons_in_table", "Polygons in table", Kind::PolygonClassified),
        steps(Counter::Edges, "edges_crossed", "Edges crossed", Kind::EdgeCrossed).extra_work(),
        steps(Counter::Intervals, "intervals", "Intervals", Kind::IntervalStarted).extra_work(),
        steps(Counter::Intervals, "intervals_split", "Intervals split", Kind::IntervalSplit),
        Reading::new(Counter::Intervals, "depth_tests", "Depth tests", tally.depth_tests(about)),
    ]
}

/// How far a sweep of the whole picture has come, if this is one. Building its tables counts as a quarter.
pub fn progress(tally: &Tally, view: &View) -> Option<f32> {
    let [polygons, rows] = [Kind::PolygonClassified, Kind::RowStarted].map(|kind| tally.steps.of(kind));
    let classified = ((tally.faces_done() + polygons) as f32 / view.world().face_count().max(1) as f32).min(1.0);
    let swept = rows as f32 / f32::from(view.frame().height());
    (polygons + rows > 0 && tally.face_in_hand.is_none()).then_some(0.25 * classified + 0.75 * swept)
}

fn label(narrator: &Narrator, event: &Event, name: &str) -> Option<String> {
    Some(match *event {
        RowStarted { y } => format!("row {y}"),
        PolygonClassified { .. } => format!("classify {name}"),
        EdgeClassified(edge) => format!("classify {}", narrator.edge(edge.polygon, edge.edge)),
        PolygonActivated { .. } => format!("activate {name}"),
        EdgeActivated(edge) => format!("activate {}", narrator.edge(edge.polygon, edge.edge)),
        EdgesPaired { .. } => "pair edges".into(),
        EdgesSorted { .. } => "sort edges".into(),
        EdgeCrossed { polygon, edge, .. } => format!("cross {}", narrator.edge(polygon, edge)),
        EdgeAt { polygon, edge, .. } => format!("x of {}", narrator.edge(polygon, edge)),
        IntervalStarted { x0, x1, .. } => format!("interval x {}", range(x0, x1)),
        IntervalSplit { x, .. } => format!("split at x {x}"),
        EdgesAdvanced => "advance".into(),
        EdgeRetired { polygon, edge } => format!("retire {}", narrator.edge(polygon, edge)),
        PolygonRetired(_) => format!("retire {name}"),
        _ => return None,
    })
}
