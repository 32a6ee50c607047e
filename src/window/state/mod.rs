//! All that the window knows. Nothing here draws.

mod carried;
mod comparison;
mod diagnosis;
mod dialog;
mod document;
mod editor;
mod fast;
mod frames;
mod place;
mod playback;
mod player;
mod practice;
mod race;
mod recovery;
mod reloader;
mod session;
mod settings;
pub mod sketch;
mod sweep_run;
mod whole;

#[cfg(target_arch = "wasm32")]
pub use carried::unpacked;
pub use comparison::{Comparison, Difference};
pub use diagnosis::Diagnosis;
pub use dialog::{Dialog, FilePurpose, Leaving};
pub use document::Document;
pub use editor::{Drag, Editor, Selection};
pub use fast::Fast;
pub use frames::{FrameRenderer, FrameRequest};
pub use place::{carried_scene, command_line, link_query};
pub use playback::{Pace, Playback, SPEEDS};
pub use player::{Place, Player, check_position};
pub use practice::Practice;
pub use race::{PLAN, Race};
pub use recovery::Recovery;
pub use reloader::Reloader;
pub use session::PracticeSession;
pub use settings::Settings;
pub use sweep_run::SweepRun;
pub use whole::{HostRequest, Opening, WindowState};
