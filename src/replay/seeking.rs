//! A recorded run, and going to any step of it.

use std::cell::OnceCell;
use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use zstep_api::{About, Capability, Stop, Target};

use super::Listing;
use super::checkpoint::Checkpoint;
use super::recorder::{self, Limits, Message};
use crate::families::{Narrator, Present, Recording, Scan, State, Tree, has_parts, retires};
use crate::platform::{Cancellation, Stopwatch, Task};
use crate::run::{ChosenAlgorithm, RunnerCache, Viewpoint};
use crate::text::Position;

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    /// With the share that is done, as far as that can be told.
    Recording(f32),
    Complete,
    /// Cancelled, failed or over budget. What was recorded can still be scrubbed.
    Stopped(Stop),
}

/// One run of one algorithm on one view, standing at one of its steps.
pub struct Replay {
    pub viewpoint: Viewpoint,
    pub algorithm: ChosenAlgorithm,
    pub status: Status,
    /// The nearest and the farthest depth in the final picture, once that is known.
    pub depth_range: Option<(f64, f64)>,
    /// The picture at the end, once the whole run is recorded.
    pub final_picture: Option<Target>,
    /// The active tables before the present step, if that retired something from them.
    pub scan_before: Option<Scan>,
    /// The memory that the recording takes.
    pub bytes: usize,
    /// Tells this recording from every other, for caches.
    pub serial: u64,
    present: Present,
    /// It is made anew after each message of the recorder, which may change what it says.
    listing: OnceCell<Arc<Listing>>,
    checkpoints: Vec<Checkpoint>,
    recorder: Task<Message>,
}

/// All that can be told about the present step is told by the families.
impl Deref for Replay {
    type Target = Present;

    fn deref(&self) -> &Present {
        &self.present
    }
}

impl Replay {
    /// Starts to record in the background. [`Self::receive`] takes in what has been recorded.
    pub fn start(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, cache: &RunnerCache, limits: Limits) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let job = (viewpoint.view(), algorithm.clone(), cache.clone());
        Self {
            recorder: Task::start(move |outbox| recorder::record(&job.0, &job.1, &job.2, limits, outbox)),
            viewpoint: viewpoint.clone(),
            algorithm: algorithm.clone(),
            status: Status::Recording(0.0),
            depth_range: None,
            final_picture: None,
            scan_before: None,
            bytes: 0,
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            present: Present {
                narrator: Narrator::new(viewpoint, algorithm),
                steps: Recording::default(),
                tree: Tree::default(),
                state: State::new(viewpoint.frame()),
            },
            listing: OnceCell::new(),
            checkpoints: Vec::new(),
        }
    }

    /// Records a whole run, or as much of it as there is.
    pub fn record(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Self {
        Self::record_until(viewpoint, algorithm, &Cancellation::default())
    }

    /// The same as a part of some work that may be cancelled.
    pub fn record_until(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, cancellation: &Cancellation) -> Self {
        let mut replay = Self::start(viewpoint, algorithm, &RunnerCache::default(), Limits::default());
        while !cancellation.is_cancelled()
            && let Some(message) = replay.recorder.wait()
        {
            replay.take_in(message);
            crate::platform::give_way();
        }
        replay
    }

    /// Records as much of a run as a figure of this step needs.
    pub fn record_to(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        step: usize,
        cancellation: &Cancellation,
    ) -> Self {
        // A short run is worth finishing, for its length and its range of depths. A user's program may be slow.
        const SHORT_RUN: usize = 200_000;
        let steps = if algorithm.built_in { step.saturating_add(1).max(SHORT_RUN) } else { step.max(1) };
        let mut replay =
            Self::start(viewpoint, algorithm, &RunnerCache::default(), Limits { steps, ..Limits::default() });
        while replay.is_recording() && !cancellation.is_cancelled() {
            if let Some(message) = replay.recorder.wait_at_most(Duration::from_millis(20)) {
                replay.take_in(message);
            }
        }
        replay
    }

    /// Waits for the recording to end.
    pub fn finish(&mut self) {
        while let Some(message) = self.recorder.wait() {
            self.take_in(message);
        }
    }

    /// Takes in what has been recorded meanwhile, but no more than leaves a window time to draw.
    pub fn receive(&mut self) {
        const TURN_MS: f64 = 20.0;
        // In a page, the first poll gives the recorder its first turn.
        let mut next = self.recorder.poll();
        let started = Stopwatch::start();
        while let Some(message) = next {
            self.take_in(message);
            next = if started.ms() < TURN_MS { self.recorder.poll() } else { None };
        }
    }

    /// Gives a short run the time to finish, so that a window never shows it half recorded.
    pub fn receive_briefly(&mut self) {
        let started = Stopwatch::start();
        while self.is_recording() && started.ms() < 30.0 {
            self.receive();
            std::thread::yield_now();
        }
    }

    fn take_in(&mut self, message: Message) {
        self.listing.take();
        match message {
            Message::Prepared(octree, remarks) => {
                self.present.narrator.octree = octree;
                self.present.narrator.remarks = remarks;
            }
            Message::Steps { steps, progress, bytes } => {
                let present = &mut self.present;
                present.tree.append(present.steps.len(), &steps, present.narrator.octree.as_deref());
                present.steps.append(steps);
                if self.algorithm.sweep(None).is_none() {
                    present.narrator.sweep = present.observed_sweep();
                }
                self.status = Status::Recording(progress);
                self.bytes = bytes;
            }
            Message::Checkpoint(checkpoint) => self.checkpoints.push(*checkpoint),
            Message::DepthRange(range) => self.depth_range = Some(range),
            Message::FinalPicture(picture) => self.final_picture = Some(picture),
            Message::Ended { outcome, about } => {
                self.status = outcome.map_or_else(Status::Stopped, |()| Status::Complete);
                if let Some(about) = about {
                    self.present.narrator.about = about;
                }
            }
        }
    }

    pub fn is_recording(&self) -> bool {
        matches!(self.status, Status::Recording(_))
    }

    pub fn cancel(&self) {
        self.recorder.cancel();
    }

    pub fn about(&self) -> &About {
        &self.narrator.about
    }

    pub fn uses(&self, capability: Capability) -> bool {
        self.narrator.uses(capability)
    }

    /// How many parts a step has.
    pub fn part_count(&self, step: usize) -> usize {
        let Some(event) = self.steps.get(step).map(|step| &step.event).filter(|event| has_parts(event)) else {
            return 0;
        };
        if step == self.at() {
            return self.state.part_count(event);
        }
        let mut state = State::new(self.view().frame());
        checkpoint_before(&self.checkpoints, step).restore(&mut state);
        for (_, step) in self.steps.range(state.ledger.at + 1..step) {
            state.apply(&step.event, step.depth);
        }
        state.arrive_at(event, 0);
        state.part_count(event)
    }

    /// Whether it stands at the end of a whole run.
    pub fn is_over(&self) -> bool {
        self.status == Status::Complete && self.position() == self.steps.len().into()
    }

    /// Goes to a step, or to the last that has been recorded.
    pub fn seek(&mut self, to: usize) {
        self.go(to.into());
    }

    /// The same, and into that step as far as it has parts.
    pub fn go(&mut self, to: Position) {
        self.look_into(None);
        self.fold_to(to.step.min(self.steps.len()));
        self.look_into(to.part.filter(|_| self.at() == to.step));
    }

    fn look_into(&mut self, part: Option<usize>) {
        let Present { steps, state, .. } = &mut self.present;
        if let Some(step) = steps.get(state.ledger.at).filter(|_| part != state.part) {
            state.look_into(&step.event, part);
        }
    }

    fn fold_to(&mut self, to: usize) {
        let Present { steps, state, .. } = &mut self.present;
        if to == state.ledger.at {
            return;
        }
        let checkpoint = checkpoint_before(&self.checkpoints, to);
        if !(checkpoint.at()..to).contains(&state.ledger.at) {
            checkpoint.restore(state);
        }
        for (_, step) in steps.range(state.ledger.at + 1..to) {
            state.fold(step, State::apply);
        }
        self.scan_before = steps.get(to).filter(|step| retires(&step.event)).map(|_| state.ledger.scan.clone());
        if let Some(step) = steps.get(to) {
            state.fold(step, State::arrive_at);
        }
    }

    /// The present step, after the steps that hold it, each in a few words.
    pub fn breadcrumb(&self) -> Vec<(Position, String)> {
        let mut nesting = self.state.ledger.nesting.clone();
        nesting.dedup();
        let steps = nesting.into_iter().map(|number| (number.into(), self.step_label(number)));
        let unit = if self.state.changes.is_empty() { "pixel" } else { "cell" };
        let part =
            self.state.part.map(|part| (self.position(), format!("{unit} {part} of {}", self.part_count(self.at()))));
        steps.chain(part).collect()
    }

    /// The pseudocode as it reads in this run.
    pub fn listing(&self) -> Arc<Listing> {
        Arc::clone(self.listing.get_or_init(|| Arc::new(Listing::new(&self.algorithm, &self.narrator))))
    }

    /// What went wrong, if the recording is not whole and was not cancelled.
    pub fn failure(&self) -> Option<&str> {
        if let Status::Stopped(Stop::Failed(cause) | Stop::Refused(cause)) = &self.status { Some(cause) } else { None }
    }
}

/// The last step is always folded, so that what it painted over is known.
fn checkpoint_before(checkpoints: &[Checkpoint], step: usize) -> &Checkpoint {
    &checkpoints[checkpoints.partition_point(|checkpoint| checkpoint.at() < step).saturating_sub(1)]
}
