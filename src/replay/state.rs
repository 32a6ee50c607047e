//! All that changes from step to step, folded from events alone.

use std::ops::Range;

use zstep_api::{Event, Fragment, NodeId, PolygonId, Pyramid, Rect, Sample, Span, Target};

use super::scan::Scan;
use super::tally::Tally;
use super::update::{self, CellChange};

/// What is being put to the pyramid, or drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Polygon(PolygonId),
    Node(NodeId),
}

/// The latest subject, and what the pyramid has said about it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trial {
    pub subject: Subject,
    /// The step at which it began.
    pub step: usize,
    pub area: Rect,
    pub nearest: f64,
    pub rejecting_cells: u32,
    /// The farthest depth in any of those cells.
    pub farthest: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub step: usize,
    pub polygon: PolygonId,
    pub depth: f64,
}

/// What the latest ray has met.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ray {
    pub has_met_anything: bool,
    pub best: Option<Hit>,
    /// The hit that was the best before that one.
    pub beaten: Option<Hit>,
}

/// The part of the state that is small enough to be copied whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ledger {
    /// How many steps have been applied.
    pub at: usize,
    pub tally: Tally,
    pub scan: Scan,
    /// The present step, after the steps that hold it.
    pub nesting: Vec<usize>,
    pub trial: Option<Trial>,
    pub tile: Option<Rect>,
    pub ray: Ray,
    /// The latest part of a polygon to be painted, and the step at which that began.
    painted: Option<(usize, Fragment)>,
    /// For each table of the plugin's own, the step that wrote each row.
    pub tables: Vec<Vec<u32>>,
    /// The row that was last drawn into or scanned.
    pub last_row: Option<u16>,
    /// How many pixels show a face.
    pub covered: u64,
}

#[derive(Clone, Debug)]
pub struct State {
    pub ledger: Ledger,
    pub picture: Target,
    /// How often each pixel has been written.
    pub overdraw: Vec<u16>,
    pub pyramid: Pyramid,
    /// If the present step drew a span: what its pixels held before.
    pub before: Vec<Sample>,
    /// If it updated the pyramid: the cells that it changed.
    pub changes: Vec<CellChange>,
    /// While the present step is looked into: how many of its parts are done.
    pub part: Option<usize>,
    counts_before: Counts,
}

/// What else a step with parts changes, as it was before the present step.
#[derive(Clone, Debug, Default)]
struct Counts {
    overdraw: Vec<u16>,
    tally: Tally,
    covered: u64,
}

impl State {
    pub fn new(frame: Rect) -> Self {
        let mut pyramid = Pyramid::default();
        pyramid.reset(frame);
        Self {
            ledger: Ledger::default(),
            picture: Target::new(frame),
            overdraw: vec![0; frame.pixels()],
            pyramid,
            before: Vec::new(),
            changes: Vec::new(),
            part: None,
            counts_before: Counts::default(),
        }
    }

    /// Applies a step that is then to be shown or told.
    pub fn arrive_at(&mut self, event: &Event, depth: u8) {
        self.before.clear();
        self.changes.clear();
        self.part = None;
        if let Event::PyramidUpdated { area, .. } = *event {
            self.counts_before.tally.clone_from(&self.ledger.tally);
            self.changes = update::refresh(&mut self.pyramid, area, &self.picture);
        }
        if !matches!(event, Event::AreaFilled { .. }) {
            event.each_span(|span, _| {
                self.before.extend_from_slice(&self.picture.samples()[self.indices(&span)]);
                let overdraw = self.overdraw[self.indices(&span)].to_vec();
                self.counts_before =
                    Counts { overdraw, tally: self.ledger.tally.clone(), covered: self.ledger.covered };
            });
        }
        self.apply(event, depth);
    }

    fn indices(&self, span: &Span) -> Range<usize> {
        let start = usize::from(span.y) * usize::from(self.picture.frame().width());
        start + usize::from(span.x0)..start + usize::from(span.x1)
    }

    /// Leaves the step that it has arrived at with only its first parts done, or with `None`, whole.
    pub fn look_into(&mut self, event: &Event, part: Option<usize>) {
        match *event {
            Event::SpanDrawn { span, tested: true, .. } => self.look_into_span(event, span, part),
            Event::PyramidUpdated { cells, .. } if !self.changes.is_empty() => self.look_into_update(cells, part),
            _ => {}
        }
    }

    fn look_into_update(&mut self, cells: u32, part: Option<usize>) {
        self.part = part.map(|part| part.min(self.changes.len()));
        let done = self.part.unwrap_or(usize::MAX);
        for (index, change) in self.changes.iter().enumerate() {
            change.set(&mut self.pyramid, index < done);
        }
        let so_far = |done: usize| self.changes[..done].last().map_or(0, |change| change.recomputed.min(cells));
        self.ledger.tally.cells_updated =
            self.counts_before.tally.cells_updated + u64::from(self.part.map_or(cells, so_far));
    }

    fn look_into_span(&mut self, event: &Event, span: Span, part: Option<usize>) {
        self.part = part.map(|part| part.min(self.before.len()));
        let indices = self.indices(&span);
        self.picture.samples_mut()[indices.clone()].copy_from_slice(&self.before);
        self.overdraw[indices].copy_from_slice(&self.counts_before.overdraw);
        self.ledger.tally.clone_from(&self.counts_before.tally);
        self.ledger.covered = self.counts_before.covered;

        let done = span.over(span.x0..self.part.map_or(span.x1, |part| span.x0 + part as u16));
        let written = (done.x0..done.x1).zip(&self.before).filter(|&(x, &stored)| span.sample(x) < stored).count();
        self.draw(&done, true);
        self.ledger.tally.add(&if part.is_some() { Event::tested(done, written as u16) } else { event.clone() });
    }

    /// The picture and its overdraw as they were before the present step drew this span.
    pub fn without(&self, span: &Span) -> (Target, Vec<u16>) {
        let mut picture = self.picture.clone();
        let mut overdraw = self.overdraw.clone();
        picture.samples_mut()[self.indices(span)].copy_from_slice(&self.before);
        overdraw[self.indices(span)].copy_from_slice(&self.counts_before.overdraw);
        (picture, overdraw)
    }

    /// Applies the next step, and returns roughly how many nanoseconds that takes.
    #[inline]
    pub fn apply(&mut self, event: &Event, depth: u8) -> usize {
        let mut work = 20;
        event.each_span(|span, tested| work += self.draw(&span, tested));
        let ledger = &mut self.ledger;
        ledger.at += 1;
        ledger.nesting.resize(depth.into(), ledger.at);
        ledger.nesting.push(ledger.at);
        ledger.tally.add(event);
        ledger.scan.apply(event, depth);
        let trial = |subject: Subject, area: Rect, nearest: f64| {
            Some(Trial { subject, step: ledger.at, area, nearest, rejecting_cells: 0, farthest: f64::NEG_INFINITY })
        };
        match *event {
            Event::RowStarted { y } | Event::EdgesEvaluated { y, .. } => ledger.last_row = Some(y),
            Event::RayCast { y, .. } => {
                ledger.last_row = Some(y);
                ledger.ray = Ray::default();
            }
            Event::RayTested { polygon, hit: Some(depth), is_nearest: true } => {
                let best = Some(Hit { step: ledger.at, polygon, depth });
                ledger.ray = Ray { has_met_anything: true, best, beaten: ledger.ray.best };
            }
            Event::RayTested { .. } | Event::RayEnteredBox { .. } => ledger.ray.has_met_anything = true,
            Event::PolygonStarted { polygon, bounds } => {
                ledger.trial = trial(Subject::Polygon(polygon), bounds, f64::INFINITY);
            }
            Event::OctreeNodeVisited { node, area, nearest } => {
                ledger.trial = trial(Subject::Node(node), area, nearest);
            }
            Event::QuadtreeNodeRejected { nearest, farthest, .. } => {
                if let Some(trial) = &mut ledger.trial {
                    trial.rejecting_cells += 1;
                    trial.nearest = trial.nearest.min(nearest);
                    trial.farthest = trial.farthest.max(farthest);
                }
            }
            Event::PyramidUpdated { area, .. } => {
                work += 30 + 3 * self.pyramid.refresh(area, &self.picture).cells as usize;
            }
            Event::FragmentStarted(ref phrase) => ledger.painted = phrase.subject().map(|part| (ledger.at, part)),
            Event::TileStarted(area) => ledger.tile = Some(area),
            Event::TableRow { table, row, .. } => {
                let step = ledger.at as u32;
                let rows = ledger.table(table);
                match rows.get_mut(row as usize) {
                    Some(stored) => *stored = step,
                    None => rows.push(step),
                }
            }
            Event::TableCut { table, rows } => ledger.table(table).truncate(rows as usize),
            Event::EdgeActivated(_)
            | Event::EdgeRetired { .. }
            | Event::EdgeCrossed { .. }
            | Event::EdgesPaired { .. } => {
                work += 20 + ledger.scan.edges_of(event.polygon());
            }
            _ => {}
        }
        work
    }

    #[inline]
    fn draw(&mut self, span: &Span, tested: bool) -> usize {
        let columns = usize::from(span.x0)..usize::from(span.x1);
        let start = usize::from(span.y) * usize::from(self.picture.frame().width());
        let pixels =
            self.picture.row_mut(span.y)[columns.clone()].iter_mut().zip(&mut self.overdraw[start..][columns.clone()]);
        for ((stored, writes), x) in pixels.zip(span.x0..) {
            let sample = span.sample(x);
            if !tested || sample < *stored {
                self.ledger.covered += u64::from(*writes == 0);
                *stored = sample;
                *writes = writes.saturating_add(1);
            }
        }
        self.ledger.last_row = Some(span.y);
        10 + 2 * columns.len()
    }
}

impl Ledger {
    /// The polygon or the node that the present step belongs to, if it is one of its steps.
    pub fn open_trial(&self) -> Option<Trial> {
        self.trial.filter(|trial| self.nesting.contains(&trial.step))
    }

    /// Whether the present step comes after a polygon of the node in hand has had its turn to be binned.
    pub fn is_in_bin(&self) -> bool {
        self.trial.is_some_and(|trial| matches!(trial.subject, Subject::Polygon(_)))
    }

    /// The part of a polygon that the present step paints, or else all of it.
    pub fn part_of(&self, polygon: PolygonId) -> Fragment {
        let open = self.painted.filter(|(step, part)| part.polygon.face == polygon.face && self.nesting.contains(step));
        Fragment { polygon, number: open.map_or(0, |(_, part)| part.number) }
    }

    fn table(&mut self, index: u8) -> &mut Vec<u32> {
        self.tables.resize(self.tables.len().max(usize::from(index) + 1), Vec::new());
        &mut self.tables[usize::from(index)]
    }
}
