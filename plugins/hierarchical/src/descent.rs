//! The walk down the quadtree, for a polygon or for an octree node's box.

use zstep_api::{
    Cell, Cover, Depth, DepthBound, Descent, Event, Plane, Polygon, PolygonId, Rect, Sample, ScreenBox, Stamp, Stop,
    Tracer,
};

use crate::zbuffer::{Verdict, ZBuffer};

/// What is put to the pyramid.
trait Subject {
    /// Its nearest depth within a cell that it touches.
    fn nearest_in(&self, cell: Cell) -> Depth;

    /// A bit for each quarter of a cell that it touches.
    fn quarters_touched(&self, cell: Cell) -> u8;
}

/// What happens at a pixel that could not reject a polygon.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtPixel {
    /// The first one that it wins ends the walk.
    Stop,
    Write,
}

/// Walks a polygon down from the smallest cell around it.
#[inline(always)]
pub fn descend(
    zbuffer: &mut ZBuffer,
    polygon: &Polygon,
    at_pixel: AtPixel,
    tracer: &mut impl Tracer,
) -> Result<Verdict, Stop> {
    // Most of what is hidden is rejected here, before anything more is worked out about it.
    let start = Cell::around(polygon.bounds);
    if polygon.nearest > zbuffer.farthest(start) {
        tracer.emit(|| zbuffer.decided(start, polygon.nearest, true))?;
        return Ok(Verdict::Hidden);
    }
    let goal = Goal::Pixels { polygon: polygon.id, plane: polygon.plane(), at_pixel };
    if let Some(stamp) = polygon.stamp() {
        return walk(zbuffer, &Tiny { stamp, bounds: polygon.bounds, nearest: polygon.nearest }, start, goal, tracer);
    }
    let large = Large { cover: Cover::new(polygon), bound: DepthBound::new(polygon) };
    // A split leads to covered pixels only, but a polygon within one pixel is never split.
    if start.level == 0 && !large.cover.covers(start.x, start.y) {
        return Ok(Verdict::Missed);
    }
    walk(zbuffer, &large, start, goal, tracer)
}

/// The same for a box, which passes at the first pixel that cannot reject it.
pub fn hides_box(zbuffer: &mut ZBuffer, seen: &ScreenBox, tracer: &mut impl Tracer) -> Result<bool, Stop> {
    Ok(walk(zbuffer, seen, Cell::around(seen.area), Goal::AnyPixel, tracer)? == Verdict::Hidden)
}

#[derive(Clone, Copy)]
enum Goal {
    AnyPixel,
    Pixels { polygon: PolygonId, plane: Plane, at_pixel: AtPixel },
}

#[inline(always)]
fn walk(
    zbuffer: &mut ZBuffer,
    subject: &impl Subject,
    start: Cell,
    goal: Goal,
    tracer: &mut impl Tracer,
) -> Result<Verdict, Stop> {
    let mut descent = Descent::new(start);
    let mut verdict = Verdict::Missed;
    loop {
        let cell @ Cell { level, x, y } = descent.cell();
        let nearest = subject.nearest_in(cell);
        let farthest = zbuffer.farthest(cell);
        if level > 0 && nearest <= farthest {
            let distance = |depth: Depth| zbuffer.view.distance(depth);
            tracer.enter(|| Event::QuadtreeNodeSplit {
                cell,
                nearest: distance(nearest),
                farthest: distance(farthest),
            })?;
            descent.split(subject.quarters_touched(cell));
        } else {
            // At a pixel, a polygon's own sample decides.
            let (nearest, hidden) = match goal {
                Goal::Pixels { polygon, plane, .. } if level == 0 => {
                    let sample = Sample::new(plane.z(x, y), polygon.face);
                    (sample.depth(), sample >= zbuffer.target.get(x, y))
                }
                _ => (nearest, nearest > farthest),
            };
            verdict = verdict.max(if hidden { Verdict::Hidden } else { Verdict::Visible });
            if let (false, Goal::Pixels { polygon, plane, at_pixel: AtPixel::Write }) = (hidden, goal) {
                zbuffer.target.row_mut(y)[usize::from(x)] = Sample::new(plane.z(x, y), polygon.face);
                tracer.emit(|| Event::PixelDrawn { polygon, x, y, z: plane.z(x, y) })?;
            } else {
                tracer.emit(|| zbuffer.decided(cell, nearest, hidden))?;
                if !hidden {
                    descent.stop();
                }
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

/// A triangle of a few pixels, whose plane would tell little more than its nearest corner.
struct Tiny {
    stamp: Stamp,
    bounds: Rect,
    nearest: Depth,
}

impl Subject for Tiny {
    #[inline(always)]
    fn nearest_in(&self, _: Cell) -> Depth {
        self.nearest
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        self.stamp.quarters_touched(cell, self.bounds)
    }
}

/// Any other polygon.
struct Large {
    cover: Cover,
    bound: DepthBound,
}

impl Subject for Large {
    #[inline(always)]
    fn nearest_in(&self, cell: Cell) -> Depth {
        self.bound.nearest_in(cell.area())
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        self.cover.quarters_touched(cell)
    }
}
