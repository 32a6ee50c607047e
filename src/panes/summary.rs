//! At the end of a run: the work that it did, beside that of the plain z-buffer.

use egui::{Align2, Rect, pos2};

use super::{Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, MARGIN, mono, sans};
use crate::replay::summary::Summary;
use crate::text::count;

const LINE: f32 = 18.0;
const FONT: f32 = 13.0;

pub struct SummaryPane<'a>(pub &'a Summary);

impl SummaryPane<'_> {
    fn verdict(&self, width: f32) -> Vec<String> {
        sans(FONT).wrap(&self.0.verdict, width - 2.0 * MARGIN)
    }
}

impl Pane for SummaryPane<'_> {
    fn id_and_title(&self) -> (&str, &str) {
        ("summary", "Summary")
    }

    fn height(&mut self, width: f32, _: &Input) -> f32 {
        HEADING + 12.0 + LINE * (1 + self.0.lines.len() + self.verdict(width).len()) as f32
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, _: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let body = figure.heading(rect, self.title(), "of the whole run");
        let verdict = self.verdict(rect.width());
        let pitch = ((body.height() - 12.0) / (1 + self.0.lines.len() + verdict.len()) as f32).clamp(13.5, LINE);
        let written = |number: Option<u64>| number.map_or("–".into(), count);
        let widest = self.0.lines.iter().map(|line| mono(11.5).width(&written(line.plain))).fold(46.0, f32::max);
        let right = body.right() - MARGIN;
        let own = right - widest - 10.0;
        let mut y = body.top() + pitch / 2.0;
        figure.text(pos2(own, y), Align2::RIGHT_CENTER, "this run", sans(12.0), theme.faint);
        figure.text(pos2(right, y), Align2::RIGHT_CENTER, "z-buffer", sans(12.0), theme.faint);
        for line in &self.0.lines {
            y += pitch;
            figure.text(pos2(body.left() + MARGIN, y), Align2::LEFT_CENTER, line.label, sans(12.5), theme.dim);
            figure.text(pos2(own, y), Align2::RIGHT_CENTER, written(line.own), mono(11.5), theme.text);
            figure.text(pos2(right, y), Align2::RIGHT_CENTER, written(line.plain), mono(11.5), theme.dim);
        }
        for line in verdict {
            y += pitch;
            figure.text(pos2(body.left() + MARGIN, y + 5.0), Align2::LEFT_CENTER, line, sans(FONT), theme.accent);
        }
        Vec::new()
    }
}
