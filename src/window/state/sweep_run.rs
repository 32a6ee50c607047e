//! A sweep that the Fast tab has started.

use zstep_api::Stop;

use super::race::{PATIENCE, PLAN};
use crate::bench::sweep::{Axis, Growth, Sweep};
use crate::platform::Task;
use crate::run::{ChosenAlgorithm, Viewpoint};

pub struct SweepRun {
    pub viewpoint: Viewpoint,
    pub axis: Axis,
    /// What has been measured so far.
    pub growth: Option<Growth>,
    pub share_done: f32,
    pub is_complete: bool,
    pub failure: Option<String>,
    task: Option<Task<(Sweep, Result<(), Stop>)>>,
}

impl SweepRun {
    pub fn start(viewpoint: Viewpoint, axis: Axis, algorithms: Vec<ChosenAlgorithm>) -> Self {
        let sweep = Sweep::new(viewpoint.view(), axis, algorithms, PLAN.runs);
        let mut run =
            Self { viewpoint, axis, growth: None, share_done: 0.0, is_complete: false, failure: None, task: None };
        match sweep {
            Ok(sweep) => run.go_on(sweep),
            Err(cause) => run.failure = Some(cause),
        }
        run
    }

    fn go_on(&mut self, mut sweep: Sweep) {
        self.task = Some(Task::when_asked(move |outbox| {
            let outcome = sweep.advance(&outbox.cancellation);
            outbox.send((sweep, outcome));
        }));
    }

    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub fn cancel(&mut self) {
        self.task = None;
    }

    /// Waits a while for the lap in hand, and tells whether it has ended.
    pub fn finish_lap(&mut self) -> bool {
        let Some((sweep, outcome)) = self.task.as_mut().and_then(|task| task.wait_at_most(PATIENCE)) else {
            return false;
        };
        self.task = None;
        self.growth = Some(sweep.growth.clone());
        self.share_done = sweep.share_done();
        self.failure = outcome.err().map(|stop| stop.to_string());
        self.is_complete = sweep.is_done() && self.failure.is_none();
        if !sweep.is_done() && self.failure.is_none() {
            self.go_on(sweep);
        }
        true
    }
}
