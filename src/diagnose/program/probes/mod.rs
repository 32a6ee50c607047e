//! The small scenes that a program is tried on.

mod crowds;
pub mod hiding;
mod list;
pub mod perspective;
mod shape;
pub mod single;

pub use list::{Probe, probe, probes};
pub use shape::{Case, FARTHEST, Shape};
