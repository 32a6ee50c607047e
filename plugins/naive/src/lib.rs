//! The z-buffer: scan-convert each polygon in turn, and keep the nearest sample in every pixel.

use zstep_api::{
    About, Algorithm, Capability, Counter, Event, Options, Projector, Refusal, Span, Steppable, Stop, Target, Tracer,
    View, World,
};

/// The registry's entry.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<Naive>()
}

const PSEUDOCODE: &str = "
${perspective: | // w, dzx and the plane are in 1/z}
set all of zbuf to ${far}
for each face:
  project and clip it                        @FaceSkipped
  ${back_faces: | if N·V < 0: skip it} ${=facing} @FaceSkipped:back
  for each of its polygons:   ${=polygon}    @PolygonStarted
    for each row y it crosses: ${=row}
      ${z} = plane at first pixel ${=z0}
      for x from xl to xr:    ${=x}
        if ${depth} ${nearer} zbuf[x,y]: ${=test} @SpanDrawn
          zbuf[x,y] = ${depth} ${=store}
          paint (x, y)        ${=paint}
        ${z} += dzx           ${=dzx}
";

struct Naive {
    projector: Projector,
}

impl Steppable for Naive {
    fn about() -> About {
        About::new("naive", "Z-buffer", "Draws each polygon in turn against a z-buffer as large as the picture.")
            .family("Z-buffer")
            .alias("Naive")
            .pseudocode(PSEUDOCODE)
            .capabilities(&[Capability::ZBuffer])
            .counters(&[Counter::Faces, Counter::DepthTests, Counter::PixelsWritten])
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self { projector: Projector::default() })
    }

    fn run(&mut self, view: &View, zbuffer: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.projector.each_polygon_over(view, zbuffer, tracer, |polygon, zbuffer, tracer| {
            tracer.enter(|| Event::started(polygon))?;
            let plane = polygon.plane();
            polygon.each_span(
                view.frame(),
                #[inline(always)]
                |y, columns| {
                    let span = Span::new(polygon.id, &plane, y, columns);
                    let written = span.test(zbuffer.row_mut(y));
                    tracer.emit(|| Event::tested(span, written))
                },
            )?;
            tracer.leave();
            Ok(())
        })
    }

    fn bytes(&self) -> usize {
        self.projector.bytes()
    }
}
