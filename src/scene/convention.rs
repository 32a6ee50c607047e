//! How a course reads its numbers.

use std::fmt;

use serde::Deserialize;
use zstep_api::Paper;

/// It holds in every convention, since rows always have the scene's y.
pub const EDGE_RULE: &str =
    "A sample on an edge is inside if the polygon lies right of that edge, or at a horizontal edge, towards larger y.";

/// A scene's `convention`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Convention {
    pub y: YAxis,
    pub samples: Samples,
    pub nearer: Nearer,
    pub edge_end: EdgeEnd,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename = "y")]
pub enum YAxis {
    #[default]
    Down,
    Up,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename = "samples")]
pub enum Samples {
    #[default]
    #[serde(alias = "Center")]
    Centre,
    Integer,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename = "nearer")]
pub enum Nearer {
    #[default]
    Smaller,
    Larger,
}

/// What a table says about an edge's end: the rows that are left, or its y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename = "edge_end")]
pub enum EdgeEnd {
    #[default]
    Dy,
    YMax,
}

impl Convention {
    /// The part of it that changes the picture.
    pub fn paper(self) -> Paper {
        let mut paper = Paper::default();
        paper.y_up = self.y == YAxis::Up;
        paper.integer_samples = self.samples == Samples::Integer;
        paper.larger_is_nearer = self.nearer == Nearer::Larger;
        paper
    }

    /// Each field with its value, as RON.
    pub fn fields(self) -> [(&'static str, String); 4] {
        [
            ("y", format!("{:?}", self.y)),
            ("samples", format!("{:?}", self.samples)),
            ("nearer", format!("{:?}", self.nearer)),
            ("edge_end", format!("{:?}", self.edge_end)),
        ]
    }
}

impl Convention {
    /// From the longest to the shortest.
    pub fn wordings(&self) -> [String; 3] {
        let y = if self.y == YAxis::Up { "up" } else { "down" };
        let samples = if self.samples == Samples::Integer { "integer" } else { "centre" };
        let nearer = if self.nearer == Nearer::Larger { "larger" } else { "smaller" };
        [
            format!("y {y} · {samples} samples · {nearer} z nearer"),
            format!("y {y} · {samples} · {nearer} z"),
            format!("y {y}"),
        ]
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.wordings()[0])
    }
}
