//! Frame times with tracing compiled out, and separate runs that tell where the time goes.

use zstep_api::{Event, Sample, Stop, Target, View};

use super::phases;
use crate::platform::{Cancellation, Stopwatch};
use crate::replay::{Reading, Replay, Status, Tally};
use crate::run::Orbit;
use crate::run::Viewpoint;
use crate::run::{ChosenAlgorithm, Runner};
use crate::text::{Name, several};

/// How to measure.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub runs: usize,
    /// Degrees that the camera turns between frames.
    pub orbit: f64,
}

#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Spread {
    pub min: f64,
    pub median: f64,
    pub max: f64,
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
    pub phases_ms: Vec<(Name, f64)>,
    pub tally: Tally,
    pub readings: Vec<Reading>,
    /// Writes for each pixel that shows a face.
    pub overdraw: f64,
    /// The memory of its structures, without the picture.
    pub bytes: usize,
    /// How many pixels differ, in face or depth, from the right picture.
    pub differing: usize,
}

impl Measurement {
    /// The phases that took enough time to be worth showing.
    pub fn notable_phases(&self) -> impl Iterator<Item = &(Name, f64)> {
        self.phases_ms.iter().filter(|(_, ms)| *ms >= self.frame_ms.median / 2000.0)
    }

    /// Faces that were dealt with unseen: rejected whole, or culled with an octree node.
    pub fn faces_culled(&self) -> u64 {
        self.readings
            .iter()
            .filter(|reading| matches!(&*reading.name.id, "faces_rejected" | "faces_culled"))
            .map(|reading| reading.value)
            .sum()
    }

    /// Comparisons of depth, with a pixel or with a cell of a pyramid.
    pub fn depth_tests(&self) -> u64 {
        self.tally.depth_tests + self.tally.cells_tested
    }
}

fn percentile(sorted: &[f64], share: f64) -> f64 {
    sorted[((sorted.len() as f64 * share) as usize).min(sorted.len() - 1)]
}

/// Measures algorithms one after another on one viewpoint, and compares their pictures.
pub struct Bench {
    viewpoint: Viewpoint,
    plan: Plan,
    /// Gives the right picture, unless a built-in exact algorithm is measured first.
    plain: ChosenAlgorithm,
    reference: Option<Target>,
    /// Ends the frame in hand.
    pub cancellation: Cancellation,
}

impl Bench {
    pub fn new(viewpoint: Viewpoint, plan: Plan, plain: ChosenAlgorithm) -> Self {
        Self { viewpoint, plan, plain, reference: None, cancellation: Cancellation::default() }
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

        // The warm-up fills the caches and sizes the tables. Its picture is the one that is compared.
        let mut target = Target::new(view.frame());
        runner.run_fast(&view, &mut target)?;
        let right = match self.reference.take() {
            Some(right) => right,
            None if algorithm.is_exact() && algorithm.built_in => target.clone(),
            None => self.plain.render_until(&view, &self.cancellation)?,
        };
        // A program's depths are not its own.
        let has_depths = runner.plugin.remarks().is_none();
        let differs = |(a, b): &(&Sample, &Sample)| if has_depths { a != b } else { a.face() != b.face() };
        let differing = right.samples().iter().zip(target.samples()).filter(differs).count();
        self.reference = Some(right);
        let algorithm = algorithm.clone();
        let times = Vec::new();
        let series = Series { algorithm, runner, target, prepare_ms, differing, times, bytes: 0, phases_ms: None };
        Ok(Progress::Unfinished(Box::new(series)))
    }

    /// Draws one more frame: the timed ones, then one with phase timers, then one whose events are counted.
    pub fn resume(&self, mut series: Box<Series>) -> Result<Progress, Stop> {
        series.runner = series.runner.until(&self.cancellation);
        let frame = 1 + series.times.len() + usize::from(series.phases_ms.is_some());
        let orbit = Orbit { yaw: self.viewpoint.orbit.yaw + self.plan.orbit * frame as f64, ..self.viewpoint.orbit };
        let view = Viewpoint { orbit, ..self.viewpoint.clone() }.view();
        if series.times.len() < self.plan.runs {
            series.time_frame(&view)?;
        } else if series.phases_ms.is_none() {
            series.time_phases(&view)?;
        } else {
            return series.count_events(&view).map(|measured| Progress::Done(Box::new(measured)));
        }
        Ok(Progress::Unfinished(series))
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
    /// In rising order.
    times: Vec<f64>,
    bytes: usize,
    phases_ms: Option<Vec<(Name, f64)>>,
}

impl Series {
    fn time_frame(&mut self, view: &View) -> Result<(), Stop> {
        let start = Stopwatch::start();
        self.runner.run_fast(view, &mut self.target)?;
        let ms = start.ms();
        self.times.insert(self.times.partition_point(|&time| time < ms), ms);
        Ok(())
    }

    fn time_phases(&mut self, view: &View) -> Result<(), Stop> {
        self.bytes = self.runner.plugin.bytes();
        let mut timer = phases::Timer::start();
        self.runner.run_traced(view, &mut self.target, &mut timer)?;
        self.phases_ms = Some(timer.share_out(percentile(&self.times, 0.5)));
        Ok(())
    }

    fn count_events(self, view: &View) -> Result<Measurement, Stop> {
        let Self { algorithm, mut runner, mut target, prepare_ms, differing, times, bytes, phases_ms } = self;
        let mut tally = Tally::default();
        runner.run_traced(view, &mut target, &mut |event: Event, _: u8| {
            tally.add(&event);
            Ok(())
        })?;
        let covered = target.samples().iter().filter(|sample| sample.face().is_some()).count();
        let mut readings =
            tally.readings(&algorithm.about().counters, view.world().face_count(), view.frame().height());
        readings.retain(|reading| reading.name.id != "faces_to_come");
        Ok(Measurement {
            threads: if algorithm.about().threaded { algorithm.options.threads } else { 1 },
            algorithm,
            prepare_ms,
            frame_ms: Spread { min: times[0], median: percentile(&times, 0.5), max: times[times.len() - 1] },
            phases_ms: phases_ms.unwrap_or_default(),
            overdraw: tally.pixels_written as f64 / covered.max(1) as f64,
            tally,
            readings,
            bytes,
            differing,
        })
    }
}

/// Whether the pictures agree, in a sentence, and whether those of all exact algorithms do.
pub fn agreement(measurements: &[Measurement]) -> (String, bool) {
    let (exact, inexact): (Vec<_>, Vec<_>) = measurements.iter().partition(|measured| measured.algorithm.is_exact());
    let listed = |some: &[&Measurement]| {
        some.iter()
            .filter(|measured| measured.differing > 0)
            .map(|measured| format!("{} in {}", measured.algorithm, several(measured.differing, "pixel")))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let faults = listed(&exact);
    let expected = listed(&inexact);
    let mut text = match exact.len() {
        _ if !faults.is_empty() => format!("The pictures DIFFER: {faults}."),
        1 if !exact[0].algorithm.built_in => format!("The picture of {} is the right one.", exact[0].algorithm),
        0 | 1 => "There is no second exact picture to compare.".into(),
        2 => "The pictures of both exact algorithms agree to the bit.".into(),
        compared => format!("The pictures of all {compared} exact algorithms agree to the bit."),
    };
    if !expected.is_empty() {
        text += &format!(" Not exact, and different: {expected}.");
    }
    (text, faults.is_empty())
}

/// What it takes to record a run and to scrub through it.
#[derive(Clone, Debug)]
pub struct ReplayCost {
    pub events: usize,
    pub record_ms: f64,
    pub median_seek_ms: f64,
    pub p99_seek_ms: f64,
    pub bytes: usize,
    pub complete: bool,
}

pub fn replay_cost(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> ReplayCost {
    const SEEKS: u64 = 300;
    let start = Stopwatch::start();
    let mut replay = Replay::record(viewpoint, algorithm);
    let record_ms = start.ms();
    let events = replay.steps.len();
    let seek = |turn: u64| {
        // Squaring scatters the targets, so that seeks go both ways and by any distance.
        let scattered = (turn * turn).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let start = Stopwatch::start();
        replay.seek(((scattered * (events as u64 + 1)) >> 32) as usize);
        start.ms()
    };
    let mut times: Vec<f64> = (1..=SEEKS).map(seek).collect();
    times.sort_by(f64::total_cmp);
    let median_seek_ms = percentile(&times, 0.5);
    let p99_seek_ms = percentile(&times, 0.99);
    ReplayCost {
        events,
        record_ms,
        median_seek_ms,
        p99_seek_ms,
        bytes: replay.bytes,
        complete: replay.status == Status::Complete,
    }
}
