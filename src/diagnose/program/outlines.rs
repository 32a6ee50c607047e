//! How a program pairs the crossings of a row: at vertices, at horizontal edges, and in polygons that are not convex.

use glam::DVec2;
use zstep_api::Stop;

use super::faults::Fault;
use super::filling::{Claim, Filling};
use super::inquiry::{Fit, Inquiry, failures};
use super::mistakes::{Mistakes, Spared};
use super::probes::single::CROSSING_Y;
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::scene::distance_to_segment;

fn is_near_row(filling: Filling, pixel: Pixel, vertex: DVec2) -> bool {
    (filling.conventions.sample(pixel).y - filling.conventions.vertex(vertex).y).abs() <= 1.0
}

fn is_on_a_scan_line(filling: Filling, vertex: DVec2) -> bool {
    (filling.conventions.vertex(vertex).y - filling.conventions.offset().y).fract() == 0.0
}

pub fn middle_vertices(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let trials = inquiry.run("corners")?;
    let filling = inquiry.filling;
    let wrong = failures(&trials, filling, Spared { box_sides: [true; 4], ..Spared::default() });
    let middle = |trial: &Trial| trial.polygons[0].middle_vertex();
    let is_at_vertex = |(trial, mistakes): &(&Trial, Mistakes)| match trial.crash {
        Some(_) => is_on_a_scan_line(filling, middle(trial)),
        None => mistakes.all().iter().all(|&pixel| is_near_row(filling, pixel, middle(trial))),
    };
    if let Some((trial, mistakes)) = wrong.first() {
        let fault = if wrong.iter().all(is_at_vertex) { Fault::VertexTwice } else { Fault::Unknown };
        inquiry.find(fault, "", trial, mistakes.all());
    }
    Ok(())
}

/// Returns the trials with triangles, which also show what becomes of samples on such an edge.
pub fn level_edges(inquiry: &mut Inquiry, fills_concave: bool) -> Result<Vec<Trial>, Stop> {
    let triangles = inquiry.run("level")?;
    let counts_twice = inquiry.has(Fault::VertexTwice);
    let steps = if fills_concave && !counts_twice { inquiry.run("steps")? } else { Vec::new() };
    let filling = inquiry.filling;
    let spared = Spared { vertex_rows: false, ..inquiry.spared() };
    for (trial, mistakes) in failures(&triangles, filling, spared).into_iter().chain(failures(&steps, filling, spared))
    {
        let outline = &trial.polygons[0].outline;
        let Some(&end) = outline.iter().find(|a| outline.iter().any(|b| a.y == b.y && a.x != b.x)) else { continue };
        // An edge that keeps both of its ends can add a row to such a triangle, but cannot take one away.
        if counts_twice && trial.crash.is_none() && mistakes.missing.is_empty() {
            continue;
        }
        // An edge that is never retired spoils the rows after it too, so only one wrong row need be near.
        let pixels = mistakes.all();
        let is_at_edge = trial.crash.is_some() || pixels.iter().any(|&pixel| is_near_row(filling, pixel, end));
        let fault = if is_at_edge && !inquiry.is_puzzled(Topic::Coverage) { Fault::LevelEdges } else { Fault::Unknown };
        inquiry.find(fault, "", trial, pixels);
    }
    Ok(triangles)
}

/// The trials that went wrong, but not only on a diagonal: a program that fills a fan has its seams there.
fn failures_off_diagonals<'t>(inquiry: &Inquiry, trials: &'t [Trial]) -> Vec<(&'t Trial, Mistakes)> {
    let conventions = inquiry.filling.conventions;
    let mut wrong = inquiry.failures(trials);
    wrong.retain_mut(|(trial, mistakes)| {
        let vertices: Vec<DVec2> = trial.polygons[0].outline.iter().map(|&at| conventions.vertex(at)).collect();
        mistakes.missing.retain(|&pixel| {
            let sample = conventions.sample(pixel);
            vertices.iter().all(|&a| vertices.iter().all(|&b| distance_to_segment(sample, a, b) > 0.01))
        });
        trial.has_broken_out() || !mistakes.is_empty()
    });
    wrong
}

/// Whether three vertices of a polygon with four hold a pixel between them.
fn is_within_vertices(trial: &Trial, (x, y): Pixel, filling: Filling) -> bool {
    let outline = &trial.polygons[0].outline;
    let without = |vertex: usize| [&outline[..vertex], &outline[vertex + 1..]].concat();
    (0..outline.len()).any(|vertex| filling.claim(&without(vertex), (x.into(), y.into())) != Claim::Outside)
}

/// Runs a probe with an arrowhead, and finds `fault` if all that is wrong is that its hollow is filled.
/// Tells whether nothing is wrong.
fn arrowhead(inquiry: &mut Inquiry, probe: &'static str, fault: Fault) -> Result<bool, Stop> {
    let trials = inquiry.run(probe)?;
    let wrong = failures_off_diagonals(inquiry, &trials);
    let filling = inquiry.filling;
    let fits = |(trial, mistakes): &(&Trial, Mistakes)| {
        let fills_hollow = mistakes.extra.iter().all(|&pixel| is_within_vertices(trial, pixel, filling));
        trial.crash.is_some() || (mistakes.missing.is_empty() && fills_hollow)
    };
    let Some((trial, mistakes)) = wrong.first() else { return Ok(true) };
    inquiry.program.only_triangles = true;
    if wrong.iter().all(fits) && !inquiry.is_puzzled(Topic::Coverage) {
        inquiry.find(fault, "", trial, mistakes.all());
    } else {
        let observation = "It fills convex polygons, but not this concave one. --triangles sends it only triangles.";
        inquiry.find(Fault::Unknown, observation, trial, mistakes.all());
    }
    Ok(false)
}

/// Tells whether the program fills a concave polygon that has one span a row.
pub fn concave_polygons(inquiry: &mut Inquiry) -> Result<bool, Stop> {
    let convex = inquiry.run("convex")?;
    let hint = "It goes wrong on a polygon with more than three vertices. --triangles sends it only triangles.";
    if let Some((trial, mistakes)) = failures_off_diagonals(inquiry, &convex).first() {
        inquiry.find(Fault::Unknown, hint, trial, mistakes.all());
        inquiry.program.only_triangles = true;
        return Ok(false);
    }
    if inquiry.fit != Fit::Exact || !arrowhead(inquiry, "notch", Fault::Fan)? {
        return Ok(false);
    }
    if arrowhead(inquiry, "cup", Fault::FirstToLast)? || inquiry.has(Fault::FirstToLast) {
        crossing_edges(inquiry)?;
    }
    Ok(true)
}

/// Edges that keep their old order spoil the rows after the crossing, whichever way up the polygon is.
fn crossing_edges(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let trials = inquiry.run("crossings")?;
    let judged = if inquiry.has(Fault::FirstToLast) { &trials[..trials.len().min(2)] } else { &trials };
    for both_ways in judged.chunks(2) {
        let wrong = inquiry.failures(both_ways);
        let Some((trial, mistakes)) = wrong.first() else { continue };
        let rows: Vec<u16> = wrong.iter().flat_map(|(_, mistakes)| mistakes.all()).map(|(_, y)| y).collect();
        let is_one_sided = rows.iter().all(|&y| y + 1 >= CROSSING_Y) || rows.iter().all(|&y| y <= CROSSING_Y);
        let fits = trial.crash.is_some() || (wrong.len() == 2 && is_one_sided);
        let fault = if fits && !inquiry.is_puzzled(Topic::Coverage) { Fault::UnsortedEdges } else { Fault::Unknown };
        let observation = match trial.crash {
            Some(_) => "",
            None if fits => "The rows go wrong once two edges have crossed.",
            None => "It does not fill a polygon that crosses itself by the even-odd rule.",
        };
        inquiry.find(fault, observation, trial, mistakes.all());
        inquiry.program.only_triangles |= fault == Fault::Unknown;
    }
    Ok(())
}
