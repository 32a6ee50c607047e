//! What the present step is about: its polygon, its span, its tests against the pyramid.

use zstep_api::{Block, Cell, Event, Mark, PolygonId, Rect as Area, Span};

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

impl Probe {
    /// The test that an event is, if it is one.
    pub fn of(event: &Event) -> Option<Self> {
        let (cell, nearest, farthest, mark) = match *event {
            Event::QuadtreeNodeRejected { cell, nearest, farthest } => (cell, nearest, farthest, Mark::Rejected),
            Event::QuadtreeNodeSplit { cell, nearest, farthest } => (cell, nearest, farthest, Mark::Split),
            Event::QuadtreeNodePassed { cell, nearest, farthest } => (cell, nearest, farthest, Mark::Tested),
            _ => return None,
        };
        Some(Self { cell, nearest, farthest, mark, is_present: false })
    }
}

/// The tests so far of the polygon or node in hand, the latest last. They are over once their verdict has been told.
pub fn descent(replay: &Replay) -> Vec<Probe> {
    use Event::*;
    let is_testing = matches!(
        replay.event(),
        Some(
            QuadtreeNodeRejected { .. }
                | QuadtreeNodeSplit { .. }
                | QuadtreeNodePassed { .. }
                | PixelDrawn { .. }
                | PolygonRejected(_)
                | OctreeNodeCulled { .. }
                | OctreeNodeOpened { remembered: false, .. }
        )
    );
    let Some(trial) = replay.state().ledger.open_trial().filter(|_| is_testing) else { return Vec::new() };
    let steps = replay.steps.range((trial.step + 1).max(replay.at().saturating_sub(600))..replay.at() + 1);
    steps
        .filter_map(|(number, step)| Some(Probe { is_present: number == replay.at(), ..Probe::of(&step.event)? }))
        .collect()
}

/// Those of the tests that still matter: the cells that reject, and the splits on the way to the latest test.
pub fn marked_cells(replay: &Replay) -> Vec<Probe> {
    /// A descent of so few tests is shown whole.
    const FEW: usize = 8;
    let mut probes = descent(replay);
    if let Some(latest) = probes.last().filter(|_| probes.len() > FEW).map(|probe| probe.cell.area()) {
        probes.retain(|probe| probe.mark != Mark::Split || probe.cell.area().contains(latest.x0, latest.y0));
    }
    probes
}

/// The nearest depth of what is on trial, as the present step has it: in its cell, or in all that reject it.
pub fn nearest_on_trial(replay: &Replay) -> Option<f64> {
    let trial = replay.state().ledger.open_trial()?;
    let nearest = match *replay.event()? {
        Event::QuadtreeNodeRejected { nearest, .. }
        | Event::QuadtreeNodeSplit { nearest, .. }
        | Event::QuadtreeNodePassed { nearest, .. } => nearest,
        Event::OctreeNodeVisited { .. }
        | Event::OctreeNodeOpened { .. }
        | Event::OctreeNodeCulled { .. }
        | Event::PolygonRejected(_) => trial.nearest,
        _ => return None,
    };
    Some(nearest).filter(|nearest| nearest.is_finite())
}

/// The span that the present step drew.
pub fn present_span(replay: &Replay) -> Option<(Span, bool)> {
    let mut last = None;
    replay
        .event()
        .filter(|event| !matches!(event, Event::AreaFilled { .. } | Event::BlockDrawn { .. }))?
        .each_span(|span, tested| last = Some((span, tested)));
    last.filter(|(span, _)| span.x0 < span.x1)
}

/// The runs that failed among the first `done` pixels of a tested span, or in a block.
pub fn failed_runs(replay: &Replay, done: usize) -> Vec<Area> {
    if let Some(&Event::BlockDrawn { polygon, ref block }) = replay.event() {
        let failed = u64::from_le_bytes(block.covered) & !u64::from_le_bytes(block.written);
        return Block::new(block.x, block.y, failed, 0, block.plane).spans(polygon).map(|run| run.area()).collect();
    }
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
        PyramidUpdated { level, .. } => *level > 0,
        _ => false,
    }
}

/// The edge that the present step names.
pub fn present_edge(replay: &Replay) -> Option<(PolygonId, u16)> {
    match *replay.event()? {
        Event::EdgeClassified(entry) | Event::EdgeActivated(entry) => Some((entry.polygon, entry.edge)),
        Event::EdgeCrossed { polygon, edge, .. }
        | Event::EdgeAt { polygon, edge, .. }
        | Event::EdgeRetired { polygon, edge } => Some((polygon, edge)),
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
    if let Some(change) = replay.present_change() {
        return Some(change.cell.area());
    }
    if let Some((x, y)) = replay.present_pixel() {
        return Some(Area::pixel(x, y));
    }
    match *replay.event()? {
        Event::IntervalStarted { y, x0, x1, .. } => Some(Area::new(x0..x1, y..y + 1)),
        Event::AreaFilled { area, .. }
        | Event::AreaMarked { area, .. }
        | Event::PyramidUpdated { area, .. }
        | Event::TriangleSetUp { bounds: area, .. }
        | Event::BlocksAsked { area, .. }
        | Event::BlockRejected { area, .. }
        | Event::TileStarted(area) => Some(area),
        Event::BlockDrawn { ref block, .. } => Some(block.area().intersect(replay.view().frame())),
        Event::DepthsCompared { x, y, .. } => Some(Area::pixel(x, y)),
        Event::TreeNode { .. } => replay.node_area(replay.present_node()?),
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
