//! What appears in front of the window.

mod diagnosis;
#[cfg(not(target_arch = "wasm32"))]
mod export;
#[cfg(not(target_arch = "wasm32"))]
mod file_chooser;
mod gallery;
mod go_to;
mod keys_help;
mod modal;
mod question;

pub use modal::DialogView;
use question::Question;

use super::state::{Dialog, WindowState};

pub fn new_view(dialog: &Dialog, state: &WindowState) -> Box<dyn DialogView> {
    match dialog {
        Dialog::Keys => Box::new(keys_help::KeysHelp),
        Dialog::New => Box::new(Question::about_new_scene()),
        Dialog::Gallery => Box::new(gallery::Gallery::new(state)),
        Dialog::Diagnosis => Box::new(diagnosis::DiagnosisView),
        Dialog::GoTo => Box::new(go_to::GoTo::default()),
        Dialog::Unsaved(leaving) => Box::new(Question::about_unsaved_edits(state, leaving)),
        Dialog::Conflict { path, then } => Box::new(Question::about_conflict(state, path, then.as_ref())),
        Dialog::Recover(name) => Box::new(Question::about_recovery(state, name)),
        #[cfg(not(target_arch = "wasm32"))]
        Dialog::Export => Box::new(export::Export::new(state)),
        #[cfg(not(target_arch = "wasm32"))]
        Dialog::File(purpose) => Box::new(file_chooser::FileChooser::new(state, purpose.clone())),
        #[cfg(target_arch = "wasm32")]
        Dialog::Export | Dialog::File(_) => unreachable!("the page offers neither"),
    }
}
