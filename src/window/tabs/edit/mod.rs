//! The Edit tab: a scene's objects, its pictures and its text, each of which changes the others.

mod canvas;
mod fields;
mod notes;
mod objects;
mod overview;
mod text;

use egui::{Align, Key, Rect, ScrollArea, Ui};
#[cfg(target_arch = "wasm32")]
pub use notes::verdicts_in_words;

use super::Tab;
use crate::window::commands::{Command, EditCommand};
use crate::window::state::WindowState;
use crate::window::widgets::Screen;
use crate::window::widgets::columns::{Side, columns, splitter};
use crate::window::widgets::controls::stack;
use crate::window::widgets::messages::messages;

#[derive(Default)]
pub struct EditTab {
    objects: objects::ObjectList,
    canvas: canvas::Canvas,
    text: text::TextPane,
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
        let state = screen.state;
        let mut parts =
            columns(ui, screen, rect, Some(Side("edit-left", "Objects", 0.2)), Side("edit-text", "Text", 0.37));
        // They come and go during a drag, so they stand where they move neither the picture nor the text.
        let beside = parts.right.as_mut().or(parts.left.as_mut()).unwrap_or(&mut parts.middle);
        *beside = messages(ui, screen, *beside, Align::Max);
        if let Some(column) = parts.right {
            self.text.show(ui, screen, column);
        }
        if let Some(column) = parts.left {
            let ui = &mut stack(ui, "objects", column);
            self.objects.show(ui, screen);
            ui.separator();
            ScrollArea::vertical().id_salt("fields").auto_shrink(false).show(ui, |ui| fields::show(ui, screen));
        }
        let middle = parts.middle;
        if state.is_on_paper() {
            self.canvas.show_paper(ui, screen, middle);
        } else if state.is_picture_maximized() {
            self.canvas.show_camera(ui, screen, middle);
        } else {
            const ID: &str = "edit-overview";
            let height = state.settings.sizes.get(ID).copied().unwrap_or(middle.height() * 0.56);
            let (upper, lower) =
                middle.split_top_bottom_at_y(middle.top() + height.min(middle.height() - 100.0).max(100.0));
            overview::show(ui, screen, upper);
            self.canvas.show_camera(ui, screen, lower);
            splitter(ui, screen, ID, [lower.left_top(), lower.right_top()], |at| at.y - middle.top());
        }
    }
}
