//! A z-buffer that is right by any conventions, for a program with its own to be compared with.

use glam::DVec2;
use zstep_api::{
    About, Algorithm, Corner, Counter, Event, Options, Polygon, Projector, Refusal, Sample, Span, Steppable, Stop,
    Target, Tracer, View, World,
};

use super::conventions::{Conventions, Ends, Sides, Ties};
use super::filling::{Filling, Lean};
use crate::run::ChosenAlgorithm;

/// The registry's entry.
pub fn correct_algorithm() -> Algorithm {
    Algorithm::of::<Correct>()
}

pub fn correct_by(conventions: Conventions) -> ChosenAlgorithm {
    let mut chosen = ChosenAlgorithm::new(correct_algorithm(), false);
    for (option, value) in conventions.options() {
        chosen.set(option, value).expect("its options are made from the same words");
    }
    chosen
}

const PSEUDOCODE: &str = "
for each polygon:  @PolygonStarted
  for each pixel whose sample is inside:
    if it is nearer there than what shows:
      paint the pixel  @SpanDrawn
";

struct Correct(Conventions);

impl Steppable for Correct {
    fn about() -> About {
        let summary =
            "A z-buffer whose options are the conventions that a program may have. Depths are shown at centres.";
        let about = About::new("correct", "Correct by your conventions", summary)
            .inexact()
            .tabulating()
            .pseudocode(PSEUDOCODE)
            .counters(&[Counter::Spans, Counter::PixelsWritten]);
        Conventions::choices().into_iter().fold(about, About::option)
    }

    fn prepare(_: &World, options: &Options) -> Result<Self, Refusal> {
        Ok(Self(Conventions::of(options)))
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let frame = view.frame();
        let tie = view.depth_resolution() / 2.0;
        let margin = if self.0.ties == Ties::Later { tie } else { -tie };
        let mut zbuffer = vec![f64::INFINITY; frame.pixels()];
        Projector::default().each_polygon(view, tracer, |polygon, tracer| {
            tracer.enter(|| Event::started(polygon))?;
            let plane = view.linear_plane(polygon);
            // Other conventions move a polygon by less than two rows.
            for y in polygon.bounds.y0.saturating_sub(2)..frame.y1.min(polygon.bounds.y1 + 2) {
                let mut won = self.columns(polygon, y, frame.x1);
                won.retain(|&x| {
                    let z = plane.dot(self.0.sample((x, y)).extend(1.0));
                    let stored = &mut zbuffer[usize::from(y) * usize::from(frame.x1) + usize::from(x)];
                    let is_nearer = z < *stored + margin;
                    if is_nearer {
                        *stored = z;
                    }
                    is_nearer
                });
                for run in won.chunk_by(|left, right| left + 1 == *right) {
                    let span = span_of(polygon, y, run);
                    span.paint(target.row_mut(y));
                    tracer.emit(|| Event::painted(span))?;
                }
            }
            tracer.leave();
            Ok(())
        })
    }
}

impl Correct {
    /// The columns of a row whose samples are inside, in order.
    fn columns(&self, polygon: &Polygon, y: u16, width: u16) -> Vec<u16> {
        const HAIR: f64 = 1e-8;
        let outline: Vec<DVec2> = polygon.corners().iter().map(Corner::position).collect();
        let left = if matches!(self.0.sides, Sides::Right | Sides::Rounded) { HAIR } else { -HAIR };
        let right = if self.0.sides == Sides::Left { -HAIR } else { HAIR };
        let lines = match self.0.ends {
            Ends::Top => &[HAIR][..],
            Ends::Bottom => &[-HAIR],
            Ends::Both => &[-HAIR, HAIR],
        };
        let mut columns = Vec::new();
        for &line in lines {
            for span in Filling::correct(self.0).spans(&outline, y.into(), Lean { left, right, y: line }) {
                columns.extend((span.start.max(0)..span.end.min(width.into())).map(|x| x as u16));
            }
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}

fn span_of(polygon: &Polygon, y: u16, run: &[u16]) -> Span {
    let span = Span::new(polygon.id, &polygon.plane(), y, run[0]..run[run.len() - 1] + 1);
    // Beside a steep polygon, its plane leaves the range of depths.
    let last = i128::from(span.z) + i128::from(span.dzx) * (run.len() as i128 - 1);
    let range = 0..i128::from(Sample::BACKGROUND.to_bits() & Sample::DEPTH_BITS);
    let is_in_range = range.contains(&span.z.into()) && range.contains(&last);
    if is_in_range { span } else { Span { z: polygon.corners()[0].z, dzx: 0, ..span } }
}
