//! The tree of a RON text. It is found on demand, so it takes no memory and no recursion.

use std::ops::Range;

use super::tokens::{Kind, Tokens};

/// A value's place in the text.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    text: &'a str,
    pub start: usize,
    pub end: usize,
}

/// A field of a struct, or an element of a list or a tuple.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub key: Option<Node<'a>>,
    pub value: Node<'a>,
    /// Where the comma after it stands.
    pub comma: Option<usize>,
}

impl Item<'_> {
    pub fn start(&self) -> usize {
        self.key.unwrap_or(self.value).start
    }

    /// Where it ends, with its comma.
    pub fn end(&self) -> usize {
        self.comma.map_or(self.value.end, |comma| comma + 1)
    }
}

impl<'a> Node<'a> {
    pub fn root(text: &'a str) -> Self {
        let rest = Self::from_root_on(text);
        rest.items_in(rest.into()).next().map_or(rest, |item| item.value)
    }

    /// The root with whatever follows it, which saves a pass over the text where its end does not matter.
    pub fn from_root_on(text: &'a str) -> Self {
        let first = Tokens::new(text, 0..text.len()).code().next();
        Self { text, start: first.map_or(0, |token| token.start), end: text.len() }
    }

    pub fn as_str(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// What stands between its brackets.
    pub fn inside(self) -> Range<usize> {
        let open = Tokens::new(self.text, self.into()).find(|token| token.kind == Kind::Open);
        let close = self.end - usize::from(self.as_str().ends_with([')', ']']));
        open.map_or(self.end..self.end, |open| open.end..close)
    }

    pub fn items(self) -> impl Iterator<Item = Item<'a>> {
        self.items_in(self.inside())
    }

    fn items_in(self, span: Range<usize>) -> impl Iterator<Item = Item<'a>> {
        let mut tokens = Tokens::new(self.text, span).code();
        std::iter::from_fn(move || {
            let mut key = None;
            let mut value = None::<Self>;
            let mut comma = None;
            let mut depth = 0_isize;
            for token in tokens.by_ref() {
                match token.kind {
                    Kind::Comma if depth == 0 => {
                        comma = Some(token.start);
                        break;
                    }
                    Kind::Close if depth == 0 => break,
                    Kind::Colon if depth == 0 => key = value.take(),
                    kind => {
                        depth += isize::from(kind == Kind::Open) - isize::from(kind == Kind::Close);
                        value = Some(Self {
                            start: value.map_or(token.start, |so_far| so_far.start),
                            end: token.end,
                            ..self
                        });
                    }
                }
            }
            Some(Item { key, value: value?, comma })
        })
    }

    pub fn field(self, name: &str) -> Option<Item<'a>> {
        self.items().find(|item| item.key.is_some_and(|key| key.as_str() == name))
    }

    /// A field's value, without a `Some` around it. If the field is left out, the struct stands for it.
    pub fn at(self, name: &str) -> Self {
        let value = self.field(name).map_or(self, |item| item.value);
        if value.as_str().starts_with("Some") { value.nth(0) } else { value }
    }

    /// An element. If there is none, the list stands for it.
    pub fn nth(self, index: usize) -> Self {
        self.items().nth(index).map_or(self, |item| item.value)
    }
}

impl From<Node<'_>> for Range<usize> {
    fn from(node: Node) -> Self {
        node.start..node.end
    }
}
