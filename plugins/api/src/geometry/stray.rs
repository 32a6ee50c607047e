//! How far the rule's depths can stray from the true ones, for an algorithm that measures along a line of sight.
//!
//! Where a polygon covers a pixel, its face has a point within a subpixel of that pixel's line of sight. The polygon's
//! depth there is no nearer than that point's by more than its *stray*, in the units of [`View::linear_plane`].

use glam::DAffine3;

use crate::rule::DepthScale;
use crate::{Bounds, Polygon, View};

impl View {
    /// How much nearer a polygon's plane can be than its face, in the units of [`Self::linear_plane`].
    pub fn stray_of(&self, polygon: &Polygon) -> f64 {
        self.in_linear_units(polygon.lead_over_vertices() as f64)
    }

    /// A bound on [`Self::stray_of`] for the faces in a box, and whether the box is clipped, which makes it loose.
    pub fn stray_in(&self, bounds: Bounds, world_from_box: &DAffine3) -> (f64, bool) {
        let eye_from_box = self.eye_from(world_from_box);
        let corners = bounds.corners().map(|corner| eye_from_box.transform_point3(corner));
        let Bounds { min, max } = Bounds::around(corners);
        let extent = self.scale.z(max.z.min(self.far).max(self.near)) - self.scale.z(min.z.max(self.near));
        let is_clipped = !corners.iter().all(|&corner| self.needs_no_clipping(corner));
        // A face that is clipped, or crosses itself, may get any plane that keeps within its depths.
        let levelling = if is_clipped || self.world().has_crossed_faces() { extent } else { 0 };
        (self.in_linear_units(DepthScale::tolerance(extent) as f64 + levelling as f64), is_clipped)
    }

    /// With room for the rounding of a stored depth.
    fn in_linear_units(&self, z: f64) -> f64 {
        z * self.scale.linear_per_z() + 3.0 * self.depth_resolution()
    }
}
