//! Scene files: from RON and OBJ to a [`World`](zstep_api::World), with errors that point at the line, and back
//! through edits that keep the author's text.

mod builtin;
mod cameras;
mod color;
mod diagnostic;
mod edit;
mod encoding;
mod expect;
mod files;
mod foreign;
mod format;
mod loaded;
mod loader;
mod notes;
mod obj;
mod save;
mod source;
mod text;

pub use builtin::{BUILTIN_SCENES, Builtin, STARTER, builtin_models};
pub use color::{PALETTE, Rgb};
pub use diagnostic::{Diagnostic, nearest};
pub use edit::Edit;
pub use format::{CameraEntry, Expect, ModelEntry, PolygonEntry, SceneFile};
pub use loaded::Scene;
pub use loader::Loader;
pub use save::{SaveError, save};
pub use source::{HandedFile, Source};

/// No number or coordinate is larger, so that a product of three stays finite.
const MAX_MAGNITUDE: f64 = 1e100;
