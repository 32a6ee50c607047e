//! The Fast tab: the algorithm live at full speed, and timings of the same view.

mod growth;
mod ranking;
mod timings;

use egui::{Align, Align2, CursorIcon, Key, Rect, Ui, Vec2, vec2};
use zstep_api::MAX_SIDE;

use super::Tab;
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{MARGIN, pen, sans};
use crate::platform::available_threads;
use crate::text::{count, millis, pluralize};
use crate::window::TabId;
use crate::window::commands::{Command, ViewCommand};
use crate::window::state::WindowState;
use crate::window::widgets::Screen;
use crate::window::widgets::columns::{Side, columns_around};
use crate::window::widgets::controls::{caption, stack};
use crate::window::widgets::messages::messages;
use crate::window::widgets::picture_view::{steer, toolbar};

#[derive(Default)]
pub struct FastTab {
    /// Where the live picture stood in the frame before.
    picture: Option<Rect>,
}

impl Tab for FastTab {
    fn key(&self, state: &WindowState, key: Key, _: bool) -> Option<Command> {
        match key {
            Key::Space => Some(ViewCommand::Turntable(!state.fast.turntable).into()),
            Key::F => Some(ViewCommand::ShowTab(TabId::Step).into()),
            _ => None,
        }
    }

    fn show(&mut self, ui: &Ui, screen: &mut Screen, rect: Rect) {
        let side = Side("fast-right", timings::TITLE, 0.36);
        let parts = columns_around(ui, screen, rect, None, side, self.picture.unwrap_or(Rect::NOTHING));
        let stage = toolbar(ui, screen, parts.middle, tools);
        let stage = messages(ui, screen, stage, Align::Min);
        self.picture = live_picture(ui, screen, stage);
        if let Some(column) = parts.right {
            timings::show(ui, screen, column);
        }
    }
}

fn tools(ui: &mut Ui, screen: &mut Screen) {
    let state = screen.state;
    let help = "Back to stepping, with this camera (S or F). Shift+click takes this size too.";
    if ui.available_width() > 300.0 && ui.button("Step this view").on_hover_text(help).clicked() {
        if ui.input(|input| input.modifiers.shift) {
            screen.send(ViewCommand::Size(state.live_viewpoint().size));
        }
        screen.send(ViewCommand::ShowTab(TabId::Step));
    }
    let mut turns = state.fast.turntable;
    if ui.checkbox(&mut turns, "Turntable").on_hover_text("Space").changed() {
        screen.send(ViewCommand::Turntable(turns));
    }
    let mut uses_all = state.fast.all_threads;
    if available_threads() > 1 && ui.available_width() > 85.0 {
        let checkbox = ui.checkbox(&mut uses_all, pluralize(available_threads(), "thread"));
        if checkbox.on_hover_text("For the algorithms that can use them").changed() {
            screen.send(ViewCommand::AllThreads(uses_all));
        }
    }
}

/// Returns where the picture stands, if there is one.
fn live_picture(ui: &Ui, screen: &mut Screen, rect: Rect) -> Option<Rect> {
    let state = screen.state;
    let frames = &state.frames;
    let (room, status) = rect.split_top_bottom_at_y(rect.bottom() - 76.0);
    let room = room.shrink2(vec2(MARGIN, 4.0));
    steer(ui, screen, room).0.on_hover_cursor(CursorIcon::Grab);
    // It keeps the scene's shape, so that stepping shows this very view.
    let port = Viewport::new(room, state.viewpoint.frame(), Zoom::default(), state.viewpoint.y_up());
    let window = port.window;
    let size = (window.size() * ui.pixels_per_point()).round().clamp(Vec2::splat(1.0), Vec2::splat(MAX_SIDE.into()));
    let size = (size.x as u16, size.y as u16);
    if state.fast.room != Some(size) {
        screen.send(ViewCommand::LiveSize(size));
    }
    let timing = match frames.frame_ms() {
        Some(ms @ 500.0..) => format!("{} a frame", millis(ms)),
        Some(ms) => {
            format!("{} a frame, or {} frames a second", millis(ms), count((1000.0 / ms.max(1e-3)).round() as u64))
        }
        None if frames.is_busy() => "Drawing the first frame…".into(),
        None => String::new(),
    };
    screen.draw(ui, rect, |figure| {
        if let Some(frame) = &frames.frame {
            port.show(figure, &frame.image);
        }
        figure.frame(window, pen(1.0, figure.theme.rule));
        let font = sans((room.width() / 22.0).min(21.0));
        figure.text(status.min + vec2(MARGIN, 6.0), Align2::LEFT_TOP, timing, font, figure.theme.accent);
    });
    let faces = pluralize(state.viewpoint.scene.world.face_count(), "face");
    let shown = |rate| format!(" With shading and display, {rate:.0} a second reach the screen.");
    let shown = frames.shown_rate().filter(|rate| *rate >= 1.0).map_or(String::new(), shown);
    let (width, height) =
        frames.frame.as_ref().map_or(state.live_viewpoint().size, |frame| frame.request.viewpoint.size);
    let detail = format!("Visibility of {faces} at {width} × {height}.{shown} Drag to orbit; W walks.");
    caption(&mut stack(ui, "detail", status.with_min_y(status.top() + 29.0)), &screen.theme, detail);
    frames.frame.is_some().then_some(window)
}
