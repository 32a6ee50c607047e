//! From the primitives of a glTF mesh to triangles with colours.

use glam::{DVec3, Vec3, Vec4};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index, Material};
use rustc_hash::FxHashMap;
use zstep_api::Mesh;

use super::accessors::Accessors;
use super::file::{File, item};
use crate::scene::color::MODEL_GREY;
use crate::scene::import::asset::Part;
use crate::scene::import::{colors, faults};
use crate::scene::{Diagnostic, Rgb};

/// A primitive that is made of triangles, and not of points or lines.
pub(super) struct Surface {
    mode: Mode,
    positions: Index<Accessor>,
    colors: Option<Index<Accessor>>,
    indices: Option<Index<Accessor>>,
    material: Option<Index<Material>>,
}

impl Surface {
    pub fn of(primitive: &Primitive) -> Option<Self> {
        let Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) = primitive.mode else {
            return None;
        };
        let attribute = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        Some(Self {
            mode,
            positions: attribute(Semantic::Positions)?,
            colors: attribute(Semantic::Colors(0)),
            indices: primitive.indices,
            material: primitive.material,
        })
    }

    pub fn accessors(&self) -> impl Iterator<Item = Index<Accessor>> {
        [Some(self.positions), self.colors, self.indices].into_iter().flatten()
    }

    pub fn triangle_count(&self, accessors: &Accessors) -> usize {
        let listed = accessors.get(self.indices.unwrap_or(self.positions)).count;
        if self.mode == Mode::Triangles { listed / 3 } else { listed.saturating_sub(2) }
    }

    /// Where a triangle's vertices stand in the primitive's list of them.
    fn places(&self, triangle: usize) -> [usize; 3] {
        match self.mode {
            Mode::TriangleStrip => [triangle, triangle + 1 + triangle % 2, triangle + 2 - triangle % 2],
            Mode::TriangleFan => [triangle + 1, triangle + 2, 0],
            _ => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2],
        }
    }
}

/// One mesh of all these surfaces. It takes only the vertices that they use: many meshes may share one long list.
pub(super) fn build(name: &str, file: &File, accessors: &Accessors, surfaces: &[Surface]) -> Result<Part, Diagnostic> {
    let mut positions: Vec<DVec3> = Vec::new();
    let mut mesh_index_of = FxHashMap::default();
    let mut triangles = Vec::new();
    let mut face_colors = Vec::new();
    for surface in surfaces {
        let vertices = accessors.get(surface.positions);
        let indices = surface.indices.map(|index| accessors.get(index));
        let tints = surface.colors.map(|index| accessors.get(index)).filter(|tints| tints.count >= vertices.count);
        let base = surface.material.map(|index| item(name, &file.materials, index, "material")).transpose()?;
        let base = base.and_then(base_color);
        let plain = base.map_or(MODEL_GREY, to_srgb);
        for triangle in 0..surface.triangle_count(accessors) {
            let mut mesh_indices = [0; 3];
            let mut tint = Vec3::ZERO;
            for (mesh_index, place) in mesh_indices.iter_mut().zip(surface.places(triangle)) {
                let index = indices.map_or(place as f64, |indices| indices.get(place).x);
                if !(0.0..vertices.count as f64).contains(&index) {
                    let had = faults::vertex_count(vertices.count as u64);
                    let cause =
                        format!("a triangle names vertex {index}, but accessor {} has {had}", surface.positions);
                    return Err(Diagnostic::in_file(name, cause).help(faults::FETCH_AGAIN));
                }
                let index = index as usize;
                *mesh_index =
                    *mesh_index_of.entry((surface.positions.value() as u32, index as u32)).or_insert_with(|| {
                        positions.push(vertices.get(index).truncate());
                        positions.len() as u32 - 1
                    });
                if !faults::is_usable(positions[*mesh_index as usize]) {
                    let whose = format!("vertex {index} of accessor {}", surface.positions);
                    return Err(faults::unusable_position(name, &whose, positions[*mesh_index as usize]));
                }
                tint += tints.map_or(Vec3::ZERO, |tints| tints.get(index).truncate().as_vec3());
            }
            triangles.push(mesh_indices);
            face_colors.push(if tints.is_some() { to_srgb(base.unwrap_or(Vec3::ONE) * tint / 3.0) } else { plain });
        }
    }
    Ok(Part::new(Mesh::new(positions, triangles), face_colors))
}

/// `None` if the colour is all in a texture.
fn base_color(material: &Material) -> Option<Vec3> {
    let glossy = material.extensions.as_ref().and_then(|extensions| extensions.pbr_specular_glossiness.as_ref());
    let metallic = &material.pbr_metallic_roughness;
    let (factor, has_texture) = match glossy {
        Some(glossy) => (glossy.diffuse_factor.0, glossy.diffuse_texture.is_some()),
        None => (metallic.base_color_factor.0, metallic.base_color_texture.is_some()),
    };
    Some(Vec4::from(factor).truncate()).filter(|&color| !(has_texture && color == Vec3::ONE))
}

/// glTF's colours are linear in light, and a screen's are sRGB.
fn to_srgb(linear: Vec3) -> Rgb {
    colors::of_shares(
        linear
            .as_dvec3()
            .map(|share| if share > 0.003_130_8 { 1.055 * share.powf(1.0 / 2.4) - 0.055 } else { 12.92 * share }),
    )
}
