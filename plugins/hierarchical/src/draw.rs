//! A descent that goes on to every pixel which cannot reject the polygon, and writes it there.

use zstep_api::{Polygon, Stop, Tracer};

use crate::descent::{AtPixel, descend};
use crate::zbuffer::{PolygonTest, Verdict, ZBuffer};

pub struct Draw;

impl PolygonTest for Draw {
    const NAME: &str = "draw";
    const ALIAS: &str = "QtreeDraw";
    const TITLE: &str = "drawing descent";
    const SUMMARY: &str = "descends the pyramid with each polygon, and writes the pixels that it reaches";
    const PSEUDOCODE: &str = "
draw(p):${=polygon}             @PolygonStarted
  descend(cell around p)
  if no pixel: p was hidden     @PolygonRejected
descend(cell):${=nearest}
  if nearest ${farther} cell.farthest:${=farthest}
    return                      @QuadtreeNodeRejected
  if a pixel: write it          @PixelDrawn
  else descend each quarter     @QuadtreeNodeSplit
";

    #[inline(always)]
    fn draw(zbuffer: &mut ZBuffer, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        descend(zbuffer, polygon, AtPixel::Write, tracer)
    }
}
