//! Faces: each is skipped, or becomes polygons that the algorithm begins one by one.

mod culls;
mod facing;
mod projection;
mod sentences;
mod transformed;
mod working;

pub use facing::{Facing, vertices_in_world, whole_faces};
use glam::DVec3;
pub use projection::range_of;
pub use transformed::Transformed;
use zstep_api::{About, Capability, Counter, Drawing, Event, Kind, Skip, View};

use super::common::{
    Facts, Family, Fate, KeyStep, Lane, Narrator, PixelWatch, Present, Reading, Sentence, State, Tally, present_polygon,
};
use super::pyramid::{Candidate, Subject};

pub const FAMILY: Family = Family {
    kinds: &[Kind::FaceSkipped, Kind::PolygonStarted, Kind::FacesCulled],
    lane: |event| match event.kind() {
        Kind::PolygonStarted => Lane::Polygon,
        Kind::FacesCulled => Lane::Rejected,
        _ => Lane::Skipped,
    },
    key_step: |event| match event.kind() {
        Kind::PolygonStarted => Some(KeyStep::Polygon),
        Kind::FacesCulled => Some(KeyStep::Cull),
        _ => None,
    },
    heap_bytes: |event| if let Event::FacesCulled { faces, .. } = event { size_of_val(&**faces) } else { 0 },
    index: |recording, event, step| {
        if is_start(event) {
            recording.polygons.push(step);
        }
    },
    apply,
    count,
    readings,
    follow,
    label: |_, event, name| match event.kind() {
        Kind::PolygonStarted => Some(name.into()),
        Kind::FacesCulled => Some("cull".into()),
        _ => Some("skip face".into()),
    },
    sentence: Narrator::tell_face,
    case: |event, _| matches!(event, Event::FaceSkipped { why: Skip::TurnedAway, .. }).then_some("back"),
    value,
    working: working::working,
    facts: |event| match event {
        Event::FacesCulled { faces, .. } => Facts { faces, ..Facts::culling(true) },
        _ => Facts::default(),
    },
    ..Family::DEFAULT
};

fn is_start(event: &Event) -> bool {
    event.kind() == Kind::PolygonStarted
}

fn apply(state: &mut State, event: &Event) {
    let ledger = &mut state.ledger;
    ledger.scan.note_face(ledger.nesting.len());
    if let Event::PolygonStarted { polygon, bounds } = *event {
        ledger.candidate = Some(Candidate::new(Subject::Polygon(polygon), ledger.at, bounds, f64::INFINITY));
    }
}

fn count(tally: &mut Tally, event: &Event) {
    let fate = match *event {
        Event::FacesCulled { new, .. } => return tally.amounts.add(Kind::FacesCulled, new),
        Event::FaceSkipped { why: Skip::Outside, .. } => Fate::Outside,
        Event::FaceSkipped { why: Skip::TurnedAway, .. } => Fate::TurnedAway,
        Event::PolygonStarted { polygon, .. } => {
            if tally.face_in_hand.is_some_and(|(face, _)| face == polygon.face) {
                return;
            }
            tally.face_in_hand = Some((polygon.face, Fate::NoPixel));
            Fate::NoPixel
        }
        _ => Fate::NoPixel,
    };
    tally.faces[fate as usize] += 1;
}

fn readings(tally: &Tally, about: &About, view: &View) -> Vec<Reading> {
    let of = |fate: Fate| tally.faces[fate as usize];
    let lines = [
        ("faces_drawn", "Faces drawn", of(Fate::Drawn), true),
        ("faces_rejected", "Faces rejected", of(Fate::Rejected), about.uses(Capability::ZPyramid)),
        ("faces_culled", "Faces culled", of(Fate::Culled), about.uses(Capability::OctreeWalk)),
        ("faces_with_no_pixel", "Faces with no pixel", of(Fate::NoPixel), true),
        ("faces_outside", "Faces outside", of(Fate::Outside), true),
        ("faces_turned_away", "Faces turned away", of(Fate::TurnedAway), false),
        (
            "faces_to_come",
            "Faces to come",
            u64::from(view.world().face_count()).saturating_sub(tally.faces_done()),
            true,
        ),
    ];
    let shown = lines.into_iter().filter(|&(_, _, faces, is_always_shown)| is_always_shown || faces > 0);
    // A program need not tell of every face, so its culls stand alone.
    let by_program = Some(tally.amounts.of(Kind::FacesCulled)).filter(|&faces| faces > 0);
    let by_program = by_program.map(|faces| Reading::new(None, "faces_culled", "Faces culled", faces));
    shown.map(|(id, label, faces, _)| Reading::new(Counter::Faces, id, label, faces)).chain(by_program).collect()
}

fn follow(watch: &mut PixelWatch, event: &Event) {
    if let Event::PolygonStarted { polygon, .. } = event {
        watch.in_hand = Some(*polygon);
        watch.tested_entry = watch.places.get(polygon).copied();
        if let Some(place) = watch.tested_entry {
            watch.came_within(place, u32::MAX);
        }
    }
}

fn value(present: &Present, name: &str) -> Option<Sentence> {
    match name {
        "polygon" => Some(present.narrator.badge(present_polygon(present)?).into()),
        "facing" => Some(present.turned_away()?.written_dot().into()),
        _ => None,
    }
}

impl Present {
    fn turned_away(&self) -> Option<Facing> {
        let Event::FaceSkipped { face, why: Skip::TurnedAway } = *self.event()? else { return None };
        Facing::of(self.view(), face)
    }

    /// The normal of a face that is turned away, and its way to the eye.
    pub(super) fn facing_arrows(&self) -> Option<Vec<Drawing>> {
        let Facing { at, normal, to_eye } = self.turned_away()?;
        let length = self.view().world().bounds().size().length() / 4.0;
        let arrow = |way: DVec3, label: &'static str| Drawing::Arrow {
            from: at.into(),
            to: (at + way * length).into(),
            label: label.into(),
        };
        Some(vec![arrow(normal, "N"), arrow(to_eye, "V")])
    }

    /// The tally, in which a face that has met no pixel yet is still to come while its polygon is being drawn.
    pub(super) fn settled_tally(&self) -> Tally {
        let mut tally = self.state.ledger.tally.clone();
        let is_midway = self.at() < self.steps.len() && self.outwards().any(|(_, event)| is_start(event));
        tally.faces[Fate::NoPixel as usize] -=
            u64::from(is_midway && matches!(tally.face_in_hand, Some((_, Fate::NoPixel))));
        tally
    }
}
