//! All that differs between the desktop and a web page.

#[cfg(target_arch = "wasm32")]
pub mod browser;
mod clock;
#[cfg(not(target_arch = "wasm32"))]
pub mod files;
mod storage;
mod task;
mod watcher;

pub use clock::{Stopwatch, seconds_since_1970};
pub use storage::Storage;
#[cfg(not(target_arch = "wasm32"))]
pub use task::wait_for_cancelled;
pub use task::{Cancellation, Outbox, Task, available_threads};
pub use watcher::Watcher;

pub const IN_PAGE: bool = cfg!(target_arch = "wasm32");
