//! One test, at the smallest cell that contains the polygon's bounding box.

use zstep_api::{Polygon, Stop, Tracer};

use crate::zbuffer::{PolygonTest, Verdict, ZBuffer};

pub struct Basic;

impl PolygonTest for Basic {
    const NAME: &str = "basic";
    const ALIAS: &str = "QtreeBasic";
    const TITLE: &str = "one test";
    const SUMMARY: &str = "tests each polygon once, at the smallest pyramid cell around it";
    const PSEUDOCODE: &str = "
draw(p):${=polygon}             @PolygonStarted
  cell = smallest around p${=cell}
  if p.nearest ${farther} cell.farthest:${=farthest} @QuadtreeNodeRejected
    return  // p is hidden      @PolygonRejected
  else:                         @QuadtreeNodePassed
    scan-convert p              @SpanDrawn
";

    #[inline(always)]
    fn draw(zbuffer: &mut ZBuffer, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        if zbuffer.hides_at_once(polygon.bounds, polygon.nearest, tracer)? {
            return Ok(Verdict::Hidden);
        }
        zbuffer.draw_whole(polygon, tracer)
    }
}
