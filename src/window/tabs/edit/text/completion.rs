//! The list of words that could finish the one at the caret.

use egui::{Align2, FontId, Painter, Pos2, Rect, StrokeKind, vec2};

use super::buffer::Buffer;
use crate::figure::Theme;
use crate::replay::kinds_of_step;
use crate::scene::{Completion, Wanted, builtin_models};
use crate::text::{printable, shorten};
use crate::window::state::WindowState;

const ROW: f32 = 20.0;
const MOST_SHOWN: usize = 8;

pub struct Offers {
    /// Where the word begins.
    pub start: usize,
    words: Vec<String>,
    /// What is written after the word.
    ending: &'static str,
    marked: usize,
    /// Whether the arrows have been used in it. Only then does Enter take a word, and not end the line.
    pub is_entered: bool,
    rect: Rect,
}

impl Offers {
    /// Unless it `is_asked` for, it waits for a word's first letter.
    pub fn at(buffer: &Buffer, state: &WindowState, is_asked: bool) -> Option<Self> {
        let Completion { start, wanted } = Completion::at(&buffer.text, buffer.caret)?;
        let file = &state.viewpoint.scene.file;
        let after = &buffer.text[buffer.caret..];
        let quote = if after.starts_with('"') { "" } else { "\"" };
        let owned = |words: Vec<&str>| words.into_iter().map(String::from).collect();
        let (mut words, ending): (Vec<String>, _) = match wanted {
            Wanted::Fields(fields) => (owned(fields), if after.starts_with(':') { "" } else { ": " }),
            Wanted::Words(words) => (owned(words), ""),
            Wanted::Path => (builtin_models().map(|name| format!("builtin:{name}")).collect(), quote),
            Wanted::Algorithm => (state.registry.built_in_names().collect(), quote),
            Wanted::Object => (file.object_names().collect(), quote),
            Wanted::Camera => (file.camera_names(), quote),
            Wanted::KindOfStep => (owned(kinds_of_step().collect()), quote),
        };
        let typed = &buffer.text[start..buffer.caret];
        let is_string = buffer.text[..start].ends_with('"');
        let begun = typed.to_lowercase();
        let begins = |word: &str| word.to_lowercase().starts_with(&begun);
        words.retain(|word| begins(word) || word.split_once(':').is_some_and(|(_, name)| begins(name)));
        words.dedup();
        let is_complete = matches!(&words[..], [only] if only == typed);
        let is_wanted = is_asked || is_string || !typed.is_empty();
        let offers = Self { start, words, ending, marked: 0, is_entered: false, rect: Rect::NOTHING };
        (is_wanted && !is_complete && !offers.words.is_empty()).then_some(offers)
    }

    pub fn step(&mut self, down: bool) {
        self.marked = (self.marked + if down { 1 } else { self.words.len() - 1 }) % self.words.len();
        self.is_entered = true;
    }

    fn first_shown(&self) -> usize {
        (self.marked + 1).saturating_sub(MOST_SHOWN)
    }

    /// Marks the word at a point, if there is one.
    pub fn mark_at(&mut self, point: Pos2) -> bool {
        let is_inside = self.rect.contains(point);
        if is_inside {
            self.marked = (self.first_shown() + ((point.y - self.rect.top()) / ROW) as usize).min(self.words.len() - 1);
        }
        is_inside
    }

    pub fn accept(&self, buffer: &mut Buffer) {
        buffer.anchor = self.start;
        let word = self.words[self.marked].replace('\\', "\\\\").replace('"', "\\\"");
        buffer.insert(&(word + self.ending));
    }

    /// Below the word, or above it where there is no room.
    pub fn paint(&mut self, painter: &Painter, word: Rect, font: &FontId, theme: &Theme) {
        let shown = self.words.iter().enumerate().skip(self.first_shown()).take(MOST_SHOWN);
        let shown: Vec<_> = shown.map(|(index, word)| (index, shorten(&printable(word), 32))).collect();
        let longest = shown.iter().map(|(_, word)| word.chars().count()).max().unwrap_or(0);
        let size = vec2(longest as f32 * font.size * 0.61 + 50.0, ROW * shown.len() as f32);
        let room = painter.clip_rect();
        let top = if word.bottom() + size.y < room.bottom() { word.bottom() } else { word.top() - size.y };
        self.rect = Rect::from_min_size(Pos2::new((word.left() - 6.0).min(room.right() - size.x - 2.0), top), size);
        painter.rect(self.rect, 4.0, theme.raised, (1.0, theme.faint), StrokeKind::Outside);
        for (place, (index, word)) in shown.into_iter().enumerate() {
            let row = Rect::from_min_size(self.rect.min + vec2(0.0, ROW * place as f32), vec2(size.x, ROW));
            if index == self.marked {
                painter.rect_filled(row, 4.0, theme.marked);
                painter.text(
                    row.right_center() - vec2(6.0, 0.0),
                    Align2::RIGHT_CENTER,
                    "Tab",
                    FontId::proportional(11.5),
                    theme.faint,
                );
            }
            painter.text(row.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, word, font.clone(), theme.text);
        }
    }
}
