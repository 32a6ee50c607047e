//! Rays: each is cast through a pixel, enters or skips the boxes of a BVH, and is held against polygons.

mod drawings;
mod sentences;
mod state;

pub use state::Ray;
use zstep_api::Event::{RayCast, RayEnteredBox, RaySkippedBox, RayTested};
use zstep_api::{About, Bounds, Counter, Event, Kind, View};

use super::common::{Facts, Family, KeyStep, Lane, Narrator, PixelWatch, Present, Reading, Sentence, Tally, answer};

pub const FAMILY: Family = Family {
    kinds: &[Kind::RayCast, Kind::RayEnteredBox, Kind::RaySkippedBox, Kind::RayTested, Kind::RayMissed],
    lane: |event| match event {
        RayCast { .. } => Lane::Ray,
        RayEnteredBox { .. } => Lane::NodeVisited,
        RaySkippedBox { .. } => Lane::NodeCulled,
        RayTested { hit: Some(_), .. } => Lane::Covered,
        _ => Lane::Missed,
    },
    key_step: |event| match event {
        RaySkippedBox { .. } => Some(KeyStep::Cull),
        RayTested { hit: Some(_), .. } => Some(KeyStep::Hit),
        _ => None,
    },
    heap_bytes: |event| if let RayEnteredBox { .. } | RaySkippedBox { .. } = event { size_of::<Bounds>() } else { 0 },
    index: |recording, event, step| {
        if let RayCast { .. } = event {
            recording.rays.push(step);
        }
    },
    apply: |state, event| {
        state.ledger.ray.apply(event, state.ledger.at);
        if let RayCast { y, .. } = *event {
            state.ledger.last_row = Some(y);
        }
    },
    count: |tally, event| tally.counted_tests += u64::from(matches!(event, RayTested { hit: Some(_), .. })),
    readings,
    follow,
    label: |_, event, name| match event {
        RayCast { x, y } => Some(format!("ray ({x}, {y})")),
        RayEnteredBox { .. } => Some("enter box".into()),
        RaySkippedBox { .. } => Some("skip box".into()),
        RayTested { .. } => Some(format!("ask {name}")),
        _ => Some("no hit".into()),
    },
    sentence: Narrator::tell_ray,
    case: |event, _| match event {
        RayEnteredBox { boxes: 0, .. } => Some("leaf"),
        RayTested { is_nearest: true, .. } => Some("nearest"),
        _ => None,
    },
    value,
    facts: |event| match *event {
        RayCast { y, .. } => Facts::on_row(y),
        RayTested { .. } => Facts { work: Some("tests a ray against"), ..Facts::default() },
        _ => Facts::culling(matches!(event, RaySkippedBox { .. })),
    },
    ..Family::DEFAULT
};

fn readings(tally: &Tally, about: &About, _: &View) -> Vec<Reading> {
    let steps = |id: &str, label, kind: Kind| Reading::new(Counter::Rays, id, label, tally.steps.of(kind));
    vec![
        steps("rays_cast", "Rays cast", Kind::RayCast),
        steps("boxes_entered", "Boxes entered", Kind::RayEnteredBox).extra_work(),
        steps("boxes_skipped", "Boxes skipped", Kind::RaySkippedBox),
        steps("polygons_asked", "Polygons asked", Kind::RayTested).extra_work(),
        Reading::new(Counter::Rays, "depth_tests", "Hits", tally.depth_tests(about)),
    ]
}

/// How far a run has come, if it casts rays.
pub fn progress(tally: &Tally, view: &View) -> Option<f32> {
    Some(tally.steps.of(Kind::RayCast) as f32 / view.frame().pixels() as f32).filter(|&share| share > 0.0)
}

fn follow(watch: &mut PixelWatch, event: &Event) {
    match *event {
        RayCast { x, y } => watch.is_on_its_ray = (x, y) == watch.history.pixel,
        RayTested { polygon, hit: Some(_), .. } if watch.is_on_its_ray => {
            watch.met_at.extend(watch.places.get(&polygon).map(|&place| (place, (watch.steps, true))));
        }
        RaySkippedBox { ref corners, .. } if watch.is_on_its_ray => {
            let skipped = Bounds { min: corners[0].into(), max: corners[1].into() };
            let holds = |face: &Bounds| {
                skipped.union(*face).size().abs_diff_eq(skipped.size(), 1e-9 * skipped.size().max_element())
            };
            for (place, _) in watch.bounds.iter().enumerate().filter(|(_, face)| holds(face)) {
                watch.met_at.entry(place).or_insert((watch.steps, false));
            }
        }
        _ => {}
    }
}

fn value(present: &Present, name: &str) -> Option<Sentence> {
    let narrator = &present.narrator;
    let text = match (name, present.event()?) {
        ("pixel", _) => present.present_ray().map(|(_, (x, y))| format!("({x}, {y})"))?,
        ("best", _) => {
            let (_, polygon, depth) = present.best_hit()?;
            format!("{} at {}", narrator.badge(polygon), narrator.brief_depth(depth))
        }
        ("box_behind", RaySkippedBox { .. }) => answer(true),
        ("box_behind", RayEnteredBox { .. }) => answer(false),
        ("hit", RayTested { hit, .. }) => {
            hit.map_or(answer(false), |depth| format!("at {}", narrator.brief_depth(depth)))
        }
        ("nearer_hit", RayTested { hit: Some(_), is_nearest, .. }) => answer(*is_nearest),
        _ => return None,
    };
    Some(text.into())
}
