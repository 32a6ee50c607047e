//! What can be written at a place in a scene's text, however unfinished that is.
//!
//! The parser is shown the way to that place with a wrong word at its end, and its error lists the right ones. So the
//! format is described only once.

use ron::Error;
use ron::extensions::Extensions;

use super::tokens::{Kind, Tokens};
use crate::scene::SceneFile;

/// What fits at a place.
#[derive(Debug, PartialEq, Eq)]
pub enum Wanted {
    Fields(Vec<&'static str>),
    /// Words such as `Pixels` and `true`.
    Words(Vec<&'static str>),
    // The others are strings.
    Path,
    Algorithm,
    Object,
    Camera,
    KindOfStep,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    /// Where the word or the string's content begins.
    pub start: usize,
    pub wanted: Wanted,
}

/// An open bracket, and what has been read in it.
#[derive(Default)]
struct Bracket<'a> {
    /// The name before it, and the bracket itself.
    name: &'a str,
    sign: &'a str,
    /// The field whose value is being written.
    key: Option<&'a str>,
    given: Vec<&'a str>,
}

impl Completion {
    pub fn at(text: &str, place: usize) -> Option<Self> {
        let mut open = vec![Bracket::default()];
        let mut word = "";
        let mut start = place;
        for token in Tokens::new(text, 0..place) {
            let written = &text[token.span()];
            let is_last = token.end == place;
            let inner = open.last_mut()?;
            match token.kind {
                Kind::Word if is_last => start = token.start,
                Kind::Unclosed if written.starts_with('"') => {
                    let wanted = string_in(&open)?;
                    return Some(Self { start: token.start + 1, wanted });
                }
                Kind::Unclosed | Kind::Comment | Kind::String | Kind::Close if is_last => return None,
                Kind::Open => open.push(Bracket { name: word, sign: written, ..Bracket::default() }),
                Kind::Close => _ = open.pop(),
                Kind::Colon => inner.key = Some(word),
                Kind::Comma => inner.given.extend(inner.key.take()),
                _ => {}
            }
            if token.is_code() {
                word = if token.kind == Kind::Word { written } else { "" };
            }
        }
        Some(Self { start, wanted: word_in(&open)? })
    }
}

fn string_in(open: &[Bracket]) -> Option<Wanted> {
    let inner = open.last()?;
    let list = open.get(1)?.key;
    Some(match (inner.key, inner.name) {
        (Some("path"), _) => Wanted::Path,
        (Some("algorithm"), _) => Wanted::Algorithm,
        (Some("camera"), _) => Wanted::Camera,
        (Some("kind"), _) | (None, "First" | "Nth") => Wanted::KindOfStep,
        (Some("name"), _) | (None, "Visible" | "Hidden") if matches!(list, Some("expect" | "tour")) => Wanted::Object,
        _ => return None,
    })
}

fn word_in(open: &[Bracket]) -> Option<Wanted> {
    let key = |bracket: &Bracket| bracket.key.map_or(String::new(), |key| format!("{key}:"));
    let way: String = open.iter().map(|bracket| format!("{}{}{}", bracket.name, bracket.sign, key(bracket))).collect();
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let given = &open.last()?.given;
    match options.from_str::<SceneFile>(&format!("{way}unknown ")).err()?.code {
        Error::NoSuchStructField { expected, found, .. } if found == "unknown" => {
            Some(Wanted::Fields(expected.iter().copied().filter(|field| !given.contains(field)).collect()))
        }
        Error::NoSuchEnumVariant { expected, found, .. } if found == "unknown" => Some(Wanted::Words(expected.into())),
        Error::ExpectedBoolean => Some(Wanted::Words(vec!["false", "true"])),
        _ => None,
    }
}
