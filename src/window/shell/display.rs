//! What the window needs of the display server beyond what macroquad offers.

pub use system::{before_sleep, connect, first_size, set_full_screen, unminimize, wake};

/// Whether another thread can make the sleeping window draw.
pub const CAN_BE_WOKEN: bool = cfg!(target_os = "linux");

#[cfg(target_os = "linux")]
mod system {
    use std::sync::LazyLock;
    use std::sync::mpsc::{Sender, channel};
    use std::time::Duration;

    use x11rb::connection::Connection;
    use x11rb::protocol::randr::ConnectionExt as _;
    use x11rb::protocol::xproto::{
        AtomEnum, ClientMessageEvent, ConnectionExt, ENTER_NOTIFY_EVENT, EnterNotifyEvent, EventMask, Screen, Window,
    };
    use x11rb::rust_connection::RustConnection;

    type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

    const USUAL_SIZE: [u16; 2] = [1440, 900];
    /// Room for the border and the title bar that a window manager adds.
    const DECORATION: [u32; 2] = [16, 48];

    /// One connection that stays open: a server with no other client, as under `xvfb-run`, resets when it closes.
    fn server() -> Result<(&'static RustConnection, &'static Screen), String> {
        static SERVER: LazyLock<Result<(RustConnection, usize), String>> =
            LazyLock::new(|| x11rb::connect(None).map_err(|error| error.to_string()));
        let (connection, screen) = SERVER.as_ref()?;
        Ok((connection, &connection.setup().roots[*screen]))
    }

    /// The windows that other runs of zstep had when this one began.
    static OTHER_WINDOWS: LazyLock<Vec<Window>> = LazyLock::new(|| zstep_windows().unwrap_or_default());

    pub fn connect() -> Result<(), String> {
        server()?;
        LazyLock::force(&OTHER_WINDOWS);
        Ok(())
    }

    /// In the device's pixels, as X11 takes it.
    pub fn first_size(remembered: Option<[u16; 2]>) -> [i32; 2] {
        let density = density().ok().flatten().unwrap_or(1.0);
        let wanted = remembered.unwrap_or(USUAL_SIZE).map(|side| (f32::from(side.max(320)) * density) as u32);
        let room = room().unwrap_or(wanted);
        [0, 1].map(|axis| wanted[axis].min(room[axis]) as i32)
    }

    fn density() -> Fallible<Option<f32>> {
        let (connection, screen) = server()?;
        let asked =
            connection.get_property(false, screen.root, AtomEnum::RESOURCE_MANAGER, AtomEnum::STRING, 0, 1 << 16)?;
        let resources = String::from_utf8_lossy(&asked.reply()?.value).into_owned();
        let dpi = resources.lines().find_map(|line| line.strip_prefix("Xft.dpi:")?.trim().parse::<f32>().ok());
        Ok(dpi.map(|dpi| dpi / 96.0))
    }

    /// The largest window that fits on the main monitor, clear of the desktop's panels.
    fn room() -> Fallible<[u32; 2]> {
        let (connection, screen) = server()?;
        let whole = [screen.width_in_pixels, screen.height_in_pixels];
        let monitors = connection.randr_get_monitors(screen.root, true).ok().and_then(|asked| asked.reply().ok());
        let main = monitors.and_then(|found| found.monitors.into_iter().max_by_key(|monitor| monitor.primary));
        let monitor = main.map_or(whole, |monitor| [monitor.width, monitor.height]).map(u32::from);
        let name = connection.intern_atom(false, b"_NET_WORKAREA")?.reply()?.atom;
        let area = connection.get_property(false, screen.root, name, AtomEnum::CARDINAL, 2, 2)?.reply()?;
        // With no window manager there is no such area, and nothing to leave room for.
        let area: Vec<u32> = area.value32().into_iter().flatten().collect();
        if area.len() < 2 {
            return Ok(monitor);
        }
        Ok([0, 1].map(|axis| area[axis].min(monitor[axis]).saturating_sub(DECORATION[axis]).max(320)))
    }

    fn zstep_windows() -> Fallible<Vec<Window>> {
        let (connection, screen) = server()?;
        let mut waiting = vec![screen.root];
        let mut found = Vec::new();
        while let Some(window) = waiting.pop() {
            // A window may close while the tree is walked.
            let class = connection.get_property(false, window, AtomEnum::WM_CLASS, AtomEnum::STRING, 0, 8)?.reply();
            found.extend(class.is_ok_and(|class| class.value.starts_with(b"zstep\0")).then_some(window));
            waiting.extend(connection.query_tree(window)?.reply().map(|tree| tree.children).unwrap_or_default());
        }
        Ok(found)
    }

    fn own_windows() -> impl Iterator<Item = Window> {
        static WINDOWS: LazyLock<Vec<Window>> = LazyLock::new(|| zstep_windows().unwrap_or_default());
        WINDOWS.iter().copied().filter(|window| !OTHER_WINDOWS.contains(window))
    }

    pub fn unminimize() {
        let Ok((connection, _)) = server() else { return };
        for window in own_windows() {
            let _ = connection.map_window(window).map(|sent| sent.check());
        }
    }

    /// miniquad's own way unmaps the window, and never asks the window manager to leave the full screen.
    pub fn set_full_screen(is_full: bool) {
        let ask = |window: Window| -> Fallible<()> {
            let (connection, screen) = server()?;
            let atom = |name: &[u8]| -> Fallible<u32> { Ok(connection.intern_atom(false, name)?.reply()?.atom) };
            let change = [is_full.into(), atom(b"_NET_WM_STATE_FULLSCREEN")?, 0, 1, 0];
            let message = ClientMessageEvent::new(32, window, atom(b"_NET_WM_STATE")?, change);
            let mask = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
            Ok(connection.send_event(false, screen.root, mask, message)?.check()?)
        };
        for window in own_windows() {
            // Failing that, the lesson fills the window as it is.
            let _ = ask(window);
        }
    }

    fn send(event: impl Fn(Window) -> [u8; 32]) {
        let Ok((connection, _)) = server() else { return };
        for window in own_windows() {
            // Failing that, it wakes when the pointer next moves.
            let _ = connection.send_event(false, window, EventMask::NO_EVENT, event(window)).map(|sent| sent.check());
        }
    }

    /// Asking miniquad for a frame from another thread can panic, but it draws one when the pointer seems to enter.
    pub fn wake() {
        send(|event| EnterNotifyEvent { response_type: ENTER_NOTIFY_EVENT, event, ..Default::default() }.into());
        nudge();
    }

    /// miniquad waits for one event more than are queued, so it is sent one that means nothing.
    fn nudge() {
        send(|window| ClientMessageEvent::new(32, window, AtomEnum::NOTICE, [0_u32; 5]).into());
    }

    /// Input that came during the last frame would lie unanswered until the next. When that frame ends is not known, so
    /// the loop is nudged a few times. If it `polls`, a frame follows within half a second.
    pub fn before_sleep(polls: bool) {
        static ALARM: LazyLock<Sender<bool>> = LazyLock::new(|| {
            let (alarm, set) = channel();
            std::thread::spawn(move || {
                let mut waits = [].iter();
                let mut polls = false;
                loop {
                    match set.recv_timeout(waits.next().map_or(Duration::MAX, |&ms| Duration::from_millis(ms))) {
                        Ok(wanted) => {
                            waits = [30, 60, 120, 240, 480, 960].iter();
                            polls = wanted;
                        }
                        Err(_) if polls && waits.len() <= 2 => wake(),
                        Err(_) => nudge(),
                    }
                }
            });
            alarm
        });
        let _ = ALARM.send(polls);
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    /// miniquad cannot tell the screen's size before the window is open. This fits a small laptop's.
    const USUAL_SIZE: [u16; 2] = [1200, 660];

    #[expect(clippy::unnecessary_wraps, reason = "it is called as X11's is")]
    pub fn connect() -> Result<(), String> {
        Ok(())
    }

    pub fn first_size(remembered: Option<[u16; 2]>) -> [i32; 2] {
        remembered.unwrap_or(USUAL_SIZE).map(|side| side.max(320).into())
    }

    pub fn wake() {}

    pub fn unminimize() {}

    pub use macroquad::miniquad::window::set_fullscreen as set_full_screen;

    /// No other thread can wake the event loop here, so one that `polls` must not go to sleep.
    pub fn before_sleep(polls: bool) {
        if polls {
            std::thread::sleep(std::time::Duration::from_millis(50));
            macroquad::miniquad::window::schedule_update();
        }
    }
}
