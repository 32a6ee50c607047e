//! The window. It holds no algorithm, and no state that a [`Replay`](crate::replay::Replay) could give.

mod app;
mod backend;
mod compare;
mod dialogs;
mod display;
mod document;
mod edit;
#[cfg(not(target_arch = "wasm32"))]
mod export;
mod fast;
#[cfg(not(target_arch = "wasm32"))]
mod file_dialog;
mod gallery;
mod inspector;
mod keys;
mod live;
mod looking;
#[cfg(target_arch = "wasm32")]
pub mod page;
mod paint;
mod player;
mod sections;
mod sketch;
mod stage;
mod structures;
mod style;
mod timeline;
mod top_bar;
mod transport;
mod watch;

use std::path::PathBuf;

#[cfg(not(target_arch = "wasm32"))]
pub use backend::open;
#[cfg(target_arch = "wasm32")]
pub use page::open_in_page;

use crate::figure::Theme;
use crate::orbit::Orbit;
use crate::scene::Source;
use crate::setup::Setup;

const IN_PAGE: bool = cfg!(target_arch = "wasm32");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Mode {
    Step,
    Compare,
    Fast,
    Edit,
}

/// What the window opens with.
#[derive(Clone)]
pub struct Launch {
    pub source: Option<Source>,
    pub mode: Mode,
    pub setup: Option<Setup>,
    pub versus: Option<Setup>,
    /// `usize::MAX` stands for the end.
    pub at: Option<usize>,
    pub pixel: Option<(i64, i64)>,
    pub size: Option<(u16, u16)>,
    pub camera: Option<String>,
    pub orbit: Orbit,
    pub theme: Theme,
    /// The command of the user's own program, if there is one.
    pub program: Option<String>,
    pub screenshot: Option<PathBuf>,
}
