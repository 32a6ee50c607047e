//! Turns the `ron` crate's errors into reports for people who write scenes.

use std::ops::Range;

use ron::Error;

use super::SceneText;
use super::tokens::{Kind, Token, Tokens};
use crate::scene::Diagnostic;
use crate::scene::diagnostic::harmless;

const SHAPE: &str = "a scene looks like this: Scene(size: (48, 32), polygons: [(points: [(0, 0, 1), ...])])";
const TUPLES: &str =
    "a point is (x, y, z) or (x, y), an outline's vertex (x, y) and a plane (a, b, c, d); decimals take a point";

/// `offset` is where the parser stopped: just after a value that it has read, or before one that it cannot read.
pub(super) fn explain(scene: &SceneText, offset: usize, error: Error) -> Diagnostic {
    let mut read = None;
    let mut unread = None;
    for token in Tokens::new(scene.text, 0..scene.text.len()).code() {
        if token.end > offset {
            unread = Some(token);
            break;
        }
        read = Some(token);
    }
    let span = |token: Option<Token>| token.map_or(0..0, Token::span);
    let behind = span(read.or(unread));
    let ahead = span(unread.or(read));
    let found = harmless(&scene.text[ahead.clone()], 40);
    let expected = |what: &str| scene.error(ahead.clone(), format!("expected {what} but found `{found}`"));
    let word_at = |word: &str| if scene.text[behind.clone()] == *word { behind.clone() } else { ahead.clone() };

    let stopped_in_a_word = unread.is_some_and(|token| token.kind == Kind::Word && token.start < offset);

    let is_in_tour = |at: usize| scene.root().field("tour").is_some_and(|item| Range::from(item.value).contains(&at));
    let is_in_step = is_in_tour(ahead.start) && scene.text[..ahead.start].trim_end().ends_with("Step(");

    match error {
        _ if is_in_step && found.contains('.') => {
            scene.error(ahead, "a step is a whole number").help("for step 2.3, write `at: Step(2), part: 3`")
        }
        Error::SuggestRawIdentifier(_) if is_in_tour(ahead.start) => {
            expected("a name").help("a stop looks like this: (at: Step(5), text: \"...\")")
        }
        Error::SuggestRawIdentifier(_) => expected("a name").help("a name begins with a letter, and has no `-` or `.`"),
        _ if stopped_in_a_word => scene
            .error(ahead, format!("`{found}` is not a value that fits here"))
            .help("write numbers without units, pixels as whole numbers, and names with `_` between words"),
        Error::NoSuchStructField { expected, found, .. } => scene
            .error(word_at(&found), format!("unknown field `{found}`"))
            .suggest(&found, "fields here", expected.iter().copied()),
        Error::NoSuchEnumVariant { expected, found, outer } => {
            let (cause, listed) = match outer.as_deref() {
                Some("Camera") => (format!("unknown kind of camera `{found}`"), "kinds"),
                Some(field @ ("y" | "samples" | "nearer" | "edge_end" | "at")) => {
                    (format!("`{field}` cannot be `{found}`"), "values")
                }
                _ => (format!("unknown kind of expectation `{found}`"), "kinds"),
            };
            scene.error(word_at(&found), cause).suggest(&found, listed, expected.iter().copied())
        }
        Error::MissingStructField { field, .. } => {
            scene.error(ahead, format!("the field `{field}` is missing")).help(format!("add `{field}: ...` here"))
        }
        Error::DuplicateStructField { field, .. } => {
            scene.error(word_at(field), format!("the field `{field}` is given twice")).help("remove one, or join them")
        }
        Error::ExpectedDifferentStructName { expected, found } => {
            scene.error(word_at(&found), format!("expected `{expected}(` or `(` but found `{found}`")).help(SHAPE)
        }
        Error::ExpectedDifferentLength { found, .. } => {
            scene.error(ahead, format!("too few numbers: there are only {found}")).help(TUPLES)
        }
        Error::ExpectedStructLikeEnd if read.is_some_and(|token| token.kind == Kind::Comma) => {
            scene.error(ahead, "too many values").help(TUPLES)
        }
        Error::ExpectedComma | Error::ExpectedStructLikeEnd | Error::ExpectedArrayEnd => {
            let cause = format!("expected a comma between this and `{found}`");
            scene.error(behind, cause).help("commas stand between all fields and all items")
        }
        Error::ExpectedMapColon => expected("`:`").help("a field is written `name: value`"),
        Error::ExpectedIdentifier if found.starts_with('"') => expected("a name").help("write it without quotes"),
        Error::ExpectedIdentifier => expected("a name").help("a field is written `name: value`; decimals take a point"),
        Error::ExpectedArray => expected("a list").help("a list stands in square brackets, even with one item"),
        Error::ExpectedStructLike => {
            expected("`(`").help("a point, a size or a set of fields stands in round brackets")
        }
        Error::ExpectedNamedStructLike(_) => expected("`(`").help(SHAPE),
        Error::ExpectedString => expected("a string").help("put the text in double quotes"),
        Error::ExpectedBoolean => expected("`true` or `false`").help("write it in lower case, without quotes"),
        Error::ExpectedFloat => expected("a number").help("write it like 3, -0.25 or 1e-6, without quotes"),
        Error::ExpectedInteger | Error::IntegerOutOfBounds | Error::InvalidIntegerDigit { .. } => {
            let at = if unread.is_some_and(|token| token.kind == Kind::Word) { ahead } else { behind };
            if is_in_tour(at.start) {
                return scene.error(at, "this is no step, row or pixel").help("they are whole numbers, counted from 0");
            }
            scene.error(at, "this is no pixel of the picture").help("a pixel is two whole numbers, counted from 0")
        }
        Error::InvalidEscape(_) => {
            scene.error(ahead, "this string has an unknown escape").help("write `\\\\` for a backslash")
        }
        Error::TrailingCharacters => {
            scene.error(ahead, "there is more text after the end of the scene").help("look for a `)` too many above")
        }
        Error::InvalidValueForType { expected, found } => {
            scene.error(behind, format!("expected {expected} but found {found}")).help("write the value in that form")
        }
        other => scene.error(ahead, other.to_string()).help(SHAPE),
    }
}
