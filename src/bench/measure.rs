//! Frame times with tracing compiled out, and separate runs that tell where the time goes.

use zstep_api::internal::RunFacts;
use zstep_api::{Event, PhaseGroup, Sample, Sink, Stop, Target, View};

use super::rejections::Rejections;
use super::spread::{Spread, time_frame};
use super::{Naming, phases};
use crate::families::{Reading, Tally, Transformed};
use crate::platform::{Cancellation, Stopwatch};
use crate::run::{ChosenAlgorithm, Orbit, Runner, Viewpoint};

/// How to measure.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub runs: usize,
    /// Degrees that the camera turns between frames.
    pub orbit: f64,
}

/// The counters that mean the same for every algorithm.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Each face counts once.
    pub faces_transformed: u64,
    /// Comparisons of a polygon's depth with another depth at one pixel.
    pub depth_tests: u64,
    pub pixels_written: u64,
}

/// All times are in milliseconds.
#[derive(Clone)]
pub struct Measurement {
    pub algorithm: ChosenAlgorithm,
    /// How many it used, of those that it was offered.
    pub threads: usize,
    pub prepare_ms: f64,
    pub frame_ms: Spread,
    /// The median frame, shared out as the time of a separate run with phase timers was.
    /// Every phase that was entered, so that a script finds the same keys in each run.
    pub phases_ms: Vec<(&'static str, f64)>,
    pub work: Work,
    /// Its own counters.
    pub readings: Vec<Reading>,
    /// Writes for each pixel that shows a face.
    pub overdraw: f64,
    /// The memory of its structures, without the picture.
    pub bytes: usize,
    /// How many pixels differ, in face or depth, from the right picture: in the first frame, or in the last timed one
    /// if there they are more.
    pub differing: usize,
    /// False for the algorithm that gave the right picture.
    pub is_compared: bool,
    /// For a user's program. Its work, its memory and what it prepares are then not known.
    pub program: Option<RunFacts>,
}

impl Measurement {
    /// The faces that were skipped as hidden before they were drawn: with a node, or on their own.
    pub fn faces_culled(&self) -> u64 {
        let is_cull = |reading: &&Reading| ["faces_culled", "faces_rejected"].contains(&reading.id.as_str());
        self.readings.iter().filter(is_cull).map(|reading| reading.value).sum()
    }

    /// What the time of a user's program stands for.
    pub fn about_program(&self, name: Naming) -> Option<String> {
        let facts = self.program?;
        let name = name(&self.algorithm);
        Some(match (facts.frame_ms, facts.gets_world) {
            (None, _) => format!(
                "The time of {name} includes starting the program, and the pipe to and from it. With the hook's frame(), it would not."
            ),
            (_, true) => format!("The time of {name} is its own, for what it does within frame()."),
            (_, false) => format!(
                "The time of {name} is its own, for what it does within frame(). It lacks the projection, which zstep does for it unless it has --space world."
            ),
        })
    }

    /// The phases that took enough time to be worth showing.
    pub fn notable_phases(&self) -> impl Iterator<Item = &(&'static str, f64)> {
        self.phases_ms.iter().filter(|(_, ms)| *ms >= self.frame_ms.median / 2000.0)
    }

    pub fn phases_in(&self, group: PhaseGroup) -> impl Iterator<Item = &(&'static str, f64)> {
        self.phases_ms.iter().filter(move |(phase, _)| self.algorithm.about().group_of(phase) == group)
    }

    pub fn ms_in(&self, group: PhaseGroup) -> f64 {
        self.phases_in(group).map(|(_, ms)| ms).sum()
    }

    pub fn has_phase_in(&self, group: PhaseGroup) -> bool {
        self.phases_in(group).next().is_some()
    }
}

/// Measures algorithms one after another on one viewpoint, and compares their pictures.
pub struct Bench {
    viewpoint: Viewpoint,
    plan: Plan,
    /// Gives the right picture, unless an algorithm that can be trusted with that is measured first.
    plain: ChosenAlgorithm,
    /// Each with its frame's number.
    right_pictures: Vec<(usize, Target)>,
    /// Ends the frame in hand.
    pub cancellation: Cancellation,
}

impl Bench {
    pub fn new(viewpoint: Viewpoint, plan: Plan, plain: ChosenAlgorithm) -> Self {
        Self { viewpoint, plan, plain, right_pictures: Vec::new(), cancellation: Cancellation::default() }
    }

    /// How often [`Self::measure`] calls `tick`.
    pub fn ticks(&self) -> usize {
        self.plan.runs + 3
    }

    /// `tick` is called after each frame, and may stop the measurement.
    pub fn measure(
        &mut self,
        algorithm: &ChosenAlgorithm,
        tick: &mut dyn FnMut() -> Result<(), Stop>,
    ) -> Result<Measurement, Stop> {
        let mut progress = self.begin(algorithm)?;
        loop {
            tick()?;
            match progress {
                Progress::Unfinished(series) => progress = self.resume(series)?,
                Progress::Done(measured) => return Ok(*measured),
            }
        }
    }

    /// Prepares an algorithm and draws its first frame.
    pub fn begin(&mut self, algorithm: &ChosenAlgorithm) -> Result<Progress, Stop> {
        let view = self.viewpoint.view();
        let start = Stopwatch::start();
        let mut runner = algorithm.prepare(&view)?.until(&self.cancellation);
        let prepare_ms = start.ms();

        // The warm-up fills the caches and sizes the tables.
        let mut target = Target::new(view.frame());
        runner.run_fast(&view, &mut target)?;
        let mut series = Box::new(Series {
            algorithm: algorithm.clone(),
            runner,
            target,
            prepare_ms,
            differing: 0,
            is_compared: false,
            times: Vec::new(),
            bytes: 0,
            phases_ms: None,
        });
        self.compare(&mut series, 0)?;
        Ok(Progress::Unfinished(series))
    }

    /// Draws one more frame: the timed ones, then one with phase timers, then one whose events are counted.
    pub fn resume(&mut self, mut series: Box<Series>) -> Result<Progress, Stop> {
        series.runner = series.runner.until(&self.cancellation);
        let frame = 1 + series.times.len() + usize::from(series.phases_ms.is_some());
        let view = self.view_of(frame);
        if frame <= self.plan.runs {
            series.times.push(time_frame(&mut series.runner, &view, &mut series.target)?);
            // An algorithm that remembers frames can be right in the first, and wrong in those that are timed.
            if frame == self.plan.runs {
                self.compare(&mut series, frame)?;
            }
        } else if series.phases_ms.is_none() {
            series.time_phases(&view)?;
        } else {
            return series.count_events(&view).map(|measured| Progress::Done(Box::new(measured)));
        }
        Ok(Progress::Unfinished(series))
    }

    fn view_of(&self, frame: usize) -> View {
        let orbit = Orbit { yaw: self.viewpoint.orbit.yaw + self.plan.orbit * frame as f64, ..self.viewpoint.orbit };
        Viewpoint { orbit, ..self.viewpoint.clone() }.view()
    }

    /// Holds the picture that a series has just drawn against the right one.
    fn compare(&mut self, series: &mut Series, frame: usize) -> Result<(), Stop> {
        let frame = if self.plan.orbit == 0.0 { 0 } else { frame };
        if self.right_pictures.iter().all(|(known, _)| *known != frame) {
            let algorithm = &series.algorithm;
            if algorithm.is_exact() && algorithm.built_in && !series.runner.plugin.remembers_frames() {
                self.right_pictures.push((frame, series.target.clone()));
                return Ok(());
            }
            self.right_pictures.push((frame, self.plain.render_until(&self.view_of(frame), &self.cancellation)?));
            series.is_compared = true;
        }
        series.is_compared |= series.times.is_empty();
        // A program's depths are not its own.
        let has_depths = series.runner.plugin.remarks().is_none();
        let differs = |(a, b): &(&Sample, &Sample)| if has_depths { a != b } else { a.face() != b.face() };
        for (_, right) in self.right_pictures.iter().filter(|(known, _)| *known == frame) {
            let differing = right.samples().iter().zip(series.target.samples()).filter(differs).count();
            series.differing = series.differing.max(differing);
        }
        Ok(())
    }
}

/// A measurement goes frame by frame, so that a browser can draw in between.
pub enum Progress {
    Unfinished(Box<Series>),
    Done(Box<Measurement>),
}

/// What the frames of one algorithm have shown so far.
pub struct Series {
    algorithm: ChosenAlgorithm,
    runner: Runner,
    target: Target,
    prepare_ms: f64,
    differing: usize,
    is_compared: bool,
    times: Vec<f64>,
    bytes: usize,
    phases_ms: Option<Vec<(&'static str, f64)>>,
}

impl Series {
    fn time_phases(&mut self, view: &View) -> Result<(), Stop> {
        self.bytes = self.runner.plugin.bytes();
        let median = Spread::of(&self.times).median;
        if self.runner.own_frame_ms().is_some() {
            self.phases_ms = Some(vec![("own_frame", median)]);
            return Ok(());
        }
        // One interruption can spoil a short frame, so the quickest of a few counts.
        let mut timers = Vec::new();
        for _ in 0..if median < 20.0 { 3 } else { 1 } {
            let mut timer = phases::Timer::start();
            self.runner.run_traced(view, &mut self.target, &mut timer)?;
            timers.push(timer.stopped());
        }
        let quickest = timers.iter().min_by(|a, b| a.ms().total_cmp(&b.ms()));
        self.phases_ms = Some(quickest.map_or(Vec::new(), |timer| timer.share_out(median)));
        Ok(())
    }

    fn count_events(self, view: &View) -> Result<Measurement, Stop> {
        let Self { algorithm, mut runner, mut target, prepare_ms, differing, is_compared, times, bytes, phases_ms } =
            self;
        let about = algorithm.about();
        let faces = view.world().face_count();
        let rejections = runner.plugin.remarks().map(|_| Rejections::default());
        let mut counter = Counter(Tally::default(), Transformed::new(about, runner.plugin.octree()), rejections);
        runner.run_traced(view, &mut target, &mut counter)?;
        let Counter(tally, transformed, rejections) = counter;
        let covered = target.samples().iter().filter(|sample| sample.face().is_some()).count();
        let mut readings = tally.readings(about, view);
        readings.retain(|reading| reading.id != "faces_to_come");
        readings.extend(rejections.map(|it| Reading::new(None, "faces_rejected", "Faces rejected", it.count())));
        let work = Work {
            faces_transformed: transformed.count(faces),
            depth_tests: tally.depth_tests(about),
            pixels_written: tally.pixels_written,
        };
        Ok(Measurement {
            threads: if algorithm.about().threaded { algorithm.options.threads } else { 1 },
            algorithm,
            prepare_ms,
            frame_ms: Spread::of(&times),
            phases_ms: phases_ms.unwrap_or_default(),
            overdraw: tally.pixels_written as f64 / covered.max(1) as f64,
            work,
            readings,
            bytes,
            differing,
            is_compared,
            program: runner.plugin.remarks().map(|remarks| remarks.facts()),
        })
    }
}

struct Counter(Tally, Transformed, Option<Rejections>);

impl Sink for Counter {
    fn step(&mut self, event: Event, _: u8) -> Result<(), Stop> {
        self.0.add(&event);
        self.1.see(&event);
        if let Some(rejections) = &mut self.2 {
            rejections.see(&event);
        }
        Ok(())
    }

    fn count_depth_tests(&mut self, tests: u32) {
        self.0.counted_tests += u64::from(tests);
    }
}
