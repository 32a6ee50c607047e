//! Wavefront OBJ: a cleaning pass that knows line numbers, then `tobj`.

mod clean;
mod materials;
mod numbers;
mod plain;
mod statements;

use std::borrow::Cow;
use std::io::{self, BufReader, Read};
use std::sync::Arc;

use glam::DVec3;
pub(super) use materials::Library;
use rustc_hash::FxHashMap;
use zstep_api::Mesh;

use super::color::MODEL_GREY;
use super::diagnostic::Document;
use super::{Diagnostic, Rgb, encoding};

/// The shares of the loading time that have passed after cleaning, and after `tobj`.
const CLEANED: f32 = 0.3;
const PARSED: f32 = 0.9;

/// A loaded model.
#[derive(Debug)]
pub(super) struct Asset {
    pub mesh: Arc<Mesh>,
    /// The first face of each run of one colour.
    colors: Vec<(u32, Rgb)>,
    pub warnings: Vec<Diagnostic>,
}

impl Asset {
    pub fn color(&self, face: u32) -> Rgb {
        self.colors[..self.colors.partition_point(|run| run.0 <= face)].last().map_or(MODEL_GREY, |run| run.1)
    }
}

/// Loads a model. `library` fetches a material library by its written name, if there is one.
pub(super) fn load(
    name: &str,
    bytes: Cow<[u8]>,
    library: &mut materials::Fetch,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    let narrow = encoding::narrow(&bytes);
    let document = Document::new(name, &narrow);
    let clean::Cleaned { vertices, faces, materials, mut warnings } =
        clean::clean(&document, &mut |share| progress(share * CLEANED))?;
    let colors = materials.colors(&document, library, &mut warnings);
    drop(narrow);
    drop(bytes);

    let length = vertices.len() + faces.len();
    let text = Reporting { inner: vertices.as_slice().chain(faces.as_slice()), done: 0, length, progress };
    let mut text = BufReader::with_capacity(1 << 20, text);
    let (parts, _) = tobj::load_obj_buf(&mut text, &tobj::LoadOptions::default(), |_| Ok(Default::default()))
        .map_err(|error| Diagnostic::in_file(name, format!("cannot read the model: {error}")))?;
    drop(text);
    drop((vertices, faces));

    let mesh = Arc::new(join(parts));
    progress(1.0);
    Ok(Asset { mesh, colors, warnings })
}

/// One mesh from `tobj`'s parts, each of which has its own copy of the vertices that it uses.
fn join(mut parts: Vec<tobj::Model>) -> Mesh {
    let at_least = parts.iter().map(|part| part.mesh.positions.len() / 3).max().unwrap_or(0);
    let (mut positions, mut numbers) = (Vec::with_capacity(at_least), FxHashMap::default());
    numbers.reserve(at_least);
    for tobj::Model { mesh: part, .. } in &mut parts {
        let own = std::mem::take(&mut part.positions);
        let shared = own.as_chunks::<3>().0.iter().map(|position| {
            *numbers.entry(position.map(f64::to_bits)).or_insert_with(|| {
                positions.push(DVec3::from(*position));
                positions.len() as u32 - 1
            })
        });
        let shared: Vec<u32> = shared.collect();
        part.indices.iter_mut().for_each(|index| *index = shared[*index as usize]);
    }
    drop(numbers);
    let faces = parts.iter().flat_map(|tobj::Model { mesh: part, .. }| {
        // `tobj` lists no corner counts for a part that has only triangles.
        let triangles = if part.face_arities.is_empty() { part.indices.len() / 3 } else { 0 };
        let counts = part.face_arities.iter().copied().chain(std::iter::repeat_n(3, triangles));
        counts.scan(part.indices.as_slice(), |rest, count| rest.split_off(..count as usize))
    });
    Mesh::new(positions, faces)
}

/// Tells how far `tobj` has read.
struct Reporting<'a, R> {
    inner: R,
    done: usize,
    length: usize,
    progress: &'a mut dyn FnMut(f32),
}

impl<R: Read> Read for Reporting<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.progress)(CLEANED + (PARSED - CLEANED) * self.done as f32 / self.length as f32);
        self.inner.read(buffer).inspect(|count| self.done += count)
    }
}
