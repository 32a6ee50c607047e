//! A scene with the choices that settle its picture, and the command line that repeats them.

use std::sync::Arc;

use zstep_api::View;

use crate::orbit::Orbit;
use crate::scene::Scene;
use crate::setup::Setup;
use crate::words::quoted;

#[derive(Clone)]
pub struct Shot {
    pub scene: Arc<Scene>,
    /// An index into the scene's cameras.
    pub camera: usize,
    pub orbit: Orbit,
    pub size: (u16, u16),
}

impl PartialEq for Shot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && (self.camera, self.orbit, self.size) == (other.camera, other.orbit, other.size)
    }
}

impl Shot {
    /// The scene as its file has it.
    pub fn of(scene: Arc<Scene>) -> Self {
        Self { size: scene.size, scene, camera: 0, orbit: Orbit::default() }
    }

    pub fn view(&self) -> View {
        self.scene.view(self.orbit.apply(self.scene.camera(self.camera, self.size), &self.scene.world), self.size)
    }

    /// A command that opens this in the window, with an algorithm and perhaps the user's program.
    pub fn command_with(&self, setup: &Setup, program: Option<&str>) -> String {
        let source = self.scene.source.argument();
        let mut command = format!("zstep {}{}", if source.starts_with('-') { "./" } else { "" }, quoted(&source));
        if self.camera != 0 {
            command += &format!(" --camera={}", quoted(&self.scene.camera_names()[self.camera]));
        }
        if self.orbit != Orbit::default() {
            command += &format!(" --turn={}", self.orbit);
        }
        if self.size != self.scene.size {
            command += &format!(" --size {}x{}", self.size.0, self.size.1);
        }
        let program = program.map_or(String::new(), |program| format!(" --plugin {}", quoted(program)));
        format!("{command}{program} --algo {}", quoted(&setup.to_string()))
    }
}
