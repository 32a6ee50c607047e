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

    /// What a step gives as its nearest depth, where that is held against `farthest`.
    fn told(&self, nearest: Depth, _farthest: Depth) -> Depth {
        nearest
    }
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

/// A node's box on its way through the pyramid.
pub struct TestedBox {
    area: Rect,
    /// The bound that decides, with its margin for rounding.
    nearest: Depth,
    /// The depth that the steps give, wherever it leads to the same verdict.
    told: Depth,
}

impl TestedBox {
    pub fn new(seen: &ScreenBox, told: Depth) -> Self {
        Self { area: seen.area, nearest: seen.nearest, told }
    }

    /// It descends as a polygon does, and passes at the first pixel that cannot reject it.
    pub fn is_hidden(&self, zbuffer: &mut ZBuffer, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        Ok(walk(zbuffer, self, Cell::around(self.area), Goal::AnyPixel, tracer)? == Verdict::Hidden)
    }

    pub fn is_hidden_at_once(&self, zbuffer: &ZBuffer, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        let farthest = zbuffer.farthest(Cell::around(self.area));
        zbuffer.hides_at_once(self.area, self.told(self.nearest, farthest), tracer)
    }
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
                nearest: distance(subject.told(nearest, farthest)),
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
                tracer.emit(|| zbuffer.decided(cell, subject.told(nearest, farthest), hidden))?;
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

impl Subject for TestedBox {
    #[inline(always)]
    fn nearest_in(&self, _: Cell) -> Depth {
        self.nearest
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        cell.quarters_touching(self.area)
    }

    #[inline]
    fn told(&self, nearest: Depth, farthest: Depth) -> Depth {
        if (self.told > farthest) == (nearest > farthest) { self.told } else { nearest }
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
