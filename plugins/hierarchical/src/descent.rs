//! The walk down the quadtree, for a polygon or for an octree node's box.

use std::cell::OnceCell;

use zstep_api::{Cell, Cover, Depth, Event, Overlap, Plane, Polygon, Rect, Sample, ScreenBox, Stop, Tracer};

use crate::zbuffer::{Verdict, ZBuffer};

/// What is put to the pyramid.
pub trait Subject {
    /// Whether one pixel that cannot be rejected ends the walk.
    const STOPS_AT_FIRST_PIXEL: bool = true;

    /// Its bounding box.
    fn area(&self) -> Rect;

    /// Its nearest depth anywhere.
    fn nearest(&self) -> Depth;

    /// Its nearest depth within a cell; `None` if it does not touch the cell.
    fn nearest_in(&self, _cell: Cell) -> Option<Depth> {
        Some(self.nearest())
    }

    /// Called for a pixel that could not reject it.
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

/// Descends from the smallest cell around the subject.
#[inline(always)]
pub fn descend(zbuffer: &mut ZBuffer, subject: &impl Subject, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
    // Most of what is hidden is rejected here, before anything more is worked out about it.
    let (start, nearest) = (Cell::around(subject.area()), subject.nearest());
    if nearest > zbuffer.farthest(start) {
        tracer.emit(|| zbuffer.decided(start, nearest, true))?;
        return Ok(Verdict::Hidden);
    }
    visit(zbuffer, subject, start, tracer)
}

#[inline(always)]
fn visit(zbuffer: &mut ZBuffer, subject: &impl Subject, cell: Cell, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
    let Some(nearest) = subject.nearest_in(cell) else { return Ok(Verdict::Missed) };
    if nearest > zbuffer.farthest(cell) {
        tracer.emit(|| zbuffer.decided(cell, nearest, true))?;
        Ok(Verdict::Hidden)
    } else if cell.level == 0 {
        subject.reach(zbuffer, cell, nearest, tracer)
    } else {
        split(zbuffer, subject, cell, nearest, tracer)
    }
}

fn split<S: Subject>(
    zbuffer: &mut ZBuffer,
    subject: &S,
    cell: Cell,
    nearest: Depth,
    tracer: &mut impl Tracer,
) -> Result<Verdict, Stop> {
    let distance = |depth: Depth| zbuffer.view.distance(depth);
    tracer.enter(|| Event::QuadtreeNodeSplit {
        cell,
        nearest: distance(nearest),
        farthest: distance(zbuffer.farthest(cell)),
    })?;
    let (quarters, mut verdict) = (cell.quarters_in(subject.area()), Verdict::Missed);
    'quarters: for y in quarters.rows() {
        for x in quarters.columns() {
            verdict = verdict.max(visit(zbuffer, subject, Cell { level: cell.level - 1, x, y }, tracer)?);
            if S::STOPS_AT_FIRST_PIXEL && verdict == Verdict::Visible {
                break 'quarters;
            }
        }
    }
    tracer.leave();
    Ok(verdict)
}

impl Subject for ScreenBox {
    fn area(&self) -> Rect {
        self.area
    }

    fn nearest(&self) -> Depth {
        self.nearest
    }
}

/// A polygon, with its edges and its plane worked out only if the walk comes to need them.
pub struct Probe<'a> {
    pub polygon: &'a Polygon,
    cover: OnceCell<Cover>,
    plane: OnceCell<Plane>,
}

impl<'a> Probe<'a> {
    /// Up to this many pixels in its bounding box, asking the box is cheaper than asking the edges and the plane.
    const SMALL: usize = 64;

    #[inline]
    pub fn new(polygon: &'a Polygon) -> Self {
        Self { polygon, cover: OnceCell::new(), plane: OnceCell::new() }
    }

    #[inline]
    fn cover(&self) -> &Cover {
        self.cover.get_or_init(|| Cover::new(self.polygon))
    }

    /// Its z at a pixel, if it covers that pixel.
    #[inline]
    pub fn z(&self, pixel: Cell) -> Option<i64> {
        self.cover()
            .covers(pixel.x, pixel.y)
            .then(|| self.plane.get_or_init(|| self.polygon.plane()).z(pixel.x, pixel.y))
    }
}

impl Subject for Probe<'_> {
    #[inline]
    fn area(&self) -> Rect {
        self.polygon.bounds
    }

    #[inline]
    fn nearest(&self) -> Depth {
        self.polygon.nearest
    }

    #[inline]
    fn nearest_in(&self, cell: Cell) -> Option<Depth> {
        if self.polygon.bounds.pixels() <= Self::SMALL {
            Some(self.polygon.nearest)
        } else if cell.level == 0 {
            self.z(cell).map(|z| Sample::new(z, 0).depth())
        } else {
            (self.cover().overlap(cell.area()) != Overlap::Disjoint).then(|| self.polygon.nearest_in(cell.area()))
        }
    }

    #[inline]
    fn reach(&self, zbuffer: &mut ZBuffer, pixel: Cell, _: Depth, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        let Some(z) = self.z(pixel) else { return Ok(Verdict::Missed) };
        let sample = Sample::new(z, self.polygon.id.face);
        let hidden = sample >= zbuffer.target.get(pixel.x, pixel.y);
        tracer.emit(|| zbuffer.decided(pixel, sample.depth(), hidden))?;
        Ok(if hidden { Verdict::Hidden } else { Verdict::Visible })
    }
}
