//! Noticing that a file was saved while the window sleeps.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use macroquad::miniquad::window::schedule_update;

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
                    return super::display::wake();
                }
                last = now;
            }
        })))
    }

    pub fn has_noticed(&mut self) -> bool {
        self.0.poll().is_some()
    }

    pub fn before_sleep(&self) {
        if !cfg!(target_os = "linux") {
            super::display::before_sleep(true);
        }
    }
}
