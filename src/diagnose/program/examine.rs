//! The order of the questions.

use zstep_api::{Stop, View};

use super::conventions::Conventions;
use super::explained::Excuses;
use super::faults::Fault;
use super::inquiry::{Fit, Inquiry};
use super::report::Report;
use super::topic::Topic;
use super::{depths, edges, extent, first_light, hiding, outlines, projection, sampling};
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Program, Registry};

/// Tries a program on the probes. It fails if the program cannot be run at all.
pub fn examine(
    program: &Program,
    cancellation: &Cancellation,
    progress: &mut dyn FnMut(&'static str),
) -> Result<Report, Stop> {
    let mut inquire = |program: &Program| -> Result<(Report, Program), Stop> {
        let mut inquiry = Inquiry::new(program, &Registry::running(program)?, cancellation, progress);
        ask(&mut inquiry, true)?;
        let suggested = inquiry.program.clone();
        Ok((Report::of(inquiry)?, suggested))
    };
    let in_world = Program { gets_world: true, larger_is_nearer: false, z_range: None, ..program.clone() };
    let (mut report, mut suggested) = match inquire(program) {
        Err(Stop::Failed(cause)) if !program.gets_world && inquire(&in_world).is_ok() => {
            return Err(Stop::Failed(format!("give --space world, with which the program runs. Without it, {cause}")));
        }
        found => found?,
    };
    // A flag is recommended only once the program has been seen to be right with it. One can uncover the need for another.
    let mut tried = vec![program.clone()];
    while !tried.contains(&suggested) {
        tried.push(suggested.clone());
        let (with_flags, further) = inquire(&suggested)?;
        if with_flags.findings.is_empty() {
            report.note_cure(program, &suggested);
            break;
        }
        suggested = further;
    }
    Ok(report)
}

/// What a program's conventions excuse in a view. `None` if they cannot be found, or need another option, or are zstep's.
pub fn excuses_of(
    program: &Program,
    algorithm: &ChosenAlgorithm,
    view: &View,
    progress: &mut dyn FnMut(&'static str),
) -> Option<Excuses> {
    let cancellation = Cancellation::default();
    let mut inquiry = Inquiry::new(program, algorithm, &cancellation, progress);
    ask(&mut inquiry, false).ok()?;
    let is_as_it_was = inquiry.algorithm.options.get("rows") == algorithm.options.get("rows");
    let is_known = inquiry.fit >= Fit::Rough && inquiry.filling.is_correct() && !inquiry.has(Fault::Shifted);
    let conventions = Conventions { y_up: false, ..inquiry.filling.conventions };
    if !is_as_it_was || !is_known || conventions == Conventions::default() {
        return None;
    }
    Excuses::of(conventions, algorithm.as_it_sees(view.clone()), !inquiry.has_fault_of(Topic::Coverage)).ok()
}

fn ask(inquiry: &mut Inquiry, looks_for_all_faults: bool) -> Result<(), Stop> {
    let Some(lone_triangles) = first_light::windings(inquiry)? else { return Ok(()) };
    let mut has_depth_test = false;
    if first_light::settle_in(inquiry, &lone_triangles) {
        if inquiry.program.gets_world {
            projection::lens(inquiry)?;
        }
        has_depth_test = first_light::order(inquiry, lone_triangles.iter().all(|trial| trial.has_drawn()))?;
        if has_depth_test {
            first_light::stale_rows(inquiry)?;
        }
        ask_about_coverage(inquiry)?;
        if has_depth_test && !inquiry.leaves_test {
            depths::ties(inquiry)?;
            // A range stretches close depths apart.
            if inquiry.program.z_range.is_none() {
                depths::close_depths(inquiry)?;
            }
        }
    }
    first_light::depth_range(inquiry, &lone_triangles);
    if has_depth_test && looks_for_all_faults { ask_about_several(inquiry) } else { Ok(()) }
}

/// How it draws one polygon.
fn ask_about_coverage(inquiry: &mut Inquiry) -> Result<(), Stop> {
    sampling::sampling(inquiry)?;
    if inquiry.fit == Fit::Exact {
        edges::slanting_edges(inquiry)?;
        outlines::middle_vertices(inquiry)?;
        extent::bounding_box(inquiry)?;
    }
    let is_recognisable = inquiry.fit >= if inquiry.has(Fault::StaleZ) { Fit::Rough } else { Fit::Unknown };
    let fills_concave = !inquiry.gets_triangles() && is_recognisable && outlines::concave_polygons(inquiry)?;
    if inquiry.fit == Fit::Exact {
        let level = outlines::level_edges(inquiry, fills_concave)?;
        edges::upright_edges(inquiry, &level)?;
        if !inquiry.has(Fault::Shifted) && !inquiry.detours.square {
            extent::borders(inquiry)?;
        }
    }
    inquiry.detours.tilt = 0;
    if inquiry.program.only_triangles && !inquiry.gets_triangles() {
        inquiry.switch("polygons", ["whole", "triangles"]);
    }
    if inquiry.program.gets_world {
        projection::near_plane(inquiry)?;
        if inquiry.detours.clockwise.is_none() {
            projection::back_faces(inquiry)?;
        }
    }
    Ok(())
}

/// Which of several polygons it shows. However it draws one, that is no hindrance here.
fn ask_about_several(inquiry: &mut Inquiry) -> Result<(), Stop> {
    if inquiry.has(Fault::StaleZ) {
        depths::slopes(inquiry)?;
        // Tilting keeps stale depths out of the way only if the program follows the tilt.
        if inquiry.has(Fault::WrongZSlope) {
            inquiry.evidence.retain(|known| known.topic == Topic::Depth || known.fault == Fault::OneWinding);
        }
        return Ok(());
    }
    if !inquiry.leaves_test {
        depths::sizes(inquiry)?;
    }
    if inquiry.has(Fault::WrongZSlope) {
        return Ok(());
    }
    hiding::level_polygons(inquiry)?;
    if !inquiry.leaves_test && !inquiry.is_puzzled(Topic::Depth) {
        depths::slopes(inquiry)?;
    }
    let follows_planes = !inquiry.is_puzzled(Topic::Depth) && !inquiry.has_any(&[Fault::FlatZ, Fault::WrongZSlope]);
    if follows_planes && inquiry.fit != Fit::Strays && !inquiry.has(Fault::StaleFront) {
        hiding::tilted_polygons(inquiry)?;
    }
    if inquiry.program.gets_world && follows_planes && !inquiry.has_any(&[Fault::NoSplit, Fault::ZStalls]) {
        projection::perspective_depth(inquiry)?;
    }
    hiding::crowds(inquiry, &["stack", "swarm", "slits"])?;
    if !inquiry.has_fault_of(Topic::Depth) && inquiry.fit != Fit::Strays {
        hiding::crowds(inquiry, &["jumble", "wide", "tall", "crowd"])?;
        if inquiry.program.gets_world && !inquiry.has_any(&[Fault::WrongFov, Fault::WrongAspect, Fault::NoNearClip]) {
            hiding::crowds(inquiry, &["near", "recede", "room"])?;
        }
    }
    Ok(())
}
