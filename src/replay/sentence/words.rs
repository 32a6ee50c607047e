//! What sentences are made of.

use zstep_api::Rect;

/// A sentence in three parts, of which the middle one is its point.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(pub [String; 3]);

impl std::fmt::Display for Sentence {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0.concat())
    }
}

macro_rules! say {
    ($before:literal, $point:literal, $after:literal) => {
        Sentence([format!($before), format!($point), format!($after)])
    };
}

pub(super) use say;

pub fn columns(x0: u16, x1: u16) -> String {
    if x1 <= x0.saturating_add(1) { format!("x = {x0}") } else { format!("x = {x0} to {}", x1 - 1) }
}

pub fn area(area: Rect) -> String {
    format!("{} × {} pixels from ({}, {})", area.width(), area.height(), area.x0, area.y0)
}
