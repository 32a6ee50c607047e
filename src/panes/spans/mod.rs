//! The depths along one row: as the z-buffer's numbers, and as a plot.

pub mod plot;
pub mod strip;
