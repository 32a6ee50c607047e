//! Which pixels of a real scene a program's own conventions account for.

use glam::DVec2;
use zstep_api::{Corner, Polygon, Stop, Target, View};

use super::conventions::{Conventions, Vertices};
use super::correct::correct_by;
use super::filling::{Claim, Filling};
use crate::diagnose::pixels::Pixel;

pub struct Excuses {
    conventions: Conventions,
    /// With the polygons that the program gets.
    view: View,
    /// The picture by those conventions.
    right: Target,
    /// Whether a sample on an edge may fall either way. For a program with a fault of coverage, that could hide it.
    forgives_edges: bool,
}

impl Excuses {
    pub(super) fn of(conventions: Conventions, view: View, forgives_edges: bool) -> Result<Self, Stop> {
        Ok(Self { right: correct_by(conventions).render(&view)?, conventions, view, forgives_edges })
    }

    /// What the program does: "samples pixel (x, y) at (x, y), not at its centre".
    pub fn describe(&self) -> String {
        self.conventions.differences().into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("; it ")
    }

    /// The face that a pixel has by the conventions.
    pub fn face(&self, (x, y): Pixel) -> Option<u32> {
        self.right.get(x, y).face()
    }

    /// Whether a correct program may show this there. Rounding decides on an edge, and moved vertices move a plane.
    pub fn allow(&self, pixel: Pixel, shown: Option<u32>) -> bool {
        if shown == self.face(pixel) {
            return true;
        }
        let [shown, right] = [shown, self.face(pixel)].map(|face| face.map(|face| self.at(pixel, face)));
        match (shown, right) {
            (Some((Claim::Outside, _)), _) => false,
            (Some((_, [nearest, _])), Some((Claim::Inside, [_, farthest]))) => nearest <= farthest,
            (None, Some((Claim::Inside, _))) => false,
            _ => self.forgives_edges,
        }
    }

    /// A face's claim to a pixel, and the nearest and the farthest depth that it may have there.
    fn at(&self, (x, y): Pixel, face: u32) -> (Claim, [f64; 2]) {
        let claim = |polygon: &Polygon| {
            let outline: Vec<DVec2> = polygon.corners().iter().map(Corner::position).collect();
            Filling::correct(self.conventions).claim(&outline, (x.into(), y.into()))
        };
        let pieces = self.view.polygons_touching(face).unwrap_or_default();
        let Some(piece) = pieces.iter().max_by_key(|piece| claim(piece)) else { return (Claim::Outside, [0.0; 2]) };
        let plane = self.view.linear_plane(piece);
        let depth = plane.dot(self.conventions.sample((x, y)).extend(1.0));
        let reach = if self.conventions.vertices == Vertices::Exact { 0.0 } else { 1.5 };
        let doubt = reach * plane.truncate().abs().element_sum() + 512.0 * self.view.depth_resolution();
        (claim(piece), [depth - doubt, depth + doubt])
    }
}
