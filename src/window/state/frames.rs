//! Whole frames at full speed, drawn off the interface's thread: for the Fast and Edit tabs, and while orbiting.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use zstep_api::{Event, Stop, Target, View};

use crate::bench::time_frame;
use crate::families::State;
use crate::figure::{Coloring, Image, Look, Theme, background, draw_edges};
use crate::platform::{Cancellation, Stopwatch, Task};
use crate::run::{ChosenAlgorithm, RunnerCache, Viewpoint};

#[derive(Clone, PartialEq)]
pub struct FrameRequest {
    pub viewpoint: Viewpoint,
    pub algorithm: ChosenAlgorithm,
    pub look: Look,
    pub theme: Theme,
    /// For the Edit tab's overview, which is drawn with edges on a clear ground: the faces that are chosen.
    pub chosen: Option<Range<u32>>,
}

pub struct Frame {
    pub request: FrameRequest,
    pub view: View,
    pub picture: Target,
    pub image: Arc<Image>,
    /// Visibility alone, as `bench` times it.
    ms: f64,
    /// Whether it came soon enough to be drawn again. A program takes longer than its own time says.
    is_quick: bool,
}

#[derive(Default)]
pub struct FrameRenderer {
    pub frame: Option<Frame>,
    pub failure: Option<String>,
    cache: RunnerCache,
    task: Option<Task<Result<Frame, Stop>>>,
    asked: Option<FrameRequest>,
    /// The memory of the frame before the one that is shown.
    spare: Option<Target>,
    repeats: usize,
    /// Whether a frame was being drawn at the last look.
    unsettled: bool,
    /// For the latest frames of this algorithm at this size: how long each took, and when it came.
    recent: VecDeque<(f64, Stopwatch)>,
}

impl FrameRenderer {
    const RECENT: usize = 9;

    /// Keeps the frame up to date. If it is `timed`, a still view is drawn a few times, and then left alone.
    pub fn follow(&mut self, request: FrameRequest, timed: bool) {
        self.receive(Duration::ZERO);
        let changed = self.asked.as_ref() != Some(&request);
        let worth_repeating =
            timed && self.repeats < Self::RECENT && self.frame.as_ref().is_some_and(|frame| frame.is_quick);
        // A frame of another algorithm may take minutes, and is not waited for.
        let abandoned = self.asked.as_ref().is_some_and(|asked| {
            asked.algorithm != request.algorithm || asked.viewpoint.scene.source != request.viewpoint.scene.source
        });
        if abandoned {
            self.recent.clear();
            self.failure = None;
        }
        if (self.task.is_none() && (changed || worth_repeating)) || abandoned {
            self.repeats = if changed { 0 } else { self.repeats + 1 };
            self.asked = Some(request.clone());
            let cache = self.cache.clone();
            let spare = self.spare.take();
            self.task =
                Some(Task::start(move |outbox| outbox.send(draw(request, spare, &cache, &outbox.cancellation))));
        }
        self.unsettled = self.task.is_some();
        if timed {
            // The window's own frames would compete with what is being timed.
            self.receive(Duration::from_millis(120));
        }
    }

    fn receive(&mut self, patience: Duration) {
        if let Some(outcome) = self.task.as_mut().and_then(|task| task.wait_at_most(patience)) {
            self.task = None;
            self.failure = outcome.as_ref().err().map(Stop::to_string);
            let old = std::mem::replace(&mut self.frame, outcome.ok());
            let alike = |a: &Frame, b: &Frame| {
                a.request.algorithm == b.request.algorithm && a.request.viewpoint.size == b.request.viewpoint.size
            };
            if !old.as_ref().zip(self.frame.as_ref()).is_some_and(|(old, new)| alike(old, new)) {
                self.recent.clear();
            }
            self.spare = old.map(|old| old.picture);
            self.recent.truncate(Self::RECENT - 1);
            if let Some(frame) = &self.frame {
                self.recent.push_front((frame.ms, Stopwatch::start()));
            }
        }
    }

    /// Cancels the frame in hand.
    pub fn cancel(&mut self) {
        self.task = None;
        self.asked = None;
        self.unsettled = false;
    }

    /// Also forgets the last frame.
    pub fn stop(&mut self) {
        *self = Self { cache: self.cache.clone(), ..Self::default() };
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
        let newest = self.recent.front()?.1.ms();
        let oldest = self.recent.back()?.1.ms();
        (oldest > newest && oldest - newest < 3000.0)
            .then(|| 1000.0 * (self.recent.len() - 1) as f64 / (oldest - newest))
    }
}

fn draw(
    request: FrameRequest,
    spare: Option<Target>,
    cache: &RunnerCache,
    cancellation: &Cancellation,
) -> Result<Frame, Stop> {
    let FrameRequest { viewpoint, algorithm, look, theme, chosen } = &request;
    let view = viewpoint.view();
    let view = if chosen.is_some() { view.culling_back_faces(false) } else { view };
    let mut runner = cache.take(algorithm, &view)?.until(cancellation);
    let mut picture = spare.filter(|spare| spare.frame() == view.frame()).unwrap_or_else(|| Target::new(view.frame()));
    let started = Stopwatch::start();
    let ms = time_frame(&mut runner, &view, &mut picture)?;
    let is_quick = started.ms() < 200.0;
    let mut overdraw = Vec::new();
    if *look == Look::Overdraw {
        let mut state = State::new(view.frame());
        runner.run_traced(&view, &mut picture, &mut |event: Event, depth: u8| {
            state.apply(&event, depth);
            Ok(())
        })?;
        overdraw = state.overdraw;
    }
    cache.put(algorithm, &view, runner);
    let background = chosen.is_none().then(|| background(&viewpoint.scene, theme));
    let coloring = Coloring { background, ..Coloring::of(&viewpoint.scene, &view) };
    let mut image = coloring.paint(*look, &picture, &overdraw);
    if let Some(chosen) = chosen {
        draw_edges(&mut image, &picture, chosen, theme);
    }
    Ok(Frame { image: Arc::new(image), request, view, picture, ms, is_quick })
}
