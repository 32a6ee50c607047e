//! Errors and warnings that quote the line, point at the spot and say how to fix it.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

/// How many characters of a line are quoted before the spot, and from the spot on.
const CONTEXT: usize = 60;

/// What is wrong with a file, where, and how to fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Report {
    is_warning: bool,
    cause: String,
    file: Option<String>,
    spot: Option<Spot>,
    help: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Spot {
    line: usize,
    column: usize,
    quoted: String,
    marked: Range<usize>,
}

impl Diagnostic {
    /// An error that belongs to no file.
    pub fn new(cause: impl AsRef<str>) -> Self {
        Self(Box::new(Report { cause: harmless(cause.as_ref(), 500), ..Report::default() }))
    }

    /// An error about a file as a whole.
    pub(super) fn in_file(file: &str, cause: impl AsRef<str>) -> Self {
        let mut diagnostic = Self::new(cause);
        diagnostic.0.file = Some(harmless(file, 4096));
        diagnostic
    }

    /// Adds a line on how to fix it.
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        self.0.help.push(harmless(help.as_ref(), 500));
        self
    }

    /// Adds the nearest of the valid names, if one is near, and lists them.
    pub fn suggest<'a>(self, word: &str, plural: &str, names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let listed = names.clone().take(100).collect::<Vec<_>>().join(", ");
        let this = self.did_you_mean(nearest(word, names));
        if listed.is_empty() { this } else { this.help(format!("the {plural} are: {listed}")) }
    }

    pub(super) fn did_you_mean(self, name: Option<&str>) -> Self {
        match name {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub(super) fn into_warning(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// How to fix it.
    pub fn advice(&self) -> impl Iterator<Item = &str> {
        self.0.help.iter().map(String::as_str)
    }

    /// The line that it points at, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.spot.as_ref().map(|spot| spot.line)
    }

    /// Whether it points into the text that has this name.
    pub(super) fn is_in(&self, file: &str) -> bool {
        self.0.file.as_deref() == Some(&harmless(file, 4096))
    }

    /// One line: `file:line: cause`.
    pub fn summary(&self) -> String {
        match (&self.0.file, self.line()) {
            (Some(file), Some(line)) => format!("{file}:{line}: {}", self.cause()),
            (Some(file), None) => format!("{file}: {}", self.cause()),
            (None, _) => self.cause().to_owned(),
        }
    }

    /// The full report with ANSI colours.
    pub fn styled(&self) -> String {
        self.render(Renderer::styled(), self.level())
    }

    /// The full report without the word "error" in front.
    pub fn message(&self) -> String {
        self.render(Renderer::plain(), self.level().no_name())
    }

    fn level(&self) -> Level<'static> {
        if self.0.is_warning { Level::WARNING } else { Level::ERROR }
    }

    fn render(&self, renderer: Renderer, level: Level) -> String {
        let Report { cause, file, spot, help, .. } = &*self.0;
        let render = |place: Option<Element>| {
            let group = Group::with_title(level.clone().primary_title(cause)).elements(place);
            let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
            renderer.term_width(10 * CONTEXT).render(&[group])
        };
        let (Some(file), Some(Spot { line, column, quoted, marked })) = (file, spot) else {
            return render(file.as_ref().map(|file| Origin::path(file).into()));
        };
        let mark = AnnotationKind::Primary.span(marked.clone());
        let report = render(Some(Snippet::source(quoted).path(file).line_start(*line).annotation(mark).into()));
        // The renderer knows only the trimmed line, and counts the column in that.
        let in_quote = 1 + quoted[..marked.start].chars().count();
        report.replacen(&format!(":{line}:{in_quote}\n"), &format!(":{line}:{column}\n"), 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(Renderer::plain(), self.level()))
    }
}

impl std::error::Error for Diagnostic {}

/// A named file's content, for pointing into.
pub(super) struct Document<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// The last offset that was asked for and its line, so that many reports in order cost one pass.
    counted: Cell<(usize, usize)>,
}

impl<'a> Document<'a> {
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes, counted: Cell::new((0, 1)) }
    }

    /// An error at a range of bytes. Only the range's first line is quoted.
    pub fn error(&self, span: Range<usize>, cause: impl AsRef<str>) -> Diagnostic {
        let at = span.start.min(self.bytes.len());
        let (before, after) = self.bytes.split_at(at);
        let before = &before[before.iter().rposition(is_line_end).map_or(0, |end| end + 1)..];
        let after = after[..after.len().min(8 * CONTEXT)].split(is_line_end).next().unwrap_or_default();
        let (marked, after) = after.split_at(span.len().min(after.len()));

        let column = 1 + before.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let lead = String::from_utf8_lossy(&before[before.len().saturating_sub(8 * CONTEXT)..]);
        let lead: String = harmless(&lead.chars().rev().collect::<String>(), CONTEXT).chars().rev().collect();
        let [marked, after] = [marked, after].map(|part| harmless(&String::from_utf8_lossy(part), CONTEXT));
        let quoted = format!("{lead}{marked}{}", if marked.ends_with('…') { "" } else { &after });

        let mut diagnostic = Diagnostic::in_file(self.name, cause);
        let marked = lead.len()..lead.len() + marked.len();
        diagnostic.0.spot = Some(Spot { line: self.line_at(at), column, quoted, marked });
        diagnostic
    }

    fn line_at(&self, offset: usize) -> usize {
        let (from, line) = Some(self.counted.get()).filter(|&(from, _)| from <= offset).unwrap_or((0, 1));
        let ends_line = |&at: &usize| match self.bytes[at] {
            b'\r' => self.bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let line = line + (from..offset).filter(ends_line).count();
        self.counted.set((offset, line));
        line
    }
}

pub(super) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// At most `limit` characters, none of which can steer a terminal.
pub(super) fn harmless(text: &str, limit: usize) -> String {
    let shown = text.chars().map(|character| match character {
        '\t' | '\n' | '\r' => ' ',
        _ if crate::text::is_control(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    });
    shown.take(limit).chain(text.chars().nth(limit).map(|_| '…')).collect()
}

/// The name that a mistyped word most likely means, if any is near.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.chars().take(100).collect::<String>().to_lowercase();
    let word = fold(word);
    let near = names.into_iter().take(10_000).filter_map(|name| {
        let folded = fold(name);
        let distance = strsim::osa_distance(&word, &folded);
        let (short, long) = if word.len() < folded.len() { (&word, &folded) } else { (&folded, &word) };
        let is_part = short.len() >= 3 && long.contains(short.as_str());
        (is_part || 3 * distance <= long.chars().count()).then_some((distance, name))
    });
    near.min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}
