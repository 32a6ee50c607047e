use std::ops::Range;

use glam::DVec2;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::plane::slopes;
use super::{Depth, Edge, Plane, SUBPIXELS, Sweep, centre_of};
use crate::Rect;

/// Names a polygon: a whole face, or one of the triangles that it was split into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PolygonId {
    /// The face's number in the world.
    pub face: u32,
    /// 0 for a whole face; pieces count from 1.
    #[serde(default)]
    pub piece: u16,
}

/// A polygon's corner in the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Corner {
    /// From the left edge of the picture, in [`SUBPIXELS`].
    pub x: i32,
    /// From the top edge of the picture, in [`SUBPIXELS`].
    pub y: i32,
    /// Its z, as a [`Plane`] has it.
    pub z: i64,
}

impl Corner {
    /// Its position in pixels.
    pub fn position(&self) -> DVec2 {
        DVec2::new(self.x.into(), self.y.into()) / f64::from(SUBPIXELS)
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> (i64, i64) {
        (i64::from(self.x) - i64::from(other.x), i64::from(self.y) - i64::from(other.y))
    }

    /// Twice a triangle's area; positive if its corners run clockwise in the picture.
    #[inline]
    pub(crate) fn cross(a: &Self, b: &Self, c: &Self) -> i64 {
        let (u, v) = (b.minus(a), c.minus(a));
        u.0 * v.1 - u.1 * v.0
    }
}

/// A face or a piece of one: projected, clipped and snapped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polygon {
    /// Which one it is.
    pub id: PolygonId,
    /// Its bounding box within the picture. Never empty.
    pub bounds: Rect,
    /// None of its pixels is nearer than this.
    pub nearest: Depth,
    /// Three points that span its plane. For a triangle, they are its corners.
    pub(super) basis: [Corner; 3],
    pub(super) outline: Option<Box<[Corner]>>,
}

impl Polygon {
    #[inline]
    pub(super) fn triangle(id: PolygonId, [a, b, c]: [Corner; 3], bounds: Rect) -> Self {
        Self { id, bounds, nearest: Depth::at_least(a.z.min(b.z).min(c.z)), basis: [a, b, c], outline: None }
    }

    /// Its corners, in order.
    #[inline]
    pub fn corners(&self) -> &[Corner] {
        self.outline.as_deref().unwrap_or(&self.basis)
    }

    /// Its depth plane. This takes some work: ask once.
    #[inline]
    pub fn plane(&self) -> Plane {
        Plane::through(&self.basis, (self.bounds.x0, self.bounds.y0))
    }

    /// Its edges that cross a row of the picture, each standing on the row where the sweep meets it.
    #[inline]
    pub fn edges(&self, sweep: Sweep) -> impl Iterator<Item = Edge> {
        let corners = self.corners();
        let next = |i: usize| corners[if i + 1 == corners.len() { 0 } else { i + 1 }];
        (0..corners.len()).filter_map(move |i| Edge::new(corners[i], next(i), i as u16, self.bounds, sweep))
    }

    /// Scan-converts it: calls `visit` with each row and run of columns that it covers within `area`, from the top.
    #[inline]
    pub fn each_span<E>(&self, area: Rect, mut visit: impl FnMut(u16, Range<u16>) -> Result<(), E>) -> Result<(), E> {
        let area = area.intersect(self.bounds);
        if area.is_empty() {
            return Ok(());
        }
        let mut between = |y: u16, a: &Edge, b: &Edge| {
            let (a, b) = (a.column(area), b.column(area));
            if a == b { Ok(()) } else { visit(y, a.min(b)..a.max(b)) }
        };
        if self.outline.is_some() {
            return self.each_pair_of_edges(area, &mut between);
        }
        // One edge of a triangle crosses all its rows, and the other two take turns opposite.
        let ordered = |a: Corner, b: Corner| std::hint::select_unpredictable(a.y <= b.y, (a, b), (b, a));
        let (top, middle) = ordered(self.basis[0], self.basis[1]);
        let (middle, bottom) = ordered(middle, self.basis[2]);
        let (top, middle) = ordered(top, middle);
        let Some(mut long) = Edge::new(top, bottom, 0, area, Sweep::Down) else { return Ok(()) };
        for (from, to) in [(top, middle), (middle, bottom)] {
            let Some(mut short) = Edge::new(from, to, 0, area, Sweep::Down) else { continue };
            for y in short.first_row..short.first_row + short.dy {
                between(y, &long, &short)?;
                long.advance();
                short.advance();
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn each_pair_of_edges<E>(
        &self,
        area: Rect,
        visit: &mut impl FnMut(u16, &Edge, &Edge) -> Result<(), E>,
    ) -> Result<(), E> {
        let corners = self.corners();
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let mut waiting: SmallVec<[Edge; 8]> =
            sides.filter_map(|(a, b)| Edge::new(*a, *b, 0, area, Sweep::Down)).collect();
        waiting.sort_unstable_by_key(|edge| edge.first_row);
        let mut waiting = waiting.iter().peekable();
        let mut active = SmallVec::<[Edge; 8]>::new();
        for y in area.rows() {
            active.extend(std::iter::from_fn(|| waiting.next_if(|edge| edge.first_row == y).copied()));
            active.sort_by_key(|edge| edge.x);
            active.chunks_exact(2).try_for_each(|pair| visit(y, &pair[0], &pair[1]))?;
            active.iter_mut().for_each(Edge::advance);
            active.retain(|edge| edge.dy > 0);
        }
        Ok(())
    }

    /// None of its pixels within `area` is nearer than this.
    #[inline]
    pub fn nearest_in(&self, area: Rect) -> Depth {
        let (area, anchor) = (area.intersect(self.bounds), self.basis[0]);
        if area.is_empty() {
            return Depth::BACKGROUND;
        }
        let (slope_x, slope_y) = slopes(&self.basis);
        let offset = |pixel: u16, from: i32| (centre_of(pixel) - i64::from(from)) as f64;
        let dx = offset(if slope_x < 0.0 { area.x1 - 1 } else { area.x0 }, anchor.x);
        let dy = offset(if slope_y < 0.0 { area.y1 - 1 } else { area.y0 }, anchor.y);
        // A sliver's slopes are the small difference of large products, so their error grows with its thinness.
        let [a, b, c] = &self.basis;
        let length = [b.minus(a), c.minus(a)].into_iter().map(|side| side.0.abs() + side.1.abs()).sum::<i64>() as f64;
        let rise = ((b.z - a.z).abs().max((c.z - a.z).abs())) as f64;
        let error = 1e-14 * rise * length * (dx.abs() + dy.abs()) / Corner::cross(a, b, c).abs() as f64;
        let z = anchor.z as f64 + slope_x * dx + slope_y * dy - error;
        Depth::at_least(z.max(0.0) as i64).max(self.nearest)
    }

    /// The change of z from pixel to pixel, in floating point.
    pub(crate) fn slope(&self) -> DVec2 {
        DVec2::from(slopes(&self.basis)) * f64::from(SUBPIXELS)
    }

    pub(crate) fn z_near(&self, point: DVec2) -> f64 {
        self.basis[0].z as f64 + self.slope().dot(point - self.basis[0].position())
    }
}
