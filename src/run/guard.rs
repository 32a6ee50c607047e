//! Stands between a plugin and whatever takes its events, in every frame.

use zstep_api::internal::{RangeError, check_ranges};
use zstep_api::{Event, Projector, Silent, Sink, Stop, View};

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
}

impl Sink for Guard<'_> {
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop> {
        self.heartbeat(1)?;
        if !self.is_trusted {
            match check_ranges(&event, self.view, self.has_octree) {
                // A mark writes no pixel, and released plugins may let one reach over the border.
                Ok(()) | Err(RangeError::Mark(_)) => {}
                Err(error) => return Err(self.stopped(&format!("{error}, in {event:?}"))),
            }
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

    fn count_depth_tests(&mut self, tests: u32) {
        self.sink.count_depth_tests(tests);
    }

    fn is_listening(&self) -> bool {
        !self.cancellation.is_cancelled()
    }
}
