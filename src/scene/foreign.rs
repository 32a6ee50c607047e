//! Tells what a file is when it is neither a scene nor a model that zstep reads.

use super::Diagnostic;
use super::encoding::narrow;
use super::model_format::{ModelFormat, ending_of, is_gzip};

/// How much of a file's start is needed to tell what it is.
pub(super) const HEAD: usize = 4096;

const CONVERT: &str = "export it as OBJ, PLY or glTF, for instance from Blender or MeshLab";
const UNPACK: &str = "unpack it and open the file inside";
const DOWNLOAD: &str = "download the raw file itself, not the page that shows it";
const PULL: &str = "run `git lfs pull` to fetch the file that it stands for";
const CHOOSE: &str = "zstep opens .ron scenes and OBJ, PLY, STL, OFF and glTF models";

/// How a file starts (in lower case, after any white space), what that makes it, and what to do.
const SIGNATURES: &[(&[&[u8]], &str, &str)] = &[
    (&[b"version https://git-lfs"], "a Git LFS pointer", PULL),
    (&[b"<!doctype html", b"<html", b"<head", b"<body"], "a web page (HTML)", DOWNLOAD),
    (&[b"404: not found", b"404 not found", b"not found"], "a web server's error message", DOWNLOAD),
    (&[b"kaydara fbx", b"; fbx"], "an FBX model", CONVERT),
    (&[b"blender-", b"blender_"], "a Blender file", CONVERT),
    (&[b"#vrml"], "a VRML model", CONVERT),
    (&[b"#usda", b"pxr-usdc"], "a USD scene", CONVERT),
    (&[b"iso-10303"], "a STEP model", CONVERT),
    (&[b"# .pcd", b"lasf"], "a point cloud with no faces", "make a surface from it, for instance in MeshLab"),
    (&[b"pk\x03\x04"], "a ZIP archive", UNPACK),
    (&[b"\x1f\x8b"], "a gzip archive", UNPACK),
    (&[b"rar!"], "a RAR archive", UNPACK),
    (&[b"7z\xbc\xaf"], "a 7-Zip archive", UNPACK),
    (&[b"\xfd7zxz"], "a file compressed with xz", UNPACK),
    (&[b"bzh"], "a file compressed with bzip2", UNPACK),
    (&[b"\x28\xb5\x2f\xfd"], "a file compressed with Zstandard (zstd)", UNPACK),
    (&[b"\x04\x22m\x18"], "a file compressed with LZ4", UNPACK),
    (&[b"\x1f\x9d"], "a file compressed with `compress`", UNPACK),
    (&[b"draco\x01", b"draco\x02"], "a model compressed with Draco", CONVERT),
    (&[b"\x89png", b"\xff\xd8\xff", b"gif8"], "a picture", CHOOSE),
    (&[b"%pdf"], "a PDF document", CHOOSE),
    (&[b"{\\rtf"], "a rich text (RTF) document", "save it as plain text"),
    (&[b"\x7felf", b"\x64\x86", b"\x4c\x01"], "a compiler's object file", CHOOSE),
];

/// What a file is, and what to do about it.
type Verdict = (&'static str, &'static str);

const BINARY: Verdict = ("binary data", CHOOSE);
const JSON: Verdict = ("JSON", CHOOSE);

fn refusal(name: &str, (what, help): Verdict) -> Diagnostic {
    Diagnostic::in_file(name, format!("this is {what}, not a scene or a model that zstep reads")).help(help)
}

fn head_of(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(HEAD)]
}

/// The format of a model of this length that starts with these bytes. Its content counts before its name.
pub(super) fn model_format(name: &str, bytes: &[u8], length: u64) -> Result<ModelFormat, Diagnostic> {
    let head = head_of(bytes);
    if let Some(format) = ModelFormat::of_content(head, length) {
        return Ok(format);
    }
    match (identify(name, head, length), ModelFormat::of_name(name, head)) {
        (Some(BINARY), Some(format @ ModelFormat::BinaryStl)) => Ok(format),
        // Other lists may come before all that marks glTF.
        (Some(JSON), Some(ModelFormat::Gltf | ModelFormat::Glb)) => Ok(ModelFormat::Gltf),
        (Some(verdict), _) => Err(refusal(name, verdict)),
        (None, format) => Ok(format.unwrap_or(ModelFormat::Obj)),
    }
}

pub(super) fn refuse_as_model(name: &str, bytes: &[u8], length: u64) -> Result<(), Diagnostic> {
    if is_gzip(bytes) { Ok(()) } else { model_format(name, bytes, length).map(drop) }
}

/// For a scene or a material library.
pub(super) fn refuse_as_text(name: &str, bytes: &[u8], length: u64) -> Result<(), Diagnostic> {
    if let Some(format) = ModelFormat::of_content(head_of(bytes), length) {
        let cause = format!("this is {}, not what its name says", format.in_words());
        return Err(Diagnostic::in_file(name, cause).help("give it the ending of its format"));
    }
    identify(name, head_of(bytes), length).map_or(Ok(()), |verdict| Err(refusal(name, verdict)))
}

/// Bare numbers can start like anything, so only what a failed download leaves is refused.
pub(super) fn refuse_as_data(name: &str, bytes: &[u8], length: u64) -> Result<(), Diagnostic> {
    let head = head_of(bytes);
    let verdict = identify(name, head, length).filter(|(_, help)| [DOWNLOAD, PULL].contains(help));
    let is_text = head.len() > 8 && str::from_utf8(&head[..head.len().min(64)]).is_ok_and(|text| !text.contains('\0'));
    verdict.filter(|_| is_text).map_or(Ok(()), |verdict| Err(refusal(name, verdict)))
}

fn identify(name: &str, head: &[u8], length: u64) -> Option<Verdict> {
    let text = narrow(head).trim_ascii_start().to_ascii_lowercase();
    let has = |part: &[u8]| text.windows(part.len()).any(|window| window == part);
    let number_at = |at: usize| Some(u64::from(u32::from_le_bytes(*head.get(at..)?.first_chunk()?)));
    let controls = text.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();

    let known = SIGNATURES.iter().find(|(starts, ..)| starts.iter().any(|start| text.starts_with(start)));
    known.map(|&(_, what, help)| (what, help)).or(match text.first()? {
        _ if head.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")) => Some(("a tar archive", UNPACK)),
        // Brotli has no mark of its own.
        _ if ending_of(name).is_some_and(|ending| ending == "br") => Some(("a file compressed with Brotli", UNPACK)),
        b'm' if number_at(2) == Some(length) => Some(("a 3DS model", CONVERT)),
        b'<' if has(b"<collada") => Some(("a COLLADA model", CONVERT)),
        b'<' if has(b"<x3d") => Some(("an X3D model", CONVERT)),
        b'<' if has(b"<?xml") && !has(b"<html") => Some(("an XML document", CHOOSE)),
        b'<' => Some(("a web page (HTML)", DOWNLOAD)),
        b'{' if has(b"\":") || has(b"\" :") => Some(JSON),
        _ if controls > 8 + text.len() / 25 => Some(BINARY),
        _ => None,
    })
}
