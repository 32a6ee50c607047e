//! What a program that gets the world does before it draws: its lens, its near plane, and its depth under perspective.

use glam::DVec2;
use zstep_api::Stop;

use super::faults::Fault;
use super::first_light::{Winner, winner};
use super::inquiry::Inquiry;
use super::layout::{Detours, Layout};
use super::mistakes::box_around;
use super::probes::perspective::SHARE_IN_FRONT;
use super::trial::Trial;

/// Conventions change the width of a square by fewer pixels than this.
const DOUBT: f64 = 2.5;

/// The box around what a trial shows, from the left top of its first pixel to the right bottom of its last.
fn drawn_box(trial: &Trial) -> Option<[DVec2; 2]> {
    let pixels: Vec<DVec2> = trial.showing(0).into_iter().map(|(x, y)| DVec2::new(x.into(), y.into())).collect();
    let [least, most] = box_around(&pixels);
    (!pixels.is_empty()).then_some([least, most + 1.0])
}

/// Measures a square, in a square picture and in a wide one.
pub fn lens(inquiry: &mut Inquiry) -> Result<(), Stop> {
    for probe in ["lens", "aspect"] {
        let Some(trial) = inquiry.run_to_end(probe)?.and_then(|mut trials| trials.pop()) else { return Ok(()) };
        let Some([least, most]) = drawn_box(&trial) else { continue };
        let vertices: Vec<DVec2> = trial.polygons.iter().flat_map(|polygon| polygon.outline.clone()).collect();
        let [left_top, right_bottom] = box_around(&vertices);
        let drawn = most - least;
        let side = (right_bottom - left_top).x;
        let is_cut_off = least.min_element() == 0.0;
        let fault = match () {
            () if (drawn.x - drawn.y).abs() > DOUBT && !(is_cut_off && inquiry.has(Fault::WrongFov)) => {
                Fault::WrongAspect
            }
            () if (drawn - side).abs().min_element() > DOUBT => Fault::WrongFov,
            () => continue,
        };
        let or_more = if is_cut_off { " or more" } else { "" };
        let observation =
            format!("It draws a square of {side:.0} pixels a side as {:.0} x {:.0}{or_more}.", drawn.x, drawn.y);
        inquiry.find(fault, observation, &trial, inquiry.mistakes(&trial, true).all());
        // A square picture needs no aspect ratio.
        inquiry.detours.square |= fault == Fault::WrongAspect;
    }
    Ok(())
}

/// A program need not cull back faces, but one that does must keep the front ones.
pub fn back_faces(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(trials) = inquiry.run_to_end("backs")? else { return Ok(()) };
    if !trials[0].has_drawn() && trials[1].has_drawn() {
        let observation =
            "Where the scene culls back faces, it culls those that run counter-clockwise, which are the front ones.";
        inquiry.find(Fault::Unknown, observation, &trials[0], Vec::new());
    }
    Ok(())
}

/// A floor that is cut off never reaches above its own far end, and never vanishes.
pub fn near_plane(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let trials = inquiry.run("near")?;
    let Some([far_end, _]) = drawn_box(&trials[0]).filter(|_| trials[0].crash.is_none()) else { return Ok(()) };
    let mut behind_the_eye: Vec<Trial> = trials.iter().skip(1).take(2).cloned().collect();
    // A vertex behind the eye turns a triangle round, so that it may be taken for a back face.
    if let Some(clockwise) = inquiry.detours.clockwise {
        let detours = Detours { clockwise: Some(!clockwise), ..inquiry.detours };
        behind_the_eye.push(inquiry.run_once(Layout { detours, case: Some(1), ..trials[0].layout.clone() })?);
    }
    for trial in &behind_the_eye {
        let mut above = trial.showing(0);
        above.retain(|&(_, y)| f64::from(y) < far_end.y - 1.0);
        if trial.crash.is_some() || !above.is_empty() {
            let observation = if above.is_empty() { "" } else { "It draws a floor above that floor's far end." };
            inquiry.find(Fault::NoNearClip, observation, trial, above);
            return Ok(());
        }
    }
    if let Some(trial) = trials.iter().find(|trial| !trial.has_drawn() && trial.crash.is_none()) {
        let observation = "It draws this floor while all of it is beyond the near plane, and else none of it.";
        inquiry.find(Fault::NearDropped, observation, trial, inquiry.mistakes(trial, true).all());
    }
    Ok(())
}

/// The program must get depths right under a parallel camera.
pub fn perspective_depth(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(trials) = inquiry.run_to_end("recede")? else { return Ok(()) };
    if [&trials[0], &trials[1]].map(winner) == [Winner::Second, Winner::First] {
        let observation = "That is so only under perspective, where 1/z is larger for what is nearer.";
        inquiry.find(Fault::ZReversed, observation, &trials[0], Vec::new());
        return Ok(());
    }
    let trial = &trials[2];
    let [tilted, level] = [0, 1].map(|face| trial.showing(face).len() as f64);
    let share = tilted / (tilted + level);
    if winner(trial) == Winner::Unclear && (share - SHARE_IN_FRONT).abs() > 0.15 {
        let [share, right] = [share, SHARE_IN_FRONT].map(|share| (100.0 * share).round());
        let observation = format!(
            "Under a parallel camera its depths are right. Here A shows over {share}% of the width, and should over {right}%."
        );
        inquiry.find(Fault::LinearZ, observation, trial, inquiry.mistakes(trial, true).all());
    }
    Ok(())
}
