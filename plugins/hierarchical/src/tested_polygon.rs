//! What the descents of `fine` and `draw` ask about a polygon, and where they start.

use zstep_api::internal::quarters;
use zstep_api::{Cell, Cover, Depth, DepthBound, Plane, Polygon, PolygonId, Sample, Stop, Tracer};

use crate::zbuffer::{Verdict, ZBuffer};

/// Starts a descent at the smallest cell around a polygon.
#[inline(always)]
pub fn start_descent<T: Tracer>(
    zbuffer: &mut ZBuffer,
    polygon: &Polygon,
    tracer: &mut T,
    descend: impl FnOnce(&mut ZBuffer, &TestedPolygon, Cell, &mut T) -> Result<Verdict, Stop>,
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
    let cover = Cover::new(polygon);
    let p = TestedPolygon { id: polygon.id, plane: polygon.plane(), nearest: polygon.nearest, cover, bound };
    descend(zbuffer, &p, cell, tracer)
}

pub struct TestedPolygon {
    pub id: PolygonId,
    pub plane: Plane,
    nearest: Depth,
    cover: Cover,
    /// `None` for a triangle of a few pixels, whose plane would tell little more than its nearest vertex.
    bound: Option<DepthBound>,
}

impl TestedPolygon {
    pub fn sample(&self, x: u16, y: u16) -> Sample {
        Sample::new(self.plane.z(x, y), self.id.face)
    }

    /// None of its pixels within a cell is nearer than this. At a pixel, it is its very depth.
    #[inline]
    pub fn nearest_in(&self, cell: Cell) -> Depth {
        match &self.bound {
            _ if cell.level == 0 => self.sample(cell.x, cell.y).depth(),
            Some(bound) => bound.nearest_in(cell.area()),
            None => self.nearest,
        }
    }

    /// The z-buffer's own test, in which the lower face number wins a tie. A larger cell knows no faces.
    pub fn loses_pixel(&self, Cell { x, y, .. }: Cell, zbuffer: &ZBuffer) -> bool {
        self.sample(x, y) >= zbuffer.target.get(x, y)
    }

    #[inline]
    pub fn quarters_touched(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        quarters(cell, self.cover.quarters_touched(cell))
    }
}
