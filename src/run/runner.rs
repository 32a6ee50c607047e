//! Runs a plugin so that it can be cancelled, and so that a faulty one cannot take the program down.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use zstep_api::{About, Capability, Event, MAX_TABULATED_FACES, Prepared, Sink, Stop, Target, View};

use super::guard::{Guard, NoEvents};
use crate::platform::{Cancellation, IN_PAGE, give_way};
use crate::text::count;

/// The algorithm that serves where a scene is too large for others.
pub(super) const FOR_HUGE_SCENES: &str = "octree-fine";

pub(super) fn refused(name: &str, cause: &str) -> Stop {
    Stop::Refused(format!(
        "{name} refuses this scene: {}. {FOR_HUGE_SCENES} copes with it",
        cause.trim_end_matches('.')
    ))
}

/// A prepared plugin.
pub struct Runner {
    pub plugin: Box<dyn Prepared>,
    name: String,
    built_in: bool,
    skips_faces: bool,
    casts_rays: bool,
    has_drawn: bool,
    cancellation: Cancellation,
}

impl Runner {
    pub(super) fn new(plugin: Box<dyn Prepared>, about: &About, built_in: bool) -> Self {
        let skips_faces = about.skips_faces || plugin.octree().is_some();
        Self {
            plugin,
            name: about.name.clone(),
            built_in,
            skips_faces,
            casts_rays: about.uses(Capability::Rays),
            has_drawn: false,
            cancellation: Cancellation::default(),
        }
    }

    /// Makes its runs end with [`Stop::Asked`] once they are cancelled.
    pub fn until(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }

    pub fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop> {
        let faces = view.world().face_count();
        if IN_PAGE && faces > MAX_TABULATED_FACES && !self.skips_faces {
            let cause = format!("{} visits all {} faces, which is too much for a browser", self.name, count(faces));
            return Err(Stop::Refused(format!("{cause}. {FOR_HUGE_SCENES} copes with them")));
        }
        // The first frame of a user's plugin makes its events, so that a fault is told with its step.
        if !self.built_in && !self.has_drawn {
            return self.run_traced(view, target, &mut |_: Event, _: u8| Ok(()));
        }
        self.guarded(view, &mut NoEvents, |plugin, guard| plugin.run_stoppable(view, target, guard))
    }

    pub fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        self.guarded(view, sink, |plugin, guard| plugin.run_traced(view, target, guard))
    }

    /// The time that a program has given for its last frame.
    pub fn own_frame_ms(&self) -> Option<f64> {
        self.plugin.remarks()?.facts().frame_ms
    }

    /// The run that is stepped. For a plugin that remembers frames it is the second, where that shows.
    pub fn run_stepped(&mut self, view: &View, sink: &mut dyn Sink) -> Result<Target, Stop> {
        let mut target = Target::new(view.frame());
        if self.plugin.remembers_frames() {
            self.run_fast(view, &mut target)?;
        }
        self.run_traced(view, &mut target, sink).map(|()| target)
    }

    fn guarded(
        &mut self,
        view: &View,
        sink: &mut dyn Sink,
        run: impl FnOnce(&mut dyn Prepared, &mut Guard) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        // A frame of few steps never comes to a heartbeat.
        give_way();
        let mut guard = Guard {
            sink,
            view,
            name: &self.name,
            cancellation: &self.cancellation,
            is_trusted: self.built_in,
            has_octree: self.plugin.octree().is_some(),
            casts_rays: self.casts_rays,
            steps: 0,
            max_steps: None,
        };
        match without_panic(|| run(&mut *self.plugin, &mut guard)) {
            Ok(Err(Stop::Refused(cause))) => return Err(refused(&self.name, &cause)),
            Ok(outcome) => outcome?,
            Err(panic) => {
                let when =
                    if guard.wants_events() { format!(" after step {}", count(guard.steps)) } else { String::new() };
                return Err(Stop::Failed(format!("{} broke down{when}: {panic}", self.name)));
            }
        }
        self.has_drawn = true;
        Ok(())
    }
}

/// Turns a panic into its message and place. Panics elsewhere are still reported as usual.
pub(super) fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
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
