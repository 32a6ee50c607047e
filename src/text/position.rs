//! A place in a run: a step, or a part of one.

use std::fmt;
use std::str::FromStr;

use super::{arguments, count};

/// It is written `N`, `N.K` or `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub step: usize,
    /// How many of the step's parts are done, while it is looked into.
    pub part: Option<usize>,
}

impl Position {
    pub const END: Self = Self { step: usize::MAX, part: None };

    /// For a reader, with its thousands set apart.
    pub fn in_words(self) -> String {
        count(self.step) + &self.suffix()
    }

    /// `.K` within a step, and else nothing.
    fn suffix(self) -> String {
        self.part.map_or(String::new(), |part| format!(".{part}"))
    }
}

impl From<usize> for Position {
    fn from(step: usize) -> Self {
        Self { step, part: None }
    }
}

impl FromStr for Position {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let read = || match text.split_once('.') {
            None => arguments::step(text).ok().map(Self::from),
            Some(("end", _)) => None,
            Some((step, part)) => Some(Self { step: arguments::step(step).ok()?, part: Some(part.parse().ok()?) }),
        };
        read().ok_or_else(|| "write a step's number, or `end`; 41.4 is step 41 with its first 4 parts done".into())
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.step, self.suffix())
    }
}
