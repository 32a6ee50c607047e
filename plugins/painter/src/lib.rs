//! The algorithms that put polygons in order, and paint them from the back to the front with no depth test.

mod bsp;
mod budget;
mod common;
mod cut;
mod newell;
mod painter;

use zstep_api::Algorithm;

/// The registry's entry for the painter's algorithm.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<painter::Painter>()
}

/// The registry's entries for the two that cut polygons.
pub fn cutting_algorithms() -> [Algorithm; 2] {
    [Algorithm::of_finite::<bsp::Bsp>(), Algorithm::of_finite::<newell::Newell>()]
}
