//! A probe as a scene, and the name under which any command opens it.

use std::fmt::{self, Write};

use glam::{DVec2, DVec3};

use super::probes::hiding::Control;
use super::probes::{Case, FARTHEST, Probe, Shape, probe, probes};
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
    /// Whether vertices are moved into the picture.
    pub inside: bool,
    /// Whether the picture grows to a square whose side is a power of two.
    pub square: bool,
}

#[derive(Clone)]
pub struct Layout {
    pub probe: Probe,
    /// With none, all cases stand side by side.
    pub case: Option<usize>,
    pub detours: Detours,
    /// The polygons of the case that are kept, if not all are.
    pub only: Option<Vec<usize>>,
    /// It changes one case for a diagnosis, and has no name.
    pub control: Option<Control>,
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{PREFIX}{}", self.probe.name)?;
        if let Some(case) = self.case {
            write!(out, ":{}", case + 1)?;
        }
        let Detours { clockwise, negative, tilt, whole, inside, square } = self.detours;
        let words = [
            ("cw", clockwise == Some(true)),
            ("ccw", clockwise == Some(false)),
            ("negative", negative),
            ("nearing", tilt < 0),
            ("receding", tilt > 0),
            ("whole", whole),
            ("inside", inside),
            ("square", square),
        ];
        words.iter().filter(|(_, is_on)| *is_on).try_for_each(|(word, _)| write!(out, ":{word}"))?;
        let numbers = |only: &Vec<usize>| only.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>();
        self.only.as_ref().map_or(Ok(()), |only| write!(out, ":only={}", numbers(only).join("+")))
    }
}

impl Layout {
    pub fn of(probe: Probe, case: Option<usize>, detours: Detours) -> Self {
        Self { probe, case, detours, only: None, control: None }
    }

    /// The inverse of printing it, less the prefix.
    fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut words = text.split(':');
        let name = words.next().unwrap_or_default();
        let found = probe(name).ok_or_else(|| {
            let names = probes().map(|probe| probe.name);
            Diagnostic::new(format!("there is no probe named `{name}`")).suggest(name, "probes", names)
        })?;
        let cases = (found.cases)().len();
        let mut layout = Self::of(found, (!found.shares_runs).then_some(0), Detours::default());
        for word in words {
            match (word, word.parse::<usize>()) {
                (_, Ok(case)) if (1..=cases).contains(&case) && layout.only.is_none() => layout.case = Some(case - 1),
                ("cw" | "ccw", _) => layout.detours.clockwise = Some(word == "cw"),
                ("negative", _) => layout.detours.negative = true,
                ("nearing", _) => layout.detours.tilt = -1,
                ("receding", _) => layout.detours.tilt = 1,
                ("whole", _) => layout.detours.whole = true,
                ("inside", _) => layout.detours.inside = true,
                ("square", _) => layout.detours.square = true,
                _ if word.starts_with("only=") && layout.only.is_none() => {
                    let count = layout.kept().len();
                    let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < count);
                    let only = word["only=".len()..].split('+').map(index).collect::<Option<_>>();
                    let cause = format!("`{word}` must list polygons from 1 to {count}, as in only=1+2");
                    layout.only = Some(only.ok_or_else(|| Diagnostic::new(cause))?);
                }
                _ => {
                    return Err(Diagnostic::new(format!("the probe `{name}` has cases 1 to {cases}, and no `{word}`")));
                }
            }
        }
        Ok(layout)
    }

    /// For each face of its scene, that polygon's place in the whole probe.
    pub fn kept(&self) -> Vec<usize> {
        self.only.clone().unwrap_or_else(|| (0..self.cases().concat().len()).collect())
    }

    pub fn with_only(&self, only: Vec<usize>) -> Self {
        Self { only: Some(only), ..self.clone() }
    }

    fn cases(&self) -> Vec<Case> {
        let mut cases = (self.probe.cases)();
        if let Some(case) = self.case {
            cases = vec![cases.swap_remove(case)];
        }
        if let Some(control) = self.control {
            control(&mut cases[0]);
        }
        cases
    }

    pub fn source(&self) -> Source {
        let Probe { name, about, size: (width, height), camera, .. } = self.probe;
        let side = width.max(height).next_power_of_two();
        let (width, height) = if self.detours.square { (side, side) } else { (width, height) };
        let cases = self.cases();
        let mut text = format!(
            "Scene(\n    version: 1,\n    title: \"Probe: {name}\",\n    about: {about:?},\n    size: ({}, {height}),\n",
            usize::from(width) * cases.len()
        );
        text += &camera.map_or("    convention: (samples: Centre),\n".into(), |fields| {
            format!("    cameras: [Perspective(eye: (0, 0, 0), up: (0, -1, 0), {fields})],\n")
        });
        if name == "backs" {
            text += "    cull_back_faces: true,\n";
        }
        text += "    polygons: [\n";
        let placed = cases.iter().zip(0..).flat_map(|(case, place)| case.iter().map(move |shape| (shape, place)));
        let placed: Vec<(&Shape, u16)> = placed.collect();
        for (shape, place) in self.kept().into_iter().map(|index| placed[index]) {
            let vertices = self.vertices(shape, DVec2::new(width.into(), height.into())).into_iter();
            let point = |at: DVec3| format!("({}, {}, {})", at.x + f64::from(place * width), at.y, at.z);
            // Writing to a string cannot fail.
            let _ = writeln!(text, "        (points: [{}]),", vertices.map(point).collect::<Vec<_>>().join(", "));
        }
        Source::lone(&self.to_string(), (text + "    ],\n)\n").as_bytes())
    }

    fn vertices(&self, shape: &Shape, size: DVec2) -> Vec<DVec3> {
        // The other detours speak of pixels.
        let in_space = Detours { clockwise: self.detours.clockwise, ..Detours::default() };
        let Detours { clockwise, negative, tilt, whole, inside, .. } =
            if self.probe.camera.is_some() { in_space } else { self.detours };
        let is_wrong_way = clockwise.is_some_and(|wanted| wanted != (twice_area(&shape.outline) > 0.0));
        let outline = if is_wrong_way { shape.reversed().outline } else { shape.outline.clone() };
        let with_depth = |at: DVec2| {
            let at = if inside { at.clamp(DVec2::ZERO, size - 0.0625) } else { at };
            let at = if whole { at.floor() } else { at };
            let tilted = 2.0 * f64::from(tilt) * (at.y - (size.y / 2.0).floor());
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

pub fn is_probe(source: &Source) -> bool {
    matches!(source, Source::Bytes { name, .. } if name.starts_with(PREFIX))
}

/// The probe that an argument names, if it has the form of one.
pub fn probe_named(argument: &str) -> Option<Result<Source, Diagnostic>> {
    argument.strip_prefix(PREFIX).map(|text| Ok(Layout::parse(text)?.source()))
}
