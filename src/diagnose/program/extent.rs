//! Whether a program reaches the outermost pixels of a polygon, and stops at those of the picture.

use zstep_api::Stop;

use super::conventions::{Samples, Vertices};
use super::faults::Fault;
use super::filling::{Claim, EdgeStart, Filling};
use super::inquiry::Inquiry;
use super::mistakes::{Mistakes, Spared, claim};
use super::probes::single::SIDES;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::text::listed;

const TOP: usize = 2;
const BOTTOM: usize = 3;

/// Those of some pixels that lie farthest towards one of [`SIDES`].
fn outermost(mut pixels: Vec<Pixel>, side: usize) -> Vec<Pixel> {
    let reach = |&(x, y): &Pixel| [-i32::from(x), x.into(), -i32::from(y), y.into()][side];
    let farthest = pixels.iter().map(reach).max();
    pixels.retain(|pixel| Some(reach(pixel)) == farthest);
    pixels
}

/// The outermost line of pixels that a triangle has on one side, if the program has left it all out.
fn lost_line(trial: &Trial, side: usize, inquiry: &Inquiry) -> Option<Vec<Pixel>> {
    let filling = inquiry.filling;
    // A program that takes in the samples on the slanting edges of a side means to take those on a vertical one too.
    let least = if inquiry.closed_sides.get(side) == Some(&true) { Claim::OnSide } else { Claim::Inside };
    let covered = trial.pixels().filter(|&pixel| claim(&trial.polygons[0], filling, pixel) >= least).collect();
    let line = outermost(covered, side);
    line.iter().all(|&pixel| trial.face(pixel).is_none()).then_some(line).filter(|line| !line.is_empty())
}

pub fn bounding_box(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(trials) = inquiry.run_to_end("box")? else { return Ok(()) };
    let places = trials.len() / SIDES.len();
    let losses_at = |side: usize| {
        let of_side = trials[side * places..][..places].iter();
        of_side.filter_map(|trial| Some((trial, lost_line(trial, side, inquiry)?))).collect()
    };
    let losses: Vec<Vec<(&Trial, Vec<Pixel>)>> = (0..SIDES.len()).map(losses_at).collect();
    let mut short: Vec<usize> = (0..SIDES.len()).filter(|&side| !losses[side].is_empty()).collect();
    inquiry.short_sides = std::array::from_fn(|side| short.contains(&side));
    let is_always_lost = |side: usize| losses[side].len() == places;
    let last = short.iter().copied().rfind(|&side| side == BOTTOM || (side == TOP && inquiry.goes_up));
    // A row is the box's doing if it is lost just as the other sides are, or only where a fraction is cut off.
    let is_lost_when_whole =
        |side: usize| losses[side].iter().any(|(trial, _)| trial.layout.case == Some((side + 1) * places - 1));
    let is_apart = |&last: &usize| match short.len() {
        1 => is_lost_when_whole(last),
        _ => is_always_lost(last) && short.iter().all(|&side| side == last || !is_always_lost(side)),
    };
    if let Some(last) = last.filter(is_apart) {
        short.retain(|&side| side != last);
        let (trial, pixels) = &losses[last][0];
        let when = if is_always_lost(last) { "" } else { ", depending on where within the row the polygon ends" };
        inquiry.find(Fault::LastRow, format!("The {} row is left out{when}.", SIDES[last]), trial, pixels.clone());
    }
    if let Some(&first) = short.first() {
        let sides = listed(&short.iter().map(|&side| SIDES[side].to_owned()).collect::<Vec<_>>());
        let (trial, pixels) = &losses[first][0];
        let observation = format!("The outermost pixels can be lost at the {sides}.");
        inquiry.find(Fault::ShortBox, observation, trial, pixels.clone());
    }
    inquiry.expect_right(&trials, "");
    Ok(())
}

/// Whether a pixel is where one that the polygon has outside the picture lands, if its index wraps or is clamped.
fn has_come_back(trial: &Trial, filling: Filling, (x, y): Pixel) -> bool {
    let [x, y, width, height] = [x, y, trial.frame().width(), trial.frame().height()].map(i32::from);
    let mut origins = vec![(x, y - height), (x, y + height)];
    origins.extend([(x - width, y), (x - width, y + 1), (x + width, y), (x + width, y - 1)]);
    let is_outside = |&(x, y): &(i32, i32)| !(0..width).contains(&x) || !(0..height).contains(&y);
    origins.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].into_iter().filter(is_outside));
    origins.into_iter().any(|origin| filling.claim(&trial.polygons[0].outline, origin) == Claim::Inside)
}

pub fn borders(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let trials = inquiry.run("borders")?;
    if inquiry.filling.conventions.vertices == Vertices::Rounded {
        // The two ways to round differ only below 0, where no vertex has been so far.
        let wrong = |inquiry: &Inquiry| inquiry.failures(&trials).iter().map(|(_, it)| it.all().len()).sum::<usize>();
        let if_rounded = wrong(inquiry);
        inquiry.filling.conventions.vertices = Vertices::HalfAdded;
        if if_rounded <= wrong(inquiry) {
            inquiry.filling.conventions.vertices = Vertices::Rounded;
        }
    }
    let filling = inquiry.filling;
    for (trial, mistakes) in inquiry.failures(&trials) {
        let side = trial.layout.case.unwrap_or(0);
        let border = SIDES[side];
        let only_past = format!("It goes wrong where a polygon reaches past the {border} of the picture.");
        let is_a_row_off = filling.conventions.samples == Samples::IntegerUp && side >= TOP;
        let hint = if is_a_row_off { "If you turn rows over by height - y, make that height - 1 - y." } else { "" };
        let late_start = Filling { edge_start: EdgeStart::AboveBorder, ..filling };
        let lost = lost_line(trial, side, inquiry).filter(|line| mistakes.all().iter().all(|it| line.contains(it)));
        if trial.has_broken_out() {
            inquiry.find(Fault::NoClamp, hint, trial, Vec::new());
        } else if !mistakes.extra.is_empty() && mistakes.extra.iter().all(|&pixel| has_come_back(trial, filling, pixel))
        {
            let observation = format!("Pixels past the {border} of the picture come back into it.");
            inquiry.find(Fault::NoClamp, observation, trial, mistakes.extra);
        } else if let Some(line) = lost {
            if !inquiry.short_sides[side] {
                let observation = format!("It leaves out the picture's own outermost pixels at the {border}. {hint}");
                inquiry.find(Fault::ShortBox, observation, trial, line);
            }
        } else if side == TOP && Mistakes::of(trial, late_start, Spared::default()).is_empty() {
            inquiry.find(Fault::NoPrestep, only_past, trial, mistakes.all());
        } else {
            inquiry.find(Fault::Unknown, only_past, trial, mistakes.all());
        }
    }
    Ok(())
}
