//! Scan conversion of one polygon.

use std::hint::select_unpredictable;
use std::ops::Range;

use smallvec::SmallVec;

use super::{Corner, Edge, Polygon, SUBPIXELS, Sweep, centre_of, first_pixel_from};
use crate::Rect;

impl Polygon {
    /// Scan-converts it: calls `visit` with each row and run of columns that it covers within `area`, from the top.
    #[inline(always)]
    pub fn each_span<E>(&self, area: Rect, mut visit: impl FnMut(u16, Range<u16>) -> Result<(), E>) -> Result<(), E> {
        let area = area.intersect(self.bounds);
        if area.is_empty() {
            return Ok(());
        }
        if let Some(mut stamp) = self.stamp_within(area) {
            while !stamp.is_empty() {
                let (y, columns) = stamp.take_span(self.bounds);
                visit(y, columns)?;
            }
            return Ok(());
        }
        let [a, b, c] = &self.basis;
        match &self.outline {
            None => walk_triangle([a.packed_xy(), b.packed_xy(), c.packed_xy()], area, visit),
            Some(outline) => pair_edges(outline, area, visit),
        }
    }
}

#[inline(never)]
fn walk_triangle<E>(
    [a, b, c]: [i64; 3],
    area: Rect,
    mut visit: impl FnMut(u16, Range<u16>) -> Result<(), E>,
) -> Result<(), E> {
    let ordered = |a: i64, b: i64| (a.min(b), a.max(b));
    let (top, middle) = ordered(a, b);
    let (middle, bottom) = ordered(middle, c);
    let (top, middle) = ordered(top, middle);
    let [top, middle, bottom] = [top, middle, bottom].map(|xy| Corner::unpack(xy, 0));
    let extent = top.x.abs_diff(middle.x) | top.x.abs_diff(bottom.x) | middle.x.abs_diff(bottom.x);
    if (extent | top.y.abs_diff(bottom.y)) >= Side::MAX_EXTENT {
        return pair_edges(&[top, middle, bottom], area, visit);
    }

    // One side of a triangle crosses all its rows, and the other two take turns opposite.
    let turn = first_pixel_from(middle.y).max(area.y0.into()).min(area.y1.into()) as u16;
    let mut long = Side::new(top, bottom, area.y0);
    let mut short = Side::new(top, middle, area.y0);
    let lower = Side::new(middle, bottom, turn);
    for y in area.rows() {
        short.x = select_unpredictable(y == turn, lower.x, short.x);
        short.dx = select_unpredictable(y == turn, lower.dx, short.dx);
        let (left, right) = ordered(long.x, short.x);
        let left = Side::column(left).max(area.x0.into());
        let right = Side::column(right).min(area.x1.into());
        if left < right {
            visit(y, left as u16..right as u16)?;
        }
        long.x = long.x.wrapping_add(long.dx);
        short.x = short.x.wrapping_add(short.dx);
    }
    Ok(())
}

#[inline(never)]
fn pair_edges<E>(
    vertices: &[Corner],
    area: Rect,
    mut visit: impl FnMut(u16, Range<u16>) -> Result<(), E>,
) -> Result<(), E> {
    let sides = vertices.iter().zip(vertices.iter().cycle().skip(1));
    let mut waiting: SmallVec<[Edge; 8]> = sides.filter_map(|(a, b)| Edge::new(*a, *b, 0, area, Sweep::Down)).collect();
    waiting.sort_unstable_by_key(|edge| edge.first_row);
    let mut waiting = &waiting[..];
    let mut active = SmallVec::<[Edge; 8]>::new();
    // The same edges stay active from one vertex's row to the next.
    let mut top = area.y0;
    while top < area.y1 {
        let (new, later) = waiting.split_at(waiting.partition_point(|edge| edge.first_row == top));
        active.extend_from_slice(new);
        let ends = active.iter().map(|edge| top + edge.dy).chain(later.first().map(|edge| edge.first_row));
        let bottom = ends.min().unwrap_or(area.y1);
        let edges = &mut active[..];
        for y in top..bottom {
            if !edges.is_sorted_by_key(|edge| edge.x) {
                edges.sort_by_key(|edge| edge.x);
            }
            for [left, right] in edges.as_chunks_mut().0 {
                let columns = left.column(area)..right.column(area);
                if !columns.is_empty() {
                    visit(y, columns)?;
                }
                left.advance();
                right.advance();
            }
        }
        active.retain(|edge| edge.dy > 0);
        waiting = later;
        top = bottom;
    }
    Ok(())
}

/// An edge in fixed point, which is quicker to set up and to step than an [`Edge`], and finds the same pixels.
///
/// Within `MAX_EXTENT`, a crossing lies on a pixel's centre or at least 2^-27 pixels from it, and `x` strays from
/// the crossing by under 2^-30. So moving it 2^-29 to the left settles every case as exact arithmetic would.
struct Side {
    x: i64,
    dx: i64,
}

impl Side {
    /// In subpixels.
    const MAX_EXTENT: u32 = 1 << 19;
    const FRACTION_BITS: u32 = 42;
    const ONE: i64 = 1 << Self::FRACTION_BITS;

    /// Its `x` means nothing on a row that it does not cross.
    #[inline(always)]
    fn new(top: Corner, bottom: Corner, row: u16) -> Self {
        let (width, height) = bottom.minus(&top);
        let dx = (width << Self::FRACTION_BITS) / height.max(1);
        let at_top = (i64::from(top.x) - centre_of(0)) * (Self::ONE / i64::from(SUBPIXELS));
        let below_top = (centre_of(row) - i64::from(top.y)).wrapping_mul(dx) >> SUBPIXELS.ilog2();
        Self { x: at_top + below_top + Self::ONE - (Self::ONE >> 29), dx }
    }

    /// The first pixel whose centre is not left of an `x`.
    #[inline(always)]
    fn column(x: i64) -> i32 {
        (x >> Self::FRACTION_BITS) as i32
    }
}
