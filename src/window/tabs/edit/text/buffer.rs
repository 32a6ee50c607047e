//! A text with a caret, and what the keys do to it. Places are offsets in bytes.

use std::ops::Range;

use egui::{Key, Modifiers};

use super::rows::Rows;

const INDENT: &str = "    ";
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The one stretch in which two texts differ.
pub struct Change {
    start: usize,
    old_end: usize,
    pub new_end: usize,
}

impl Change {
    pub fn between(old: &str, new: &str) -> Self {
        let mut start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        while !old.is_char_boundary(start) {
            start -= 1;
        }
        let mut end = old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
        while !old.is_char_boundary(old.len() - end) {
            end -= 1;
        }
        Self { start, old_end: old.len() - end, new_end: new.len() - end }
    }

    /// Whether the character at a place of the old text is still there.
    pub fn keeps(&self, place: usize) -> bool {
        !(self.start..self.old_end).contains(&place)
    }

    /// Where a place of the old text is in the new.
    pub fn moved(&self, place: usize) -> usize {
        if place <= self.start { place } else { place.max(self.old_end) - self.old_end + self.new_end }
    }
}

#[derive(Default)]
pub struct Buffer {
    pub text: String,
    /// The selection runs from the anchor to the caret.
    pub anchor: usize,
    pub caret: usize,
    /// The column that the caret keeps while it goes up and down.
    column: Option<usize>,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Buffer {
    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn go(&mut self, place: usize, selects: bool) {
        self.caret = place;
        self.column = None;
        if !selects {
            self.anchor = place;
        }
    }

    /// Takes a text that has been changed elsewhere. With `goes_there`, the caret shows where.
    pub fn follow(&mut self, text: &str, goes_there: bool) {
        let change = Change::between(&self.text, text);
        text.clone_into(&mut self.text);
        self.go(if goes_there { change.new_end } else { change.moved(self.caret) }, false);
    }

    /// Replaces the selection. Line ends become the text's own.
    pub fn insert(&mut self, new: &str) {
        let first_end = &self.text[self.text.find(LINE_ENDS).unwrap_or(self.text.len())..];
        let newline = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
        let new = new.replace("\r\n", "\n").replace(LINE_ENDS, newline);
        let selection = self.selection();
        self.text.replace_range(selection.clone(), &new);
        self.go(selection.start + new.len(), false);
    }

    /// A bracket that closes a line of its own steps back under the line that opened it.
    pub fn type_in(&mut self, typed: &str) {
        let before = &self.text[self.line().start..self.caret];
        if matches!(typed, ")" | "]")
            && self.anchor == self.caret
            && before.trim().is_empty()
            && before.ends_with(INDENT)
        {
            self.anchor = self.caret - INDENT.len();
        }
        self.insert(typed);
    }

    /// The caret's line, without its end.
    pub fn line(&self) -> Range<usize> {
        let start = self.text[..self.caret].rfind(LINE_ENDS).map_or(0, |end| end + 1);
        start..self.text[self.caret..].find(LINE_ENDS).map_or(self.text.len(), |length| self.caret + length)
    }

    pub fn select_word(&mut self) {
        let is_part = |character| is_in_word(character) || character == '.' || character == '-';
        self.anchor = self.text[..self.caret].trim_end_matches(is_part).len();
        self.caret = self.text.len() - self.text[self.caret..].trim_start_matches(is_part).len();
    }

    /// The place a character or a word away from the caret. CRLF counts as one character.
    fn neighbour(&self, forwards: bool, by_word: bool) -> usize {
        let (before, after) = self.text.split_at(self.caret);
        let is_gap = |character| !is_in_word(character);
        let length = |character: Option<char>| character.map_or(0, char::len_utf8);
        match (forwards, by_word) {
            (true, true) => self.text.len() - after.trim_start_matches(is_gap).trim_start_matches(is_in_word).len(),
            (false, true) => before.trim_end_matches(is_gap).trim_end_matches(is_in_word).len(),
            (true, false) => self.caret + if after.starts_with("\r\n") { 2 } else { length(after.chars().next()) },
            (false, false) => {
                self.caret - if before.ends_with("\r\n") { 2 } else { length(before.chars().next_back()) }
            }
        }
    }

    /// `page` is the number of rows in sight.
    pub fn press(&mut self, key: Key, modifiers: Modifiers, rows: &Rows, page: isize) {
        let selection = self.selection();
        let by_word = modifiers.ctrl || modifiers.alt;
        let line = self.line();
        let indent = self.text[line.clone()].len() - self.text[line.clone()].trim_start().len();
        let place = match key {
            Key::A if modifiers.command => {
                self.anchor = 0;
                return self.go(self.text.len(), true);
            }
            Key::Backspace | Key::Delete => {
                if selection.is_empty() {
                    self.anchor = self.neighbour(key == Key::Delete, by_word);
                }
                return self.insert("");
            }
            Key::Enter => {
                let before = &self.text[line.start.min(selection.start)..selection.start];
                let deeper = if before.trim_end().ends_with(['(', '[']) { INDENT } else { "" };
                let kept = &self.text[line.start..(line.start + indent).min(self.caret)];
                return self.insert(&format!("\n{kept}{deeper}"));
            }
            Key::Tab if selection.is_empty() && !modifiers.shift => return self.insert(INDENT),
            Key::ArrowUp | Key::ArrowDown | Key::PageUp | Key::PageDown => {
                let count = if matches!(key, Key::ArrowUp | Key::ArrowDown) { 1 } else { page };
                let down = if matches!(key, Key::ArrowDown | Key::PageDown) { count } else { -count };
                let column = self.column.unwrap_or_else(|| rows.column_of(&self.text, self.caret));
                self.go(rows.place_below(&self.text, self.caret, down, column), modifiers.shift);
                return self.column = Some(column);
            }
            Key::ArrowLeft if !selection.is_empty() && !modifiers.shift => selection.start,
            Key::ArrowRight if !selection.is_empty() && !modifiers.shift => selection.end,
            Key::ArrowLeft | Key::ArrowRight => self.neighbour(key == Key::ArrowRight, by_word),
            Key::Home if modifiers.command => 0,
            Key::End if modifiers.command => self.text.len(),
            Key::Home => line.start + if self.caret == line.start + indent { 0 } else { indent },
            Key::End => line.end,
            _ => return,
        };
        self.go(place, modifiers.shift);
    }
}
