//! What is known about a program so far. Each question is asked so that the answers before it cannot spoil it.

use zstep_api::Stop;

use super::faults::Fault;
use super::filling::Filling;
use super::layout::{Detours, Layout};
use super::mistakes::{Mistakes, Spared};
use super::trial::{Limits, Trial};
use crate::diagnose::pixels::Pixel;
use crate::run::ChosenAlgorithm;

/// Faults of one topic can cause each other's symptoms, and those of different topics cannot.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Coverage,
    Depth,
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
    /// The program, with the options that undo what is known of it.
    pub algorithm: ChosenAlgorithm,
    pub limits: Limits<'a>,
    /// Hears the name of each probe as it begins.
    pub progress: &'a mut dyn FnMut(&'static str),
    pub detours: Detours,
    pub filling: Filling,
    /// Whether `filling` has been seen to hold.
    pub knows_filling: bool,
    /// Whether it has been seen to draw the samples on slanting left edges, and those on right ones.
    pub closed_sides: [bool; 2],
    /// Whether it loses pixels at the left, the right, the top and the bottom of a polygon's box.
    pub short_sides: [bool; 4],
    pub topic: Topic,
    pub evidence: Vec<Evidence>,
    pub notes: Vec<String>,
    pub printed: Option<String>,
    pub goes_up: bool,
    pub leaves_test: bool,
}

impl Inquiry<'_> {
    pub fn run(&mut self, probe: &'static str) -> Result<Vec<Trial>, Stop> {
        self.run_with(probe, self.detours)
    }

    pub fn run_with(&mut self, probe: &'static str, detours: Detours) -> Result<Vec<Trial>, Stop> {
        (self.progress)(probe);
        let trials = Trial::run_all(probe, detours, &self.algorithm, self.limits)?;
        self.printed = self.printed.take().or_else(|| trials.iter().find_map(|trial| trial.printed.clone()));
        Ok(trials)
    }

    /// The same, for a probe on which no known fault makes a program crash. `None` if this one does.
    pub fn run_to_end(&mut self, probe: &'static str) -> Result<Option<Vec<Trial>>, Stop> {
        let trials = self.run(probe)?;
        let Some(crashed) = trials.iter().find(|trial| trial.crash.is_some()) else { return Ok(Some(trials)) };
        self.find(Fault::Unknown, "", crashed, Vec::new());
        Ok(None)
    }

    pub fn run_case(&self, probe: &'static str, case: usize, detours: Detours) -> Result<Trial, Stop> {
        Trial::run(Layout { probe, case: Some(case), detours }, &self.algorithm, self.limits)
    }

    /// Keeps the first evidence of each fault, and of an unknown one in each topic.
    pub fn find(&mut self, fault: Fault, observation: impl Into<String>, trial: &Trial, pixels: Vec<Pixel>) {
        let is_known = if fault == Fault::Unknown { self.is_puzzled() } else { self.has(fault) };
        if !is_known {
            let observation = observation.into();
            self.evidence.push(Evidence { fault, topic: self.topic, observation, trial: trial.clone(), pixels });
        }
    }

    pub fn has(&self, fault: Fault) -> bool {
        self.evidence.iter().any(|known| known.fault == fault)
    }

    /// Whether something of the present topic is unexplained, and so could be behind any later symptom.
    pub fn is_puzzled(&self) -> bool {
        self.evidence.iter().any(|known| known.fault == Fault::Unknown && known.topic == self.topic)
    }

    /// Where the faults found so far may show.
    pub fn spared(&self) -> Spared {
        Spared { vertex_rows: self.has(Fault::VertexTwice), box_sides: self.short_sides, depth_reach: 0.0 }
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
    judged
        .filter(|(trial, mistakes)| trial.crash.is_some() || trial.outside.is_some() || !mistakes.is_empty())
        .collect()
}
