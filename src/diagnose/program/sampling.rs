//! Where a program samples pixels, and where it puts vertices and edges.

use glam::IVec2;
use zstep_api::Stop;

use super::conventions::{Conventions, Samples, Sides, Vertices};
use super::faults::Fault;
use super::filling::{EdgeStart, Filling, SpanEnd};
use super::inquiry::{Fit, Inquiry, failures};
use super::layout::{Detours, Layout, twice_area};
use super::mistakes::{Mistakes, Spared, WELL_INSIDE};
use super::topic::Topic;
use super::trial::Trial;
use crate::diagnose::pixels::Pixel;

/// Every way to fill that has a name, those with the fewest faults and then the fewest conventions first.
fn fillings(known: Conventions) -> Vec<Filling> {
    use SpanEnd::{BySample, Cut, CutAndIncluded};
    let span_ends =
        [[BySample; 2], [Cut; 2], [Cut, CutAndIncluded], [Cut, BySample], [BySample, Cut], [BySample, CutAndIncluded]];
    let mut all = Vec::new();
    for &samples in Samples::ALL.iter().filter(|&&samples| known.y_up || samples != Samples::IntegerUp) {
        for &vertices in Vertices::ALL.iter().filter(|&&vertices| known.y_up || vertices != Vertices::CutUp) {
            let conventions = Conventions { samples, vertices, ..known };
            if vertices != Vertices::Exact && matches!(samples, Samples::Integer | Samples::IntegerUp) {
                all.push(Filling::correct(Conventions { sides: Sides::Rounded, ..conventions }));
            }
            for span_ends in span_ends {
                for edge_start in [EdgeStart::OnItsRow, EdgeStart::AtTop, EdgeStart::AtBottom, EdgeStart::Stretched] {
                    all.push(Filling { conventions, span_ends, edge_start });
                }
            }
        }
    }
    let unshifted: Vec<Conventions> = all.iter().filter(|it| it.is_correct()).map(|it| it.conventions).collect();
    for shift in [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, -1], [1, -1], [-1, 1]].map(IVec2::from) {
        all.extend(unshifted.iter().map(|&conventions| Filling::correct(Conventions { shift, ..conventions })));
    }
    // Some shifts give the pixels of another fault, which is then the likelier.
    let faults = |it: &Filling| {
        let misplaced = u8::from(it.cuts_spans()) + u8::from(it.edge_start != EdgeStart::OnItsRow);
        2 * misplaced + 3 * u8::from(it.conventions.shift != IVec2::ZERO)
    };
    all.sort_by_key(|filling| (faults(filling), filling.conventions.differences().len()));
    all
}

/// Slanting edges show all of that at once, away from the vertices and the box, where other faults show.
pub fn sampling(inquiry: &mut Inquiry) -> Result<(), Stop> {
    let spared = Spared { vertex_rows: true, box_sides: [true; 4], ..Spared::default() };
    let is_stale = inquiry.has(Fault::StaleZ);
    // With stale depths, a polygon is whole only if each row is nearer than the one before.
    for &tilt in if is_stale { &[-1, 1][..] } else { &[0] } {
        inquiry.detours.tilt = tilt;
        let Some(trials) = inquiry.run_to_end("samples")? else { return Ok(()) };
        let explains = |filling: &Filling| trials.chunks(1).all(|trial| failures(trial, *filling, spared).is_empty());
        let mut fitting = fillings(inquiry.filling.conventions).into_iter().filter(explains);
        if let Some(mut filling) = fitting.next() {
            // With whole vertices, whole rows give the pixels of centres with no prestep. Only depth tells them apart.
            let has_whole_rows = |it: &Filling| it.conventions.samples == Samples::IntegerY;
            if has_whole_rows(&filling)
                && filling.conventions.vertices != Vertices::Exact
                && takes_depth_mid_row(inquiry)?
            {
                filling = fitting.find(|other| !has_whole_rows(other)).unwrap_or(filling);
            }
            inquiry.filling = filling;
            misplaced_edges(inquiry, &trials)?;
            shifted(inquiry, &trials[0]);
            let moves_vertices = filling.conventions.vertices != Vertices::Exact;
            // A whole number that a program has projected may come out just below itself.
            inquiry.fit = if moves_vertices && inquiry.program.gets_world { Fit::Rough } else { Fit::Exact };
            // Programs round a half in different ways, and move a polygon's depths with its vertices or do not.
            inquiry.detours.whole = moves_vertices && inquiry.fit == Fit::Exact;
            return Ok(());
        }
        if !is_stale {
            no_filling_fits(inquiry, &trials, spared);
        }
    }
    Ok(())
}

/// In this case of `slopes`, A is the nearer above y = 4.25, and B below.
fn takes_depth_mid_row(inquiry: &mut Inquiry) -> Result<bool, Stop> {
    let layout = inquiry.begin("slopes").swap_remove(6);
    let trial = inquiry.run_case(Layout { detours: Detours { whole: true, ..layout.detours }, ..layout })?;
    Ok([(6, 3), (6, 4)].map(|pixel| trial.face(pixel)) == [Some(0), Some(1)])
}

fn shifted(inquiry: &mut Inquiry, trial: &Trial) {
    let conventions = inquiry.filling.conventions;
    let ways = [(conventions.shift.x, "a column", "x"), (conventions.shift.y, "a row", "y")].into_iter();
    let way = |(by, what, axis): (i32, &str, &str)| {
        (by != 0).then(|| format!("{what} towards {} {axis}", if by < 0 { "smaller" } else { "larger" }))
    };
    let ways: Vec<String> = ways.filter_map(way).collect();
    if !ways.is_empty() {
        let unshifted = Filling::correct(Conventions { shift: IVec2::ZERO, ..conventions });
        let pixels = Mistakes::of(trial, unshifted, Spared::default()).all();
        inquiry.find(Fault::Shifted, format!("Its triangles are right, but {}.", ways.join(" and ")), trial, pixels);
    }
}

fn no_filling_fits(inquiry: &mut Inquiry, trials: &[Trial], spared: Spared) {
    let wrong =
        |filling: &Filling| failures(trials, *filling, spared).iter().map(|(_, it)| it.all().len()).sum::<usize>();
    let correct: Vec<Filling> = fillings(inquiry.filling.conventions)
        .into_iter()
        .filter(|it| it.is_correct() && it.conventions.shift == IVec2::ZERO)
        .collect();
    let unsorted = correct.iter().find(|&&filling| loses_halves(trials, filling, spared));
    let nearest =
        correct.iter().min_by_key(|filling| wrong(filling)).filter(|best| 2 * wrong(best) < wrong(&correct[0]));
    inquiry.filling = *unsorted.or(nearest).unwrap_or(&correct[0]);
    let well_off = Spared { margin: WELL_INSIDE, ..Spared::default() };
    let stray: usize = trials.iter().map(|trial| Mistakes::of(trial, inquiry.filling, well_off).extra.len()).sum();
    // A wrong lens may be as wrong for a parallel camera.
    let is_of_lens = inquiry.has_fault_of(Topic::Projection) && !failures(trials, inquiry.filling, well_off).is_empty();
    if is_of_lens || 10 * stray > trials.iter().map(|trial| trial.showing(0).len()).sum() {
        inquiry.fit = Fit::Strays;
    }
    if is_of_lens {
        return;
    }
    if unsorted.is_some() || trials.iter().any(|trial| !trial.has_drawn()) {
        // That it drew nothing in one winding may have had this cause too.
        inquiry.evidence.retain(|known| known.fault != Fault::OneWinding);
    }
    let (fault, observation) = match unsorted {
        Some(_) => (
            Fault::UnsortedEdges,
            "It leaves out rows of a triangle, depending on the side that its middle vertex is on.",
        ),
        None => (Fault::Unknown, "No way of sampling gives the pixels that it draws for single triangles."),
    };
    if let Some((trial, mistakes)) = failures(trials, inquiry.filling, spared).first() {
        inquiry.find(fault, observation, trial, mistakes.all());
    }
}

/// A triangle has one pair of edges above its middle vertex and one below, and a pair that is the wrong way round has
/// only empty spans. Unsorted, the pair that is met second is so whenever that vertex is on one particular side.
fn loses_halves(trials: &[Trial], filling: Filling, spared: Spared) -> bool {
    let mut seen = Vec::new();
    for trial in trials {
        let mistakes = Mistakes::of(trial, filling, spared);
        let triangle = &trial.polygons[0];
        let middle = triangle.middle_vertex();
        let half = |y: u16| usize::from(f64::from(y) > middle.y);
        let is_lost = [0, 1].map(|which| mistakes.missing.iter().any(|&(_, y)| half(y) == which));
        let is_left_over = |&(_, y): &Pixel| is_lost[half(y)] && (f64::from(y) - middle.y).abs() > 2.0;
        if trial.outside.is_some() || !mistakes.extra.is_empty() || trial.showing(0).iter().any(is_left_over) {
            return false;
        }
        let mut vertices = triangle.outline.clone();
        vertices.sort_by(|a, b| a.y.total_cmp(&b.y));
        let is_on_the_right = twice_area(&vertices) > 0.0;
        seen.push(is_lost.map(|is_lost| is_lost == is_on_the_right));
    }
    [0, 1].into_iter().any(|half| seen.iter().all(|trial| trial[half] == seen[0][half]))
}

fn misplaced_edges(inquiry: &mut Inquiry, large: &[Trial]) -> Result<(), Stop> {
    let filling = inquiry.filling;
    if filling.is_correct() {
        return Ok(());
    }
    let small = inquiry.run("spans")?;
    let fixed = [
        (Fault::TruncatedX, Filling { span_ends: [SpanEnd::BySample; 2], ..filling }),
        (Fault::NoPrestep, Filling { edge_start: EdgeStart::OnItsRow, ..filling }),
    ];
    for (fault, fixed) in fixed.into_iter().filter(|(_, fixed)| *fixed != filling) {
        for trial in small.iter().chain(large) {
            let otherwise = Mistakes::of(trial, filling, Spared::default()).all();
            let mut pixels = Mistakes::of(trial, fixed, Spared::default()).all();
            pixels.retain(|pixel| !otherwise.contains(pixel));
            if trial.crash.is_none() && !pixels.is_empty() {
                inquiry.find(fault, "", trial, pixels);
                break;
            }
        }
    }
    Ok(())
}
