//! Wavefront OBJ: a cleaning pass that knows line numbers, then `tobj`, or for a large model a quicker reader.

mod clean;
mod materials;
mod plain;

use std::borrow::Cow;
use std::io::Read;

use glam::DVec3;
use zstep_api::Mesh;
use zstep_api::internal::give_way;

use super::asset::{Asset, Part};
use super::colors::WrittenColors;
use crate::scene::color::MODEL_GREY;
use crate::scene::diagnostic::Document;
use crate::scene::files::Fetch;
use crate::scene::{Diagnostic, Rgb, encoding};

/// The share of the loading time that cleaning takes.
const CLEANED: f32 = 0.5;
/// `tobj` takes twice as long as all the rest, which is felt past so much cleaned text. A fuzzer must reach both sides.
const LARGE_BYTES: usize = if cfg!(fuzzing) { 300 } else { 1 << 20 };

pub(super) fn load(
    name: &str,
    bytes: Cow<[u8]>,
    fetch: &mut Fetch,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    let narrow = encoding::narrow(&bytes);
    let document = Document::new(name, &narrow);
    let clean::Cleaned { vertices, vertex_colors, faces, materials, mut warnings, .. } =
        clean::clean(&document, &mut |share| progress(share * CLEANED))?;
    let runs = materials.colors(&document, fetch, &mut warnings);
    drop(narrow);
    drop(bytes);

    let colors = face_colors(&faces, &runs, &vertex_colors);
    let mesh = if vertices.len() + faces.len() > LARGE_BYTES {
        read_directly(&vertices, &faces)
    } else {
        read_with_tobj(&vertices, &faces).ok()
    };
    let mesh = mesh.ok_or_else(|| Diagnostic::in_file(name, "cannot read the model"))?;
    Ok(Asset::of(Part::new(mesh, colors), warnings))
}

fn lines(cleaned: &[u8]) -> impl Iterator<Item = &[u8]> {
    cleaned.split_inclusive(|&byte| byte == b'\n')
}

/// The vertices of a cleaned `f` line, counted from 0.
fn corners(line: &[u8]) -> impl Iterator<Item = u32> {
    let whole = |word: &[u8]| word.iter().fold(0, |number, digit| number * 10 + u32::from(digit - b'0'));
    line.trim_ascii_end().split(|&byte| byte == b' ').skip(1).map(move |word| whole(word) - 1)
}

/// For each cleaned `f` line: its material's colour, or else that of its vertices.
fn face_colors(faces: &[u8], runs: &[(u32, Option<Rgb>)], vertex_colors: &WrittenColors) -> Vec<Rgb> {
    if runs.iter().all(|run| run.1.is_none()) && vertex_colors.is_empty() {
        return Vec::new();
    }
    let mut runs = runs.iter().peekable();
    let mut material = None;
    let mut colors = Vec::new();
    for line in lines(faces) {
        while let Some(run) = runs.next_if(|run| run.0 as usize <= colors.len()) {
            material = run.1;
        }
        colors.push(material.or_else(|| vertex_colors.mean(corners(line))).unwrap_or(MODEL_GREY));
    }
    colors
}

fn read_with_tobj(vertices: &[u8], faces: &[u8]) -> Result<Mesh, tobj::LoadError> {
    let options = tobj::LoadOptions::default();
    let (mut models, _) = tobj::load_obj_buf(&mut vertices.chain(faces), &options, |_| Ok(Default::default()))?;
    let mesh = models.pop().ok_or(tobj::LoadError::GenericFailure)?.mesh;
    // It lists no corner counts if all faces are triangles.
    let triangles = if mesh.face_arities.is_empty() { mesh.indices.len() / 3 } else { 0 };
    let counts = mesh.face_arities.iter().copied().chain(std::iter::repeat_n(3, triangles));
    let faces = counts.scan(mesh.indices.as_slice(), |rest, count| rest.split_off(..count as usize));
    Ok(Mesh::new(mesh.positions.as_chunks().0.iter().copied().map(DVec3::from).collect(), faces))
}

/// Cleaned text needs no more checks.
fn read_directly(vertices: &[u8], faces: &[u8]) -> Option<Mesh> {
    let mut positions = Vec::new();
    for line in str::from_utf8(vertices).ok()?.lines() {
        give_way();
        let mut numbers = line.split_ascii_whitespace().skip(1).map(|word| word.parse().ok());
        positions.push(DVec3::new(numbers.next()??, numbers.next()??, numbers.next()??));
    }
    Some(Mesh::new(positions, lines(faces).map(|line| corners(line).collect::<Vec<u32>>())))
}
