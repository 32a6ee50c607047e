//! What the variants have in common: the sweep, the polygon table's entry, and the z-buffer one row long.

use std::cmp::Ordering;

use zstep_api::{
    About, Buckets, Capability, Choice, Counter, Edge, Event, Options, PhaseGroup, Plane, Polygon, PolygonId,
    Projector, Rect, Sample, Span, Stop, Sweep, Target, Tracer, View, bytes_of,
};

pub const FAMILY: &str = "Scan lines";

pub const PHASES: [&str; 4] = ["build_tables", "activate", "update", "retire"];

pub fn about(name: &str, title: &str, summary: &str, default: Sweep) -> About {
    About::new(name, title, summary)
        .family(FAMILY)
        .capabilities(&[Capability::EdgeTable])
        .phases(PhaseGroup::Ordering, &PHASES)
        .tabulating()
        .option(direction(default))
        .counters(&[Counter::Rows, Counter::Polygons, Counter::Spans, Counter::DepthTests, Counter::PixelsWritten])
}

pub fn direction(default: Sweep) -> Choice {
    let values = if default == Sweep::Down { ["down", "up"] } else { ["up", "down"] };
    Choice::words("direction", &values, "Whether the scan line moves down the picture or up.")
}

pub fn sweep(options: &Options) -> Sweep {
    if options.get("direction") == "up" { Sweep::Up } else { Sweep::Down }
}

/// The rows from a polygon's first to the end of the picture.
#[inline]
pub fn rows_from(polygon: &Polygon, sweep: Sweep, frame: Rect) -> Rect {
    if sweep == Sweep::Down { Rect { y0: polygon.bounds.y0, ..frame } } else { Rect { y1: polygon.bounds.y1, ..frame } }
}

/// Lets a test hold the table that is replayed from events against the real one.
pub trait ActiveTable {
    /// The active edges as they stand, each with its polygon if the table names that.
    fn active_edges(&self) -> Vec<(Option<PolygonId>, Edge)>;

    /// Its table of active polygons, or of those that are in, each with its `dy`; if it keeps one.
    fn polygons(&self) -> Option<Vec<(PolygonId, u16)>> {
        None
    }
}

/// An entry of a polygon table.
#[derive(Clone, Copy, Debug)]
pub struct PolygonEntry {
    pub id: PolygonId,
    pub plane: Plane,
    /// The rows that it spans. In an active table this counts down.
    pub dy: u16,
}

impl PolygonEntry {
    /// Reports the polygon's activation.
    #[inline]
    pub fn activated(&self) -> Event {
        Event::PolygonActivated { polygon: self.id, dy: self.dy }
    }

    #[inline]
    pub fn retired(&self, edge: &Edge) -> Event {
        Event::EdgeRetired { polygon: self.id, edge: edge.index }
    }
}

/// Fills a polygon table, bucketed by first row. `store` is handed each polygon with its edges, files the edges
/// wherever the variant keeps them, and returns the table's entry.
#[inline]
pub fn classify<P>(
    projector: &mut Projector,
    view: &View,
    sweep: Sweep,
    polygon_table: &mut Buckets<P>,
    tracer: &mut impl Tracer,
    mut store: impl FnMut(PolygonEntry, &mut [Edge]) -> P,
) -> Result<(), Stop> {
    tracer.phase("build_tables");
    polygon_table.reset(view.frame().height());
    let mut edges = Vec::new();
    projector.each_polygon(view, tracer, |polygon: &Polygon, tracer| {
        let row = sweep.first_row(polygon.bounds);
        let dy = polygon.bounds.height();
        tracer.enter(|| Event::PolygonClassified { polygon: polygon.id, row, dy })?;
        edges.clear();
        #[expect(clippy::disallowed_methods, reason = "a `for` loop here takes 4% more instructions for the bunny")]
        polygon.edges(sweep).for_each(|edge| edges.push(edge));
        edges.iter().try_for_each(|edge| tracer.emit(|| Event::EdgeClassified(edge.entry(polygon.id))))?;
        polygon_table.push(row, store(PolygonEntry { id: polygon.id, plane: polygon.plane(), dy }, &mut edges));
        tracer.leave();
        Ok(())
    })
}

/// Puts edges in the order in which the sweep meets them.
#[inline]
pub fn sort_by_first_row(edges: &mut [Edge], sweep: Sweep) {
    sort_few(edges, |a, b| ((i64::from(a.first_row) - i64::from(b.first_row)) * sweep.step()).cmp(&0));
}

/// A stable sort that is quick for the two or three edges that most polygons have.
#[inline(always)]
pub fn sort_few<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    if items.len() > 4 {
        return items.sort_by(order);
    }
    for next in 1..items.len() {
        let mut at = next;
        while at > 0 && order(&items[at], &items[at - 1]).is_lt() {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

/// `Vec::retain` without its branch, which cannot be foreseen where entries last a row or two.
#[inline(always)]
pub fn retain<T: Copy>(table: &mut Vec<T>, stays: impl Fn(&T) -> bool) {
    let entries = &mut table[..];
    let mut kept = 0;
    for index in 0..entries.len() {
        let stays = stays(&entries[index]);
        entries[kept] = entries[index];
        kept += usize::from(stays);
    }
    table.truncate(kept);
}

/// Reports the polygons whose `dy` has reached 0.
#[inline]
pub fn report_ended<'a>(active: impl Iterator<Item = &'a PolygonEntry>, tracer: &mut impl Tracer) -> Result<(), Stop> {
    active.filter(|polygon| polygon.dy == 0).try_for_each(|polygon| tracer.emit(|| Event::PolygonRetired(polygon.id)))
}

/// An edge that carries its polygon's depth along.
#[derive(Clone, Copy, Debug)]
pub struct DepthEdge {
    pub edge: Edge,
    /// z at pixel `edge.x` of the current row.
    z: i64,
}

impl DepthEdge {
    #[inline]
    pub fn new(edge: Edge, plane: &Plane, y: u16) -> Self {
        Self { edge, z: plane.z(edge.x, y) }
    }

    /// `x += dx; z += dzx * dx + dzy; dy -= 1`
    #[inline]
    pub fn advance(&mut self, plane: &Plane, sweep: Sweep) {
        let before = self.edge.x;
        self.edge.advance();
        let dx = i64::from(self.edge.x) - i64::from(before);
        self.z = self.z.wrapping_add(plane.dzx.wrapping_mul(dx)).wrapping_add(plane.dzy.wrapping_mul(sweep.step()));
    }

    /// The pixels from this edge to another on its right, as far as they are in the picture.
    #[inline]
    pub fn span_to(&self, right: &Edge, polygon: PolygonId, dzx: i64, y: u16, frame: Rect) -> Span {
        let x0 = self.edge.column(frame);
        let x1 = right.column(frame);
        let z = self.z.wrapping_add(dzx.wrapping_mul(i64::from(x0) - i64::from(self.edge.x)));
        Span { polygon, y, x0, x1, z, dzx }
    }
}

/// A z-buffer one row long.
#[derive(Debug, Default)]
pub struct RowBuffer(Vec<Sample>);

impl RowBuffer {
    /// Clears it, tests the spans against it, and copies what is left to row `y` of the picture.
    #[inline]
    pub fn draw(
        &mut self,
        y: u16,
        spans: impl Iterator<Item = Span>,
        target: &mut Target,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        tracer.phase("draw");
        self.0.clear();
        self.0.resize(target.frame().width().into(), Sample::BACKGROUND);
        for span in spans {
            let written = span.test(&mut self.0);
            tracer.emit(|| Event::tested(span, written))?;
        }
        target.row_mut(y).copy_from_slice(&self.0);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.0)
    }
}
