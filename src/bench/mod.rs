//! Fast mode: frame times with tracing compiled out, and separate runs that tell where the time goes.

mod phases;
mod verdict;

pub use verdict::verdict;
use zstep_api::{Event, Stop, Target, View};

use crate::clock::Stopwatch;
use crate::orbit::Orbit;
use crate::replay::{Reading, Replay, Status, Tally};
use crate::setup::{Runner, Setup};
use crate::shot::Shot;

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
    pub setup: Setup,
    /// How many it used, of those that it was offered.
    pub threads: usize,
    pub prepare_ms: f64,
    pub frame_ms: Spread,
    /// The median frame, shared out as the time of a separate run with phase timers was.
    pub phases_ms: Vec<(&'static str, f64)>,
    pub tally: Tally,
    pub readings: Vec<Reading>,
    /// Writes for each pixel that shows a face.
    pub overdraw: f64,
    /// The memory of its structures, without the picture.
    pub bytes: usize,
    /// How many pixels differ, in face or depth, from the picture of the first exact algorithm that was measured.
    pub differing: Option<usize>,
}

impl Measurement {
    /// Faces that were dealt with unseen: rejected whole, or culled with an octree node.
    pub fn faces_culled(&self) -> u64 {
        self.readings
            .iter()
            .filter(|reading| matches!(reading.label, "Faces rejected" | "Faces culled"))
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

/// Measures algorithms one after another on one shot, and compares their pictures.
pub struct Bench {
    shot: Shot,
    plan: Plan,
    reference: Option<Target>,
}

impl Bench {
    pub fn new(shot: Shot, plan: Plan) -> Self {
        Self { shot, plan, reference: None }
    }

    /// How often [`Self::measure`] calls `tick`.
    pub fn ticks(&self) -> usize {
        self.plan.runs + 3
    }

    /// `tick` is called after each frame, and may stop the measurement.
    pub fn measure(&mut self, setup: &Setup, tick: &mut dyn FnMut() -> Result<(), Stop>) -> Result<Measurement, Stop> {
        let mut progress = self.begin(setup)?;
        loop {
            tick()?;
            match progress {
                Progress::Unfinished(series) => progress = self.resume(series)?,
                Progress::Done(measured) => return Ok(*measured),
            }
        }
    }

    /// Prepares an algorithm and draws its first frame.
    pub fn begin(&mut self, setup: &Setup) -> Result<Progress, Stop> {
        let view = self.shot.view();
        let start = Stopwatch::start();
        let mut runner = setup.prepare(view.world())?;
        let prepare_ms = start.ms();

        // The warm-up fills the caches and sizes the tables. Its picture is the one that is compared.
        let mut target = Target::new(view.frame());
        runner.run_fast(&view, &mut target)?;
        if setup.is_exact() && setup.built_in {
            self.reference.get_or_insert_with(|| target.clone());
        }
        let differing = self
            .reference
            .as_ref()
            .map(|right| right.samples().iter().zip(target.samples()).filter(|(a, b)| a != b).count());
        let (setup, times) = (setup.clone(), Vec::new());
        let series = Series { setup, runner, target, prepare_ms, differing, times, bytes: 0, phases_ms: None };
        Ok(Progress::Unfinished(Box::new(series)))
    }

    /// Draws one more frame: the timed ones, then one with phase timers, then one whose events are counted.
    pub fn resume(&self, mut series: Box<Series>) -> Result<Progress, Stop> {
        let frame = 1 + series.times.len() + usize::from(series.phases_ms.is_some());
        let orbit = Orbit { yaw: self.shot.orbit.yaw + self.plan.orbit * frame as f64, ..self.shot.orbit };
        let view = Shot { orbit, ..self.shot.clone() }.view();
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
    setup: Setup,
    runner: Runner,
    target: Target,
    prepare_ms: f64,
    differing: Option<usize>,
    /// In rising order.
    times: Vec<f64>,
    bytes: usize,
    phases_ms: Option<Vec<(&'static str, f64)>>,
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
        let Self { setup, mut runner, mut target, prepare_ms, differing, times, bytes, phases_ms } = self;
        let mut tally = Tally::default();
        runner.run_traced(view, &mut target, &mut |event: Event, _: u8| {
            tally.add(&event);
            Ok(())
        })?;
        let covered = target.samples().iter().filter(|sample| sample.face().is_some()).count();
        let mut readings = tally.readings(&setup.about().counters, view.world().face_count(), view.frame().height());
        readings.retain(|reading| reading.label != "Faces to come");
        Ok(Measurement {
            threads: if setup.about().threaded { setup.options.threads } else { 1 },
            setup,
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
    let (exact, inexact): (Vec<_>, Vec<_>) = measurements.iter().partition(|measured| measured.setup.is_exact());
    let listed = |some: &[&Measurement]| {
        let differing = some
            .iter()
            .filter_map(|measured| Some((&measured.setup, measured.differing.filter(|&pixels| pixels > 0)?)));
        differing
            .map(|(setup, pixels)| format!("{setup} in {}", crate::words::several(pixels, "pixel")))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let (faults, expected) = (listed(&exact), listed(&inexact));
    let mut text = match exact.iter().filter(|measured| measured.differing.is_some()).count() {
        _ if !faults.is_empty() => format!("The pictures DIFFER: {faults}."),
        0 | 1 => "There is no second exact picture to compare.".into(),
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

pub fn replay_cost(shot: &Shot, setup: &Setup) -> ReplayCost {
    const SEEKS: u64 = 300;
    let start = Stopwatch::start();
    let mut replay = Replay::record(shot, setup);
    let (record_ms, events) = (start.ms(), replay.steps.len());
    let seek = |turn: u64| {
        // Squaring scatters the targets, so that seeks go both ways and by any distance.
        let scattered = (turn * turn).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let start = Stopwatch::start();
        replay.seek(((scattered * (events as u64 + 1)) >> 32) as usize);
        start.ms()
    };
    let mut times: Vec<f64> = (1..=SEEKS).map(seek).collect();
    times.sort_by(f64::total_cmp);
    let (median_seek_ms, p99_seek_ms) = (percentile(&times, 0.5), percentile(&times, 0.99));
    ReplayCost {
        events,
        record_ms,
        median_seek_ms,
        p99_seek_ms,
        bytes: replay.bytes,
        complete: replay.status == Status::Complete,
    }
}
