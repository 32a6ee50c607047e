//! What a plugin promises, and what it reports.

mod about;
mod algorithm;
mod block;
mod capability;
mod details;
mod digits;
mod event;
mod options;
mod phrase;
mod pseudocode;
mod ranges;
mod remarks;
mod steppable;
#[cfg(not(target_arch = "wasm32"))]
mod steps;
mod target;
mod tracer;
mod tree_node;

pub use about::{About, Counter, Pane, Structure, Variant};
pub use algorithm::{Algorithm, MAX_TABULATED_FACES, Prepared};
pub use block::Block;
pub use capability::{Capability, OwnCounter, PhaseGroup};
pub use details::{Drawing, Fragment, Group, Mark, Plot, Side};
pub use digits::{told_apart, with_decimals};
pub use event::{Coverage, Cull, Event, Kind, Skip, Triangle};
pub use options::{Choice, Options};
pub use phrase::Phrase;
pub use pseudocode::Pseudocode;
pub use ranges::{RangeError, check_ranges};
pub use remarks::{DepthMap, Remark, Remarks, RunFacts, SourceFile, SourceLine};
pub use steppable::{Refusal, Steppable};
#[cfg(not(target_arch = "wasm32"))]
pub use steps::Steps;
pub use target::Target;
pub use tracer::{Silent, Sink, Stop, Tracer, Tracing};
pub use tree_node::{NodeFate, TreeNode};
