//! The parts that tabs and dialogs are made of.

pub mod algorithm_menu;
pub mod columns;
pub mod controls;
pub mod convention;
pub mod lesson_bar;
pub mod messages;
pub mod notice;
mod painter;
pub mod pane_column;
pub mod picture_view;
mod screen;
mod timeline;
pub mod top_bar;
pub mod transport;

pub use painter::Painter;
pub use screen::Screen;
pub use timeline::Timeline;
