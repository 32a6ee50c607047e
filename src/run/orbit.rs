//! Moving a camera around what it looks at, and walking with it.

use glam::{DQuat, DVec3};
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
    /// How far the eye and what it looks at are then moved, in the world.
    pub shift: DVec3,
}

impl Default for Orbit {
    fn default() -> Self {
        Self { yaw: 0.0, pitch: 0.0, zoom: 1.0, shift: DVec3::ZERO }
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
            ..self
        }
    }

    /// Takes so many steps to the right, up and ahead. A camera that looks nearly level keeps its height.
    pub fn walked(self, steps: DVec3, camera: Camera, world: &World) -> Self {
        const STEPS_TO_THE_TARGET: f64 = 40.0;
        const NEARLY_LEVEL: f64 = 10.0;
        let seen = self.placed(camera, world);
        let axes = seen.axes();
        let up = seen.up.normalize_or_zero() * if seen.paper.unwrap_or_default().is_mirrored() { -1.0 } else { 1.0 };
        let is_level = axes.z_axis.dot(up).abs() < NEARLY_LEVEL.to_radians().sin();
        let ahead = if is_level { axes.z_axis.reject_from_normalized(up).normalize() } else { axes.z_axis };
        let across = axes.x_axis * steps.x + up * steps.y;
        match seen.lens {
            // Parallel lines of sight show the same from nearer by, so the picture is enlarged instead.
            Lens::Orthographic { height } => {
                self.moved(0.0, 0.0, 1.04_f64.powf(steps.z)).shifted(across * height / STEPS_TO_THE_TARGET, &seen)
            }
            _ => self.shifted((across + ahead * steps.z) * seen.eye.distance(seen.target) / STEPS_TO_THE_TARGET, &seen),
        }
    }

    /// Turns the head by so many degrees to the left and down. A perspective eye stays where it is.
    pub fn looked(self, yaw: f64, pitch: f64, camera: Camera, world: &World) -> Self {
        let before = self.placed(camera, world);
        let turned = self.moved(yaw, pitch, 1.0);
        if matches!(before.lens, Lens::Orthographic { .. }) {
            turned
        } else {
            turned.shifted(before.eye - turned.placed(camera, world).eye, &before)
        }
    }

    /// Rounded to what the command line prints: a millionth or so of the way to the target.
    fn shifted(self, by: DVec3, camera: &Camera) -> Self {
        let decimals = (5.0 - camera.eye.distance(camera.target).log10().floor()).clamp(0.0, 300.0) as usize;
        Self { shift: (self.shift + by).map(|part| format!("{part:.decimals$}").parse().unwrap_or(0.0) + 0.0), ..self }
    }

    pub fn apply(self, camera: Camera, world: &World) -> Camera {
        if self == Self::default() { camera } else { self.placed(camera, world) }
    }

    fn placed(self, camera: Camera, world: &World) -> Camera {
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
        camera.target += self.shift;
        camera.eye = camera.target + offset;
        camera.up = up;
        camera
    }
}

/// A `Pixels` camera has no place to move from, so it becomes the orthographic camera with the same picture.
pub fn in_space(camera: Camera, world: &World) -> Camera {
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
        write!(out, "{},{},{}", self.yaw, self.pitch, self.zoom)?;
        if self.shift == DVec3::ZERO {
            Ok(())
        } else {
            write!(out, ",{},{},{}", self.shift.x, self.shift.y, self.shift.z)
        }
    }
}

impl std::str::FromStr for Orbit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> =
            text.split(',').map(|part| part.trim().parse().ok().filter(|n: &f64| n.is_finite())).collect();
        let is_zoom = |zoom: f64| (0.01..=1000.0).contains(&zoom);
        match numbers.as_deref() {
    Some(&[yaw, pitch]) => Ok(Self { yaw, pitch, ..Self::default() }),
    Some(&[yaw, pitch, zoom]) if is_zoom(zoom) => Ok(Self { yaw, pitch, zoom, shift: DVec3::ZERO }),
    Some(&[yaw, pitch, zoom, x, y, z]) if is_zoom(zoom) && DVec3::new(x, y, z).abs().max_element() <= 1e100 => Ok(Self { yaw, pitch, zoom, shift: DVec3::new(x, y, z) }),
    _ => Err("write degrees and a zoom from 0.01 to 1000 as YAW,PITCH,ZOOM, such as 30,10,1.5; X,Y,Z may follow, to move the camera by so much".into()),
}
    }
}
