//! All that differs between the desktop and a web page.

#[cfg(target_arch = "wasm32")]
pub mod browser;
mod clock;
#[cfg(not(target_arch = "wasm32"))]
pub mod files;
mod shell;
mod storage;
mod task;
#[cfg(target_arch = "wasm32")]
mod turns;
mod watcher;

pub use clock::{Stopwatch, seconds_since_1970};
pub use shell::{PYTHON, Shell, path_of_program};
pub use storage::Storage;
#[cfg(not(target_arch = "wasm32"))]
pub use task::wait_for_cancelled;
pub use task::{Cancellation, Outbox, Task, available_threads, drop_in_turns, give_way};
pub use watcher::Watcher;

pub const IN_PAGE: bool = cfg!(target_arch = "wasm32");
