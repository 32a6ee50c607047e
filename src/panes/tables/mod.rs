//! The rows of each table that a plugin can declare.

pub mod active_edges;
pub mod classified;
mod columns;
pub mod own;
pub mod polygons;
mod sweep;
