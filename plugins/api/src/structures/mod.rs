//! Structures that several algorithms keep.

mod box_tree;
mod buckets;
mod memory;
mod octree;
mod pyramid;

pub use box_tree::Octant;
pub use buckets::Buckets;
pub use memory::{bytes_of, prefetch};
pub use octree::{NodeId, Octree};
pub use pyramid::{Descent, Pyramid, Refreshed};
