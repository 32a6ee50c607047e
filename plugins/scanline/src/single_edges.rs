//! The scan-line z-buffer with no classified edge table, and an active table of single edges.

use zstep_api::{
    About, Buckets, Capability, Edge, Event, Options, Plane, PolygonId, Projector, Refusal, Steppable, Stop, Structure,
    Sweep, Target, Tracer, View, World, bytes_of,
};

use crate::common::{self, DepthEdge, PolygonEntry, RowBuffer};

const PSEUDOCODE: &str = "
${perspective: | // w, z, dzx and dzy are in 1/z}
project and clip each face                    @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
bucket polygons by first row                  @PolygonClassified
list edges in polygon order                   @EdgeClassified
for each row y, ${direction}:  ${=row}
  set all of zbuf to ${far}                   @RowStarted
  activate new polygons                       @PolygonActivated
  activate their edges of row y ${=bucket}    @EdgeActivated
  keep each one's in x order
  for each two edges l, r:     ${=pair}
    x0 = ceil(l.x${-half})     ${=x0}
    ${z} = l.z + dzx*(x0${+half}-l.x) ${=z0}
    for x0 ≤ x${+half} < r.x:  ${=x}
      if ${depth} ${nearer} zbuf[x]: ${=test} @SpanDrawn
        zbuf[x] = ${depth}     ${=store}
        paint (x, y)           ${=paint}
      ${z} += dzx              ${=dzx}
  for each active edge:                       @EdgesAdvanced
    x += dx${edge_end: ; dy -= 1 | }
    z += dzx*dx + dzy
  retire what has ${ends}      ${=edge}       @EdgeRetired @PolygonRetired
";

#[derive(Clone, Copy, Debug)]
struct ClassifiedPolygon {
    entry: PolygonEntry,
    /// Its edges that the sweep has not reached are `next..end` of the edge list.
    next: u32,
    end: u32,
}

/// `x dx dy z` are in `walker`.
#[derive(Clone, Copy, Debug)]
struct ActiveEdge {
    walker: DepthEdge,
    plane: Plane,
    id: PolygonId,
}

#[derive(Debug, Default)]
pub struct ScanLineV2 {
    sweep: Sweep,
    projector: Projector,
    polygon_table: Buckets<ClassifiedPolygon>,
    /// Polygon by polygon, and within a polygon by first row.
    edge_list: Vec<Edge>,
    active_polygons: Vec<ClassifiedPolygon>,
    /// In the order of `active_polygons`, and within a polygon by x.
    active_edges: Vec<ActiveEdge>,
    previous_edges: Vec<ActiveEdge>,
    zbuffer: RowBuffer,
}

impl Steppable for ScanLineV2 {
    const WRITES_EVERY_PIXEL: bool = true;

    fn about() -> About {
        let summary = "Finds edges through their polygon, and keeps single edges active in place of pairs.";
        common::about("scanline-v2", "Scan line, single edges", summary, Sweep::Down)
            .alias("ScanV2")
            .pseudocode(PSEUDOCODE)
            .capabilities(&[Capability::RowZBuffer, Capability::EdgeDepths])
            .shows(Structure::DepthEdges, "Active edges")
            .shows(Structure::ActivePolygons, "Active polygons")
            .shows(Structure::EdgesByPolygon, "Edge list")
            .shows(Structure::PolygonTable, "Classified polygon table")
            .shows(Structure::RowBuffer, "One-row z-buffer")
    }

    fn prepare(_: &World, options: &Options) -> Result<Self, Refusal> {
        Ok(Self { sweep: common::sweep(options), ..Self::default() })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.build_tables(view, tracer)?;
        for y in self.sweep.rows(view.frame()) {
            tracer.enter(|| Event::RowStarted { y })?;
            self.activate(y, tracer)?;
            // Every polygon has an even number of active edges, so no two taken together are strangers.
            let span = |[left, right]: &[ActiveEdge; 2]| {
                left.walker.span_to(&right.walker.edge, left.id, left.plane.dzx, y, view.frame())
            };
            self.zbuffer.draw(y, self.active_edges.as_chunks().0.iter().map(span), target, tracer)?;
            self.advance(tracer)?;
            self.retire(tracer)?;
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        let active = bytes_of(&self.active_polygons) + bytes_of(&self.active_edges) + bytes_of(&self.previous_edges);
        self.projector.bytes() + self.polygon_table.bytes() + bytes_of(&self.edge_list) + active + self.zbuffer.bytes()
    }
}

impl ScanLineV2 {
    fn build_tables(&mut self, view: &View, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.edge_list.clear();
        self.active_polygons.clear();
        self.active_edges.clear();
        common::classify(&mut self.projector, view, self.sweep, &mut self.polygon_table, tracer, |entry, edges| {
            common::sort_by_first_row(edges, self.sweep);
            let next = self.edge_list.len() as u32;
            for &edge in edges.iter() {
                self.edge_list.push(edge);
            }
            ClassifiedPolygon { entry, next, end: self.edge_list.len() as u32 }
        })
    }

    fn activate(&mut self, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("activate");
        for polygon in self.polygon_table.drain(y) {
            tracer.emit(|| polygon.entry.activated())?;
            self.active_polygons.push(polygon);
        }
        std::mem::swap(&mut self.active_edges, &mut self.previous_edges);
        let mut previous = self.previous_edges.iter().peekable();
        self.active_edges.clear();
        for ClassifiedPolygon { entry: PolygonEntry { id, plane, .. }, next, end } in &mut self.active_polygons {
            let start = self.active_edges.len();
            while let Some(edge) = previous.next_if(|edge| edge.id == *id) {
                self.active_edges.push(*edge);
            }
            for edge in self.edge_list[*next as usize..*end as usize].iter().take_while(|edge| edge.first_row == y) {
                *next += 1;
                self.active_edges.push(ActiveEdge { walker: DepthEdge::new(*edge, plane, y), plane: *plane, id: *id });
                tracer.emit(|| Event::EdgeActivated(edge.entry(*id)))?;
            }
            common::sort_few(&mut self.active_edges[start..], |a, b| a.walker.edge.cmp_x(&b.walker.edge));
        }
        Ok(())
    }

    fn advance(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("update");
        for edge in &mut self.active_edges {
            edge.walker.advance(&edge.plane, self.sweep);
        }
        for polygon in &mut self.active_polygons {
            polygon.entry.dy -= 1;
        }
        if self.active_polygons.is_empty() { Ok(()) } else { tracer.emit(|| Event::EdgesAdvanced) }
    }

    fn retire(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("retire");
        for ended in self.active_edges.iter().filter(|active| active.walker.edge.dy == 0) {
            tracer.emit(|| Event::EdgeRetired { polygon: ended.id, edge: ended.walker.edge.index })?;
        }
        common::retain(&mut self.active_edges, |active| active.walker.edge.dy > 0);
        common::report_ended(self.active_polygons.iter().map(|polygon| &polygon.entry), tracer)?;
        common::retain(&mut self.active_polygons, |polygon| polygon.entry.dy > 0);
        Ok(())
    }
}

impl common::ActiveTable for ScanLineV2 {
    fn polygons(&self) -> Option<Vec<(PolygonId, u16)>> {
        Some(self.active_polygons.iter().map(|polygon| (polygon.entry.id, polygon.entry.dy)).collect())
    }

    fn active_edges(&self) -> Vec<(Option<PolygonId>, Edge)> {
        self.active_edges.iter().map(|active| (Some(active.id), active.walker.edge)).collect()
    }
}
