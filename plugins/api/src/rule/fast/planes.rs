//! `Plane::approximate` on eight triangles at a time.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

use super::lanes::{BATCH, Each, LANES, each_as_real, each_high_half, each_low_half, each_rounded_wide, first_bits};
use crate::Rect;
use crate::rule::{Corner, Plane, SUBPIXELS};

/// The triangles that the survey has left, packed together so that no lane works out a plane in vain.
#[derive(Clone, Debug, Default)]
pub(super) struct Survivors {
    pub xy: [Each<i64>; 3],
    pub z: [Each<i64>; 3],
    /// The top left pixel of the bounding box: x in the lowest 16 bits, then y. The stamp stands in the high half.
    pub anchors: Each<i64>,
    /// z at the anchor.
    pub depths: Each<i64>,
    pub dzx: Each<i64>,
    pub dzy: Each<i64>,
    /// A bit for each whose plane must be [worked out exactly](Self::work_out_exactly).
    pub wild: u64,
    /// A bit for each that has its plane, and is not turned away.
    pub ready: u64,
}

impl Survivors {
    #[inline(always)]
    pub fn work_out<S: Simd>(&mut self, simd: S, count: usize, hidden_winding: f64) {
        let mut tame = 0;
        let mut facing = 0;
        for group in 0..count.min(BATCH).div_ceil(LANES) {
            // x and y are subtracted side by side, as 32-bit numbers.
            let a: i32x16<S> = self.xy[0].load(simd, group).bitcast();
            let b: i32x16<S> = self.xy[1].load(simd, group).bitcast();
            let c: i32x16<S> = self.xy[2].load(simd, group).bitcast();
            let anchor = self.anchors.load(simd, group);
            let anchor: i32x16<S> = ((anchor & 0xFFFF) | (anchor & 0xFFFF_0000) << 16).bitcast();
            let centre = (anchor << SUBPIXELS.ilog2()) + SUBPIXELS / 2;
            let u = b - a;
            let v = c - a;
            let to_anchor = centre - a;
            let longest = u.abs().max(v.abs()).max(to_anchor.abs()).max(SUBPIXELS);
            let reach = each_low_half(longest.bitcast()).max(each_high_half(longest.bitcast()));
            let ux = each_low_half(u.bitcast());
            let uy = each_high_half(u.bitcast());
            let vx = each_low_half(v.bitcast());
            let vy = each_high_half(v.bitcast());

            let area = ux * vy - uy * vx;
            let per_area = area.recip();
            let z = self.z[0].load(simd, group);
            let rise_u = each_as_real(self.z[1].load(simd, group) - z);
            let rise_v = each_as_real(self.z[2].load(simd, group) - z);
            let slope_x = (rise_u * vy - rise_v * uy) * per_area;
            let slope_y = (rise_v * ux - rise_u * vx) * per_area;
            let rise = slope_x * each_low_half(to_anchor.bitcast()) + slope_y * each_high_half(to_anchor.bitcast());
            self.depths.store(group, z + each_rounded_wide(rise));
            self.dzx.store(group, each_rounded_wide(slope_x * f64::from(SUBPIXELS)));
            self.dzy.store(group, each_rounded_wide(slope_y * f64::from(SUBPIXELS)));

            let is_no_sliver = (reach * reach).simd_lt(area.abs() * Plane::MAX_THINNESS);
            let is_gentle = ((slope_x.abs() + slope_y.abs()) * reach).simd_lt(Plane::MAX_RISE);
            tame |= (is_no_sliver & is_gentle).to_bitmask() << (group * LANES);
            facing |= (area * hidden_winding).simd_le(0.0).to_bitmask() << (group * LANES);
        }
        self.wild = !tame & first_bits(count);
        self.ready = tame & facing & first_bits(count);
    }

    #[inline(never)]
    pub fn work_out_exactly(&mut self, place: usize, hidden_winding: Option<i64>) {
        let vertices @ [a, b, c] = self.vertices(place);
        let winding = Corner::cross(&a, &b, &c).signum();
        if winding != 0 && hidden_winding != Some(winding) {
            let x = self.anchors.0[place] as u16;
            let y = (self.anchors.0[place] >> 16) as u16;
            let plane = Plane::through(&vertices, (x, y));
            self.depths.0[place] = plane.z(x, y);
            self.dzx.0[place] = plane.dzx;
            self.dzy.0[place] = plane.dzy;
            self.ready |= 1 << place;
        }
    }

    #[inline(always)]
    pub fn plane(&self, place: usize, bounds: Rect) -> Plane {
        Plane::anchored((bounds.x0, bounds.y0), self.depths.0[place], self.dzx.0[place], self.dzy.0[place])
    }

    #[inline(always)]
    pub fn vertices(&self, place: usize) -> [Corner; 3] {
        let vertex = |vertex: usize| Corner::unpack(self.xy[vertex].0[place], self.z[vertex].0[place]);
        [vertex(0), vertex(1), vertex(2)]
    }
}
