//! A file or a folder for each thing that a step can show. The window and `export` draw them alike.

mod counters;
mod focus;
mod history;
mod list;
mod outside;
mod pane;
mod picture;
mod plot;
mod pseudocode;
mod pyramid;
mod table_pane;
mod tables;

pub use counters::Counters;
pub use focus::{Focus, Hover};
pub use history::history;
pub use list::{Kind, side_panes};
pub use pane::{Action, Gesture, Hotspot, Input, Pane, share_height};
pub use picture::{FEW_FACES, Picture, mark_pixels, read_out};
pub use plot::DepthPlot;
pub use pseudocode::Pseudocode;
