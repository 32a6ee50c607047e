//! What probes are made of.

use glam::{DVec2, DVec3, Vec2Swizzles, Vec3Swizzles};

/// A polygon with z = a x + b y + c.
#[derive(Clone)]
pub struct Shape {
    pub outline: Vec<DVec2>,
    pub plane: DVec3,
}

pub type Case = Vec<Shape>;

/// A probe's name, what it shows, the picture of one case, and its cases.
pub type Entry = (&'static str, &'static str, (u16, u16), fn() -> Vec<Case>);

/// Every depth is nearer than this.
pub const FARTHEST: f64 = 200.0;
pub const USUAL: f64 = 50.0;

pub fn shape(vertices: &[[f64; 2]]) -> Shape {
    Shape { outline: vertices.iter().copied().map(DVec2::from).collect(), plane: DVec3::Z * USUAL }
}

/// From its left top to its right bottom.
pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2], depth: f64) -> Shape {
    shape(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]]).at(depth)
}

impl Shape {
    pub fn at(&self, depth: f64) -> Self {
        Self { plane: DVec3::Z * depth, ..self.clone() }
    }

    pub fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        Self { outline: self.outline.iter().copied().map(map).collect(), plane: self.plane }
    }

    pub fn moved(&self, x: f64, y: f64) -> Self {
        self.mapped(|vertex| vertex + DVec2::new(x, y))
    }

    pub fn mirrored(&self, width: f64) -> Self {
        self.mapped(|vertex| vertex.with_x(width - vertex.x))
    }

    pub fn upside_down(&self, height: f64) -> Self {
        self.mapped(|vertex| vertex.with_y(height - vertex.y))
    }

    pub fn transposed(&self) -> Self {
        Self { plane: self.plane.yxz(), ..self.mapped(DVec2::yx) }
    }

    pub fn starting_at(&self, vertex: usize) -> Self {
        let mut turned = self.clone();
        turned.outline.rotate_left(vertex);
        turned
    }

    /// The other way round, from the same first vertex.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.outline[1..].reverse();
        reversed
    }
}
