//! Questions about occlusion culling.

pub mod farthest;
pub mod fate;
