use std::ops::Range;

use super::Node;
use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;

/// A scene's text with the name that reports give it.
pub(in crate::scene) struct SceneText<'a> {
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
