//! The colours of RON's syntax.

use std::ops::Range;

use super::tokens::{Kind, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hue {
    Field,
    Number,
    String,
    Comment,
}

/// The parts of any text that are not in the plain colour, in order.
pub fn hues(text: &str) -> Vec<(Range<usize>, Hue)> {
    let colored = Tokens::new(text, 0..text.len()).filter_map(|token| {
        let written = &text[token.span()];
        let hue = match token.kind {
            Kind::Comment | Kind::Attribute => Hue::Comment,
            Kind::Unclosed if written.starts_with('/') => Hue::Comment,
            Kind::String | Kind::Unclosed => Hue::String,
            Kind::Word if !written.starts_with(char::is_alphabetic) => Hue::Number,
            Kind::Word if text[token.end..].trim_start().starts_with(':') => Hue::Field,
            _ => return None,
        };
        Some((token.span(), hue))
    });
    colored.collect()
}
