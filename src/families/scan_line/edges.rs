//! An edge in the scene's own numbers.

use glam::DVec2;
use zstep_api::{EdgeEntry, PolygonId, Sweep};

use crate::families::common::Narrator;

impl Narrator {
    /// An edge's two vertices in the scene's numbers, the one that the sweep meets first before the other.
    pub fn ends(&self, edge: &EdgeEntry) -> Option<[DVec2; 2]> {
        let polygon = self.shape(edge.polygon)?;
        let vertices = polygon.corners();
        let from = vertices.get(usize::from(edge.edge))?;
        let to = &vertices[(usize::from(edge.edge) + 1) % vertices.len()];
        let ends = if (from.y < to.y) == (self.sweep == Sweep::Down) { [from, to] } else { [to, from] };
        Some(ends.map(|vertex| self.units.point(vertex.position())))
    }

    /// What tables hold about an edge's end: the rows that it has left, or the y at which it ends.
    pub fn end(&self, edge: &EdgeEntry) -> f64 {
        if self.units.lists_ymax() { self.ends(edge).map_or(f64::NAN, |[_, end]| end.y) } else { edge.dy.into() }
    }

    /// What that is called.
    pub fn end_label(&self) -> &'static str {
        match (self.units.lists_ymax(), self.sweep) {
            (false, _) => "dy",
            (true, Sweep::Down) => "ymax",
            (true, Sweep::Up) => "ymin",
        }
    }

    /// The row after another in the sweep. It may be outside the picture.
    pub fn row_after(&self, row: u16) -> i32 {
        i32::from(row) + self.sweep.step() as i32
    }

    /// Where an edge's line crosses the middle of a row, in the device's numbers. A horizontal one does nowhere.
    pub fn right_x(&self, polygon: PolygonId, edge: u16, row: u16) -> Option<f64> {
        let [from, to] = self.ends(&EdgeEntry { polygon, edge, row, x: 0.0, dx: 0.0, dy: 0 })?;
        let x = from.x + (self.units.sample(row) - from.y) * (to.x - from.x) / (to.y - from.y);
        Some(x - self.units.place(0.0)).filter(|x| x.is_finite())
    }
}
