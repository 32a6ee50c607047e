//! The values beside the lines of an algorithm that decides one pixel at a time: by edge functions, or by a ray.

use zstep_api::{Coverage, Event, Sample, Skip};

use crate::replay::present::present_span;
use crate::replay::{Facing, PixelTest, Replay, stored_depth, weights, written_dot};
use crate::text::{bare, precise, real, unrounded, weight};

pub fn answer(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}

/// `None` if there is no such name, or it has no value at the present step.
pub fn pixel_value(name: &str, replay: &Replay) -> Option<String> {
    let narrator = &replay.narrator;
    let event = replay.event()?;
    let evaluation = match replay.present_evaluation() {
        Some(&Event::EdgesEvaluated { values, coverage, .. }) => Some((values, coverage)),
        _ => None,
    };
    Some(match (name, event) {
        ("facing", &Event::FaceSkipped { face, why: Skip::TurnedAway }) => {
            written_dot(&Facing::of(replay.view(), face)?)
        }
        ("pixel", _) => replay.present_pixel().map(|(x, y)| format!("({x}, {y})"))?,
        ("triangle", _) => replay.present_triangle()?.1.number.to_string(),
        ("edges", _) => evaluation?.0.map(unrounded).join(" "),
        ("inside", _) => answer(evaluation?.1 != Coverage::Outside),
        ("weights", _) => weights(evaluation.filter(|it| it.1 == Coverage::Inside)?.0).map(weight).join(" "),
        ("pixel_z", _) => {
            let depth = narrator.depth(tested_sample(replay, event)?);
            if narrator.units.is_perspective { precise(depth.recip()) } else { real(depth) }
        }
        ("rounded", &Event::RoundedDepthTested { own, .. }) => stored_depth(own),
        ("pixel_test", &Event::RoundedDepthTested { stored, written, .. }) => {
            format!("{}: {}", stored.map_or("empty".into(), stored_depth), answer(written))
        }
        ("pixel_test", _) => comparison(replay, replay.pixel_tests().first()?),
        ("best", _) => replay
            .best_hit()
            .map(|(_, polygon, depth)| format!("{} at {}", narrator.badge(polygon), narrator.brief_depth(depth)))?,
        ("box_behind", Event::RaySkippedBox { .. }) => answer(true),
        ("box_behind", Event::RayEnteredBox { .. }) => answer(false),
        ("hit", Event::RayTested { hit, .. }) => {
            hit.map_or(answer(false), |depth| format!("at {}", bare(&real(narrator.units.depth(depth)))))
        }
        ("nearer_hit", Event::RayTested { hit: Some(_), is_nearest, .. }) => answer(*is_nearest),
        _ => return None,
    })
}

pub fn comparison(replay: &Replay, test: &PixelTest) -> String {
    let (own, stored) = replay.narrator.contrast(test.sample, test.stored);
    let answer = answer(test.is_written());
    if test.is_tie() {
        return format!("tie, face order: {answer}");
    }
    format!("{own} {} {stored} {answer}", if replay.narrator.units.sign() > 0.0 { '<' } else { '>' })
}

fn tested_sample(replay: &Replay, event: &Event) -> Option<Sample> {
    let of_span = || present_span(replay).map(|(span, _)| span.sample(span.x0));
    replay.state().rounded_test(event).map(|test| test.sample).or_else(of_span)
}
