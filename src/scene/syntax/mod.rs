//! A scene's RON text: where its values stand, and whether they make sense.

mod complete;
mod explain;
mod hues;
mod located;
mod outline;
mod screen;
mod tokens;
mod validate;

pub use complete::{Completion, Wanted};
pub use hues::{Hue, hues};
pub(super) use located::SceneText;
pub(super) use outline::{Item, Node};
use ron::extensions::Extensions;
pub(super) use tokens::{Kind, Tokens};

use super::{Diagnostic, SceneFile};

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
