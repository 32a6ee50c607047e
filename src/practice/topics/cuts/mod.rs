//! Questions about painting in order, and about the planes that cut polygons.

pub mod order;
pub mod side;
