//! How exactly a program knows depths. Two polygons with one outline get the same pixels, however it fills them.

use glam::DVec2;
use zstep_api::Stop;

use super::conventions::Ties;
use super::faults::Fault;
use super::filling::Claim;
use super::first_light::{Winner, winner};
use super::inquiry::{Fit, Inquiry};
use super::layout::Layout;
use super::mistakes::claim;
use super::probes::hiding::{Control, add_a_fence_behind};
use super::probes::single::{CLOSE_DEPTHS, SLOPE};
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::text::precise;

pub fn ties(inquiry: &mut Inquiry) -> Result<(), Stop> {
    if inquiry.run_to_end("ties")?.is_some_and(|trials| winner(&trials[0]) == Winner::Second) {
        inquiry.filling.conventions.ties = Ties::Later;
    }
    Ok(())
}

/// Whole numbers make a tie of close depths, unless the step from one to the next lies between them.
pub fn close_depths(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(trials) = inquiry.run_to_end("close")? else { return Ok(()) };
    let right = [Winner::First, Winner::Second];
    let wrong: Vec<Option<&Trial>> = trials
        .chunks(2)
        .map(|orders| orders.iter().zip(right).find(|(trial, right)| winner(trial) != *right).map(|(trial, _)| trial))
        .collect();
    let Some((pair, trial)) = wrong.iter().enumerate().find_map(|(pair, trial)| Some((pair, (*trial)?))) else {
        return Ok(());
    };
    let has_steps =
        |pairs: &[Option<&Trial>]| pairs[..2].iter().any(Option::is_some) && pairs[2..].iter().any(Option::is_none);
    let [near, far] = CLOSE_DEPTHS[pair];
    let observation = format!("It puts two depths that are {} apart in the wrong order.", precise(far - near));
    let fault = if wrong.chunks(4).any(has_steps) { Fault::IntegerZ } else { Fault::Unknown };
    inquiry.find(fault, observation, trial, Vec::new());
    Ok(())
}

/// Barycentric coordinates that do not add up to 1 scale a level polygon's depth by its area.
pub fn sizes(inquiry: &mut Inquiry) -> Result<(), Stop> {
    const HALF_OF_THE_SMALL_ONE: usize = 8;
    let Some(trials) = inquiry.run_to_end("sizes")? else { return Ok(()) };
    for (trial, (small, is_nearer)) in trials.iter().zip([(0, true), (1, true), (1, false), (0, false)]) {
        let shown = trial.showing(small).len();
        if (is_nearer && shown == 0) || (!is_nearer && shown >= HALF_OF_THE_SMALL_ONE) {
            let observation =
                "The depth of a level triangle depends on its size, so its barycentric coordinates do not add up to 1.";
            inquiry.find(Fault::WrongZSlope, observation, trial, vec![trial.middle_of(small as usize)]);
        }
    }
    Ok(())
}

/// The pixels at which the wrong one shows if depth is taken at this offset, each with its distance from the cut.
fn on_wrong_side(inquiry: &Inquiry, trial: &Trial, offset: DVec2) -> Vec<(Pixel, f64)> {
    let judge = |(x, y): Pixel| {
        let shown = trial.face((x, y)).filter(|&face| face < 2)?;
        let point = DVec2::new(x.into(), y.into()) + offset;
        let behind = (trial.polygons[0].plane - trial.polygons[1].plane).dot(point.extend(1.0)) / SLOPE;
        // What depth a program gives a pixel that is not the polygon's, no one can say.
        let is_judged =
            inquiry.fit >= Fit::Rough || claim(&trial.polygons[0], inquiry.filling, (x, y)) == Claim::Inside;
        ((shown == 0) == (behind > 0.0) && is_judged).then_some(((x, y), behind.abs()))
    };
    let mut wrong: Vec<(Pixel, f64)> = trial.pixels().filter_map(judge).collect();
    if inquiry.has(Fault::StaleZ) {
        // The nearer one then gets only the first pixel of a column, and rounding may give the other some more.
        let has_both = |x: u16| [0, 1].iter().all(|&face| trial.showing(face).iter().any(|pixel| pixel.0 == x));
        wrong.retain(|((x, _), _)| !has_both(*x));
    }
    wrong.sort_by(|a, b| b.1.total_cmp(&a.1));
    wrong
}

/// How far from the cut a pixel is wrong.
fn worst(inquiry: &Inquiry, trial: &Trial) -> f64 {
    on_wrong_side(inquiry, trial, inquiry.filling.conventions.offset()).first().map_or(0.0, |(_, distance)| *distance)
}

/// A level triangle cuts a sloping one along a line, which shows where the program takes the sloping one to be.
pub fn slopes(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(mut trials) = inquiry.run_to_end("slopes")? else { return Ok(()) };
    let slopes_along_rows = |trial: &Trial| trial.polygons[0].plane.y.abs() < 1e-6;
    // Only depths that are the same all down a column are safe from stale ones.
    trials.retain(|trial| !inquiry.has(Fault::StaleZ) || slopes_along_rows(trial));
    // A triangle that is gone may have been culled.
    trials.retain(|trial| !inquiry.has_fault_of(Topic::Hiding) || winner(trial) == Winner::Unclear);
    let errors: Vec<(&Trial, f64)> = trials.iter().map(|trial| (trial, worst(inquiry, trial))).collect();
    let Some(&(trial, error)) = errors.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|it| it.1 > 0.0) else {
        return Ok(());
    };
    let offset = inquiry.filling.conventions.offset();
    let pixels = on_wrong_side(inquiry, trial, offset).into_iter().map(|(pixel, _)| pixel).collect();
    let is_uncut = trials.iter().all(|trial| winner(trial) != Winner::Unclear);
    if is_uncut && errors[..2].iter().all(|(_, error)| *error == 0.0) {
        inquiry.find(Fault::FlatZ, "Where one triangle pierces another, one of them wins every pixel.", trial, pixels);
        return Ok(());
    }
    let tolerance = if inquiry.fit == Fit::Exact { 1.3 } else { 2.3 };
    if error > tolerance && inquiry.fit != Fit::Strays {
        let is_about_spans = errors.iter().all(|(trial, error)| *error <= tolerance || slopes_along_rows(trial));
        let far_off = |inquiry: &Inquiry, trial: &Trial| {
            on_wrong_side(inquiry, trial, offset)
                .iter()
                .filter(|(_, distance)| *distance > (error - 1.0).min(2.3))
                .count()
        };
        let mut is_cured = |control: Control| -> Result<bool, Stop> {
            let controlled = inquiry.run_once(Layout { control: Some(control), ..trial.layout.clone() })?;
            Ok(controlled.crash.is_none() && 3 * far_off(inquiry, &controlled) < far_off(inquiry, trial))
        };
        let (fault, observation) = match () {
            () if is_about_spans && is_cured(add_a_fence_behind)? => (Fault::NoSplit, FENCED),
            () if is_about_spans && is_cured(|case| case.reverse())? => {
                (Fault::ZStalls, "With the two triangles in the other order, it is right.")
            }
            () => (Fault::WrongZSlope, ""),
        };
        inquiry.find(fault, observation, trial, pixels);
        return Ok(());
    }
    let shift = inquiry.filling.conventions.shift.as_dvec2();
    let others = [(DVec2::ZERO, "(x, y)"), (DVec2::splat(0.5), "(x + 0.5, y + 0.5)")];
    let fits = |other: DVec2| trials.iter().all(|it| on_wrong_side(inquiry, it, other - shift).is_empty());
    let taken_at = others.iter().find(|(other, _)| fits(*other));
    // A misplaced or rounded edge takes the depths that are stepped from it along, which is no fault of their own.
    let has_exact_spans = inquiry.filling.is_correct() && !inquiry.filling.conventions.rounds_spans();
    if inquiry.fit == Fit::Exact && (has_exact_spans || (taken_at.is_some() && !inquiry.filling.is_correct())) {
        let observation = match taken_at {
            Some((_, point)) => format!("Its depth for pixel (x, y) is that at {point}."),
            None => "Where two triangles pierce, the line between them is up to a pixel off.".into(),
        };
        inquiry.find(Fault::ZOffSample, observation, trial, pixels);
    }
    Ok(())
}

pub const FENCED: &str = "With thin polygons added behind these, whose edges cut the interval short, it is right.";
