//! Whole frames at full speed, drawn off the interface's thread: for the Fast and Edit tabs, and while orbiting.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use zstep_api::{Event, Stop, Target};

use crate::clock::Stopwatch;
use crate::figure::Theme;
use crate::figure::canvas::background;
use crate::picture::{Image, Look, Palette};
use crate::replay::{Shelf, State};
use crate::setup::Setup;
use crate::shot::Shot;
use crate::task::Task;

#[derive(Clone, PartialEq)]
pub struct Request {
    pub shot: Shot,
    pub setup: Setup,
    pub look: Look,
    pub theme: Theme,
}

pub struct Frame {
    pub request: Request,
    pub picture: Target,
    pub image: Arc<Image>,
    /// Visibility alone, as `bench` times it.
    ms: f64,
}

#[derive(Default)]
pub struct Live {
    pub frame: Option<Frame>,
    pub failure: Option<String>,
    shelf: Shelf,
    task: Option<Task<Result<Frame, Stop>>>,
    asked: Option<Request>,
    repeats: usize,
    /// Whether a frame was being drawn at the last look.
    unsettled: bool,
    /// For the latest frames of this algorithm at this size: how long each took, and when it came.
    recent: VecDeque<(f64, Stopwatch)>,
}

impl Live {
    const RECENT: usize = 9;

    /// Keeps the frame up to date. If it is `timed`, a still view is drawn a few times, and then left alone.
    pub fn follow(&mut self, request: Request, timed: bool) {
        self.receive(Duration::ZERO);
        let changed = self.asked.as_ref() != Some(&request);
        let worth_repeating =
            timed && self.repeats < Self::RECENT && self.frame.as_ref().is_some_and(|frame| frame.ms < 200.0);
        // A frame of another algorithm may take minutes, and is not waited for.
        let abandoned = self
            .asked
            .as_ref()
            .is_some_and(|asked| asked.setup != request.setup || asked.shot.scene.source != request.shot.scene.source);
        if (self.task.is_none() && (changed || worth_repeating)) || abandoned {
            (self.repeats, self.asked) = (if changed { 0 } else { self.repeats + 1 }, Some(request.clone()));
            let shelf = self.shelf.clone();
            self.task = Some(Task::start(move |outbox| outbox.send(draw(request, &shelf))));
        }
        self.unsettled = self.task.is_some();
        if timed {
            // The window's own frames would compete with what is being timed.
            self.receive(Duration::from_millis(120));
        }
    }

    fn receive(&mut self, patience: Duration) {
        if let Some(outcome) = self.task.as_mut().and_then(|task| task.wait_at_most(patience)) {
            (self.task, self.failure) = (None, outcome.as_ref().err().map(Stop::to_string));
            let old = std::mem::replace(&mut self.frame, outcome.ok());
            let alike =
                |a: &Frame, b: &Frame| a.request.setup == b.request.setup && a.request.shot.size == b.request.shot.size;
            if !old.as_ref().zip(self.frame.as_ref()).is_some_and(|(old, new)| alike(old, new)) {
                self.recent.clear();
            }
            self.recent.truncate(Self::RECENT - 1);
            self.frame.iter().for_each(|frame| self.recent.push_front((frame.ms, Stopwatch::start())));
        }
    }

    /// Draws the next frame anew, even if nothing has changed here.
    pub fn forget(&mut self) {
        self.asked = None;
    }

    pub fn stop(&mut self) {
        *self = Self { shelf: self.shelf.clone(), ..Self::default() };
    }

    pub fn is_busy(&self) -> bool {
        self.unsettled
    }

    /// The median time of the latest frames.
    pub fn frame_ms(&self) -> Option<f64> {
        let mut times: Vec<f64> = self.recent.iter().map(|frame| frame.0).collect();
        times.sort_by(f64::total_cmp);
        times.get(times.len() / 2).copied()
    }

    /// How many frames a second have lately reached the screen, shading and display included.
    pub fn shown_rate(&self) -> Option<f64> {
        let (newest, oldest) = (self.recent.front()?.1.ms(), self.recent.back()?.1.ms());
        (oldest > newest && oldest - newest < 3000.0)
            .then(|| 1000.0 * (self.recent.len() - 1) as f64 / (oldest - newest))
    }
}

fn draw(request: Request, shelf: &Shelf) -> Result<Frame, Stop> {
    let Request { shot, setup, look, theme } = &request;
    let view = shot.view();
    let (mut runner, mut picture) = (shelf.take(setup, view.world())?, Target::new(view.frame()));
    let started = Stopwatch::start();
    runner.run_fast(&view, &mut picture)?;
    let (ms, mut overdraw) = (started.ms(), Vec::new());
    if *look == Look::Overdraw {
        let mut state = State::new(view.frame());
        runner.run_traced(&view, &mut picture, &mut |event: Event, depth: u8| {
            state.apply(&event, depth);
            Ok(())
        })?;
        overdraw = state.overdraw;
    }
    shelf.put(setup, view.world(), runner);
    let palette =
        Palette { scene: &shot.scene, view: &view, background: background(&shot.scene, theme), depth_range: None };
    Ok(Frame { image: Arc::new(palette.paint(*look, &picture, &overdraw)), request, picture, ms })
}
