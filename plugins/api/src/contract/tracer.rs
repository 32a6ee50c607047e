use crate::Event;

/// Why a run ended early.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// Whoever listens wants no more events.
    #[error("the run was stopped")]
    Asked,
    /// The algorithm could not go on.
    #[error("{0}")]
    Failed(String),
    /// The view is too much for the algorithm. A command that runs all algorithms leaves this one out.
    #[error("{0}")]
    Refused(String),
}

/// What an algorithm reports to. With [`Silent`], every call compiles to nothing.
pub trait Tracer {
    /// Whether events are wanted. Ask before doing work that only an event needs.
    fn is_on(&self) -> bool;

    /// Reports one step. `event` is called only if events are wanted.
    fn emit(&mut self, event: impl FnOnce() -> Event) -> Result<(), Stop>;

    /// Reports a step that holds the steps that follow, up to [`Self::leave`].
    fn enter(&mut self, event: impl FnOnce() -> Event) -> Result<(), Stop>;

    /// Ends the innermost step that was entered.
    fn leave(&mut self);

    /// Books the time from now on to a [phase](crate::About::phases), and returns the phase that was running.
    fn phase(&mut self, name: &'static str) -> &'static str;

    /// Lets a run that is no longer wanted end, during long work that reports no step.
    fn heartbeat(&mut self) -> Result<(), Stop> {
        Ok(())
    }

    /// Adds depth tests that no event tells of to the next step's count.
    #[doc(hidden)]
    #[inline(always)]
    fn count_depth_tests(&mut self, _tests: u32) {}
}

/// The tracer that does nothing at all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Tracer for Silent {
    #[inline(always)]
    fn is_on(&self) -> bool {
        false
    }

    #[inline(always)]
    fn emit(&mut self, _: impl FnOnce() -> Event) -> Result<(), Stop> {
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, _: impl FnOnce() -> Event) -> Result<(), Stop> {
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) {}

    #[inline(always)]
    fn phase(&mut self, name: &'static str) -> &'static str {
        name
    }
}

/// Receives what a traced run reports. A closure that takes an event and its nesting is one.
pub trait Sink {
    /// Takes one step; `depth` counts the entered steps around it. An error ends the run.
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop>;

    /// Whether to make events at all. A sink that only times phases says no.
    fn wants_events(&self) -> bool {
        true
    }

    /// Notes that another phase begins.
    fn phase(&mut self, _name: &'static str) {}

    /// Whether the run is still wanted. An algorithm that waits for something asks now and then.
    fn is_listening(&self) -> bool {
        true
    }

    /// Hears now and then that so many more steps went by with no event made. An error ends the run.
    fn heartbeat(&mut self, _steps: u64) -> Result<(), Stop> {
        Ok(())
    }

    /// See [`Tracer::count_depth_tests`].
    #[doc(hidden)]
    fn count_depth_tests(&mut self, _tests: u32) {}
}

impl<F: FnMut(Event, u8) -> Result<(), Stop>> Sink for F {
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop> {
        self(event, depth)
    }
}

/// The tracer of fast mode. It makes no events, and only counts them, so that its sink can end the run.
pub(super) struct Counting<'a, const ENTERED_ONLY: bool> {
    sink: &'a mut dyn Sink,
    until_heartbeat: u32,
}

impl<'a, const ENTERED_ONLY: bool> Counting<'a, ENTERED_ONLY> {
    const STEPS_A_HEARTBEAT: u32 = if ENTERED_ONLY { 64 } else { 4096 };

    pub(super) fn new(sink: &'a mut dyn Sink) -> Self {
        Self { sink, until_heartbeat: Self::STEPS_A_HEARTBEAT }
    }

    #[cold]
    fn tell_sink(&mut self) -> Result<(), Stop> {
        self.until_heartbeat = Self::STEPS_A_HEARTBEAT;
        self.sink.heartbeat(Self::STEPS_A_HEARTBEAT.into())
    }
}

impl<const ENTERED_ONLY: bool> Tracer for Counting<'_, ENTERED_ONLY> {
    #[inline(always)]
    fn is_on(&self) -> bool {
        false
    }

    #[inline(always)]
    fn emit(&mut self, _: impl FnOnce() -> Event) -> Result<(), Stop> {
        if ENTERED_ONLY { Ok(()) } else { self.heartbeat() }
    }

    #[inline(always)]
    fn enter(&mut self, _: impl FnOnce() -> Event) -> Result<(), Stop> {
        self.heartbeat()
    }

    #[inline(always)]
    fn leave(&mut self) {}

    #[inline(always)]
    fn phase(&mut self, name: &'static str) -> &'static str {
        name
    }

    #[inline(always)]
    fn heartbeat(&mut self) -> Result<(), Stop> {
        self.until_heartbeat -= 1;
        if self.until_heartbeat == 0 { self.tell_sink() } else { Ok(()) }
    }
}

/// The tracer that passes everything on to a [`Sink`].
pub struct Tracing<'a> {
    counting: Counting<'a, false>,
    on: bool,
    depth: u32,
    phase: &'static str,
}

impl<'a> Tracing<'a> {
    /// A tracer for one run.
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        Self { on: sink.wants_events(), counting: Counting::new(sink), depth: 0, phase: "draw" }
    }
}

impl Tracer for Tracing<'_> {
    #[inline]
    fn is_on(&self) -> bool {
        self.on
    }

    #[inline]
    fn emit(&mut self, event: impl FnOnce() -> Event) -> Result<(), Stop> {
        if self.on { self.counting.sink.step(event(), self.depth.min(u8::MAX.into()) as u8) } else { self.heartbeat() }
    }

    #[inline]
    fn enter(&mut self, event: impl FnOnce() -> Event) -> Result<(), Stop> {
        self.emit(event)?;
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn leave(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    #[inline]
    fn phase(&mut self, name: &'static str) -> &'static str {
        if !self.on && !std::ptr::eq(name, self.phase) {
            self.counting.sink.phase(name);
        }
        std::mem::replace(&mut self.phase, name)
    }

    #[inline]
    fn heartbeat(&mut self) -> Result<(), Stop> {
        if self.on { Ok(()) } else { self.counting.heartbeat() }
    }

    #[inline]
    fn count_depth_tests(&mut self, tests: u32) {
        if self.on {
            self.counting.sink.count_depth_tests(tests);
        }
    }
}
