//! The scan-line z-buffer in which each polygon owns its edges.

use smallvec::SmallVec;
use zstep_api::{
    About, Buckets, Capability, Edge, Event, Options, PolygonId, Projector, Rect, Refusal, Span, Steppable, Stop,
    Structure, Sweep, Target, Tracer, View, World, bytes_of,
};

use crate::common::{self, PolygonEntry, RowBuffer};

const PSEUDOCODE: &str = "
${perspective: | // w, dzx and the plane are in 1/z}
project and clip each face                    @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
fill the polygon Y table                      @PolygonClassified
fill each one's new-edge table                @EdgeClassified
for each row y, ${direction}:  ${=row}
  set all of zbuf to ${far}                   @RowStarted
  activate new polygons                       @PolygonActivated
  for each active polygon:
    activate its edges of row y ${=bucket}    @EdgeActivated
    sort its edge list by x
  for each active polygon:     ${=polygon}
    for each two of its edges: ${=pair}
      ${z} = plane at first pixel ${=z0}
      for xl ≤ x${+half} < xr: ${=x}
        if ${depth} ${nearer} zbuf[x]: ${=test} @SpanDrawn
          zbuf[x] = ${depth}   ${=store}
          paint (x, y)         ${=paint}
        ${z} += dzx            ${=dzx}
  each edge: x += dx${edge_end: ; dy -= 1 | } @EdgesAdvanced
  retire what has ${ends}      ${=edge}       @EdgeRetired @PolygonRetired
";

#[derive(Debug)]
struct OwningPolygon {
    entry: PolygonEntry,
    /// The edge that the sweep meets next is the last.
    new_edges: SmallVec<[Edge; 3]>,
    active_edges: SmallVec<[Edge; 2]>,
}

impl OwningPolygon {
    #[inline]
    fn activate_edges(&mut self, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        while let Some(&edge) = self.new_edges.last().filter(|edge| edge.first_row == y) {
            self.new_edges.pop();
            self.active_edges.push(edge);
            tracer.emit(|| Event::EdgeActivated(edge.entry(self.entry.id)))?;
        }
        common::sort_few(&mut self.active_edges, Edge::cmp_x);
        Ok(())
    }

    #[inline]
    fn spans(&self, y: u16, frame: Rect) -> impl Iterator<Item = Span> {
        let span = move |[left, right]: &[Edge; 2]| {
            Span::new(self.entry.id, &self.entry.plane, y, left.column(frame)..right.column(frame))
        };
        self.active_edges.as_chunks().0.iter().map(span)
    }

    #[inline]
    fn advance(&mut self) {
        for edge in &mut self.active_edges {
            edge.advance();
        }
        self.entry.dy -= 1;
    }

    #[inline]
    fn retire_edges(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        for edge in self.active_edges.iter().filter(|edge| edge.dy == 0) {
            tracer.emit(|| self.entry.retired(edge))?;
        }
        if self.active_edges.iter().any(|edge| edge.dy == 0) {
            self.active_edges.retain(|edge| edge.dy > 0);
        }
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct PerPolygon {
    sweep: Sweep,
    projector: Projector,
    y_table: Buckets<OwningPolygon>,
    active_polygons: Vec<OwningPolygon>,
    zbuffer: RowBuffer,
}

impl Steppable for PerPolygon {
    const WRITES_EVERY_PIXEL: bool = true;

    fn about() -> About {
        let summary = "Gives each active polygon a new-edge table and a short active edge list of its own.";
        common::about("scanline-per-polygon", "Scan line, lists per polygon", summary, Sweep::Up)
            .pseudocode(PSEUDOCODE)
            .capabilities(&[Capability::RowZBuffer])
            .shows(Structure::ActiveEdges, "Active edge lists")
            .shows(Structure::ActivePolygons, "Active polygons")
            .shows(Structure::EdgesByPolygon, "New-edge tables")
            .shows(Structure::PolygonTable, "Polygon Y table")
            .shows(Structure::RowBuffer, "One-row z-buffer")
    }

    fn prepare(_: &World, options: &Options) -> Result<Self, Refusal> {
        Ok(Self { sweep: common::sweep(options), ..Self::default() })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let active = &mut self.active_polygons;
        active.clear();
        common::classify(&mut self.projector, view, self.sweep, &mut self.y_table, tracer, |entry, edges| {
            common::sort_by_first_row(edges, self.sweep);
            edges.reverse();
            OwningPolygon { entry, new_edges: SmallVec::from_slice(edges), active_edges: SmallVec::new() }
        })?;

        for y in self.sweep.rows(view.frame()) {
            tracer.enter(|| Event::RowStarted { y })?;
            tracer.phase("activate");
            for polygon in self.y_table.drain(y) {
                tracer.emit(|| polygon.entry.activated())?;
                active.push(polygon);
            }
            active.iter_mut().try_for_each(|polygon| polygon.activate_edges(y, tracer))?;

            self.zbuffer.draw(y, active.iter().flat_map(|polygon| polygon.spans(y, view.frame())), target, tracer)?;

            tracer.phase("update");
            for polygon in active.iter_mut() {
                polygon.advance();
            }
            if !active.is_empty() {
                tracer.emit(|| Event::EdgesAdvanced)?;
            }

            tracer.phase("retire");
            active
                .iter_mut()
                .filter(|polygon| polygon.entry.dy > 0)
                .try_for_each(|polygon| polygon.retire_edges(tracer))?;
            common::report_ended(active.iter().map(|polygon| &polygon.entry), tracer)?;
            active.retain(|polygon| polygon.entry.dy > 0);
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.projector.bytes() + self.y_table.bytes() + bytes_of(&self.active_polygons) + self.zbuffer.bytes()
    }
}

impl common::ActiveTable for PerPolygon {
    fn polygons(&self) -> Option<Vec<(PolygonId, u16)>> {
        Some(self.active_polygons.iter().map(|polygon| (polygon.entry.id, polygon.entry.dy)).collect())
    }

    fn active_edges(&self) -> Vec<(Option<PolygonId>, Edge)> {
        let mut edges = Vec::new();
        for polygon in &self.active_polygons {
            edges.extend(polygon.active_edges.iter().map(|&edge| (Some(polygon.entry.id), edge)));
        }
        edges
    }
}
