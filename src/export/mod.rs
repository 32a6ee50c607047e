//! A step as a figure or as tables, and a range of steps as an animation. It needs no display.

mod animation;
mod chart;
mod encode;
mod output;
mod page;
mod raster;
pub mod sheets;
pub mod svg;

pub use animation::{frames, shots};
pub use chart::ChartPage;
pub use encode::{Format, encode};
pub use output::check_outputs;
pub use page::{Style, has_room_for_numbers};
