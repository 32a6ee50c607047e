//! The notice that fades. It stands in the window's bottom right corner, which no picture reaches into.

use egui::{Align2, Area, Frame, Id, Label, Order, RichText, Sense, Ui, vec2};

use super::Screen;
use crate::window::commands::Command;
use crate::window::state::{Notice, WindowState};

const WIDTH: f32 = 380.0;
/// It stays for so many seconds, and so many more for each character.
const SECONDS: [f64; 2] = [3.0, 0.05];
const FADING_SECONDS: f64 = 0.6;

#[derive(Default)]
pub struct FadingNotice {
    /// The notice on show, and since when it has been left alone.
    shown: Option<(Notice, f64)>,
}

/// Where a picture may reach the corner, the notice takes room among the messages instead. So does a long one.
pub fn fits_corner(state: &WindowState, notice: &Notice, ui: &Ui) -> bool {
    let screen = ui.ctx().screen_rect();
    let lines: usize = notice.text.lines().map(|line| line.chars().count().div_ceil(46)).sum();
    notice.fades && lines <= 3 && !state.is_picture_maximized() && screen.width() >= 1100.0
}

pub fn text_of(notice: &Notice) -> RichText {
    let text = RichText::new(&notice.text);
    if notice.is_code { text.monospace() } else { text.size(13.5) }
}

impl FadingNotice {
    pub fn show(&mut self, ui: &Ui, screen: &mut Screen) {
        let now = ui.input(|input| input.time);
        let notice = screen.state.notice.as_ref().filter(|notice| notice.fades);
        self.shown.take_if(|(shown, _)| Some(&*shown) != notice);
        let Some(notice) = notice else { return };
        let (_, since) = self.shown.get_or_insert_with(|| (notice.clone(), now));
        let left = *since + SECONDS[0] + SECONDS[1] * notice.text.chars().count() as f64 - now;
        // A notice among the messages must not move the picture from under a drag.
        if left < -FADING_SECONDS && !ui.input(|input| input.pointer.any_down()) {
            return screen.send(Command::CloseNotice);
        }
        if left < 0.6 {
            ui.ctx().request_repaint();
        }
        if !fits_corner(screen.state, notice, ui) {
            return;
        }
        let area = Area::new(Id::new("notice")).anchor(Align2::RIGHT_BOTTOM, vec2(-8.0, -6.0)).order(Order::Middle);
        let shown = area.fade_in(false).sense(Sense::CLICK).show(ui.ctx(), |ui| {
            ui.set_opacity((1.0 + left / FADING_SECONDS).clamp(0.0, 1.0) as f32);
            let frame = Frame::NONE.fill(screen.theme.raised).stroke((1.0, screen.theme.faint));
            frame.corner_radius(6).inner_margin(vec2(9.0, 6.0)).show(ui, |ui| {
                ui.set_max_width(WIDTH - 20.0);
                ui.add(Label::new(text_of(notice)).wrap());
            });
        });
        if shown.response.contains_pointer() {
            *since = now;
        }
        screen.on_click(shown.response, Command::CloseNotice);
    }
}
