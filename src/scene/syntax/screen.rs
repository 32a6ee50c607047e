//! The pass before the `ron` crate: it refuses what is past a limit or would get a puzzling message there, and
//! smooths over what is harmless.

use std::borrow::Cow;
use std::ops::Range;

use ron::error::Position;
use zstep_api::{MAX_COPIES, MAX_CORNERS};

use super::SceneText;
use super::tokens::{Kind, Token, Tokens};
use crate::scene::Diagnostic;
use crate::scene::diagnostic::harmless;
use crate::scene::format::MAX_MAGNITUDE;
use crate::text::count;

const MAX_DEPTH: usize = 32;

/// The text as the `ron` crate is to see it.
pub(super) struct Screened {
    pub text: String,
    /// For each word that has grown: where it now ends, and by how much the text has grown up to there.
    growth: Vec<(usize, usize)>,
    /// What stands between the brackets of `polygons`.
    polygons: Range<usize>,
}

impl Screened {
    /// The scene without its polygons, if they are so many that a limit would be named only after a long parse.
    pub fn without_bulk(&self) -> Option<String> {
        let Range { start, end } = self.polygons;
        (end - start > 1 << 20).then(|| Some([self.text.get(..start)?, self.text.get(end..)?].concat()))?
    }

    pub fn original_offset(&self, position: Position) -> usize {
        let line: usize = self.text.split_inclusive('\n').take(position.line.saturating_sub(1)).map(str::len).sum();
        let column: usize = self.text[line..].chars().take(position.col.saturating_sub(1)).map(char::len_utf8).sum();
        let grown = self.growth[..self.growth.partition_point(|&(end, _)| end <= line + column)].last();
        line + column - grown.map_or(0, |&(_, by)| by)
    }

    fn grown_by(&self) -> usize {
        self.growth.last().map_or(0, |&(_, by)| by)
    }
}

struct OpenBracket<'a> {
    token: Token,
    /// The field whose value it opens.
    key: &'a str,
    items: u64,
}

pub(super) fn screen(scene: &SceneText) -> Result<Screened, Diagnostic> {
    let text = scene.text;
    let mut screened = Screened { text: String::with_capacity(text.len()), growth: Vec::new(), polygons: 0..0 };
    let mut open = Vec::new();
    let mut copied = 0;
    let mut previous = "";
    let mut key = "";
    let mut tokens = Tokens::new(text, 0..text.len());
    while let Some(token) = tokens.next() {
        let written = &text[token.span()];
        let mut replacement: Option<Cow<str>> = None;
        let starts_item = matches!(previous, "," | "[") && token.is_code() && token.kind != Kind::Close;
        if let Some(list) = open.last_mut().filter(|_| starts_item) {
            count_item(scene, list)?;
        }
        match token.kind {
            Kind::Open | Kind::Close => {
                if let [_, OpenBracket { key: "polygons", token: first, .. }] = open[..] {
                    let shift = screened.grown_by();
                    screened.polygons = first.end + shift..token.start + shift;
                }
                nest(scene, &mut open, token, key)?;
            }
            Kind::Colon => key = previous,
            Kind::Comma => key = "",
            Kind::Word if matches!(written, "Fit" | "Pixels" | "Plan") && open.len() == 2 => {
                if tokens.clone().code().next().is_some_and(|next| matches!(next.kind, Kind::Comma | Kind::Close)) {
                    replacement = Some(format!("{written}()").into());
                }
            }
            Kind::Word => {
                replacement = in_decimal(written).map(Cow::from);
                let number = replacement.as_deref().map_or(written, str::trim_start);
                if key == "version" && open.len() == 1 {
                    check_version(scene, token, number)?;
                }
                check_number(scene, token, number)?;
            }
            Kind::String if key == "path" && written.starts_with('"') && written.contains('\\') => {
                replacement = Some(with_slashes(written).into());
            }
            Kind::OddBlank if written == "\r" => replacement = Some("\n".into()),
            Kind::OddBlank => replacement = Some(" ".repeat(written.len()).into()),
            Kind::Unclosed => return Err(unclosed(scene, token)),
            Kind::Stray => return Err(stray(scene, token)),
            Kind::String | Kind::Comment | Kind::Attribute => {}
        }
        if let Some(replacement) = replacement {
            screened.text.extend([&text[copied..token.start], &replacement]);
            copied = token.end;
            if replacement.len() > written.len() {
                screened.growth.push((screened.text.len(), screened.text.len() - copied));
            }
        }
        if token.is_code() {
            previous = written;
        }
    }
    if let Some(OpenBracket { token, .. }) = open.pop() {
        let cause = format!("this `{}` is never closed", &text[token.span()]);
        return Err(scene.error(token.span(), cause).help(format!("add its `{}`", closing(&text[token.span()]))));
    }
    if previous.is_empty() {
        return Err(scene.error(0..0, "the scene file is empty").help("`zstep new FILE.ron` writes one to start from"));
    }
    screened.text.extend([&text[copied..], "\n"]);
    Ok(screened)
}

fn closing(bracket: &str) -> &'static str {
    if bracket == "(" { ")" } else { "]" }
}

fn nest<'a>(scene: &SceneText, open: &mut Vec<OpenBracket<'a>>, token: Token, key: &'a str) -> Result<(), Diagnostic> {
    let bracket = &scene.text[token.span()];
    if token.kind == Kind::Close {
        let Some(opener) = open.pop().map(|opener| opener.token) else {
            return Err(scene.error(token.span(), format!("this `{bracket}` closes nothing")).help("remove it"));
        };
        let wanted = closing(&scene.text[opener.span()]);
        if bracket != wanted {
            let line = scene.error(opener.span(), "").line().unwrap_or_default();
            let help = format!("the `{}` on line {line} is still open", &scene.text[opener.span()]);
            return Err(scene.error(token.span(), format!("expected `{wanted}` but found `{bracket}`")).help(help));
        }
        return Ok(());
    }
    if open.len() == MAX_DEPTH {
        let cause = format!("the nesting is past a limit: brackets may be at most {MAX_DEPTH} deep");
        return Err(scene.error(token.span(), cause).help("no scene needs more than 6 levels"));
    }
    open.push(OpenBracket { token, key, items: 0 });
    Ok(())
}

/// Parsing an overlong list only to refuse it would take seconds and gigabytes.
fn count_item(scene: &SceneText, list: &mut OpenBracket) -> Result<(), Diagnostic> {
    list.items += 1;
    let (whole, limit, parts, help) = match list.key {
        _ if list.items <= MAX_CORNERS as u64 => return Ok(()),
        "points" | "outline" => ("a polygon", MAX_CORNERS as u64, "vertices", "split it into several polygons"),
        _ => ("a list", MAX_COPIES, "items", "move faces into a model file, or split the scene"),
    };
    if list.items > limit {
        let cause = format!("{whole} may have at most {} {parts}", count(limit));
        return Err(scene.error(list.token.span(), cause).help(help));
    }
    Ok(())
}

/// Comes before all else, since a later version may have fields that this one would call mistakes.
fn check_version(scene: &SceneText, token: Token, written: &str) -> Result<(), Diagnostic> {
    if written.parse().is_ok_and(|version: f64| version != 1.0) {
        let cause = format!("the scene has format version {}, and this zstep reads version 1", harmless(written, 20));
        return Err(scene.error(token.span(), cause).help("use a newer zstep, or write `version: 1`"));
    }
    Ok(())
}

/// The `ron` crate reads `0xff`, `0o17`, `0b11` and `7u8` only where a whole number is wanted, and most here are reals.
/// The answer is at least as long as the word.
fn in_decimal(word: &str) -> Option<String> {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (radix, rest) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (16, &unsigned[2..]),
        [b'0', b'o', ..] => (8, &unsigned[2..]),
        [b'0', b'b', ..] => (2, &unsigned[2..]),
        [b'0'..=b'9', ..] if unsigned.contains(['i', 'u']) => (10, unsigned),
        _ => return None,
    };
    let (digits, suffix) = rest.split_at(rest.find(['i', 'u']).unwrap_or(rest.len()));
    let has_valid_suffix = suffix.is_empty() || ["8", "16", "32", "64", "128"].contains(&&suffix[1..]);
    let is_valid = has_valid_suffix && !digits.starts_with(['_', '+']);
    let number = u128::from_str_radix(&digits.replace('_', ""), radix).ok().filter(|_| is_valid)?;
    let sign = if word.starts_with('-') { "-" } else { "" };
    Some(format!("{:>1$}", format!("{sign}{number}"), word.len()))
}

fn check_number(scene: &SceneText, token: Token, written: &str) -> Result<(), Diagnostic> {
    if written.len() < 100 && !written.bytes().any(|byte| byte.is_ascii_alphabetic()) {
        return Ok(());
    }
    let number = written.trim_end_matches("f32").trim_end_matches("f64").replace('_', "").parse::<f64>();
    let largest = if written.ends_with("f32") { f32::MAX.into() } else { MAX_MAGNITUDE };
    if number.is_ok_and(|number| number.is_nan() || number.abs() > largest) {
        let cause = format!("`{}` is not a usable number", harmless(written, 40));
        return Err(scene.error(token.span(), cause).help("a number must be finite, and at most 1e100 in size"));
    }
    Ok(())
}

/// In a path pasted from Windows, `\t` or `\m` starts a name and is no escape.
fn with_slashes(string: &str) -> String {
    let fix = |part: &str| {
        let letters = part.char_indices().map(|(at, character)| match character {
            '\\' if !part[at..].starts_with("\\\"") && !part[at..].starts_with("\\u{") => '/',
            _ => character,
        });
        letters.collect::<String>()
    };
    string.split("\\\\").map(fix).collect::<Vec<_>>().join("\\\\")
}

/// A lost quote pairs all later ones wrongly, so the first string that runs over a line end is the one to blame.
fn runaway_string(scene: &SceneText, before: Token) -> Option<Token> {
    let last = Tokens::new(scene.text, 0..before.start).filter(|token| token.kind == Kind::String);
    let mut runaways = last.filter(|token| scene.text[token.span()].contains(['\n', '\r']));
    // A string that is meant to have several lines is followed by a comma or a bracket.
    runaways.find(|token| !scene.text[token.end..].trim_start().starts_with([',', ')']))
}

fn unclosed(scene: &SceneText, token: Token) -> Diagnostic {
    let token = runaway_string(scene, token).unwrap_or(token);
    let (what, end) = match scene.text.as_bytes()[token.start] {
        b'/' => ("comment", "*/"),
        b'#' => ("attribute", "]"),
        _ => ("string", "\""),
    };
    scene.error(token.span(), format!("this {what} is never closed")).help(format!("end it with `{end}`"))
}

fn stray(scene: &SceneText, token: Token) -> Diagnostic {
    if let Some(string) = runaway_string(scene, token) {
        return unclosed(scene, string);
    }
    let character = scene.text[token.span()].chars().next().unwrap_or_default();
    let plain = match character {
        // Full-width forms, as East Asian keyboards type them.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(character) - 0xfee0),
        '\'' | '“' | '”' | '„' | '‘' | '’' | '«' | '»' => Some('"'),
        '−' | '–' | '—' => Some('-'),
        '、' | ';' => Some(','),
        '。' => Some('.'),
        '=' => Some(':'),
        '{' => Some('('),
        '}' => Some(')'),
        '【' => Some('['),
        '】' => Some(']'),
        _ => None,
    };
    let help = match (plain, character) {
        (Some(plain), _) => format!("write a plain `{plain}` instead"),
        (_, '#') => "a comment starts with `//`, and a colour stands in quotes: \"#rrggbb\"".to_owned(),
        (_, '/' | '*') => "write a decimal number, as RON does no arithmetic; a path stands in quotes".to_owned(),
        _ => "remove it, or put the text in double quotes".to_owned(),
    };
    scene.error(token.span(), format!("unexpected character `{character}` (U+{:04X})", u32::from(character))).help(help)
}
