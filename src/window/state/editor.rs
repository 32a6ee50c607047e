//! What is chosen and held in the Edit tab. The edits themselves are the document's.

use glam::{DVec2, DVec3};
use zstep_api::View;

use crate::scene::SceneFile;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    Polygon { index: usize, vertex: Option<usize> },
    Model(usize),
}

impl Selection {
    pub fn polygon(index: usize) -> Self {
        Self::Polygon { index, vertex: None }
    }

    /// The object in another version of the file that has this one's name.
    pub fn by_name(self, before: &SceneFile, after: &SceneFile) -> Option<Self> {
        let place = match self {
            Self::Polygon { index, .. } => index,
            Self::Model(index) => before.polygons.len() + index,
        };
        let name = before.object_names().nth(place)?;
        let place = after.object_names().position(|other| other == name)?;
        Some(place.checked_sub(after.polygons.len()).map_or(Self::polygon(place), Self::Model))
    }

    pub fn exists_in(self, file: &SceneFile) -> bool {
        match self {
            Self::Polygon { index, vertex } => {
                file.polygons.get(index).is_some_and(|polygon| vertex.is_none_or(|it| it < polygon.vertices().len()))
            }
            Self::Model(index) => index < file.models.len(),
        }
    }
}

/// A drag of the selection. Each move is worked out from how things were at its start, so no error builds up.
pub struct Drag {
    pub start: DVec2,
    /// A polygon's vertices, or a model's middle.
    pub points: Vec<DVec3>,
}

#[derive(Default)]
pub struct Editor {
    pub selection: Option<Selection>,
    /// Whether a click begins a polygon.
    pub has_pen: bool,
    pub drag: Option<Drag>,
    /// Whether vertices land anywhere, and not only on pixel centres.
    pub is_freehand: bool,
    /// Why the value that was last typed or dragged was not taken.
    pub refusal: Option<String>,
    /// The path of a model that is still loading, and the view that it was added to.
    pub newcomer: Option<(String, View)>,
}

impl Editor {
    pub fn snapped(&self, position: DVec2) -> DVec2 {
        if self.is_freehand { (position * 100.0).round() / 100.0 } else { position.floor() + 0.5 }
    }
}
