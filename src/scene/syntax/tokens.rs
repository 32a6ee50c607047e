//! Splits RON into tokens with their places. It accepts any text; judging is for others.

use std::ops::Range;

use crate::scene::diagnostic::is_line_end;
use crate::scene::encoding::{color_code_length, is_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    Comma,
    Colon,
    /// A name or a number.
    Word,
    String,
    Comment,
    /// `#![enable(...)]`.
    Attribute,
    /// A space or an invisible character that the `ron` crate would not skip, or not take for a line end.
    OddBlank,
    /// A string or a comment that the text ends in.
    Unclosed,
    /// A character with no meaning here.
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_code(&self) -> bool {
        !matches!(self.kind, Kind::Comment | Kind::Attribute | Kind::OddBlank)
    }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, span: Range<usize>) -> Self {
        Self { text: &text[..span.end], at: span.start }
    }

    /// Without comments.
    pub fn code(self) -> impl Iterator<Item = Token> + Clone + use<'a> {
        self.filter(Token::is_code)
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let bytes = &self.text.as_bytes()[self.at..];
        let start = self.at + bytes.iter().position(|byte| !matches!(byte, b' ' | b'\t' | b'\n'))?;
        let rest = &self.text[start..];
        let closed = |kind, length: Option<usize>| length.map_or((Kind::Unclosed, rest.len()), |length| (kind, length));
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'+' | b'-');
        let (kind, length) = match rest.as_bytes() {
            [b'(' | b'[', ..] => (Kind::Open, 1),
            [b')' | b']', ..] => (Kind::Close, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'"', ..] => closed(Kind::String, string_length(rest.as_bytes())),
            [b'r', b'"', ..] | [b'r', b'#', b'"' | b'#', ..] => closed(Kind::String, raw_string_length(rest)),
            bytes @ [b'/', b'/', ..] => (Kind::Comment, bytes.iter().position(is_line_end).unwrap_or(rest.len())),
            [b'/', b'*', ..] => closed(Kind::Comment, block_comment_length(rest.as_bytes())),
            [b'#', ..] if starts_attribute(rest) => closed(Kind::Attribute, attribute_length(rest)),
            [0x1b, ..] => (Kind::OddBlank, color_code_length(rest).unwrap_or(1)),
            bytes if is_word(&bytes[0]) => (Kind::Word, bytes.iter().take_while(|byte| is_word(byte)).count()),
            _ => {
                let character = rest.chars().next()?;
                (if is_blank(character) { Kind::OddBlank } else { Kind::Stray }, character.len_utf8())
            }
        };
        self.at = start + length;
        Some(Token { kind, start, end: self.at })
    }
}

/// Gaps and comments may stand between its signs.
fn starts_attribute(text: &str) -> bool {
    let after = |text: &str, sign: char| Some(text.len() - without_gap(text).strip_prefix(sign)?.len());
    after(&text[1..], '!').is_some_and(|length| after(&text[1 + length..], '[').is_some())
}

fn without_gap(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let comment = match text.as_bytes() {
            bytes @ [b'/', b'/', ..] => bytes.iter().position(is_line_end),
            bytes @ [b'/', b'*', ..] => block_comment_length(bytes),
            _ => return text,
        };
        text = &text[comment.unwrap_or(text.len())..];
    }
}

/// A `]` in a string or a comment does not end it.
fn attribute_length(text: &str) -> Option<usize> {
    let mut rest = text;
    loop {
        rest = without_gap(rest);
        let length = match rest.chars().next()? {
            ']' => return Some(text.len() - rest.len() + 1),
            '"' => string_length(rest.as_bytes())?,
            other => other.len_utf8(),
        };
        rest = &rest[length..];
    }
}

fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at)? != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn raw_string_length(text: &str) -> Option<usize> {
    let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
    let closing = format!("\"{}", &text[1..=hashes]);
    let inside = text[1 + hashes..].strip_prefix('"')?.find(&closing)?;
    Some(1 + inside + 2 * closing.len())
}

fn block_comment_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1_usize;
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
