//! A scene's RON text: where its values stand, and whether they make sense.

mod explain;
mod outline;
mod screen;
mod tokens;
mod validate;

use std::ops::Range;

pub(super) use outline::{Item, Node};
use ron::extensions::Extensions;
pub(super) use tokens::{Kind, Tokens};

use super::diagnostic::Document;
use super::{Diagnostic, SceneFile};

/// A scene's text with the name that reports give it.
pub(super) struct SceneText<'a> {
    pub text: &'a str,
    document: Document<'a>,
}

impl<'a> SceneText<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        Self { text, document: Document::new(name, text.as_bytes()) }
    }

    pub fn root(&self) -> Node<'a> {
        Node::from_root_on(self.text)
    }

    /// An item of one of the scene's lists.
    pub fn entry(&self, list: &str, index: usize) -> Node<'a> {
        self.root().at(list).nth(index)
    }

    pub fn error(&self, span: impl Into<Range<usize>>, cause: impl AsRef<str>) -> Diagnostic {
        self.document.error(span.into(), cause)
    }
}

/// Parses a scene and checks all that can be checked without its models.
pub(super) fn parse(scene: &SceneText) -> Result<SceneFile, Diagnostic> {
    let screened = screen::screen(scene)?;
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    if let Some(outline) = screened.without_bulk().and_then(|text| options.from_str(&text).ok()) {
        validate::limits(scene, &outline)?;
    }
    let file = options
        .from_str(&screened.text)
        .map_err(|error| explain::explain(scene, screened.original_offset(error.span.end), error.code))?;
    validate::validate(scene, &file)?;
    Ok(file)
}

pub(super) fn starts_like_scene(text: &str) -> bool {
    let first = Tokens::new(text, 0..text.len()).code().next();
    first.is_some_and(|token| matches!(&text[token.span()], "(" | "Scene"))
}

/// A string as RON. Control characters are written by number, since `\t` in a path means a folder.
pub(super) fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
