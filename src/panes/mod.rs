//! A file or a folder for each thing that a step can show. The window and `export` draw them alike.

mod allowance;
mod buckets;
mod corners;
mod counters;
mod curves;
mod drawings;
mod flight;
mod focus;
mod history;
mod list;
mod lists;
mod outside;
mod pane;
mod picture;
mod plot;
mod pseudocode;
mod pyramid;
mod strip;
mod summary;
mod table_pane;
mod tables;
mod tree;

pub use allowance::Allowance;
pub use corners::Corners;
pub use counters::Counters;
pub use flight::flight;
pub use focus::{Focus, Hover};
pub use history::history;
pub use list::{Kind, SidePanes, kept_structures, side_panes};
pub use outside::plan;
pub use pane::{Action, Gesture, Hotspot, Input, Pane, share_height};
pub use picture::{FEW_FACES, NUMBERED_PIXEL, Picture, has_ghost, mark_pixels, read_out};
pub use plot::DepthPlot;
pub use pseudocode::Pseudocode;
pub use pyramid::PyramidPane;
pub use strip::Strip;
pub use summary::SummaryPane;
#[cfg(not(target_arch = "wasm32"))]
pub use tables::{exam, grids};
