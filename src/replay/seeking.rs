//! A recorded run, and going to any step of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use zstep_api::{About, Event, Stop, Sweep, Target};

use super::checkpoint::Checkpoint;
use super::recorder::{self, Limits, Message};
use super::scan::Scan;
use super::tree::Tree;
use super::{CellChange, Listing, Narrator, PixelTest, Reading, Recording, Sentence, State, has_parts};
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
    pub about: Arc<About>,
    pub narrator: Narrator,
    pub steps: Recording,
    pub tree: Tree,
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
    state: State,
    checkpoints: Vec<Checkpoint>,
    recorder: Task<Message>,
}

impl Replay {
    /// Starts to record in the background. [`Self::receive`] takes in what has been recorded.
    pub fn start(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, cache: &RunnerCache, limits: Limits) -> Self {
        static SERIALS: AtomicU64 = AtomicU64::new(0);
        let narrator = Narrator::new(viewpoint, algorithm);
        let job = (viewpoint.view(), algorithm.clone(), cache.clone());
        Self {
            recorder: Task::start(move |outbox| recorder::record(&job.0, &job.1, &job.2, limits, outbox)),
            viewpoint: viewpoint.clone(),
            algorithm: algorithm.clone(),
            about: Arc::clone(algorithm.about()),
            steps: Recording::default(),
            tree: Tree::default(),
            status: Status::Recording(0.0),
            depth_range: None,
            final_picture: None,
            scan_before: None,
            bytes: 0,
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
            state: State::new(viewpoint.frame()),
            checkpoints: Vec::new(),
            narrator,
        }
    }

    /// Records a whole run, or as much of it as there is.
    pub fn record(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Self {
        let mut replay = Self::start(viewpoint, algorithm, &RunnerCache::default(), Limits::default());
        replay.finish();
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
        match message {
            Message::Prepared(octree, remarks) => {
                self.narrator.octree = octree;
                self.narrator.remarks = remarks;
            }
            Message::Steps { steps, progress, bytes } => {
                self.tree.append(self.steps.len(), &steps, self.narrator.octree.as_deref());
                self.steps.append(steps);
                self.learn_sweep();
                self.status = Status::Recording(progress);
                self.bytes = bytes;
            }
            Message::Checkpoint(checkpoint) => self.checkpoints.push(*checkpoint),
            Message::DepthRange(range) => self.depth_range = Some(range),
            Message::FinalPicture(picture) => self.final_picture = Some(picture),
            Message::Ended { outcome, about } => {
                self.status = outcome.map_or_else(Status::Stopped, |()| Status::Complete);
                self.about = about.unwrap_or_else(|| Arc::clone(&self.about));
            }
        }
    }

    /// An algorithm with no `direction` shows its own by which neighbour of a row comes next. A jump tells nothing:
    /// it may be to the first row of another polygon.
    fn learn_sweep(&mut self) {
        const ENOUGH_ROWS: usize = 256;
        if self.algorithm.sweep(None).is_some() {
            return;
        }
        let row = |&step: &u32| if let Event::RowStarted { y } = self.steps.event(step) { i32::from(*y) } else { 0 };
        let rows: Vec<i32> = self.steps.rows.all().iter().take(ENOUGH_ROWS).map(row).collect();
        let moves = rows.windows(2).map(|two| two[1] - two[0]);
        let downwards: i32 = moves.filter(|rows| rows.abs() == 1).sum();
        self.narrator.sweep = if downwards < 0 { Sweep::Up } else { Sweep::Down };
    }

    pub fn is_recording(&self) -> bool {
        matches!(self.status, Status::Recording(_))
    }

    pub fn cancel(&self) {
        self.recorder.cancel();
    }

    pub fn view(&self) -> &zstep_api::View {
        &self.narrator.view
    }

    /// The present step; 0 before the first.
    pub fn at(&self) -> usize {
        self.state.ledger.at
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn position(&self) -> Position {
        Position { step: self.at(), part: self.state().part }
    }

    /// All parts of the present step, done or not.
    pub fn pixel_tests(&self) -> Vec<PixelTest> {
        self.event().map_or(Vec::new(), |event| self.state().pixel_tests(event))
    }

    /// The part that has just been done, while a step is looked into.
    pub fn present_test(&self) -> Option<PixelTest> {
        let index = self.state().part?.checked_sub(1)?;
        self.pixel_tests().get(index).copied()
    }

    /// The same for an update of the pyramid.
    pub fn present_change(&self) -> Option<CellChange> {
        self.state.changes.get(self.state.part?.checked_sub(1)?).copied()
    }

    pub fn is_inside_span(&self) -> bool {
        self.state.part.is_some() && self.state.changes.is_empty()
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

    /// The present step's event.
    pub fn event(&self) -> Option<&Event> {
        self.steps.get(self.at()).map(|step| &step.event)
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
        if let Some(step) = self.steps.get(self.at()).filter(|step| part != self.state.part && has_parts(&step.event)) {
            self.state.look_into(&step.event, part);
        }
    }

    fn fold_to(&mut self, to: usize) {
        if to == self.at() {
            return;
        }
        self.scan_before = None;
        let checkpoint = checkpoint_before(&self.checkpoints, to);
        if !(checkpoint.at()..to).contains(&self.at()) {
            checkpoint.restore(&mut self.state);
        }
        for (_, step) in self.steps.range(self.at() + 1..to) {
            self.state.apply(&step.event, step.depth);
        }
        if let Some(step) = self.steps.get(to) {
            if matches!(step.event, Event::EdgeRetired { .. } | Event::PolygonRetired(_)) {
                self.scan_before = Some(self.state.ledger.scan.clone());
            }
            self.state.arrive_at(&step.event, step.depth);
        }
    }

    /// What the present step did, and why.
    pub fn sentence(&self) -> Sentence {
        self.event().map_or_else(|| self.narrator.opening(&self.about), |event| self.narrator.tell(event, &self.state))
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
    pub fn listing(&self) -> Listing {
        Listing::new(&self.about, &self.algorithm, &self.narrator)
    }

    pub fn readings(&self) -> Vec<Reading> {
        let ledger = &self.state.ledger;
        let view = self.view();
        let is_polygon = |&step: &usize| matches!(self.steps.event(step as u32), Event::PolygonStarted { .. });
        let midway = self.at() < self.steps.len() && ledger.nesting.iter().any(is_polygon);
        let tally = if midway { ledger.tally.clone().while_undecided() } else { ledger.tally.clone() };
        tally.readings(&self.about, self.algorithm.is_exact(), view.world().face_count(), view.frame().height())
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
