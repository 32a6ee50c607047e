//! The window on a desktop: closing, dropped files, the clipboard and screenshots.

use std::path::PathBuf;

use arboard::Clipboard;
use egui::Context;
use macroquad::input::{KeyCode, get_dropped_files, is_key_down, is_quit_requested, prevent_quit};
use macroquad::miniquad::window::{dpi_scale, screen_size};

use super::app::App;
use super::display;
use super::event_loop::{Host, Next, run_in};
use crate::figure::Image;
use crate::platform::{Storage, files, wait_for_cancelled};
use crate::run::Registry;
use crate::window::Launch;
use crate::window::commands::{Command, FileCommand, LayoutCommand};
use crate::window::state::{HostRequest, Leaving, WindowState};

/// Runs until the window is closed. With a screenshot, an error that the window shows is also the result.
pub fn open(registry: Registry, launch: Launch, screenshot: Option<PathBuf>) -> Result<(), String> {
    display::connect().map_err(|cause| {
        let advice = "`zstep render SCENE -o picture.png` needs none, nor do the other commands";
        format!("there is no display to open a window on ({cause}). {advice}")
    })?;
    // A screenshot looks the same for everyone.
    let storage = if screenshot.is_some() { Storage::default() } else { Storage::of_user() };
    let state = WindowState::new(registry, launch, storage, display::wake);
    let size = display::first_size(state.settings.window_size);
    let outcome = run_in(Desktop { screenshot, ..Desktop::default() }, state, size);
    wait_for_cancelled();
    outcome
}

#[derive(Default)]
struct Desktop {
    screenshot: Option<PathBuf>,
    clipboard: Option<Clipboard>,
    /// Text that waits for the keys to be let go, and for how many frames they have been.
    to_copy: Option<(String, u32)>,
    asks_before_closing: bool,
    size: Option<[u16; 2]>,
}

impl Desktop {
    fn clipboard(&mut self) -> Result<&mut Clipboard, arboard::Error> {
        let clipboard = self.clipboard.take().map_or_else(Clipboard::new, Ok)?;
        Ok(self.clipboard.insert(clipboard))
    }

    /// macroquad empties the clipboard in every frame in which Ctrl+C or Ctrl+X is down, so it is written after that.
    fn copy_when_free(&mut self, app: &mut App) {
        if let Some((_, free_frames)) = &mut self.to_copy {
            *free_frames = if is_key_down(KeyCode::C) || is_key_down(KeyCode::X) { 0 } else { *free_frames + 1 };
        }
        if let Some((text, _)) = self.to_copy.take_if(|(_, free_frames)| *free_frames > 1)
            && let Err(error) = self.clipboard().and_then(|clipboard| clipboard.set_text(&text))
        {
            app.send(Command::Complain(format!("The clipboard did not take `{text}`: {error}")));
        }
    }

    fn remember_size(&mut self, app: &mut App) {
        let size = <[f32; 2]>::from(screen_size()).map(|side| (side / dpi_scale()).round() as u16);
        if self.size.replace(size).is_some_and(|before| before != size) && !app.state.is_presenting {
            app.send(LayoutCommand::WindowSize(size));
        }
    }
}

impl Host for Desktop {
    fn before_frame(&mut self, app: &mut App, _: &Context) -> f32 {
        if is_quit_requested() {
            app.send(FileCommand::Leave(Leaving::Quit));
            if !app.state.has_quit {
                display::unminimize();
            }
        }
        let dropped: Vec<PathBuf> = get_dropped_files().into_iter().filter_map(|file| file.path).collect();
        if !dropped.is_empty() {
            app.send(FileCommand::OpenAll(dropped));
        }
        self.remember_size(app);
        dpi_scale()
    }

    fn paste(&mut self) -> Option<String> {
        self.clipboard().ok()?.get_text().ok()
    }

    fn after_frame(&mut self, app: &mut App, calm_frames: u32) -> Next {
        for request in std::mem::take(&mut app.state.requests) {
            match request {
                HostRequest::Copy(text) => self.to_copy = Some((text, 0)),
                HostRequest::FullScreen(is_full) => display::set_full_screen(is_full),
                _ => {}
            }
        }
        self.copy_when_free(app);
        // A request to close that macroquad holds back wakes no frame, so it must then be polled for. That cannot be
        // undone, and so waits for the first edit.
        if app.state.document.is_unsaved() {
            prevent_quit();
            self.asks_before_closing = true;
        }
        match &self.screenshot {
            _ if app.state.has_quit => Next::End(Ok(())),
            Some(path) if calm_frames > 4 => {
                let written = files::write_all(&[(path.clone(), grab().png())]);
                Next::End(written.and_then(|()| app.state.trouble().map_or(Ok(()), Err)))
            }
            Some(_) => Next::Draw,
            None if self.to_copy.is_some() || calm_frames == 0 => Next::Draw,
            None => {
                let watches_by_hand =
                    app.state.reloaders().any(|reloader| reloader.needs_polling(display::CAN_BE_WOKEN));
                display::before_sleep(self.asks_before_closing || watches_by_hand || app.state.has_fading_notice());
                Next::Sleep
            }
        }
    }
}

fn grab() -> Image {
    let screen = macroquad::texture::get_screen_data();
    let rows = screen.get_image_data().chunks(screen.width.into()).rev();
    Image::new(screen.width, screen.height, rows.flatten().map(|&[r, g, b, _]| [r, g, b, 255]))
}
