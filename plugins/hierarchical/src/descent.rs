//! The walk down the quadtree, for a polygon or for an octree node's box.

use zstep_api::{Cell, Cover, Depth, DepthBound, Descent, Event, Polygon, Rect, Sample, ScreenBox, Stop, Tracer};

use crate::zbuffer::{Verdict, ZBuffer};

/// What is put to the pyramid.
pub trait Subject {
    /// Whether one pixel that cannot be rejected ends the walk.
    const STOPS_AT_FIRST_PIXEL: bool = true;

    /// Its nearest depth within a cell that it touches.
    fn nearest_in(&self, cell: Cell) -> Depth;

    /// A bit for each quarter of a cell that it touches.
    fn quarters_touched(&self, cell: Cell) -> u8;

    /// Called for a pixel that could not reject it.
    #[inline(always)]
    fn reach(
        &self,
        zbuffer: &mut ZBuffer,
        pixel: Cell,
        nearest: Depth,
        tracer: &mut impl Tracer,
    ) -> Result<Verdict, Stop> {
        tracer.emit(|| zbuffer.decided(pixel, nearest, false))?;
        Ok(Verdict::Visible)
    }
}

/// Descends from the smallest cell around an area, for the subject that lies there no nearer than `nearest`.
#[inline(always)]
pub fn descend<S: Subject>(
    zbuffer: &mut ZBuffer,
    (area, nearest): (Rect, Depth),
    subject: impl FnOnce() -> S,
    tracer: &mut impl Tracer,
) -> Result<Verdict, Stop> {
    // Most of what is hidden is rejected here, before anything more is worked out about it.
    let start = Cell::around(area);
    if nearest > zbuffer.farthest(start) {
        tracer.emit(|| zbuffer.decided(start, nearest, true))?;
        return Ok(Verdict::Hidden);
    }
    walk(zbuffer, &subject(), start, tracer)
}

#[inline(always)]
fn walk<S: Subject>(
    zbuffer: &mut ZBuffer,
    subject: &S,
    start: Cell,
    tracer: &mut impl Tracer,
) -> Result<Verdict, Stop> {
    let (mut descent, mut verdict) = (Descent::new(start), Verdict::Missed);
    loop {
        let cell = descent.cell();
        let (nearest, farthest) = (subject.nearest_in(cell), zbuffer.farthest(cell));
        if nearest > farthest {
            tracer.emit(|| zbuffer.decided(cell, nearest, true))?;
            verdict = verdict.max(Verdict::Hidden);
        } else if cell.level > 0 {
            let distance = |depth: Depth| zbuffer.view.distance(depth);
            tracer.enter(|| Event::QuadtreeNodeSplit {
                cell,
                nearest: distance(nearest),
                farthest: distance(farthest),
            })?;
            descent.split(subject.quarters_touched(cell));
        } else {
            verdict = verdict.max(subject.reach(zbuffer, cell, nearest, tracer)?);
            if S::STOPS_AT_FIRST_PIXEL && verdict == Verdict::Visible {
                descent.stop();
            }
        }
        if !descent.advance(tracer) {
            return Ok(verdict);
        }
    }
}

impl Subject for ScreenBox {
    #[inline(always)]
    fn nearest_in(&self, _: Cell) -> Depth {
        self.nearest
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        cell.quarters_touching(self.area)
    }
}

/// A polygon, ready for questions about cells.
pub struct Probe<'a> {
    pub polygon: &'a Polygon,
    cover: Cover,
    /// A tiny polygon has none: its plane would tell little more than its nearest corner.
    bound: Option<DepthBound>,
}

impl<'a> Probe<'a> {
    #[inline(always)]
    pub fn new(polygon: &'a Polygon) -> Self {
        Self { polygon, cover: Cover::new(polygon), bound: polygon.stamp().is_none().then(|| DepthBound::new(polygon)) }
    }

    /// Its z at a pixel that the walk has reached, if it covers that pixel.
    #[inline(always)]
    pub fn z(&self, pixel: Cell) -> Option<i64> {
        // A split leads to covered pixels only, but a polygon within one pixel is never split.
        let covered = self.polygon.bounds.pixels() > 1 || self.cover.covers(pixel.x, pixel.y);
        covered.then(|| self.polygon.plane().z(pixel.x, pixel.y))
    }
}

impl Subject for Probe<'_> {
    #[inline(always)]
    fn nearest_in(&self, cell: Cell) -> Depth {
        self.bound.as_ref().map_or(self.polygon.nearest, |bound| bound.nearest_in(cell.area()))
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        self.cover.quarters_touched(cell)
    }

    #[inline(always)]
    fn reach(&self, zbuffer: &mut ZBuffer, pixel: Cell, _: Depth, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        let Some(z) = self.z(pixel) else { return Ok(Verdict::Missed) };
        let sample = Sample::new(z, self.polygon.id.face);
        let hidden = sample >= zbuffer.target.get(pixel.x, pixel.y);
        tracer.emit(|| zbuffer.decided(pixel, sample.depth(), hidden))?;
        Ok(if hidden { Verdict::Hidden } else { Verdict::Visible })
    }
}
