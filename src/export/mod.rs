//! A step as a figure, and a range of steps as an animation. It needs no display.

mod animation;
mod encode;
mod output;
mod page;
pub mod svg;

pub use animation::frames;
pub use encode::{Format, encode};
pub use output::check_outputs;
pub use page::Style;
