//! The tables that are built before the sweep: edges and polygons, bucket by bucket.

use zstep_api::{EdgeEntry, Event};

use super::columns::columns;
use super::sweep::{plane, sweeps_up};
use crate::figure::Highlight;
use crate::figure::table::{Row, Table};
use crate::panes::Input;
use crate::replay::{Replay, StepList};
use crate::text::{count, several, slope};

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

fn bucketed<'a>(replay: &Replay, buckets: &'a [StepList]) -> Entries<'a> {
    let mut buckets: Vec<_> =
        buckets.iter().zip(0..).map(|(steps, row)| (Some(row), steps.up_to(replay.at()))).collect();
    if sweeps_up(replay) {
        buckets.reverse();
    }
    Entries::new(buckets)
}

/// The last cell of an entry in the bucket of `row`, and whether the entry is over.
fn progress(replay: &Replay, row: u16, is_active: bool) -> (String, bool) {
    let scan = &replay.state().ledger.scan;
    let passed = scan.row.is_some_and(|y| if y == row { scan.advanced } else { (row < y) != sweeps_up(replay) });
    let word = match (is_active, passed) {
        (true, _) => "active",
        (false, true) => "retired",
        (false, false) => "waiting",
    };
    (word.into(), passed && !is_active)
}

pub fn edges_by_row<'a>(input: &Input<'a>) -> Table<'a> {
    edges(input.replay, bucketed(input.replay, &input.replay.steps.edge_buckets), "by first row")
}

pub fn edges_by_polygon<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    edges(replay, Entries::new(vec![(None, replay.steps.edges.up_to(replay.at()))]), "by polygon")
}

fn edges<'a>(replay: &'a Replay, entries: Entries<'a>, order: &str) -> Table<'a> {
    let scan = &replay.state().ledger.scan;
    let entry =
        |step: u32| if let Event::EdgeClassified(entry) = *replay.steps.event(step) { Some(entry) } else { None };
    let key = |entry: EdgeEntry| (entry.polygon, entry.edge);
    let present = match replay.event() {
        Some(Event::EdgeClassified(entry) | Event::EdgeActivated(entry)) => Some(*entry),
        _ => None,
    };
    // Within a bucket, entries are in the order of their polygons.
    let seek = |bucket: &[u32]| bucket.binary_search_by_key(&Some(key(present?)), |&step| entry(step).map(key)).ok();
    let focus = present.map(|entry| entry.row).or(scan.row).and_then(|row| entries.find(row, seek));
    let len = entries.len;
    let row = move |index: usize| {
        let Some(entry) = entry(entries.step(index)) else { return Row::default() };
        let active = scan.polygon(entry.polygon).map(|polygon| polygon.edges()).unwrap_or_default();
        let (progress, dim) = progress(replay, entry.row, active.iter().any(|edge| edge.entry.edge == entry.edge));
        let name = replay.narrator.edge(entry.polygon, entry.edge);
        let x = format!("{:.2}", entry.x);
        let cells = vec![name, entry.row.to_string(), x, slope(entry.dx, 2), entry.dy.to_string(), progress];
        let marked = present.map(key) == Some(key(entry));
        Row { about: Highlight::of_edge(entry.polygon, entry.edge), cells, marked, dim, ..Row::default() }
    };
    let note = format!("{}, {order}", several(len, "edge"));
    Table { focus, ..Table::new(note, columns(&["edge", "row", "x", "dx", "dy", "state"]), len, row) }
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
        let (progress, dim) = progress(replay, row, scan.polygon(polygon).is_some());
        let cells = vec![plane(replay, polygon), row.to_string(), dy.to_string(), progress];
        Row { about: Highlight::of_polygon(polygon), cells, marked: present == Some(polygon), dim, ..Row::default() }
    };
    let note = format!("{}, by first row", count(len));
    Table { focus, ..Table::new(note, columns(&["plane", "row", "dy", "state"]), len, row) }
}
