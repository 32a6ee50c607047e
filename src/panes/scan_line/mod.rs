//! The tables of a scan line, and the sums behind them.

pub mod active_edges;
pub mod buckets;
pub mod classified;
mod columns;
pub mod flight;
pub mod polygons;
pub mod sums;
