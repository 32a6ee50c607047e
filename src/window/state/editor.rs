//! What is chosen and held in the Edit tab. The edits themselves are the document's.

use glam::{DVec2, DVec3};

use super::handles::{Held, Tool};
use super::landing::Spot;
use super::overview::Overview;
use super::selection::Selection;
use crate::scene::Element;

/// A drag in the picture. Each move is worked out from how things were at its start, so no error builds up.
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
    pub overview: Overview,
    pub tool: Tool,
    /// The handle that is being dragged in the overview.
    pub held: Option<Held>,
    /// Whether things land anywhere, and not only on pixel centres or round numbers.
    pub is_freehand: bool,
    /// Why the value that was last typed or dragged was not taken.
    pub refusal: Option<String>,
    /// The path of a model that is still loading, and where it is to land.
    pub newcomer: Option<(String, Option<Spot>)>,
    /// The paths of the models that are to be added after it.
    pub waiting_models: Vec<String>,
    /// Whether the browser was asked for a model to add, and not for a file to open.
    pub awaits_model: bool,
}

impl Editor {
    pub fn chosen(&self) -> Option<Element> {
        self.selection.map(|selection| selection.element)
    }

    pub fn snapped(&self, position: DVec2) -> DVec2 {
        if self.is_freehand { (position * 100.0).round() / 100.0 } else { position.floor() + 0.5 }
    }
}
