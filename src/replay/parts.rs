//! The parts of a step: the pixels of a tested span, or the cells that a pyramid update changes.

use zstep_api::{Cell, Depth, Event, Rect, Sample};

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

pub fn has_parts(event: &Event) -> bool {
    match event {
        Event::SpanDrawn { span, tested, .. } => *tested && span.x0 < span.x1,
        Event::PyramidUpdated { level, .. } => *level > 0,
        _ => false,
    }
}

/// Refuses a part that a step of so many `parts` does not have.
pub fn check_part(position: Position, parts: usize) -> Result<(), String> {
    let step = count(position.step);
    match (position.part, parts) {
        (Some(1..), 0) => Err(format!(
            "step {step} has no parts: only a span that tests pixels has, and an update that changes the pyramid"
        )),
        (Some(part), parts) if part > parts => Err(format!("step {step} has parts 1 to {parts}, and no part {part}")),
        _ => Ok(()),
    }
}

impl State {
    /// How many parts the step has that it has arrived at.
    pub fn part_count(&self, event: &Event) -> usize {
        if has_parts(event) { self.before.len() + self.changes.len() } else { 0 }
    }

    /// A cell that the pyramid does not have counts as empty, since a plugin may name any.
    pub fn farthest(&self, cell: Cell) -> Depth {
        let exists = self
            .pyramid
            .sizes()
            .nth(cell.level.into())
            .is_some_and(|(width, height)| cell.x < width && cell.y < height);
        if exists { self.pyramid.farthest(cell, &self.picture) } else { Depth::BACKGROUND }
    }

    /// A cell's quarters in reading order: four, or fewer at the picture's border.
    pub fn quarters(&self, cell: Cell) -> Vec<Cell> {
        let quarters = (0..4).filter(|_| cell.level > 0).map(|index| cell.quarter(index));
        quarters.filter(|quarter| !quarter.area().intersect(self.picture.frame()).is_empty()).collect()
    }

    /// The true depths behind a test of rounded ones, if that is the step that it has arrived at.
    pub fn rounded_test(&self, event: &Event) -> Option<PixelTest> {
        let Event::RoundedDepthTested { polygon, x, y, z, .. } = *event else { return None };
        let stored = self.before.first().copied().unwrap_or_else(|| self.picture.get(x, y));
        Some(PixelTest { x, y, sample: Sample::new(z, polygon.face), stored })
    }

    /// All parts of the step that it has arrived at, done or not.
    pub fn pixel_tests(&self, event: &Event) -> Vec<PixelTest> {
        let Event::SpanDrawn { span, tested: true, .. } = *event else { return Vec::new() };
        let test = |(x, &stored): (u16, &Sample)| PixelTest { x, y: span.y, sample: span.sample(x), stored };
        (span.x0..span.x1).zip(&self.before).map(test).collect()
    }
}
