//! The tables that are built before the sweep: edges and polygons, bucket by bucket.

use std::ops::Range;

use zstep_api::{EdgeEntry, Event, Sweep};

use super::columns::{columns, course};
use crate::families::{StepList, classified_edge, present_edge};
use crate::figure::table::{Field, Movement, Row, Table};
use crate::figure::{Anchor, Highlight};
use crate::panes::Input;
use crate::replay::Replay;
use crate::text::{count, pluralize};

/// The steps that filled a classified table, bucket after bucket.
struct Entries<'a> {
    buckets: Vec<(Option<u16>, &'a [u32])>,
    starts: Vec<usize>,
    len: usize,
}

impl<'a> Entries<'a> {
    fn new(buckets: Vec<(Option<u16>, &'a [u32])>) -> Self {
        let mut starts = Vec::new();
        let mut len = 0;
        for (_, steps) in &buckets {
            starts.push(len);
            len += steps.len();
        }
        Self { buckets, starts, len }
    }

    fn step(&self, index: usize) -> u32 {
        let bucket = self.starts.partition_point(|&start| start <= index) - 1;
        self.buckets[bucket].1[index - self.starts[bucket]]
    }

    /// The entry in a row's bucket that fits, or else the start of the bucket.
    fn find(&self, row: u16, seek: impl Fn(&[u32]) -> Option<usize>) -> Option<usize> {
        let bucket = self.buckets.iter().position(|(of_row, _)| of_row.is_none_or(|of_row| of_row == row))?;
        let (of_row, steps) = self.buckets[bucket];
        seek(steps).or(of_row.map(|_| 0)).map(|offset| self.starts[bucket] + offset)
    }
}

/// The steps so far of the present sweep.
fn so_far(replay: &Replay) -> Range<usize> {
    replay.sweep_around(replay.at()).start..replay.at() + 1
}

fn bucketed<'a>(replay: &Replay, buckets: &'a [StepList]) -> Entries<'a> {
    let steps = so_far(replay);
    let mut buckets: Vec<_> =
        buckets.iter().zip(0..).map(|(all, row)| (Some(row), all.within(steps.clone()))).collect();
    if replay.narrator.sweep == Sweep::Up {
        buckets.reverse();
    }
    Entries::new(buckets)
}

/// How far the sweep has come with an entry.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Waiting,
    Active,
    Retired,
}

impl Progress {
    /// `row` is that of its bucket.
    fn of(replay: &Replay, row: u16, is_active: bool) -> Self {
        let scan = &replay.state().ledger.scan;
        let is_behind =
            |y: u16| if y == row { scan.advanced } else { (row < y) == (replay.narrator.sweep == Sweep::Down) };
        match (is_active, scan.row.is_some_and(is_behind)) {
            (true, _) => Self::Active,
            (false, true) => Self::Retired,
            (false, false) => Self::Waiting,
        }
    }

    pub fn of_edge(replay: &Replay, entry: &EdgeEntry) -> Self {
        let active =
            replay.state().ledger.scan.polygon(entry.polygon).map(|polygon| polygon.edges()).unwrap_or_default();
        Self::of(replay, entry.row, active.iter().any(|edge| edge.entry.edge == entry.edge))
    }

    fn field(self) -> Field {
        Field::text(["waiting", "active", "retired"][self as usize])
    }
}

/// The edge that the present step puts into the edge table or takes from it.
pub fn travelling_edge(replay: &Replay) -> Option<EdgeEntry> {
    match replay.event() {
        Some(Event::EdgeClassified(entry) | Event::EdgeActivated(entry)) => Some(*entry),
        _ => None,
    }
}

pub fn edges_by_row<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let entries = bucketed(replay, &replay.steps.edge_buckets);
    let present = travelling_edge(replay);
    let key = |entry: EdgeEntry| (entry.polygon, entry.edge);
    // Within a bucket, entries are in the order of their polygons.
    let seek = |bucket: &[u32]| {
        bucket.binary_search_by_key(&Some(key(present?)), |&step| classified_edge(replay, step).map(key)).ok()
    };
    let row = present.map(|entry| entry.row).or(replay.state().ledger.scan.row);
    let focus = row.and_then(|row| entries.find(row, seek));
    Table { focus, ..edges(*input, entries.len, move |index| entries.step(index), "by first row") }
}

/// Polygon by polygon, and within a polygon in the order in which the sweep meets them.
pub fn edges_by_polygon<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let steps = replay.steps.edges.within(so_far(replay));
    let polygon_of = |step: &u32| replay.steps.event(*step).polygon();
    let sorted_steps_of = move |polygon| {
        let first = steps.partition_point(|step| polygon_of(step) < polygon);
        let mut own: Vec<u32> = steps[first..].iter().copied().take_while(|step| polygon_of(step) == polygon).collect();
        own.sort_by_key(|&step| {
            classified_edge(replay, step).map(|edge| i64::from(edge.row) * replay.narrator.sweep.step())
        });
        (first, own)
    };
    let focus = travelling_edge(replay).and_then(|present| {
        let (first, own) = sorted_steps_of(Some(present.polygon));
        let is_present = |&step: &u32| classified_edge(replay, step).is_some_and(|it| it.edge == present.edge);
        Some(first + own.iter().position(is_present)?)
    });
    let step = move |index: usize| {
        let (first, own) = sorted_steps_of(polygon_of(&steps[index]));
        // A program may list its polygons in any order.
        index.checked_sub(first).and_then(|place| own.get(place).copied()).unwrap_or(steps[index])
    };
    Table { focus, ..edges(*input, steps.len(), step, "by polygon") }
}

fn edges<'a>(input: Input<'a>, len: usize, step: impl Fn(usize) -> u32 + 'a, order: &str) -> Table<'a> {
    let replay = input.replay;
    let narrator = &replay.narrator;
    let row = move |index: usize| {
        let Some(entry) = classified_edge(replay, step(index)) else { return Row::default() };
        let progress = Progress::of_edge(replay, &entry);
        let name = Field::text(narrator.edge(entry.polygon, entry.edge));
        let cells = [&[name, Field::whole(entry.row)][..], &course(narrator, &entry), &[progress.field()]].concat();
        let marked = travelling_edge(replay).is_some() && present_edge(replay) == Some((entry.polygon, entry.edge));
        let fade = (step(index) as usize == replay.at()).then(|| (0..usize::MAX, input.motion.powi(6)));
        let movement = Movement { fade, anchor: marked.then_some(Anchor::Waiting), ..Movement::default() };
        let about = Highlight::of_edge(entry.polygon, entry.edge);
        Row { about, cells, movement, marked, dim: progress == Progress::Retired, ..Row::default() }
    };
    let note = format!("{}, {order}", pluralize(len, "edge"));
    Table::new(note, columns(narrator, &["edge", "row", "x", "dx", "end", "state"]), len, row)
}

pub fn polygons<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let scan = &replay.state().ledger.scan;
    let entries = bucketed(replay, &replay.steps.polygon_buckets);
    let (present, bucket) = match replay.event() {
        Some(&Event::PolygonClassified { polygon, row, .. }) => (Some(polygon), Some(row)),
        Some(&Event::PolygonActivated { polygon, .. }) => (Some(polygon), scan.row),
        _ => (None, scan.row),
    };
    let seek =
        |bucket: &[u32]| bucket.binary_search_by_key(&Some(present?), |&step| replay.steps.event(step).polygon()).ok();
    let focus = bucket.and_then(|row| entries.find(row, seek));
    let len = entries.len;
    let row = move |index: usize| {
        let Event::PolygonClassified { polygon, row, dy } = *replay.steps.event(entries.step(index)) else {
            return Row::default();
        };
        let progress = Progress::of(replay, row, scan.polygon(polygon).is_some());
        let dim = progress == Progress::Retired;
        let cells =
            vec![Field::text(replay.narrator.equation(polygon)), Field::whole(row), Field::whole(dy), progress.field()];
        Row { about: Highlight::of_polygon(polygon), cells, marked: present == Some(polygon), dim, ..Row::default() }
    };
    let note = format!("{}, by first row", count(len));
    Table { focus, ..Table::new(note, columns(&replay.narrator, &["plane", "row", "dy", "state"]), len, row) }
}
