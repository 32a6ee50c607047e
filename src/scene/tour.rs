//! A scene's `tour`: the steps at which it stops, each with a few words.

use std::fmt;

use serde::Deserialize;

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
    /// The pixel whose history is shown.
    pub pixel: Option<(u16, u16)>,
    #[serde(default)]
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename = "at")]
pub enum Moment {
    Start,
    End,
    Step(usize),
    /// When the row's active tables are ready; with no scan line, when the row is first drawn into.
    Row(u16),
    /// The first step or part of a kind, or the Nth, counted from 1.
    First(String),
    Nth(String, usize),
}

impl fmt::Display for Moment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self:?}")
    }
}
