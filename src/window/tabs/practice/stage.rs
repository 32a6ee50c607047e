//! The middle of the Practice tab: the picture, under its convention.

use egui::{Rect, Ui, vec2};

use super::picking::Picking;
use crate::figure::viewport::{RULERS, Zoom};
use crate::panes::{Focus, Hover, Input, Pane, Picture, read_out};
use crate::replay::Replay;
use crate::window::commands::ViewCommand;
use crate::window::state::PracticeSession;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::{caption, from_the_right, row};
use crate::window::widgets::picture_view::{input, picture_room, steer};

const TOOLBAR: f32 = 34.0;

#[derive(Default)]
pub struct Stage {
    picture: Picture,
    picking: Picking,
}

impl Stage {
    pub fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect, session: &PracticeSession, focus: &Focus) {
        let replay = &screen.state.playback.first.replay;
        let (bar, rect) = rect.split_top_bottom_at_y(rect.top() + TOOLBAR);
        toolbar(&mut row(ui, "toolbar", bar.translate(vec2(0.0, 2.0))), screen, replay, focus);
        let room = picture_room(rect);
        let input = Input { focus, ..input(ui, screen, replay, room) };
        let (response, port) = steer(ui, screen, room);
        screen.draw(ui, room.expand2(RULERS), |figure| self.picture.draw(figure, room, &input));
        if let Some((pixel, highlight)) = response.hover_pos().and_then(|pointer| self.picture.at(&input, pointer)) {
            screen.hover = Hover { highlight, pixel: Some(pixel) };
        }
        self.picking.show(ui, screen, &response, &port, session);
    }
}

/// What is under the pointer, or else the convention that all answers are in.
fn toolbar(ui: &mut Ui, screen: &mut Screen, replay: &Replay, focus: &Focus) {
    let theme = screen.theme;
    from_the_right(ui, |ui| {
        if focus.zoom.factor > 1.0 && ui.button("Reset").on_hover_text("The whole picture (Z)").clicked() {
            screen.send(ViewCommand::Zoom(Zoom::default()));
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            let convention = || replay.viewpoint.paper().map(|_| replay.narrator.units.convention.to_string());
            caption(ui, &theme, read_out(replay, focus).or_else(convention).unwrap_or_default());
        });
    });
}
