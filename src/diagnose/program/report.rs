//! What an inquiry has found.

use zstep_api::Stop;

use super::faults::Fault;
use super::finding::Finding;
use super::inquiry::{Fit, Inquiry};
use super::topic::Topic;
use crate::run::Program;
use crate::text::{listed, pluralize};

/// What a program has been tried on, each with the probe that shows so.
const TRIED: [(&str, &str); 9] = [
    ("samples", "single triangles"),
    ("seams", "samples on edges"),
    ("notch", "concave polygons"),
    ("borders", "the picture's borders"),
    ("slopes", "depth"),
    ("layers", "intervals"),
    ("holes", "culling"),
    ("swarm", "crowds"),
    ("near", "perspective"),
];

pub struct Report {
    /// The flags with which the program has been seen to have no fault, in place of some of those that it was given.
    pub cured_by: Option<String>,
    /// How the program differs from zstep with no fault, each way with its id if it has one.
    pub conventions: Vec<(Option<&'static str>, String)>,
    /// Whether the program drew well enough for its conventions to show.
    pub knows_conventions: bool,
    pub findings: Vec<Finding>,
    /// The probes, each with its number of cases.
    pub tried: Vec<(&'static str, usize)>,
    pub notes: Vec<String>,
}

impl Report {
    pub(super) fn of(inquiry: Inquiry) -> Result<Self, Stop> {
        let mut conventions = inquiry.filling.conventions.differences();
        if inquiry.fit < Fit::Rough {
            // They are then only the best fit, which serves to compare with.
            conventions.retain(|(id, _)| *id == Some("later-wins-ties"));
        }
        // Its own projection moves an edge by a hair, so which side a sample falls on may be chance.
        conventions.retain(|(id, _)| id.is_some() || !inquiry.program.gets_world);
        let (unknown, named): (Vec<_>, Vec<_>) = inquiry.evidence.iter().partition(|it| it.fault == Fault::Unknown);
        // What a named fault leaves unexplained in its own topic, or among several polygons, may still be its doing.
        let is_apart = |puzzle: Topic| named.iter().all(|it| ![it.topic, Topic::Hiding].contains(&puzzle));
        let unknown = unknown.into_iter().find(|puzzle| is_apart(puzzle.topic));
        let findings = named.into_iter().chain(unknown).map(|it| Finding::of(it, inquiry.filling.conventions));
        let findings = findings.collect::<Result<_, _>>()?;
        let left =
            inquiry.leaves_test.then(|| "It leaves the depth test to zstep, so its depths were not judged.".into());
        let printed = inquiry.printed.map(|line| format!("It prints text that is no event, such as: {line}"));
        Ok(Self {
            cured_by: None,
            conventions,
            knows_conventions: inquiry.fit >= Fit::Rough,
            findings,
            tried: inquiry.tried,
            notes: left.into_iter().chain(printed).collect(),
        })
    }

    pub(super) fn note_cure(&mut self, given: &Program, curing: &Program) {
        let mut flags = curing.input_flags();
        flags.retain(|flag| !given.input_flags().contains(flag));
        flags.extend((given.larger_is_nearer && !curing.larger_is_nearer).then(|| "--nearer smaller".into()));
        self.cured_by = Some(flags.join(" "));
    }

    /// What is said before all else.
    pub fn of_flags(&self) -> Option<String> {
        let flags = self.cured_by.as_ref()?;
        Some(format!("With {flags} it has no fault. If that is the input that it is written for, leave it as it is."))
    }

    /// The conventions in a sentence.
    pub fn of_conventions(&self) -> String {
        let ways: Vec<&str> = self.conventions.iter().map(|(_, text)| text.as_str()).collect();
        match (self.knows_conventions, ways.is_empty()) {
            (false, _) if self.tried.iter().any(|(name, _)| *name == "layers") => {
                "No known conventions give its pixels, so its depths and its culling are held against its own pictures."
                    .into()
            }
            (false, _) => "Its conventions cannot be told until its triangles come out whole.".into(),
            (true, true) if self.findings.is_empty() => "Its conventions are zstep's own.".into(),
            (true, true) => "No convention other than zstep's shows in it.".into(),
            (true, false) => {
                format!("It {}. None of that is a fault, and the rest is judged by it.", ways.join("; it "))
            }
        }
    }

    pub fn verdict(&self) -> String {
        match self.findings.len() {
            0 => {
                let is_tried = |(probe, _): &&(&str, &str)| self.tried.iter().any(|(name, _)| name == probe);
                let tried: Vec<String> = TRIED.iter().filter(is_tried).map(|(_, what)| (*what).into()).collect();
                let scenes = pluralize(self.tried.iter().map(|(_, cases)| cases).sum::<usize>(), "small scene");
                format!("No fault in {scenes}, which try {}. Hold it against a real model with `diff`.", listed(&tried))
            }
            1 => "One fault. It may hide another, so diagnose again once it is fixed.".into(),
            faults => format!("{faults} faults. They may hide others, so diagnose again once they are fixed."),
        }
    }
}
