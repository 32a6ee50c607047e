//! At the end of a run: the work that it did, beside that of the plain z-buffer.

use egui::{Align2, Rect, pos2, vec2};

use super::awaited::Awaited;
use super::{Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, MARGIN, Memo, mono, sans};
use crate::replay::summary::{PlainWork, Summary};
use crate::text::count;

const LINE: f32 = 18.0;
const FONT: f32 = 13.0;

/// What it asks for until the run is summed up.
const USUAL_HEIGHT: f32 = 170.0;

#[derive(Default)]
pub struct SummaryPane {
    /// For a recording: the plain z-buffer's work on the same view, and then the summary.
    plain: Memo<u64, Awaited<(), Option<PlainWork>>>,
    summary: Memo<u64, Option<Summary>>,
}

impl SummaryPane {
    pub const ID: &str = "summary";

    /// There is one only at the end of the run.
    fn summary(&mut self, input: &Input) -> Option<&Summary> {
        let replay = input.replay;
        let plain = self.plain.get(replay.serial, Awaited::default);
        let summary = self.summary.get(replay.serial, || None);
        if !replay.is_over() {
            return None;
        }
        if summary.is_none() {
            let prepare = || {
                let view = replay.view().clone();
                move |cancellation: &_| PlainWork::of(&view, cancellation)
            };
            *summary = plain.follow((), false, input, prepare).map(|&plain| Summary::of(replay, plain));
        }
        summary.as_ref()
    }
}

fn verdict(summary: &Summary, width: f32) -> Vec<String> {
    sans(FONT).wrap(&summary.verdict, width - 2.0 * MARGIN)
}

impl Pane for SummaryPane {
    fn id_and_title(&self) -> (&str, &str) {
        (Self::ID, "Summary")
    }

    fn applies(&mut self, input: &Input) -> bool {
        self.summary(input).is_some()
    }

    fn width(&mut self, _: &Input) -> f32 {
        330.0
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        let lines = self.summary(input).map(|summary| 1 + summary.lines.len() + verdict(summary, width).len());
        lines.map_or(USUAL_HEIGHT, |lines| HEADING + 12.0 + LINE * lines as f32)
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let body = figure.heading(rect, self.title(), "of the whole run");
        let Some(summary) = self.summary(input) else {
            let text = if input.replay.is_over() { "Summing up…" } else { "It comes at the last step." };
            figure.text(body.min + vec2(MARGIN, 2.0), Align2::LEFT_TOP, text, sans(12.5), theme.faint);
            return Vec::new();
        };
        let verdict = verdict(summary, rect.width());
        let pitch = ((body.height() - 12.0) / (1 + summary.lines.len() + verdict.len()) as f32).clamp(13.5, LINE);
        let written = |number: Option<u64>| number.map_or("–".into(), count);
        let widest = summary.lines.iter().map(|line| mono(11.5).width(&written(line.plain))).fold(46.0, f32::max);
        let right = body.right() - MARGIN;
        let own = right - widest - 10.0;
        let mut y = body.top() + pitch / 2.0;
        figure.text(pos2(own, y), Align2::RIGHT_CENTER, "this run", sans(12.0), theme.faint);
        figure.text(pos2(right, y), Align2::RIGHT_CENTER, "z-buffer", sans(12.0), theme.faint);
        for line in &summary.lines {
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
