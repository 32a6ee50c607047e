//! Which axis of a bare model file is up, and the scene that stands it so.

use std::str::FromStr;

use glam::DVec3;

use super::string::quoted;
use super::{Scene, Source};
use crate::text::printable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Up {
    X,
    #[default]
    Y,
    Z,
}

impl Up {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The model's `rotate` that turns this axis into the scene's y.
    pub fn rotate(self) -> DVec3 {
        match self {
            Self::X => DVec3::Z * 90.0,
            Self::Y => DVec3::ZERO,
            Self::Z => DVec3::new(-90.0, 0.0, 0.0),
        }
    }

    /// The scene that a bare model opens as.
    pub fn scene_text(self, model: &Source) -> String {
        let DVec3 { x, y, z } = self.rotate();
        let rotate = if self == Self::Y { String::new() } else { format!(", rotate: ({x}, {y}, {z})") };
        format!("Scene(\n    models: [\n        (path: {}{rotate}),\n    ],\n)\n", quoted(&model.name()))
    }
}

impl FromStr for Up {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::ALL.into_iter().find(|up| up.name().eq_ignore_ascii_case(text)).ok_or("write x, y or z")
    }
}

impl Scene {
    /// Where the file that was opened stands in `file.models`, if it is a bare model that no edit has removed.
    pub fn bare_model(&self) -> Option<usize> {
        let name = self.is_of_a_model.then(|| self.source.name())?;
        self.file.models.iter().position(|entry| entry.path == name)
    }

    /// What to tell someone who has chosen an axis for a scene.
    pub fn why_up_is_ignored(&self) -> Option<String> {
        let name = printable(&self.source.name());
        (!self.is_of_a_model)
            .then(|| format!("`up` is for a bare model, and {name} is a scene: `rotate` turns its models"))
    }

    /// The axis of that model that is up, unless an edit has turned it some other way.
    pub fn up(&self) -> Option<Up> {
        let rotate = self.file.models[self.bare_model()?].placement().rotate;
        Up::ALL.into_iter().find(|up| up.rotate() == rotate)
    }
}
