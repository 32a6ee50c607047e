//! What the descents of `fine` and `draw` ask about a polygon, and where they start.

use zstep_api::internal::quarters;
use zstep_api::{Cell, Cover, Depth, DepthBound, Polygon, Sample, Stop, Tracer};

use crate::zbuffer::{Verdict, ZBuffer};

/// Starts a descent at the smallest cell around a polygon.
pub fn start_descent<T: Tracer>(
    zbuffer: &mut ZBuffer,
    polygon: &Polygon,
    tracer: &mut T,
    descend: impl Fn(&mut ZBuffer, &TestedPolygon, Cell, &mut T) -> Result<Verdict, Stop>,
) -> Result<Verdict, Stop> {
    // Its nearest vertex rejects most of what is hidden, before anything more is worked out about it.
    let cell = Cell::around(polygon.bounds);
    if polygon.nearest > zbuffer.farthest(cell) {
        tracer.emit(|| zbuffer.rejected(cell, polygon.nearest))?;
        return Ok(Verdict::Hidden);
    }
    // A split leads to covered pixels only, but a polygon within one pixel is never split.
    if cell.level == 0 && !polygon.covers(cell.x, cell.y) {
        return Ok(Verdict::Missed);
    }
    let bound = polygon.stamp().is_none().then(|| DepthBound::new(polygon));
    descend(zbuffer, &TestedPolygon { polygon, cover: Cover::new(polygon), bound }, cell, tracer)
}

pub struct TestedPolygon<'a> {
    pub polygon: &'a Polygon,
    cover: Cover,
    /// `None` for a triangle of a few pixels, whose plane would tell little more than its nearest vertex.
    bound: Option<DepthBound>,
}

impl TestedPolygon<'_> {
    pub fn sample(&self, x: u16, y: u16) -> Sample {
        Sample::new(self.polygon.plane().z(x, y), self.polygon.id.face)
    }

    /// None of its pixels within a cell is nearer than this. At a pixel, it is its very depth.
    #[inline]
    pub fn nearest_in(&self, cell: Cell) -> Depth {
        match &self.bound {
            _ if cell.level == 0 => self.sample(cell.x, cell.y).depth(),
            Some(bound) => bound.nearest_in(cell.area()),
            None => self.polygon.nearest,
        }
    }

    /// At equal depth, a pixel goes to the lower face number. A larger cell knows no faces, and settles no tie.
    pub fn loses_tie(&self, cell: Cell, zbuffer: &ZBuffer) -> bool {
        cell.level == 0 && self.sample(cell.x, cell.y) >= zbuffer.target.get(cell.x, cell.y)
    }

    #[inline]
    pub fn quarters_touched(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        quarters(cell, self.cover.quarters_touched(cell))
    }
}
