//! All that a zstep plugin sees.
//!
//! An algorithm implements [`Steppable`]: it asks a [`View`] for the [`Polygon`]s of a [`World`], writes
//! [`Sample`]s into a [`Target`], and tells a [`Tracer`] what it does in [`Event`]s.
//!
//! Clipping, snapping, the fill rule, integer depth and ties are settled here, once. An algorithm that takes its
//! coverage from [`Edge`], [`Polygon::each_span`] or [`Cover`], and its depths from [`Plane`], gives the same
//! picture as every other, to the bit.

#![warn(missing_docs)]

mod about;
mod algorithm;
mod buckets;
mod camera;
mod event;
mod octree;
mod options;
mod phrase;
mod pyramid;
mod rect;
mod rule;
mod screen_box;
mod steppable;
#[cfg(not(target_arch = "wasm32"))]
mod steps;
mod target;
mod tracer;
mod view;
mod world;

pub use about::{About, Counter, Pane, Pseudocode, Structure};
pub use algorithm::{Algorithm, MAX_TABULATED_FACES, Prepared};
pub use buckets::Buckets;
pub use camera::{Camera, Lens};
pub use event::{Cull, EdgeEntry, Event, Kind, Mark, Skip};
pub use glam;
pub use octree::{NodeId, Octree};
pub use options::{Choice, Options};
pub use phrase::Phrase;
pub use pyramid::{Cell, Descent, Pyramid, Refreshed};
pub use rect::Rect;
pub use rule::{
    Corner, Cover, Depth, DepthBound, Edge, EdgeFunction, Overlap, Plane, Polygon, PolygonId, Projector, SUBPIXELS,
    Sample, Span, Stamp, Sweep,
};
pub use screen_box::ScreenBox;
pub use steppable::{Refusal, Steppable, bytes_of};
#[cfg(not(target_arch = "wasm32"))]
pub use steps::Steps;
pub use target::Target;
pub use tracer::{Silent, Sink, Stop, Tracer, Tracing};
pub use view::{MAX_SIDE, View};
pub use world::{Bounds, Grid, Instance, MAX_COPIES, MAX_CORNERS, MAX_FACES, Mesh, Model, Patch, World};
