//! The counters of one run, or of two next to each other.

use egui::{Align2, Rect, pos2};

use super::{Hotspot, Input, Pane};
use crate::families::Reading;
use crate::figure::{Figure, HEADING, MARGIN, mono, sans};
use crate::text::count;

const LINE: f32 = 21.0;
const TIGHT_LINE: f32 = 14.5;
const COLUMN: f32 = 90.0;

pub struct Counters;

/// Every counter that has counted anything in either run, and each run's readings.
fn readings(input: &Input) -> (Vec<&'static str>, Vec<Vec<Reading>>) {
    let runs: Vec<Vec<Reading>> = [input.replay].into_iter().chain(input.rival).map(|run| run.readings()).collect();
    let mut names = Vec::new();
    for reading in runs.iter().flatten() {
        if reading.value > 0 && !names.contains(&reading.label) {
            names.push(reading.label);
        }
    }
    (names, runs)
}

impl Pane for Counters {
    fn id_and_title(&self) -> (&str, &str) {
        ("counters", "Counters")
    }

    fn applies(&mut self, input: &Input) -> bool {
        !readings(input).0.is_empty()
    }

    fn width(&mut self, _: &Input) -> f32 {
        300.0
    }

    fn height(&mut self, _: f32, input: &Input) -> f32 {
        HEADING + 8.0 + LINE * readings(input).0.len() as f32
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let (names, runs) = readings(input);
        let body = figure.heading(rect, self.title(), if runs.len() == 1 { "so far" } else { "left, right" });
        let pitch = ((body.height() - 6.0) / names.len().max(1) as f32).clamp(TIGHT_LINE, LINE + 2.0);
        for (row, name) in names.iter().enumerate() {
            let y = body.top() + pitch * (row as f32 + 0.5);
            let font = sans((pitch - 1.5).min(13.5));
            figure.text(pos2(rect.left() + MARGIN, y), Align2::LEFT_CENTER, *name, font, theme.dim);
            for (place, run) in runs.iter().rev().enumerate() {
                let value = match run.iter().find(|reading| reading.label == *name) {
                    Some(&Reading { value, out_of: Some(whole), .. }) if runs.len() == 1 => {
                        format!("{} of {}", count(value), count(whole))
                    }
                    Some(reading) => count(reading.value),
                    None => "–".into(),
                };
                let at = pos2(rect.right() - MARGIN - COLUMN * place as f32, y);
                figure.text(at, Align2::RIGHT_CENTER, value, mono(12.0), theme.text);
            }
        }
        Vec::new()
    }
}
