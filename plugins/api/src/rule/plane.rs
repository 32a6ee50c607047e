use super::{Corner, SUBPIXELS, centre_of};

/// A polygon's z as a function of the pixel.
///
/// Its arithmetic wraps, so it copes with any slope, but a value is right only at a pixel that the polygon covers.
/// Step it with `wrapping_add`. For a bound over an area, see [`Polygon::nearest_in`](crate::Polygon::nearest_in).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plane {
    origin: i64,
    /// The change of z from one column to the next.
    pub dzx: i64,
    /// The change of z from one row to the next.
    pub dzy: i64,
}

impl Plane {
    /// The plane with one z everywhere.
    pub fn level(z: i64) -> Self {
        Self { origin: z, dzx: 0, dzy: 0 }
    }

    /// z at the centre of a pixel.
    #[inline]
    pub fn z(&self, x: impl Into<i64>, y: impl Into<i64>) -> i64 {
        self.origin.wrapping_add(self.dzx.wrapping_mul(x.into())).wrapping_add(self.dzy.wrapping_mul(y.into()))
    }

    /// The plane through three corners that are not on one line, with no rounding error to speak of near `anchor`.
    #[inline]
    pub(crate) fn through([a, b, c]: &[Corner; 3], anchor: (u16, u16)) -> Self {
        let (u, v, area) = (b.minus(a), c.minus(a), Corner::cross(a, b, c));
        let to_anchor = (centre_of(anchor.0) - i64::from(a.x), centre_of(anchor.1) - i64::from(a.y));
        let reach = [u.0, u.1, v.0, v.1, to_anchor.0, to_anchor.1]
            .into_iter()
            .fold(SUBPIXELS.into(), |m: i64, d| m.max(d.abs()));
        let (slope_x, slope_y) = slopes(&[*a, *b, *c]);

        // Floating point serves unless the triangle is a sliver, or so steep that z would overflow beside it.
        let tame = (reach * reach) >> 16 < area.abs()
            && (slope_x.abs() + slope_y.abs()) * (reach as f64) < (1_u64 << 62) as f64;
        let (dzx, dzy, rise) = if tame {
            let per_pixel = |slope: f64| (slope * f64::from(SUBPIXELS)) as i64;
            (
                per_pixel(slope_x),
                per_pixel(slope_y),
                (slope_x * to_anchor.0 as f64 + slope_y * to_anchor.1 as f64) as i64,
            )
        } else {
            let along = |dx: i64, dy: i64| exact_rise(&[*a, *b, *c], dx, dy) as i64;
            (along(SUBPIXELS.into(), 0), along(0, SUBPIXELS.into()), along(to_anchor.0, to_anchor.1))
        };
        let from_anchor = Self { origin: a.z.wrapping_add(rise), dzx, dzy };
        Self { origin: from_anchor.z(-i64::from(anchor.0), -i64::from(anchor.1)), dzx, dzy }
    }
}

/// The change of z per subpixel, in x and in y, on the plane through three corners.
#[inline]
pub(super) fn slopes([a, b, c]: &[Corner; 3]) -> (f64, f64) {
    let (u, v, per_area) = (b.minus(a), c.minus(a), (Corner::cross(a, b, c) as f64).recip());
    let (rise_u, rise_v) = ((b.z - a.z) as f64, (c.z - a.z) as f64);
    ((rise_u * v.1 as f64 - rise_v * u.1 as f64) * per_area, (rise_v * u.0 as f64 - rise_u * v.0 as f64) * per_area)
}

/// The change of z over a distance in subpixels, on the plane through three corners.
#[cold]
pub(super) fn exact_rise([a, b, c]: &[Corner; 3], dx: i64, dy: i64) -> i128 {
    let (u, v) = (b.minus(a), c.minus(a));
    let (weight_u, weight_v) = (dx * v.1 - dy * v.0, dy * u.0 - dx * u.1);
    let sum = i128::from(b.z - a.z) * i128::from(weight_u) + i128::from(c.z - a.z) * i128::from(weight_v);
    sum / i128::from(Corner::cross(a, b, c))
}
