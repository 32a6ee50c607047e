//! The active edges: in pairs, one by one, or sorted by x.

use std::ops::Range;

use zstep_api::{Capability, Event, Kind};

use super::columns::{columns, course, depths, listing};
use crate::families::{ActiveEdge, ActivePolygon, present_edge, present_pair};
use crate::figure::table::{Field, Movement, Row, Table};
use crate::figure::{Anchor, Highlight};
use crate::panes::Input;
use crate::replay::Replay;
use crate::text::{count, place, pluralize};

/// The order of a longer table is not spelt out.
const MAX_NAMED: usize = 16;

pub type Pair = (ActiveEdge, Option<ActiveEdge>);

/// The row that the active tables hold values for.
pub fn tabled_row(replay: &Replay) -> i32 {
    let scan = &replay.state().ledger.scan;
    let row = scan.row.unwrap_or(0);
    if scan.advanced { replay.narrator.row_after(row) } else { row.into() }
}

pub fn pairs<'a>(input: &Input<'a>) -> Table<'a> {
    let input = *input;
    let replay = input.replay;
    let narrator = &replay.narrator;
    let pairs: Vec<Pair> = input.scan().polygons().iter().flat_map(ActivePolygon::pairs).collect();
    let side = |edge: Option<ActiveEdge>| match edge {
        Some(ActiveEdge { ended: false, entry, .. }) => course(narrator, &entry),
        Some(ended) => [Field::remark("ended"), Field::default(), course(narrator, &ended.entry)[2].clone()],
        None => [Field::remark("waits"), Field::default(), Field::default()],
    };
    let row = move |&(left, right): &Pair| {
        let polygon = left.entry.polygon;
        let name = |edge: Option<ActiveEdge>| {
            edge.map_or_else(Field::default, |it| Field::text(narrator.edge(polygon, it.entry.edge)))
        };
        let names = [name(Some(left)), name(right)];
        let both = Field::text(format!("{}-{}", names[0].text, names[1].text).trim_end_matches('-'));
        let mut depths = depths(narrator, &left.entry, tabled_row(replay));
        if left.ended || right.is_none() {
            depths[0] = Field::default();
        }
        let cells = [&[both][..], &names, &side(Some(left)), &side(right), &depths].concat();
        let movement = match right {
            Some(right) if is_present(replay, &right) => movement(&input, &right, 4..7),
            Some(_) => movement(&input, &left, 1..4),
            None => movement(&input, &left, 0..usize::MAX),
        };
        let edges = [Some(left.entry.edge), right.map(|right| right.entry.edge)];
        let about = Highlight { edges, ..Highlight::of_polygon(polygon) };
        Row { about, cells, movement, dim: right.is_none(), ..Row::default() }
    };
    let ids = ["pair", "left", "right", "xl", "dxl", "endl", "xr", "dxr", "endr", "zl", "dzx", "dzy"];
    let concerns = concerning(replay);
    let marked = move |&(left, right): &Pair| concerns(&left) || right.as_ref().is_some_and(&concerns);
    let waiting = pairs.iter().filter(|(_, right)| right.is_none()).count();
    let mut note = note(replay, &count(pairs.len() - waiting));
    if waiting > 0 {
        note += &format!(", and {} to pair", pluralize(waiting, "edge"));
    }
    listing(note, columns(narrator, &ids), pairs, marked, row)
}

pub fn singly<'a>(input: &Input<'a>) -> Table<'a> {
    edges(*input, input.replay.uses(Capability::InOutFlags))
}

pub fn by_x<'a>(input: &Input<'a>) -> Table<'a> {
    edges(*input, true)
}

fn edges(input: Input<'_>, by_x: bool) -> Table<'_> {
    let replay = input.replay;
    let narrator = &replay.narrator;
    let has_flags = replay.uses(Capability::InOutFlags);
    let has_depths = replay.uses(Capability::EdgeDepths);
    let has_own_x = replay.steps.kinds.contains(&Kind::EdgeAt);
    let edges = if by_x { input.scan().edges_by_x() } else { input.scan().edges() };
    let is_sort = by_x && matches!(replay.event(), Some(Event::EdgesSorted { .. }));
    let before = if is_sort { input.scan().edges_before_sort() } else { Vec::new() };
    let row = move |(index, edge): &(usize, ActiveEdge)| {
        let entry = &edge.entry;
        let mut cells = vec![Field::text(narrator.edge(entry.polygon, entry.edge))];
        cells.extend(course(narrator, entry));
        if has_own_x {
            let right = input.scan().row.and_then(|row| narrator.right_x(entry.polygon, entry.edge, row));
            let cell =
                |x: Option<f64>| x.map_or_else(Field::default, |x| Field::number(narrator.units.place(x), place));
            cells.extend([cell(edge.own_x), cell(right)]);
        }
        if has_depths {
            cells.extend(depths(narrator, entry, tabled_row(replay)));
        }
        if has_flags {
            cells.push(Field::text(edge.crossed.map_or("ahead", |inside| if inside { "set in" } else { "set out" })));
        }
        let was_at = before.iter().position(|other| other == edge).unwrap_or(*index);
        let shift = (was_at as f32 - *index as f32) * (1.0 - input.motion);
        let movement = Movement { shift, ..movement(&input, edge, 0..usize::MAX) };
        Row { about: Highlight::of_edge(entry.polygon, entry.edge), cells, movement, ..Row::default() }
    };
    let mut ids = vec!["edge", "x", "dx", "end"];
    ids.extend(["own_x", "right_x"].into_iter().filter(|_| has_own_x));
    ids.extend(["z", "dzx", "dzy"].into_iter().filter(|_| has_depths));
    ids.extend(has_flags.then_some("flag"));
    let concerns = concerning(replay);
    let note = note(replay, &count(edges.len()));
    let footnote = if by_x { order_before(replay, &edges) } else { String::new() };
    let edges = edges.into_iter().enumerate().collect();
    Table { footnote, ..listing(note, columns(narrator, &ids), edges, move |(_, edge)| concerns(edge), row) }
}

/// What this row's sort has made of a table that now holds these edges.
fn order_before(replay: &Replay, edges: &[ActiveEdge]) -> String {
    let scan = &replay.state().ledger.scan;
    let before = (edges.len() <= MAX_NAMED && !scan.advanced).then(|| scan.edges_before_sort());
    match before.filter(|before| before.len() == edges.len() && before != edges) {
        Some(before) => {
            let names = before.iter().map(|edge| replay.narrator.edge(edge.entry.polygon, edge.entry.edge));
            format!("Before this row's sort: {}", names.collect::<Vec<_>>().join(", "))
        }
        None => "On each row it is put in order of x, and then used.".into(),
    }
}

fn note(replay: &Replay, what: &str) -> String {
    let scan = &replay.state().ledger.scan;
    match scan.row {
        Some(y) if scan.advanced => format!("{what}, moved on from row {y}"),
        Some(y) => format!("{what} on row {y}"),
        None => String::new(),
    }
}

fn is_present(replay: &Replay, edge: &ActiveEdge) -> bool {
    present_edge(replay) == Some((edge.entry.polygon, edge.entry.edge))
}

/// An edge's cells appear as it arrives from its bucket, and fade as it is retired.
fn movement(input: &Input, edge: &ActiveEdge, cells: Range<usize>) -> Movement {
    let is_present = is_present(input.replay, edge);
    let (fade, anchor) = match input.replay.event() {
        Some(Event::EdgeActivated(_)) if is_present => ((cells, input.motion.powi(6)), Some(Anchor::Active)),
        Some(Event::EdgeRetired { .. }) if is_present => ((cells, 1.0 - input.motion), None),
        Some(&Event::PolygonRetired(id)) if id == edge.entry.polygon => ((0..usize::MAX, 1.0 - input.motion), None),
        _ => return Movement::default(),
    };
    Movement { fade: (input.motion < 1.0).then_some(fade), anchor, ..Movement::default() }
}

/// Tells whether the present step is about an edge, or about the span that it bounds.
pub fn concerning(replay: &Replay) -> impl Fn(&ActiveEdge) -> bool + '_ {
    let pair = present_pair(replay);
    move |edge| match replay.event() {
        Some(Event::EdgesAdvanced | Event::EdgesSorted { .. }) => true,
        Some(event) if event.polygon() == Some(edge.entry.polygon) => match (present_edge(replay), pair) {
            (Some(_), _) => is_present(replay, edge),
            (_, Some(pair)) => pair.iter().any(|side| side.entry.edge == edge.entry.edge),
            _ => true,
        },
        _ => false,
    }
}
