//! A polygon that is written as a line on a floor plan.

use glam::{DVec2, DVec3};

/// It stands from z = 0 up to its height, and faces to the right of the way from its first end to its second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wall {
    pub ends: [DVec2; 2],
    pub height: f64,
}

impl Wall {
    pub const USUAL_HEIGHT: f64 = 2.0;

    /// The wall with just these vertices, if there is one.
    pub fn with_vertices(vertices: &[DVec3]) -> Option<Self> {
        let [from, to, top, _] = *vertices else { return None };
        Some(Self { ends: [from.truncate(), to.truncate()], height: top.z }).filter(|wall| wall.vertices() == vertices)
    }

    pub fn vertices(self) -> [DVec3; 4] {
        let [from, to] = self.ends;
        [from.extend(0.0), to.extend(0.0), to.extend(self.height), from.extend(self.height)]
    }
}
