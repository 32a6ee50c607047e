//! The algorithm's pseudocode, with the present line marked.

use egui::{Align2, Rect, pos2, vec2};

use super::{Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, MARGIN, MONO_WIDTH, Shape, mono, sans};
use crate::text::printable;

const LINE: f32 = 21.0;
const TIGHT_LINE: f32 = 14.5;
const KEYWORDS: [&str; 8] = ["for", "each", "in", "if", "else", "else:", "while", "return"];

pub struct Pseudocode;

impl Pane for Pseudocode {
    fn id(&self) -> &str {
        "pseudocode"
    }

    fn title(&self) -> &str {
        "Pseudocode"
    }

    fn height(&mut self, _: f32, input: &Input) -> f32 {
        HEADING + 8.0 + LINE * input.replay.about.pseudocode.lines().len().max(1) as f32
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let code = &input.replay.about.pseudocode;
        let lines = code.lines();
        let present = input.replay.event().and_then(|event| code.line_of(event));
        let body = figure.heading(rect, self.title(), &present.map_or(String::new(), |line| format!("line {line}")));
        if lines.is_empty() {
            let at = body.min + vec2(MARGIN, 2.0);
            figure.text(at, Align2::LEFT_TOP, "This algorithm gives none.", sans(12.5), theme.faint);
        }
        let pitch = ((body.height() - 8.0) / lines.len().max(1) as f32).clamp(TIGHT_LINE, LINE);
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0).clamp(1, 44);
        let font = mono(((rect.width() - 42.0) / longest as f32 / MONO_WIDTH).min(12.0));
        // What does not fit scrolls by, with the present line in the middle.
        let hidden = (pitch * lines.len() as f32 - body.height()).max(0.0);
        let top = body.top() - (pitch * present.unwrap_or(0) as f32 - body.height() / 2.0).clamp(0.0, hidden);
        figure.clipped(body, |figure| {
            for (index, line) in lines.iter().enumerate() {
                let band =
                    Rect::from_min_size(pos2(rect.left(), top + pitch * index as f32), vec2(rect.width(), pitch));
                let is_present = present == Some(index + 1);
                if is_present {
                    figure.mark_row(band);
                }
                let [quiet, plain] = if is_present { [theme.accent; 2] } else { [theme.faint, theme.text] };
                figure.text(
                    band.left_center() + vec2(28.0, 0.0),
                    Align2::RIGHT_CENTER,
                    (index + 1).to_string(),
                    font,
                    quiet,
                );
                let mut parts = Vec::new();
                let mut in_comment = false;
                for word in printable(line).split_inclusive(' ') {
                    in_comment |= word.starts_with("//");
                    parts.push((
                        word.to_owned(),
                        if in_comment || KEYWORDS.contains(&word.trim()) { quiet } else { plain },
                    ));
                }
                figure.shapes.push(Shape::Prose {
                    at: band.left_center() + vec2(37.0, -0.58 * font.size),
                    parts,
                    font,
                });
            }
        });
        Vec::new()
    }
}
