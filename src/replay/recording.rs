//! The recorded steps, and the indices that only ever grow with them. Steps count from 1.

use std::ops::Range;

use zstep_api::{Event, Kind};

use super::lane::Lane;
use super::parts::has_parts;
use super::telling::Telling;
use crate::platform::drop_in_turns;

/// How many steps travel and are stored together.
pub const CHUNK: usize = 1 << 14;
/// The timeline's density is summed over this many steps.
const BLOCK: usize = 64;

const _: () = assert!(Kind::TOTAL <= u64::BITS as usize);

pub type LaneCounts = [u32; Lane::ALL.len()];

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub event: Event,
    /// How many steps hold it.
    pub depth: u8,
}

impl Step {
    /// Whether it covers any pixel.
    pub fn draws(&self) -> bool {
        let mut draws = false;
        self.event.each_span(|span, _| draws |= span.x0 < span.x1);
        draws
    }
}

/// The numbers of some steps, in order.
#[derive(Clone, Debug, Default)]
pub struct StepList(Vec<u32>);

impl StepList {
    pub fn all(&self) -> &[u32] {
        &self.0
    }

    /// Those up to and including a step.
    pub fn up_to(&self, at: usize) -> &[u32] {
        &self.0[..self.0.partition_point(|&step| step as usize <= at)]
    }

    /// Those with these numbers.
    pub fn within(&self, numbers: Range<usize>) -> &[u32] {
        let before = |number: usize| self.0.partition_point(|&step| (step as usize) < number);
        &self.0[before(numbers.start)..before(numbers.end.max(numbers.start))]
    }

    pub fn after(&self, at: usize) -> Option<usize> {
        self.0.get(self.up_to(at).len()).map(|&step| step as usize)
    }

    pub fn before(&self, at: usize) -> Option<usize> {
        self.up_to(at.checked_sub(1)?).last().map(|&step| step as usize)
    }
}

#[derive(Default)]
pub struct Recording {
    chunks: Vec<Vec<Step>>,
    len: usize,
    /// For each block, how many steps of each lane come before it.
    lanes_before: Vec<LaneCounts>,
    pub lane_totals: LaneCounts,
    pub kinds: Vec<Kind>,
    /// A bit for each of them.
    seen: u64,
    pub rows: StepList,
    pub tiles: StepList,
    pub nodes: StepList,
    pub polygons: StepList,
    pub marks: StepList,
    pub edges: StepList,
    pub rays: StepList,
    pub cuts: StepList,
    pub plots: StepList,
    /// The classified tables: for each row, the steps that filled its bucket.
    pub polygon_buckets: Vec<StepList>,
    pub edge_buckets: Vec<StepList>,
    /// Whether each polygon has an edge table and a sweep of its own.
    pub sweeps_each_polygon: bool,
    /// Whether any step has parts.
    pub has_parts: bool,
    /// Whether any span goes through a depth test.
    pub tests_spans: bool,
    /// For each of [`Telling::ALL`], its last step, or 0.
    last_telling: [usize; Telling::ALL.len()],
    /// Whether the latest step that no other holds began a polygon.
    is_in_polygon: bool,
}

impl Drop for Recording {
    fn drop(&mut self) {
        drop_in_turns(std::mem::take(&mut self.chunks));
    }
}

impl Recording {
    /// Every chunk but the last must be full.
    pub fn append(&mut self, chunk: Vec<Step>) {
        for Step { event, depth } in &chunk {
            if *depth == 0 {
                self.is_in_polygon = matches!(event, Event::PolygonStarted { .. });
            }
            self.sweeps_each_polygon |=
                self.is_in_polygon && matches!(event, Event::EdgeClassified(_) | Event::RowStarted { .. });
            if self.len.is_multiple_of(BLOCK) {
                self.lanes_before.push(self.lane_totals);
            }
            self.len += 1;
            self.lane_totals[Lane::of(event) as usize] += 1;
            if self.seen >> event.kind() as u32 & 1 == 0 {
                self.seen |= 1 << event.kind() as u32;
                self.kinds.push(event.kind());
            }
            self.has_parts |= has_parts(event);
            if let Some(telling) = Telling::of(event) {
                self.last_telling[telling as usize] = self.len;
            }
            let number = self.len as u32;
            let file = |buckets: &mut Vec<StepList>, row: u16| {
                buckets.resize_with(buckets.len().max(usize::from(row) + 1), StepList::default);
                buckets[usize::from(row)].0.push(number);
            };
            match *event {
                Event::SpanDrawn { tested: true, .. } | Event::BlockDrawn { .. } | Event::RoundedDepthTested { .. } => {
                    self.tests_spans = true;
                }
                Event::TreeNode { ref node, .. } => {
                    self.nodes.0.push(number);
                    self.marks.0.extend(node.area.map(|_| number));
                }
                Event::RowStarted { .. } => self.rows.0.push(number),
                Event::TileStarted(_) => self.tiles.0.push(number),
                Event::OctreeNodeVisited { .. } | Event::OctreeNodeOpened { remembered: true, .. } => {
                    self.nodes.0.push(number);
                }
                Event::PolygonStarted { .. } | Event::FragmentStarted(_) => self.polygons.0.push(number),
                Event::RayCast { .. } => self.rays.0.push(number),
                Event::PolygonCut(_) => self.cuts.0.push(number),
                Event::Plotted { .. } => self.plots.0.push(number),
                Event::AreaMarked { .. } => self.marks.0.push(number),
                Event::PolygonClassified { row, .. } => file(&mut self.polygon_buckets, row),
                Event::EdgeClassified(edge) => {
                    self.edges.0.push(number);
                    file(&mut self.edge_buckets, edge.row);
                }
                _ => {}
            }
        }
        self.chunks.push(chunk);
    }

    /// The kind of step that tells most about this run, and the last such step.
    pub fn telling(&self) -> Option<(Telling, usize)> {
        Telling::ALL.into_iter().zip(self.last_telling).find(|&(_, last)| last > 0)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn get(&self, number: usize) -> Option<&Step> {
        let index = number.checked_sub(1)?;
        self.chunks.get(index / CHUNK)?.get(index % CHUNK)
    }

    /// The event of a step that one of the lists names.
    #[inline]
    pub fn event(&self, number: u32) -> &Event {
        let index = number as usize - 1;
        &self.chunks[index / CHUNK][index % CHUNK].event
    }

    /// The steps with these numbers, as far as they exist.
    #[inline]
    pub fn range(&self, numbers: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, &Step)> {
        (numbers.start.max(1)..numbers.end.min(self.len + 1))
            .map(|number| (number, &self.chunks[(number - 1) / CHUNK][(number - 1) % CHUNK]))
    }

    /// The nearest step after `from`, or before it, that fits.
    pub fn find(&self, from: usize, forwards: bool, fits: impl Fn(&Step) -> bool) -> Option<usize> {
        let fits = |(_, step): &(usize, &Step)| fits(step);
        let found =
            if forwards { self.range(from + 1..usize::MAX).find(fits) } else { self.range(1..from).rfind(fits) };
        found.map(|(number, _)| number)
    }

    /// How many steps of each lane have these numbers. Over a long range it is right to within a block at each end.
    pub fn density(&self, numbers: Range<usize>) -> LaneCounts {
        if numbers.len() > 2 * BLOCK {
            let before =
                |number: usize| self.lanes_before.get(number.saturating_sub(1) / BLOCK).unwrap_or(&self.lane_totals);
            return std::array::from_fn(|lane| before(numbers.end)[lane] - before(numbers.start)[lane]);
        }
        let mut counts = LaneCounts::default();
        for (_, step) in self.range(numbers) {
            counts[Lane::of(&step.event) as usize] += 1;
        }
        counts
    }
}
