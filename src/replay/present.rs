//! What the present step is about: its polygon, its span, its tests against the pyramid.

use zstep_api::{Cell, Event, Mark, PolygonId, Rect as Area, Span};

use super::Replay;
use super::parts::runs;
use super::scan::ActiveEdge;

/// One test against the pyramid.
#[derive(Clone, Copy)]
pub struct Probe {
    pub cell: Cell,
    pub nearest: f64,
    pub farthest: f64,
    pub mark: Mark,
    pub is_present: bool,
}

/// The tests so far of the polygon or node in hand, the latest last.
pub fn descent(replay: &Replay) -> Vec<Probe> {
    let Some(trial) = replay.state().ledger.trial else { return Vec::new() };
    let steps = replay.steps.range((trial.step + 1).max(replay.at().saturating_sub(600))..replay.at() + 1);
    let probes = steps.filter_map(|(number, step)| {
        let probe = |cell, nearest, farthest, mark| {
            Some(Probe { cell, nearest, farthest, mark, is_present: number == replay.at() })
        };
        match step.event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Rejected),
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Split),
            Event::QuadtreeNodePassed { cell, nearest, farthest } => probe(cell, nearest, farthest, Mark::Tested),
            _ => None,
        }
    });
    if matches!(replay.event(), Some(Event::FaceSkipped { .. })) { Vec::new() } else { probes.collect() }
}

/// The span that the present step drew.
pub fn present_span(replay: &Replay) -> Option<(Span, bool)> {
    let mut last = None;
    replay
        .event()
        .filter(|event| !matches!(event, Event::AreaFilled { .. }))?
        .each_span(|span, tested| last = Some((span, tested)));
    last.filter(|(span, _)| span.x0 < span.x1)
}

/// The runs that failed among the first `done` pixels of a tested span.
pub fn failed_runs(replay: &Replay, done: usize) -> Vec<Area> {
    let mut tests = replay.pixel_tests();
    tests.truncate(done);
    runs(&tests, false).collect()
}

/// The two edges between which the present step's span lies.
pub fn present_pair(replay: &Replay) -> Option<[ActiveEdge; 2]> {
    let Event::SpanDrawn { span, tested: true, .. } = replay.event()? else { return None };
    replay.state().ledger.scan.pair_around(span, replay.view().frame().width())
}

/// Whether a step has anything that moves.
pub fn has_motion(event: &Event) -> bool {
    use Event::*;
    match event {
        SpanDrawn { span, .. } => span.x0 < span.x1,
        EdgeClassified(_) | RowStarted { .. } | PolygonActivated { .. } | EdgeActivated(_) | EdgesSorted { .. } => true,
        EdgesAdvanced | EdgeRetired { .. } | PolygonRetired(_) => true,
        _ => false,
    }
}

/// The edge that the present step names.
pub fn present_edge(replay: &Replay) -> Option<(PolygonId, u16)> {
    match *replay.event()? {
        Event::EdgeClassified(entry) | Event::EdgeActivated(entry) => Some((entry.polygon, entry.edge)),
        Event::EdgeCrossed { polygon, edge, .. } | Event::EdgeRetired { polygon, edge } => Some((polygon, edge)),
        _ => None,
    }
}

/// The polygon that the present step is about, or belongs to.
pub fn present_polygon(replay: &Replay) -> Option<PolygonId> {
    replay.state().ledger.nesting.iter().rev().find_map(|&step| replay.steps.get(step)?.event.polygon())
}

/// The columns at which intervals of the present row have been split so far.
pub fn splits_on_row(replay: &Replay) -> Vec<u16> {
    let start = replay.steps.rows.up_to(replay.at()).last().map_or(replay.at(), |&step| step as usize);
    let steps = replay.steps.range(start..replay.at() + 1);
    steps.filter_map(|(_, step)| if let Event::IntervalSplit { x, .. } = step.event { Some(x) } else { None }).collect()
}

/// The pixels that the present step names.
pub fn present_area(replay: &Replay) -> Option<Area> {
    if let Some(test) = replay.present_test() {
        return Some(Area::pixel(test.x, test.y));
    }
    match *replay.event()? {
        Event::IntervalStarted { y, x0, x1, .. } => Some(Area::new(x0..x1, y..y + 1)),
        Event::AreaFilled { area, .. }
        | Event::AreaMarked { area, .. }
        | Event::PyramidUpdated { area, .. }
        | Event::TileStarted(area) => Some(area),
        Event::QuadtreeNodeRejected { cell, .. }
        | Event::QuadtreeNodeSplit { cell, .. }
        | Event::QuadtreeNodePassed { cell, .. } => Some(cell.area()),
        _ => present_span(replay).map(|(span, _)| span.area()),
    }
}

/// Where to look to see the present step: the pixels that it names, or else its polygon or node.
pub fn whereabouts(replay: &Replay) -> Option<Area> {
    let ledger = &replay.state().ledger;
    let frame = replay.view().frame();
    let polygon = || Some(replay.narrator.shape(present_polygon(replay)?)?.bounds);
    let row = || ledger.scan.row.map(|y| Area::new(frame.columns(), y..y + 1));
    let area = present_area(replay).or_else(polygon).or_else(row).or(ledger.trial.map(|trial| trial.area))?;
    Some(area.intersect(frame)).filter(|area| !area.is_empty())
}
