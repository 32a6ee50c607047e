//! STL: triangles that each repeat their vertices. Normals are not read; the order of the vertices tells the front.

use std::io::{self, Cursor};

use glam::{DVec3, Vec3};
use zstep_api::MAX_CORNERS;

use super::asset::Asset;
use super::faces::Faces;
use super::faults;
use super::statements::Statements;
use crate::scene::diagnostic::Document;
use crate::scene::model_format::{STL_HEADER, STL_TRIANGLE, declared_triangles};
use crate::scene::{Diagnostic, encoding};
use crate::text::{count, pluralize};

pub(super) fn load_binary(name: &str, mut bytes: Vec<u8>, progress: &mut dyn FnMut(f32)) -> Result<Asset, Diagnostic> {
    let Some(declared) = declared_triangles(&bytes) else {
        return Err(faults::cut_short(name, "it ends within the header of a binary STL file"));
    };
    let held = (bytes.len() as u64 - STL_HEADER) / STL_TRIANGLE;
    let mismatch = format!("its header declares {}, and it holds {}", pluralize(declared, "triangle"), count(held));
    if held < declared {
        return Err(faults::cut_short(name, &mismatch));
    }
    // A program that writes as it goes leaves the count at 0.
    let triangles = if declared == 0 { held } else { declared };
    let warning = (held > declared).then(|| {
        let cause = format!("the file is too long: {mismatch}; {} are read", count(triangles));
        Diagnostic::in_file(name, cause).into_warning()
    });
    // `stl_io` would take a header that starts with `solid` for text.
    bytes[..80].fill(b'\n');
    bytes[80..84].copy_from_slice(&(triangles as u32).to_le_bytes());

    let unreadable = |error: io::Error| Diagnostic::in_file(name, format!("cannot read the model: {error}"));
    let mut faces = Faces::default();
    for triangle in stl_io::create_stl_reader(&mut Cursor::new(bytes)).map_err(unreadable)? {
        let vertices = triangle.map_err(unreadable)?.vertices.map(|vertex| Vec3::from(vertex.0).as_dvec3());
        if let Some(&vertex) = vertices.iter().find(|&&vertex| !faults::is_usable(vertex)) {
            return Err(faults::unusable_position(name, &format!("a vertex of triangle {}", faces.count()), vertex));
        }
        faces.add_positions(&vertices);
        if faces.count() % (1 << 16) == 0 {
            progress(faces.count() as f32 / triangles as f32);
        }
    }
    faces.finish(name, Vec::from_iter(warning))
}

/// It may hold several solids, and a facet may have more than three vertices.
pub(super) fn load_text(name: &str, bytes: &[u8], progress: &mut dyn FnMut(f32)) -> Result<Asset, Diagnostic> {
    const KEYWORDS: [&str; 7] = ["solid", "facet", "outer", "vertex", "endloop", "endfacet", "endsolid"];
    let bytes = encoding::narrow(bytes);
    let document = Document::new(name, &bytes);
    let mut statements = Statements::reporting(&bytes, progress);
    let mut faces = Faces::default();
    let mut vertices: Vec<DVec3> = Vec::new();
    let mut last_line = 0..0;
    let mut has_ended = false;
    while let Some(statement) = statements.next_data() {
        let is_end = statement.is("end");
        has_ended = statement.is("endsolid") || (is_end && statement.rest.to_ascii_lowercase().starts_with(b"solid"));
        last_line = statement.span.clone();
        if statement.is("vertex") {
            if vertices.len() == MAX_CORNERS {
                return Err(document.error(last_line, faults::too_many_vertices()).help("end it with `endloop`"));
            }
            vertices.push(statement.position(&document, &mut statement.words())?);
        } else if !(is_end || statement.is("color") || KEYWORDS.iter().any(|keyword| statement.is(keyword))) {
            let error = statement.error(&document, statement.keyword, "is not a word of an STL file");
            return Err(error
                .help(format!("lines start with {}; if the file ends here, it was cut short", KEYWORDS.join(", "))));
        } else if !vertices.is_empty() {
            faces.add_positions(&vertices);
            vertices.clear();
        }
    }
    if !vertices.is_empty() {
        return Err(document
            .error(last_line, "the file is cut short: it ends within a facet")
            .help(faults::FETCH_AGAIN));
    }
    let warning =
        (!has_ended).then(|| document.error(last_line, "the file ends with no `endsolid`, and may be cut short"));
    faces.finish(name, Vec::from_iter(warning.map(Diagnostic::into_warning)))
}
