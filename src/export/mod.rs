//! A step as a figure or as tables, a range of steps as an animation, and a tour as slides. It needs no display.

mod animation;
mod chart;
mod cutout;
mod encode;
mod output;
mod page;
mod pdf;
mod raster;
pub mod sheets;
mod slides;
pub mod svg;

pub use animation::{frames, shots};
pub use chart::ChartPage;
pub use encode::{Format, encode};
pub use output::check_outputs;
pub use page::{Style, has_room_for_numbers};
pub use slides::slides;
