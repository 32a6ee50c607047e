//! The order of the questions.

use zstep_api::Stop;

use super::faults::Fault;
use super::filling::Filling;
use super::inquiry::{Inquiry, Topic, failures};
use super::layout::Detours;
use super::mistakes::Spared;
use super::report::Report;
use super::trial::Limits;
use super::{depths, edges, extent, first_light, outlines, sampling};
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Program};

/// Tries a program on the probes. It fails if the program cannot be run at all.
pub fn examine(
    program: &Program,
    algorithm: &ChosenAlgorithm,
    cancellation: &Cancellation,
    progress: &mut dyn FnMut(&'static str),
) -> Result<Report, Stop> {
    let mut inquiry = Inquiry {
        algorithm: algorithm.clone(),
        limits: Limits { cancellation, longest_run: 2 * program.patience },
        progress,
        detours: Detours::default(),
        filling: Filling::default(),
        knows_filling: false,
        closed_sides: [false; 2],
        short_sides: [false; 4],
        topic: Topic::Coverage,
        evidence: Vec::new(),
        notes: Vec::new(),
        printed: None,
        goes_up: false,
        leaves_test: false,
    };
    if let Some(lone_triangles) = first_light::windings(&mut inquiry)? {
        if first_light::settle_in(&mut inquiry, &lone_triangles) {
            let draws_at_all_depths = lone_triangles.iter().all(|trial| trial.has_drawn());
            ask_the_rest(&mut inquiry, draws_at_all_depths)?;
        }
        first_light::depth_range(&mut inquiry, &lone_triangles);
    }
    if inquiry.evidence.is_empty() {
        ask_about_everything(&mut inquiry)?;
    }
    Report::of(inquiry)
}

fn ask_the_rest(inquiry: &mut Inquiry, draws_at_all_depths: bool) -> Result<(), Stop> {
    let has_depth_test = first_light::order(inquiry, draws_at_all_depths)?;
    if has_depth_test {
        first_light::stale_rows(inquiry)?;
    }
    sampling::sampling(inquiry)?;
    if inquiry.knows_filling {
        edges::slanting_edges(inquiry)?;
        outlines::middle_vertices(inquiry)?;
        extent::bounding_box(inquiry)?;
        let fills_concave = !inquiry.gets_triangles() && outlines::concave_polygons(inquiry)?;
        let level = outlines::level_edges(inquiry, fills_concave)?;
        edges::upright_edges(inquiry, &level)?;
        extent::borders(inquiry)?;
    }

    inquiry.topic = Topic::Depth;
    inquiry.detours.tilt = 0;
    if inquiry.leaves_test {
        inquiry.notes.push("It leaves the depth test to zstep, so its depths were not judged.".into());
    } else if has_depth_test {
        depths::ties(inquiry)?;
        depths::close_depths(inquiry)?;
        // A picture that is wrong for no known reason could pass for any fault of depth.
        let is_stale = inquiry.has(Fault::StaleZ);
        if inquiry.knows_filling && !is_stale {
            depths::sizes(inquiry)?;
        }
        if (inquiry.knows_filling || is_stale) && !inquiry.has(Fault::WrongZSlope) && !inquiry.is_puzzled() {
            depths::slopes(inquiry)?;
        }
        // Tilting keeps stale depths out of the way only if the program follows the tilt.
        if is_stale && inquiry.has(Fault::WrongZSlope) {
            inquiry.evidence.retain(|known| known.topic == Topic::Depth || known.fault == Fault::OneWinding);
        }
    }
    Ok(())
}

/// Scenes in which anything can show, so that a fault with no probe of its own is not taken for none.
fn ask_about_everything(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let spared = Spared { depth_reach: if inquiry.leaves_test { 1.0 } else { 0.0 }, ..Spared::default() };
    for probe in ["jumble", "wide", "tall", "crowd"] {
        let trials = inquiry.run(probe)?;
        if let Some((trial, mistakes)) = failures(&trials, inquiry.filling, spared).first() {
            inquiry.find(Fault::Unknown, "It gets every simpler probe right.", trial, mistakes.all());
            break;
        }
    }
    Ok(())
}
