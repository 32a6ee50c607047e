//! A probe as a scene, and the name under which any command opens it.

use std::fmt::{self, Write};

use glam::{DVec2, DVec3};

use super::probes::{FARTHEST, PROBES, Shape, probe};
use crate::scene::{Diagnostic, Source};

const PREFIX: &str = "probe:";

/// Changes to a probe that keep a fault which is known already out of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detours {
    /// The way round that all polygons run, if they must run alike.
    pub clockwise: Option<bool>,
    /// Whether all depths are moved to below 0.
    pub negative: bool,
    /// What each row adds to the depth, so that a row can be nearer than the one before.
    pub tilt: i8,
    /// Whether vertices are whole numbers.
    pub whole: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub probe: &'static str,
    /// With none, all cases stand side by side.
    pub case: Option<usize>,
    pub detours: Detours,
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{PREFIX}{}", self.probe)?;
        if let Some(case) = self.case {
            write!(out, ":{}", case + 1)?;
        }
        let Detours { clockwise, negative, tilt, whole } = self.detours;
        let words = [
            ("cw", clockwise == Some(true)),
            ("ccw", clockwise == Some(false)),
            ("negative", negative),
            ("nearing", tilt < 0),
            ("receding", tilt > 0),
            ("whole", whole),
        ];
        words.iter().filter(|(_, is_on)| *is_on).try_for_each(|(word, _)| write!(out, ":{word}"))
    }
}

impl Layout {
    /// The inverse of printing it, less the prefix.
    fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut words = text.split(':');
        let name = words.next().unwrap_or_default();
        let found = probe(name).ok_or_else(|| {
            let names = PROBES.iter().map(|probe| probe.0);
            Diagnostic::new(format!("there is no probe named `{name}`")).suggest(name, "probes", names)
        })?;
        let cases = found.cases.len();
        let mut layout =
            Self { probe: found.name, case: (!found.shares_runs).then_some(0), detours: Detours::default() };
        for word in words {
            match (word, word.parse::<usize>()) {
                (_, Ok(case)) if (1..=cases).contains(&case) => layout.case = Some(case - 1),
                ("cw" | "ccw", _) => layout.detours.clockwise = Some(word == "cw"),
                ("negative", _) => layout.detours.negative = true,
                ("nearing", _) => layout.detours.tilt = -1,
                ("receding", _) => layout.detours.tilt = 1,
                ("whole", _) => layout.detours.whole = true,
                _ => {
                    return Err(Diagnostic::new(format!("the probe `{name}` has cases 1 to {cases}, and no `{word}`")));
                }
            }
        }
        Ok(layout)
    }

    pub fn source(&self) -> Source {
        let probe = probe(self.probe).expect("a layout names one of the probes");
        let cases = self.case.map_or(&probe.cases[..], |case| &probe.cases[case..=case]);
        let (width, height) = probe.size;
        let mut text = format!(
            "Scene(\n    version: 1,\n    title: \"Probe: {}\",\n    about: {:?},\n    size: ({}, {height}),\n",
            probe.name,
            probe.about,
            usize::from(width) * cases.len()
        );
        text += "    convention: (samples: Centre),\n    polygons: [\n";
        for (case, place) in cases.iter().zip(0..) {
            for shape in case {
                let vertices = self.vertices(shape, height).into_iter();
                let point = |at: DVec3| format!("({}, {}, {})", at.x + f64::from(place * width), at.y, at.z);
                // Writing to a string cannot fail.
                let _ = writeln!(text, "        (points: [{}]),", vertices.map(point).collect::<Vec<_>>().join(", "));
            }
        }
        Source::lone(&self.to_string(), (text + "    ],\n)\n").as_bytes())
    }

    fn vertices(&self, shape: &Shape, height: u16) -> Vec<DVec3> {
        let Detours { clockwise, negative, tilt, whole } = self.detours;
        let is_wrong_way = clockwise.is_some_and(|wanted| wanted != (twice_area(&shape.outline) > 0.0));
        let outline = if is_wrong_way { shape.reversed().outline } else { shape.outline.clone() };
        let with_depth = |at: DVec2| {
            let at = if whole { at.floor() } else { at };
            let tilted = 2.0 * f64::from(tilt) * (at.y - f64::from(height / 2));
            let z = shape.plane.dot(at.extend(1.0)) + tilted - if negative { FARTHEST } else { 0.0 };
            at.extend((z * 1e9).round() / 1e9)
        };
        outline.into_iter().map(with_depth).collect()
    }
}

/// Positive if the vertices run clockwise in the picture.
pub fn twice_area(outline: &[DVec2]) -> f64 {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(from, to)| from.perp_dot(*to)).sum()
}

/// The probe that an argument names, if it has the form of one.
pub fn probe_named(argument: &str) -> Option<Result<Source, Diagnostic>> {
    argument.strip_prefix(PREFIX).map(|text| Ok(Layout::parse(text)?.source()))
}
