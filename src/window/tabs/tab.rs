use egui::{Event, Key, Rect, Ui};

use crate::window::commands::Command;
use crate::window::state::WindowState;
use crate::window::widgets::Screen;

/// A tab keeps only what concerns nobody else: its panes, and how they are scrolled.
pub trait Tab {
    /// Draws it into all of the window below the top bar.
    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect);

    /// What a key does here, ahead of what it does everywhere.
    fn key(&self, state: &WindowState, key: Key, shift: bool) -> Option<Command>;

    #[cfg(target_arch = "wasm32")]
    fn caption(&self) -> &str {
        ""
    }

    /// Whether a key keeps its usual meaning, though a field has the focus.
    fn passes_field(&self, _state: &WindowState, _event: &Event) -> bool {
        false
    }
}
