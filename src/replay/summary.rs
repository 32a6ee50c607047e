//! What a whole run has done, held against what the plain z-buffer does with the same view.

use zstep_api::{Counter, Projector, Silent, Stop, Structure, Target, View};

use super::{Replay, Transformed};
use crate::platform::{Cancellation, IN_PAGE};
use crate::text::{count, listed, several};

/// The plain z-buffer is not run on more faces than this.
const MAX_FACES: u32 = if IN_PAGE { 2_000_000 } else { 20_000_000 };

const TRANSFORMED: &str = "Faces transformed";
const TESTED: &str = "Depth tests";
const WRITTEN: &str = "Pixels written";
const STORED: &str = "Depths stored";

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
        let about = &replay.about;
        let frame = replay.view().frame();
        let faces = u64::from(replay.view().world().face_count());
        let has_pyramid = about.has(&Structure::Pyramid);
        let tests_pixels = has_pyramid || about.counters.contains(&Counter::DepthTests) || replay.steps.tests_spans;
        let tests = tally.depth_tests(about, replay.algorithm.is_exact());
        // A program that tests depths itself does not tell of that.
        let knows_tests = replay.algorithm.built_in || (tally.single_pixels == 0 && replay.steps.tests_spans);
        let stored = match () {
            () if about.has(&Structure::RowBuffer) => Some(usize::from(frame.width())),
            () if has_pyramid => Some(frame.pixels() + replay.state().pyramid.cells().len()),
            () => None,
        };

        let mut lines = vec![
            Line { label: TRANSFORMED, own: Some(faces_transformed(replay)), plain: Some(faces) },
            Line { label: TESTED, own: knows_tests.then_some(tests), plain: plain.map(|plain| plain.depth_tests) },
            Line { label: WRITTEN, own: Some(tally.pixels_written), plain: plain.map(|plain| plain.pixels_written) },
        ];
        lines.extend(stored.map(|stored| Line {
            label: STORED,
            own: Some(stored as u64),
            plain: Some(frame.pixels() as u64),
        }));
        let extras = [
            ("Nodes visited", tally.nodes_visited.max(replay.tree.nodes.len() as u64)),
            ("Cells tested", tally.cells_tested(about)),
            ("Cells recomputed", tally.cells_updated),
            ("Edges crossed", tally.edges_crossed),
            ("Intervals", tally.intervals),
            ("Pixels tried", tally.pixels_tried),
            ("Boxes entered", tally.boxes_entered),
            ("Polygons asked", tally.polygons_asked),
            ("Cuts", tally.own_count("polygons_cut")),
        ];
        let extras = extras.into_iter().filter(|&(_, own)| own > 0);
        lines.extend(extras.map(|(label, own)| Line { label, own: Some(own), plain: Some(0) }));

        let mut verdict = savings(&lines);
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
            verdict += &format!(" The plain z-buffer is not run on {}.", several(faces, "face"));
        }
        Self { lines, verdict }
    }
}

fn faces_transformed(replay: &Replay) -> u64 {
    let mut transformed = Transformed::new(&replay.about, replay.narrator.octree.clone());
    if !matches!(transformed, Transformed::All) {
        for (_, step) in replay.steps.range(1..usize::MAX) {
            transformed.see(&step.event);
        }
    }
    transformed.count(replay.view().world().face_count())
}

fn savings(lines: &[Line]) -> String {
    let nouns =
        [(TRANSFORMED, "face transforms"), (TESTED, "depth tests"), (WRITTEN, "writes"), (STORED, "stored depths")];
    let saved = nouns.into_iter().filter_map(|(label, noun)| {
        let line = lines.iter().find(|line| line.label == label)?;
        let plain = line.plain?;
        let saved = plain.checked_sub(line.own?).filter(|&saved| saved > 0)?;
        Some(if saved == plain {
            format!("all {} {noun}", count(plain))
        } else {
            format!("{} of {} {noun}", count(saved), count(plain))
        })
    });
    match &saved.collect::<Vec<_>>()[..] {
        [] => "It saves none of this work.".into(),
        saved => format!("It saves {}.", listed(saved)),
    }
}
