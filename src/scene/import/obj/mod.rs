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
pub(in crate::scene) use materials::Library;
use rustc_hash::FxHashMap;
use zstep_api::Mesh;

use crate::scene::color::MODEL_GREY;
use crate::scene::diagnostic::Document;
use crate::scene::{Diagnostic, Rgb, encoding};

/// The shares of the loading time that have passed after cleaning, and after `tobj`.
const CLEANED: f32 = 0.3;
const PARSED: f32 = 0.9;
const MANY_FACES_BYTES: usize = 1 << 18;

/// A loaded model.
#[derive(Debug)]
pub(in crate::scene) struct Asset {
    pub mesh: Arc<Mesh>,
    /// The first face of each run of one colour.
    colors: Vec<(u32, Rgb)>,
    pub warnings: Vec<Diagnostic>,
}

impl Asset {
    /// What stands in for a model that has not been read.
    pub fn empty() -> Self {
        Self { mesh: Arc::new(Mesh::of_polygons(&Vec::<[DVec3; 3]>::new())), colors: Vec::new(), warnings: Vec::new() }
    }

    pub fn color(&self, face: u32) -> Rgb {
        self.colors[..self.colors.partition_point(|run| run.0 <= face)].last().map_or(MODEL_GREY, |run| run.1)
    }
}

/// Loads a model. `library` fetches a material library by its written name, if there is one.
pub(in crate::scene) fn load(
    name: &str,
    bytes: Cow<[u8]>,
    library: &mut materials::Fetch,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    let narrow = encoding::narrow(&bytes);
    let document = Document::new(name, &narrow);
    let clean::Cleaned { vertices, vertex_count, faces, materials, mut warnings } =
        clean::clean(&document, &mut |share| progress(share * CLEANED))?;
    let colors = materials.colors(&document, library, &mut warnings);
    drop(narrow);
    drop(bytes);

    let parts = parse(&vertices, &faces, progress)
        .map_err(|error| Diagnostic::in_file(name, format!("cannot read the model: {error}")))?;
    drop((vertices, faces));

    let mesh = Arc::new(join(parts, vertex_count));
    progress(1.0);
    Ok(Asset { mesh, colors, warnings })
}

/// Has `tobj` read the cleaned text. That is most of the loading time, so a second thread takes half of many faces.
fn parse(vertices: &[u8], faces: &[u8], progress: &mut dyn FnMut(f32)) -> Result<Vec<tobj::Model>, tobj::LoadError> {
    let read = |faces: &[u8], progress: &mut dyn FnMut(f32)| {
        let text = Reporting { inner: vertices.chain(faces), done: 0, length: vertices.len() + faces.len(), progress };
        let mut text = BufReader::with_capacity(1 << 20, text);
        tobj::load_obj_buf(&mut text, &tobj::LoadOptions::default(), |_| Ok(Default::default())).map(|read| read.0)
    };
    if faces.len() < MANY_FACES_BYTES || crate::platform::available_threads() == 1 {
        return read(faces, progress);
    }
    let middle = faces[..faces.len() / 2].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    std::thread::scope(|scope| {
        let later = scope.spawn(|| read(&faces[middle..], &mut |_| {}));
        let mut parts = read(&faces[..middle], progress)?;
        parts.extend(later.join().unwrap_or(Err(tobj::LoadError::GenericFailure))?);
        Ok(parts)
    })
}

/// One mesh from `tobj`'s parts, each of which has its own copy of the vertices that it uses.
fn join(mut parts: Vec<tobj::Model>, vertex_count: u64) -> Mesh {
    // Finding the repeats is slow, and pays only where the faces come in no order.
    let copied: usize = parts.iter().map(|part| part.mesh.positions.len() / 3).sum();
    let merges = copied as u64 > vertex_count + vertex_count / 4;
    let mut positions = Vec::with_capacity(copied.min(vertex_count as usize));
    let mut numbers = FxHashMap::default();
    numbers.reserve(if merges { positions.capacity() } else { 0 });
    for tobj::Model { mesh: part, .. } in &mut parts {
        let own = std::mem::take(&mut part.positions);
        let shared = own.as_chunks::<3>().0.iter().map(|position| {
            let mut add = || {
                positions.push(DVec3::from(*position));
                positions.len() as u32 - 1
            };
            if merges { *numbers.entry(position.map(f64::to_bits)).or_insert_with(add) } else { add() }
        });
        let shared: Vec<u32> = shared.collect();
        for index in &mut part.indices {
            *index = shared[*index as usize];
        }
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
