//! The textbook's scan-line z-buffer, with its four tables.

use zstep_api::{
    About, Buckets, Capability, Edge, EdgeEntry, Event, Options, Plane, PolygonId, Projector, Refusal, Steppable, Stop,
    Structure, Sweep, Target, Tracer, View, World, bytes_of,
};

use crate::common::{self, DepthEdge, PolygonEntry, RowBuffer};

const PSEUDOCODE: &str = "
${perspective: | // w, zl, dzx and dzy are in 1/z}
project and clip each face                    @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
bucket polygons by first row                  @PolygonClassified
bucket edges by first row                     @EdgeClassified
for each row y, ${direction}:  ${=row}
  set all of zbuf to ${far}                   @RowStarted
  activate bucket y            ${=bucket}     @PolygonActivated @EdgeActivated
  pair the edges               ${=pairs}      @EdgesPaired
  for each edge pair:          ${=pair}
    x0 = ceil(xl${-half})      ${=x0}
    ${z} = zl + dzx*(x0${+half}-xl) ${=z0}
    for x0 ≤ x${+half} < xr:   ${=x}
      if ${depth} ${nearer} zbuf[x]: ${=test} @SpanDrawn
        zbuf[x] = ${depth}     ${=store}
        paint (x, y)           ${=paint}
      ${z} += dzx              ${=dzx}
  for each edge pair:                         @EdgesAdvanced
    xl += dxl; xr += dxr
    zl += dzx*dxl + dzy
    ${edge_end: dyl -= 1; dyr -= 1 | }
  retire what has ${ends}      ${=edge}       @EdgeRetired @PolygonRetired
";

#[derive(Clone, Copy, Debug)]
struct ClassifiedPolygon {
    entry: PolygonEntry,
    /// Its number among this frame's polygons, by which its edges name it.
    number: u32,
    /// How many entries of the active edge pair table are its own.
    pairs: u32,
}

#[derive(Clone, Copy, Debug)]
struct ClassifiedEdge {
    edge: Edge,
    polygon: u32,
}

/// `xl dxl dyl zl` are in `left`, `xr dxr dyr` in `right`, and `dzx dzy` in `plane`.
#[derive(Clone, Copy, Debug)]
struct EdgePair {
    left: DepthEdge,
    right: Edge,
    plane: Plane,
    id: PolygonId,
}

impl EdgePair {
    fn edges(&self) -> [Edge; 2] {
        [self.left.edge, self.right]
    }
}

/// The plugin `scanline`.
#[derive(Debug, Default)]
pub struct ScanLine {
    sweep: Sweep,
    projector: Projector,
    polygon_table: Buckets<ClassifiedPolygon>,
    edge_table: Buckets<ClassifiedEdge>,
    active_polygons: Vec<ClassifiedPolygon>,
    /// Polygon by polygon, in the order of `active_polygons`.
    active_pairs: Vec<EdgePair>,
    zbuffer: RowBuffer,
    /// For each polygon, where its edges begin in the current row's bucket. It spares each a search.
    place_in_bucket: Vec<u32>,
    previous_pairs: Vec<EdgePair>,
    unpaired: Vec<Edge>,
}

impl Steppable for ScanLine {
    const WRITES_EVERY_PIXEL: bool = true;

    fn about() -> About {
        let summary = "Sweeps the rows with four tables and a z-buffer one row long.";
        common::about("scanline", "Scan-line z-buffer", summary, Sweep::Down)
            .alias("Scan")
            .pseudocode(PSEUDOCODE)
            .capabilities(&[Capability::RowZBuffer, Capability::EdgePairs])
            .shows(Structure::ActiveEdgePairs, "Active edge pairs")
            .shows(Structure::EdgeTable, "Classified edge table")
            .shows(Structure::ActivePolygons, "Active polygons")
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
            let spans = self
                .active_pairs
                .iter()
                .map(|pair| pair.left.span_to(&pair.right, pair.id, pair.plane.dzx, y, view.frame()));
            self.zbuffer.draw(y, spans, target, tracer)?;
            self.advance(tracer)?;
            self.retire(tracer)?;
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        let classified = self.polygon_table.bytes() + self.edge_table.bytes() + bytes_of(&self.place_in_bucket);
        let active = bytes_of(&self.active_polygons) + bytes_of(&self.active_pairs) + bytes_of(&self.previous_pairs);
        self.projector.bytes() + classified + active + self.zbuffer.bytes()
    }
}

impl ScanLine {
    /// The active edge pair table as it stands.
    pub fn active_pairs(&self) -> impl Iterator<Item = [EdgeEntry; 2]> {
        self.active_pairs.iter().map(|pair| pair.edges().map(|edge| edge.entry(pair.id)))
    }

    /// The active polygon table as it stands: each polygon with its `dy`.
    pub fn active_polygons(&self) -> impl Iterator<Item = (PolygonId, u16)> {
        self.active_polygons.iter().map(|polygon| (polygon.entry.id, polygon.entry.dy))
    }

    fn build_tables(&mut self, view: &View, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.edge_table.reset(view.frame().height());
        self.active_polygons.clear();
        self.active_pairs.clear();
        self.place_in_bucket.clear();
        common::classify(&mut self.projector, view, self.sweep, &mut self.polygon_table, tracer, |entry, edges| {
            let number = self.place_in_bucket.len() as u32;
            self.place_in_bucket.push(0);
            for &edge in edges.iter() {
                self.edge_table.push(edge.first_row, ClassifiedEdge { edge, polygon: number });
            }
            ClassifiedPolygon { entry, number, pairs: 0 }
        })
    }

    fn activate(&mut self, y: u16, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("activate");
        for polygon in self.polygon_table.bucket(y) {
            self.active_polygons.push(*polygon);
            tracer.emit(|| polygon.entry.activated())?;
        }
        let bucket = self.edge_table.bucket(y);
        for (place, edge) in bucket.iter().enumerate().rev() {
            self.place_in_bucket[edge.polygon as usize] = place as u32;
        }

        std::mem::swap(&mut self.active_pairs, &mut self.previous_pairs);
        self.active_pairs.clear();
        let mut previous = &self.previous_pairs[..];
        for polygon in &mut self.active_polygons {
            let PolygonEntry { id, plane, .. } = polygon.entry;
            let pairs = previous.split_off(..polygon.pairs as usize).unwrap_or_default();
            let from_its_place =
                bucket.get(self.place_in_bucket[polygon.number as usize] as usize..).unwrap_or_default();
            let new_edges =
                &from_its_place[..from_its_place.iter().take_while(|edge| edge.polygon == polygon.number).count()];
            if new_edges.is_empty() && still_hold(pairs) {
                for &pair in pairs {
                    self.active_pairs.push(pair);
                }
                continue;
            }

            // A successor replaces each edge that has ended; a notch adds two edges, or takes two away.
            self.unpaired.clear();
            for pair in pairs {
                self.unpaired.extend(pair.edges());
            }
            common::retain(&mut self.unpaired, |edge| edge.dy > 0);
            for ClassifiedEdge { edge, .. } in new_edges {
                self.unpaired.push(*edge);
                tracer.emit(|| Event::EdgeActivated(edge.entry(id)))?;
            }
            common::sort_few(&mut self.unpaired, Edge::cmp_x);
            for &[left, right] in self.unpaired.as_chunks().0 {
                self.active_pairs.push(EdgePair { left: DepthEdge::new(left, &plane, y), right, plane, id });
            }
            polygon.pairs = self.unpaired.len() as u32 / 2;
            tracer.emit(|| Event::EdgesPaired { polygon: id, pairs: polygon.pairs as u16 })?;
        }
        Ok(())
    }

    fn advance(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("update");
        for pair in &mut self.active_pairs {
            pair.left.advance(&pair.plane, self.sweep);
            pair.right.advance();
        }
        for polygon in &mut self.active_polygons {
            polygon.entry.dy -= 1;
        }
        if self.active_polygons.is_empty() { Ok(()) } else { tracer.emit(|| Event::EdgesAdvanced) }
    }

    /// An edge that has ended leaves its place in the pair empty until the next row brings its successor.
    fn retire(&mut self, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("retire");
        let mut read = 0;
        let mut kept = 0;
        for polygon in &self.active_polygons {
            let stays = polygon.entry.dy > 0;
            for _ in 0..polygon.pairs {
                let pair = self.active_pairs[read];
                for edge in pair.edges().iter().filter(|edge| stays && edge.dy == 0) {
                    tracer.emit(|| polygon.entry.retired(edge))?;
                }
                self.active_pairs[kept] = pair;
                read += 1;
                kept += usize::from(stays);
            }
        }
        self.active_pairs.truncate(kept);
        common::report_ended(self.active_polygons.iter().map(|polygon| &polygon.entry), tracer)?;
        common::retain(&mut self.active_polygons, |polygon| polygon.entry.dy > 0);
        Ok(())
    }
}

/// Whether a polygon's pairs serve for another row: no edge has ended, and none has crossed another.
#[inline]
fn still_hold(pairs: &[EdgePair]) -> bool {
    let holds = |pair: &EdgePair| pair.left.edge.dy > 0 && pair.right.dy > 0 && pair.left.edge.x <= pair.right.x;
    pairs.iter().all(holds) && pairs.windows(2).all(|two| two[0].right.x <= two[1].left.edge.x)
}

impl common::ActiveTable for ScanLine {
    fn polygons(&self) -> Option<Vec<(PolygonId, u16)>> {
        Some(self.active_polygons().collect())
    }

    fn active_edges(&self) -> Vec<(Option<PolygonId>, Edge)> {
        self.active_pairs.iter().flat_map(|pair| pair.edges().map(|edge| (Some(pair.id), edge))).collect()
    }
}
