//! The window with no display: the real tabs, driven by clicks and keys. `src/lib.rs` includes this, so that it can
//! see private modules.

mod arranging;
mod cancellation;
mod culling;
mod diagnosis;
mod driver;
mod edits;
mod exercise_seeds;
mod exercise_solver;
mod exercises;
mod files;
mod handed_files;
mod keyboard_layouts;
mod layout_and_dialogs;
mod lesson_layout;
mod lessons;
mod models;
mod no_lost_edits;
mod panes;
mod practice;
mod questions;
mod scan_line_tables;
mod step_tab;
mod timings;
mod tours;
mod typing;
mod unfolding;
