//! Spans in the picture, and the depth tests that are a span's parts.

use std::ops::Range;

use zstep_api::{Event, Rect, Sample, Span, Target};

use crate::families::common::{Present, State};

/// One pixel's depth test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelTest {
    pub x: u16,
    pub y: u16,
    pub sample: Sample,
    pub stored: Sample,
}

impl PixelTest {
    pub fn is_written(&self) -> bool {
        self.sample < self.stored
    }

    pub fn is_tie(&self) -> bool {
        self.sample.depth() == self.stored.depth()
    }
}

/// The runs of neighbouring pixels that were written, or those that were not.
pub fn runs(tests: &[PixelTest], written: bool) -> impl Iterator<Item = Rect> {
    let runs =
        tests.chunk_by(|a, b| a.is_written() == b.is_written()).filter(move |run| run[0].is_written() == written);
    runs.map(|run| Rect::new(run[0].x..run[0].x + run.len() as u16, run[0].y..run[0].y + 1))
}

impl State {
    fn indices(&self, span: &Span) -> Range<usize> {
        let start = usize::from(span.y) * usize::from(self.picture.frame().width());
        start + usize::from(span.x0)..start + usize::from(span.x1)
    }

    #[inline]
    pub(in crate::families) fn draw(&mut self, span: &Span, tested: bool) {
        let indices = self.indices(span);
        self.work += 10 + 2 * indices.len() as u64;
        let pixels = self.picture.samples_mut()[indices.clone()].iter_mut().zip(&mut self.overdraw[indices]);
        for ((stored, writes), x) in pixels.zip(span.x0..) {
            let sample = span.sample(x);
            if !tested || sample < *stored {
                self.ledger.covered += u64::from(*writes == 0);
                *stored = sample;
                *writes = writes.saturating_add(1);
            }
        }
        self.ledger.last_row = Some(span.y);
    }

    /// Keeps what a step is about to paint over, unless that is a whole area.
    pub(in crate::families) fn keep_pixels(&mut self, event: &Event) {
        if !matches!(event, Event::AreaFilled { .. }) {
            event.each_span(|span, _| {
                self.before.extend_from_slice(&self.picture.samples()[self.indices(&span)]);
                self.overdraw_before.extend_from_slice(&self.overdraw[self.indices(&span)]);
            });
        }
    }

    /// Takes a span back, and draws its first pixels again. Returns the step as far as it is done.
    pub(super) fn redraw(&mut self, span: Span) -> Event {
        let indices = self.indices(&span);
        self.picture.samples_mut()[indices.clone()].copy_from_slice(&self.before);
        self.overdraw[indices].copy_from_slice(&self.overdraw_before);
        let done = span.over(span.x0..self.part.map_or(span.x1, |part| span.x0 + part as u16));
        let written = (done.x0..done.x1).zip(&self.before).filter(|&(x, &stored)| span.sample(x) < stored).count();
        self.draw(&done, true);
        Event::tested(done, written as u16)
    }

    /// The picture and its overdraw as they were before the present step drew this span.
    pub fn without(&self, span: &Span) -> (Target, Vec<u16>) {
        let mut picture = self.picture.clone();
        let mut overdraw = self.overdraw.clone();
        picture.samples_mut()[self.indices(span)].copy_from_slice(&self.before);
        overdraw[self.indices(span)].copy_from_slice(&self.overdraw_before);
        (picture, overdraw)
    }

    /// All parts of the step that it has arrived at, done or not.
    pub fn pixel_tests(&self, event: &Event) -> Vec<PixelTest> {
        let Event::SpanDrawn { span, tested: true, .. } = *event else { return Vec::new() };
        let test = |(x, &stored): (u16, &Sample)| PixelTest { x, y: span.y, sample: span.sample(x), stored };
        (span.x0..span.x1).zip(&self.before).map(test).collect()
    }
}

impl Present {
    /// All parts of the present step, done or not.
    pub fn pixel_tests(&self) -> Vec<PixelTest> {
        self.event().map_or(Vec::new(), |event| self.state.pixel_tests(event))
    }

    /// The part that has just been done, while a step is looked into.
    pub fn present_test(&self) -> Option<PixelTest> {
        self.pixel_tests().get(self.state.part?.checked_sub(1)?).copied()
    }

    pub fn is_inside_span(&self) -> bool {
        self.state.part.is_some() && self.state.changes.is_empty()
    }
}

/// The span that the present step drew.
pub fn present_span(present: &Present) -> Option<(Span, bool)> {
    let mut last = None;
    present
        .event()
        .filter(|event| !matches!(event, Event::AreaFilled { .. } | Event::BlockDrawn { .. }))?
        .each_span(|span, tested| last = Some((span, tested)));
    last.filter(|(span, _)| span.x0 < span.x1)
}
