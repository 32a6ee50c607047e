//! What a whole run has done, held against what the plain z-buffer does with the same view.

use zstep_api::{Capability, Projector, Silent, Stop, Target, View};

use super::Replay;
use crate::families::Transformed;
use crate::platform::{Cancellation, IN_PAGE};
use crate::text::{count, listed, pluralize};

/// The plain z-buffer is not run on more faces than this.
const MAX_FACES: u32 = if IN_PAGE { 2_000_000 } else { 20_000_000 };

/// The work of the plain z-buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PlainWork {
    pub depth_tests: u64,
    pub pixels_written: u64,
}

impl PlainWork {
    /// `None` if the view has too many faces, or the work is cancelled.
    pub fn of(view: &View, cancellation: &Cancellation) -> Option<Self> {
        if view.world().face_count() > MAX_FACES {
            return None;
        }
        let mut target = Target::new(view.frame());
        let mut work = Self::default();
        let counted = Projector::default().each_polygon(view, &mut Silent, |polygon, _| {
            let plane = polygon.plane();
            polygon.each_span(polygon.bounds, |y, columns| {
                work.depth_tests += columns.len() as u64;
                work.pixels_written +=
                    u64::from(zstep_api::Span::new(polygon.id, &plane, y, columns).test(target.row_mut(y)));
                if cancellation.is_cancelled() { Err(Stop::Asked) } else { Ok(()) }
            })
        });
        counted.ok().map(|()| work)
    }
}

/// One kind of work. A number that is not known is `None`.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub label: &'static str,
    pub own: Option<u64>,
    pub plain: Option<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub lines: Vec<Line>,
    pub verdict: String,
}

impl Summary {
    /// The replay must stand at its end.
    pub fn of(replay: &Replay, plain: Option<PlainWork>) -> Self {
        let tally = &replay.state().ledger.tally;
        let about = replay.about();
        let frame = replay.view().frame();
        let faces = u64::from(replay.view().world().face_count());
        let has_pyramid = about.uses(Capability::ZPyramid);
        let has_row = about.uses(Capability::RowZBuffer);
        let tests_pixels = has_pyramid || has_row || about.uses(Capability::ZBuffer) || replay.steps.tests_spans;
        // A program that tests depths itself does not tell of that.
        let knows_tests = replay.algorithm.built_in || (tally.single_pixels() == 0 && replay.steps.tests_spans);
        let tests = knows_tests.then(|| tally.depth_tests(about));
        let stored = match () {
            () if has_row => Some(u64::from(frame.width())),
            () if has_pyramid => Some((frame.pixels() + replay.state().pyramid.cells().len()) as u64),
            () => None,
        };

        // Each line comes with what the verdict calls that work.
        let mut compared = vec![
            ("Faces transformed", "face transforms", Some(faces_transformed(replay)), Some(faces)),
            ("Depth tests", "depth tests", tests, plain.map(|plain| plain.depth_tests)),
            ("Pixels written", "writes", Some(tally.pixels_written), plain.map(|plain| plain.pixels_written)),
        ];
        compared.extend(stored.map(|_| ("Depths stored", "stored depths", stored, Some(frame.pixels() as u64))));
        let saved: Vec<String> =
            compared.iter().filter_map(|&(_, noun, own, plain)| saving(noun, own?, plain?)).collect();
        let mut verdict =
            format!("It saves {}.", if saved.is_empty() { "none of this work".into() } else { listed(&saved) });

        let mut lines: Vec<Line> =
            compared.into_iter().map(|(label, _, own, plain)| Line { label, own, plain }).collect();
        let nodes = ("Nodes visited", tally.nodes_visited().max(replay.tree.nodes.len() as u64));
        let readings = tally.all_readings(about, replay.view());
        let extras = readings.iter().filter(|reading| reading.is_extra_work).map(|it| (it.label, it.value));
        let extras = [nodes].into_iter().chain(extras).filter(|&(_, own)| own > 0);
        lines.extend(extras.map(|(label, own)| Line { label, own: Some(own), plain: Some(0) }));

        if !replay.algorithm.is_exact() {
            let writes_fewer = plain.is_some_and(|plain| tally.pixels_written < plain.pixels_written);
            verdict = if writes_fewer {
                "It is not exact, so a write that it leaves out may be a wrong pixel.".into()
            } else {
                verdict + " It is not exact, so pixels may be wrong."
            };
        }
        if replay.algorithm.built_in && !tests_pixels {
            verdict += " It has no z-buffer, and compares depths in its own way.";
        }
        if plain.is_none() {
            verdict += &format!(" The plain z-buffer is not run on {}.", pluralize(faces, "face"));
        }
        Self { lines, verdict }
    }
}

fn faces_transformed(replay: &Replay) -> u64 {
    let mut transformed = Transformed::new(replay.about(), replay.narrator.octree.clone());
    if !matches!(transformed, Transformed::All) {
        for (_, step) in replay.steps.range(1..usize::MAX) {
            transformed.see(&step.event);
        }
    }
    transformed.count(replay.view().world().face_count())
}

fn saving(noun: &str, own: u64, plain: u64) -> Option<String> {
    let share = if own == 0 { "all".into() } else { format!("{} of", count(plain.saturating_sub(own))) };
    (own < plain).then(|| format!("{share} {} {noun}", count(plain)))
}
