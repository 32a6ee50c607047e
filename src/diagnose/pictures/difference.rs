//! One algorithm's picture, held against another's.

use std::collections::BTreeMap;

use zstep_api::{Remark, Remarks, Stop, Target};

use super::blame::Example;
use super::causes::{Cause, Judge};
use super::observed::Observed;
use crate::diagnose::pixels::{Pixel, pixels_of};
use crate::diagnose::placement::{Mask, Placement};
use crate::diagnose::program::Excuses;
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
    /// If a program has conventions of its own: what it does, and how many of the pixels that does not explain.
    /// The main cause and the example are then taken from those, if there are any.
    pub conventions: Option<(String, usize)>,
    /// The main one first, each with its share of the differing pixels.
    pub causes: Vec<(Cause, f64)>,
    /// A pixel of the main cause.
    pub example: Option<Example>,
    /// The first step in which a program gives a number that is not the right one, with its sentence.
    pub first_wrong_number: Option<(usize, String)>,
    pub remarks: Remarks,
}

impl Difference {
    /// `reference` is the picture that `algorithm` is held against, and `exact` the one that the rule gives.
    /// `excuses` is asked only if pixels are to be sorted.
    pub fn of(
        viewpoint: &Viewpoint,
        algorithm: &ChosenAlgorithm,
        reference: &Target,
        exact: &Target,
        excuses: impl FnOnce() -> Option<Excuses>,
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
        let counts = tally(&judged);
        difference.causes = counts.iter().map(|(&cause, &count)| (cause, count as f64 / judged.len() as f64)).collect();

        if let Some(excuses) = excuses() {
            let mut left = difference.pixels.clone();
            left.retain(|&(x, y)| !excuses.allow((x, y), observed.picture.get(x, y).face()));
            difference.conventions = Some((excuses.describe(), left.len()));
            // Where the conventions and the rule agree on the face, the rule's causes hold.
            let is_plain = |&(x, y): &Pixel| excuses.face((x, y)) == exact.get(x, y).face();
            if left.iter().any(is_plain) {
                left.retain(is_plain);
            }
            if !left.is_empty() {
                let some = left.iter().step_by(left.len().div_ceil(MAX_JUDGED));
                judged = some.map(|&(x, y)| ((x, y), judge.cause(x, y))).collect();
            }
        }
        // Ties are the explanation only if nothing else is wrong.
        let main = tally(&judged).into_iter().rev().max_by_key(|&(cause, count)| (!cause.is_tie(), count));
        let Some(&((x, y), main)) = main.and_then(|(main, _)| judged.iter().find(|(_, cause)| *cause == main)) else {
            return Ok(difference);
        };
        if !counts.contains_key(&main) {
            difference.causes.push((main, tally(&judged)[&main] as f64 / difference.pixels.len() as f64));
        }
        let rank = |&(cause, _): &(Cause, f64)| (cause != main, cause.is_tie());
        difference.causes.sort_by(|a, b| rank(a).cmp(&rank(b)).then(b.1.total_cmp(&a.1)));
        difference.example = Some(Example::of(viewpoint, algorithm, (x, y), reference.get(x, y).face(), main)?);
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

fn tally(judged: &[(Pixel, Cause)]) -> BTreeMap<Cause, usize> {
    let mut counts = BTreeMap::new();
    for &(_, cause) in judged {
        *counts.entry(cause).or_default() += 1;
    }
    counts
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
