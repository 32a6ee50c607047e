//! Changes to RON text that follow its layout and keep its comments.

use std::ops::Range;

use crate::scene::syntax::{Item, Kind, Node, Tokens};

const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// The usual order of the fields, in whichever struct has them.
const FIELD_ORDER: &str = "version title about size path at part name algorithm background cull_back_faces convention \
    y samples nearer edge_end camera pixel show mark color wall detail scale rotate translate grid eye target up yaw pitch fov_y \
    height near far text stress written_for";

pub(super) fn splice<'a>(text: &'a str, change: impl FnOnce(&mut Splicer<'a>, Node<'a>)) -> String {
    let mut splicer = Splicer::new(text);
    change(&mut splicer, Node::root(text));
    splicer.finish()
}

/// Changes to separate parts of one text, all made at the end so that places stay valid until then.
pub(super) struct Splicer<'a> {
    text: &'a str,
    newline: &'static str,
    changes: Vec<(Range<usize>, String)>,
}

impl<'a> Splicer<'a> {
    fn new(text: &'a str) -> Self {
        let first_end = &text[text.find(LINE_ENDS).unwrap_or(text.len())..];
        let newline = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
        Self { text, newline, changes: Vec::new() }
    }

    fn finish(mut self) -> String {
        self.changes.sort_by_key(|(span, _)| span.start);
        let mut result = String::new();
        let mut copied = 0;
        for (span, new) in &self.changes {
            // Removals of neighbours may both claim the gap between them.
            result.extend([&self.text[copied..span.start.max(copied)], new]);
            copied = span.end.max(copied);
        }
        result + &self.text[copied..]
    }

    fn put(&mut self, at: usize, new: impl Into<String>) {
        self.changes.push((at..at, new.into()));
    }

    /// The indentation before a place, if nothing else is before it on its line.
    fn indent_before(&self, at: usize) -> Option<&'a str> {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        before.ends_with(LINE_ENDS).then(|| &self.text[before.len()..at])
    }

    fn indent_of_line(&self, at: usize) -> &'a str {
        let line = &self.text[self.text[..at].rfind(LINE_ENDS).map_or(0, |end| end + 1)..at];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Where the line ends, if only comments stand between a place and that.
    fn line_end_after(&self, mut at: usize) -> Option<usize> {
        for token in Tokens::new(self.text, at..self.text.len()) {
            let gap_end = if token.kind == Kind::OddBlank { token.end } else { token.start };
            if let Some(end) = self.text[at..gap_end].find(LINE_ENDS) {
                return Some(at + end);
            }
            at = (!token.is_code()).then_some(token.end)?;
        }
        None
    }

    fn next_line(&self, line_end: usize) -> usize {
        line_end + if self.text[line_end..].starts_with("\r\n") { 2 } else { 1 }
    }

    /// One more level of indentation than the line of a place has.
    fn deeper_than(&self, at: usize) -> String {
        let first_field = Node::root(self.text).items().next().and_then(|item| self.indent_before(item.start()));
        format!("{}{}", self.indent_of_line(at), first_field.unwrap_or("    "))
    }

    /// The comments in a part of the text, ready to stand before other code.
    fn comments_in(&self, span: Range<usize>) -> String {
        let comments = Tokens::new(self.text, span).filter(|token| token.kind == Kind::Comment);
        let ended = comments.map(|token| match &self.text[token.span()] {
            line if line.starts_with("//") => format!("{line}{}{}", self.newline, self.indent_of_line(token.start)),
            block => format!("{block} "),
        });
        ended.collect()
    }

    /// Replaces a value. Comments inside it move before the new one.
    pub fn replace(&mut self, value: Node, new: &str) {
        self.changes.push((value.into(), self.comments_in(value.into()) + new));
    }

    /// Replaces a field's value, or adds the field where people would write it.
    pub fn set_field(&mut self, entry: Node, name: &str, value: &str) {
        if let Some(item) = entry.field(name) {
            return self.replace(item.value, value);
        }
        let field = format!("{name}: {value}");
        let inside = entry.inside();
        let is_root = entry.start == Node::from_root_on(self.text).start;
        if inside.is_empty() && !is_root {
            // A camera may be written without its brackets.
            return self.put(inside.start, if inside.end == entry.end { format!("({field})") } else { field });
        }
        let rank = |name: &str| FIELD_ORDER.split(' ').position(|known| known == name).unwrap_or(usize::MAX);
        let earlier =
            entry.items().zip(1..).filter(|(item, _)| item.key.is_some_and(|it| rank(it.as_str()) < rank(name)));
        self.insert(entry, earlier.last().map_or(0, |(_, after)| after), &[field]);
    }

    /// Adds entries to one of the scene's lists, and the list itself if it is missing.
    pub fn append(&mut self, root: Node, list: &str, entries: &[String]) {
        if let Some(field) = root.field(list) {
            return self.insert(field.value, usize::MAX, entries);
        }
        let indent = match root.items().last() {
            Some(last) => self.indent_before(last.start()).map(str::to_owned),
            None => Some(self.deeper_than(root.start)),
        };
        let inside = indent.map_or(entries.join(", "), |indent| {
            let lines = entries.iter().map(|entry| format!("{}{indent}{indent}{entry},", self.newline));
            format!("{}{}{indent}", lines.collect::<String>(), self.newline)
        });
        self.insert(root, usize::MAX, &[format!("{list}: [{inside}]")]);
    }

    /// Inserts items before the one with this index, or else at the end: on lines of their own if that is the custom.
    pub fn insert(&mut self, group: Node, index: usize, new: &[String]) {
        if new.is_empty() {
            return;
        }
        let newline = self.newline;
        let lines = |indent: &str| new.iter().map(|item| format!("{newline}{indent}{item},")).collect::<String>();
        let previous = group.items().take(index).last();
        match (previous, group.items().nth(index)) {
            (None, None) => {
                let inside = group.inside();
                let kept = self.text[inside.clone()].trim_end();
                let closing = format!("{newline}{}", self.indent_of_line(group.start));
                let is_open = self.text[inside.start + kept.len()..inside.end].contains(LINE_ENDS);
                self.put(
                    inside.start + kept.len(),
                    lines(&self.deeper_than(group.start)) + if is_open { "" } else { &closing },
                );
            }
            (None, Some(next)) => {
                let gap =
                    self.indent_before(next.start()).map_or(" ".to_owned(), |indent| format!("{newline}{indent}"));
                self.put(next.start(), new.iter().map(|item| format!("{item},{gap}")).collect::<String>());
            }
            (Some(previous), _) => {
                match self.indent_before(previous.start()).zip(self.line_end_after(previous.end())) {
                    Some((indent, line_end)) => {
                        if previous.comma.is_none() {
                            self.put(previous.end(), ",");
                        }
                        self.put(line_end, lines(indent));
                    }
                    None if previous.comma.is_some() => self.put(previous.end(), format!(" {},", new.join(", "))),
                    None => self.put(previous.end(), format!(", {}", new.join(", "))),
                }
            }
        }
    }

    /// Removes the chosen items, each with its line if it has that to itself. Comments stay.
    pub fn remove(&mut self, group: Node, mut is_chosen: impl FnMut(usize, &Item) -> bool) {
        let mut last_kept = None;
        let mut ends_without_comma = false;
        for (index, item) in group.items().enumerate() {
            if !is_chosen(index, &item) {
                last_kept = Some(item);
                continue;
            }
            let end = self.text.len() - self.text[item.end()..].trim_start_matches([' ', '\t']).len();
            let comments = self.comments_in(item.start()..item.end());
            let ends_line = self.text[end..].starts_with(LINE_ENDS);
            let span = match self.indent_before(item.start()) {
                Some(indent) if ends_line && comments.is_empty() => item.start() - indent.len()..self.next_line(end),
                None if ends_line || end == group.inside().end => {
                    self.text[..item.start()].trim_end_matches(' ').len()..end
                }
                _ => item.start()..end,
            };
            ends_without_comma = item.comma.is_none() && self.indent_before(item.start()).is_none();
            self.changes.push((span, comments));
        }
        if let Some(comma) = last_kept.filter(|_| ends_without_comma).and_then(|item| item.comma) {
            self.changes.push((comma..comma + 1, String::new()));
        }
    }

    /// Swaps an item with the next. If both have lines of their own, the comments above and beside them go along.
    pub fn swap_with_next(&mut self, group: Node, index: usize) {
        let items: Vec<Item> = group.items().take(index + 2).collect();
        let first = items[index];
        let second = items[index + 1];
        let before = index.checked_sub(1).map_or(group.inside().start, |previous| items[previous].end());
        let cuts = [before, first.end(), second.end()].map(|at| self.line_end_after(at));
        if let [Some(top), Some(middle), Some(bottom)] = cuts {
            let comma = if second.comma.is_none() { "," } else { "" };
            let raised = [&self.text[middle..second.end()], comma, &self.text[second.end()..bottom]].concat();
            self.changes.push((top..bottom, raised + &self.text[top..middle]));
        } else {
            self.changes.push((first.value.into(), second.value.as_str().to_owned()));
            self.changes.push((second.value.into(), first.value.as_str().to_owned()));
        }
    }
}
