use glam::{BVec3, DAffine3, DVec3};

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// Its lowest x, y and z.
    pub min: DVec3,
    /// Its highest x, y and z.
    pub max: DVec3,
}

impl Bounds {
    /// The box around nothing.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The box around some points.
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The box around both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    /// Its middle, or the origin if it is empty.
    #[inline]
    pub fn centre(self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { (self.min + self.max) / 2.0 }
    }

    /// Its three side lengths.
    #[inline]
    pub fn size(self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// Its corners. Bits 0, 1 and 2 of an index choose the high x, y and z.
    #[inline]
    pub fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|i| DVec3::select(BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0), self.max, self.min))
    }

    /// The twelve edges of any box, as pairs of indices into [`Self::corners`].
    pub fn edges() -> impl Iterator<Item = (usize, usize)> {
        (0..8).flat_map(|from| {
            [1, 2, 4].into_iter().filter(move |bit| from & bit == 0).map(move |bit| (from, from | bit))
        })
    }

    /// The box around this one after a transformation.
    pub fn transformed(self, transform: &DAffine3) -> Self {
        if self.is_empty() {
            self
        } else {
            Self::around(self.corners().map(|corner| transform.transform_point3(corner)))
        }
    }
}
