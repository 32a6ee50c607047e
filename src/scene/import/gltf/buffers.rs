//! The bytes of a glTF file's buffers: in the file itself, or in files beside it. Never from a URL.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use gltf_json::{Buffer, Index};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::file::{File, item};
use crate::scene::Diagnostic;
use crate::scene::diagnostic::harmless;
use crate::scene::files::{Fetch, Limit, is_remote};
use crate::scene::import::faults;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// By their `uri`, so that a file that many name is read once. The binary chunk of a GLB file has none.
pub(super) struct Buffers<'a>(FxHashMap<Option<&'a str>, Cow<'a, [u8]>>);

impl<'a> Buffers<'a> {
    /// Reads those that are `wanted`. Others hold only pictures or animations, and may be missing.
    pub fn read(
        name: &str,
        file: &'a File,
        chunk: Option<&'a [u8]>,
        wanted: impl Iterator<Item = Index<Buffer>>,
        fetch: &mut Fetch,
    ) -> Result<Self, Diagnostic> {
        let mut buffers = FxHashMap::default();
        let mut is_read = vec![false; file.buffers.len()];
        let mut length = 0;
        for index in wanted {
            let uri = item(name, &file.buffers, index, "buffer")?.uri.as_deref();
            if std::mem::replace(&mut is_read[index.value()], true) {
                continue;
            }
            let Entry::Vacant(entry) = buffers.entry(uri) else { continue };
            let bytes = match uri {
                Some(uri) => Cow::from(bytes_at(name, uri, fetch)?),
                None => Cow::from(chunk.ok_or_else(|| {
                    let missing = Diagnostic::in_file(name, format!("buffer {index} has no data, and no `uri`"));
                    file.compression(name).unwrap_or(missing.help(faults::FETCH_AGAIN))
                })?),
            };
            length += entry.insert(bytes).len() as u64;
            Limit::MODEL.check_length(name, length)?;
        }
        Ok(Self(buffers))
    }

    pub fn bytes_of(&self, buffer: &'a Buffer) -> &[u8] {
        self.0.get(&buffer.uri.as_deref()).map_or(&[], |bytes| bytes)
    }

    pub fn total_bytes(&self) -> u64 {
        self.0.values().map(|bytes| bytes.len() as u64).sum()
    }
}

fn bytes_at(name: &str, uri: &str, fetch: &mut Fetch) -> Result<Vec<u8>, Diagnostic> {
    if let Some(data) = uri.strip_prefix("data:") {
        let decoded = data.split_once(";base64,").and_then(|(_, digits)| BASE64.decode(digits).ok());
        return decoded
            .ok_or_else(|| Diagnostic::in_file(name, "the data of a buffer are not base64").help(faults::FETCH_AGAIN));
    }
    let path: Vec<u8> = percent_decode_str(uri).collect();
    let shown = harmless(&String::from_utf8_lossy(&path), 120);
    if is_remote(&path) {
        return Err(Diagnostic::in_file(name, format!("the model's data are at `{shown}`, and zstep reads no URL"))
            .help("download that file, put it beside the model, and leave only its name in the `uri`"));
    }
    // Some exporters do not escape a `%` in a name.
    match fetch(&path, Limit::BUFFER).or_else(|| fetch(uri.as_bytes(), Limit::BUFFER)) {
        Some(found) => Ok(found?.bytes),
        None => Err(Diagnostic::in_file(name, format!("cannot find `{shown}`, which holds the model's data"))
            .help("keep it beside the model; in a browser, open the two together")),
    }
}
