//! A scene with the choices that settle its picture, and the command line that repeats them.

use std::sync::Arc;

use zstep_api::{Camera, Paper, Rect, View};

use crate::run::{ChosenAlgorithm, Orbit, Program};
use crate::scene::{Convention, Scene, Up};
use crate::text::{self, quoted};

#[derive(Clone)]
pub struct Viewpoint {
    pub scene: Arc<Scene>,
    /// An index into the scene's cameras.
    pub camera: usize,
    pub orbit: Orbit,
    pub size: (u16, u16),
    /// Stands in for `camera` and `orbit` during an edit, when a fitted camera must not follow the geometry.
    pub held: Option<Camera>,
}

impl PartialEq for Viewpoint {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && (self.camera, self.orbit, self.size, self.held) == (other.camera, other.orbit, other.size, other.held)
    }
}

impl Viewpoint {
    /// The scene as its file has it.
    pub fn of(scene: Arc<Scene>) -> Self {
        Self { size: scene.size, scene, camera: 0, orbit: Orbit::default(), held: None }
    }

    pub fn view(&self) -> View {
        let moved = || self.orbit.apply(self.scene.camera(self.camera, self.size), &self.scene.world);
        self.scene.view(self.held.unwrap_or_else(moved), self.size)
    }

    /// The scene's convention, if this camera is one that has it.
    pub fn paper(&self) -> Option<Paper> {
        self.scene.file.convention.filter(|_| self.scene.is_in_pixels(self.camera)).map(Convention::paper)
    }

    /// Whether row 0 is shown at the bottom.
    pub fn y_up(&self) -> bool {
        self.paper().is_some_and(|paper| paper.y_up)
    }

    /// All pixels of the picture.
    pub fn frame(&self) -> Rect {
        Rect::new(0..self.size.0, 0..self.size.1)
    }

    /// Checks a pixel that the user has named.
    pub fn pixel(&self, (x, y): (i64, i64)) -> Result<(u16, u16), String> {
        let width = i64::from(self.size.0);
        let height = i64::from(self.size.1);
        if (0..width).contains(&x) && (0..height).contains(&y) {
            return Ok((x as u16, y as u16));
        }
        Err(format!(
            "pixel ({x}, {y}) is outside the picture: x runs from 0 to {} and y from 0 to {}",
            width - 1,
            height - 1
        ))
    }

    /// A command that opens this in the window, with an algorithm and perhaps the user's program.
    pub fn command_with(&self, algorithm: &ChosenAlgorithm, program: Option<&Program>) -> String {
        let source = self.scene.source.argument();
        let mut command =
            format!("{} {}{}", text::program(), if source.starts_with('-') { "./" } else { "" }, quoted(&source));
        if let Some(up) = self.scene.up().filter(|&up| up != Up::default()) {
            command += &format!(" --up {up}");
        }
        if self.camera != 0 {
            command += &format!(" --camera={}", quoted(&self.scene.camera_names()[self.camera]));
        }
        if self.orbit != Orbit::default() {
            command += &format!(" --turn={}", self.orbit);
        }
        if self.size != self.scene.size {
            command += &format!(" --size {}x{}", self.size.0, self.size.1);
        }
        let program = program.map_or(String::new(), |program| format!(" {}", program.flags()));
        format!("{command}{program} --algo {}", quoted(&algorithm.argument(self.paper())))
    }
}
