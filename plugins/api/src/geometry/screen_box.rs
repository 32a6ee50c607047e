//! The projection of a box, for culling.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8, mask64x8};
use glam::{DAffine3, DVec2, DVec3};

use crate::rule::{DepthScale, first_pixel_from, rounded};
use crate::{Bounds, Depth, Rect, SUBPIXELS, View};

/// What a box in the world can reach in the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScreenBox {
    /// Every pixel that a face inside it can cover. Empty for a box that falls between pixel centres.
    pub area: Rect,
    /// No face inside it is nearer than this, anywhere.
    pub nearest: Depth,
    /// The depth of its own nearest point. `nearest` is a little less, to allow for the snapping of vertices.
    pub front: Depth,
    /// How far its middle is from the eye, for ordering.
    pub distance: f64,
}

impl View {
    /// Where a box can show, with bounds that hold for its faces after snapping and rounding.
    /// `None` if it is outside the frustum.
    pub fn project_box(&self, bounds: Bounds, world_from_box: &DAffine3) -> Option<ScreenBox> {
        self.project_box_by(&bounds, world_from_box, &self.eye_from(world_from_box))
    }

    /// The same, for many boxes that share their transformations.
    pub(crate) fn project_box_by(
        &self,
        bounds: &Bounds,
        world_from_box: &DAffine3,
        eye_from_box: &DAffine3,
    ) -> Option<ScreenBox> {
        if bounds.is_empty() {
            return None;
        }
        let Bounds { min, max } = dispatch!(Level::new(), simd => self.around_corners(simd, bounds, eye_from_box));
        let front = min.z;
        let back = max.z;
        if back < self.near || front > self.far {
            return None;
        }
        let Bounds { min, max } =
            if front < self.near { self.around_cut_box(bounds, eye_from_box) } else { Bounds { min, max } };
        let low = min.truncate();
        let high = max.truncate();
        let size = DVec2::new(self.frame().x1.into(), self.frame().y1.into()) * f64::from(SUBPIXELS);
        if high.min_element() < 0.0 || low.cmpgt(size).any() {
            return None;
        }
        // Snapping moves a vertex by half a subpixel, and rounding below by another one.
        let low = (low - 2.0).max(DVec2::ZERO);
        let high = (high + 2.0).min(size);
        let pixel = |at: f64| first_pixel_from(rounded(at) as i32) as u16;
        let area = Rect::new(pixel(low.x)..pixel(high.x), pixel(low.y)..pixel(high.y));
        let middle = world_from_box.transform_point3(bounds.centre()) - self.camera().eye;
        let distance = if self.perspective { middle.length() } else { (front + back) / 2.0 };
        let front = self.scale.z(front.max(self.near));
        let back = self.scale.z(back.min(self.far));
        let nearest = Depth::at_least(front - DepthScale::tolerance(back - front));
        Some(ScreenBox { area, nearest, front: Depth::at_least(front), distance })
    }

    /// The subpixels and the distances that a box's eight corners span.
    #[inline(always)]
    fn around_corners<S: Simd>(&self, simd: S, bounds: &Bounds, eye_from_box: &DAffine3) -> Bounds {
        let splat = |value: f64| f64x8::splat(simd, value);
        let x = mask64x8::from_bitmask(simd, 0b1010_1010).select(splat(bounds.max.x), splat(bounds.min.x));
        let y = mask64x8::from_bitmask(simd, 0b1100_1100).select(splat(bounds.max.y), splat(bounds.min.y));
        let z = mask64x8::from_bitmask(simd, 0b1111_0000).select(splat(bounds.max.z), splat(bounds.min.z));
        let [a, b, c, d] = eye_from_box.to_cols_array_2d();
        let depth = x * a[2] + y * b[2] + z * c[2] + d[2];
        let per_w = if self.perspective { splat(1.0) / depth } else { splat(1.0) };
        let across = (x * a[0] + y * b[0] + z * c[0] + d[0]) * per_w + self.centre.x;
        let down = (x * a[1] + y * b[1] + z * c[1] + d[1]) * per_w + self.centre.y;
        Bounds {
            min: DVec3::new(across.reduce_min(), down.reduce_min(), depth.reduce_min()),
            max: DVec3::new(across.reduce_max(), down.reduce_max(), depth.reduce_max()),
        }
    }

    /// The subpixels that a box spans beyond the near plane.
    fn around_cut_box(&self, bounds: &Bounds, eye_from_box: &DAffine3) -> Bounds {
        let corners = bounds.corners().map(|corner| eye_from_box.transform_point3(corner));
        let cuts = Bounds::edges()
            .map(|(a, b)| (corners[a], corners[b]))
            .filter(|(a, b)| (a.z < self.near) != (b.z < self.near))
            .map(|(a, b)| a.lerp(b, (self.near - a.z) / (b.z - a.z)).with_z(self.near));
        let beyond = corners.into_iter().filter(|corner| corner.z >= self.near);
        Bounds::around(beyond.chain(cuts).map(|point| self.subpixels(point).extend(point.z)))
    }
}
