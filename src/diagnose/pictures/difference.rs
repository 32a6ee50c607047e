//! One algorithm's picture, held against another's.

use std::collections::BTreeMap;

use zstep_api::{Event, Remark, Remarks, Stop, Target};

use super::causes::{Cause, Judge};
use super::observed::Observed;
use crate::diagnose::pixels::{Pixel, pixels_of};
use crate::diagnose::placement::{Mask, Placement};
use crate::families::{History, Narrator, Outcome, State};
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::text::pluralize;

/// No more pixels than this are sorted by cause, unless all of those are ties.
const MAX_JUDGED: usize = 20_000;

/// The pixels that show another face, from the top left. Pictures must be of one size.
pub fn differing(a: &Target, b: &Target) -> Vec<Pixel> {
    pixels_of(a.frame()).filter(|&(x, y)| a.get(x, y).face() != b.get(x, y).face()).collect()
}

#[derive(Default)]
pub struct Difference {
    pub pixels: Vec<Pixel>,
    /// If the picture as a whole is turned over, moved or scaled: how, and in how many pixels it differs apart from that.
    /// Nothing is then said of single pixels.
    pub placement: Option<(Placement, usize)>,
    /// The main one first, each with its share of the differing pixels.
    pub causes: Vec<(Cause, f64)>,
    /// A pixel of the main cause.
    pub example: Option<Example>,
    /// The first step in which a program gives a number that is not the right one, with its sentence.
    pub first_wrong_number: Option<(usize, String)>,
    pub remarks: Remarks,
}

pub struct Example {
    pub history: History,
    pub narrator: Narrator,
    /// The face that the pixel has in the other picture.
    pub wanted: Option<u32>,
    /// What is to be said of the steps, and the one to look at.
    pub verdict: String,
    pub step: Option<usize>,
    /// Whether that step does something wrong, and is not only the nearest to what is missing.
    pub is_blamed: bool,
}

impl Difference {
    /// `reference` is the picture that `algorithm` is held against, and `exact` the one that the rule gives.
    pub fn of(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        reference: &Target,
        exact: &Target,
    ) -> Result<Self, Stop> {
        // Making events costs a built-in algorithm many times its frame.
        if algorithm.built_in && differing(&algorithm.render(&viewpoint.view())?, reference).is_empty() {
            return Ok(Self::default());
        }
        let observed = Observed::of(viewpoint, algorithm, exact)?;
        let mut difference = Self {
            pixels: differing(&observed.picture, reference),
            first_wrong_number: observed.first_wrong_number.clone(),
            remarks: observed.remarks(),
            ..Self::default()
        };
        if difference.pixels.is_empty() {
            return Ok(difference);
        }
        let mut judge = Judge::new(&observed.narrator.view, &observed, reference, exact);
        let mut judge_every = |stride: usize| -> Vec<(Pixel, Cause)> {
            difference.pixels.iter().step_by(stride).map(|&(x, y)| ((x, y), judge.cause(x, y))).collect()
        };
        let mut judged = judge_every(difference.pixels.len().div_ceil(MAX_JUDGED));
        if judged.len() < difference.pixels.len() && judged.iter().all(|(_, cause)| cause.is_tie()) {
            judged = judge_every(1);
        }
        // In a symmetrical scene, the wrong face in front can look like a mirror image.
        if !algorithm.built_in && judged.iter().any(|(_, cause)| !matches!(cause, Cause::DepthOrder | Cause::DepthTie))
        {
            difference.placement = placement(&observed.picture, reference);
        }
        if difference.placement.is_some() {
            return Ok(Self { first_wrong_number: None, ..difference });
        }
        let mut counts = BTreeMap::<Cause, usize>::new();
        for &(_, cause) in &judged {
            *counts.entry(cause).or_default() += 1;
        }
        difference.causes =
            counts.into_iter().map(|(cause, count)| (cause, count as f64 / judged.len() as f64)).collect();
        // Ties are the explanation only if nothing else is wrong.
        difference.causes.sort_by(|a, b| a.0.is_tie().cmp(&b.0.is_tie()).then(b.1.total_cmp(&a.1)));
        if let Some(&((x, y), cause)) = judged.iter().find(|(_, cause)| *cause == difference.causes[0].0) {
            difference.example = Some(Example::of(viewpoint, algorithm, (x, y), reference.get(x, y).face(), cause)?);
        }
        Ok(difference)
    }

    /// If a program drew outside the picture: the first step that did, its first such pixel, and that in a sentence.
    pub fn outside(remarks: &Remarks) -> Option<(usize, (i64, i64), String)> {
        let steps = remarks.select(|step, remark| match *remark {
            Remark::Outside { pixel, pixels, .. } => Some((step, pixel, pixels)),
            _ => None,
        });
        let &(step, (x, y), _) = steps.first()?;
        let pixels = pluralize(steps.iter().fold(0_u64, |sum, (.., pixels)| sum.saturating_add(*pixels)), "pixel");
        Some((step, (x, y), format!("draws {pixels} outside the picture, first ({x}, {y}) at step {step}")))
    }
}

fn placement(picture: &Target, reference: &Target) -> Option<(Placement, usize)> {
    let frame = picture.frame();
    let unlike = |placement: &Placement, pixels: &mut dyn Iterator<Item = Pixel>| {
        let is_unlike = |&(x, y): &Pixel| {
            let (from_x, from_y) = placement.source((x, y));
            picture.get(x, y).face() != reference.get(from_x, from_y).face()
        };
        pixels.filter(is_unlike).count()
    };
    let [drawn, right] = [picture, reference].map(|it| Mask::of(frame, |x, y| it.get(x, y).face().is_some()));
    let found = Placement::find(&drawn, &right, &|placement, pixels| unlike(placement, &mut pixels.iter().copied()))?;
    Some((found, unlike(&found, &mut pixels_of(frame))))
}

impl Example {
    fn of(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        pixel: Pixel,
        wanted: Option<u32>,
        cause: Cause,
    ) -> Result<Self, Stop> {
        let (history, narrator) = History::of_run(viewpoint, algorithm, pixel)?;
        let sentence = |step: usize| sentence_of(step, viewpoint, algorithm);
        let blamed = blame(&history, wanted).filter(|_| cause != Cause::Reference);
        let rightful = history.entries.iter().find(|entry| Some(entry.polygon.face) == wanted);
        let nearest =
            rightful.and_then(|entry| entry.closest).map(|(_, step)| step).filter(|_| cause != Cause::Reference);
        let name = wanted.map_or(String::new(), |face| narrator.face(face));
        let verdict = match (blamed, nearest) {
            _ if cause == Cause::Reference => "No step is to blame for that.".into(),
            (Some(step), _) => {
                let role = if cause.is_tie() { "decides it" } else { "is to blame" };
                let interval = history.interval.as_ref().map_or(String::new(), |columns| {
                    format!(", in the interval x = {} to {} of row {}", columns.start, columns.end - 1, pixel.1)
                });
                format!("Step {step} {role}{interval}: {}", sentence(step)?)
            }
            (None, Some(step)) => {
                format!("No step is to blame: none draws {name} here. Step {step} comes nearest: {}", sentence(step)?)
            }
            (None, None) => format!("No step is to blame: none draws {name}."),
        };
        Ok(Self { history, narrator, wanted, verdict, step: blamed.or(nearest), is_blamed: blamed.is_some() })
    }
}

/// The step that does something wrong to the pixel. Painting a face that a nearer one should have replaced is not that.
fn blame(history: &History, wanted: Option<u32>) -> Option<usize> {
    let written = history.entries.iter().find(|entry| entry.outcome == Outcome::Written);
    if let Some(intruder) = written.filter(|entry| !entry.covers) {
        return Some(intruder.step);
    }
    let rightful = history.entries.iter().rfind(|entry| Some(entry.polygon.face) == wanted)?;
    match &rightful.outcome {
        Outcome::Overwritten { step, .. } => Some(*step),
        Outcome::RoundedToATie { .. }
        | Outcome::Rejected { .. }
        | Outcome::Culled { .. }
        | Outcome::Lost { interval: Some(_), .. } => Some(rightful.step),
        _ => None,
    }
}

fn sentence_of(step: usize, viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Result<String, Stop> {
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(&view)?;
    let narrator = Narrator::of_run(viewpoint, algorithm, &runner);
    let mut state = State::new(view.frame());
    let mut text = String::new();
    let outcome = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        if state.ledger.at < step {
            return Ok(());
        }
        text = narrator.tell(&event, &state).to_string();
        Err(Stop::Asked)
    });
    if let Err(failure @ (Stop::Failed(_) | Stop::Refused(_))) = outcome { Err(failure) } else { Ok(text) }
}
