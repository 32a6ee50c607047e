//! Breaks a text's lines into rows that fit a number of columns. It takes one pass, so only the rows in sight need shaping.

use std::ops::Range;

pub struct Row {
    pub bytes: Range<usize>,
    /// The number of its line, from 1.
    pub line: usize,
    /// The columns that a row is set in by, if it goes on from the one before.
    pub indent: usize,
}

#[derive(Default)]
pub struct Rows(pub Vec<Row>);

fn width(character: char) -> usize {
    match character {
        '\t' => 4,
        '\u{2e80}'.. => 2,
        _ => 1,
    }
}

impl Rows {
    /// `columns` is given the place at which a line begins.
    pub fn of(text: &str, columns: impl Fn(usize) -> usize) -> Self {
        let mut rows = Vec::new();
        let mut start = 0;
        for line in 1.. {
            let end = text.as_bytes()[start..]
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r'))
                .map_or(text.len(), |it| start + it);
            break_line(text, start..end, line, columns(start).max(8), &mut rows);
            if end == text.len() {
                break;
            }
            start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        }
        Self(rows)
    }

    /// The index of the row that has a place.
    pub fn at(&self, place: usize) -> usize {
        self.0.partition_point(|row| row.bytes.start <= place).saturating_sub(1)
    }

    /// The last place that the caret can have in a row. The end of one that goes on is the start of the next.
    pub fn end_of(&self, text: &str, index: usize) -> usize {
        let bytes = self.0[index].bytes.clone();
        let goes_on = self.0.get(index + 1).is_some_and(|next| next.bytes.start == bytes.end);
        bytes.end - text[bytes].chars().next_back().filter(|_| goes_on).map_or(0, char::len_utf8)
    }

    pub fn column_of(&self, text: &str, place: usize) -> usize {
        let row = &self.0[self.at(place)];
        row.indent + text[row.bytes.start..place].chars().map(width).sum::<usize>()
    }

    /// The place at a column, so many rows below another place.
    pub fn place_below(&self, text: &str, place: usize, down: isize, column: usize) -> usize {
        let index = self.at(place).saturating_add_signed(down).min(self.0.len() - 1);
        let row = &self.0[index];
        let mut reached = row.indent;
        let past = text[row.bytes.clone()].char_indices().find(|&(_, character)| {
            reached += width(character);
            reached > column
        });
        past.map_or(usize::MAX, |(offset, _)| row.bytes.start + offset).min(self.end_of(text, index))
    }
}

/// A row ends after the last comma of the least depth that fills half of it, or else after a space.
fn break_line(text: &str, line: Range<usize>, number: usize, columns: usize, rows: &mut Vec<Row>) {
    let own_indent: usize = text[line.clone()].chars().take_while(|it| matches!(it, ' ' | '\t')).map(width).sum();
    let mut start = line.start;
    let mut indent = 0;
    let mut begins_in_string = false;
    loop {
        let mut used = indent;
        let mut depth = 0_i32;
        let mut is_in_string = begins_in_string;
        let mut best: Option<(i32, usize)> = None;
        let mut end = line.end;
        for (offset, character) in text[start..line.end].char_indices() {
            let place = start + offset;
            used += width(character);
            if used > columns && character != ' ' {
                end = best.map_or(place, |(_, after)| after);
                break;
            }
            depth += i32::from(matches!(character, '(' | '[')) - i32::from(matches!(character, ')' | ']'));
            is_in_string ^= character == '"';
            let rank = if text[..place].ends_with(',') && !is_in_string { depth } else { i32::MAX };
            if character == ' ' && 2 * used > columns && best.is_none_or(|(least, _)| rank <= least) {
                best = Some((rank, place + 1));
            }
        }
        rows.push(Row { bytes: start..end, line: number, indent });
        if end == line.end {
            return;
        }
        begins_in_string ^= text[start..end].matches('"').count() % 2 == 1;
        start = end;
        indent = (own_indent + 2).min(columns / 3);
    }
}
