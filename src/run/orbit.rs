//! Moving a camera around what it looks at.

use glam::DQuat;
use zstep_api::{Camera, Lens, World};

/// A move of a scene's camera. It is kept apart from the camera so that a command line can repeat it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    /// Degrees around the camera's up axis.
    pub yaw: f64,
    /// Degrees upwards.
    pub pitch: f64,
    /// How many times larger things look.
    pub zoom: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { yaw: 0.0, pitch: 0.0, zoom: 1.0 }
    }
}

impl Orbit {
    /// Adds a move, rounded to what the command line prints.
    pub fn moved(self, yaw: f64, pitch: f64, zoom: f64) -> Self {
        let round = |value: f64, steps: f64| (value * steps).round() / steps;
        Self {
            yaw: round((self.yaw + yaw) % 360.0, 100.0),
            pitch: round((self.pitch + pitch).clamp(-179.0, 179.0), 100.0),
            zoom: round((self.zoom * zoom).clamp(0.01, 1000.0), 10_000.0),
        }
    }

    pub fn apply(self, camera: Camera, world: &World) -> Camera {
        if self == Self::default() {
            return camera;
        }
        let mut camera = in_space(camera, world);
        let right = camera.axes().x_axis;
        let forward = camera.axes().z_axis;
        let up =
            camera.up.try_normalize().filter(|up| up.cross(forward).length() > 1e-6).unwrap_or(-camera.axes().y_axis);
        let elevation = (-forward).dot(up).clamp(-1.0, 1.0).asin().to_degrees();
        let rise = if camera.paper.unwrap_or_default().is_mirrored() { -self.pitch } else { self.pitch };
        let pitch = (elevation + rise).clamp(-89.5, 89.5) - elevation;
        let turn =
            DQuat::from_axis_angle(up, self.yaw.to_radians()) * DQuat::from_axis_angle(right, -pitch.to_radians());
        let mut offset = turn * (camera.eye - camera.target);
        match &mut camera.lens {
            Lens::Orthographic { height } => *height /= self.zoom,
            _ => offset /= self.zoom,
        }
        camera.eye = camera.target + offset;
        camera.up = up;
        camera
    }
}

/// A `Pixels` camera has no place to move from, so it becomes the orthographic camera with the same picture.
fn in_space(camera: Camera, world: &World) -> Camera {
    let Lens::Pixels { size } = camera.lens else { return camera };
    let target = (size / 2.0 - camera.paper.unwrap_or_default().shift()).extend(world.bounds().centre().z);
    let distance = world.bounds().size().length() + (world.bounds().centre() - target).length() + size.length();
    let mut placed =
        Camera::new(target - camera.axes().z_axis * distance, target, Lens::Orthographic { height: size.y });
    placed.up = camera.up;
    placed.paper = camera.paper;
    placed
}

impl std::fmt::Display for Orbit {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{},{},{}", self.yaw, self.pitch, self.zoom)
    }
}

impl std::str::FromStr for Orbit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> =
            text.split(',').map(|part| part.trim().parse().ok().filter(|n: &f64| n.is_finite())).collect();
        match numbers.as_deref() {
            Some(&[yaw, pitch]) => Ok(Self { yaw, pitch, zoom: 1.0 }),
            Some(&[yaw, pitch, zoom]) if (0.01..=1000.0).contains(&zoom) => Ok(Self { yaw, pitch, zoom }),
            _ => Err("write degrees and a zoom from 0.01 to 1000 as YAW,PITCH,ZOOM, such as 30,10,1.5".into()),
        }
    }
}
