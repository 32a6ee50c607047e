//! Vertices and faces as a reader finds them, and the mesh that they make.

use glam::DVec3;
use rustc_hash::FxHashMap;
use zstep_api::{MAX_CORNERS, Mesh};

use super::asset::{Asset, Part};
use super::colors::WrittenColors;
use super::faults;
use crate::scene::Diagnostic;
use crate::scene::color::MODEL_GREY;

#[derive(Default)]
pub(super) struct Faces {
    pub positions: Vec<DVec3>,
    pub vertex_colors: WrittenColors,
    /// A face's own colour comes before those of its vertices.
    pub face_colors: WrittenColors,
    corners: Vec<u32>,
    /// How many corners each face has.
    sizes: Vec<u16>,
    shared: FxHashMap<[u64; 3], u32>,
}

impl Faces {
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// Adds a face of a file that declares so many vertices, which count from 0. An error is the cause.
    pub fn add(&mut self, corners: &[i64], vertex_count: usize) -> Result<(), String> {
        if corners.len() > MAX_CORNERS {
            return Err(format!("face {} is too large: {}", self.count(), faults::too_many_corners()));
        }
        if let Some(index) = corners.iter().find(|&&index| !(0..vertex_count as i64).contains(&index)) {
            let vertices = faults::vertex_count(vertex_count as u64);
            return Err(format!("face {} names vertex {index}, but the file has {vertices}, from 0 on", self.count()));
        }
        self.corners.extend(corners.iter().map(|&index| index as u32));
        self.sizes.push(corners.len() as u16);
        Ok(())
    }

    /// Adds a face of at most [`MAX_CORNERS`] that repeats its positions. Equal ones become one vertex, as in other
    /// formats, so that each is projected once.
    pub fn add_positions(&mut self, corners: &[DVec3]) {
        for &position in corners {
            let index = self.shared.entry(position.to_array().map(f64::to_bits)).or_insert_with(|| {
                self.positions.push(position);
                self.positions.len() as u32 - 1
            });
            self.corners.push(*index);
        }
        self.sizes.push(corners.len() as u16);
    }

    /// All vertices that the faces name must have been added.
    pub fn finish(self, file: &str, mut warnings: Vec<Diagnostic>) -> Result<Asset, Diagnostic> {
        let Self { positions, vertex_colors, face_colors, corners, sizes, .. } = self;
        let short_faces = sizes.iter().filter(|&&size| size < 3).count();
        if short_faces == sizes.len() {
            let found = match positions.len() {
                _ if short_faces > 0 => "none in it has three corners".to_owned(),
                0 => "it has no vertices either".to_owned(),
                vertices => faults::point_cloud(vertices as u64),
            };
            return Err(faults::no_faces(file, &found));
        }
        if let Some(first) = sizes.iter().position(|&size| size < 3) {
            let cause = format!("face {first} {}", faults::draws_nothing(short_faces as u64));
            warnings.push(Diagnostic::in_file(file, cause).into_warning());
        }

        let faces = || sizes.iter().scan(corners.as_slice(), |rest, &size| rest.split_off(..usize::from(size)));
        let mut colors = Vec::new();
        if !(vertex_colors.is_empty() && face_colors.is_empty()) {
            for (face, number) in faces().zip(0..) {
                let color = face_colors.mean([number]).or_else(|| vertex_colors.mean(face.iter().copied()));
                colors.push(color.unwrap_or(MODEL_GREY));
            }
        }
        Ok(Asset::of(Part::new(Mesh::new(positions, faces()), colors), warnings))
    }
}
