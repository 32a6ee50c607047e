//! The colours of faces. Whatever goes wrong here costs only colours, with a warning.

use std::fmt::Write;
use std::ops::Range;

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::scene::diagnostic::Document;
use crate::scene::encoding::{narrow, spellings};
use crate::scene::files::{Companion, Fetch, Limit, unquoted};
use crate::scene::import::statements::{Statement, Statements, shown};
use crate::scene::import::{colors, numbers};
use crate::scene::{Diagnostic, Rgb};

/// Each name may cost a search through a folder.
const MAX_LIBRARIES: usize = 1000;
const MAX_WARNINGS: usize = 5;

/// A name and the statement that first has it.
type Named = (Vec<u8>, Range<usize>);

/// An OBJ file's `mtllib` and `usemtl` statements.
#[derive(Default)]
pub(super) struct MaterialUse {
    libraries: Vec<Named>,
    materials: Vec<Named>,
    numbers: FxHashMap<Vec<u8>, usize>,
    /// The first face after each `usemtl`, with an index into `materials`.
    runs: Vec<(u32, usize)>,
}

impl MaterialUse {
    pub fn add_library(&mut self, statement: &Statement) {
        let name = without_comment(statement.rest);
        let has_room = self.libraries.len() < MAX_LIBRARIES;
        if has_room && !name.is_empty() && self.libraries.iter().all(|(known, _)| known != name) {
            self.libraries.push((name.to_vec(), statement.span.clone()));
        }
    }

    pub fn switch(&mut self, statement: &Statement, next_face: u32) {
        let number = *self.numbers.entry(statement.rest.to_vec()).or_insert_with(|| {
            self.materials.push((statement.rest.to_vec(), statement.span.clone()));
            self.materials.len() - 1
        });
        self.runs.push((next_face, number));
    }

    /// The first face of each run, with its colour if its material gives one.
    pub fn colors(&self, obj: &Document, fetch: &mut Fetch, warnings: &mut Vec<Diagnostic>) -> Vec<(u32, Option<Rgb>)> {
        let mut palette = Palette::default();
        let mut troubles = Vec::new();
        for (written, span) in &self.libraries {
            let fetched = match fetch(written, Limit::MTL) {
                None => several_names(written).into_iter().map(|name| (name, fetch(name, Limit::MTL))).collect(),
                found => vec![(written.as_slice(), found)],
            };
            for (name, library) in fetched {
                let trouble = match library {
                    Some(Ok(library)) => palette.read(&library),
                    Some(Err(error)) => Some(error),
                    None if troubles.len() >= MAX_WARNINGS => None,
                    None => {
                        Some(obj.error(span.clone(), format!("cannot find the material library `{}`", shown(name))))
                    }
                };
                troubles.extend(
                    trouble.map(|trouble| trouble.help("without a usable MTL file beside it, a model is grey")),
                );
            }
        }
        let colors: Vec<Option<Material>> = self.materials.iter().map(|(name, _)| palette.find(name)).collect();
        let is_default = |name: &[u8]| matches!(name, b"" | b"(null)" | b"None" | b"default");
        let unknown =
            self.materials.iter().zip(&colors).find(|((name, _), color)| color.is_none() && !is_default(name));
        if let Some(((name, span), _)) = unknown.filter(|_| troubles.is_empty() && !self.libraries.is_empty()) {
            let warning = obj.error(span.clone(), format!("no material library defines `{}`", shown(name)));
            troubles.push(warning.help("its faces are grey; add a `newmtl` and a `Kd` line for it to the MTL file"));
        }
        warnings.extend(troubles.into_iter().take(MAX_WARNINGS).map(Diagnostic::into_warning));
        self.runs.iter().map(|&(face, material)| (face, colors[material].and_then(|it| it.color))).collect()
    }
}

/// `Material #25` is a name, as 3ds Max writes it; `brick # red` has a comment.
fn without_comment(name: &[u8]) -> &[u8] {
    let starts_comment = |at: &usize| match name[*at..] {
        [b' ' | b'\t', b'#', next, ..] => !next.is_ascii_digit(),
        [b' ' | b'\t', b'#'] => true,
        _ => false,
    };
    name[..(0..name.len()).find(starts_comment).unwrap_or(name.len())].trim_ascii_end()
}

/// One `mtllib` may list several files, and any of them may have spaces in its name.
fn several_names(written: &[u8]) -> Vec<&[u8]> {
    let mut names = Vec::new();
    let mut start = 0;
    for gap in (0..written.len()).filter(|&at| written[at].is_ascii_whitespace()) {
        let name = written[start..gap].trim_ascii();
        if unquoted(name).last_chunk::<4>().is_some_and(|end| end.eq_ignore_ascii_case(b".mtl")) && names.len() < 16 {
            names.push(name);
            start = gap;
        }
    }
    names.push(written[start..].trim_ascii());
    names
}

#[derive(Clone, Copy)]
struct Material {
    color: Option<Rgb>,
}

#[derive(Default)]
struct Palette {
    exact: FxHashMap<Vec<u8>, Material>,
    /// By the other ways in which the OBJ file may spell each name.
    loose: FxHashMap<Vec<u8>, Material>,
}

impl Palette {
    fn find(&self, name: &[u8]) -> Option<Material> {
        let loosely = || loose_names(name).iter().find_map(|spelling| self.loose.get(spelling));
        self.exact.get(name).or_else(loosely).copied()
    }

    /// Adds a library's materials, and tells of its first flaw. `tobj` sees only numbered names and full colours.
    fn read(&mut self, library: &Companion) -> Option<Diagnostic> {
        let bytes = narrow(&library.bytes);
        let document = Document::new(&library.name, &bytes);
        let mut cleaned = String::new();
        let mut names = Vec::new();
        let mut flaw = None;
        let mut statements = Statements::new(&bytes).joining_lines();
        while let Some(statement) = statements.next() {
            if statement.is("newmtl") {
                names.push(statement.rest.to_vec());
                _ = writeln!(cleaned, "newmtl {}", names.len());
            } else if statement.is("Kd") {
                match diffuse(&statement) {
                    Some(DVec3 { x, y, z }) => _ = writeln!(cleaned, "Kd {x:e} {y:e} {z:e}"),
                    None if flaw.is_some() => {}
                    None => flaw = Some(document.error(statement.span, "`Kd` needs one or three numbers from 0 to 1")),
                }
            } else if statement.is("map_Kd") && !statement.rest.is_empty() {
                cleaned += "map_Kd texture\n";
            }
        }
        let (materials, _) = tobj::load_mtl_buf(&mut cleaned.as_bytes()).unwrap_or_default();
        for (name, material) in names.into_iter().zip(materials) {
            // Beside a texture, black stands for no colour at all.
            let shares = material.diffuse.filter(|&shares| shares != [0.0; 3] || material.diffuse_texture.is_none());
            let material = Material { color: shares.map(|shares| colors::of_shares(shares.into())) };
            for spelling in loose_names(&name) {
                self.loose.entry(spelling).or_insert(material);
            }
            self.exact.entry(name).or_insert(material);
        }
        flaw
    }
}

fn loose_names(name: &[u8]) -> Vec<Vec<u8>> {
    spellings(unquoted(without_comment(name)))
}

/// In shares from 0 to 1.
fn diffuse(statement: &Statement) -> Option<DVec3> {
    let color = match statement.words().take(3).map(numbers::real).collect::<Option<Vec<f64>>>()?[..] {
        [grey] => DVec3::splat(grey),
        [red, green, blue] => DVec3::new(red, green, blue),
        _ => return None,
    };
    Some((color / colors::full_scale(color.max_element())).clamp(DVec3::ZERO, DVec3::ONE))
}
