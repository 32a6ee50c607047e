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
        Algorithm::of_finite::<Alone<basic::Basic>>(),
        Algorithm::of_finite::<Alone<fine::Fine>>(),
        Algorithm::of_finite::<Alone<draw::Draw>>(),
        Algorithm::of_finite::<WithOctree<basic::Basic>>(),
        Algorithm::of_finite::<WithOctree<fine::Fine>>(),
        Algorithm::of_finite::<WithOctree<draw::Draw>>(),
    ]
}
