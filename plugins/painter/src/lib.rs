//! The algorithms that put polygons in order, and paint them from the back to the front with no depth test.

mod bsp;
mod budget;
mod cut;
mod newell;
mod painter;

use zstep_api::{Algorithm, Refusal, World};

const FAMILY: &str = "Painting from back to front";

/// In a scene of more faces than this, a step tells of many plain tests at once.
const FEW_FACES: u32 = 200;

/// The registry's entry for the painter's algorithm.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<painter::Painter>()
}

/// The registry's entries for the two that cut polygons.
pub fn cutting_algorithms() -> [Algorithm; 2] {
    [Algorithm::of_finite::<bsp::Bsp>(), Algorithm::of_finite::<newell::Newell>()]
}

/// Refuses a world of more than so many thousand faces.
fn limit_faces(world: &World, thousands: u32) -> Result<(), Refusal> {
    if world.face_count() <= 1000 * thousands {
        return Ok(());
    }
    Err(Refusal(format!("its work can grow with the square of the faces, so it takes at most {thousands},000 of them")))
}
