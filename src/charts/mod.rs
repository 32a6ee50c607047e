//! Timings as figures, for the Fast tab and for reports.

pub mod bars;
pub mod growth;
mod names;

pub use names::{label, quoted_title};
