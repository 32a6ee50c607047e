//! What the descents of `fine` and `draw` ask about a polygon, and where they start.

use zstep_api::internal::quarters;
use zstep_api::{Cell, Cover, Depth, DepthBound, Plane, Polygon, PolygonId, Sample, Stop, Tracer};

use crate::zbuffer::{Verdict, ZBuffer};

/// Settles most polygons at the smallest cell around them, before anything more is worked out about them.
#[inline(always)]
pub fn quick_test(
    zbuffer: &ZBuffer,
    p: &Polygon,
    cell: Cell,
    tracer: &mut impl Tracer,
) -> Result<Option<Verdict>, Stop> {
    if p.nearest > zbuffer.farthest(cell) {
        tracer.emit(|| zbuffer.rejected(cell, p.nearest))?;
        return Ok(Some(Verdict::Hidden));
    }
    // A split leads to covered pixels only, but a polygon within one pixel is never split.
    Ok((cell.level == 0 && p.stamp().is_none() && !p.covers(cell.x, cell.y)).then_some(Verdict::Missed))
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
    #[inline(always)]
    pub fn new(polygon: &Polygon) -> Self {
        let bound = polygon.stamp().is_none().then(|| DepthBound::new(polygon));
        Self { id: polygon.id, plane: polygon.plane(), nearest: polygon.nearest, cover: Cover::new(polygon), bound }
    }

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
