//! Hands each step to its family, to be filed, counted, applied and followed.

use std::ops::Range;

use zstep_api::{About, Event, View};

use super::common::{BLOCK, LaneCounts, PixelWatch, Reading, Recording, State, Step, Tally};
use super::list::{FAMILIES, family_of};
use super::{notes, ray, scan_line};

/// What the allocator adds to a small box, in bytes.
const BOXING: usize = 16;

pub fn has_parts(event: &Event) -> bool {
    family_of(event).parts.as_ref().is_some_and(|parts| (parts.exist)(event))
}

impl Step {
    /// Roughly the memory that it takes beyond its own size.
    pub fn heap_bytes(&self) -> usize {
        let phrase = self.event.phrase().map_or(0, |phrase| size_of_val(phrase) + phrase.heap_bytes());
        let boxed = (family_of(&self.event).heap_bytes)(&self.event);
        phrase + if boxed > 0 { boxed + BOXING } else { 0 }
    }
}

impl Recording {
    /// Every chunk but the last must be full.
    pub fn append(&mut self, chunk: Vec<Step>) {
        let mut is_known = [false; zstep_api::Kind::TOTAL];
        for Step { event, depth, .. } in &chunk {
            if self.len.is_multiple_of(BLOCK) {
                self.lanes_before.push(self.lane_totals);
            }
            self.len += 1;
            if *depth == 0 {
                self.outermost = self.len as u32;
            }
            if !std::mem::replace(&mut is_known[event.kind() as usize], true) && !self.kinds.contains(&event.kind()) {
                self.kinds.push(event.kind());
            }
            let family = family_of(event);
            self.lane_totals[(family.lane)(event) as usize] += 1;
            self.has_parts = self.has_parts || has_parts(event);
            if let Some(key_step) = (family.key_step)(event) {
                self.last_key_steps[key_step as usize] = self.len;
            }
            (family.index)(self, event, self.len as u32);
        }
        self.chunks.push(chunk);
    }

    /// How many steps of each lane have these numbers. Over a long range it is right to within a block at each end.
    pub fn density(&self, numbers: Range<usize>) -> LaneCounts {
        if numbers.len() > 2 * BLOCK {
            let before =
                |number: usize| self.lanes_before.get(number.saturating_sub(1) / BLOCK).unwrap_or(&self.lane_totals);
            return std::array::from_fn(|lane| before(numbers.end)[lane] - before(numbers.start)[lane]);
        }
        let mut counts = LaneCounts::default();
        for (_, step) in self.range(numbers) {
            counts[(family_of(&step.event).lane)(&step.event) as usize] += 1;
        }
        counts
    }
}

impl State {
    /// Applies the next step.
    #[inline]
    pub fn apply(&mut self, event: &Event, depth: u8) {
        self.work += 20;
        event.each_span(|span, tested| self.draw(&span, tested));
        let ledger = &mut self.ledger;
        ledger.at += 1;
        ledger.nesting.resize(depth.into(), ledger.at);
        ledger.nesting.push(ledger.at);
        ledger.tally.add(event);
        (family_of(event).apply)(self, event);
    }

    /// Applies a step that is then to be shown or told.
    pub fn arrive_at(&mut self, event: &Event, depth: u8) {
        self.leave_step();
        self.keep_pixels(event);
        if let Some(parts) = family_of(event).parts.as_ref().filter(|parts| parts.of == event.kind()) {
            self.counts_before = (self.ledger.tally.clone(), self.ledger.covered);
            (parts.prepare)(self, event);
        }
        self.apply(event, depth);
    }

    /// Does either with a recorded step.
    #[inline]
    pub fn fold(&mut self, step: &Step, apply: impl Fn(&mut Self, &Event, u8)) {
        self.ledger.tally.counted_tests += u64::from(step.counted_tests);
        apply(self, &step.event, step.depth);
    }

    /// Leaves the step that it has arrived at with only its first parts done, or with `None`, whole.
    pub fn look_into(&mut self, event: &Event, part: Option<usize>) {
        if let Some(parts) = family_of(event).parts.as_ref().filter(|parts| (parts.exist)(event)) {
            (parts.look_into)(self, event, part);
        }
    }

    /// How many parts the step has that it has arrived at.
    pub fn part_count(&self, event: &Event) -> usize {
        if has_parts(event) { self.before.len() + self.changes.len() } else { 0 }
    }
}

impl Tally {
    #[inline]
    pub fn add(&mut self, event: &Event) {
        self.steps.add(event.kind(), true);
        (family_of(event).count)(self, event);
        if let Some(phrase) = event.phrase() {
            notes::count_phrase(self, phrase);
        }
    }

    /// The lines of every counter, whether or not the algorithm declares it. Its own come last.
    pub fn all_readings(&self, about: &About, view: &View) -> Vec<Reading> {
        let mut readings: Vec<_> = FAMILIES.iter().flat_map(|family| (family.readings)(self, about, view)).collect();
        readings.sort_by_key(|reading| reading.counter.is_none());
        readings
    }

    /// Those that it declares, in that order.
    pub fn readings(&self, about: &About, view: &View) -> Vec<Reading> {
        let all = self.all_readings(about, view);
        let counters = about.counters.iter().copied().map(Some).chain([None]);
        counters.flat_map(|counter| all.iter().filter(move |reading| reading.counter == counter).cloned()).collect()
    }

    /// How far a run has come, from 0 to 1, as far as the counters can tell.
    pub fn progress(&self, view: &View) -> f32 {
        let by_faces = (self.faces_done() as f32 / view.world().face_count().max(1) as f32).min(1.0);
        ray::progress(self, view).or_else(|| scan_line::progress(self, view)).unwrap_or(by_faces)
    }
}

impl PixelWatch {
    #[inline]
    pub fn see(&mut self, event: &Event) {
        self.steps += 1;
        event.each_span(|span, tested| self.see_span(&span, tested));
        if self.is_program {
            self.see_cull(event);
        }
        (family_of(event).follow)(self, event);
    }
}
