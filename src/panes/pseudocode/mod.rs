//! The algorithm's pseudocode, with the present line marked, and present values beside the lines.

mod folding;

use egui::{Align2, Rect, pos2, vec2};

use super::{Hotspot, Input, Pane};
use crate::figure::{Figure, HEADING, MARGIN, MONO_WIDTH, Shape, mono, mono_within, sans};
use crate::replay::Replay;
use crate::text::printable;

const LINE: f32 = 21.0;
const TIGHT_LINE: f32 = 14.5;
/// A longer listing asks for less room than it has lines, and folds.
const LONG: usize = 17;
/// Rather than set its lines closer than this, it folds procedures.
const CLOSE_LINE: f32 = 19.0;
const NUMBERS: f32 = 33.0;
/// The width of a space before a line, in characters.
const INDENT: f32 = 0.7;
const KEYWORDS: [&str; 8] = ["for", "each", "in", "if", "else", "else:", "while", "return"];

pub struct Pseudocode;

impl Pseudocode {
    /// The height with which no procedure has to fold.
    pub fn whole_height(replay: &Replay) -> f32 {
        HEADING + 10.0 + CLOSE_LINE * replay.listing().lines.len().max(1) as f32
    }
}

impl Pane for Pseudocode {
    fn id_and_title(&self) -> (&str, &str) {
        ("pseudocode", "Pseudocode")
    }

    fn height(&mut self, _: f32, input: &Input) -> f32 {
        let lines = input.replay.listing().lines.len();
        HEADING + 8.0 + LINE * if lines > LONG { LONG - 2 } else { lines.max(1) } as f32
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let code = input.replay.listing();
        let lines = &code.lines;
        let present = input.replay.event().and_then(|event| code.line_of(event, &input.replay.state().ledger));
        let body = figure.heading(rect, self.title(), &present.map_or(String::new(), |line| format!("line {line}")));
        if lines.is_empty() {
            let at = body.min + vec2(MARGIN, 2.0);
            figure.text(at, Align2::LEFT_TOP, "This algorithm gives none.", sans(12.5), theme.faint);
        }
        let room = [CLOSE_LINE, TIGHT_LINE].map(|line| ((body.height() - 8.0) / line) as usize);
        let shown = folding::shown_lines(&code, present, room, input.replay);
        let pitch = ((body.height() - 8.0) / shown.len().max(1) as f32).clamp(TIGHT_LINE, LINE);
        let indent = |text: &str| INDENT * (text.len() - text.trim_start().len()) as f32;
        let length = |text: &str| indent(text) + text.trim_start().chars().count() as f32;
        let longest = lines.iter().map(|line| length(&line.text)).fold(1.0, f32::max).min(44.0);
        let font = mono_within(rect.width() - NUMBERS - 6.0, longest, 11.5);
        let mut hotspots = Vec::new();
        // What does not fit scrolls by in whole lines, with the present line in the middle.
        let fitting = (body.height() / pitch + 0.01) as usize;
        let above = shown.iter().take_while(|&&(index, _)| index < present.unwrap_or(0)).count();
        let first = above.saturating_sub(fitting.div_ceil(2)).min(shown.len().saturating_sub(fitting));
        let top = body.top();
        figure.clipped(body, |figure| {
            for (row, &(index, is_folded)) in shown.iter().skip(first).take(fitting).enumerate() {
                let line = &lines[index];
                let band = Rect::from_min_size(pos2(rect.left(), top + pitch * row as f32), vec2(rect.width(), pitch));
                let is_present = present == Some(index + 1);
                if is_present {
                    figure.mark_row(band);
                }
                let [quiet, plain] = if is_present { [theme.accent; 2] } else { [theme.faint, theme.text] };
                let number_end = band.left_center() + vec2(NUMBERS - 8.0, 0.0);
                figure.text(number_end, Align2::RIGHT_CENTER, (index + 1).to_string(), font, quiet);
                let mut parts = Vec::new();
                let mut in_comment = false;
                for word in printable(line.text.trim_start()).split_inclusive(' ') {
                    in_comment |= word.starts_with("//");
                    let is_quiet = in_comment || KEYWORDS.contains(&word.trim());
                    parts.push((word.to_owned(), if is_quiet { quiet } else { plain }));
                }
                parts.extend(is_folded.then(|| (" …".to_owned(), quiet)));
                let character = font.size * MONO_WIDTH;
                let at = band.left_center() + vec2(NUMBERS + indent(&line.text) * character, -0.58 * font.size);
                figure.shapes.push(Shape::Prose { at, parts, font });

                let name = line.value.as_ref().filter(|_| !is_folded && !input.focus.is_asking);
                let Some(value) = name.and_then(|name| input.replay.value(name)) else { continue };
                let end = band.right_center() - vec2(MARGIN - 4.0, 0.0);
                let room =
                    end.x - (band.left() + NUMBERS + (length(&line.text) + 1.0) * character.max(character.round()));
                let size_of = |text: &str| mono_within(room, mono(1.0).width(text) / MONO_WIDTH, font.size).size;
                // What has no room is left to the tooltip.
                let whole = value.to_string();
                let fits = |text: &&str| !text.is_empty() && size_of(text) >= 8.5;
                let shortened = [&*whole, &value.0[1]].into_iter().find(fits);
                let text = shortened.unwrap_or(if whole.is_empty() { "" } else { "…" });
                let size = size_of(text).max(1.0);
                let color = if is_present { theme.accent } else { theme.dim };
                figure.text(end, Align2::RIGHT_CENTER, text, mono(size), color);
                hotspots.push(Hotspot::new(band.intersect(body), whole));
            }
        });
        hotspots
    }
}
