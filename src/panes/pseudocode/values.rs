//! The values that a line of pseudocode can ask for with `${=name}`.

use zstep_api::{Cull, Event, Mark, Span};

use super::pixel_values::{answer, comparison, pixel_value};
use crate::panes::tables::classified::classified_edge;
use crate::replay::present::{descent, nearest_on_trial, present_edge, present_pair, present_polygon, present_span};
use crate::replay::{PixelTest, Replay, Subject};
use crate::text::{precise, range, real, several, signed};

/// More edges than this are counted, and not named.
const MAX_NAMED: usize = 4;

/// `None` if it has no value at the present step.
pub fn value(name: &str, replay: &Replay) -> Option<String> {
    replay.own_value(name).or_else(|| pixel_value(name, replay)).or_else(|| scan_value(name, replay))
}

fn scan_value(name: &str, replay: &Replay) -> Option<String> {
    let narrator = &replay.narrator;
    let scan = &replay.state().ledger.scan;
    let span = present_span(replay).map(|(span, _)| span);
    let test = replay.present_test();
    let written = test.filter(PixelTest::is_written);
    let z = if narrator.units.is_perspective { "w" } else { "z" };
    Some(match name {
        "row" => format!("y = {}", scan.row.or(span.map(|span| span.y))?),
        "polygon" => narrator.badge(present_polygon(replay)?),
        "edge" => {
            let (polygon, edge) =
                present_edge(replay).filter(|_| matches!(replay.event(), Some(Event::EdgeRetired { .. })))?;
            narrator.edge(polygon, edge)
        }
        "bucket" => bucket(replay, scan.row?),
        "order" => {
            let edges = matches!(replay.event()?, Event::EdgesSorted { .. }).then(|| scan.edges_by_x())?;
            named(edges.len(), edges.iter().map(|edge| narrator.edge(edge.entry.polygon, edge.entry.edge)))
        }
        "pairs" => {
            let pairs =
                scan.polygons().iter().flat_map(|polygon| polygon.pairs()).filter(|pair| pair.1.is_some()).count();
            scan.row.filter(|_| !scan.advanced).map(|_| several(pairs, "pair"))?
        }
        "pair" => present_pair(replay)?.map(|edge| narrator.edge(edge.entry.polygon, edge.entry.edge)).join("-"),
        "flag" => match *replay.event()? {
            Event::EdgeCrossed { polygon, inside, .. } => {
                format!("{} {}", narrator.badge(polygon), if inside { "in" } else { "out" })
            }
            _ => return None,
        },
        "interval" => replay.state().ledger.nesting.iter().find_map(|&step| match replay.steps.get(step)?.event {
            Event::IntervalStarted { x0, x1, .. } => Some(range(x0, x1)),
            _ => None,
        })?,
        "x0" => format!("x0 = {}", span?.x0),
        "z0" if replay.state().part > Some(1) => format!("was {}", stepped(replay, &span?, span?.x0)),
        "z0" => stepped(replay, &span?, span?.x0),
        "z" => format!("{z} = {}", stepped(replay, &span?, test?.x)),
        "x" => format!("x = {}", test.map_or(range(span?.x0, span?.x1), |test| test.x.to_string())),
        "test" => match test {
            Some(test) => comparison(replay, &test),
            None => {
                let tests =
                    Some(replay.pixel_tests()).filter(|tests| !tests.is_empty() && replay.state().part.is_none())?;
                format!("{} of {} yes", tests.iter().filter(|test| test.is_written()).count(), tests.len())
            }
        },
        "store" => real(narrator.depth(written?.sample)),
        "paint" => format!("({}, {})", written?.x, written?.y),
        "dzx" => format!("dzx = {}", signed(&real(narrator.plane(span?.polygon).x))),
        _ => return culling_value(name, replay),
    })
}

fn culling_value(name: &str, replay: &Replay) -> Option<String> {
    let narrator = &replay.narrator;
    let probes = descent(replay);
    let is_box = matches!(replay.state().ledger.open_trial().map(|trial| trial.subject), Some(Subject::Node(_)));
    // A box and a polygon each have lines of their own.
    let own = name.strip_prefix("box_");
    if matches!(own.unwrap_or(name), "nearest" | "farthest" | "cell") && own.is_some() != is_box {
        return None;
    }
    let name = own.unwrap_or(name);
    Some(match (name, replay.event()?) {
        ("node", _) => replay.node_name(replay.present_node()?),
        ("faces", _) => several(replay.node_faces(replay.present_node()?)?, "face"),
        ("outside", Event::OctreeNodeCulled { why, .. }) => answer(*why != Cull::Hidden),
        ("outside", _) if !probes.is_empty() && is_box => answer(false),
        ("hidden", Event::OctreeNodeCulled { why: Cull::Hidden, .. }) => answer(true),
        ("hidden", Event::OctreeNodeOpened { remembered: false, .. }) => answer(false),
        ("culled", Event::OctreeNodeCulled { faces, why: Cull::Hidden, .. }) => several(*faces, "face"),
        ("cell", _) => probes.first().map(|probe| format!("L{}", probe.cell.level))?,
        ("nearest", _) if !probes.is_empty() => {
            format!("nearest = {}", narrator.brief_depth(nearest_on_trial(replay)?))
        }
        ("farthest", Event::OctreeNodeCulled { .. } | Event::PolygonRejected(_)) => {
            let rejecting = probes.iter().filter(|probe| probe.mark == Mark::Rejected);
            let depths: Vec<String> = rejecting.map(|probe| narrator.brief_depth(probe.farthest)).collect();
            Some(depths.join(", ")).filter(|_| (1..=MAX_NAMED).contains(&depths.len()))?
        }
        ("farthest", _) => narrator.brief_depth(probes.last().filter(|probe| probe.is_present)?.farthest),
        _ => return None,
    })
}

/// The part of a value that says most.
pub fn brief(value: &str) -> &str {
    let is_worded = value.contains(" = ") || value.starts_with("was ") || value.contains(['<', '>', ':']);
    value.rsplit(' ').next().filter(|_| is_worded).unwrap_or(value)
}

fn named(count: usize, names: impl Iterator<Item = String>) -> String {
    match count {
        0 => "empty".into(),
        1..=MAX_NAMED => names.collect::<Vec<_>>().join(" "),
        _ => several(count, "edge"),
    }
}

fn bucket(replay: &Replay, row: u16) -> String {
    let bucket = replay.steps.edge_buckets.get(usize::from(row));
    let steps = bucket.map_or(&[][..], |steps| steps.within(replay.sweep_around(replay.at())));
    let edges = steps.iter().filter_map(|&step| classified_edge(replay, step));
    named(steps.len(), edges.map(|edge| replay.narrator.edge(edge.polygon, edge.edge)))
}

/// What steps evenly along a span, at one of its pixels: z, or under perspective 1/z.
fn stepped(replay: &Replay, span: &Span, x: u16) -> String {
    let depth = replay.narrator.depth(span.sample(x));
    if replay.narrator.units.is_perspective { precise(depth.recip()) } else { real(depth) }
}
