//! What the three painters share.

use zstep_api::{Refusal, World};

pub const FAMILY: &str = "Painting from back to front";

/// In a scene of more faces than this, a step tells of many plain tests at once.
pub const FEW_FACES: u32 = 200;

/// Refuses a world of more than so many faces, a number between a thousand and a million.
pub fn limit_faces(world: &World, most: u32) -> Result<(), Refusal> {
    if world.face_count() <= most {
        return Ok(());
    }
    let most = format!("{},{:03}", most / 1000, most % 1000);
    Err(Refusal(format!("its work can grow with the square of the faces, so it takes at most {most} of them")))
}
