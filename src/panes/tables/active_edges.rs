//! The active edges: in pairs, one by one, or sorted by x.

use zstep_api::{EdgeEntry, Event, Structure};

use super::columns::listing;
use super::sweep::{depths, first_column};
use crate::figure::Highlight;
use crate::figure::table::{Row, Table};
use crate::panes::Input;
use crate::replay::Replay;
use crate::replay::scan::{ActiveEdge, ActivePolygon, sort_by_x};
use crate::text::{count, real, slope};

type Pair = (ActiveEdge, Option<ActiveEdge>);

pub fn pairs<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let pairs: Vec<Pair> = replay.state().ledger.scan.polygons().iter().flat_map(ActivePolygon::pairs).collect();
    let side = |edge: Option<ActiveEdge>| match edge {
        Some(ActiveEdge { ended: false, entry, .. }) => {
            [format!("{:.2}", entry.x), slope(entry.dx, 2), entry.dy.to_string()]
        }
        Some(_) => ["ended".into(), String::new(), "0".into()],
        None => ["waits".into(), String::new(), String::new()],
    };
    let row = move |&(left, right): &Pair| {
        let [z, dzx, dzy] = depths(replay, left.entry.polygon, left.entry.x);
        let cells = [side(Some(left)), side(right), [real(z), slope(dzx, 3), slope(dzy, 3)]].concat();
        let edges = [Some(left.entry.edge), right.map(|right| right.entry.edge)];
        Row {
            about: Highlight { polygon: Some(left.entry.polygon), edges },
            cells,
            dim: right.is_none(),
            ..Row::default()
        }
    };
    let ids = ["xl", "dxl", "dyl", "xr", "dxr", "dyr", "zl", "dzx", "dzy"];
    listing(note(replay, &count(pairs.len())), &ids, pairs, move |&(left, right)| concerns(replay, left, right), row)
}

pub fn singly<'a>(input: &Input<'a>) -> Table<'a> {
    edges(input.replay, input.replay.about.has(&Structure::PolygonsIn))
}

pub fn by_x<'a>(input: &Input<'a>) -> Table<'a> {
    edges(input.replay, true)
}

fn edges(replay: &Replay, by_x: bool) -> Table<'_> {
    let mut edges: Vec<ActiveEdge> =
        replay.state().ledger.scan.polygons().iter().flat_map(ActivePolygon::edges).collect();
    if by_x {
        sort_by_x(&mut edges);
    }
    let row = move |&ActiveEdge { entry, crossed, .. }: &ActiveEdge| {
        let last = match crossed {
            _ if !by_x => real(depths(replay, entry.polygon, entry.x)[0]),
            Some(true) => "set in".into(),
            Some(false) => "set out".into(),
            None => "ahead".into(),
        };
        let name = replay.narrator.edge(entry.polygon, entry.edge);
        let cells = vec![name, format!("{:.2}", entry.x), slope(entry.dx, 2), entry.dy.to_string(), last];
        Row { about: Highlight::of_edge(entry.polygon, entry.edge), cells, ..Row::default() }
    };
    let note = note(replay, &format!("{}{}", count(edges.len()), if by_x { " by x" } else { "" }));
    let ids = ["edge", "x", "dx", "dy", if by_x { "flag" } else { "z" }];
    listing(note, &ids, edges, move |&edge| concerns(replay, edge, None), row)
}

fn note(replay: &Replay, what: &str) -> String {
    let scan = &replay.state().ledger.scan;
    match scan.row {
        Some(y) if scan.advanced => format!("{what}, moved on from row {y}"),
        Some(y) => format!("{what} on row {y}"),
        None => String::new(),
    }
}

/// Whether the present step is about one of these edges of a polygon, or about the stretch between them.
fn concerns(replay: &Replay, left: ActiveEdge, right: Option<ActiveEdge>) -> bool {
    let Some(event) = replay.event() else { return false };
    let column = |edge: ActiveEdge| (first_column(edge.x_on_row) as u16).min(replay.view().frame().width());
    match *event {
        Event::EdgesAdvanced => true,
        _ if event.polygon() != Some(left.entry.polygon) => false,
        Event::EdgeActivated(EdgeEntry { edge, .. })
        | Event::EdgeRetired { edge, .. }
        | Event::EdgeCrossed { edge, .. } => left.entry.edge == edge || right.is_some_and(|it| it.entry.edge == edge),
        Event::SpanDrawn { span, .. } => match right {
            Some(right) => column(left) <= span.x0 && span.x1 <= column(right),
            None => [span.x0, span.x1].contains(&column(left)),
        },
        _ => true,
    }
}
