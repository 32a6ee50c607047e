//! The tables that only `zstep tables` prints.

pub mod exam;
pub mod grids;
