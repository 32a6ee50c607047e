//! Structures that several algorithms keep.

mod buckets;
mod bvh;
mod memory;
mod octree;
mod pyramid;

pub use buckets::Buckets;
pub use bvh::Octant;
pub use memory::{bytes_of, prefetch};
pub use octree::{NodeId, Octree};
pub use pyramid::{Descent, Pyramid, Refreshed};
