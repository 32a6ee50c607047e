//! Runs a plugin, and sends its steps and checkpoints in portions.

use std::sync::Arc;

use zstep_api::{About, Depth, Event, Octree, Remarks, Sink, Stop, Target, View};

use super::checkpoint::Checkpoint;
use crate::families::{CHUNK, State, Step};
use crate::platform::Outbox;
use crate::run::{ChosenAlgorithm, RunnerCache};
use crate::text::{count, memory};

/// The memory that a recording may take. A page has 4 GiB for everything.
const BUDGET: usize = if cfg!(target_arch = "wasm32") { 256 << 20 } else { 1536 << 20 };

/// Where a recording ends, if the run has not.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Going past this is a failure.
    pub bytes: usize,
    /// No more steps than this are wanted.
    pub steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { bytes: BUDGET, steps: usize::MAX }
    }
}

pub enum Message {
    Prepared(Option<Arc<Octree>>, Option<Remarks>),
    Steps { steps: Vec<Step>, progress: f32, bytes: usize },
    Checkpoint(Box<Checkpoint>),
    DepthRange((f64, f64)),
    FinalPicture(Target),
    Ended { outcome: Result<(), Stop>, about: Option<Arc<About>> },
}

pub fn record(view: &View, algorithm: &ChosenAlgorithm, cache: &RunnerCache, limits: Limits, outbox: &Outbox<Message>) {
    let mut runner = match cache.take(algorithm, view) {
        Ok(runner) => runner.until(&outbox.cancellation),
        Err(stop) => return outbox.send(Message::Ended { outcome: Err(stop), about: None }),
    };
    outbox.send(Message::Prepared(runner.plugin.octree(), runner.plugin.remarks()));
    let state = State::new(view.frame());
    let last = Checkpoint::of(&state, None);
    outbox.send(Message::Checkpoint(Box::new(last.clone())));
    let mut recorder =
        Recorder { view, outbox, limits, state, last, chunk: Vec::new(), bytes: 0, counted_tests: 0, work_at_last: 0 };
    let outcome = runner.run_stepped(view, &mut recorder).map(drop);
    recorder.send_chunk();
    recorder.send_depth_range();
    if outcome.is_ok() {
        outbox.send(Message::FinalPicture(recorder.state.picture));
    }
    let about = runner.plugin.learnt_about().map(Arc::new);
    // What a plugin remembers would make this view's next recording differ from this one.
    if !matches!(outcome, Err(Stop::Failed(_))) && !runner.plugin.remembers_frames() && algorithm.built_in {
        cache.put(algorithm, view, runner);
    }
    outbox.send(Message::Ended { outcome, about });
}

struct Recorder<'a> {
    view: &'a View,
    outbox: &'a Outbox<Message>,
    limits: Limits,
    state: State,
    last: Checkpoint,
    chunk: Vec<Step>,
    bytes: usize,
    counted_tests: u32,
    work_at_last: u64,
}

impl Recorder<'_> {
    /// Checkpoints are this much folding apart, in rough nanoseconds, or a share of the run so far if that is more.
    const MIN_SPACING: u64 = 3_000_000;
    const SHARE: u64 = 32;

    fn send_chunk(&mut self) {
        let progress = self.state.ledger.tally.progress(self.view);
        self.bytes += self.chunk.len() * (size_of::<Step>() + 4);
        let steps = std::mem::replace(&mut self.chunk, Vec::with_capacity(CHUNK));
        self.outbox.send(Message::Steps { steps, progress, bytes: self.bytes });
    }

    fn send_depth_range(&self) {
        if let Some(range) = depth_range(self.view, &self.state.picture) {
            self.outbox.send(Message::DepthRange(range));
        }
    }
}

impl Sink for Recorder<'_> {
    #[inline]
    fn step(&mut self, event: Event, depth: u8) -> Result<(), Stop> {
        let step = Step { event, depth, counted_tests: std::mem::take(&mut self.counted_tests) };
        self.state.fold(&step, State::apply);
        self.bytes += step.heap_bytes();
        self.chunk.push(step);
        let spacing = Self::MIN_SPACING.max(self.state.work / Self::SHARE).max(2 * self.view.frame().pixels() as u64);
        if self.state.work - self.work_at_last > spacing {
            self.last = Checkpoint::of(&self.state, Some(&self.last));
            self.work_at_last = self.state.work;
            self.bytes += self.last.bytes;
            self.outbox.send(Message::Checkpoint(Box::new(self.last.clone())));
        }
        if self.chunk.len() == CHUNK {
            self.send_chunk();
            if self.bytes > self.limits.bytes {
                let steps = count(self.state.ledger.at);
                let budget = memory(self.limits.bytes);
                return Err(Stop::Failed(format!(
                    "the recording reached its memory budget of {budget}, and keeps its first {steps} steps. \
                     A smaller picture, or an algorithm that culls by octree, needs fewer"
                )));
            }
        }
        if self.state.ledger.at < self.limits.steps { Ok(()) } else { Err(Stop::Asked) }
    }

    fn count_depth_tests(&mut self, tests: u32) {
        self.counted_tests += tests;
    }
}

/// The nearest and the farthest depth that a picture shows, in scene units.
pub fn depth_range(view: &View, picture: &Target) -> Option<(f64, f64)> {
    let depths = picture.samples().iter().map(|sample| sample.depth()).filter(|&depth| depth != Depth::BACKGROUND);
    let (near, far) =
        depths.fold((Depth::BACKGROUND, Depth::NEAREST), |(near, far), depth| (near.min(depth), far.max(depth)));
    (near <= far).then(|| (view.distance(near), view.distance(far)))
}
