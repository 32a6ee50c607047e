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

/// How a course reads its numbers. A plugin need not care: rows are numbered by the scene's y whichever way that is
/// shown, samples lie at pixel centres, and the smaller [`Depth`](crate::Depth) is the nearer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paper {
    /// Row 0 is shown at the bottom.
    pub y_up: bool,
    /// The scene's point (x, y) is the centre of pixel (x, y), and not its corner.
    pub integer_samples: bool,
    /// The eye looks down -z.
    pub larger_is_nearer: bool,
}

impl Paper {
    /// Whether the axes, as they are seen, are left-handed.
    pub fn is_mirrored(self) -> bool {
        self.y_up != self.larger_is_nearer
    }

    /// How far a pixel coordinate of the picture is ahead of the scene's own.
    pub fn shift(self) -> f64 {
        if self.integer_samples { 0.5 } else { 0.0 }
    }
}

/// Where a picture is taken from. Cameras are right-handed, unless their `paper` says otherwise.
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
    /// Nearer things are cut off. By default 0; in perspective, 1/10,000 of the world's diagonal or 1/100 of the way to
    /// the target, whichever is less.
    pub near: Option<f64>,
    /// Farther things are cut off.
    pub far: Option<f64>,
    /// The convention of the scene that it shows, if that states one.
    pub paper: Option<Paper>,
}

impl Camera {
    /// A camera with +y up and default clipping.
    pub fn new(eye: DVec3, target: DVec3, lens: Lens) -> Self {
        Self { eye, target, up: DVec3::Y, lens, near: None, far: None, paper: None }
    }

    /// The camera for points that are given in the pixels of a picture of this size.
    pub fn pixels(width: u16, height: u16) -> Self {
        let lens = Lens::Pixels { size: DVec2::new(width.into(), height.into()) };
        Self { up: DVec3::NEG_Y, near: Some(f64::NEG_INFINITY), ..Self::new(DVec3::ZERO, DVec3::Z, lens) }
    }

    /// [`Self::pixels`] under a convention.
    pub fn on_paper(width: u16, height: u16, paper: Paper) -> Self {
        let camera = Self { paper: Some(paper), ..Self::pixels(width, height) };
        if paper.larger_is_nearer { Self { target: DVec3::NEG_Z, up: DVec3::Y, ..camera } } else { camera }
    }

    /// The ways in which the picture's x and y grow, and the direction of view, as columns in world space.
    pub fn axes(&self) -> DMat3 {
        let forward = direction(self.target - self.eye).unwrap_or(DVec3::NEG_Z);
        let ups = [direction(self.up).unwrap_or(DVec3::Y), DVec3::Y, DVec3::new(0.0, 0.0, forward.y.signum())];
        let right = ups.into_iter().map(|up| forward.cross(up)).find(|right| right.length() > 1e-9);
        let right = right.map_or(DVec3::X, DVec3::normalize);
        let down = forward.cross(right);
        // Seen from the other side, the scene's y still numbers the rows.
        let is_from_behind = self.paper.is_some_and(|paper| paper.larger_is_nearer);
        DMat3::from_cols(right, if is_from_behind { -down } else { down }, forward)
    }
}

fn direction(vector: DVec3) -> Option<DVec3> {
    (vector / vector.abs().max_element()).try_normalize()
}
