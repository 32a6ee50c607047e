//! What the window needs of the display server beyond what macroquad offers.

use macroquad::miniquad::conf::Conf;
pub use x11::{before_sleep, wake};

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
    use std::sync::LazyLock;
    use std::sync::mpsc::{Sender, channel};
    use std::time::Duration;

    use macroquad::miniquad::window::schedule_update;
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, Screen, Window};
    use x11rb::rust_connection::RustConnection;

    type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

    /// One connection that stays open: a server with no other client, as under `xvfb-run`, resets when it closes.
    fn server() -> Result<(&'static RustConnection, &'static Screen), String> {
        static SERVER: LazyLock<Result<(RustConnection, usize), String>> =
            LazyLock::new(|| x11rb::connect(None).map_err(|error| error.to_string()));
        let (connection, screen) = SERVER.as_ref()?;
        Ok((connection, &connection.setup().roots[*screen]))
    }

    pub fn screen_size() -> Result<Option<(i32, i32)>, String> {
        let (_, screen) = server()?;
        Ok(Some((screen.width_in_pixels.into(), screen.height_in_pixels.into())))
    }

    /// X11 takes a window's size in device pixels, whatever their density.
    pub fn scale() -> f32 {
        let dpi = || -> Fallible<Option<f32>> {
            let (connection, &Screen { root, .. }) = server()?;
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

    fn own_windows() -> Fallible<Vec<Window>> {
        let (connection, screen) = server()?;
        let (mut windows, mut own) = (vec![screen.root], Vec::new());
        while let Some(window) = windows.pop() {
            // A window may close while the tree is walked.
            let class = connection.get_property(false, window, AtomEnum::WM_CLASS, AtomEnum::STRING, 0, 8)?.reply();
            own.extend(class.is_ok_and(|class| class.value.starts_with(b"zstep\0")).then_some(window));
            windows.extend(connection.query_tree(window)?.reply().map(|tree| tree.children).unwrap_or_default());
        }
        Ok(own)
    }

    /// The event loop sleeps until X has an event for it, so it is sent one that means nothing.
    pub fn wake() {
        static OWN: LazyLock<Vec<Window>> = LazyLock::new(|| own_windows().unwrap_or_default());
        let Ok((connection, _)) = server() else { return };
        for &window in &*OWN {
            let nothing = ClientMessageEvent::new(32, window, AtomEnum::NOTICE, [0_u32; 5]);
            // Failing that, it wakes when the pointer next moves.
            let _ = connection.send_event(false, window, EventMask::NO_EVENT, nothing).map(|sent| sent.check());
        }
    }

    /// miniquad waits for one event more than are queued, so input that came during the last frame would lie
    /// unanswered until the next. When that frame ends is not known, so the loop is woken a few times.
    ///
    /// If it `polls`, a frame follows within half a second.
    pub fn before_sleep(polls: bool) {
        static ALARM: LazyLock<Sender<bool>> = LazyLock::new(|| {
            let (alarm, set) = channel();
            std::thread::spawn(move || {
                let (mut waits, mut polls) = ([].iter(), false);
                loop {
                    match set.recv_timeout(waits.next().map_or(Duration::MAX, |&ms| Duration::from_millis(ms))) {
                        Ok(wanted) => (waits, polls) = ([30, 60, 120, 240, 480, 960].iter(), wanted),
                        Err(_) => {
                            if polls && waits.len() <= 2 {
                                schedule_update();
                            }
                            wake();
                        }
                    }
                }
            });
            alarm
        });
        let _ = ALARM.send(polls);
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

    /// No other thread can wake the event loop here, so one that `polls` must not go to sleep.
    pub fn before_sleep(polls: bool) {
        if polls {
            std::thread::sleep(std::time::Duration::from_millis(50));
            macroquad::miniquad::window::schedule_update();
        }
    }
}
