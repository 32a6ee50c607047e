//! The painter's algorithm: sort the polygons by depth, and paint them from the back to the front.
//!
//! No order of whole polygons is right where they pierce or overlap in a cycle, which is why z-buffers exist.

use zstep_api::{
    About, Counter, Event, Options, PhaseGroup, Phrase, Polygon, Projector, Refusal, Sample, Span, Steppable, Stop,
    Target, Tracer, View, World, bytes_of,
};

use crate::common::FAMILY;

const PSEUDOCODE: &str = "
project and clip each face     @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
sort by mean depth, far first  @TableRow
for each polygon in the list:  @PolygonStarted
  for each row it crosses:
    paint its span, untested   @SpanDrawn
";

#[derive(Default)]
pub struct Painter {
    projector: Projector,
    polygons: Vec<Polygon>,
    /// Each polygon's mean depth and its index.
    order: Vec<(Sample, u32)>,
}

impl Steppable for Painter {
    fn about() -> About {
        let summary = "Paints whole polygons from the back to the front, with no depth test.";
        About::new("painter", "Painter's algorithm", summary)
            .family(FAMILY)
            .inexact()
            .tabulating()
            .pseudocode(PSEUDOCODE)
            .capabilities(&[])
            .phases(PhaseGroup::Ordering, &["sort"])
            .own_counter("polygons_sorted", "Polygons sorted")
            .table("Sorted list", &["place", "mean depth"])
            .counters(&[Counter::Spans, Counter::PixelsWritten])
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self::default())
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("sort");
        self.projector.list(view, &mut self.polygons, tracer)?;
        self.order = self.polygons.iter().map(mean_depth).zip(0..).collect();
        self.order.sort_unstable_by(|a, b| b.cmp(a));
        for (&(depth, index), row) in self.order.iter().zip(0..) {
            tracer.emit(|| {
                let phrase = Phrase::new("{polygon} takes place {} in the list, by its mean depth of {}.");
                let phrase = phrase
                    .about(self.polygons[index as usize].id)
                    .with(row + 1)
                    .with_depth(view.distance(depth.depth()));
                Event::TableRow { table: 0, row, phrase: phrase.counting("polygons_sorted", 1) }
            })?;
        }

        tracer.phase("draw");
        for polygon in self.order.iter().map(|&(_, index)| &self.polygons[index as usize]) {
            tracer.enter(|| Event::started(polygon))?;
            let plane = polygon.plane();
            polygon.each_span(view.frame(), |y, columns| {
                let span = Span::new(polygon.id, &plane, y, columns);
                span.paint(target.row_mut(y));
                tracer.emit(|| Event::painted(span))
            })?;
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.projector.bytes() + bytes_of(&self.polygons) + bytes_of(&self.order)
    }
}

/// As a sample, so that at equal depth the lower face number is painted last, and wins.
fn mean_depth(polygon: &Polygon) -> Sample {
    let vertices = polygon.corners();
    Sample::new(vertices.iter().map(|vertex| vertex.z / vertices.len() as i64).sum(), polygon.id.face)
}
