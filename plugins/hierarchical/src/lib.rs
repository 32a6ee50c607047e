//! The hierarchical z-buffer of Greene, Kass and Miller (1993).
//!
//! Three tests for a polygon (`basic`, `fine`, `draw`) each combine with two ways through the scene: polygon by
//! polygon (`without_octree`) or by an octree (`octree`), whose nodes get the test in `occlusion`.

mod basic;
mod draw;
mod fine;
mod occlusion;
mod octree;
mod tested_polygon;
mod without_octree;
mod zbuffer;

use octree::WithOctree;
use without_octree::WithoutOctree;
use zstep_api::Algorithm;

/// The registry's entries.
pub fn algorithms() -> [Algorithm; 6] {
    [
        Algorithm::of_finite::<WithoutOctree<basic::Basic>>(),
        Algorithm::of_finite::<WithoutOctree<fine::Fine>>(),
        Algorithm::of_finite::<WithoutOctree<draw::Draw>>(),
        Algorithm::of_finite::<WithOctree<basic::Basic>>(),
        Algorithm::of_finite::<WithOctree<fine::Fine>>(),
        Algorithm::of_finite::<WithOctree<draw::Draw>>(),
    ]
}
