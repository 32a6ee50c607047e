//! The Edit tab: drawing and changing a scene.

mod canvas;
mod file_panel;
mod objects;
mod properties;
mod tour;

use egui::{Key, Rect, ScrollArea, Ui};

use super::Tab;
use crate::window::commands::{Command, EditCommand};
use crate::window::state::WindowState;
use crate::window::widgets::Screen;
use crate::window::widgets::columns::{Side, columns};
use crate::window::widgets::controls::stack;

#[derive(Default)]
pub struct EditTab {
    /// The name as it is being typed, which may not be a valid one yet.
    name: String,
}

impl Tab for EditTab {
    fn key(&self, state: &WindowState, key: Key, _: bool) -> Option<Command> {
        let command = match (key, state.is_drawing()) {
            (Key::P, _) => EditCommand::TakePen,
            (Key::Enter, true) => EditCommand::FinishDrawing,
            (Key::Escape, true) => EditCommand::GiveUpDrawing,
            (Key::Backspace | Key::Delete, true) => EditCommand::TakeBackVertex,
            (Key::Backspace | Key::Delete, false) => EditCommand::Remove(state.editor.selection?),
            _ => return None,
        };
        Some(command.into())
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let parts =
            columns(ui, screen, rect, Some(Side("edit-left", "Objects", 0.215)), Side("edit-right", "File", 0.287));
        if let Some(column) = parts.left {
            let ui = &mut stack(ui, "objects", column);
            objects::show(ui, screen);
            ui.separator();
            ScrollArea::both().id_salt("properties").show(ui, |ui| properties::show(ui, screen, &mut self.name));
        }
        if let Some(column) = parts.right {
            file_panel::show(&mut stack(ui, "file", column), screen);
        }
        canvas::show(ui, screen, parts.middle);
    }
}
