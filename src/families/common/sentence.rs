//! What sentences are made of.

use zstep_api::Rect;

use crate::text::from_to;

/// A sentence in three parts, of which the middle one is its point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(pub [String; 3]);

impl std::fmt::Display for Sentence {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0.concat())
    }
}

impl From<String> for Sentence {
    fn from(point: String) -> Self {
        Self([String::new(), point, String::new()])
    }
}

pub fn answer(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.into()
}

macro_rules! say {
    ($before:literal, $point:literal, $after:literal) => {
        Sentence([format!($before), format!($point), format!($after)])
    };
}

pub(crate) use say;

pub fn columns(x0: u16, x1: u16) -> String {
    format!("x = {}", from_to(x0, x1))
}

pub fn area(area: Rect) -> String {
    format!("{} × {} pixels from ({}, {})", area.width(), area.height(), area.x0, area.y0)
}
