use super::{Corner, SUBPIXELS, centre_of, rounded_wide};

/// A polygon's z as a function of the pixel.
///
/// Its arithmetic wraps, so it copes with any slope, but a value is right only at a pixel that the polygon covers.
/// Step it with `wrapping_add`. For a bound over an area, see [`Polygon::nearest_in`](crate::Polygon::nearest_in).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plane {
    pub(super) origin: i64,
    /// The change of z from one column to the next.
    pub dzx: i64,
    /// The change of z from one row to the next.
    pub dzy: i64,
}

impl Plane {
    /// Floating point serves for a triangle whose length squared is less than so many times twice its area,
    pub(super) const MAX_THINNESS: f64 = 65536.0;
    /// and whose z changes by less than this over that length.
    pub(super) const MAX_RISE: f64 = (1_u64 << 62) as f64;

    /// The plane with one z everywhere.
    pub fn level(z: i64) -> Self {
        Self { origin: z, dzx: 0, dzy: 0 }
    }

    /// z at the centre of a pixel.
    #[inline]
    pub fn z(&self, x: impl Into<i64>, y: impl Into<i64>) -> i64 {
        self.origin.wrapping_add(self.dzx.wrapping_mul(x.into())).wrapping_add(self.dzy.wrapping_mul(y.into()))
    }

    /// The plane through three vertices that are not on one line, with no rounding error to speak of near `anchor`.
    pub(super) fn through(vertices: &[Corner; 3], anchor: (u16, u16)) -> Self {
        let (plane, winding) = Self::approximate(vertices, anchor);
        if winding != 0.0 {
            return plane;
        }
        let along = |dx: i64, dy: i64| exact_rise(vertices, dx, dy) as i64;
        let rise =
            along(centre_of(anchor.0) - i64::from(vertices[0].x), centre_of(anchor.1) - i64::from(vertices[0].y));
        Self::anchored(anchor, vertices[0].z.wrapping_add(rise), along(SUBPIXELS.into(), 0), along(0, SUBPIXELS.into()))
    }

    /// The same in floating point, with twice the triangle's signed area. That is 0 if the plane does not serve:
    /// for a sliver, or a triangle so steep that z would overflow beside it.
    #[inline(always)]
    fn approximate(vertices @ [a, b, c]: &[Corner; 3], anchor: (u16, u16)) -> (Self, f64) {
        let centre = Corner { x: centre_of(anchor.0) as i32, y: centre_of(anchor.1) as i32, z: 0 };
        let u = offset(a, b);
        let v = offset(a, c);
        let to_anchor = offset(a, &centre);
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let longer = |(dx, dy): (f64, f64)| larger(dx.abs(), dy.abs());
        let reach = larger(larger(longer(u), longer(v)), larger(longer(to_anchor), SUBPIXELS.into()));
        let area = u.0 * v.1 - u.1 * v.0;
        let (slope_x, slope_y) = slopes(vertices, area);
        let tame = (reach * reach < area.abs() * Self::MAX_THINNESS)
            & ((slope_x.abs() + slope_y.abs()) * reach < Self::MAX_RISE);
        let per_pixel = |slope: f64| rounded_wide(slope * f64::from(SUBPIXELS));
        let rise = rounded_wide(slope_x * to_anchor.0 + slope_y * to_anchor.1);
        let plane = Self::anchored(anchor, a.z.wrapping_add(rise), per_pixel(slope_x), per_pixel(slope_y));
        (plane, if tame { area } else { 0.0 })
    }

    #[inline(always)]
    pub(super) fn anchored((x, y): (u16, u16), z: i64, dzx: i64, dzy: i64) -> Self {
        Self { origin: z.wrapping_sub(Self { origin: 0, dzx, dzy }.z(x, y)), dzx, dzy }
    }
}

#[inline(always)]
fn offset(from: &Corner, to: &Corner) -> (f64, f64) {
    (to.x.wrapping_sub(from.x).into(), to.y.wrapping_sub(from.y).into())
}

/// The change of z per subpixel, in x and in y, on the plane through three vertices with twice this signed area.
#[inline(always)]
pub(super) fn slopes([a, b, c]: &[Corner; 3], area: f64) -> (f64, f64) {
    let u = offset(a, b);
    let v = offset(a, c);
    let per_area = area.recip();
    let rise_u = b.z.wrapping_sub(a.z) as f64;
    let rise_v = c.z.wrapping_sub(a.z) as f64;
    ((rise_u * v.1 - rise_v * u.1) * per_area, (rise_v * u.0 - rise_u * v.0) * per_area)
}

/// The change of z over a distance in subpixels, on the plane through three vertices.
#[cold]
pub(super) fn exact_rise([a, b, c]: &[Corner; 3], dx: i64, dy: i64) -> i128 {
    let u = b.minus(a);
    let v = c.minus(a);
    // The barycentric coordinates of b and c, times twice the area.
    let lambda_b = dx * v.1 - dy * v.0;
    let lambda_c = dy * u.0 - dx * u.1;
    let sum = i128::from(b.z - a.z) * i128::from(lambda_b) + i128::from(c.z - a.z) * i128::from(lambda_c);
    sum / i128::from(Corner::cross(a, b, c))
}
