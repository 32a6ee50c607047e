//! Timings as an SVG page for a report.

use egui::{Align2, Pos2, Rect, pos2, vec2};

use super::svg::document;
use crate::bench::Measurement;
use crate::bench::sweep::Growth;
use crate::charts::bars::Bars;
use crate::charts::growth;
use crate::figure::{Figure, Font, Theme, sans};
use crate::text::printable;

const WIDTH: f32 = 720.0;
const SIDE: f32 = 20.0;
const INNER: f32 = WIDTH - 2.0 * SIDE;
/// A viewer that lacks our font may take one that is this much wider.
const SLACK: f32 = 1.15;

/// A page that grows downwards.
pub struct ChartPage {
    figure: Figure,
    bottom: f32,
}

impl Default for ChartPage {
    fn default() -> Self {
        Self { figure: Figure::new(Theme::LIGHT, Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, 1e6))), bottom: SIDE }
    }
}

impl ChartPage {
    fn take(&mut self, height: f32) -> Rect {
        self.bottom += height;
        Rect::from_min_size(pos2(SIDE, self.bottom - height), vec2(INNER, height))
    }

    fn write(&mut self, text: &str, font: Font) {
        for line in font.wrap(&printable(text), INNER / SLACK) {
            let at = self.take(1.4 * font.size).min;
            self.figure.text(at, Align2::LEFT_TOP, line, font, self.figure.theme.text);
        }
        self.take(6.0);
    }

    pub fn heading(&mut self, text: &str) {
        if self.bottom > SIDE {
            self.take(14.0);
        }
        self.write(text, sans(16.0));
    }

    pub fn paragraph(&mut self, text: &str) {
        self.write(text, sans(13.0));
    }

    pub fn bars(&mut self, results: &[Measurement]) {
        let bars = Bars::new(results, INNER, SLACK);
        for measured in &bars.ranked {
            let row = self.take(20.0);
            bars.row(&mut self.figure, row, measured, false);
        }
        let legend = self.take(bars.legend_height() + 14.0);
        bars.legend(&mut self.figure, legend.min + vec2(0.0, 6.0));
    }

    pub fn growth(&mut self, sweep: &Growth) {
        let rect = self.take(400.0 + growth::key_height(sweep));
        growth::draw(&mut self.figure, rect, sweep);
        self.take(10.0);
    }

    pub fn svg(self) -> String {
        let page = Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, (self.bottom + SIDE).round()));
        let mut whole = Figure::printed(Theme::LIGHT, page);
        // The first shape is the clip of a page with no end.
        whole.shapes.extend(self.figure.shapes.into_iter().skip(1));
        document(&whole, page)
    }
}
