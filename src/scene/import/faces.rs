//! Vertices and faces as a reader finds them, and the mesh that they make.

use glam::DVec3;
use rustc_hash::FxHashMap;
use zstep_api::{MAX_CORNERS, Mesh};

use super::asset::{Asset, Part};
use super::colors::WrittenColors;
use super::faults;
use crate::scene::color::MODEL_GREY;
use crate::scene::{Diagnostic, Rgb};

#[derive(Default)]
pub(super) struct Faces {
    pub positions: Vec<DVec3>,
    pub vertex_colors: WrittenColors,
    /// A face's own colour comes before those of its vertices.
    pub face_colors: WrittenColors,
    /// The first face of each run of faces that share a material, with its colour if it gives one.
    pub material_runs: Vec<(u32, Option<Rgb>)>,
    /// The vertices of all faces, one face after another.
    indices: Vec<u32>,
    /// How many vertices each face has.
    sizes: Vec<u16>,
    /// The vertex at each position, by its bits.
    shared: FxHashMap<(u64, u64, u64), u32>,
}

impl Faces {
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// Adds a face of a file that declares so many vertices, which count from 0. An error is the cause.
    pub fn add(&mut self, indices: &[i64], vertex_count: usize) -> Result<(), String> {
        if indices.len() > MAX_CORNERS {
            return Err(format!("face {} is too large: {}", self.count(), faults::too_many_vertices()));
        }
        if let Some(index) = indices.iter().find(|&&index| !(0..vertex_count as i64).contains(&index)) {
            let vertices = faults::vertex_count(vertex_count as u64);
            return Err(format!("face {} names vertex {index}, but the file has {vertices}, from 0 on", self.count()));
        }
        self.add_indices(indices.iter().map(|&index| index as u32));
        Ok(())
    }

    /// Adds a face of at most [`MAX_CORNERS`] whose indices the reader checks itself.
    pub fn add_indices(&mut self, indices: impl ExactSizeIterator<Item = u32>) {
        self.sizes.push(indices.len() as u16);
        self.indices.extend(indices);
    }

    /// Adds a face of at most [`MAX_CORNERS`] that repeats its positions. Equal ones become one vertex, as in other
    /// formats, so that each is projected once.
    pub fn add_positions(&mut self, positions: &[DVec3]) {
        for &position in positions {
            let bits = (position.x.to_bits(), position.y.to_bits(), position.z.to_bits());
            let index = self.shared.get(&bits).copied().unwrap_or_else(|| {
                self.shared.insert(bits, self.positions.len() as u32);
                self.positions.push(position);
                self.positions.len() as u32 - 1
            });
            self.indices.push(index);
        }
        self.sizes.push(positions.len() as u16);
    }

    /// All vertices that the faces name must have been added.
    pub fn finish(self, file: &str, mut warnings: Vec<Diagnostic>) -> Result<Asset, Diagnostic> {
        let sizes = &self.sizes;
        let short_faces = sizes.iter().filter(|&&size| size < 3).count();
        if short_faces == sizes.len() {
            let found = match self.positions.len() {
                _ if short_faces > 0 => "none in it has three vertices".to_owned(),
                0 => "it has no vertices either".to_owned(),
                vertices => faults::point_cloud(vertices as u64),
            };
            return Err(faults::no_faces(file, &found));
        }
        if let Some(first) = sizes.iter().position(|&size| size < 3) {
            let cause = format!("face {first} {}", faults::draws_nothing(short_faces as u64));
            warnings.push(Diagnostic::in_file(file, cause).into_warning());
        }
        Ok(Asset::of(self.into_part(), warnings))
    }

    /// The mesh, with no more checks.
    pub fn into_part(self) -> Part {
        let Self { positions, vertex_colors, face_colors, material_runs, indices, sizes, .. } = self;
        let faces = || sizes.iter().scan(indices.as_slice(), |rest, &size| rest.split_off(..usize::from(size)));
        let mut colors = Vec::new();
        if !(vertex_colors.is_empty() && face_colors.is_empty() && material_runs.iter().all(|run| run.1.is_none())) {
            for (face, number) in faces().zip(0..) {
                let runs_begun = &material_runs[..material_runs.partition_point(|run| run.0 <= number)];
                let own = runs_begun.last().and_then(|run| run.1).or_else(|| face_colors.mean([number]));
                colors.push(own.or_else(|| vertex_colors.mean(face.iter().copied())).unwrap_or(MODEL_GREY));
            }
        }
        Part::new(Mesh::new(positions, faces()), colors)
    }
}
