//! The sentences of spans, single pixels and filled areas.

use rustc_hash::FxHashSet;
use zstep_api::{Capability, Event, PolygonId, Sample, Span};

use super::pixels::{PixelTest, runs};
use crate::families::common::{Narrator, Sentence, State, area, columns, say};
use crate::families::scan_line::middle;
use crate::text::{count, from_to, listed, place, pluralize, real};

/// A sentence names no more runs of pixels than this.
const MAX_RUNS: usize = 4;

impl Narrator {
    pub(super) fn tell_drawing(&self, event: &Event, name: &str, state: &State) -> Option<Sentence> {
        Some(match *event {
            Event::SpanDrawn { span: Span { y, x0, x1, .. }, .. } if x0 == x1 => {
                say!(
                    "On row {y}, {name} ",
                    "covers no pixel",
                    ": the span between its two edges holds no pixel of the picture."
                )
            }
            Event::SpanDrawn { span, tested: true, .. } => self.tell_depth_test(event, &span, name, state),
            Event::SpanDrawn { span: span @ Span { y, x0, x1, .. }, .. } => {
                let pixels = pluralize(x1 - x0, "pixel");
                let columns = columns(x0, x1);
                let why = match (self.faces_among(&state.before), state.ledger.scan.inside().count()) {
                    (Some(faces), _) => format!(", over {faces}."),
                    (_, 0) => ".".into(),
                    (_, 1) => ", as the scan is inside no other polygon.".into(),
                    (_, polygons) => self.why_in_front(&span, polygons, state),
                };
                say!("On row {y}, {name} ", "paints {pixels}", " at {columns}{why}")
            }
            // Its depths are not known, unless it says them.
            Event::PixelDrawn { x, y, .. } if self.is_program() => {
                let over = state.before.first().and_then(|old| old.face());
                let over = over.map_or(String::new(), |face| format!(", over {}", self.face(face)));
                say!("{name} ", "paints pixel ({x}, {y})", "{over}.")
            }
            Event::PixelDrawn { polygon, x, y, z } => {
                let old = state.before.first().copied().unwrap_or(Sample::BACKGROUND);
                let (depth, other) = self.contrast(Sample::new(z, polygon.face), old);
                let over = old.face().map_or(String::new(), |face| format!(", over {} at {other}", self.face(face)));
                say!("{name} ", "paints pixel ({x}, {y})", " at depth {depth}{over}.")
            }
            Event::DepthsCompared { x, y, polygons } => {
                let tests = pluralize(polygons.saturating_sub(1), "depth test");
                let polygons = pluralize(polygons, "polygon");
                say!("Pixel ({x}, {y}) is covered by {polygons}, so it takes ", "{tests}", " to find the nearest.")
            }
            Event::AreaFilled { area: filled, .. } => {
                let pixels = pluralize(filled.pixels(), "pixel");
                let filled = area(filled);
                say!("{name} ", "fills {pixels}", " at once: {filled}.")
            }
            _ => return None,
        })
    }

    /// The faces that some samples show, if they show any.
    fn faces_among(&self, samples: &[Sample]) -> Option<String> {
        const MOST_NAMED: usize = 4;
        let mut seen = FxHashSet::default();
        let faces: Vec<u32> = samples.iter().filter_map(|it| it.face()).filter(|&face| seen.insert(face)).collect();
        match faces.len() {
            0 => None,
            1..=MOST_NAMED => Some(listed(&faces.iter().map(|&face| self.face(face)).collect::<Vec<_>>())),
            many => Some(pluralize(many, "face")),
        }
    }

    /// Why a span is painted where several polygons are in.
    fn why_in_front(&self, span: &Span, polygons: usize, state: &State) -> String {
        let scan = &state.ledger.scan;
        let rival_at = |x: u16| self.inside_at(scan, x).into_iter().find(|&(_, id)| id != span.polygon);
        // An exact algorithm leaves no polygon that should have won an end of the span.
        let cheated = [span.x0, span.x1 - 1].into_iter().find_map(|x| {
            let (sample, rival) = rival_at(x).filter(|&(sample, _)| sample < span.sample(x))?;
            let wins = if sample.depth() == span.sample(x).depth() { "wins a tie" } else { "is nearer" };
            Some((rival, format!("{} {wins} at x = {x}", self.polygon(rival))))
        });
        let deciding = scan.interval.as_ref().map(middle).filter(|_| self.uses(Capability::MiddleDecides));
        match (deciding, cheated) {
            (Some(x), cheated) => {
                let rival = cheated.as_ref().map(|&(id, _)| id).or(rival_at(x).map(|(_, id)| id)).unwrap_or_default();
                let depths =
                    self.both_depths((span.polygon, span.sample(x)), (rival, self.sample_at(rival, x, span.y)));
                let but = cheated.map_or(String::new(), |(_, words)| format!(" Yet {words}."));
                format!(": in the middle, at x = {x}, {depths}.{but}")
            }
            (None, Some((_, words))) => format!(", although {words}."),
            (None, None) => format!(", as the nearest of the {polygons} polygons that the scan is inside."),
        }
    }

    /// What came of one part of a span.
    pub fn tell_pixel(&self, polygon: PolygonId, test: &PixelTest) -> Sentence {
        let name = self.polygon(polygon);
        let pixel = if self.uses(Capability::SinglePixelTests) {
            format!("({}, {})", test.x, test.y)
        } else {
            format!("x = {}", test.x)
        };
        let (own, stored) = self.contrast(test.sample, test.stored);
        let Some(rival) = test.stored.face().map(|face| self.face(face)) else {
            return say!("At {pixel} nothing is stored yet, so ", "{name} takes the pixel", ", at depth {own}.");
        };
        if test.sample == test.stored {
            return say!("At {pixel}, {name} has stored its own depth {own} already, so ", "the pixel stays", ".");
        }
        let why = match (test.is_tie(), test.is_written()) {
            (true, _) => "equals the stored one, and a tie goes to the lower face number".into(),
            (_, true) => format!("is nearer than the stored {stored}"),
            (_, false) => format!("is behind the stored {stored}"),
        };
        if test.is_written() {
            say!("At {pixel}, {name}’s depth {own} {why}, so ", "{name} takes the pixel from {rival}", ".")
        } else {
            say!("At {pixel}, {name}’s depth {own} {why}, so ", "{rival} keeps the pixel", ".")
        }
    }

    /// The reason for one pixel's fate, within a sentence about its span.
    pub fn duel(&self, test: &PixelTest) -> String {
        let (own, other) = self.contrast(test.sample, test.stored);
        let rival = test.stored.face().map_or("the background".into(), |face| self.face(face));
        match (test.is_tie(), test.is_written()) {
            _ if test.sample == test.stored => "it has been drawn already".into(),
            (true, _) => format!("it ties with {rival} at {own}, and the lower face number wins"),
            (_, true) => format!("its depth {own} beats {rival}’s {other}"),
            (_, false) => format!("its depth {own} is behind {rival}’s {other}"),
        }
    }

    fn tell_depth_test(&self, event: &Event, span: &Span, name: &str, state: &State) -> Sentence {
        let Span { y, x0, x1, .. } = *span;
        let tests = state.pixel_tests(event);
        let all = columns(x0, x1);
        match state.part {
            Some(0) => {
                let depth = real(self.depth(span.sample(x0)));
                return say!("On row {y}, {name} is about to ", "test {all}", ", starting at depth {depth}.");
            }
            Some(part) => return self.tell_pixel(span.polygon, &tests[part - 1]),
            None if self.uses(Capability::SinglePixelTests) && tests.len() == 1 => {
                return self.tell_pixel(span.polygon, &tests[0]);
            }
            None => {}
        }
        let pixels = match x1 - x0 {
            1 => "its one pixel".into(),
            2 => "both of its pixels".into(),
            length => format!("all {} of its pixels", count(length)),
        };
        let first_loss = tests.iter().find(|test| !test.is_written());
        let first_win = tests.iter().find(|test| test.is_written() && test.stored.face().is_some());
        let mut examples: Vec<&PixelTest> = first_loss.into_iter().chain(first_win).collect();
        examples.sort_by_key(|test| test.x);
        let why = examples
            .iter()
            .map(
                |test| {
                    if tests.len() == 1 { self.duel(test) } else { format!("at x = {} {}", test.x, self.duel(test)) }
                },
            )
            .collect::<Vec<_>>()
            .join(", but ");
        let pair = state.ledger.scan.pair_around(span, self.view.frame().width());
        match (tests.iter().filter(|test| test.is_written()).count(), pair) {
            (0, _) => say!("On row {y}, {name} ", "loses {pixels}", ", {all}: {why}."),
            // Where all lies at one depth, it is the edges that matter.
            (_, Some(pair)) if examples.is_empty() && self.is_flat() => {
                let [left, right] = pair.map(|edge| {
                    format!(
                        "{} at {}",
                        self.edge(span.polygon, edge.entry.edge),
                        place(self.units.place(edge.x_on_row))
                    )
                });
                say!("On row {y}, {name} ", "fills {all}", ", between its edges {left} and {right}.")
            }
            _ if examples.is_empty() => {
                say!("On row {y}, {name} ", "wins {pixels}", ", {all}: nothing was there before.")
            }
            _ if first_loss.is_none() => say!("On row {y}, {name} ", "wins {pixels}", ", {all}: {why}."),
            (won, _) => {
                let length = x1 - x0;
                let runs = won_runs(&tests);
                // With only a loss to tell of, the reason is not why it wins.
                let link = if first_win.is_some() { ":" } else { ", but" };
                say!("On row {y}, {name} ", "wins {won} of its {length} pixels", ", x = {runs}{link} {why}.")
            }
        }
    }
}

/// `3 to 5, 9 and 16 to 31`.
fn won_runs(tests: &[PixelTest]) -> String {
    let mut runs: Vec<String> = runs(tests, true).map(|run| from_to(run.x0, run.x1)).collect();
    if runs.len() > MAX_RUNS {
        let more = runs.split_off(MAX_RUNS - 1).len();
        runs.push(format!("{more} more stretches"));
    }
    listed(&runs)
}
