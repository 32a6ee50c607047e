//! One fault, with a picture of it and the line of the program that it leads to.

use zstep_api::{Event, Rect, Stop, Target};

use super::conventions::{Conventions, Samples};
use super::correct::correct_by;
use super::faults::Description;
use super::inquiry::Evidence;
use super::mistakes::DEPTH_DOUBT;
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pictures::Culprit;
use crate::diagnose::pixels::Pixel;
use crate::families::{History, Narrator, Outcome};
use crate::run::{ChosenAlgorithm, Program, Registry, Viewpoint};
use crate::text::{Position, contrast, quoted};

/// A sketch shows no more of a picture than this.
const SKETCH: (u16, u16) = (20, 18);

pub struct Finding {
    pub id: &'static str,
    pub cause: &'static str,
    pub fix: String,
    /// What its probe has shown.
    pub seen: String,
    pub viewpoint: Viewpoint,
    /// The program, with the options that it was run with.
    pub algorithm: ChosenAlgorithm,
    /// What it is held against, and the step at which that gets the pixel right, if it has more to show than a picture.
    pub correct: ChosenAlgorithm,
    pub correct_at: Option<usize>,
    pub pixel: Pixel,
    pub at: Position,
    pub culprit: Option<Culprit>,
    pub sketch: Sketch,
}

/// The two pictures around a finding's pixel, a letter a pixel.
pub struct Sketch {
    pub area: Rect,
    /// The program's rows. A pixel that should be another is a small letter, or a minus if it is empty.
    pub drawn: Vec<String>,
    pub right: Vec<String>,
}

impl Finding {
    pub(super) fn of(evidence: &Evidence, conventions: Conventions) -> Result<Self, Stop> {
        let Evidence { trial, pixels: suspects, .. } = evidence;
        let viewpoint = &trial.viewpoint;
        let correct = correct_by(conventions);
        let right = correct.render(&viewpoint.view())?;
        let is_wrong = |&(x, y): &Pixel| trial.face((x, y)) != right.get(x, y).face();
        // Any algorithm that it is compared with then gives the pixel the same face.
        let exact = correct_by(Conventions::default()).render(&viewpoint.view())?;
        let plain = suspects.iter().filter(|&&(x, y)| exact.get(x, y).face() == right.get(x, y).face());
        let wrong = plain.chain(suspects).copied().chain(trial.pixels()).find(is_wrong);
        let name = |face: Option<u32>| face.map_or("nothing".into(), |face| viewpoint.scene.face_name(face));

        let mut at = Position::END;
        let mut culprit = None;
        let mut teacher = None;
        let (pixel, seen) = match (&trial.crash, trial.outside.filter(|_| suspects.is_empty()), wrong) {
            (Some(cause), ..) => (wrong.unwrap_or(trial.middle_of(0)), format!("On this probe {cause}")),
            (_, Some((step, (x, y))), _) => {
                at = step.into();
                let pixel = trial.nearest((x, y));
                let (_, narrator) = History::of_run(viewpoint, &trial.algorithm, pixel)?;
                culprit = Culprit::at(step, format!("draws pixel ({x}, {y})"), &narrator);
                (pixel, format!("Step {step} draws pixel ({x}, {y}), which is outside the picture."))
            }
            (.., Some((x, y))) => {
                let wanted = right.get(x, y).face();
                let (history, narrator) = History::of_run(viewpoint, &trial.algorithm, (x, y))?;
                culprit = Culprit::of(&history, wanted, &narrator);
                at = culprit.as_ref().map_or(at, |culprit| culprit.step.into());
                if let Some((name, face)) = evidence.fault.teacher().zip(wanted) {
                    let algorithm = Registry::default().parse(name).map_err(Stop::Failed)?;
                    teacher = deciding_step(viewpoint, &algorithm, (x, y), face)?.map(|step| (algorithm, step));
                }
                let own_depth =
                    own_depth(trial, &history, &narrator, conventions).filter(|_| evidence.topic == Topic::Depth);
                let [shown, wanted] = [trial.face((x, y)), wanted].map(name);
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
            viewpoint: viewpoint.clone(),
            algorithm: trial.algorithm.clone(),
            correct_at: teacher.as_ref().map(|(_, step)| *step),
            correct: teacher.map_or(correct, |(algorithm, _)| algorithm),
            pixel,
            at,
            culprit,
        })
    }

    /// The command that opens it in Compare.
    pub fn command(&self, program: &Program) -> String {
        let (x, y) = self.pixel;
        let opening = self.viewpoint.command_with(&self.algorithm, Some(program));
        let at = if self.at == Position::END { "end".into() } else { self.at.to_string() };
        let apart = self.correct_at.map_or(String::new(), |step| format!(" --vs-at {step}"));
        format!("{opening} --vs {} --at {at}{apart} --pixel {x},{y}", quoted(&self.correct.to_string()))
    }
}

/// The step at which an algorithm decides for a face: the first cell that does not hide it, or else the pixel's drawing.
fn deciding_step(
    viewpoint: &Viewpoint,
    algorithm: &ChosenAlgorithm,
    (x, y): Pixel,
    face: u32,
) -> Result<Option<usize>, Stop> {
    let view = viewpoint.view();
    let mut step = 0;
    let mut in_hand = None;
    let mut found = None;
    algorithm.prepare(&view)?.run_stepped(&view, &mut |event: Event, _: u8| {
        step += 1;
        in_hand = event.polygon().map(|polygon| polygon.face).or(in_hand);
        let mut decides = matches!(event, Event::QuadtreeNodeSplit { .. } | Event::QuadtreeNodePassed { .. });
        event.each_span(|span, _| decides |= span.area().contains(x, y));
        found = found.or((decides && in_hand == Some(face)).then_some(step));
        Ok(())
    })?;
    Ok(found)
}

/// The program's own z at a pixel, if it has given one that is not on the plane.
fn own_depth(trial: &Trial, history: &History, narrator: &Narrator, conventions: Conventions) -> Option<String> {
    let written = history.entries.iter().find(|entry| entry.outcome == Outcome::Written)?;
    let (own, _) = written.own_depth(narrator)?;
    let plane = trial.polygons.iter().find(|polygon| polygon.face == written.polygon.face)?.plane;
    let right = trial.depth_map.plane(plane).dot(conventions.sample(history.pixel).extend(1.0));
    let (own_text, right_text) = contrast(own, right);
    let text = format!(" Its z there is {own_text}, where the plane that it was sent gives {right_text}.");
    ((own - right).abs() > DEPTH_DOUBT * trial.depth_map.factor.abs()).then_some(text)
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
