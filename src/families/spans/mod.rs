//! Spans, single pixels and filled areas: how most algorithms put a polygon into the picture.

mod pixels;
mod sentences;
mod values;
mod working;

pub use pixels::{PixelTest, present_span, runs};
use zstep_api::{About, Capability, Counter, Event, Kind, Rect, View};

use super::common::{Facts, Family, KeyStep, Lane, Narrator, Parts, Present, Reading, State, Tally};
use crate::text::range;

pub const FAMILY: Family = Family {
    kinds: &[Kind::SpanDrawn, Kind::PixelDrawn, Kind::AreaFilled, Kind::DepthsCompared],
    lane,
    key_step: |event| (lane(event) == Lane::SomeFail).then_some(KeyStep::FailedTest),
    has_motion: |event| matches!(event, Event::SpanDrawn { span, .. } if span.x0 < span.x1),
    parts: Some(Parts {
        name: "PixelTested",
        of: Kind::SpanDrawn,
        exist: |event| matches!(event, Event::SpanDrawn { span, tested: true, .. } if span.x0 < span.x1),
        prepare: |_, _| {},
        look_into,
    }),
    index: |recording, event, _| recording.tests_spans |= matches!(event, Event::SpanDrawn { tested: true, .. }),
    apply: |state, event| {
        if let Event::SpanDrawn { span, .. } = event {
            state.ledger.scan.note_span(span.polygon);
        }
    },
    count,
    readings,
    label,
    sentence: Narrator::tell_drawing,
    case: |event, ledger| {
        let Event::SpanDrawn { span, tested: false, .. } = event else { return None };
        ledger.scan.interval.as_ref().is_some_and(|interval| span.x1 < interval.end).then_some("pierced")
    },
    value: values::value,
    working: working::working,
    area,
    facts: |event| match *event {
        Event::SpanDrawn { span, .. } => Facts::on_row(span.y),
        Event::PixelDrawn { y, .. } | Event::DepthsCompared { y, .. } => Facts::on_row(y),
        Event::AreaFilled { area, .. } => Facts { rows: area.rows(), ..Facts::default() },
        _ => Facts::default(),
    },
    ..Family::DEFAULT
};

fn lane(event: &Event) -> Lane {
    match *event {
        Event::SpanDrawn { span, written, .. } if written < span.x1 - span.x0 => Lane::SomeFail,
        Event::DepthsCompared { .. } => Lane::Covered,
        _ => Lane::AllPass,
    }
}

fn look_into(state: &mut State, event: &Event, part: Option<usize>) {
    let Event::SpanDrawn { span, .. } = *event else { return };
    state.part = part.map(|part| part.min(state.before.len()));
    (state.ledger.tally, state.ledger.covered) = state.counts_before.clone();
    let done = state.redraw(span);
    state.ledger.tally.steps.add(Kind::SpanDrawn, true);
    count(&mut state.ledger.tally, if part.is_some() { &done } else { event });
}

/// The amount of `SpanDrawn` is the spans that are not empty.
fn count(tally: &mut Tally, event: &Event) {
    match *event {
        Event::SpanDrawn { span, tested, written } if span.x0 < span.x1 => {
            tally.amounts.add(Kind::SpanDrawn, true);
            tally.test(span.polygon.face, if tested { (span.x1 - span.x0).into() } else { 0 }, written.into());
        }
        Event::PixelDrawn { polygon, .. } => tally.write(polygon.face, 1),
        Event::AreaFilled { polygon, area, .. } => tally.write(polygon.face, area.pixels() as u64),
        Event::DepthsCompared { polygons, .. } => tally.counted_tests += u64::from(polygons.saturating_sub(1)),
        _ => {}
    }
}

fn readings(tally: &Tally, about: &About, _: &View) -> Vec<Reading> {
    vec![
        Reading::new(Counter::Spans, "spans_filled", "Spans filled", tally.amounts.of(Kind::SpanDrawn)),
        Reading::new(Counter::DepthTests, "depth_tests", "Depth tests", tally.depth_tests(about)),
        Reading::new(Counter::DepthTests, "depth_tests_failed", "Depth tests failed", tally.failed_tests),
        Reading::new(Counter::PixelsWritten, "pixels_written", "Pixels written", tally.pixels_written),
    ]
}

fn label(narrator: &Narrator, event: &Event, _: &str) -> Option<String> {
    Some(match *event {
        Event::SpanDrawn { span, .. } if span.x0 == span.x1 => "empty span".into(),
        Event::SpanDrawn { tested: true, .. } if narrator.uses(Capability::SinglePixelTests) => "depth test".into(),
        Event::SpanDrawn { span, .. } => format!("span x {}, row {}", range(span.x0, span.x1), span.y),
        Event::PixelDrawn { x, y, .. } => format!("pixel ({x}, {y})"),
        Event::AreaFilled { .. } => "fill area".into(),
        Event::DepthsCompared { .. } => "compare depths".into(),
        _ => return None,
    })
}

fn area(present: &Present, event: &Event) -> Option<Rect> {
    match (event, present.present_test()) {
        (_, Some(PixelTest { x, y, .. })) | (&Event::DepthsCompared { x, y, .. }, _) => Some(Rect::pixel(x, y)),
        (&Event::AreaFilled { area, .. }, _) => Some(area),
        _ => present_span(present).map(|(span, _)| span.area()),
    }
}

impl Tally {
    /// How often a polygon's depth has been held against another depth at a single pixel, whatever the algorithm.
    pub fn depth_tests(&self, about: &About) -> u64 {
        self.counted_tests + self.won_in_descents(about)
    }

    /// In a descent through the pyramid, a pixel that is written has won its test, which has no step of its own.
    pub(super) fn won_in_descents(&self, about: &About) -> u64 {
        if about.uses(Capability::PixelDescent) { self.single_pixels() } else { 0 }
    }

    /// The pixels that were written one by one.
    pub fn single_pixels(&self) -> u64 {
        self.steps.of(Kind::PixelDrawn)
    }
}
