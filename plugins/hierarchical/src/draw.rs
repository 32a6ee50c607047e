//! A descent that goes on to every pixel which cannot reject the polygon, and writes it there.

use zstep_api::{Cell, Depth, Event, Polygon, Sample, Stop, Tracer};

use crate::descent::{Probe, Subject, descend};
use crate::zbuffer::{PolygonTest, Verdict, ZBuffer};

pub struct Draw;

impl PolygonTest for Draw {
    const NAME: &str = "draw";
    const ALIAS: &str = "QtreeDraw";
    const TITLE: &str = "drawing descent";
    const SUMMARY: &str = "descends the pyramid with each polygon, and writes the pixels that it reaches";
    const PSEUDOCODE: &str = "
draw(p):                        @PolygonStarted
  descend(cell around p)
  if no pixel: p was hidden     @PolygonRejected
descend(cell):
  if nearest > cell.farthest:
    return                      @QuadtreeNodeRejected
  if a pixel: write it          @PixelDrawn
  else descend each quarter     @QuadtreeNodeSplit
";

    #[inline(always)]
    fn draw(zbuffer: &mut ZBuffer, polygon: &Polygon, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        descend(zbuffer, (polygon.bounds, polygon.nearest), || Writer(Probe::new(polygon)), tracer)
    }
}

struct Writer<'a>(Probe<'a>);

impl Subject for Writer<'_> {
    const STOPS_AT_FIRST_PIXEL: bool = false;

    #[inline(always)]
    fn nearest_in(&self, cell: Cell) -> Depth {
        self.0.nearest_in(cell)
    }

    #[inline(always)]
    fn quarters_touched(&self, cell: Cell) -> u8 {
        self.0.quarters_touched(cell)
    }

    #[inline(always)]
    fn reach(&self, zbuffer: &mut ZBuffer, pixel: Cell, _: Depth, tracer: &mut impl Tracer) -> Result<Verdict, Stop> {
        let Some(z) = self.0.z(pixel) else { return Ok(Verdict::Missed) };
        let (polygon, Cell { x, y, .. }) = (self.0.polygon.id, pixel);
        let sample = Sample::new(z, polygon.face);
        if sample >= zbuffer.target.get(x, y) {
            tracer.emit(|| zbuffer.decided(pixel, sample.depth(), true))?;
            return Ok(Verdict::Hidden);
        }
        zbuffer.target.row_mut(y)[usize::from(x)] = sample;
        tracer.emit(|| Event::PixelDrawn { polygon, x, y, z })?;
        Ok(Verdict::Visible)
    }
}
