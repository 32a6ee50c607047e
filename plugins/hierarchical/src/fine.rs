//! A descent that looks for one pixel which cannot reject the polygon, and then draws it whole.

use zstep_api::{Polygon, Stop, Tracer};

use crate::descent::{AtPixel, descend};
use crate::zbuffer::{PolygonTest, Verdict, ZBuffer};

pub struct Fine;

impl PolygonTest for Fine {
    const NAME: &str = "fine";
    const ALIAS: &str = "QtreeFine";
    const TITLE: &str = "descent";
    const SUMMARY: &str = "descends the pyramid until a polygon is hidden everywhere or shows in one pixel";
    const PSEUDOCODE: &str = "
draw(p):${=polygon}             @PolygonStarted
  if hidden(cell around p):
    return  // reject p         @PolygonRejected
  scan-convert p                @SpanDrawn
hidden(cell):${=nearest}
  if nearest ${farther} cell.farthest:${=farthest}
    return true                 @QuadtreeNodeRejected
  if a pixel: return false      @QuadtreeNodePassed
  return all quarters hidden    @QuadtreeNodeSplit
";

    #[inline(always)]
    fn draw(zbuffer: &mut ZBuffer, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        match descend(zbuffer, polygon, AtPixel::Stop, tracer)? {
            Verdict::Visible => zbuffer.draw_whole(polygon, tracer),
            unseen => Ok(unseen),
        }
    }
}
