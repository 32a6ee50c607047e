//! Whether the scene's expectations hold, and whether its tour's words still fit their steps. Both are worked out in the
//! background, since each may take whole runs.

use std::sync::Arc;

use crate::lesson::judge_stop;
use crate::platform::{Outbox, Task};
use crate::replay::{FoundStop, Judge};
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Diagnostic, Scene, TourStop};

/// An expectation that does not hold, and what shows that.
pub struct Failure {
    pub report: Diagnostic,
    pub pixels: Vec<(u16, u16)>,
    pub step: Option<(ChosenAlgorithm, usize)>,
}

/// What has been found for each item of one of a scene's lists.
struct Judged<T> {
    scene: Arc<Scene>,
    items: Vec<T>,
}

type StopOutcome = Result<FoundStop, Diagnostic>;

enum Message {
    Expectations(Judged<Option<Failure>>),
    Stops(Judged<StopOutcome>),
    Done,
}

#[derive(Default)]
pub struct Verdicts {
    /// The scene as it was opened, until its stops have been looked at. Their words were written for it.
    opened: Option<Arc<Scene>>,
    expectations: Option<Judged<Option<Failure>>>,
    stops: Option<Judged<StopOutcome>>,
    /// For words that do not say which step they were written for: the fingerprint that it had when they were first seen.
    first_seen: Vec<(TourStop, String)>,
    /// The scene that is being judged, or was last, and whether with its expectations.
    asked: Option<(Arc<Scene>, bool)>,
    task: Option<Task<Message>>,
}

impl Verdicts {
    pub fn new(opened: Option<Arc<Scene>>) -> Self {
        Self { opened, ..Self::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    /// Whether nothing can have made a stop's words false, so that no run is needed to show them.
    fn is_as_opened(&self, scene: &Scene) -> bool {
        self.opened.as_ref().is_some_and(|opened| opened.runs_like(scene))
            && scene.file.tour.iter().all(|stop| stop.written_for.is_none())
    }

    /// Keeps up with the scene. Outside the Edit tab, it only looks at words that may have become false.
    pub fn follow(&mut self, scene: &Arc<Scene>, registry: &Registry, is_editing: bool) {
        let is_asked = |(asked, in_full): &(Arc<Scene>, bool)| Arc::ptr_eq(asked, scene) && (*in_full || !is_editing);
        let is_stale = !self.asked.as_ref().is_some_and(is_asked);
        let is_wanted = is_editing || !(scene.file.tour.is_empty() || self.is_as_opened(scene));
        self.receive();
        if let Some(task) = &self.task {
            // The next waits for its end, so that quick edits pile up no runs.
            if is_stale || !is_wanted {
                task.cancel();
                self.asked = None;
            }
        } else if is_stale && is_wanted && !scene.lacks_a_model() {
            self.start(scene, registry.clone(), is_editing);
        }
    }

    /// Leaves the processor to a timing.
    pub fn pause(&mut self) {
        if self.task.take().is_some() {
            self.asked = None;
        }
    }

    fn start(&mut self, scene: &Arc<Scene>, registry: Registry, in_full: bool) {
        self.asked = Some((Arc::clone(scene), in_full));
        let has_same_stops = |judged: &mut Judged<StopOutcome>| {
            let [old, new] = [&judged.scene, scene].map(|scene| &scene.file.tour);
            judged.scene.runs_like(scene)
                && old.len() == new.len()
                && old.iter().zip(new).all(|(a, b)| a.is_at_place_of(b) && (&a.show, &a.mark) == (&b.show, &b.mark))
        };
        let mut for_stops: Vec<_> = self.opened.iter().filter(|opened| !opened.runs_like(scene)).cloned().collect();
        match self.stops.take_if(has_same_stops) {
            Some(judged) => self.take_stops(Judged { scene: Arc::clone(scene), ..judged }),
            None => for_stops.push(Arc::clone(scene)),
        }
        let scene = Arc::clone(scene);
        self.task = Some(Task::start(move |outbox| {
            if in_full && let Some(items) = failures(&scene, &registry, outbox) {
                outbox.send(Message::Expectations(Judged { scene, items }));
            }
            for scene in for_stops {
                let mut judge = Judge::new(&registry, &scene, &outbox.cancellation);
                let indices = (0..scene.file.tour.len()).take_while(|_| !outbox.is_cancelled());
                let items = indices.map(|index| judge_stop(&mut judge, index)).collect();
                if !outbox.is_cancelled() {
                    outbox.send(Message::Stops(Judged { scene: Arc::clone(&scene), items }));
                }
            }
            outbox.send(Message::Done);
        }));
        self.receive();
    }

    fn receive(&mut self) {
        while let Some(message) = self.task.as_mut().and_then(Task::poll) {
            match message {
                Message::Expectations(judged) => self.expectations = Some(judged),
                Message::Stops(judged) => self.take_stops(judged),
                Message::Done => self.task = None,
            }
        }
    }

    fn take_stops(&mut self, judged: Judged<StopOutcome>) {
        for (stop, found) in judged.scene.file.tour.iter().zip(&judged.items) {
            if let Ok(found) = found
                && stop.has_words()
                && self.written_for(stop).is_none()
            {
                self.first_seen.push((stop.clone(), found.fingerprint.clone()));
            }
        }
        self.opened = None;
        self.stops = Some(judged);
    }

    /// The fingerprint of the step that a stop's words were written for.
    pub fn written_for<'a>(&'a self, stop: &'a TourStop) -> Option<&'a str> {
        let seen = || self.first_seen.iter().find(|(known, _)| known == stop).map(|(_, fingerprint)| fingerprint);
        stop.written_for.as_ref().or_else(seen).filter(|_| stop.has_words()).map(String::as_str)
    }

    /// Each of these two gives the latest verdict, and whether it is about this very scene.
    pub fn on_expectation(&self, scene: &Arc<Scene>, index: usize) -> Option<(&Option<Failure>, bool)> {
        let judged =
            self.expectations.as_ref().filter(|it| it.scene.file.expect.get(index) == scene.file.expect.get(index))?;
        Some((judged.items.get(index)?, Arc::ptr_eq(&judged.scene, scene)))
    }

    pub fn on_stop(&self, scene: &Arc<Scene>, index: usize) -> Option<(&StopOutcome, bool)> {
        let judged = self.stops.as_ref()?;
        let is_same = judged.scene.file.tour.get(index)?.is_at_place_of(scene.file.tour.get(index)?);
        is_same.then(|| (&judged.items[index], Arc::ptr_eq(&judged.scene, scene)))
    }

    /// Whether a stop's step has changed since its words were written, by the latest verdict.
    pub fn is_outdated(&self, scene: &Arc<Scene>, index: usize) -> bool {
        let Some((Ok(found), _)) = self.on_stop(scene, index) else { return false };
        self.written_for(&scene.file.tour[index]).is_some_and(|written| written != found.fingerprint)
    }

    /// Whether that verdict can be relied on.
    pub fn knows_stop(&self, scene: &Arc<Scene>, index: usize) -> bool {
        self.is_as_opened(scene) || self.on_stop(scene, index).is_some_and(|(_, is_current)| is_current)
    }
}

/// `None` if it is cancelled.
fn failures(scene: &Arc<Scene>, registry: &Registry, outbox: &Outbox<Message>) -> Option<Vec<Option<Failure>>> {
    let expected = &scene.file.expect;
    if expected.is_empty() {
        return Some(Vec::new());
    }
    let view = Viewpoint::of(Arc::clone(scene)).view();
    let picture = registry.for_editing(scene).render_until(&view, &outbox.cancellation).ok()?;
    let shown = |index: usize, report, step| {
        Some(Failure { report, pixels: scene.pixels_about(&expected[index], &view, &picture), step })
    };
    let judge = Judge::new(registry, scene, &outbox.cancellation);
    let of_culling = (0..expected.len()).map(|index| match judge.culling(index) {
        Ok(unculled) => unculled.and_then(|it| shown(index, it.report, it.step.map(|step| (it.algorithm, step)))),
        Err(report) => Some(Failure { report, pixels: Vec::new(), step: None }),
    });
    let mut failures: Vec<_> = of_culling.collect();
    for (index, report) in scene.failed_expectations(&picture) {
        failures[index] = shown(index, report, None);
    }
    (!outbox.is_cancelled()).then_some(failures)
}
