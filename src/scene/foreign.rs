//! Tells what a file is when it is neither a scene nor an OBJ model.

use super::Diagnostic;
use super::encoding::narrow;

/// How much of a file's start is needed to tell what it is.
pub(super) const HEAD: usize = 4096;

const CONVERT: &str = "export it as Wavefront OBJ, for instance from Blender or MeshLab";
const UNPACK: &str = "unpack it and open the file inside";
const DOWNLOAD: &str = "download the raw file itself, not the page that shows it";
const CHOOSE: &str = "zstep opens .ron scenes and Wavefront .obj models";

/// How a file starts (in lower case, after any white space), what that makes it, and what to do.
const SIGNATURES: &[(&[&[u8]], &str, &str)] = &[
    (&[b"version https://git-lfs"], "a Git LFS pointer", "run `git lfs pull` to fetch the file that it stands for"),
    (&[b"<!doctype html", b"<html", b"<head", b"<body"], "a web page (HTML)", DOWNLOAD),
    (&[b"404: not found", b"404 not found", b"not found"], "a web server's error message", DOWNLOAD),
    (&[b"ply\n", b"ply\r"], "a PLY model", CONVERT),
    (&[b"solid ", b"solid\n", b"solid\r"], "an STL model", CONVERT),
    (&[b"off\n", b"off\r", b"off ", b"coff\n", b"coff\r", b"noff\n"], "an OFF model", CONVERT),
    (&[b"gltf"], "a binary glTF (GLB) model", CONVERT),
    (&[b"kaydara fbx", b"; fbx"], "an FBX model", CONVERT),
    (&[b"blender-", b"blender_"], "a Blender file", CONVERT),
    (&[b"#vrml"], "a VRML model", CONVERT),
    (&[b"#usda", b"pxr-usdc"], "a USD scene", CONVERT),
    (&[b"iso-10303"], "a STEP model", CONVERT),
    (&[b"# .pcd", b"lasf"], "a point cloud with no faces", "make a surface from it, for instance in MeshLab"),
    (&[b"pk\x03\x04"], "a ZIP archive", UNPACK),
    (&[b"\x1f\x8b"], "a gzip archive", UNPACK),
    (&[b"rar!", b"7z\xbc\xaf", b"\xfd7zxz", b"bzh9", b"\x28\xb5\x2f\xfd"], "a compressed archive", UNPACK),
    (&[b"\x89png", b"\xff\xd8\xff", b"gif8"], "a picture", CHOOSE),
    (&[b"%pdf"], "a PDF document", CHOOSE),
    (&[b"{\\rtf"], "a rich text (RTF) document", "save it as plain text"),
    (&[b"\x7felf", b"\x64\x86", b"\x4c\x01"], "a compiler's object file", CHOOSE),
];

/// Refuses a file of the given length that starts like something else.
pub(super) fn refuse(name: &str, bytes: &[u8], length: u64) -> Result<(), Diagnostic> {
    match identify(&bytes[..bytes.len().min(HEAD)], length) {
        Some((what, help)) => {
            Err(Diagnostic::in_file(name, format!("this is {what}, not a scene or an OBJ model")).help(help))
        }
        None => Ok(()),
    }
}

fn identify(head: &[u8], length: u64) -> Option<(&'static str, &'static str)> {
    let text = narrow(head).trim_ascii_start().to_ascii_lowercase();
    let has = |part: &[u8]| text.windows(part.len()).any(|window| window == part);
    let number_at = |at: usize| Some(u64::from(u32::from_le_bytes(*head.get(at..)?.first_chunk()?)));
    let controls = text.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31)).count();

    let known = SIGNATURES.iter().find(|(starts, ..)| starts.iter().any(|start| text.starts_with(start)));
    known.map(|&(_, what, help)| (what, help)).or(match text.first()? {
        _ if number_at(80).is_some_and(|faces| faces > 0 && length == 84 + 50 * faces) => {
            Some(("a binary STL model", CONVERT))
        }
        b'm' if number_at(2) == Some(length) => Some(("a 3DS model", CONVERT)),
        b'<' if has(b"<collada") => Some(("a COLLADA model", CONVERT)),
        b'<' if has(b"<x3d") => Some(("an X3D model", CONVERT)),
        b'<' if has(b"<?xml") && !has(b"<html") => Some(("an XML document", CHOOSE)),
        b'<' => Some(("a web page (HTML)", DOWNLOAD)),
        b'{' if has(b"\"asset\"") || has(b"\"accessors\"") => Some(("a glTF model", CONVERT)),
        b'{' if has(b"\":") => Some(("JSON", CHOOSE)),
        _ if controls > 8 + text.len() / 25 => Some(("binary data", CHOOSE)),
        _ => None,
    })
}
