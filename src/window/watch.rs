//! Noticing that a file was saved while the window sleeps, and the other things that need the display server.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use macroquad::miniquad::{conf::Conf, window::schedule_update};

use crate::task::Task;

const INTERVAL: Duration = Duration::from_millis(200);

type Stamps = Vec<Option<(SystemTime, u64)>>;

fn stamps(files: &[PathBuf]) -> Stamps {
    files
        .iter()
        .map(|file| file.metadata().ok().and_then(|found| Some((found.modified().ok()?, found.len()))))
        .collect()
}

/// Looks at some files a few times a second, and ends when one has changed and has come to rest.
pub struct Watcher(Task<()>);

impl Watcher {
    pub fn start(files: Vec<PathBuf>) -> Option<Self> {
        if files.is_empty() || cfg!(target_arch = "wasm32") {
            return None;
        }
        let loaded = stamps(&files);
        Some(Self(Task::start(move |outbox| {
            let mut last = loaded.clone();
            while !outbox.is_cancelled() {
                std::thread::sleep(INTERVAL);
                let now = stamps(&files);
                if now != loaded && now == last {
                    outbox.send(());
                    schedule_update();
                    return x11::wake();
                }
                last = now;
            }
        })))
    }

    pub fn has_noticed(&mut self) -> bool {
        self.0.poll().is_some()
    }

    /// Where no other thread can wake the event loop, it must not go to sleep.
    pub fn before_sleep(&self) {
        if !cfg!(target_os = "linux") {
            std::thread::sleep(INTERVAL / 4);
            schedule_update();
        }
    }
}

pub fn require_display() -> Result<(), String> {
    let missing = |why: String| {
        format!(
            "there is no display to open a window on ({why}). `zstep render SCENE -o picture.png` needs none, nor do the other commands"
        )
    };
    x11::screen_size().map(drop).map_err(missing)
}

/// Keeps the window within a small screen.
pub fn fit_to_screen(conf: Conf) -> Conf {
    let (width, height) = x11::screen_size().ok().flatten().unwrap_or((i32::MAX, i32::MAX));
    let scale = x11::scale();
    let side = |wanted: i32, screen: i32| ((wanted as f32 * scale) as i32).min(screen);
    Conf { window_width: side(conf.window_width, width), window_height: side(conf.window_height, height), ..conf }
}

#[cfg(target_os = "linux")]
mod x11 {
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, EventMask};

    type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

    pub fn screen_size() -> Result<Option<(i32, i32)>, String> {
        let (connection, screen) = x11rb::connect(None).map_err(|error| error.to_string())?;
        let screen = &connection.setup().roots[screen];
        Ok(Some((screen.width_in_pixels.into(), screen.height_in_pixels.into())))
    }

    /// X11 takes a window's size in device pixels, whatever their density.
    pub fn scale() -> f32 {
        let dpi = || -> Fallible<Option<f32>> {
            let (connection, screen) = x11rb::connect(None)?;
            let root = connection.setup().roots[screen].root;
            let resources = connection
                .get_property(false, root, AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING, 0, 1 << 16)?
                .reply()?
                .value;
            Ok(String::from_utf8_lossy(&resources)
                .lines()
                .find_map(|line| line.strip_prefix("Xft.dpi:")?.trim().parse().ok()))
        };
        dpi().ok().flatten().map_or(1.0, |dpi| dpi / 96.0)
    }

    /// The event loop sleeps until X has an event for it, so it is sent one that means nothing.
    pub fn wake() {
        let nudge = || -> Fallible<()> {
            let (connection, screen) = x11rb::connect(None)?;
            let mut windows = vec![connection.setup().roots[screen].root];
            while let Some(window) = windows.pop() {
                // A window may close while the tree is walked.
                let class = connection.get_property(false, window, AtomEnum::WM_CLASS, AtomEnum::STRING, 0, 8)?.reply();
                if class.is_ok_and(|class| class.value.starts_with(b"zstep\0")) {
                    connection
                        .send_event(
                            false,
                            window,
                            EventMask::NO_EVENT,
                            ClientMessageEvent::new(32, window, AtomEnum::NOTICE, [0_u32; 5]),
                        )?
                        .check()?;
                }
                windows.extend(connection.query_tree(window)?.reply().map(|tree| tree.children).unwrap_or_default());
            }
            Ok(())
        };
        // Failing that, the reload happens when the pointer next moves.
        let _ = nudge();
    }
}

#[cfg(not(target_os = "linux"))]
mod x11 {
    pub fn screen_size() -> Result<Option<(i32, i32)>, String> {
        Ok(None)
    }

    pub fn scale() -> f32 {
        1.0
    }

    pub fn wake() {}
}
