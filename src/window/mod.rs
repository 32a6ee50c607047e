//! The window. Tabs, dialogs and widgets read the state and return commands, which are applied between frames.

pub mod commands;
mod dialogs;
mod launch;
pub mod shell;
pub mod state;
mod tabs;
mod widgets;

pub use launch::{Launch, TabId};
#[cfg(not(target_arch = "wasm32"))]
pub use shell::open;
#[cfg(target_arch = "wasm32")]
pub use shell::open_in_page;
