//! A ray, and where it enters a box.

use fearless_simd::f64x2;
use fearless_simd::prelude::*;
use zstep_api::glam::{DVec2, DVec3};
use zstep_api::{Bounds, View};

/// Two boxes, measured from the eye. Their numbers stand side by side, so that a ray is held against both at once.
pub struct TwoBoxes {
    /// For each axis, their low sides and their high sides.
    sides: [[[f64; 2]; 2]; 3],
}

impl TwoBoxes {
    pub fn new([a, b]: [Bounds; 2]) -> Self {
        Self { sides: [0, 1, 2].map(|axis| [[a.min[axis], b.min[axis]], [a.max[axis], b.max[axis]]]) }
    }
}

/// A line of sight, measured from the eye. `S` is the processor's kind of vector.
pub struct Ray<S: Simd> {
    simd: S,
    /// For each axis, the depth at which it passes 0.
    depth_at_0: [f64; 3],
    per_direction: [f64; 3],
    /// For each axis, whether it comes to a box's high side first.
    is_falling: [bool; 3],
    near: f64,
}

impl<S: Simd> Ray<S> {
    #[inline(always)]
    pub fn through(simd: S, (x, y): (u16, u16), view: &View) -> Self {
        let line = view.sight_line(DVec2::new(x.into(), y.into()) + 0.5);
        // Along an axis on which it does not move, infinity times 0 would be no number.
        let per_direction = line.direction.recip().clamp(DVec3::splat(-1e150), DVec3::splat(1e150));
        let is_falling = per_direction.to_array().map(|it| it < 0.0);
        let depth_at_0 = (-line.start * per_direction).into();
        Self { simd, depth_at_0, per_direction: per_direction.into(), is_falling, near: view.near_and_far().0 }
    }

    /// The depths at which it comes to the first or the last side of two boxes, along one axis.
    #[inline(always)]
    fn depths_at(&self, boxes: &TwoBoxes, axis: usize, is_last: bool) -> f64x2<S> {
        let sides = f64x2::load_array(self.simd, boxes.sides[axis][usize::from(self.is_falling[axis] != is_last)]);
        sides.mul_add(self.per_direction[axis], self.depth_at_0[axis])
    }

    /// Where it enters a box that it meets, or all but meets. A side that it runs along does not count.
    pub fn depth_entering(&self, bounds: Bounds) -> f64 {
        let first_side = |axis: usize| if self.is_falling[axis] { bounds.max[axis] } else { bounds.min[axis] };
        let crossed = (0..3).filter(|&axis| self.per_direction[axis].abs() < 1e9);
        crossed
            .map(|axis| first_side(axis) * self.per_direction[axis] + self.depth_at_0[axis])
            .fold(self.near, f64::max)
    }

    /// The slab test. Between each two opposite sides of a box lies a stretch of the ray, and it is in the box where
    /// all three overlap. Returns the depths at which it enters the boxes, and those at which it leaves them.
    #[inline(always)]
    pub fn stretches_in(&self, boxes: &TwoBoxes) -> ([f64; 2], [f64; 2]) {
        let across = self.depths_at(boxes, 0, false).max(self.depths_at(boxes, 1, false));
        let enters = across.max(self.depths_at(boxes, 2, false).max(f64x2::splat(self.simd, self.near)));
        let leaves =
            self.depths_at(boxes, 0, true).min(self.depths_at(boxes, 1, true)).min(self.depths_at(boxes, 2, true));
        (enters.to_array(), leaves.to_array())
    }
}
