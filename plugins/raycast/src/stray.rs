//! How far behind a hit a ray must enter a box for nothing in it to matter. Snapping moves a face's plane a little.

use rustc_hash::FxHashMap;
use zstep_api::View;

use crate::build::Bvhs;
use crate::source::Source;

/// No more boxes are measured in a frame than this, and none that is deeper below the one in hand.
const MAX_MEASURED: usize = 200_000;
const MAX_DEPTH: u32 = 100;

#[derive(Default)]
pub struct Strays {
    measured: FxHashMap<Source, f64>,
}

impl Strays {
    pub fn clear(&mut self) {
        self.measured.clear();
    }

    /// See [`View::stray_in`]. `None` for a box that is outside the frustum.
    pub fn of(&mut self, source: Source, bvhs: &Bvhs, view: &View) -> Option<f64> {
        self.at_depth(source, 0, bvhs, view)
    }

    /// The bound for a clipped box is so loose that no ray could skip it, and in a room many long boxes are clipped. So
    /// those are measured by what they hold.
    fn at_depth(&mut self, source: Source, depth: u32, bvhs: &Bvhs, view: &View) -> Option<f64> {
        let (node, world_from_box) = source.find(bvhs, view);
        view.project_box(node.bounds, &world_from_box)?;
        let (bound, is_clipped) = view.stray_in(node.bounds, &world_from_box);
        if !is_clipped {
            return Some(bound);
        }
        if let Some(&measured) = self.measured.get(&source) {
            return Some(measured);
        }
        if self.measured.len() >= MAX_MEASURED || depth == MAX_DEPTH {
            return Some(bound);
        }
        let measured = match source.children(bvhs, view) {
            Some(children) => {
                children.into_iter().filter_map(|child| self.at_depth(child, depth + 1, bvhs, view)).fold(0.0, f64::max)
            }
            None => {
                let polygons = source.faces(bvhs, view).flat_map(|face| view.polygons_of(face));
                polygons.map(|polygon| view.stray_of(&polygon)).fold(0.0, f64::max)
            }
        };
        self.measured.insert(source, measured);
        Some(measured)
    }
}
