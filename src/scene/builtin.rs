//! The scenes and models inside the binary.

use super::files::Companion;
use super::import::{self, Asset};
use super::{Diagnostic, ModelEntry, SceneFile, Solid, syntax};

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

/// The built-in scenes: those of the course, and then the further reading.
pub static BUILTIN_SCENES: &[Builtin] = scenes![
    "solids",
    "z-buffer",
    "edge-table",
    "blackboard",
    "pierce",
    "pyramid",
    "octants",
    "race",
    "first",
    "fill-rule",
    "concave",
    "edge-on",
    "near-plane",
    "football",
    "gear",
    "cloth",
    "field-near-first",
    "field-far-first",
    "doorway",
    "office",
    "half-planes",
    "z-fighting",
    "knot",
    "cycle",
    "five-tests",
    "walls",
    "emblem",
    "rays"
];

/// Their chapters: each one's first scene, and its title.
const CHAPTERS: [(&str, &str); 6] = [
    ("solids", "The course"),
    ("first", "Further reading: filling polygons"),
    ("edge-on", "From faces in space to pixels"),
    ("field-near-first", "Culling in large scenes"),
    ("half-planes", "As a GPU does it"),
    ("cycle", "Sorting, subdividing and casting rays"),
];

static MODELS: &[(&str, &[u8])] = models!["box", "football", "gear", "cloth", "knot", "office"];

/// The one material library that all built-in models share.
static MATERIALS: &[u8] = include_bytes!("../../models/materials.mtl");

/// What "New" in the window starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blank {
    Paper,
    Space,
}

impl Blank {
    pub fn text(self) -> &'static str {
        match self {
            Self::Paper => "Scene(\n    version: 1,\n    size: (48, 32),\n    cameras: [Pixels],\n)\n",
            Self::Space => include_str!("space.ron"),
        }
    }
}

/// The commented scene that `zstep new` writes.
pub const STARTER: &str = include_str!("starter.ron");

/// The names that may follow `builtin:` in a model's path.
pub fn builtin_models() -> impl Iterator<Item = &'static str> + Clone {
    let files = MODELS.iter().map(|&(name, _)| name);
    files.clone().take(1).chain(Solid::ALL.map(Into::into)).chain(files.skip(1))
}

/// A model inside the binary.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum BuiltinModel {
    /// Its index among the files.
    File(usize),
    Solid(Solid, u32),
}

impl BuiltinModel {
    /// `None` for a path that does not begin with `builtin:`. `error` makes a report at that path.
    pub fn of(entry: &ModelEntry, error: impl Fn(String) -> Diagnostic) -> Result<Option<Self>, Diagnostic> {
        let Some(name) = entry.path.strip_prefix("builtin:") else { return Ok(None) };
        let file = MODELS.iter().position(|(known, _)| known.eq_ignore_ascii_case(name.trim_end_matches(".obj")));
        match entry.solid().map(|(solid, detail)| Self::Solid(solid, detail)).or(file.map(Self::File)) {
            None => {
                Err(error(format!("no built-in model is named `{name}`")).suggest(name, "models", builtin_models()))
            }
            found => Ok(found),
        }
    }

    /// Whether it is made so soon that an edit can wait for it.
    pub fn is_small(self) -> bool {
        !matches!(self, Self::Solid(solid, detail) if solid.face_count(detail) > 20_000)
    }

    pub fn load(self) -> Result<Asset, Diagnostic> {
        match self {
            Self::Solid(solid, detail) => Ok(Asset::of_mesh(solid.mesh(detail))),
            Self::File(index) => {
                let (name, bytes) = MODELS[index];
                let mut fetch = |_: &[u8], _| Some(Ok(Companion { name: "builtin".into(), bytes: MATERIALS.into() }));
                import::load(&format!("builtin:{name}"), bytes.into(), &mut fetch, &mut |_| {})
            }
        }
    }
}
