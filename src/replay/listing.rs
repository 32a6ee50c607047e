//! An algorithm's pseudocode with its gaps filled, so that it follows the convention and the options.

use zstep_api::{Event, Sweep};

use crate::families::{Ledger, Narrator, case_of};
use crate::run::ChosenAlgorithm;

pub struct Line {
    pub text: String,
    /// The name of the present value that stands beside it.
    pub value: Option<String>,
    /// Its number in the algorithm's own text, some lines of which may be left out here.
    source: usize,
}

pub struct Listing {
    pub lines: Vec<Line>,
    pseudocode: zstep_api::Pseudocode,
}

/// The gaps that stand for a word or a sign.
fn words(narrator: &Narrator) -> Vec<(&'static str, String)> {
    let units = narrator.units;
    let either = |is_first: bool, first: &str, second: &str| if is_first { first } else { second }.to_owned();
    let is_smaller = units.sign() > 0.0;
    let is_centre = units.sample(0) != 0.0;
    // An edge counts on a row whose sample lies from its ymin up to, but not on, its ymax.
    let has_ended = |rows_ahead: i64| {
        let offset = units.sample((rows_ahead * narrator.sweep.step()) as f64);
        let row = if offset == 0.0 { "y".into() } else { format!("y{offset:+}") };
        match narrator.end_label() {
            "ymax" => format!("ymax ≤ {row}"),
            "ymin" => format!("ymin > {row}"),
            _ => "dy = 0".into(),
        }
    };
    vec![
        ("${z}", either(units.is_perspective, "w", "z")),
        ("${depth}", either(units.is_perspective, "1/w", "z")),
        ("${nearer}", either(is_smaller, "<", ">")),
        ("${farther}", either(is_smaller, ">", "<")),
        ("${far}", either(is_smaller, "∞", "-∞")),
        ("${-half}", either(is_centre, "-0.5", "")),
        ("${+half}", either(is_centre, "+0.5", "")),
        ("${direction}", either((narrator.sweep == Sweep::Down) == units.y_up(), "upward", "downward")),
        ("${ended}", has_ended(0)),
        ("${ends}", has_ended(1)),
    ]
}

impl Listing {
    pub fn new(algorithm: &ChosenAlgorithm, narrator: &Narrator) -> Self {
        let about = &narrator.about;
        let mut words: Vec<(String, String)> =
            words(narrator).into_iter().map(|(gap, word)| (gap.into(), word)).collect();
        words.extend(
            about.options.iter().map(|it| (format!("${{#{}}}", it.name), algorithm.options.get(&it.name).into())),
        );
        let chosen = |name: &str| match name {
            "perspective" => Some(narrator.units.is_perspective.into()),
            "back_faces" => Some(narrator.view.culls_back_faces().into()),
            "edge_end" => Some(narrator.units.lists_ymax().into()),
            _ => {
                let value = algorithm.value(name, narrator.view.camera().paper);
                about.options.iter().find(|choice| choice.name == name)?.values.iter().position(|it| it == value)
            }
        };
        let lines = about.pseudocode.lines().iter().zip(1..).filter_map(|(written, source)| {
            let worded = words.iter().fold(written.clone(), |text, (gap, word)| text.replace(gap, word));
            let (text, value) = fill(&worded, chosen);
            (!text.is_empty() || written.is_empty()).then_some(Line { text, value, source })
        });
        Self { lines: lines.collect(), pseudocode: about.pseudocode.clone() }
    }

    /// The line that an event comes from, counted from 1. The ledger is that after the event.
    pub fn line_of(&self, event: &Event, ledger: &Ledger) -> Option<usize> {
        let source = self.pseudocode.line_of_case(event, case_of(event, ledger))?;
        Some(self.lines.partition_point(|line| line.source < source) + 1)
    }
}

/// Fills each `${name: a | b}` with the chosen wording, and takes out `${=value}`. Any other gap stays as it is.
fn fill(line: &str, chosen: impl Fn(&str) -> Option<usize>) -> (String, Option<String>) {
    let mut pieces = line.split("${");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut value = None;
    for piece in pieces {
        let filled = piece.split_once('}').and_then(|(gap, rest)| {
            if let Some(name) = gap.strip_prefix('=') {
                value = Some(name.to_owned());
                return Some(rest.to_owned());
            }
            let (name, wordings) = gap.split_once(':')?;
            Some(format!("{}{rest}", wordings.split('|').nth(chosen(name)?)?.trim()))
        });
        text += &filled.unwrap_or_else(|| format!("${{{piece}"));
    }
    (text.trim_end().to_owned(), value)
}
