//! Model files, a format each.

mod asset;
mod colors;
mod faces;
mod faults;
mod gltf;
mod gzip;
mod numbers;
mod obj;
mod off;
mod ply;
mod statements;
mod stl;

use std::borrow::Cow;

pub(super) use asset::{Asset, Part};

use super::files::Fetch;
use super::model_format::{ModelFormat, is_gzip};
use super::{Diagnostic, foreign};

/// Reads a model in any format. `fetch` gets the files that it names, and `progress` hears shares from 0 to 1.
pub(super) fn load(
    name: &str,
    mut bytes: Cow<[u8]>,
    fetch: &mut Fetch,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    if is_gzip(&bytes) {
        bytes = gzip::unpack(name, &bytes)?.into();
    }
    let asset = match foreign::model_format(name, &bytes, bytes.len() as u64)? {
        _ if bytes.trim_ascii().is_empty() => Err(faults::no_faces(name, "it is empty")),
        ModelFormat::Obj => obj::load(name, bytes, fetch, progress),
        ModelFormat::Ply => ply::load(name, &bytes, progress),
        ModelFormat::TextStl => stl::load_text(name, &bytes, progress),
        ModelFormat::BinaryStl => stl::load_binary(name, bytes.into_owned(), progress),
        ModelFormat::Off => off::load(name, &bytes, progress),
        ModelFormat::Gltf => gltf::load_text(name, &bytes, fetch),
        ModelFormat::Glb => gltf::load_binary(name, &bytes, fetch),
    }?;
    progress(1.0);
    Ok(asset)
}
