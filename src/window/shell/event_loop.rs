//! macroquad's window and event loop, joined to egui.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Context, OutputCommand};
use egui_miniquad::EguiMq;
use macroquad::color::Color;
use macroquad::conf::{Conf, UpdateTrigger};
use macroquad::input::utils::{register_input_subscriber, repeat_all_miniquad_input};
use macroquad::miniquad::conf::Platform;
use macroquad::miniquad::{self};
use macroquad::window::{InternalGlContext, clear_background, next_frame};

use super::app::App;
use super::input::InputQueue;
use crate::window::state::{HostRequest, WindowState};

/// What the loop does after a frame.
pub enum Next {
    Draw,
    Sleep,
    End(Result<(), String>),
}

/// What surrounds the window: a desktop, or a web page.
pub trait Host: 'static {
    /// Brings in what has come from outside. Returns the device's pixels to a point.
    fn before_frame(&mut self, app: &mut App, context: &Context) -> f32;

    fn paste(&mut self) -> Option<String>;

    /// Does what the window has asked for. `calm_frames` is how many frames in a row had nothing to do.
    fn after_frame(&mut self, app: &mut App, calm_frames: u32) -> Next;
}

/// Runs until the window is closed. In a page it returns at once, and the browser calls for the frames.
pub fn run_in(host: impl Host, state: WindowState, [window_width, window_height]: [i32; 2]) -> Result<(), String> {
    let miniquad_conf = miniquad::conf::Conf {
        window_title: "zstep".into(),
        window_width,
        window_height,
        high_dpi: true,
        icon: None,
        platform: Platform { blocking_event_loop: true, linux_wm_class: "zstep", ..Default::default() },
        ..Default::default()
    };
    let update_on = Some(UpdateTrigger {
        key_down: true,
        mouse_down: true,
        mouse_up: true,
        mouse_motion: true,
        mouse_wheel: true,
        touch: true,
        specific_key: None,
    });
    let outcome = Rc::new(RefCell::new(Ok(())));
    let result = Rc::clone(&outcome);
    macroquad::Window::from_config(Conf { miniquad_conf, update_on, ..Default::default() }, async move {
        let ended = frames(host, state).await;
        *result.borrow_mut() = ended;
    });
    outcome.replace(Ok(()))
}

#[expect(unsafe_code, reason = "macroquad has no safe way to the rendering context, which egui's painter needs")]
fn gl() -> InternalGlContext<'static> {
    // SAFETY: this runs on macroquad's own thread, and no caller keeps the result across another call to macroquad.
    unsafe { macroquad::window::get_internal_gl() }
}

async fn frames(mut host: impl Host, state: WindowState) -> Result<(), String> {
    let subscriber = register_input_subscriber();
    let mut input = InputQueue::default();
    let mut egui = EguiMq::new(gl().quad_context);
    let mut app = App::new(egui.egui_ctx(), state);
    let mut calm_frames = 0;
    loop {
        repeat_all_miniquad_input(&mut input, subscriber);
        let had_input = !input.is_empty();
        let mut typed = input.feed(&mut egui, || host.paste());
        egui.run(gl().quad_context, |_, context| {
            context.input_mut(|input| input.events.append(&mut typed));
            let density = host.before_frame(&mut app, context);
            app.update(context, density);
            // Text that a field copies goes through the host too, not through miniquad's clipboard.
            for command in context.output_mut(|output| std::mem::take(&mut output.commands)) {
                if let OutputCommand::CopyText(text) = command {
                    app.state.requests.push(HostRequest::Copy(text));
                }
            }
        });
        // Without a graphics card, clearing is far quicker than painting a rectangle.
        let [r, g, b, a] = app.state.theme.panel.to_array();
        clear_background(Color::from_rgba(r, g, b, a));
        gl().flush();
        egui.draw(gl().quad_context);

        let is_calm = !(had_input || app.is_busy() || egui.egui_ctx().requested_repaint_last_pass());
        calm_frames = if is_calm { calm_frames + 1 } else { 0 };
        match host.after_frame(&mut app, calm_frames) {
            Next::End(outcome) => return outcome,
            // egui lays some things out over several frames.
            Next::Sleep if calm_frames > 0 && !egui.egui_ctx().has_requested_repaint() => {}
            _ => miniquad::window::schedule_update(),
        }
        next_frame().await;
    }
}
