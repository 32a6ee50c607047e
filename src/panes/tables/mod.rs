//! The rows of each table: those that a plugin can declare, and those that only `zstep tables` prints.

pub mod active_edges;
pub mod classified;
mod columns;
#[cfg(not(target_arch = "wasm32"))]
pub mod exam;
#[cfg(not(target_arch = "wasm32"))]
pub mod grids;
pub mod own;
pub mod polygons;
pub mod ray;
pub mod sums;
pub mod triangle;

pub use columns::course;
