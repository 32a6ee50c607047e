//! What a user's program says that it culls.

use zstep_api::{Event, Mark, NodeFate, PolygonId, Rect};

use crate::families::common::{Narrator, Outcome, PixelWatch, Sentence, say};
use crate::text::{listed, pluralize};

impl Narrator {
    pub(super) fn tell_culled(&self, faces: &[u32]) -> Sentence {
        const MOST_NAMED: usize = 4;
        let mut names: Vec<String> = faces.iter().take(MOST_NAMED).map(|&face| self.face(face)).collect();
        names.extend((faces.len() > MOST_NAMED).then(|| pluralize(faces.len() - MOST_NAMED, "more face")));
        let names = if faces.is_empty() { "no face".into() } else { listed(&names) };
        say!("The program ", "culls {names}", ".")
    }
}

impl PixelWatch {
    /// A program can tell of a cull in many ways: by its faces, or by an area or a node, which may name no face.
    pub fn see_cull(&mut self, event: &Event) {
        match event {
            // Of a face in several pieces, that means the one in hand.
            Event::FacesCulled { faces, .. } if self.in_hand.is_some_and(|polygon| faces[..] == [polygon.face]) => {
                self.cull(None, self.in_hand);
            }
            Event::FacesCulled { faces, .. } => self.drop_where(|polygon| faces.contains(&polygon.face), true),
            Event::PolygonRejected(polygon) => self.drop_polygon(*polygon),
            Event::AreaMarked { area, mark: Mark::Rejected, phrase } => {
                self.cull(Some(*area), phrase.polygon.or(self.in_hand));
            }
            Event::TreeNode { node, phrase } => {
                self.in_hand = None;
                self.node_areas.extend(node.area.map(|area| (node.id, area)));
                if matches!(node.fate, NodeFate::Culled | NodeFate::Outside) {
                    self.cull(self.node_areas.get(&node.id).copied(), phrase.polygon);
                }
            }
            // A program that takes all polygons first has none in hand once it draws.
            _ => event.each_span(|span, _| self.in_hand = self.in_hand.filter(|it| it.face == span.polygon.face)),
        }
    }

    fn cull(&mut self, area: Option<Rect>, polygon: Option<PolygonId>) {
        match polygon {
            _ if area.is_some_and(|area| !self.is_in(area)) => {}
            Some(polygon) => self.drop_polygon(polygon),
            None => self.drop_where(|_| true, false),
        }
    }

    /// Piece 0 stands for all pieces of a face.
    fn drop_polygon(&mut self, named: PolygonId) {
        self.drop_where(|polygon| polygon.face == named.face && [0, polygon.piece].contains(&named.piece), true);
    }

    fn drop_where(&mut self, is_meant: impl Fn(PolygonId) -> bool, is_named: bool) {
        for entry in self.history.entries.iter_mut().filter(|entry| is_meant(entry.polygon)) {
            if entry.outcome == Outcome::NeverReached || (is_named && entry.outcome == Outcome::UnderACull) {
                entry.step = self.steps;
                entry.outcome = if is_named { Outcome::Dropped } else { Outcome::UnderACull };
            }
        }
    }
}
