//! What the variants have in common: the sweep, the polygon table's entry, and the z-buffer one row long.

use zstep_api::{
    About, Buckets, Choice, Counter, Edge, Event, Options, Plane, Polygon, PolygonId, Projector, Rect, Sample, Span,
    Stop, Sweep, Target, Tracer, View, bytes_of,
};

pub fn about(name: &str, title: &str, summary: &str, default: Sweep) -> About {
    let values = if default == Sweep::Down { ["down", "up"] } else { ["up", "down"] };
    About::new(name, title, summary)
        .tabulating()
        .option(Choice::words("direction", &values, "Whether the scan line moves down the picture or up."))
        .counters(&[Counter::Rows, Counter::Polygons, Counter::Spans, Counter::DepthTests, Counter::PixelsWritten])
}

pub fn sweep(options: &Options) -> Sweep {
    if options.get("direction") == "up" { Sweep::Up } else { Sweep::Down }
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
    tracer.phase("build tables");
    polygon_table.reset(view.frame().height());
    let mut edges = Vec::new();
    projector.each_polygon(view, tracer, |polygon: &Polygon, tracer| {
        let (row, dy) = (sweep.first_row(polygon.bounds), polygon.bounds.height());
        tracer.enter(|| Event::PolygonClassified { polygon: polygon.id, row, dy })?;
        edges.clear();
        for edge in polygon.edges(sweep) {
            tracer.emit(|| Event::EdgeClassified(edge.entry(polygon.id)))?;
            edges.push(edge);
        }
        polygon_table.push(row, store(PolygonEntry { id: polygon.id, plane: polygon.plane(), dy }, &mut edges));
        tracer.leave();
        Ok(())
    })
}

/// Puts edges in the order in which the sweep meets them.
#[inline]
pub fn sort_by_first_row(edges: &mut [Edge], sweep: Sweep) {
    edges.sort_unstable_by_key(|edge| i64::from(edge.first_row) * sweep.step());
}

/// Removes the polygons whose `dy` has reached 0.
#[inline]
pub fn retire_polygons<P>(
    active: &mut Vec<P>,
    entry: impl Fn(&P) -> &PolygonEntry,
    tracer: &mut impl Tracer,
) -> Result<(), Stop> {
    for polygon in active.iter().map(&entry).filter(|polygon| polygon.dy == 0) {
        tracer.emit(|| Event::PolygonRetired(polygon.id))?;
    }
    active.retain(|polygon| entry(polygon).dy > 0);
    Ok(())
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
        let (x0, x1) = (self.edge.column(frame), right.column(frame));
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
