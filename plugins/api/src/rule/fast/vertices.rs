//! `View::snap` on eight vertices at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8, i64x8};
use glam::DAffine3;

use super::lanes::{LANES, each_rounded};
use crate::geometry::EightPositions;
use crate::rule::GUARD_BAND;
use crate::{View, bytes_of};

/// Values of x, beyond the guard band, that mark a vertex which must be clipped.
pub(super) const BEFORE_NEAR_PLANE: i32 = i32::MIN;
pub(super) const CLIPPED_OTHERWISE: i32 = i32::MIN + 1;

/// Projected vertices. Their z lie apart, since most small triangles are dismissed without them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vertices {
    /// x in the low half, and y in the high half.
    pub(super) xy: Vec<i64>,
    pub(super) z: Vec<i64>,
}

impl Vertices {
    pub fn transform(&mut self, view: &View, eye_from_mesh: &DAffine3, positions: &[EightPositions]) {
        let count = positions.len() * LANES;
        if self.xy.len() <= count {
            // The one past the end stands for the vertices of a face that is no triangle.
            self.xy.resize(count + 1, i64::from(CLIPPED_OTHERWISE as u32));
            self.z.resize(count, 0);
        }
        dispatch!(Level::new(), simd => self.transform_with(simd, view, eye_from_mesh, positions));
    }

    #[inline(always)]
    fn transform_with<S: Simd>(
        &mut self,
        simd: S,
        view: &View,
        eye_from_mesh: &DAffine3,
        positions: &[EightPositions],
    ) {
        let [a, b, c, d] = eye_from_mesh.to_cols_array_2d();
        let View { centre, perspective, near, far, scale, .. } = *view;
        let one = f64x8::splat(simd, 1.0);
        let before_near_plane = i64x8::splat(simd, BEFORE_NEAR_PLANE.into());
        let clipped_otherwise = i64x8::splat(simd, CLIPPED_OTHERWISE.into());
        let outputs = self.xy.as_chunks_mut().0.iter_mut().zip(self.z.as_chunks_mut().0);
        for (positions, (all_xy, all_z)) in positions.iter().zip(outputs) {
            let x = f64x8::load_array_ref(simd, &positions.x);
            let y = f64x8::load_array_ref(simd, &positions.y);
            let z = f64x8::load_array_ref(simd, &positions.z);
            let across = x * a[0] + y * b[0] + z * c[0] + d[0];
            let down = x * a[1] + y * b[1] + z * c[1] + d[1];
            let distance = x * a[2] + y * b[2] + z * c[2] + d[2];
            let (w, per_w) = if perspective { (distance, one / distance) } else { (one, one) };

            let guard = w * GUARD_BAND;
            let is_inside = distance.simd_ge(near)
                & distance.simd_le(far)
                & across.abs().simd_le(guard)
                & down.abs().simd_le(guard);
            let mark = distance.simd_lt(near).select(before_near_plane, clipped_otherwise);
            let x = is_inside.select(each_rounded(across * per_w + centre.x), mark);
            let y = each_rounded(down * per_w + centre.y);
            ((x & 0xFFFF_FFFF) | y << 32).store_array(all_xy);
            scale.each_z(if perspective { -per_w } else { distance }).store_array(all_z);
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.xy) + bytes_of(&self.z)
    }
}
