//! Meshes, their copies, and the camera's view of them.

mod bounds;
mod camera;
mod cell;
mod mesh;
mod outline;
mod rect;
mod screen_box;
mod stray;
mod view;
mod world;

pub use bounds::Bounds;
pub use camera::{Camera, Lens, Paper};
pub use cell::Cell;
pub(crate) use mesh::{EightPositions, PatchFace};
pub use mesh::{MAX_CORNERS, Mesh, Patch};
pub(crate) use outline::{Outline, Shape, crosses_itself, ears};
pub use outline::{normal_of, split_outline};
pub use rect::Rect;
pub use screen_box::ScreenBox;
pub use view::{MAX_SIDE, SightLine, View};
pub use world::{Grid, Instance, MAX_COPIES, MAX_FACES, Model, World};
