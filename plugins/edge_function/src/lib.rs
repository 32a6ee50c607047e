//! Rasterizing as a GPU does: for each pixel of a triangle's box, three edge functions say whether it is inside.

mod depth_buffer;
mod fan;
mod precision;

use depth_buffer::{DepthBuffer, ExactDepths, RoundedDepths};
use fan::FanTriangle;
use precision::Format;
use zstep_api::{
    About, Algorithm, Capability, Choice, Counter, Coverage, Event, Options, Phrase, Polygon, Projector, Refusal,
    Steppable, Stop, Structure, Target, Tracer, View, World, bytes_of,
};

/// The registry's entry.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<EdgeFunctions>()
}

const PSEUDOCODE: &str = "
${perspective: | // w and the plane are in 1/z}
${depth: | // d: 0 at near, 1 at far | // d: 0 at near, 1 at far | // d: 0 at near, 1 at far | // d: 0 at near, 1 at far} @Plotted
for each polygon:             ${=polygon} @PolygonStarted @FaceSkipped
  ${back_faces: | if N·V < 0: skip it} ${=facing} @FaceSkipped:back
  for each triangle of its fan: ${=triangle}
    set up E0, E1 and E2                  @TriangleSetUp
    for (x, y) in its box: ${=pixel}
      evaluate them           ${=edges}   @EdgesEvaluated
      if all say inside:      ${=inside}
        if fan may fold: flip odd         @EdgesEvaluated:folded
        else: shade(x, y)
  shade each pixel left odd               @Note
shade(x, y):  // λ: barycentric
  λi = Ei / sum               ${=weights}
  ${z} = plane  // or Σ λi ${z}i ${=pixel_z}
  ${depth: | s = round(65535 d) | s = round(16777215 d) | s = float(d) | s = float(1 - d)} ${=rounded}
  if ${depth: ${depth} ${nearer} | s < | s < | s < | s >} zbuf[x,y]: ${=pixel_test} @SpanDrawn @RoundedDepthTested
    store it; paint (x, y)
";

struct EdgeFunctions {
    projector: Projector,
    /// `None` keeps the rule's own depths.
    format: Option<Format>,
    /// For each pixel of a polygon's box, whether an odd number of its triangles cover it.
    odd: Vec<bool>,
    rounded_depths: Vec<f32>,
}

impl Steppable for EdgeFunctions {
    fn about() -> About {
        let summary = "Tests each pixel of a triangle's box against three edge functions, as a GPU does.";
        let help = "How a depth is stored. All but exact round it as a GPU does, between the near and the far plane, \
                    so close surfaces fight.";
        let values = [&["exact"][..], &Format::ALL.map(Format::name)].concat();
        let depth = values[1..].iter().fold(Choice::words("depth", &values, help), |it, value| it.inexact_when(value));
        About::new("edge-function", "Edge functions", summary)
            .family("Z-buffer")
            .pseudocode(PSEUDOCODE)
            .option(depth)
            .capabilities(&[Capability::ZBuffer, Capability::SinglePixelTests])
            .shows(Structure::Plot, "Depth precision")
            .unless("depth", "exact")
            .shows(Structure::EdgeFunctions, "Edge functions")
            .counters(&[Counter::Triangles, Counter::DepthTests, Counter::PixelsWritten])
    }

    fn prepare(_: &World, options: &Options) -> Result<Self, Refusal> {
        let format = Format::ALL.into_iter().find(|format| format.name() == options.get("depth"));
        Ok(Self { projector: Projector::default(), format, odd: Vec::new(), rounded_depths: Vec::new() })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let Self { projector, format, odd, rounded_depths } = self;
        let Some(format) = *format else {
            let mut zbuffer = ExactDepths(target);
            return projector.each_polygon(view, tracer, |polygon, tracer| draw(polygon, odd, &mut zbuffer, tracer));
        };
        tracer.emit(|| precision::plot(format, view))?;
        let mut zbuffer = RoundedDepths::new(format, view, rounded_depths, target);
        projector.each_polygon(view, tracer, |polygon, tracer| draw(polygon, odd, &mut zbuffer, tracer))
    }

    fn bytes(&self) -> usize {
        self.projector.bytes() + bytes_of(&self.odd) + bytes_of(&self.rounded_depths)
    }
}

#[inline]
fn draw(
    polygon: &Polygon,
    odd: &mut Vec<bool>,
    zbuffer: &mut impl DepthBuffer,
    tracer: &mut impl Tracer,
) -> Result<(), Stop> {
    tracer.enter(|| Event::started(polygon))?;
    if fan::folds(polygon) {
        draw_folded(polygon, odd, zbuffer, tracer)?;
    } else {
        for triangle in fan::triangles(polygon) {
            rasterize(&triangle, polygon, zbuffer, tracer)?;
        }
    }
    tracer.leave();
    Ok(())
}

#[inline]
fn rasterize(
    triangle: &FanTriangle,
    polygon: &Polygon,
    zbuffer: &mut impl DepthBuffer,
    tracer: &mut impl Tracer,
) -> Result<(), Stop> {
    tracer.enter(|| triangle.set_up(polygon))?;
    for y in triangle.bounds.rows() {
        let mut values = triangle.values_at(triangle.bounds.x0, y);
        for x in triangle.bounds.columns() {
            if triangle.covers(values) {
                tracer.enter(|| fan::evaluated(polygon, x, y, values, Coverage::Inside))?;
                zbuffer.shade(polygon, x, y, tracer)?;
                tracer.leave();
            } else {
                tracer.emit(|| fan::evaluated(polygon, x, y, values, Coverage::Outside))?;
            }
            values = triangle.one_to_the_right(values);
        }
    }
    tracer.leave();
    Ok(())
}

/// The fan of a concave polygon reaches outside it. There its triangles lie two deep, and so cancel.
fn draw_folded(
    polygon: &Polygon,
    odd: &mut Vec<bool>,
    zbuffer: &mut impl DepthBuffer,
    tracer: &mut impl Tracer,
) -> Result<(), Stop> {
    let bounds = polygon.bounds;
    let index = |x: u16, y: u16| usize::from(y - bounds.y0) * usize::from(bounds.width()) + usize::from(x - bounds.x0);
    odd.clear();
    odd.resize(bounds.pixels(), false);
    for triangle in fan::triangles(polygon) {
        tracer.enter(|| triangle.set_up(polygon))?;
        for y in triangle.bounds.rows() {
            tracer.heartbeat()?;
            for x in triangle.bounds.columns() {
                let values = triangle.values_at(x, y);
                let is_inside = triangle.covers(values);
                odd[index(x, y)] ^= is_inside;
                let so_far = if odd[index(x, y)] { Coverage::Odd } else { Coverage::Even };
                tracer.emit(|| {
                    fan::evaluated(polygon, x, y, values, if is_inside { so_far } else { Coverage::Outside })
                })?;
            }
        }
        tracer.leave();
    }

    tracer.enter(|| {
        let text =
            "The fan is done, and {polygon} covers {*}the pixels that an odd number of its triangles do{*}: {} in all.";
        Event::Note(
            Phrase::new(text)
                .about(polygon.id)
                .labelled("odd pixels")
                .with(odd.iter().filter(|&&is_odd| is_odd).count() as u32),
        )
    })?;
    for y in bounds.rows() {
        tracer.heartbeat()?;
        for x in bounds.columns().filter(|&x| odd[index(x, y)]) {
            zbuffer.shade(polygon, x, y, tracer)?;
        }
    }
    tracer.leave();
    Ok(())
}
