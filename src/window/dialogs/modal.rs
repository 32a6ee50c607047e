use egui::{Context, Frame, Id, Key, Modal, Modifiers, Ui};

use crate::window::commands::Command;
use crate::window::widgets::Screen;

/// It lives for as long as its dialog is open.
pub trait DialogView {
    fn show(&mut self, context: &Context, screen: &mut Screen);

    /// Whether it needs frames without any input.
    fn is_busy(&self) -> bool {
        false
    }
}

/// Whether a key was pressed. No widget sees it after this.
pub fn take_key(context: &Context, key: Key) -> bool {
    context.input_mut(|input| input.consume_key(Modifiers::NONE, key))
}

/// A box in front of the window, which Esc closes. Returns whether the window behind it was clicked.
pub fn modal(context: &Context, screen: &mut Screen, name: &str, contents: impl FnOnce(&mut Ui, &mut Screen)) -> bool {
    if take_key(context, Key::Escape) {
        screen.send(Command::CloseDialog);
    }
    let id = Id::new(name);
    let modal = Modal::new(id).area(Modal::default_area(id).fade_in(false));
    let modal = modal.frame(Frame::popup(&context.style()).inner_margin(16));
    modal.show(context, |ui| contents(ui, screen)).backdrop_response.clicked()
}
