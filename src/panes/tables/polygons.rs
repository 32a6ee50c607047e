//! The active polygons, and those whose flag is in.

use zstep_api::{Event, PolygonId};

use super::columns::listing;
use super::sweep::{depths, plane};
use crate::figure::Highlight;
use crate::figure::table::{Row, Table};
use crate::panes::Input;
use crate::replay::present::present_polygon;
use crate::replay::scan::ActivePolygon;
use crate::text::{count, real};

pub fn active<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let polygons = replay.state().ledger.scan.polygons();
    let present = present_polygon(replay);
    let all_advance = matches!(replay.event(), Some(Event::EdgesAdvanced));
    let row = move |polygon: &ActivePolygon| {
        let dy = polygon.dy.map_or(String::new(), |dy| dy.to_string());
        let cells = vec![plane(replay, polygon.id), dy, polygon.edges().len().to_string()];
        Row { about: Highlight::of_polygon(polygon.id), cells, ..Row::default() }
    };
    let note = format!("{} in order of arrival", count(polygons.len()));
    listing(note, &["plane", "dy", "edges"], polygons, move |polygon| all_advance || Some(polygon.id) == present, row)
}

/// A polygon, or else the background, with its depths at the ends of the present interval.
struct Candidate {
    polygon: Option<PolygonId>,
    left: f64,
    right: f64,
}

pub fn inside<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let ledger = &replay.state().ledger;
    let columns = ledger.nesting.iter().rev().find_map(|&step| match replay.steps.get(step)?.event {
        Event::IntervalStarted { x0, x1, .. } => Some((x0, x1.saturating_sub(1))),
        Event::EdgeCrossed { x, .. } => Some((x, x)),
        _ => None,
    });
    let (first, last) = columns.unwrap_or_default();
    let depth = |id: PolygonId, x: u16| depths(replay, id, x.into())[0];
    let candidate = |id| Candidate { polygon: Some(id), left: depth(id, first), right: depth(id, last) };
    let mut inside: Vec<Candidate> = ledger.scan.inside().map(candidate).collect();
    inside.sort_by(|a, b| a.left.total_cmp(&b.left).then(a.polygon.cmp(&b.polygon)));
    inside.push(Candidate { polygon: None, left: f64::INFINITY, right: f64::INFINITY });

    let row = |&Candidate { polygon, left, right }: &Candidate| match polygon {
        Some(id) => Row { about: Highlight::of_polygon(id), cells: vec![real(left), real(right)], ..Row::default() },
        None => Row { cells: vec!["background".into(), "behind all".into()], dim: true, ..Row::default() },
    };
    let present = present_polygon(replay);
    let note = columns.map_or(String::new(), |_| format!("nearest first, at x = {first}"));
    listing(note, &["z_left", "z_right"], inside, move |it| it.polygon.is_some() && it.polygon == present, row)
}
