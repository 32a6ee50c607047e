//! glTF 2.0, as JSON or as GLB. Each node that shows a mesh becomes a part, and nodes with one mesh share it.

mod accessors;
mod buffers;
mod file;
mod meshes;
mod nodes;

use std::collections::BTreeMap;

use accessors::{Accessors, buffers_of};
use buffers::Buffers;
use file::File;
use meshes::Surface;
use nodes::Placed;
use zstep_api::MAX_COPIES;

use super::asset::Asset;
use super::faults;
use crate::scene::files::Fetch;
use crate::scene::{Diagnostic, encoding};
use crate::text::{count, pluralize};

/// Meshes may use the same numbers again, so a file can have so many triangles more than it has bytes.
const SPARE_TRIANGLES: u64 = 2_000_000;

pub(super) fn load_text(name: &str, bytes: &[u8], fetch: &mut Fetch) -> Result<Asset, Diagnostic> {
    load(name, &File::parse(name, &encoding::narrow(bytes), true)?, None, fetch)
}

pub(super) fn load_binary(name: &str, bytes: &[u8], fetch: &mut Fetch) -> Result<Asset, Diagnostic> {
    let (text, chunk) = file::chunks(name, bytes)?;
    load(name, &File::parse(name, text, false)?, chunk, fetch)
}

fn load(name: &str, file: &File, chunk: Option<&[u8]>, fetch: &mut Fetch) -> Result<Asset, Diagnostic> {
    let mut placed = nodes::placed_meshes(name, file)?;
    let mut surfaces = BTreeMap::<usize, Vec<Surface>>::new();
    for mesh in placed.iter().map(|node| node.mesh.value()) {
        surfaces.entry(mesh).or_insert_with(|| file.meshes[mesh].primitives.iter().filter_map(Surface::of).collect());
    }

    let of_surfaces = surfaces.values().flatten().flat_map(Surface::accessors);
    let mut wanted: Vec<_> = of_surfaces.chain(placed.iter().flat_map(Placed::accessors)).collect();
    wanted.sort();
    wanted.dedup();
    let buffers = Buffers::read(name, file, chunk, buffers_of(file, &wanted), fetch)?;
    let accessors = Accessors::read(name, file, &buffers, &wanted)?;

    let triangles_in =
        |mesh: &[Surface]| mesh.iter().map(|surface| surface.triangle_count(&accessors) as u64).sum::<u64>();
    let found = if surfaces.is_empty() { "its scene shows no mesh" } else { "its meshes have only points or lines" };
    surfaces.retain(|_, mesh| triangles_in(mesh) > 0);
    placed.retain(|node| surfaces.contains_key(&node.mesh.value()) && node.copies(&accessors) > 0);
    if placed.is_empty() {
        return Err(faults::no_faces(name, found));
    }
    let triangles = surfaces.values().map(|mesh| triangles_in(mesh)).sum();
    let copies = placed.iter().map(|node| node.copies(&accessors) as u64).sum();
    check_limits(name, triangles, copies, buffers.total_bytes())?;

    let mut meshes = BTreeMap::new();
    for (index, mesh) in &surfaces {
        meshes.insert(*index, meshes::build(name, file, &accessors, mesh)?);
    }
    let mut parts = Vec::new();
    for node in &placed {
        for copy in 0..node.copies(&accessors) {
            let mut part = meshes[&node.mesh.value()].clone();
            part.model_from_mesh = node.model_from_mesh(&accessors, copy);
            if !part.model_from_mesh.to_cols_array_2d().into_iter().all(|column| faults::is_usable(column.into())) {
                let cause = format!("a node that shows mesh {} has no usable transform", node.mesh);
                return Err(Diagnostic::in_file(name, cause).help(faults::USABLE_POSITION));
            }
            parts.push(part);
        }
    }
    Ok(Asset { parts, warnings: Vec::new() })
}

/// Comes before anything is built, since a small file can ask for much.
fn check_limits(name: &str, triangles: u64, copies: u64, bytes: u64) -> Result<(), Diagnostic> {
    let cause = if triangles > bytes + SPARE_TRIANGLES {
        let most = count(bytes + SPARE_TRIANGLES);
        let data = pluralize(bytes, "byte");
        format!("{} triangles are past a limit: meshes with {data} of data may have at most {most}", count(triangles))
    } else if copies > MAX_COPIES {
        format!("{} copies of meshes are past a limit: a scene may have at most {}", count(copies), count(MAX_COPIES))
    } else {
        return Ok(());
    };
    Err(Diagnostic::in_file(name, cause).help("export a part of the model"))
}
