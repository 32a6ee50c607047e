//! Scene files: from RON and models to a [`World`](zstep_api::World), with errors that point at the line, and back
//! through edits that keep the author's text.

mod assemble;
mod builtin;
mod cameras;
mod color;
mod convention;
mod coplanar;
mod diagnostic;
mod distance;
mod edit;
mod element;
mod encoding;
mod expect;
mod files;
mod first_look;
mod foreign;
mod format;
mod import;
mod loaded;
mod loader;
mod model_format;
mod notes;
mod objects;
#[cfg(not(target_arch = "wasm32"))]
mod save;
mod solids;
mod source;
mod string;
mod syntax;
mod tour;
mod units;
mod up;
mod wall;

pub use builtin::{BUILTIN_SCENES, Blank, Builtin, STARTER, builtin_models};
pub use color::{POLYGON_COLORS, Rgb};
pub(crate) use convention::EDGE_RULE;
pub use convention::{Convention, EdgeEnd, Nearer, Samples, YAxis};
pub use coplanar::lie_in_one_plane;
pub use diagnostic::{Diagnostic, nearest};
pub(crate) use distance::distance_to_segment;
pub use edit::{Edit, Value};
pub use element::Element;
pub use format::{CameraEntry, Expect, ModelEntry, Placement, PolygonEntry, SceneFile};
pub use loaded::{Provenance, Scene};
pub use loader::Loader;
pub use model_format::has_model_ending;
pub use objects::Faces;
#[cfg(not(target_arch = "wasm32"))]
pub use save::{SaveError, save};
pub use solids::Solid;
pub use source::{HandedFile, Source};
pub use syntax::{Completion, Hue, Wanted, hues};
pub use tour::{Happening, Moment, TourStop};
pub use units::Units;
pub use up::Up;
pub use wall::Wall;
