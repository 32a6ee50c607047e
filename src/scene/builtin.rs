//! The scenes and models inside the binary.

use super::{SceneFile, syntax};

/// A scene inside the binary.
#[derive(Debug, PartialEq, Eq)]
pub struct Builtin {
    /// What opens it on the command line.
    pub name: &'static str,
    /// Its RON.
    pub text: &'static str,
}

impl Builtin {
    /// Its title. No model is loaded.
    pub fn title(&self) -> String {
        self.file().title.unwrap_or_else(|| self.name.to_owned())
    }

    /// What to watch for in it. No model is loaded.
    pub fn about(&self) -> String {
        self.file().about
    }

    /// The number and the title of the chapter that begins with it.
    pub fn begins_chapter(&self) -> Option<(usize, &'static str)> {
        CHAPTERS
            .into_iter()
            .zip(1..)
            .find(|((first, _), _)| *first == self.name)
            .map(|((_, title), number)| (number, title))
    }

    fn file(&self) -> SceneFile {
        syntax::parse(&syntax::SceneText::new(self.name, self.text)).unwrap_or_default()
    }
}

macro_rules! scenes {
    ($($name:literal),*) => {
        &[$(Builtin { name: $name, text: include_str!(concat!("../../scenes/", $name, ".ron")) }),*]
    };
}

macro_rules! models {
    ($($name:literal),*) => {
        &[$(($name, include_bytes!(concat!("../../models/", $name, ".obj")))),*]
    };
}

/// The built-in scenes, in the order of a course. The first is the default.
pub static BUILTIN_SCENES: &[Builtin] = scenes![
    "blackboard",
    "edge-table",
    "first",
    "fill-rule",
    "concave",
    "pierce",
    "cycle",
    "emblem",
    "edge-on",
    "near-plane",
    "football",
    "gear",
    "cloth",
    "knot",
    "pyramid",
    "field-near-first",
    "field-far-first",
    "octants",
    "doorway",
    "office",
    "half-planes",
    "z-fighting",
    "five-tests",
    "walls",
    "rays"
];

/// The chapters of that course: each one's first scene, and its title.
const CHAPTERS: [(&str, &str); 7] = [
    ("blackboard", "Filling polygons, row by row"),
    ("pierce", "What is in front, without a z-buffer"),
    ("edge-on", "From faces in space to pixels"),
    ("pyramid", "Rejecting polygons with a Z-pyramid"),
    ("octants", "Culling with an octree"),
    ("half-planes", "As a GPU does it"),
    ("five-tests", "Depth sorting, BSP trees and rays"),
];

static MODELS: &[(&str, &[u8])] = models!["box", "football", "gear", "cloth", "knot", "office"];

/// The one material library that all built-in models share.
pub(super) static MATERIALS: &[u8] = include_bytes!("../../models/materials.mtl");

/// What "New" in the window starts with.
pub(super) const BLANK: &str = "Scene(\n    version: 1,\n    size: (48, 32),\n    cameras: [Pixels],\n)\n";

/// The commented scene that `zstep new` writes.
pub const STARTER: &str = include_str!("starter.ron");

/// The names that may follow `builtin:` in a model's path.
pub fn builtin_models() -> impl Iterator<Item = &'static str> + Clone {
    MODELS.iter().map(|&(name, _)| name)
}

pub(super) fn model(name: &str) -> Option<(&'static str, &'static [u8])> {
    MODELS.iter().copied().find(|(known, _)| known.eq_ignore_ascii_case(name.trim_end_matches(".obj")))
}
