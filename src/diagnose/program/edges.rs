//! What a program does with samples that lie exactly on an edge.

use zstep_api::Stop;

use super::conventions::{Ends, Sides};
use super::faults::Fault;
use super::filling::{Claim, Filling};
use super::inquiry::Inquiry;
use super::mistakes::{box_around, claim};
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;
use crate::scene::distance_to_segment;

/// The pixels whose samples are on an edge of a polygon, and not near a vertex.
fn on_edges(trial: &Trial, index: usize, filling: Filling) -> Vec<Pixel> {
    let conventions = filling.conventions;
    let vertices: Vec<_> = trial.polygons[index].outline.iter().map(|&at| conventions.vertex(at)).collect();
    let is_on_edge = |pixel: &Pixel| {
        let sample = conventions.sample(*pixel);
        let mut edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        edges.any(|(&from, &to)| distance_to_segment(sample, from, to) < 1e-9)
            && vertices.iter().all(|vertex| vertex.distance(sample) > 2.2)
    };
    trial.pixels().filter(is_on_edge).collect()
}

/// Finds `OpenEdges` if a sample on the edge between two neighbours is left empty.
fn cracks(inquiry: &mut Inquiry, trials: &[Trial], observation: &str) {
    for trial in trials {
        let of_second = on_edges(trial, 1, inquiry.filling);
        let mut pixels = on_edges(trial, 0, inquiry.filling);
        pixels.retain(|pixel| of_second.contains(pixel) && trial.face(*pixel).is_none());
        if !pixels.is_empty() {
            return inquiry.find(Fault::OpenEdges, observation, trial, pixels);
        }
    }
}

/// Whether some trials have such samples, and all of them are drawn.
fn all_drawn<'a>(trials: impl Iterator<Item = &'a Trial>, pixels: impl Fn(&Trial) -> Vec<Pixel>) -> Option<bool> {
    let drawn = trials.flat_map(|trial| pixels(trial).into_iter().map(|pixel| trial.face(pixel).is_some()));
    drawn.reduce(|so_far, this| so_far && this)
}

pub fn slanting_edges(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(pairs) = inquiry.run_to_end("seams")? else { return Ok(()) };
    cracks(inquiry, &pairs, "");
    let filling = inquiry.filling;
    if inquiry.has(Fault::OpenEdges) || !filling.is_correct() || filling.conventions.sides == Sides::Rounded {
        return Ok(());
    }
    let Some(trials) = inquiry.run_to_end("sides")? else { return Ok(()) };
    let on_side = |inwards: i16| {
        move |trial: &Trial| {
            let mut pixels = on_edges(trial, 0, filling);
            let is_inside = |x: u16, y: u16| claim(&trial.polygons[0], filling, (x, y)) == Claim::Inside;
            pixels.retain(|&(x, y)| is_inside(x.saturating_add_signed(inwards), y));
            pixels
        }
    };
    inquiry.closed_sides = [1, -1].map(|inwards| all_drawn(trials.iter(), on_side(inwards)) == Some(true));
    let conventions = &mut inquiry.filling.conventions;
    match inquiry.closed_sides {
        [true, true] => {
            conventions.sides = Sides::Both;
            conventions.ends = Ends::Both;
        }
        [false, true] => conventions.sides = Sides::Right,
        _ => {}
    }
    Ok(())
}

/// These lie on the bounding box, and some are horizontal, so the faults that show there must be known by now.
pub fn upright_edges(inquiry: &mut Inquiry, level: &[Trial]) -> Result<(), Stop> {
    if inquiry.short_sides.contains(&true) || inquiry.has(Fault::LevelEdges) || inquiry.is_puzzled(Topic::Coverage) {
        return Ok(());
    }
    let trials = inquiry.run("joints")?;
    if trials.iter().any(|trial| trial.crash.is_some()) {
        inquiry.expect_right(&trials, "");
        return Ok(());
    }
    cracks(inquiry, &trials[..2], "That was seen on a vertical edge.");
    cracks(inquiry, &trials[2..], "That was seen on a horizontal edge.");
    let filling = inquiry.filling;
    let on_end = |end: usize| {
        move |trial: &Trial| {
            let vertices: Vec<_> = trial.polygons[0].outline.iter().map(|&at| filling.conventions.vertex(at)).collect();
            let mut pixels = on_edges(trial, 0, filling);
            pixels.retain(|&pixel| filling.conventions.sample(pixel).y == box_around(&vertices)[end].y);
            pixels
        }
    };
    inquiry.filling.conventions.ends = match [0, 1].map(|end| all_drawn(level.iter(), on_end(end))) {
        [Some(true), Some(true)] => Ends::Both,
        [Some(true), _] => Ends::Top,
        [_, Some(true)] => Ends::Bottom,
        _ => filling.conventions.ends,
    };
    Ok(())
}
