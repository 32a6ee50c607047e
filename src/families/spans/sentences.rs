//! The sentences of spans, single pixels and filled areas.

use zstep_api::{Capability, Event, PolygonId, Sample, Span};

use super::pixels::{PixelTest, runs};
use crate::families::common::{Narrator, Sentence, State, area, columns, say};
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
                let over = state.before.iter().find_map(|sample| sample.face());
                let why = match (over, state.ledger.scan.inside().count()) {
                    (Some(face), _) => format!(", over {}", self.face(face)),
                    (_, 0) => String::new(),
                    (_, 1) => ", as the scan is inside no other polygon".into(),
                    (_, polygons) => match self.nearer_at_an_end(&span, state) {
                        Some((rival, x)) => {
                            format!(
                                ", although the scan is inside {} too, which is nearer at x = {x}",
                                self.polygon(rival)
                            )
                        }
                        None => format!(", as the nearest of the {polygons} polygons that the scan is inside"),
                    },
                };
                say!("On row {y}, {name} ", "paints {pixels}", " at {columns}{why}.")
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

    /// A polygon that is in and should have won an end of a painted span. An exact algorithm leaves none.
    fn nearer_at_an_end(&self, span: &Span, state: &State) -> Option<(PolygonId, u16)> {
        let rivals = state.ledger.scan.inside().filter(|&id| id != span.polygon).take(8);
        rivals.filter_map(|id| self.view.polygon(id)).find_map(|rival| {
            let wins = |&x: &u16| Sample::new(rival.plane().z(x, span.y), rival.id.face) < span.sample(x);
            Some((rival.id, [span.x0, span.x1 - 1].into_iter().find(wins)?))
        })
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
