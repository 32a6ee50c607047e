//! The interval, or spanning, scan line. It has no z-buffer: each pixel is written once, by the nearest polygon.

use std::ops::Range;

use zstep_api::{
    About, Buckets, Capability, Choice, Counter, Edge, Event, Options, PolygonId, Projector, Refusal, Sample, Span,
    Steppable, Stop, Structure, Sweep, Target, Tracer, View, World, bytes_of,
};

use crate::common::{self, PolygonEntry};

const PSEUDOCODE: &str = "
project and clip each face                    @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
list the polygons                             @PolygonClassified
bucket edges by first row                     @EdgeClassified
for each row y, ${direction}:  ${=row}        @RowStarted
  activate bucket y            ${=bucket}     @EdgeActivated
  repair the x order, merge                   @EdgesSorted
  for each active edge:
    flip its polygon's flag    ${=flag}       @EdgeCrossed
    interval = up to next edge ${=interval}   @IntervalStarted
    front = nearest ${pierce: that is in | at its middle}
    ${pierce: while another pierces it: | }
      ${pierce: paint up to the crossing | }
      ${pierce: front = that other one | }    @IntervalSplit
    paint ${pierce: the rest | it} with front ${=polygon} @SpanDrawn
  each edge: x += dx${edge_end: ; dy -= 1 | } @EdgesAdvanced
  retire edges with ${ends}    ${=edge}       @EdgeRetired
";

#[derive(Clone, Copy, Debug)]
struct TableEdge {
    edge: Edge,
    /// An index into the polygon table.
    polygon: u32,
}

#[derive(Clone, Copy, Debug)]
struct FlaggedPolygon {
    entry: PolygonEntry,
    /// The in/out flag: its place in the active polygon table while it is in.
    place: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Interval {
    sweep: Sweep,
    splits_at_piercings: bool,
    projector: Projector,
    polygon_table: Vec<FlaggedPolygon>,
    edge_table: Buckets<TableEdge>,
    /// Sorted by x.
    active_edges: Vec<TableEdge>,
    /// The polygons that are in: each one's index in the polygon table, and its depth along the row.
    active_polygons: Vec<(u32, Span)>,
    new_edges: Vec<TableEdge>,
    keys: Vec<u64>,
}

impl Steppable for Interval {
    const WRITES_EVERY_PIXEL: bool = true;

    fn about() -> About {
        let summary = "Cuts each row into intervals at the edges, and paints each with its nearest polygon.";
        let pierce =
            "Whether to split an interval where polygons pierce. Off decides by its midpoint, and is not exact.";
        common::about("interval", "Interval scan line", summary, Sweep::Down)
            .alias("ScanInterval")
            .pseudocode(PSEUDOCODE)
            .option(Choice::words("pierce", &["on", "off"], pierce).inexact_when("off"))
            .capabilities(&[Capability::SortedEdges, Capability::InOutFlags])
            .shows(Structure::SortedEdges, "Active edges")
            .shows(Structure::PolygonsIn, "Polygons that are in")
            .shows(Structure::EdgeTable, "Classified edge table")
            .counters(&[Counter::Rows, Counter::Polygons, Counter::Edges, Counter::Intervals, Counter::PixelsWritten])
    }

    fn prepare(_: &World, options: &Options) -> Result<Self, Refusal> {
        Ok(Self {
            sweep: common::sweep(options),
            splits_at_piercings: options.get("pierce") == "on",
            ..Self::default()
        })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.build_tables(view, tracer)?;
        for y in self.sweep.rows(view.frame()) {
            tracer.enter(|| Event::RowStarted { y })?;
            self.activate(y, tracer)?;

            tracer.phase("draw");
            let mut x = 0;
            for index in 0..self.active_edges.len() {
                let crossed = self.active_edges[index];
                let next = crossed.edge.column(view.frame());
                self.paint(y, x..next, target.row_mut(y), tracer)?;
                x = next;
                self.flip_flag(&crossed, x, y, tracer)?;
            }
            self.paint(y, x..view.frame().x1, target.row_mut(y), tracer)?;

            self.advance_and_retire(tracer)?;
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        let active = bytes_of(&self.active_edges) + bytes_of(&self.active_polygons);
        self.projector.bytes() + bytes_of(&self.polygon_table) + self.edge_table.bytes() + active
    }
}

impl Interval {
    fn build_tables(&mut self, view: &View, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.polygon_table.clear();
        self.edge_table.reset(view.frame().height());
        self.active_edges.clear();
        self.active_polygons.clear();
        // Polygons need no buckets here: their edges bring them in.
        common::classify(&mut self.projector, view, self.sweep, &mut Buckets::default(), tracer, |entry, edges| {
            let polygon = self.polygon_table.len() as u32;
            self.polygon_table.push(FlaggedPolygon { entry, place: None });
            for &edge in edges.iter() {
                self.edge_table.push(edge.first_row, TableEdge { edge, polygon });
            }
        })
    }

    fn entry(&self, edge: &TableEdge) -> &PolygonEntry {
        &self.polygon_table[edge.polygon as usize].entry
    }

    fn activate(&mut self, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("activate");
        let moved = repair(&mut self.active_edges);
        let bucket = self.edge_table.bucket(y);
        for new in bucket {
            // It is out already, but saying so here fetches it from memory well before the scan must wait for it.
            self.polygon_table[new.polygon as usize].place = None;
            tracer.emit(|| Event::EdgeActivated(new.edge.entry(self.entry(new).id)))?;
        }
        // Sorting small keys brings the new edges so close to their order that a repair finishes the job.
        self.keys.clear();
        self.keys.extend(bucket.iter().zip(0..).map(|(new, index)| u64::from(new.edge.rough_order()) << 32 | index));
        self.keys.sort_unstable();
        self.new_edges.clear();
        self.new_edges.extend(self.keys.iter().map(|&key| bucket[key as u32 as usize]));
        repair(&mut self.new_edges);
        merge(&mut self.active_edges, &self.new_edges);
        let added = bucket.len() as u32;
        if moved + added == 0 { Ok(()) } else { tracer.emit(|| Event::EdgesSorted { moved, added }) }
    }

    fn flip_flag(&mut self, crossed: &TableEdge, x: u16, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let polygon = &mut self.polygon_table[crossed.polygon as usize];
        let id = polygon.entry.id;
        let left = polygon.place.take();
        if let Some(place) = left {
            self.active_polygons.swap_remove(place as usize);
            if let Some(&(moved, _)) = self.active_polygons.get(place as usize) {
                self.polygon_table[moved as usize].place = Some(place);
            }
        } else {
            polygon.place = Some(self.active_polygons.len() as u32);
            self.active_polygons.push((crossed.polygon, Span::new(id, &polygon.entry.plane, y, x..x)));
        }
        tracer.emit(|| Event::EdgeCrossed { polygon: id, edge: crossed.edge.index, x, inside: left.is_none() })
    }

    fn paint(&self, y: u16, interval: Range<u16>, row: &mut [Sample], tracer: &mut impl Tracer) -> Result<(), Stop> {
        let Range { start: mut x, end } = interval;
        if x == end {
            return Ok(());
        }
        tracer.enter(|| Event::IntervalStarted { y, x0: x, x1: end, polygons: self.active_polygons.len() as u32 })?;
        let polygons = || self.active_polygons.iter().map(|(_, polygon)| polygon);
        let nearest_at = |x: u16| polygons().min_by_key(|polygon| polygon.sample(x));

        let mut front = nearest_at(if self.splits_at_piercings { x } else { (x + end) / 2 });
        while let Some(polygon) = front {
            let mut until = end;
            if self.splits_at_piercings && x + 1 < end {
                for other in polygons().filter(|other| other.polygon != polygon.polygon) {
                    tracer.count_depth_tests(1);
                    until = other.first_win_against(polygon, x + 1..until).unwrap_or(until);
                }
            }
            let span = polygon.over(x..until);
            span.paint(row);
            tracer.emit(|| Event::painted(span))?;

            x = until;
            front = if x < end { nearest_at(x) } else { None };
            if let Some(next) = front {
                tracer.count_depth_tests(self.active_polygons.len() as u32 - 1);
                tracer.emit(|| Event::IntervalSplit { y, x, polygon: next.polygon, pierces: polygon.polygon })?;
            }
        }
        row[x.into()..end.into()].fill(Sample::BACKGROUND);
        tracer.leave();
        Ok(())
    }

    fn advance_and_retire(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        if self.active_edges.is_empty() {
            return Ok(());
        }
        tracer.phase("update");
        for active in &mut self.active_edges {
            active.edge.advance();
        }
        tracer.emit(|| Event::EdgesAdvanced)?;

        tracer.phase("retire");
        for ended in self.active_edges.iter().filter(|active| active.edge.dy == 0) {
            tracer.emit(|| self.entry(ended).retired(&ended.edge))?;
        }
        common::retain(&mut self.active_edges, |active| active.edge.dy > 0);
        Ok(())
    }
}

/// Restores the order of x by insertion, which is quick because few edges cross between two rows.
/// Returns how many edges had to move.
fn repair(edges: &mut [TableEdge]) -> u32 {
    let mut moved = 0;
    let mut swaps_left = 8 * edges.len();
    for index in 1..edges.len() {
        let mut at = index;
        while at > 0 && swaps_left > 0 && edges[at].edge.cmp_x(&edges[at - 1].edge).is_lt() {
            edges.swap(at, at - 1);
            at -= 1;
            swaps_left -= 1;
        }
        moved += u32::from(at < index);
    }
    // Where very many do cross, insertion would be quadratic.
    if swaps_left == 0 {
        edges.sort_by(|a, b| a.edge.cmp_x(&b.edge));
    }
    moved
}

/// Merges sorted edges into others, from the right, so that each moves once.
fn merge(edges: &mut Vec<TableEdge>, new_edges: &[TableEdge]) {
    let mut old = edges.len();
    edges.extend_from_slice(new_edges);
    for (new_before, new) in new_edges.iter().enumerate().rev() {
        while old > 0 && new.edge.cmp_x(&edges[old - 1].edge).is_lt() {
            edges[old + new_before] = edges[old - 1];
            old -= 1;
        }
        edges[old + new_before] = *new;
    }
}

impl common::ActiveTable for Interval {
    fn polygons(&self) -> Option<Vec<(PolygonId, u16)>> {
        let entries = self.active_polygons.iter().map(|&(index, _)| self.polygon_table[index as usize].entry);
        Some(entries.map(|entry| (entry.id, entry.dy)).collect())
    }

    fn active_edges(&self) -> Vec<(Option<PolygonId>, Edge)> {
        self.active_edges.iter().map(|active| (Some(self.entry(active).id), active.edge)).collect()
    }
}
