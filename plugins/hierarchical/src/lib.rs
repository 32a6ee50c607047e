//! The hierarchical z-buffer of Greene, Kass and Miller (1993).
//!
//! Three tests for a polygon (`basic`, `fine`, `draw`) each combine with two ways through the scene: polygon by
//! polygon (`alone`) or by an octree (`octree`).

mod alone;
mod basic;
mod descent;
mod draw;
mod fine;
mod octree;
mod zbuffer;

use alone::Alone;
use octree::WithOctree;
use zstep_api::Algorithm;

/// The registry's entries.
pub fn algorithms() -> [Algorithm; 6] {
    [
        Algorithm::of::<Alone<basic::Basic>>(),
        Algorithm::of::<Alone<fine::Fine>>(),
        Algorithm::of::<Alone<draw::Draw>>(),
        Algorithm::of::<WithOctree<basic::Basic>>(),
        Algorithm::of::<WithOctree<fine::Fine>>(),
        Algorithm::of::<WithOctree<draw::Draw>>(),
    ]
}
