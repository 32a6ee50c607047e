//! Splits the text of a model into statements, whatever its line ends, gaps and comments.

use std::ops::Range;

use glam::DVec3;

use super::{faults, numbers};
use crate::scene::Diagnostic;
use crate::scene::diagnostic::{Document, harmless, is_line_end};
use crate::scene::encoding::{color_code_length, decode, is_blank, is_stray};

const PROGRESS_BYTES: usize = 1 << 20;

/// A line, or several that backslashes join.
pub(super) struct Statement<'a> {
    /// Its place in the file.
    pub span: Range<usize>,
    pub text: &'a [u8],
    pub keyword: &'a [u8],
    /// What follows the keyword, with any comment: a name may hold a `#`.
    pub rest: &'a [u8],
}

/// The words of a text up to a comment, without commas or semicolons after them.
fn words_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    // `1.#QNAN` is how old Windows programs print a number that is none.
    let starts_comment = |&at: &usize| text[at] == b'#' && !text[..at].ends_with(b"1.");
    let data = &text[..(0..text.len()).find(starts_comment).unwrap_or(text.len())];
    // The last of these is the no-break space of the Windows code pages.
    let words = data.split(|byte| matches!(byte, b' ' | b'\t' | b';' | 0xa0));
    let words = words.map(|word| word.strip_suffix(b",").unwrap_or(word));
    words.filter(|word| !word.is_empty()).take_while(|word| !word.starts_with(b"//"))
}

impl<'a> Statement<'a> {
    pub fn new(span: Range<usize>, text: &'a [u8]) -> Self {
        let text = text.trim_ascii();
        let gap = text.iter().position(|byte| matches!(byte, b' ' | b'\t' | 0xa0)).unwrap_or(text.len());
        Self { span, text, keyword: &text[..gap], rest: text[gap..].trim_ascii_start() }
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// The words after the keyword.
    pub fn words(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        words_of(self.rest)
    }

    /// The words of a line that has no keyword.
    pub fn all_words(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        words_of(self.text)
    }

    pub fn coordinate(&self, document: &Document, word: &[u8]) -> Result<f64, Diagnostic> {
        numbers::real(word).ok_or_else(|| {
            self.error(document, word, "is not a usable number in a position").help(faults::USABLE_POSITION)
        })
    }

    /// Takes three of its words.
    pub fn position(
        &self,
        document: &Document,
        words: &mut impl Iterator<Item = &'a [u8]>,
    ) -> Result<DVec3, Diagnostic> {
        let mut next = || {
            let word = words.next().ok_or_else(|| {
                let error = document.error(self.span.clone(), "a position needs three numbers");
                error.help("write its x, y and z; if the file ends here, it was cut short")
            })?;
            self.coordinate(document, word)
        };
        Ok(DVec3::new(next()?, next()?, next()?))
    }

    /// Takes a count from its words, and then so many indices.
    pub fn counted_indices(
        &self,
        document: &Document,
        words: &mut impl Iterator<Item = &'a [u8]>,
        indices: &mut Vec<i64>,
    ) -> Result<(), Diagnostic> {
        const FORM: &str = "a face is the count of its vertices and then their indices, such as `3 0 1 2`";
        let mut next = |least: i64| {
            let word = words.next().ok_or_else(|| {
                let error = document.error(self.span.clone(), "this face has fewer vertices than it declares");
                error.help(format!("{FORM}; if the file ends here, it was cut short"))
            })?;
            let number = numbers::whole(word).filter(|&number| number >= least);
            number.ok_or_else(|| self.error(document, word, "is no count or index").help(FORM))
        };
        indices.clear();
        for _ in 0..next(0)? {
            indices.push(next(i64::MIN)?);
        }
        Ok(())
    }

    /// Where one of its words stands in the file, or else where the statement does.
    pub fn place_of(&self, document: &Document, word: &[u8]) -> Range<usize> {
        let text = &document.bytes[self.span.clone()];
        let starts_word = |at: usize| (at == 0 || text[at - 1] <= b' ') && text[at..].starts_with(word);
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

/// The statements of a text, in turn.
pub(super) struct Statements<'a> {
    bytes: &'a [u8],
    start: usize,
    joins_lines: bool,
    /// The latest statement, if it had unusual bytes.
    tidied: Vec<u8>,
    progress: Option<&'a mut dyn FnMut(f32)>,
    reported: usize,
}

impl<'a> Statements<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, start: 0, joins_lines: false, tidied: Vec::new(), progress: None, reported: 0 }
    }

    /// `progress` now and then hears which share of the text has been read.
    pub fn reporting(bytes: &'a [u8], progress: &'a mut dyn FnMut(f32)) -> Self {
        Self { progress: Some(progress), ..Self::new(bytes) }
    }

    pub fn starting_at(self, start: usize) -> Self {
        Self { start, ..self }
    }

    /// In OBJ and MTL, a backslash continues a statement on the next line.
    pub fn joining_lines(self) -> Self {
        Self { joins_lines: true, ..self }
    }

    pub fn next(&mut self) -> Option<Statement<'_>> {
        self.next_where(|text| !text.trim_ascii().is_empty())
    }

    /// The next that is more than a comment.
    pub fn next_data(&mut self) -> Option<Statement<'_>> {
        self.next_where(|text| text.first().is_some_and(u8::is_ascii_alphanumeric) || words_of(text).next().is_some())
    }

    /// For when all that a header declares has been read.
    pub fn warn_of_more(&mut self, document: &Document) -> Option<Diagnostic> {
        let cause = "the file goes on past what its header declares; from here on it is not read";
        Some(document.error(self.next_data()?.span, cause).help("check the counts in the header").into_warning())
    }

    #[inline]
    fn next_where(&mut self, is_wanted: impl Fn(&[u8]) -> bool) -> Option<Statement<'_>> {
        let bytes = self.bytes;
        if let Some(progress) = self.progress.as_mut().filter(|_| self.start > self.reported + PROGRESS_BYTES) {
            self.reported = self.start;
            progress(self.start as f32 / bytes.len() as f32);
        }
        while self.start < bytes.len() {
            let start = self.start;
            let plain = bytes[start..].iter().position(|&byte| !matches!(byte, b' '..=b'~' | b'\t') || byte == b'\\');
            let end = plain.map_or(bytes.len(), |length| start + length);
            if bytes.get(end).is_none_or(is_line_end) {
                self.start = end + 1;
                if is_wanted(&bytes[start..end]) {
                    return Some(Statement::new(start..end, &bytes[start..end]));
                }
            } else {
                let end = tidy_statement(bytes, start, self.joins_lines, &mut self.tidied);
                self.start = end + 1;
                if is_wanted(&self.tidied) {
                    return Some(Statement::new(start..end, &self.tidied));
                }
            }
        }
        None
    }
}

/// The slow way, for a line with unusual bytes. Returns where the statement ends.
fn tidy_statement(bytes: &[u8], mut start: usize, joins_lines: bool, tidied: &mut Vec<u8>) -> usize {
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
        let continues = match line.trim_ascii_start() {
            _ if !joins_lines || line.contains(&b'#') => false,
            [.., b' ' | b'/' | b'.' | b',' | b'0'..=b'9', b'\\'] => true,
            [keyword @ .., b'\\'] => {
                keyword.iter().all(u8::is_ascii_alphabetic) && (line_start == 0 || keyword.is_empty())
            }
            _ => false,
        };
        if !continues || end == bytes.len() {
            tidied.truncate(line_start + line.len() - usize::from(continues));
            return end;
        }
        tidied.truncate(line_start + line.len() - 1);
        tidied.push(b' ');
        start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
    }
}
