//! What is known about a program so far. Each question is asked so that the answers before it cannot spoil it.

use zstep_api::Stop;

use super::faults::Fault;
use super::filling::Filling;
use super::layout::{Detours, Layout};
use super::mistakes::{Mistakes, Spared, WELL_INSIDE};
use super::probes::probe;
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Program};

/// How well a filling explains the program's single triangles.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Fit {
    /// It draws them elsewhere than they are, so a tilted one's depth at a pixel is not known.
    Strays,
    Unknown,
    /// It holds, but pixels beside an edge cannot be judged by it.
    Rough,
    Exact,
}

/// A fault with the trial that shows it.
pub struct Evidence {
    pub fault: Fault,
    pub topic: Topic,
    /// What the whole probe has shown, if that adds to what one pixel shows.
    pub observation: String,
    pub trial: Trial,
    /// The pixels that are wrong for this reason.
    pub pixels: Vec<Pixel>,
}

pub struct Inquiry<'a> {
    /// The program with its flags, and with those that would spare it what has been found.
    pub program: Program,
    /// What runs it, with the options that undo what is known of it.
    pub algorithm: ChosenAlgorithm,
    cancellation: &'a Cancellation,
    /// Hears the name of each probe as it begins.
    progress: &'a mut dyn FnMut(&'static str),
    /// The probes so far, each with its number of cases.
    pub tried: Vec<(&'static str, usize)>,
    /// A program that has hung is not kept waiting for again.
    has_hung: bool,
    pub detours: Detours,
    pub filling: Filling,
    pub fit: Fit,
    /// Whether it has been seen to draw the samples on slanting left edges, and those on right ones.
    pub closed_sides: [bool; 2],
    /// Whether it loses pixels at the left, the right, the top and the bottom of a polygon's box.
    pub short_sides: [bool; 4],
    pub evidence: Vec<Evidence>,
    pub printed: Option<String>,
    pub goes_up: bool,
    pub leaves_test: bool,
}

impl<'a> Inquiry<'a> {
    pub fn new(
        program: &Program,
        algorithm: &ChosenAlgorithm,
        cancellation: &'a Cancellation,
        progress: &'a mut dyn FnMut(&'static str),
    ) -> Self {
        Self {
            program: program.clone(),
            algorithm: algorithm.clone(),
            cancellation,
            progress,
            tried: Vec::new(),
            has_hung: false,
            detours: Detours::default(),
            filling: Filling::default(),
            fit: Fit::Unknown,
            closed_sides: [false; 2],
            short_sides: [false; 4],
            evidence: Vec::new(),
            printed: None,
            goes_up: false,
            leaves_test: false,
        }
    }

    /// The layouts of a probe's cases, which are about to be tried.
    pub fn begin(&mut self, name: &'static str) -> Vec<Layout> {
        (self.progress)(name);
        let probe = probe(name).expect("only probes that exist are asked for");
        let cases = (probe.cases)().len();
        if self.tried.iter().all(|(known, _)| *known != name) {
            self.tried.push((name, cases));
        }
        (0..cases).map(|case| Layout::of(probe, Some(case), self.detours)).collect()
    }

    pub fn run_once(&mut self, layout: Layout) -> Result<Trial, Stop> {
        let trial = Trial::run(layout, &self.algorithm, &self.program, self.cancellation)?;
        self.printed = self.printed.take().or(trial.printed.clone().filter(|_| trial.has_drawn()));
        self.has_hung |= trial.has_hung;
        Ok(trial)
    }

    /// Runs one case. If the program crashes for the size of the picture alone, it gets squares from then on.
    pub fn run_case(&mut self, layout: Layout) -> Result<Trial, Stop> {
        let layout = Layout { detours: Detours { square: self.detours.square, ..layout.detours }, ..layout };
        let trial = self.run_once(layout.clone())?;
        // A larger picture would also cure a crash on a polygon that reaches out of this one.
        if trial.crash.is_none() || trial.has_hung || layout.detours.square || trial.reaches_out() {
            return Ok(trial);
        }
        let squared = self.run_once(Layout { detours: Detours { square: true, ..layout.detours }, ..layout })?;
        if squared.crash.is_some() {
            return Ok(trial);
        }
        let odd = self.begin("odd").swap_remove(0);
        let odd = self.run_once(Layout { detours: Detours { inside: true, ..odd.detours }, ..odd })?;
        let is_about_sizes = trial.frame().width() == trial.frame().height() || odd.crash.is_some();
        self.switch_to_squares(if is_about_sizes { Fault::OddSize } else { Fault::Unknown }, &trial);
        Ok(squared)
    }

    /// Finds a fault in a trial that a square picture has cured, and keeps to such pictures.
    pub fn switch_to_squares(&mut self, fault: Fault, trial: &Trial) {
        self.find(fault, "It is right once the picture is a square whose side is a power of two.", trial, Vec::new());
        self.detours.square = true;
    }

    /// Runs every case of a probe, up to any that hangs. They share one run where they can, but one that goes wrong
    /// there is run again on its own, since it may have been culled by another.
    pub fn run(&mut self, name: &'static str) -> Result<Vec<Trial>, Stop> {
        let layouts = self.begin(name);
        let mut shared = Vec::new();
        if layouts[0].probe.shares_runs && layouts.len() > 1 && !self.detours.square {
            let together = self.run_once(Layout { case: None, ..layouts[0].clone() })?;
            if !together.has_broken_out() {
                shared = together.share_out(self.program.gets_world)?;
            }
        }
        let mut shared = shared.into_iter();
        let mut trials = Vec::<Trial>::new();
        for layout in layouts {
            if trials.last().is_some_and(|trial| trial.has_hung) {
                break;
            }
            let is_right = |trial: &Trial| self.failures(std::slice::from_ref(trial)).is_empty();
            let trial = shared.next().filter(is_right);
            trials.push(trial.map_or_else(|| self.run_case(layout), Ok)?);
        }
        Ok(trials)
    }

    /// The same, for a probe on which no known fault makes a program crash. `None` if this one does.
    pub fn run_to_end(&mut self, probe: &'static str) -> Result<Option<Vec<Trial>>, Stop> {
        let trials = self.run(probe)?;
        let Some(crashed) = trials.iter().find(|trial| trial.crash.is_some()) else { return Ok(Some(trials)) };
        self.find(Fault::Unknown, "", crashed, Vec::new());
        Ok(None)
    }

    pub fn has_hung(&self) -> bool {
        self.has_hung
    }

    /// Keeps the first evidence of each fault, and of an unknown one in each topic.
    pub fn find(&mut self, fault: Fault, observation: impl Into<String>, trial: &Trial, pixels: Vec<Pixel>) {
        let topic = fault.topic().unwrap_or(trial.layout.probe.topic);
        let is_known = if fault == Fault::Unknown { self.is_puzzled(topic) } else { self.has(fault) };
        if !is_known {
            let observation = observation.into();
            self.evidence.push(Evidence { fault, topic, observation, trial: trial.clone(), pixels });
        }
    }

    pub fn has(&self, fault: Fault) -> bool {
        self.evidence.iter().any(|known| known.fault == fault)
    }

    pub fn has_any(&self, faults: &[Fault]) -> bool {
        faults.iter().any(|&fault| self.has(fault))
    }

    pub fn has_fault_of(&self, topic: Topic) -> bool {
        self.evidence.iter().any(|known| known.topic == topic)
    }

    /// Whether something of a topic is unexplained, and so could be behind any later symptom.
    pub fn is_puzzled(&self, topic: Topic) -> bool {
        self.evidence.iter().any(|known| known.fault == Fault::Unknown && known.topic == topic)
    }

    /// Where the faults found so far may show.
    pub fn spared(&self) -> Spared {
        let is_exact = self.fit == Fit::Exact && self.evidence.is_empty() && !self.leaves_test && !self.detours.whole;
        Spared {
            vertex_rows: self.has(Fault::VertexTwice),
            box_sides: self.short_sides,
            margin: if self.fit == Fit::Exact { 0.0 } else { WELL_INSIDE },
            misses_small_faces: true,
            depth_reach: if is_exact { 0.0 } else { WELL_INSIDE + 1.0 },
        }
    }

    /// The trials that went wrong in places where the faults found so far do not show.
    pub fn failures<'t>(&self, trials: &'t [Trial]) -> Vec<(&'t Trial, Mistakes)> {
        failures(trials, self.filling, self.spared())
    }

    /// Finds an unknown fault in the first of some trials that went wrong. Tells whether none did.
    pub fn expect_right(&mut self, trials: &[Trial], observation: &str) -> bool {
        let Some((trial, mistakes)) = self.failures(trials).into_iter().next() else { return true };
        self.find(Fault::Unknown, observation, trial, mistakes.all());
        false
    }

    pub fn gets_triangles(&self) -> bool {
        self.algorithm.wants_triangles()
    }

    /// Gives the program's option with two values the other one.
    pub fn switch(&mut self, option: &str, values: [&str; 2]) {
        let other = values[usize::from(self.algorithm.options.get(option) == values[0])];
        self.algorithm.set(option, other).expect("a program has these options");
    }
}

pub fn failures(trials: &[Trial], filling: Filling, spared: Spared) -> Vec<(&Trial, Mistakes)> {
    let judged = trials.iter().map(|trial| (trial, Mistakes::of(trial, filling, spared)));
    judged.filter(|(trial, mistakes)| trial.has_broken_out() || !mistakes.is_empty()).collect()
}
