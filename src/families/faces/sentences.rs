//! The sentences of a face that is skipped, and of a polygon that is begun.

use glam::DVec3;
use zstep_api::{Capability, Event, Skip};

use super::Facing;
use crate::families::common::{Narrator, Sentence, State, area, say};
use crate::text::{equals, read, typed};

impl Narrator {
    pub(super) fn tell_face(&self, event: &Event, name: &str, _: &State) -> Option<Sentence> {
        Some(match *event {
            Event::FaceSkipped { face, why: Skip::TurnedAway } => self.tell_turned_away(face, name),
            Event::FaceSkipped { why: Skip::Outside, .. } => {
                say!("{name} ", "lies outside the frustum", ", so nothing of it is left to draw.")
            }
            Event::FaceSkipped { .. } => {
                say!("{name} ", "covers no pixel centre", ": it is too small, or seen edge-on.")
            }
            Event::FacesCulled { ref faces, .. } => self.tell_culled(faces),
            Event::PolygonStarted { bounds, .. } if bounds.is_empty() => {
                say!("Next is ", "{name}", ", which has no pixel by zstep's rule.")
            }
            Event::PolygonStarted { polygon, bounds } => {
                // Where pixels on the outline are filled too, the event has a wider box than the polygon.
                let bounds = area(
                    self.view
                        .polygon(polygon)
                        .filter(|_| self.uses(Capability::EdgeTable))
                        .map_or(bounds, |it| it.bounds),
                );
                let level = self.horizontal_edges(polygon);
                say!("Next is ", "{name}", ", whose bounding box is {bounds}.{level}")
            }
            _ => return None,
        })
    }

    fn tell_turned_away(&self, face: u32, name: &str) -> Sentence {
        let Some(facing) = Facing::of(&self.view, face) else {
            return say!(
                "{name} ",
                "is turned away",
                ": its vertices run clockwise in the picture, and back faces are culled."
            );
        };
        let written = |vector: DVec3| vector.to_array().map(typed);
        let [normal, to_eye] = [written(facing.normal), written(facing.to_eye)];
        let dot = facing.written_dot();
        let sign = equals(normal.iter().zip(&to_eye).map(|(n, v)| read(n) * read(v)).sum(), &dot);
        let [normal, to_eye] = [normal.join(", "), to_eye.join(", ")];
        let numbers =
            format!("its normal is N = ({normal}), the way to the eye is V = ({to_eye}), and N·V {sign} {dot}");
        if facing.dot() < 0.0 {
            return say!("{name} ", "is turned away", ", and is skipped: {numbers}, which is negative.");
        }
        say!(
            "{name} ",
            "counts as turned away",
            ": {numbers}, but as it is clipped and snapped, its vertices run clockwise in the picture."
        )
    }
}
