//! A file or a folder for each thing that a step can show. The window and `export` draw them alike.

mod allowance;
mod awaited;
mod counters;
mod drawings;
mod edge_function;
mod faces;
mod focus;
mod framed;
mod history;
mod list;
mod notes;
mod outside;
mod pane;
mod picture;
#[cfg(not(target_arch = "wasm32"))]
mod printed;
mod pseudocode;
mod pyramid;
mod ray;
mod scan_line;
mod scene;
mod scroll;
mod spans;
mod summary;
mod table_pane;
mod times;
mod tree;

pub use allowance::Allowance;
pub use counters::Counters;
pub use faces::Vertices;
pub use focus::{Focus, Hover};
pub use framed::Framed;
pub use history::history;
pub use list::{Kind, SidePanes, all_panes, kept_structures, side_panes};
pub use outside::plan;
pub use pane::{Action, Gesture, Hotspot, Input, Pane, share_height};
pub use picture::{FEW_FACES, NUMBERED_PIXEL, Picture, has_ghost, mark_pixels, read_out};
#[cfg(not(target_arch = "wasm32"))]
pub use printed::{exam, grids};
pub use pseudocode::{Pseudocode, SourcePane};
pub use pyramid::PyramidPane;
pub use scan_line::flight::flight;
pub use scene::{ScenePane, aside};
pub use spans::plot::DepthPlot;
pub use spans::strip::Strip;
pub use summary::SummaryPane;
