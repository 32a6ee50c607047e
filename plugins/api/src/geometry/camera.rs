use glam::{DMat3, DVec2, DVec3};

/// How a camera maps what is before it to the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Lens {
    /// Lines of sight meet in the eye.
    Perspective {
        /// The angle over the picture's height, in degrees.
        fov_y: f64,
    },
    /// Lines of sight are parallel.
    Orthographic {
        /// The picture's height in scene units.
        height: f64,
    },
    /// A point's x and y are pixel coordinates and z is its depth.
    Pixels {
        /// The picture that the coordinates were written for. Any other is this one, scaled.
        size: DVec2,
    },
}

/// Where a picture is taken from. Cameras are right-handed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Where it stands.
    pub eye: DVec3,
    /// What it looks at.
    pub target: DVec3,
    /// What is up in the picture. If it looks along this, another axis serves.
    pub up: DVec3,
    /// Its projection.
    pub lens: Lens,
    /// Nearer things are cut off. By default 0, or 1/10,000 of the world's diagonal in perspective.
    pub near: Option<f64>,
    /// Farther things are cut off.
    pub far: Option<f64>,
}

impl Camera {
    /// A camera with +y up and default clipping.
    pub fn new(eye: DVec3, target: DVec3, lens: Lens) -> Self {
        Self { eye, target, up: DVec3::Y, lens, near: None, far: None }
    }

    /// The camera for points that are given in the pixels of a picture of this size.
    pub fn pixels(width: u16, height: u16) -> Self {
        let lens = Lens::Pixels { size: DVec2::new(width.into(), height.into()) };
        Self { up: DVec3::NEG_Y, near: Some(f64::NEG_INFINITY), ..Self::new(DVec3::ZERO, DVec3::Z, lens) }
    }

    /// The picture's right and down, and the direction of view, as columns in world space.
    pub fn axes(&self) -> DMat3 {
        let forward = direction(self.target - self.eye).unwrap_or(DVec3::NEG_Z);
        let ups = [direction(self.up).unwrap_or(DVec3::Y), DVec3::Y, DVec3::new(0.0, 0.0, forward.y.signum())];
        let right = ups.into_iter().map(|up| forward.cross(up)).find(|right| right.length() > 1e-9);
        let right = right.map_or(DVec3::X, DVec3::normalize);
        DMat3::from_cols(right, forward.cross(right), forward)
    }
}

fn direction(vector: DVec3) -> Option<DVec3> {
    (vector / vector.abs().max_element()).try_normalize()
}
