//! All that a zstep plugin sees.
//!
//! An algorithm implements [`Steppable`]: it asks a [`View`] for the [`Polygon`]s of a [`World`], writes
//! [`Sample`]s into a [`Target`], and tells a [`Tracer`] what it does in [`Event`]s.
//!
//! Clipping, snapping, the fill rule, integer depth and ties are settled here, once. An algorithm that takes its
//! coverage from [`Edge`], [`Polygon::each_span`] or [`Cover`], and its depths from [`Plane`], gives the same
//! picture as every other, to the bit.

#![warn(missing_docs)]

mod contract;
mod geometry;
mod rule;
mod structures;
mod turns;

#[cfg(not(target_arch = "wasm32"))]
pub use contract::Steps;
pub use contract::{
    About, Algorithm, Block, Capability, Choice, Counter, Coverage, Cull, Drawing, Event, Fragment, Group, Kind,
    MAX_TABULATED_FACES, Mark, NodeFate, Options, OwnCounter, Pane, PhaseGroup, Phrase, Plot, Prepared, Pseudocode,
    Refusal, Remark, Remarks, Silent, Sink, Skip, Steppable, Stop, Structure, Target, Tracer, Tracing, TreeNode,
    Triangle,
};
pub use geometry::{
    Bounds, Camera, Cell, Grid, Instance, Lens, MAX_COPIES, MAX_CORNERS, MAX_FACES, MAX_SIDE, Mesh, Model, Paper,
    Patch, Rect, ScreenBox, SightLine, View, World, normal_of, split_outline,
};
pub use glam;
pub use rule::{
    Corner, Cover, Depth, DepthBound, Edge, EdgeEntry, EdgeFunction, Overlap, Plane, Polygon, PolygonId, Projector,
    SUBPIXELS, Sample, Span, Stamp, Sweep,
};
pub use structures::{Buckets, Built, Descent, NodeId, Octant, Octree, Pyramid, Refreshed, bytes_of};
// These serve only `tiled`. They are here because plugins that were written for 0.1.0 may name them.
#[doc(hidden)]
pub use {
    rule::{Dots, Primitives, SmallTriangle},
    structures::prefetch,
};

/// For zstep and its built-in algorithms alone, and no part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::contract::{
        DepthMap, RangeError, RunFacts, Side, SourceFile, SourceLine, Variant, check_ranges, told_apart, with_decimals,
    };
    pub use crate::rule::{PROCEDURES, quarters};
    pub use crate::structures::{Cuts, OCTREE_PROCEDURES};
    pub use crate::turns::*;
}
