//! The parts of a glTF file that shape the picture. The rest is not read, so it may be broken.

use gltf_json as json;
use json::Index;
use serde::Deserialize;

use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;
use crate::scene::import::faults;
use crate::text::count;

const EXPORT_PLAIN: &str = "export it again without compression, for instance from Blender";

/// Extensions that pack the vertices in a way that is not read here.
const COMPRESSIONS: [(&str, &str); 3] = [
    ("KHR_draco_mesh_compression", "Draco"),
    ("EXT_meshopt_compression", "meshopt"),
    ("KHR_meshopt_compression", "meshopt"),
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct File {
    pub accessors: Vec<json::Accessor>,
    pub buffers: Vec<json::Buffer>,
    pub buffer_views: Vec<json::buffer::View>,
    pub materials: Vec<json::Material>,
    pub meshes: Vec<json::Mesh>,
    pub nodes: Vec<Node>,
    pub scene: Option<Index<Scene>>,
    pub scenes: Vec<Scene>,
    extensions_used: Vec<String>,
    extensions_required: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Scene {
    pub nodes: Vec<Index<Node>>,
}

/// The crate's own has single precision, which would move the parts of a surveyed model by metres.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Node {
    pub children: Vec<Index<Self>>,
    pub mesh: Option<Index<json::Mesh>>,
    pub matrix: Option<Box<[f64; 16]>>,
    pub translation: Option<[f64; 3]>,
    pub rotation: Option<[f64; 4]>,
    pub scale: Option<[f64; 3]>,
    pub extensions: NodeExtensions,
}

#[derive(Default, Deserialize)]
pub(super) struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Instancing>,
}

#[derive(Deserialize)]
pub(super) struct Instancing {
    pub attributes: InstanceAttributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) struct InstanceAttributes {
    pub translation: Option<Index<json::Accessor>>,
    pub rotation: Option<Index<json::Accessor>>,
    pub scale: Option<Index<json::Accessor>>,
}

/// What is read first, since it may explain why the rest cannot be.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Preface {
    asset: Option<json::Asset>,
}

impl File {
    /// `is_whole_file` tells whether the lines of the JSON are those of the file.
    pub fn parse(name: &str, text: &[u8], is_whole_file: bool) -> Result<Self, Diagnostic> {
        // Old exporters write names in their own code page. No name is used here.
        let text = String::from_utf8_lossy(text);
        let text = text.trim_end_matches('\0');
        let version = serde_json::from_str::<Preface>(text).ok().and_then(|preface| Some(preface.asset?.version));
        if let Some(version) = version.filter(|version| !version.starts_with('2')) {
            return Err(other_version(name, &version));
        }
        let file: Self = serde_json::from_str(text).map_err(|error| unreadable(name, text, &error, is_whole_file))?;
        match file.extensions_required.iter().find(|extension| !can_do_with(extension)) {
            Some(extension) => Err(compressed(name, extension).unwrap_or_else(|| {
                Diagnostic::in_file(name, format!("the model needs the extension `{extension}`, which zstep lacks"))
                    .help("export it again without that, for instance from Blender")
            })),
            None => Ok(file),
        }
    }

    /// The error for data that are missing because they are compressed, though the file does not require that.
    pub fn compression(&self, name: &str) -> Option<Diagnostic> {
        self.extensions_used.iter().find_map(|extension| compressed(name, extension))
    }
}

/// Textures, lights and the finer points of materials play no part here.
fn can_do_with(extension: &str) -> bool {
    ["_texture_", "_materials_", "_lights_", "_animation_", "_techniques_"].iter().any(|part| extension.contains(part))
        || matches!(extension, "KHR_mesh_quantization" | "EXT_mesh_gpu_instancing")
}

fn compressed(name: &str, extension: &str) -> Option<Diagnostic> {
    let (_, method) = COMPRESSIONS.iter().find(|(known, _)| *known == extension)?;
    let cause = format!("the model is compressed with {method} (`{extension}`), which zstep cannot unpack");
    Some(Diagnostic::in_file(name, cause).help(EXPORT_PLAIN))
}

fn other_version(name: &str, version: &str) -> Diagnostic {
    Diagnostic::in_file(name, format!("the model is glTF version {version}, and zstep reads version 2"))
        .help("convert it to glTF 2.0")
}

fn unreadable(name: &str, text: &str, error: &serde_json::Error, is_whole_file: bool) -> Diagnostic {
    if error.is_eof() {
        return faults::cut_short(name, "it ends within its JSON");
    }
    if !is_whole_file {
        return Diagnostic::in_file(name, format!("the JSON in this file is not glTF: {error}"))
            .help(faults::FETCH_AGAIN);
    }
    let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = line + error.column().saturating_sub(1);
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    Document::new(name, text.as_bytes()).error(at..at + 1, format!("this is not glTF: {cause}"))
}

/// The JSON and the binary chunk of a GLB file.
pub(super) fn chunks<'a>(name: &str, bytes: &'a [u8]) -> Result<(&'a [u8], Option<&'a [u8]>), Diagnostic> {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    if !bytes.starts_with(b"glTF") {
        return Err(Diagnostic::in_file(name, "a GLB file starts with the letters `glTF`").help(faults::FETCH_AGAIN));
    }
    let (version, length) = number(4).zip(number(8)).ok_or_else(|| faults::cut_short(name, "it ends in its header"))?;
    if version != 2 {
        return Err(other_version(name, &version.to_string()));
    }
    // Each chunk has its length and its kind before it.
    let chunk = |at: usize| bytes.get(at + 8..)?.get(..number(at)?);
    let cut_short = || match length {
        _ if length <= bytes.len() => faults::cut_short(name, "a chunk reaches past its end"),
        _ => faults::cut_short(name, &format!("it has {} of its {} bytes", count(bytes.len()), count(length))),
    };
    let text = chunk(12).ok_or_else(cut_short)?;
    let next = 20 + text.len();
    let binary = (next < length).then(|| chunk(next).ok_or_else(cut_short)).transpose()?;
    Ok((text, binary.filter(|_| bytes[next + 4..].starts_with(b"BIN"))))
}

/// The item that an index names.
pub(super) fn item<'a, T>(name: &str, list: &'a [T], index: Index<T>, what: &str) -> Result<&'a T, Diagnostic> {
    list.get(index.value()).ok_or_else(|| {
        let cause = format!("the file names {what} {index}, but has only {}, from 0 on", count(list.len()));
        Diagnostic::in_file(name, cause).help(faults::FETCH_AGAIN)
    })
}
