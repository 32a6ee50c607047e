//! Splits OBJ and MTL text into statements, whatever its line ends, gaps, comments and continuations.

use std::ops::Range;

use crate::scene::Diagnostic;
use crate::scene::diagnostic::{Document, harmless, is_line_end};
use crate::scene::encoding::{color_code_length, decode, is_blank, is_stray};

/// A line, or several that backslashes join.
pub(super) struct Statement<'a> {
    /// Its place in the file.
    pub span: Range<usize>,
    pub keyword: &'a [u8],
    /// What follows the keyword, with any comment: a name may hold a `#`.
    pub rest: &'a [u8],
}

impl<'a> Statement<'a> {
    pub fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// The words after the keyword, up to a comment, and without commas or semicolons after them.
    pub fn words(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        // `1.#QNAN` is how old Windows programs print a number that is none.
        let starts_comment = |&at: &usize| self.rest[at] == b'#' && !self.rest[..at].ends_with(b"1.");
        let data = &self.rest[..(0..self.rest.len()).find(starts_comment).unwrap_or(self.rest.len())];
        // The last of these is the no-break space of the Windows code pages.
        let words = data.split(|byte| matches!(byte, b' ' | b'\t' | b';' | 0xa0));
        let words = words.map(|word| word.strip_suffix(b",").unwrap_or(word));
        words.filter(|word| !word.is_empty()).take_while(|word| !word.starts_with(b"//"))
    }

    /// Where one of its words stands in the file, or else where the statement does.
    pub fn place_of(&self, document: &Document, word: &[u8]) -> Range<usize> {
        let text = &document.bytes[self.span.clone()];
        let starts_word = |at: usize| at > 0 && text[at - 1] <= b' ' && text[at..].starts_with(word);
        let ends_word = |at: usize| !text.get(at + word.len()).is_some_and(u8::is_ascii_alphanumeric);
        let found = (0..text.len()).find(|&at| starts_word(at) && ends_word(at)).map(|at| self.span.start + at);
        found.map_or(self.span.clone(), |start| start..start + word.len())
    }

    /// An error that names and points at one of its words.
    pub fn error(&self, document: &Document, word: &[u8], problem: &str) -> Diagnostic {
        document.error(self.place_of(document, word), format!("`{}` {problem}", shown(word)))
    }
}

/// A word or a name as a report shows it.
pub(super) fn shown(word: &[u8]) -> String {
    harmless(&decode(&word[..word.len().min(1000)]).text, 120)
}

/// Calls `visit` with each statement in turn, until it fails.
pub(super) fn each_statement<E>(bytes: &[u8], mut visit: impl FnMut(Statement) -> Result<(), E>) -> Result<(), E> {
    let mut start = 0;
    let mut tidied = Vec::new();
    while start < bytes.len() {
        let rest = &bytes[start..];
        let plain = rest.iter().position(|&byte| !matches!(byte, b' '..=b'~' | b'\t') || byte == b'\\');
        let mut end = start + plain.unwrap_or(rest.len());
        let mut text = &bytes[start..end];
        if bytes.get(end).is_some_and(|byte| !is_line_end(byte)) {
            end = tidy_statement(bytes, start, &mut tidied);
            text = &tidied;
        }
        let text = text.trim_ascii();
        if !text.is_empty() {
            let gap = text.iter().position(|byte| matches!(byte, b' ' | b'\t' | 0xa0)).unwrap_or(text.len());
            visit(Statement { span: start..end, keyword: &text[..gap], rest: text[gap..].trim_ascii_start() })?;
        }
        start = end + 1;
    }
    Ok(())
}

/// The slow way, for a line with unusual bytes. Returns where the statement ends.
fn tidy_statement(bytes: &[u8], mut start: usize, tidied: &mut Vec<u8>) -> usize {
    tidied.clear();
    loop {
        let end = bytes[start..].iter().position(is_line_end).map_or(bytes.len(), |length| start + length);
        let line_start = tidied.len();
        for chunk in bytes[start..end].utf8_chunks() {
            let mut rest = chunk.valid();
            while let Some(character) = rest.chars().next() {
                rest = &rest[color_code_length(rest).unwrap_or(character.len_utf8())..];
                let plain = match character {
                    _ if is_stray(character) => continue,
                    '−' => '-',
                    _ if is_blank(character) => ' ',
                    _ => character,
                };
                tidied.extend(plain.encode_utf8(&mut [0; 4]).bytes());
            }
            tidied.extend(chunk.invalid());
        }
        let line = tidied[line_start..].trim_ascii_end();
        // A comment may end in a Windows folder, and a name in a character whose second byte is a backslash.
        let continues =
            matches!(line, [b'\\'] | [.., b' ' | b'/' | b'.' | b'0'..=b'9', b'\\']) && !line.contains(&b'#');
        if !continues || end == bytes.len() {
            tidied.truncate(line_start + line.len() - usize::from(continues));
            return end;
        }
        tidied.truncate(line_start + line.len() - 1);
        tidied.push(b' ');
        start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
}
