//! The sentences of a ray.

use zstep_api::Event;

use crate::families::common::{Narrator, Sentence, State, say};
use crate::text::{bare, pluralize, typed};

impl Narrator {
    /// Whether two distances differ as people read them, and the first is the smaller.
    fn is_surely_nearer(&self, one: f64, other: f64) -> bool {
        one < other && self.brief_depth(one) != self.brief_depth(other)
    }

    pub(super) fn tell_ray(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        let ray = &state.ledger.ray;
        Some(match *event {
            Event::RayCast { x, y } => {
                let [across, down] = [x, y].map(|pixel| typed(self.units.sample(pixel)));
                say!("A ray is cast through ", "pixel ({x}, {y})", ", at the point ({across}, {down}) of the picture.")
            }
            Event::RayEnteredBox { distance: depth, faces, boxes, meets, .. } => {
                let doubt = match ray.best {
                    Some(hit) if self.is_surely_nearer(hit.depth, depth) => {
                        format!(
                            ", behind its hit at {}, but within what snapping and clipping can move a face",
                            self.brief_depth(hit.depth)
                        )
                    }
                    _ => String::new(),
                };
                let depth = self.brief_depth(depth);
                let next = match (boxes, meets) {
                    (0, _) => "It has no boxes inside, so its polygons are asked".into(),
                    (2, 0) => "The ray misses both boxes inside it".into(),
                    (2, 2) => "The ray meets both boxes inside it, and takes the nearer first".into(),
                    _ => format!("The ray meets {meets} of the {boxes} boxes inside it"),
                };
                let faces = pluralize(faces, "face");
                say!("At depth {depth} the ray ", "enters a box of {faces}", "{doubt}. {next}.")
            }
            Event::RaySkippedBox { distance: depth, faces, .. } => {
                let faces = pluralize(faces, "face");
                let (depth, hit) = self.contrast_distances(depth, ray.best.map_or(f64::INFINITY, |hit| hit.depth));
                let [depth, hit] = [bare(&depth), bare(&hit)];
                say!(
                    "The ray ",
                    "skips a box of {faces}",
                    ": it would enter that at depth {depth}, behind its hit at {hit}."
                )
            }
            Event::RayTested { hit: None, .. } => {
                say!("The ray ", "misses {name}", ", which does not cover the pixel’s centre.")
            }
            Event::RayTested { hit: Some(depth), is_nearest, .. } => {
                let rival = if is_nearest { ray.beaten } else { ray.best };
                let Some(rival) = rival else {
                    let depth = self.brief_depth(depth);
                    return Some(say!(
                        "The ray ",
                        "hits {name} at depth {depth}",
                        ". That is its first hit, and so its best."
                    ));
                };
                let (own, other) = self.contrast_distances(depth, rival.depth);
                let [own, other] = [bare(&own), bare(&other)];
                let rival_name = self.polygon(rival.polygon);
                let why = match (depth == rival.depth, is_nearest) {
                    (true, _) => format!("just where it hit {rival_name}, and a tie goes to the lower face number"),
                    (_, true) => format!("in front of {rival_name} at {other}"),
                    (_, false) => format!("behind {rival_name} at {other}"),
                };
                if is_nearest {
                    say!("The ray hits {name} at depth {own}, {why}, so ", "{name} is now the best", ".")
                } else {
                    say!("The ray hits {name} at depth {own}, {why}, so ", "{rival_name} stays the best", ".")
                }
            }
            Event::RayMissed if ray.has_met_anything => {
                say!("The ray has hit nothing, so the pixel ", "shows the background", ".")
            }
            Event::RayMissed => {
                say!("The ray passes by all that is in view, so the pixel ", "shows the background", ".")
            }
            _ => return None,
        })
    }
}
