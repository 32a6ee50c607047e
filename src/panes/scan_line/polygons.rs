//! The active polygons, and those whose flag is in.

use glam::DVec2;
use zstep_api::{Event, PolygonId};

use super::columns::{columns, listing};
use crate::families::{ActivePolygon, present_polygon};
use crate::figure::Highlight;
use crate::figure::table::{Field, Movement, Row, Table};
use crate::panes::Input;
use crate::text::{count, real};

pub fn active<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let polygons = input.scan().polygons();
    let motion = input.motion;
    let present = present_polygon(replay);
    let all_advance = matches!(replay.event(), Some(Event::EdgesAdvanced));
    let row = move |polygon: &ActivePolygon| {
        let dy = polygon.dy.map_or_else(Field::default, Field::whole);
        let cells = vec![Field::text(replay.narrator.equation(polygon.id)), dy, Field::whole(polygon.edges().len())];
        let opacity = match replay.event() {
            Some(&Event::PolygonActivated { polygon: id, .. }) if id == polygon.id => motion,
            Some(&Event::PolygonRetired(id)) if id == polygon.id => 1.0 - motion,
            _ => 1.0,
        };
        let movement = Movement { fade: Some((0..usize::MAX, opacity)), ..Movement::default() };
        Row { about: Highlight::of_polygon(polygon.id), cells, movement, ..Row::default() }
    };
    let note = format!("{} in order of arrival", count(polygons.len()));
    let marked = move |polygon: &ActivePolygon| all_advance || Some(polygon.id) == present;
    listing(note, columns(&replay.narrator, &["plane", "dy", "edges"]), polygons, marked, row)
}

/// A polygon, or else the background, with its distances at the ends of the present interval.
struct Candidate {
    polygon: Option<PolygonId>,
    left: f64,
    right: f64,
}

pub fn inside<'a>(input: &Input<'a>) -> Table<'a> {
    let replay = input.replay;
    let ledger = &replay.state().ledger;
    let interval = replay.outwards().find_map(|(_, event)| match *event {
        Event::IntervalStarted { x0, x1, .. } => Some((x0, x1.saturating_sub(1))),
        Event::EdgeCrossed { x, .. } => Some((x, x)),
        _ => None,
    });
    let (first, last) = interval.unwrap_or_default();
    let narrator = &replay.narrator;
    let y = ledger.scan.row.unwrap_or(0);
    let depth = |id: PolygonId, x: u16| {
        let centre = DVec2::new(x.into(), y.into()) + 0.5;
        narrator.shape(id).map_or(f64::NAN, |polygon| narrator.view.distance_on(&polygon, centre))
    };
    let candidate = |id| Candidate { polygon: Some(id), left: depth(id, first), right: depth(id, last) };
    let mut inside: Vec<Candidate> = ledger.scan.inside().map(candidate).collect();
    inside.sort_by(|a, b| a.left.total_cmp(&b.left).then(a.polygon.cmp(&b.polygon)));
    inside.push(Candidate { polygon: None, left: f64::INFINITY, right: f64::INFINITY });

    let cell = |distance: f64| Field::number(narrator.units.depth(distance), real);
    let row = move |&Candidate { polygon, left, right }: &Candidate| match polygon {
        Some(id) => Row { about: Highlight::of_polygon(id), ..Row::new([left, right].map(cell)) },
        None => Row { cells: ["background", "behind all"].map(Field::remark).into(), dim: true, ..Row::default() },
    };
    let present = present_polygon(replay);
    let note = interval.map_or(String::new(), |_| format!("nearest first, at x = {first}"));
    let marked = move |it: &Candidate| it.polygon.is_some() && it.polygon == present;
    listing(note, columns(narrator, &["z_left", "z_right"]), inside, marked, row)
}
