//! The window with no display: the real tabs, driven by clicks and keys. `src/lib.rs` includes this, so that it can
//! see private modules.

mod blackboard;
mod culling;
mod desktop;
mod diagnosis;
mod driver;
mod edits;
mod exercises;
mod files;
mod keys;
mod models;
mod panes;
mod pencil;
mod practice;
mod questions;
mod runs;
mod tables;
mod timings;
mod tours;
mod walk;
