//! The parts into which a run cuts its polygons.

use glam::DVec3;
use zstep_api::{Drawing, Fragment, Phrase};

use crate::families::common::Present;
use crate::families::faces::{vertices_in_world, whole_faces};

/// The parts that a cut makes, each with its vertices.
fn parts(cut: &Phrase) -> impl Iterator<Item = (Fragment, Vec<DVec3>)> {
    cut.drawings().iter().filter_map(|drawing| match drawing {
        Drawing::Outline { of, corners, .. } => Some((*of, corners.iter().map(|&vertex| vertex.into()).collect())),
        _ => None,
    })
}

impl Present {
    fn cuts<'a>(&'a self, steps: &'a [u32]) -> impl DoubleEndedIterator<Item = &'a Phrase> {
        steps.iter().filter_map(|&step| self.steps.event(step).phrase())
    }

    /// Every face in the world with its vertices, as the cuts so far have left it.
    pub fn pieces(&self) -> Vec<(Fragment, Vec<DVec3>)> {
        let mut pieces = whole_faces(self.view().world());
        for cut in self.cuts(self.steps.cuts.up_to(self.at())) {
            pieces.retain(|(piece, _)| Some(*piece) != cut.subject());
            pieces.extend(parts(cut));
        }
        pieces
    }

    /// The vertices in the world of a face, or of a part that is cut from one at any time.
    pub fn vertices_of(&self, piece: Fragment) -> Option<Vec<DVec3>> {
        if piece.number == 0 {
            return (piece.polygon.piece == 0).then(|| vertices_in_world(self.view().world(), piece.polygon.face));
        }
        self.cuts(self.steps.cuts.all()).flat_map(parts).find(|(part, _)| *part == piece).map(|(_, vertices)| vertices)
    }

    /// A piece itself, or if it is yet to be cut off, the one that holds it now.
    pub fn as_it_is_now(&self, mut piece: Fragment) -> Fragment {
        for cut in self.cuts(self.steps.cuts.within(self.at() + 1..usize::MAX)).rev() {
            if parts(cut).any(|(part, _)| part == piece) {
                piece = cut.subject().unwrap_or(piece);
            }
        }
        piece
    }
}
