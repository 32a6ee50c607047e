use egui::emath::TSTransform;
use egui::{Pos2, Rect, Response, Ui};

use super::Painter;
use crate::figure::{Anchor, Figure, Theme};
use crate::panes::{Allowance, Hover};
use crate::window::commands::Command;
use crate::window::state::WindowState;

/// What a tab, a dialog or a widget is given: the state to read, and a place for its commands.
pub struct Screen<'a> {
    pub state: &'a WindowState,
    pub theme: Theme,
    pub painter: &'a mut Painter,
    pub allowance: &'a Allowance,
    pub commands: Vec<Command>,
    /// What the pointer rests on in this frame. It is lit everywhere in the next.
    pub hover: Hover,
    /// Those of all that has been drawn in this frame.
    pub anchors: Vec<(Anchor, Pos2)>,
}

impl<'a> Screen<'a> {
    pub fn new(state: &'a WindowState, painter: &'a mut Painter, allowance: &'a Allowance) -> Self {
        let theme = state.theme;
        Self { state, theme, painter, allowance, commands: Vec::new(), hover: Hover::default(), anchors: Vec::new() }
    }

    pub fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    /// Sends a command if a control has been clicked.
    pub fn on_click(&mut self, control: Response, command: impl Into<Command>) {
        if control.clicked() {
            self.send(command);
        }
    }

    /// Sends the command for a choice, if one has been made.
    pub fn on_choice<T, C: Into<Command>>(&mut self, choice: Option<T>, command: impl FnOnce(T) -> C) {
        self.commands.extend(choice.map(|choice| command(choice).into()));
    }

    /// Lets `describe` fill a figure within a rectangle, and paints it.
    pub fn draw<T>(&mut self, ui: &Ui, rect: Rect, describe: impl FnOnce(&mut Figure) -> T) -> T {
        let mut figure = Figure::new(self.theme, rect);
        let result = describe(&mut figure);
        self.anchors.append(&mut figure.anchors);
        self.painter.paint(ui, figure);
        result
    }

    /// The same for a figure that is then enlarged and moved.
    pub fn draw_placed<T>(
        &mut self,
        ui: &Ui,
        rect: Rect,
        place: TSTransform,
        describe: impl FnOnce(&mut Figure) -> T,
    ) -> T {
        self.draw(ui, place * rect, |figure| figure.placed(rect, place, describe))
    }
}
