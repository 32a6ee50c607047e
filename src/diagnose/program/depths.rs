//! How exactly a program knows depths. Two polygons with one outline get the same pixels, however it fills them.

use glam::DVec2;
use zstep_api::Stop;

use super::conventions::Ties;
use super::faults::Fault;
use super::first_light::{Winner, winner};
use super::inquiry::Inquiry;
use super::probes::{CLOSE_DEPTHS, SLOPE};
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
fn on_wrong_side(trial: &Trial, offset: DVec2, is_stale: bool) -> Vec<(Pixel, f64)> {
    let judge = |(x, y): Pixel| {
        let point = DVec2::new(x.into(), y.into()) + offset;
        let behind = (trial.polygons[0].plane - trial.polygons[1].plane).dot(point.extend(1.0)) / SLOPE;
        let is_wrong = (trial.face((x, y))? == 0) == (behind > 0.0);
        is_wrong.then_some(((x, y), behind.abs()))
    };
    let mut wrong: Vec<(Pixel, f64)> = trial.pixels().filter_map(judge).collect();
    if is_stale {
        // The nearer one then gets only the first pixel of a column, and rounding may give the other some more.
        let has_both = |x: u16| [0, 1].iter().all(|&face| trial.showing(face).iter().any(|pixel| pixel.0 == x));
        wrong.retain(|((x, _), _)| !has_both(*x));
    }
    wrong.sort_by(|a, b| b.1.total_cmp(&a.1));
    wrong
}

/// A level triangle cuts a sloping one along a line, which shows where the program takes the sloping one to be.
pub fn slopes(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let conventions = inquiry.filling.conventions;
    let Some(mut trials) = inquiry.run_to_end("slopes")? else { return Ok(()) };
    let is_stale = inquiry.has(Fault::StaleZ);
    if is_stale {
        // Only depths that are the same all down a column are safe from it.
        trials.retain(|trial| trial.polygons[0].plane.y.abs() < 1e-6);
    }
    let offset = conventions.offset();
    let worst = |trial: &Trial| on_wrong_side(trial, offset, is_stale).first().map_or(0.0, |(_, distance)| *distance);
    let Some(trial) = trials.iter().rev().max_by(|a, b| worst(a).total_cmp(&worst(b))).filter(|it| worst(it) > 0.0)
    else {
        return Ok(());
    };
    let pixels = on_wrong_side(trial, offset, is_stale).into_iter().map(|(pixel, _)| pixel).collect();
    let is_uncut = trials.iter().all(|trial| winner(trial) != Winner::Unclear);
    if is_uncut && trials[..2].iter().all(|trial| worst(trial) == 0.0) {
        inquiry.find(Fault::FlatZ, "Where one triangle pierces another, one of them wins every pixel.", trial, pixels);
        return Ok(());
    }
    if worst(trial) > if inquiry.knows_filling { 1.3 } else { 2.3 } {
        inquiry.find(Fault::WrongZSlope, "", trial, pixels);
        return Ok(());
    }
    let others = [(DVec2::ZERO, "(x, y)"), (DVec2::splat(0.5), "(x + 0.5, y + 0.5)")];
    let taken_at =
        others.iter().find(|(other, _)| trials.iter().all(|it| on_wrong_side(it, *other, is_stale).is_empty()));
    // A misplaced edge takes the depths that are stepped from it along, which is no fault of their own.
    if inquiry.knows_filling && (taken_at.is_some() || inquiry.filling.is_correct()) {
        let observation = match taken_at {
            Some((_, point)) => format!("Its depth for pixel (x, y) is that at {point}."),
            None => "Where two triangles pierce, the line between them is up to a pixel off.".into(),
        };
        inquiry.find(Fault::ZOffSample, observation, trial, pixels);
    }
    Ok(())
}
