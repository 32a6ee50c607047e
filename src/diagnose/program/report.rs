//! What an inquiry has found, with a picture of each fault.

use zstep_api::{Rect, Stop, Target};

use super::conventions::{Conventions, Samples};
use super::correct::correct_by;
use super::faults::{Description, Fault};
use super::first_light::winner;
use super::inquiry::{Evidence, Inquiry, Topic};
use super::layout::Layout;
use super::mistakes::DEPTH_DOUBT;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::run::{ChosenAlgorithm, Program, Viewpoint};
use crate::text::{Position, contrast, quoted};

/// A sketch shows no more of a picture than this.
const SKETCH: (u16, u16) = (20, 18);

pub struct Report {
    /// How the program differs from zstep with no fault, each way with its id if it has one.
    pub conventions: Vec<(Option<&'static str>, String)>,
    /// Whether the program drew well enough for its conventions to show.
    pub knows_conventions: bool,
    pub findings: Vec<Finding>,
    pub notes: Vec<String>,
}

pub struct Finding {
    pub id: &'static str,
    pub cause: &'static str,
    pub fix: String,
    /// What its probe has shown.
    pub seen: String,
    pub viewpoint: Viewpoint,
    /// The program, with the options that it was run with.
    pub algorithm: ChosenAlgorithm,
    /// What it is held against.
    pub correct: ChosenAlgorithm,
    pub pixel: Pixel,
    pub at: Position,
    pub sketch: Sketch,
}

/// The two pictures around a finding's pixel, a letter a pixel.
pub struct Sketch {
    pub area: Rect,
    /// The program's rows. A pixel that should be another is a small letter, or a minus if it is empty.
    pub drawn: Vec<String>,
    pub right: Vec<String>,
}

impl Report {
    pub(super) fn of(mut inquiry: Inquiry) -> Result<Self, Stop> {
        let mut conventions = inquiry.filling.conventions.differences();
        if !inquiry.knows_filling {
            // They are then only the best fit, which serves to compare with.
            conventions.retain(|(id, _)| *id == Some("later-wins-ties"));
        }
        let evidence = std::mem::take(&mut inquiry.evidence).into_iter().map(|it| confirmed(it, &inquiry));
        let evidence = evidence.collect::<Result<Vec<_>, _>>()?;
        let mut findings = Vec::<Finding>::new();
        let (unknown, named): (Vec<_>, Vec<_>) = evidence.iter().partition(|it| it.fault == Fault::Unknown);
        // What a named fault leaves unexplained in its own topic may still be its doing.
        let unknown = unknown.into_iter().find(|puzzle| named.iter().all(|it| it.topic != puzzle.topic));
        for evidence in named.into_iter().chain(unknown) {
            findings.push(Finding::of(evidence, inquiry.filling.conventions)?);
        }
        let mut notes = inquiry.notes;
        notes.extend(inquiry.printed.map(|line| format!("It prints text that is no event, such as: {line}")));
        Ok(Self { conventions, knows_conventions: inquiry.knows_filling, findings, notes })
    }

    /// The conventions in a sentence.
    pub fn of_conventions(&self) -> String {
        let ways: Vec<&str> = self.conventions.iter().map(|(_, text)| text.as_str()).collect();
        match (self.knows_conventions, ways.is_empty()) {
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
            0 => "No fault: it draws every probe as it should.".into(),
            1 => "One fault. It may hide another, so diagnose again once it is fixed.".into(),
            faults => format!("{faults} faults. They may hide others, so diagnose again once they are fixed."),
        }
    }
}

impl Finding {
    fn of(evidence: &Evidence, conventions: Conventions) -> Result<Self, Stop> {
        let Evidence { trial, pixels: suspects, .. } = evidence;
        let correct = correct_by(conventions);
        let right = correct.render(&trial.viewpoint.view())?;
        let is_wrong = |&(x, y): &Pixel| trial.face((x, y)) != right.get(x, y).face();
        let wrong = suspects.iter().copied().chain(trial.pixels()).find(is_wrong);
        let scene = &trial.viewpoint.scene;
        let name = |face: Option<u32>| face.map_or("nothing".into(), |face| scene.face_name(face));

        let mut at = Position::END;
        let (pixel, seen) = match (&trial.crash, trial.outside.filter(|_| suspects.is_empty()), wrong) {
            (Some(cause), ..) => (wrong.unwrap_or(trial.middle_of(0)), format!("On this probe {cause}")),
            (_, Some((step, (x, y))), _) => {
                at = step.into();
                (trial.nearest((x, y)), format!("Step {step} draws pixel ({x}, {y}), which is outside the picture."))
            }
            (.., Some((x, y))) => {
                let own_depth = own_depth(trial, (x, y), conventions).filter(|_| evidence.topic == Topic::Depth);
                let shown = name(trial.face((x, y)));
                let wanted = name(right.get(x, y).face());
                let more = own_depth.unwrap_or_default();
                ((x, y), format!("Pixel ({x}, {y}) shows {shown}, and should show {wanted}.{more}"))
            }
            _ => (trial.middle_of(0), String::new()),
        };
        let Description { id, cause, fix } = evidence.fault.describe(conventions.samples == Samples::Centre);
        Ok(Self {
            id,
            cause,
            fix,
            seen: format!("{} {seen}", evidence.observation.trim()).trim().to_owned(),
            sketch: Sketch::of(trial, &right, pixel),
            viewpoint: trial.viewpoint.clone(),
            algorithm: trial.algorithm.clone(),
            correct,
            pixel,
            at,
        })
    }

    /// The command that opens it in Compare.
    pub fn command(&self, program: &Program) -> String {
        let (x, y) = self.pixel;
        let opening = self.viewpoint.command_with(&self.algorithm, Some(program));
        let at = if self.at == Position::END { "end".into() } else { self.at.to_string() };
        format!("{opening} --vs {} --at {at} --pixel {x},{y}", quoted(&self.correct.to_string()))
    }
}

/// The evidence with its case run on its own. What shows only beside other cases is not the fault that it looked like.
fn confirmed(evidence: Evidence, inquiry: &Inquiry) -> Result<Evidence, Stop> {
    let Evidence { trial, pixels, .. } = &evidence;
    let mut algorithm = trial.algorithm.clone();
    // Some probes ran before it was known which way up the program draws.
    algorithm.set("rows", inquiry.algorithm.options.get("rows")).map_err(Stop::Failed)?;
    if trial.shared_from.is_none() && algorithm == trial.algorithm {
        return Ok(evidence);
    }
    let alone = Trial::run(trial.layout.clone(), &algorithm, inquiry.limits)?;
    let is_alike = match pixels[..] {
        [] => winner(&alone) == winner(trial),
        _ => pixels.iter().any(|&pixel| alone.face(pixel) == trial.face(pixel)),
    };
    let Some(left) = trial.shared_from.filter(|_| !is_alike) else { return Ok(Evidence { trial: alone, ..evidence }) };
    Ok(Evidence {
        fault: Fault::Unknown,
        observation: "It goes wrong only when these polygons share a picture.".into(),
        trial: Trial::run(Layout { case: None, ..trial.layout.clone() }, &algorithm, inquiry.limits)?,
        pixels: pixels.iter().map(|&(x, y)| (left + x, y)).collect(),
        topic: evidence.topic,
    })
}

/// The program's own z at a pixel, if it has given one that is not on the plane.
fn own_depth(trial: &Trial, pixel: Pixel, conventions: Conventions) -> Option<String> {
    let &(_, face, own) =
        trial.depths.iter().rfind(|(at, face, _)| *at == pixel && trial.face(pixel) == Some(*face))?;
    let plane = trial.polygons.iter().find(|polygon| polygon.face == face)?.plane;
    let right = trial.algorithm.sign_of_z() * plane.dot(conventions.sample(pixel).extend(1.0));
    let (own_text, right_text) = contrast(own, right);
    let text = format!(" Its z there is {own_text}, where the plane that it was sent gives {right_text}.");
    ((own - right).abs() > DEPTH_DOUBT).then_some(text)
}

impl Sketch {
    fn of(trial: &Trial, right: &Target, (x, y): Pixel) -> Self {
        let around = |at: u16, most: u16, side: u16| {
            let first = at.saturating_sub(most / 2).min(side.saturating_sub(most));
            first..side.min(first + most)
        };
        let frame = trial.frame();
        let area = Rect::new(around(x, SKETCH.0, frame.x1), around(y, SKETCH.1, frame.y1));
        let letter = |face: Option<u32>| face.map_or('.', |face| char::from(b'A' + (face % 26) as u8));
        let rows = |sign: &dyn Fn(u16, u16) -> char| {
            area.rows().map(|y| area.columns().map(|x| sign(x, y)).collect()).collect()
        };
        let drawn = rows(&|x, y| match trial.face((x, y)) {
            face if face == right.get(x, y).face() => letter(face),
            None => '-',
            face => letter(face).to_ascii_lowercase(),
        });
        Self { area, drawn, right: rows(&|x, y| letter(right.get(x, y).face())) }
    }
}
