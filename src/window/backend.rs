//! macroquad's window and event loop, joined to egui.

use std::cell::RefCell;
use std::rc::Rc;

use egui_miniquad::EguiMq;
use macroquad::input::utils::{register_input_subscriber, repeat_all_miniquad_input};
use macroquad::miniquad::{self, EventHandler, KeyCode, KeyMods, MouseButton};
use macroquad::window::{InternalGlContext, next_frame};

use super::Launch;
use super::app::App;
use crate::registry::Registry;

/// Runs until the window is closed. With a screenshot, an error that the window shows is also the result.
#[cfg(not(target_arch = "wasm32"))]
pub fn open(registry: Registry, launch: Launch) -> Result<(), String> {
    open_in(Desktop, registry, launch)
}

/// What surrounds the window: a desktop, or a web page.
pub trait Host: 'static {
    /// Runs one frame of the window.
    fn update(&mut self, app: &mut App, context: &egui::Context);
}

struct Desktop;

impl Host for Desktop {
    fn update(&mut self, app: &mut App, context: &egui::Context) {
        app.update(context, miniquad::window::dpi_scale());
    }
}

/// In a page this returns at once, and the browser calls for the frames.
pub fn open_in(host: impl Host, registry: Registry, launch: Launch) -> Result<(), String> {
    super::display::require_display()?;
    let miniquad_conf = miniquad::conf::Conf {
        window_title: "zstep".into(),
        window_width: 1440,
        window_height: 900,
        high_dpi: true,
        icon: None,
        platform: miniquad::conf::Platform { blocking_event_loop: true, linux_wm_class: "zstep", ..Default::default() },
        ..Default::default()
    };
    let update_on = macroquad::conf::UpdateTrigger {
        key_down: true,
        mouse_down: true,
        mouse_up: true,
        mouse_motion: true,
        mouse_wheel: true,
        touch: true,
        specific_key: None,
    };
    let conf = macroquad::conf::Conf {
        miniquad_conf: super::display::fit_to_screen(miniquad_conf),
        update_on: Some(update_on),
        ..Default::default()
    };
    let outcome = Rc::new(RefCell::new(Ok(())));
    let result = Rc::clone(&outcome);
    macroquad::Window::from_config(conf, async move {
        let ended = run(host, registry, launch).await;
        *result.borrow_mut() = ended;
    });
    #[cfg(not(target_arch = "wasm32"))]
    crate::task::wait_for_cancelled();
    outcome.replace(Ok(()))
}

#[allow(unsafe_code, reason = "macroquad has no safe way to the rendering context, which egui's painter needs")]
fn gl() -> InternalGlContext<'static> {
    // SAFETY: this runs on macroquad's own thread, and no caller keeps the result across another call to macroquad.
    unsafe { macroquad::window::get_internal_gl() }
}

async fn run(mut host: impl Host, registry: Registry, mut launch: Launch) -> Result<(), String> {
    let screenshot = launch.screenshot.take();
    let (subscriber, mut input) = (register_input_subscriber(), Input(EguiMq::new(gl().quad_context)));
    let mut app = App::new(input.0.egui_ctx(), registry, launch);
    let (mut calm_frames, mut asks_before_closing) = (0, false);
    loop {
        repeat_all_miniquad_input(&mut input, subscriber);
        if macroquad::input::is_quit_requested() {
            app.ask_to_quit();
        }
        macroquad::input::get_dropped_files().into_iter().take(1).for_each(|file| app.drop_file(file.path, file.bytes));
        let egui = &mut input.0;
        egui.run(gl().quad_context, |_, context| host.update(&mut app, context));
        gl().flush();
        egui.draw(gl().quad_context);

        // egui lays some things out over several frames.
        calm_frames = if app.is_busy() { 0 } else { calm_frames + 1 };
        #[cfg(not(target_arch = "wasm32"))]
        if let Some(path) = screenshot.clone().filter(|_| calm_frames > 4) {
            crate::files::write_all(vec![(path, grab().png())])?;
            return app.trouble().map_or(Ok(()), Err);
        }
        // A request to close that macroquad holds back wakes no frame, so it must then be polled for. That cannot be
        // undone, and so waits for the first edit.
        if app.document.is_edited() && !super::IN_PAGE {
            macroquad::input::prevent_quit();
            asks_before_closing = true;
        }
        if app.has_quit() {
            return Ok(());
        }
        if calm_frames <= 1 || screenshot.is_some() || egui.egui_ctx().has_requested_repaint() {
            miniquad::window::schedule_update();
        } else {
            app.before_sleep();
            super::display::before_sleep(asks_before_closing);
        }
        next_frame().await;
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn grab() -> crate::picture::Image {
    let screen = macroquad::texture::get_screen_data();
    let rows = screen.get_image_data().chunks(screen.width.into()).rev();
    crate::picture::Image::new(screen.width, screen.height, rows.flatten().map(|&[r, g, b, _]| [r, g, b, 255]))
}

struct Input(EguiMq);

/// X11 reports the modifiers as they were before the key, so a modifier's own key would be missed, or stick.
fn after(key: KeyCode, down: bool, mut modifiers: KeyMods) -> KeyMods {
    match key {
        KeyCode::LeftShift | KeyCode::RightShift => modifiers.shift = down,
        KeyCode::LeftControl | KeyCode::RightControl => modifiers.ctrl = down,
        KeyCode::LeftAlt | KeyCode::RightAlt => modifiers.alt = down,
        KeyCode::LeftSuper | KeyCode::RightSuper => modifiers.logo = down,
        _ => {}
    }
    modifiers
}

impl EventHandler for Input {
    fn update(&mut self) {}

    fn draw(&mut self) {}

    fn mouse_motion_event(&mut self, x: f32, y: f32) {
        self.0.mouse_motion_event(x, y);
    }

    fn mouse_wheel_event(&mut self, dx: f32, dy: f32) {
        // X11 counts notches; the other platforms count about a hundredth of one.
        let notch = if cfg!(target_os = "linux") { 1.0 } else { 100.0 };
        self.0.mouse_wheel_event(dx / notch, dy / notch);
    }

    fn mouse_button_down_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.0.mouse_button_down_event(button, x, y);
    }

    fn mouse_button_up_event(&mut self, button: MouseButton, x: f32, y: f32) {
        self.0.mouse_button_up_event(button, x, y);
    }

    fn char_event(&mut self, character: char, _: KeyMods, _: bool) {
        self.0.char_event(character);
    }

    fn key_down_event(&mut self, key: KeyCode, modifiers: KeyMods, _: bool) {
        self.0.key_down_event(if key == KeyCode::KpEnter { KeyCode::Enter } else { key }, after(key, true, modifiers));
    }

    fn key_up_event(&mut self, key: KeyCode, modifiers: KeyMods) {
        self.0.key_up_event(key, after(key, false, modifiers));
    }
}
