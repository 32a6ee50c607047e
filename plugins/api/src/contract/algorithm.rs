use std::sync::Arc;

use super::tracer::Counting;
use crate::{About, Event, Octree, Options, Refusal, Remarks, Sink, Steppable, Stop, Target, Tracing, View, World};

/// The most faces that an algorithm may take if it [tabulates](About::tabulates) them all.
pub const MAX_TABULATED_FACES: u32 = 20_000_000;

/// A [`Steppable`] after `prepare`, with its type erased.
pub trait Prepared: Send {
    /// One whole frame with tracing compiled out, the clearing of the target included.
    fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop>;

    /// The same frame, reported to a sink.
    fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop>;

    /// The fast frame, which a sink that wants no events can end through [`Sink::heartbeat`].
    fn run_stoppable(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        self.run_traced(view, target, sink)
    }

    /// See [`Steppable::octree`].
    fn octree(&self) -> Option<Arc<Octree>> {
        None
    }

    /// See [`Steppable::remembers_frames`].
    fn remembers_frames(&self) -> bool {
        false
    }

    /// See [`Steppable::bytes`].
    fn bytes(&self) -> usize {
        0
    }

    /// What the last run told about itself, if that is known only by running, as for an external program.
    fn learnt_about(&self) -> Option<About> {
        None
    }

    /// What an external program's run says beside its events. The depths in those are not the program's own.
    fn remarks(&self) -> Option<Remarks> {
        None
    }
}

struct Erased<P, const IS_FINITE: bool>(P);

impl<P: Steppable, const IS_FINITE: bool> Prepared for Erased<P, IS_FINITE> {
    fn run_fast(&mut self, view: &View, target: &mut Target) -> Result<(), Stop> {
        self.run_stoppable(view, target, &mut |_: Event, _: u8| Ok(()))
    }

    fn run_stoppable(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        if !P::WRITES_EVERY_PIXEL {
            target.clear();
        }
        self.0.run(view, target, &mut Counting::<IS_FINITE>::new(sink))
    }

    fn run_traced(&mut self, view: &View, target: &mut Target, sink: &mut dyn Sink) -> Result<(), Stop> {
        if !P::WRITES_EVERY_PIXEL {
            sink.phase("clear");
            target.clear();
        }
        sink.phase("draw");
        self.0.run(view, target, &mut Tracing::new(sink))
    }

    fn octree(&self) -> Option<Arc<Octree>> {
        self.0.octree()
    }

    fn remembers_frames(&self) -> bool {
        self.0.remembers_frames()
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

type Prepare = dyn Fn(&World, &Options) -> Result<Box<dyn Prepared>, Refusal> + Send + Sync;

/// An entry of the registry: an algorithm with its type erased.
#[derive(Clone)]
pub struct Algorithm {
    about: Arc<About>,
    prepare: Arc<Prepare>,
}

impl Algorithm {
    /// The entry for a plugin.
    pub fn of<P: Steppable>() -> Self {
        Self::new(P::about(), |world, options| Ok(Box::new(Erased::<P, false>(P::prepare(world, options)?))))
    }

    /// The entry for a plugin that is known to end. Fast mode then counts only the steps that are entered, which makes a
    /// scan line about a tenth quicker, but cannot stop an endless loop that enters none.
    pub fn of_finite<P: Steppable>() -> Self {
        Self::new(P::about(), |world, options| Ok(Box::new(Erased::<P, true>(P::prepare(world, options)?))))
    }

    /// An entry that is put together at run time.
    pub fn new(
        about: About,
        prepare: impl Fn(&World, &Options) -> Result<Box<dyn Prepared>, Refusal> + Send + Sync + 'static,
    ) -> Self {
        Self { about: Arc::new(about), prepare: Arc::new(prepare) }
    }

    /// Its name, options, pseudocode and structures.
    pub fn about(&self) -> &Arc<About> {
        &self.about
    }

    /// See [`Steppable::prepare`].
    pub fn prepare(&self, world: &World, options: &Options) -> Result<Box<dyn Prepared>, Refusal> {
        (self.prepare)(world, options)
    }
}
