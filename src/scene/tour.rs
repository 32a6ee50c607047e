//! A scene's `tour`: the steps at which it stops, each with a few words.

use std::fmt;

use serde::Deserialize;

use super::string::quoted;

/// An item of `tour`. Whether it exists is known only from a run, so loading a scene does not ask.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "Stop", deny_unknown_fields)]
pub struct TourStop {
    pub at: Moment,
    /// How many parts of that step are done.
    pub part: Option<usize>,
    /// By default the scene's own algorithm, and its first camera.
    pub algorithm: Option<String>,
    pub camera: Option<String>,
    /// The pixel that is picked.
    pub pixel: Option<(u16, u16)>,
    /// The ids of its panes. With none: the picture, and the pane that its step changes.
    #[serde(default)]
    pub show: Vec<String>,
    /// The name of a polygon or an edge, which is lit wherever it shows.
    pub mark: Option<String>,
    /// With none, the step's own sentence is shown.
    #[serde(default)]
    pub text: String,
    /// A part of that text, which stands out.
    pub stress: Option<String>,
    /// The fingerprint that the step had when the words were written.
    pub written_for: Option<String>,
}

impl TourStop {
    pub fn is_at_place_of(&self, other: &Self) -> bool {
        (&self.at, self.part, &self.algorithm, &self.camera, self.pixel)
            == (&other.at, other.part, &other.algorithm, &other.camera, other.pixel)
    }

    pub fn has_words(&self) -> bool {
        !self.text.trim().is_empty()
    }
}

/// The steps of one kind, perhaps only those about an object or on a row.
#[derive(Clone, Copy)]
pub struct Happening<'a> {
    pub kind: &'a str,
    pub name: Option<&'a str>,
    pub row: Option<u16>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "at", deny_unknown_fields)]
pub enum Moment {
    Start,
    End,
    Step(usize),
    /// When the row's active tables are ready; with no scan line, when the row is first drawn into.
    Row(u16),
    /// The first step or part of a kind, or the Nth, counted from 1.
    First(String),
    Nth(String, usize),
    /// The first step of which all that is given is true, or the `nth`.
    Where {
        kind: String,
        name: Option<String>,
        row: Option<u16>,
        nth: Option<usize>,
    },
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Where { kind, name, row, nth } = self else { return write!(out, "{self:?}") };
        let fields = [
            Some(format!("kind: {}", quoted(kind))),
            name.as_ref().map(|name| format!("name: {}", quoted(name))),
            row.map(|row| format!("row: {row}")),
            nth.map(|nth| format!("nth: {nth}")),
        ];
        write!(out, "Where({})", fields.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
