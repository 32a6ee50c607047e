//! The first questions: what must a polygon be like for the program to draw it at all, and does the nearer one win?

use glam::DVec3;
use zstep_api::Stop;

use super::faults::Fault;
use super::inquiry::Inquiry;
use super::layout::{Detours, Layout};
use super::probes::single::DEPTHS;
use super::trial::Trial;
use crate::text::{listed, typed};

/// Which of two polygons with one outline shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Winner {
    First,
    Second,
    /// Each in some pixels, or neither in any.
    Unclear,
}

pub fn winner(trial: &Trial) -> Winner {
    match [0, 1].map(|face| trial.showing(face).is_empty()) {
        [false, true] => Winner::First,
        [true, false] => Winner::Second,
        _ => Winner::Unclear,
    }
}

fn in_both_windings(inquiry: &mut Inquiry) -> Result<[Vec<Trial>; 2], Stop> {
    inquiry.detours.clockwise = Some(true);
    let clockwise = inquiry.run("depths")?;
    inquiry.detours.clockwise = Some(false);
    let other = inquiry.run("depths")?;
    inquiry.detours.clockwise = None;
    Ok([clockwise, other])
}

/// The trials of `depths` in a winding that the program draws. `None` if it draws nothing in either.
pub fn windings(inquiry: &mut Inquiry) -> Result<Option<Vec<Trial>>, Stop> {
    let mut run_simplest = |clockwise: bool| {
        inquiry.detours.clockwise = Some(clockwise);
        let simplest = inquiry.begin("depths").swap_remove(0);
        inquiry.run_case(simplest)
    };
    let simplest = run_simplest(true)?;
    if let Some(cause) = simplest.crash
        && (simplest.has_hung || run_simplest(false)?.crash.is_some())
    {
        return Err(Stop::Failed(format!("the program cannot be run on a single triangle: {cause}")));
    }
    let mut both = in_both_windings(inquiry)?;
    // The triangle lies in the upper half.
    let is_turned = |trial: &Trial| trial.showing(0).iter().all(|&(_, y)| y >= trial.frame().height() / 2);
    if both.iter().flatten().find(|trial| !trial.showing(0).is_empty()).is_some_and(is_turned) {
        inquiry.switch("rows", ["down", "up"]);
        both = in_both_windings(inquiry)?;
    }
    inquiry.filling.conventions.y_up = inquiry.algorithm.options.get("rows") == "up";
    let [clockwise, other] = both;
    let draws = |trials: &[Trial]| trials.iter().any(Trial::has_drawn);
    let (drawn, undrawn, is_clockwise) = match [&clockwise, &other].map(|trials| draws(trials)) {
        [true, true] => return Ok(Some(clockwise)),
        [true, false] => (clockwise, other, true),
        [false, true] => (other, clockwise, false),
        [false, false] => {
            let hint = clockwise[0].printed.as_ref().map_or(
                "See that it prints PixelDrawn or SpanDrawn, and that its depth test can pass on an empty pixel."
                    .into(),
                |line| format!("It prints: {line}"),
            );
            let observation =
                format!("It draws no pixel of a single triangle, at any depth and in either winding. {hint}");
            inquiry.find(Fault::Unknown, observation, &clockwise[0], Vec::new());
            return Ok(None);
        }
    };
    let way = if is_clockwise { "clockwise" } else { "counter-clockwise" };
    let observation =
        format!("With y down, it draws a triangle whose vertices run {way}, and not the same one reversed.");
    let case = drawn.iter().position(Trial::has_drawn).unwrap_or(0).min(undrawn.len() - 1);
    inquiry.find(Fault::OneWinding, observation, &undrawn[case], Vec::new());
    inquiry.detours.clockwise = Some(is_clockwise);
    Ok(Some(drawn))
}

/// Finds depths at which the program draws. Tells whether there are any.
pub fn settle_in(inquiry: &mut Inquiry, depths: &[Trial]) -> bool {
    let Some(drawn) = depths.iter().find(|trial| trial.has_drawn()) else { return false };
    inquiry.goes_up = drawn.goes_up || inquiry.filling.conventions.y_up;
    inquiry.leaves_test = drawn.leaves_test;
    let [positive, negative] = [0, 1].map(|case| depths.get(case).is_some_and(Trial::has_drawn));
    inquiry.detours.negative = !positive;
    positive || negative
}

/// Judges the depths at which the program draws. Which way its test goes must be known by now.
pub fn depth_range(inquiry: &mut Inquiry, depths: &[Trial]) {
    let Some(undrawn) = depths.iter().find(|trial| !trial.has_drawn()) else { return };
    let far_sign = match (inquiry.has(Fault::ZReversed), inquiry.has(Fault::ZNotWritten)) {
        (true, _) => -1.0,
        // With no depth stored, either side of 0 may be the far one.
        (_, true) if depths[0].has_drawn() => -1.0,
        _ => 1.0,
    };
    // Whole numbers make 0 of a half, which can then fall either way.
    let counts = |depth: f64| depth.abs() > 1.0 || (depth * far_sign > 0.0 && !inquiry.has(Fault::IntegerZ));
    let fits = |(trial, &depth): (&Trial, &f64)| {
        trial.crash.is_none() && (!counts(depth) || trial.has_drawn() == (depth * far_sign < 0.0))
    };
    let starts_at_zero = depths.len() == DEPTHS.len() && depths.iter().zip(&DEPTHS).all(fits);
    let named = |is_drawn: bool| {
        let alike = depths.iter().zip(DEPTHS).filter(|(trial, _)| trial.has_drawn() == is_drawn);
        let mut some: Vec<f64> = alike.map(|(trial, z)| trial.depth_map.plane(DVec3::Z * z).z).collect();
        some.sort_by(f64::total_cmp);
        listed(&some.into_iter().map(typed).collect::<Vec<_>>())
    };
    let mut observation = format!(
        "Of like triangles on an empty picture, it draws those that it is sent with z = {}, but not those with {}.",
        named(true),
        named(false)
    );
    let is_half = |(trial, z): &(&Trial, f64)| trial.depth_map.plane(DVec3::Z * *z).z == 0.5;
    if !inquiry.program.gets_world && depths.iter().zip(DEPTHS).find(is_half).is_some_and(|(it, _)| it.has_drawn()) {
        observation += " With --z-range 0,1 it is sent only depths between 0 and 1.";
        inquiry.program.z_range = Some((0.0, 1.0));
    }
    inquiry.find(if starts_at_zero { Fault::ZStartsAtZero } else { Fault::Unknown }, observation, undrawn, Vec::new());
}

/// Whether the nearer of two level triangles wins. Tells whether later questions about depth have a meaning.
pub fn order(inquiry: &mut Inquiry, draws_at_all_depths: bool) -> Result<bool, Stop> {
    use Winner::{First, Second};
    let Some(trials) = inquiry.run_to_end("order")? else { return Ok(false) };
    let winners: Vec<Winner> = trials.iter().map(winner).collect();
    let right = [First, Second, First, Second];
    let Some(case) = (0..right.len()).find(|&case| winners[case] != right[case]) else { return Ok(true) };
    // A pyramid's cells past the border can cull even this.
    if winners == [First; 4] && !inquiry.detours.square {
        let layout = Layout { detours: Detours { square: true, ..inquiry.detours }, ..trials[case].layout.clone() };
        if winner(&inquiry.run_once(layout)?) == Second {
            inquiry.switch_to_squares(Fault::OddSize, &trials[case]);
            return order(inquiry, draws_at_all_depths);
        }
    }
    let (fault, observation) = match winners[..] {
        [Second, First, Second, First] => (Fault::ZReversed, ""),
        [Second, Second, Second, Second] => (Fault::ZNotWritten, ""),
        [First, Second, Second, First] | [Second, First, First, Second] => (
            Fault::WrongZSlope,
            "Level triangles come out in the right order for one winding and reversed for the other, so the barycentric coordinates have the winding's sign.",
        ),
        [First, First, First, First] => (Fault::Unknown, "The earlier of two triangles shows, whichever is nearer."),
        _ => (Fault::Unknown, ""),
    };
    inquiry.find(fault, observation, &trials[case], Vec::new());
    let can_be_undone = fault == Fault::ZReversed && !inquiry.program.gets_world;
    if can_be_undone {
        inquiry.switch("nearer", ["smaller", "larger"]);
        inquiry.program.larger_is_nearer ^= true;
        // The program must still get depths of the sign that it draws.
        inquiry.detours.negative ^= !draws_at_all_depths;
    }
    Ok(can_be_undone)
}

/// Whether one row's depths hide those of another.
pub fn stale_rows(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let Some(trials) = inquiry.run_to_end("rows")? else { return Ok(()) };
    let shares_a_column = |trial: &Trial| {
        let [first, second] = [0, 1].map(|face| trial.showing(face));
        let both_show = !first.is_empty() && !second.is_empty();
        both_show.then(|| first.iter().any(|(x, _)| second.iter().any(|(other, _)| other == x)))
    };
    // Only the farther one is lost, and only if it comes later.
    let lost = trials.iter().find(|trial| shares_a_column(trial) == Some(false));
    if let Some(trial) = lost.filter(|_| trials.iter().any(|trial| shares_a_column(trial) == Some(true))) {
        let farther = usize::from(trial.polygons[1].plane.z > trial.polygons[0].plane.z);
        let shown = trial.showing(1 - farther as u32);
        let row = trial.middle_of(farther).1;
        let pixels = shown.iter().map(|&(x, _)| (x, row)).collect();
        let observation = "The farther triangle is missing from every column that the nearer one has.";
        inquiry.find(Fault::StaleZ, observation, trial, pixels);
    }
    Ok(())
}
