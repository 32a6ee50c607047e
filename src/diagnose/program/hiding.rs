//! The faults of intervals, pyramids and octrees. A probe shows a lapse, and the cause is named only if taking just that
//! cause away cures it.

use zstep_api::Stop;

use super::depths::FENCED;
use super::faults::Fault;
use super::inquiry::Inquiry;
use super::lapse::Lapse;
use super::layout::{Detours, Layout};
use super::probes::hiding::{
    FRONT_ENDS, add_a_fence_behind, put_the_walls_behind, thin_the_walls, uncover_the_other_rows,
};
use super::topic::Topic;
use super::trial::Trial;

/// The first lapse in some trials. A crash on the way is a finding of its own.
fn first_lapse(inquiry: &mut Inquiry, layouts: Vec<Layout>) -> Result<Option<Lapse>, Stop> {
    for layout in layouts {
        if inquiry.has_hung() {
            break;
        }
        let trial = inquiry.run_case(layout)?;
        if let Some(lapse) = judge(inquiry, &trial)? {
            return Ok(Some(lapse));
        }
    }
    Ok(None)
}

fn judge(inquiry: &mut Inquiry, trial: &Trial) -> Result<Option<Lapse>, Stop> {
    let lapse = if trial.crash.is_some() { None } else { inquiry.lapse_in(trial)? };
    // Once any fault is known, it may be behind whatever else goes wrong.
    if lapse.is_some() || !inquiry.evidence.is_empty() {
        return Ok(lapse);
    }
    let is_wrong = |inquiry: &Inquiry, other: &Trial| match trial.crash {
        Some(_) => other.crash.is_some(),
        None => other.crash.is_none() && (other.outside.is_some() || !inquiry.mistakes(other, false).is_empty()),
    };
    if is_wrong(inquiry, trial) {
        let trial = inquiry.shrink(trial.clone(), is_wrong)?;
        let pixels = inquiry.mistakes(&trial, false).all();
        let about = trial.layout.probe.about;
        inquiry.find(
            Fault::Unknown,
            format!("It gets every simpler probe right, but not this: {about}"),
            &trial,
            pixels,
        );
    }
    Ok(None)
}

fn lapse_of(inquiry: &mut Inquiry, probe: &'static str) -> Result<Option<Lapse>, Stop> {
    let layouts = inquiry.begin(probe);
    first_lapse(inquiry, layouts)
}

/// Finds a fault if its `proof` holds, and else one that claims no cause.
fn name(inquiry: &mut Inquiry, lapse: Lapse, proof: Option<(Fault, &str)>) -> Result<(), Stop> {
    let unproven = if inquiry.is_dropped(&lapse) { Fault::WrongCull } else { Fault::Unknown };
    let (fault, proof) = proof.unwrap_or((unproven, ""));
    let Lapse { trial, face, pixels } = inquiry.shrink_lapse(lapse)?;
    let name = trial.viewpoint.scene.face_name(face);
    let alone = match trial.face(pixels[0]) == Some(face) {
        true => format!("Among these polygons, {name} gets pixels that it does not get alone."),
        false => format!("Among these polygons, {name} loses pixels that it gets alone."),
    };
    inquiry.find(fault, format!("{alone} {proof}"), &trial, pixels);
    Ok(())
}

/// Level polygons, which show a fault of hiding even in a program that gets slopes wrong.
pub fn level_polygons(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let wall = inquiry.begin("wall").swap_remove(0);
    let wall = inquiry.run_once(wall)?;
    inquiry.detours.inside = wall.has_broken_out() || 4 * wall.showing(0).len() < 3 * wall.frame().pixels();

    let mut in_layers = None;
    for trial in inquiry.run("layers")? {
        in_layers = if in_layers.is_none() { judge(inquiry, &trial)? } else { in_layers };
    }
    let begins_at_the_end = |lapse: &&Lapse| {
        let first = lapse.pixels.iter().map(|&(x, _)| x).min().unwrap_or(0);
        first.abs_diff(FRONT_ENDS + 1) <= 2 && !lapse.trial.showing(lapse.face).is_empty()
    };
    if let Some(lapse) = in_layers.as_ref().filter(begins_at_the_end) {
        return name(inquiry, lapse.clone(), Some((Fault::StaleFront, "That begins just where the front one ends.")));
    }
    if let Some(lapse) = lapse_of(inquiry, "speck")? {
        let holds = inquiry.is_dropped(&lapse) && inquiry.is_cured_by(&lapse, put_the_walls_behind)?;
        // The nearest depth of a cell at the border is also why an odd size can cull everything.
        inquiry.evidence.retain(|known| !holds || known.fault != Fault::OddSize || known.trial.crash.is_some());
        let proof = "What is before it covers hardly any of it, and once that is behind it, it is drawn.";
        return name(inquiry, lapse, holds.then_some((Fault::NearestForFarthest, proof)));
    }
    if let Some(lapse) = lapse_of(inquiry, "holes")? {
        let holds = inquiry.is_dropped(&lapse) && inquiry.is_cured_by(&lapse, uncover_the_other_rows)?;
        let proof = "It is culled though it shows through a gap, and is drawn once the wall has more gaps.";
        return name(inquiry, lapse, holds.then_some((Fault::MissedCells, proof)));
    }
    if let Some(lapse) = if inquiry.detours.square { None } else { lapse_of(inquiry, "odd")? } {
        let squared = Layout { detours: Detours { square: true, ..inquiry.detours }, ..lapse.trial.layout.clone() };
        let holds = inquiry.is_dropped(&lapse) && inquiry.shows_in(&lapse, squared)?;
        return name(inquiry, lapse, holds.then_some((Fault::OddSize, "In a picture of 64 x 64 it is drawn.")));
    }
    in_layers.map_or(Ok(()), |lapse| name(inquiry, lapse, None))
}

/// Names a lapse of a polygon that has a part before all else. No depth in any cell can hide that.
fn farthest_corner(inquiry: &mut Inquiry, lapse: Lapse) -> Result<(), Stop> {
    let holds = inquiry.is_dropped(&lapse) && inquiry.is_cured_by(&lapse, thin_the_walls)?;
    let proof = "It is culled by a wall that is behind its nearest point, and is drawn once that wall has gaps.";
    if !holds && inquiry.has_fault_of(Topic::Hiding) {
        return Ok(());
    }
    name(inquiry, lapse, holds.then_some((Fault::FarthestCorner, proof)))
}

/// The program must get the slopes of two triangles right, but perhaps for where they pierce along a row.
pub fn tilted_polygons(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let mut along_columns = inquiry.begin("pierce");
    let along_rows = along_columns.split_off(2);
    if let Some(lapse) = first_lapse(inquiry, along_columns)? {
        return farthest_corner(inquiry, lapse);
    }
    if inquiry.has_any(&[Fault::NoSplit, Fault::ZStalls]) {
        return Ok(());
    }
    let Some(lapse) = first_lapse(inquiry, along_rows)? else { return Ok(()) };
    let comes_nearer = lapse.trial.polygons.iter().any(|polygon| polygon.plane.x < -1.0);
    let proof = match () {
        () if inquiry.is_cured_by(&lapse, add_a_fence_behind)? => Some((Fault::NoSplit, FENCED)),
        () if comes_nearer && inquiry.is_cured_by(&lapse, thin_the_walls)? => Some((
            Fault::ZStalls,
            "Its spans begin behind the wall, and never come out. Spans that begin before the wall are right.",
        )),
        () => None,
    };
    name(inquiry, lapse, proof)
}

/// Enough polygons for a tree, in which anything can show. That keeps a fault with no probe from passing for none.
pub fn crowds(inquiry: &mut Inquiry, probes: &[&'static str]) -> Result<(), Stop> {
    for &probe in probes {
        if inquiry.has_fault_of(Topic::Hiding) || (inquiry.detours.square && matches!(probe, "wide" | "tall")) {
            continue;
        }
        match lapse_of(inquiry, probe)? {
            Some(lapse) if probe == "stack" => farthest_corner(inquiry, lapse)?,
            Some(lapse) => return name(inquiry, lapse, None),
            None => {}
        }
    }
    Ok(())
}
