//! An algorithm with its options, and running it so that a faulty plugin cannot take the program down.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Once};

use zstep_api::{
    About, Algorithm, Event, MAX_TABULATED_FACES, Options, Prepared, Projector, Rect, Silent, Sink, Stop, Target, View,
    World,
};

use crate::registry::FOR_HUGE_SCENES;
use crate::words::count;

/// An algorithm with a value for each option. It prints as `--algo` takes it.
#[derive(Clone)]
pub struct Setup {
    pub algorithm: Algorithm,
    pub options: Options,
    pub built_in: bool,
}

impl fmt::Display for Setup {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.about().name, self.options)
    }
}

impl PartialEq for Setup {
    fn eq(&self, other: &Self) -> bool {
        self.about().name == other.about().name && self.options == other.options
    }
}

impl Setup {
    pub fn about(&self) -> &Arc<About> {
        self.algorithm.about()
    }

    pub fn is_exact(&self) -> bool {
        self.about().exact && self.options.are_exact()
    }

    pub fn on_threads(mut self, threads: usize) -> Self {
        self.options.threads = threads;
        self
    }

    /// This, and this with one option changed, for each other value of each option.
    pub fn variants(&self) -> Vec<Self> {
        let changes =
            self.about().options.iter().flat_map(|choice| choice.values.iter().map(|value| (&choice.name, value)));
        let changed = changes.filter_map(|(name, value)| {
            let mut variant = self.clone();
            (variant.options.set(name, value).is_ok() && variant != *self).then_some(variant)
        });
        std::iter::once(self.clone()).chain(changed).collect()
    }

    pub fn prepare(&self, world: &World) -> Result<Runner, Stop> {
        let name = &self.about().name;
        if self.about().tabulates && world.face_count() > MAX_TABULATED_FACES {
            let (faces, limit) = (count(world.face_count()), count(MAX_TABULATED_FACES));
            let cause = format!("{name} tabulates every face, and takes at most {limit}; this scene has {faces}");
            return Err(Stop::Failed(format!("{cause}. {FOR_HUGE_SCENES} copes with it")));
        }
        match without_panic(|| self.algorithm.prepare(world, &self.options)) {
            Ok(Ok(plugin)) => Ok(Runner { plugin, name: name.clone(), vetted: self.built_in }),
            Ok(Err(refusal)) => Err(Stop::Failed(format!("{name} refuses this scene: {refusal}"))),
            Err(panic) => Err(Stop::Failed(format!("{name} broke down while preparing: {panic}"))),
        }
    }

    /// The picture of a fast run.
    pub fn render(&self, view: &View) -> Result<Target, Stop> {
        let mut target = Target::new(view.frame());
        self.prepare(view.world())?.run_fast(view, &mut target)?;
        Ok(target)
    }
}

/// A prepared plugin.
pub struct Runner {
    pub plugin: Box<dyn Prepared>,
    name: String,
    /// Whether it is known to end. A fast run has no events by which an endless one could be stopped.
    vetted: bool,
}

impl Runner {
    pub fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop> {
        let faces = view.world().face_count();
        if cfg!(target_arch = "wasm32") && faces > MAX_TABULATED_FACES && self.plugin.octree().is_none() {
            let cause = format!("{} visits all {} faces, which would block the page", self.name, count(faces));
            return Err(Stop::Failed(format!("{cause}. {FOR_HUGE_SCENES} copes with them")));
        }
        if !self.vetted {
            return self.run_traced(view, target, &mut |_: Event, _: u8| Ok(()));
        }
        let outcome = without_panic(|| self.plugin.run_fast(view, target));
        outcome.unwrap_or_else(|panic| Err(Stop::Failed(format!("{} broke down: {panic}", self.name))))
    }

    pub fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        let max_steps = if self.vetted { u64::MAX } else { Guard::FIRST_CHECK };
        let octree = self.plugin.octree().is_some();
        let mut guard = Guard { sink, view, name: &self.name, steps: 0, max_steps, vetted: self.vetted, octree };
        let outcome = without_panic(|| self.plugin.run_traced(view, target, &mut guard));
        let steps = count(guard.steps);
        outcome.unwrap_or_else(|panic| {
            Err(Stop::Failed(format!("{} broke down after step {steps}: {panic}", self.name)))
        })?;
        self.vetted = true;
        Ok(())
    }

    /// The run that is stepped. For a plugin that remembers frames it is the second, where that shows.
    pub fn run_stepped(&mut self, view: &View, sink: &mut dyn Sink) -> Result<Target, Stop> {
        let mut target = Target::new(view.frame());
        if self.plugin.remembers_frames() {
            self.run_fast(view, &mut target)?;
        }
        self.run_traced(view, &mut target, sink).map(|()| target)
    }
}

/// Stands between a user's plugin and whatever folds its events.
struct Guard<'a> {
    sink: &'a mut dyn Sink,
    view: &'a View,
    name: &'a str,
    steps: u64,
    max_steps: u64,
    vetted: bool,
    octree: bool,
}

impl Guard<'_> {
    const FIRST_CHECK: u64 = 1_000_000;

    /// Far more steps than any algorithm that ends can need for this view.
    fn plausible_steps(&self) -> u64 {
        let mut work = self.view.frame().pixels() as u64 + u64::from(self.view.world().face_count());
        let _ = Projector::default().each_polygon(self.view, &mut Silent, |polygon, _| {
            work += (polygon.bounds.pixels() + polygon.corners().len()) as u64;
            Ok(())
        });
        Self::FIRST_CHECK + 32 * work
    }

    fn is_in_range(&self, event: &Event) -> bool {
        let frame = self.view.frame();
        let inside =
            |area: Rect| area.x0 <= area.x1 && area.y0 <= area.y1 && area.x1 <= frame.x1 && area.y1 <= frame.y1;
        let pixels = match *event {
            Event::SpanDrawn { span, .. } => span.y < frame.y1 && inside(span.area()),
            Event::PixelDrawn { x, y, .. } => frame.contains(x, y),
            Event::AreaFilled { area, .. } | Event::PyramidUpdated { area, .. } => inside(area),
            Event::RowStarted { y } | Event::PolygonClassified { row: y, .. } => y < frame.y1,
            Event::EdgeClassified(edge) | Event::EdgeActivated(edge) => edge.row < frame.y1,
            Event::OctreeNodeVisited { .. } | Event::OctreeNodeCulled { .. } | Event::OctreeNodeOpened { .. } => {
                self.octree
            }
            _ => true,
        };
        pixels && event.polygon().is_none_or(|polygon| polygon.face < self.view.world().face_count())
    }
}

impl Sink for Guard<'_> {
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps == self.max_steps {
            self.max_steps = self.plausible_steps();
        }
        let fault = if self.steps >= self.max_steps {
            "that is far more than this picture can need; is it in an endless loop?".into()
        } else if !self.vetted && !self.is_in_range(&event) {
            format!("a pixel, face or node is out of range in {event:?}")
        } else {
            return self.sink.step(event, depth);
        };
        Err(Stop::Failed(format!("{} was stopped at step {}: {fault}", self.name, count(self.steps))))
    }

    fn wants_events(&self) -> bool {
        !self.vetted || self.sink.wants_events()
    }

    fn phase(&mut self, name: &'static str) {
        self.sink.phase(name);
    }

    fn is_listening(&self) -> bool {
        self.sink.is_listening()
    }
}

/// Turns a panic into its message and place. Panics elsewhere are still reported as usual.
fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    thread_local! {
        static CATCHING: Cell<bool> = const { Cell::new(false) };
        static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
    }
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| match panic.location() {
            Some(place) if CATCHING.get() && cfg!(panic = "unwind") => PLACE.set(format!(" (at {place})")),
            _ => usual(panic),
        }));
    });
    let outer = CATCHING.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    outcome.map_err(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("{}{}", message.unwrap_or("a panic"), PLACE.take())
    })
}
