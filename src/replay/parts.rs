//! The parts of a step: the pixels of a tested span, one by one.

use zstep_api::{Event, Rect, Sample};

use super::State;
use crate::text::{Position, count};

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

pub fn part_count(event: &Event) -> usize {
    if let Event::SpanDrawn { span, tested: true, .. } = event { (span.x0..span.x1).len() } else { 0 }
}

/// Refuses a part that the step does not have.
pub fn check_part(position: Position, event: Option<&Event>) -> Result<(), String> {
    let step = count(position.step);
    match (position.part, event.map_or(0, part_count)) {
        (Some(1..), 0) => Err(format!("step {step} has no parts: only a span that tests pixels has")),
        (Some(part), parts) if part > parts => Err(format!("step {step} has parts 1 to {parts}, and no part {part}")),
        _ => Ok(()),
    }
}

impl State {
    /// All parts of the step that it has arrived at, done or not.
    pub fn pixel_tests(&self, event: &Event) -> Vec<PixelTest> {
        let Event::SpanDrawn { span, tested: true, .. } = *event else { return Vec::new() };
        let test = |(x, &stored): (u16, &Sample)| PixelTest { x, y: span.y, sample: span.sample(x), stored };
        (span.x0..span.x1).zip(&self.before).map(test).collect()
    }
}
