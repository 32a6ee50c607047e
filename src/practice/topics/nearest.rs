//! "Which polygon shows at this pixel?"

use std::collections::BTreeMap;

use glam::DVec2;
use zstep_api::{Event, PolygonId, Rect};

use crate::families::{Hit, Narrator, Sighting};
use crate::practice::question::{Choice, Form, Question, Spoiler, Thing, Topic};
use crate::practice::slip::Slip;
use crate::replay::Replay;
use crate::text::point;

const MAX_POLYGONS: usize = 6;
/// No more pixels' lines of sight are tried.
const MAX_SIGHTED: usize = 1024;

/// A polygon, and its distance at the pixel if it covers that.
type Candidate = (PolygonId, Option<f64>);

pub fn ask_of_ray(replay: &Replay, step: usize, pixel: (u16, u16)) -> Option<Question> {
    let is_end = |event: &Event| matches!(event, Event::PixelDrawn { .. } | Event::RayMissed | Event::RayCast { .. });
    let after = replay.steps.find(step, true, |step| is_end(&step.event))?;
    let Event::PixelDrawn { polygon: shown, .. } = *replay.steps.event(after as u32) else { return None };
    let tested = replay.steps.range(step..after).filter_map(|(_, step)| match step.event {
        Event::RayTested { polygon, hit, .. } => Some((polygon, hit)),
        _ => None,
    });
    let setting = format!("A ray is cast through pixel ({}, {})", pixel.0, pixel.1);
    question(&replay.narrator, [step, after], &setting, pixel, tested.collect(), shown)
}

/// Questions that need no algorithm: one for each of the ways in which objects of a small picture hide each other.
pub fn ask_of_sight(replay: &Replay) -> Vec<Question> {
    let frame = replay.view().frame();
    let pixels = frame.rows().flat_map(|y| frame.columns().map(move |x| (x, y))).take(MAX_SIGHTED);
    let mut kinds = BTreeMap::<Vec<String>, Vec<Sighting>>::new();
    for sighting in pixels.map(|pixel| Sighting::of(&replay.narrator, pixel)).filter(|it| it.hits.len() > 1) {
        kinds.entry(sighting.hits.iter().map(|hit| hit.name.clone()).collect()).or_default().push(sighting);
    }
    let ask = |Sighting { pixel: (x, y), hits }: &Sighting| {
        let nearest = &hits[0];
        let choice = |hit: &Hit| Choice {
            why: format!("There {} is at depth {}.", hit.name, hit.depth),
            slip: Some(Slip::FartherWins),
            ..Choice::new(Thing::Words, &hit.name, hit.polygon == nearest.polygon)
        };
        let mut choices: Vec<Choice> = hits.iter().map(choice).collect();
        choices.sort_by(|a, b| b.label.cmp(&a.label));
        let setting = format!("The scene shows the line of sight through pixel ({x}, {y}).");
        let text = "Which object does that pixel show?";
        Question {
            about: Thing::Area(Rect::pixel(*x, *y)),
            reason: format!("There {} is at depth {}, which is the nearest.", nearest.name, nearest.depth),
            ..Question::new(Topic::Nearest, 0, replay.steps.len(), &setting, text, Form::OneOf(choices))
        }
    };
    kinds.values().map(|sightings| ask(&sightings[sightings.len() / 2])).collect()
}

pub fn ask_of_interval(replay: &mut Replay, step: usize, pixel: (u16, u16)) -> Option<Question> {
    let after = replay.steps.find(step, true, |step| !matches!(step.event, Event::DepthsCompared { .. }))?;
    let Event::SpanDrawn { span, tested: false, .. } = *replay.steps.event(after as u32) else { return None };
    replay.seek(step);
    let narrator = &replay.narrator;
    let centre = DVec2::new(pixel.0.into(), pixel.1.into()) + 0.5;
    let candidate = |id: PolygonId| (id, narrator.shape(id).map(|polygon| narrator.view.distance_on(&polygon, centre)));
    let candidates = replay.state().ledger.scan.inside().map(candidate).collect();
    let setting = format!("An interval begins at pixel ({}, {})", pixel.0, pixel.1);
    let question = question(narrator, [step, after], &setting, pixel, candidates, span.polygon)?;
    Some(Question { spoiler: Some(Spoiler::PolygonsIn), ..question }).filter(|_| span.x0 == pixel.0)
}

fn question(
    narrator: &Narrator,
    [before, after]: [usize; 2],
    setting: &str,
    (x, y): (u16, u16),
    mut candidates: Vec<Candidate>,
    shown: PolygonId,
) -> Option<Question> {
    candidates.sort_by_key(|&(id, _)| id);
    candidates.dedup();
    let nearest = candidates.iter().find(|(id, _)| *id == shown)?.1?;
    // Rounded planes cannot tell depths apart that are closer than this.
    let margin = 0.01 * nearest.abs().max(1.0);
    let is_clear = |&(id, distance): &Candidate| id == shown || distance.is_none_or(|it| it > nearest + margin);
    if !(2..=MAX_POLYGONS).contains(&candidates.len()) || !candidates.iter().all(is_clear) {
        return None;
    }
    let at_depth = |id: PolygonId, distance: f64| {
        format!("{} is at depth {}", narrator.polygon(id), narrator.brief_depth(distance))
    };
    let choice = |&(id, distance): &Candidate| Choice {
        detail: narrator.equation(id),
        why: match distance {
            Some(distance) => format!("There {}.", at_depth(id, distance)),
            None => format!("{} does not cover the pixel.", narrator.polygon(id)),
        },
        slip: distance.map(|_| Slip::FartherWins),
        ..Choice::new(Thing::Polygon(id.into(), None), narrator.polygon(id), id == shown)
    };
    let hits = candidates.iter().filter(|(_, distance)| distance.is_some()).count();
    let why = if hits > 1 { "which is the nearest" } else { "and none of the others covers the pixel" };
    let sample = narrator.units.point(DVec2::new(x.into(), y.into()) + 0.5);
    let setting = format!("{setting}, which is sampled at {}.", point(sample));
    let form = Form::OneOf(candidates.iter().map(choice).collect());
    Some(Question {
        about: Thing::Area(Rect::pixel(x, y)),
        reason: format!("There {}, {why}.", at_depth(shown, nearest)),
        case: if hits > 1 { 1 + (shown.face % 3) as u8 } else { 0 },
        ..Question::new(Topic::Nearest, before, after, &setting, "Which polygon does that pixel show?", form)
    })
}
