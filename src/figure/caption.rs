//! A sentence in lines, with its point in the accent colour.

use egui::{Align, Align2, Color32, Rect, pos2};

use super::{Figure, Font, Shape, sans};
use crate::families::Sentence;

/// From line to line, as a share of the font's size.
const PITCH: f32 = 1.34;
const SMALLEST: f32 = 9.0;

pub struct Caption<'a> {
    sentence: &'a Sentence,
    font: Font,
    lines: Vec<String>,
}

impl<'a> Caption<'a> {
    /// In the largest font, up to `size`, with which it fits a room.
    pub fn fitting(sentence: &'a Sentence, mut size: f32, room: egui::Vec2) -> Self {
        let text = sentence.to_string();
        loop {
            let font = sans(size);
            let caption = Self { sentence, font, lines: font.wrap(&text, room.x) };
            if caption.height() <= room.y || size <= SMALLEST {
                return caption;
            }
            size -= 1.0;
        }
    }

    pub fn height(&self) -> f32 {
        PITCH * self.font.size * self.lines.len() as f32
    }

    /// Draws it in the middle of a rectangle's height. Centred lines are made about equally long.
    pub fn draw(mut self, figure: &mut Figure, rect: Rect, align: Align, ink: Color32) {
        if align == Align::Center {
            let text = self.sentence.to_string();
            let narrower = (10..20_u8).map(|share| self.font.wrap(&text, rect.width() * f32::from(share) / 20.0));
            self.lines = narrower.into_iter().find(|lines| lines.len() == self.lines.len()).unwrap_or(self.lines);
        }
        let pitch = PITCH * self.font.size;
        let mut at = pos2(rect.lerp_inside([align.to_factor(), 0.0].into()).x, rect.top() + pitch / 2.0);
        at.y += (rect.height() - self.height()).max(0.0) / 2.0;
        let [before, point, _] = self.sentence.0.each_ref().map(String::len);
        let mut start = 0;
        for line in &self.lines {
            let shown = line.trim_end();
            let [from, to] = [before, before + point].map(|place| place.saturating_sub(start).min(shown.len()));
            let parts = [(&shown[..from], ink), (&shown[from..to], figure.theme.accent), (&shown[to..], ink)];
            let parts =
                parts.into_iter().filter(|(part, _)| !part.is_empty()).map(|(part, color)| (part.into(), color));
            let anchor = Align2([align, Align::Center]);
            figure.shapes.push(Shape::Prose { at, anchor, parts: parts.collect(), font: self.font });
            start += line.len();
            at.y += pitch;
        }
    }
}
