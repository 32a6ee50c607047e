//! A plugin of your own, with the whole window and command line: `cargo run --example own_plugin -- pierce`.
//!
//! As a crate of its own, this file is `src/main.rs`, and `zstep` is its one dependency.

use zstep::api::{
    About, Algorithm, Counter, Cover, Event, Options, Phrase, Projector, Refusal, Sample, Steppable, Stop, Target,
    Tracer, View, World,
};

/// `@Kind` ties a kind of event to its line.
const PSEUDOCODE: &str = "
for each face:                @FaceSkipped
  for each of its polygons:   @PolygonStarted
    for each pixel in its box:
      if inside and nearer:
        paint it              @PixelDrawn
    note how full the box was @TableRow
";

/// A z-buffer that asks every pixel of a polygon's bounding box whether it is inside.
struct BoxScan {
    projector: Projector,
}

impl Steppable for BoxScan {
    fn about() -> About {
        About::new("box-scan", "Bounding-box scan", "Tests every pixel of each polygon's bounding box.")
            .pseudocode(PSEUDOCODE)
            .table("Boxes", &["tested", "inside"])
            .counters(&[Counter::PixelsWritten])
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self { projector: Projector::default() })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let mut row = 0;
        self.projector.each_polygon(view, tracer, |polygon, tracer| {
            tracer.enter(|| Event::started(polygon))?;
            let cover = Cover::new(polygon);
            let plane = polygon.plane();
            let mut inside = 0;
            for y in polygon.bounds.rows() {
                for x in polygon.bounds.columns().filter(|&x| cover.covers(x, y)) {
                    inside += 1;
                    let z = plane.z(x, y);
                    let sample = Sample::new(z, polygon.id.face);
                    if sample < target.get(x, y) {
                        target.row_mut(y)[usize::from(x)] = sample;
                        tracer.emit(|| Event::PixelDrawn { polygon: polygon.id, x, y, z })?;
                    }
                }
            }
            // The closure runs only when someone is watching, so this costs nothing in fast mode.
            tracer.emit(|| {
                let tested = polygon.bounds.pixels() as u32;
                let phrase = Phrase::new("Of the {} pixels in the box of {polygon}, {} are inside.").about(polygon.id);
                Event::TableRow { table: 0, row, phrase: phrase.with(tested).with(inside).counting("Tested", tested) }
            })?;
            row += 1;
            tracer.leave();
            Ok(())
        })
    }
}

fn main() -> std::process::ExitCode {
    zstep::run_with([Algorithm::of::<BoxScan>()])
}

#[test]
fn follows_the_rule() {
    zstep::testing::assert_follows_the_rule(Algorithm::of::<BoxScan>());
}
