//! Stands between a plugin and whatever takes its events, in every frame.

use zstep_api::{Event, Phrase, Projector, Rect, Silent, Sink, Stop, View};

use crate::platform::{Cancellation, give_way};
use crate::text::count;

/// The sink of a fast run.
pub struct NoEvents;

impl Sink for NoEvents {
    fn step(&mut self, _: Event, _: u8) -> Result<(), Stop> {
        Ok(())
    }

    fn wants_events(&self) -> bool {
        false
    }
}

pub struct Guard<'a> {
    pub sink: &'a mut dyn Sink,
    pub view: &'a View,
    pub name: &'a str,
    pub cancellation: &'a Cancellation,
    /// A trusted plugin is known to end, and to stay within the picture.
    pub is_trusted: bool,
    pub has_octree: bool,
    /// Then each pixel may ask every face.
    pub casts_rays: bool,
    pub steps: u64,
    /// Worked out only once a run is long enough to be doubted.
    pub max_steps: Option<u64>,
}

impl Guard<'_> {
    const FIRST_CHECK: u64 = 1_000_000;
    /// Looking at the clock costs more than most steps do.
    const STEPS_BETWEEN_LOOKS: u64 = 64;

    /// Far more steps than any algorithm that ends can need for this view.
    fn plausible_steps(&self) -> u64 {
        let mut work = self.view.frame().pixels() as u64 + u64::from(self.view.world().face_count());
        let _ = Projector::default().each_polygon(self.view, &mut Silent, |polygon, _| {
            work += (polygon.bounds.pixels() + polygon.corners().len()) as u64;
            Ok(())
        });
        let asked = self.view.frame().pixels() as u64 * u64::from(self.view.world().face_count());
        Self::FIRST_CHECK + 32 * work + if self.casts_rays { 4 * asked } else { 0 }
    }

    fn stopped(&self, fault: &str) -> Stop {
        Stop::Failed(format!("{} was stopped at step {}: {fault}", self.name, count(self.steps)))
    }

    fn is_in_range(&self, event: &Event) -> bool {
        let frame = self.view.frame();
        let inside =
            |area: Rect| area.x0 <= area.x1 && area.y0 <= area.y1 && area.x1 <= frame.x1 && area.y1 <= frame.y1;
        let pixels = match *event {
            Event::SpanDrawn { span, .. } => span.y < frame.y1 && inside(span.area()),
            Event::PixelDrawn { x, y, .. }
            | Event::RayCast { x, y }
            | Event::DepthsCompared { x, y, .. }
            | Event::EdgesEvaluated { x, y, .. }
            | Event::RoundedDepthTested { x, y, .. } => frame.contains(x, y),
            Event::AreaFilled { area, .. }
            | Event::PyramidUpdated { area, .. }
            | Event::BlocksAsked { area, .. }
            | Event::BlockRejected { area, .. }
            | Event::TriangleSetUp { bounds: area, .. } => inside(area),
            Event::BlockDrawn { polygon, ref block } => {
                frame.contains(block.x, block.y) && block.spans(polygon).all(|span| inside(span.area()))
            }
            Event::TreeNode { ref node, .. } => node.area.is_none_or(inside),
            Event::RowStarted { y } | Event::PolygonClassified { row: y, .. } => y < frame.y1,
            Event::EdgeClassified(edge) | Event::EdgeActivated(edge) => edge.row < frame.y1,
            Event::OctreeNodeVisited { .. } | Event::OctreeNodeCulled { .. } | Event::OctreeNodeOpened { .. } => {
                self.has_octree
            }
            _ => true,
        };
        let face = event.phrase().map_or(event.polygon().map(|polygon| polygon.face), Phrase::highest_face);
        pixels && face.is_none_or(|face| face < self.view.world().face_count())
    }
}

impl Sink for Guard<'_> {
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop> {
        self.heartbeat(1)?;
        if !self.is_trusted && !self.is_in_range(&event) {
            return Err(self.stopped(&format!("a pixel, face or node is out of range in {event:?}")));
        }
        self.sink.step(event, depth)
    }

    #[inline]
    fn heartbeat(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps += steps;
        if steps > 1 || self.steps.is_multiple_of(Self::STEPS_BETWEEN_LOOKS) {
            give_way();
        }
        if self.cancellation.is_cancelled() {
            return Err(Stop::Asked);
        }
        if self.is_trusted || self.steps < Self::FIRST_CHECK {
            return Ok(());
        }
        let max_steps = self.max_steps.unwrap_or_else(|| self.plausible_steps());
        self.max_steps = Some(max_steps);
        if self.steps >= max_steps {
            return Err(self.stopped("that is far more than this picture can need; is it in an endless loop?"));
        }
        Ok(())
    }

    fn wants_events(&self) -> bool {
        self.sink.wants_events()
    }

    fn phase(&mut self, name: &'static str) {
        self.sink.phase(name);
    }

    fn is_listening(&self) -> bool {
        !self.cancellation.is_cancelled()
    }
}
