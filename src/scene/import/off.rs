//! OFF: a keyword, the counts, then a line for each vertex and for each face.

use super::asset::Asset;
use super::faces::Faces;
use super::statements::{Statement, Statements};
use super::{faults, numbers};
use crate::scene::diagnostic::Document;
use crate::scene::model_format::off_keyword;
use crate::scene::{Diagnostic, encoding};
use crate::text::{count, pluralize};

struct Header {
    vertices: usize,
    faces: usize,
    /// How many numbers stand between a vertex's position and its colour, if it has one.
    before_color: Option<usize>,
}

pub(super) fn load(name: &str, bytes: &[u8], progress: &mut dyn FnMut(f32)) -> Result<Asset, Diagnostic> {
    let bytes = encoding::narrow(bytes);
    let document = Document::new(name, &bytes);
    let mut statements = Statements::reporting(&bytes, progress);
    let header = header(&document, &mut statements)?;
    let cut_short =
        |read: usize, of: String| faults::cut_short(name, &format!("it ends after {} of its {of}", count(read)));

    let mut faces = Faces::default();
    for vertex in 0..header.vertices {
        let line =
            statements.next_data().ok_or_else(|| cut_short(vertex, faults::vertex_count(header.vertices as u64)))?;
        let mut words = line.all_words();
        faces.positions.push(line.position(&document, &mut words)?);
        if let Some(color) = header.before_color.and_then(|skipped| numbers::color(words.skip(skipped))) {
            faces.vertex_colors.set(vertex, color);
        }
    }
    let mut indices = Vec::new();
    for face in 0..header.faces {
        let line = statements.next_data().ok_or_else(|| cut_short(face, pluralize(header.faces, "face")))?;
        let mut words = line.all_words();
        line.counted_indices(&document, &mut words, &mut indices)?;
        faces.add(&indices, header.vertices).map_err(|cause| document.error(line.span.clone(), cause))?;
        if let Some(color) = numbers::color(words) {
            faces.face_colors.set(face, color);
        }
    }
    faces.finish(name, Vec::from_iter(statements.warn_of_more(&document)))
}

fn header(document: &Document, statements: &mut Statements) -> Result<Header, Diagnostic> {
    let missing = || faults::cut_short(document.name, "it ends before the counts of its vertices and faces");
    let first = statements.next_data().ok_or_else(missing)?;
    // The keyword may be left out, and the counts may follow it with no gap.
    let keyword = off_keyword(first.text).unwrap_or_default().to_vec();
    let rest = first.text[keyword.len()..].trim_ascii_start();
    if keyword.contains(&b'4') || keyword.ends_with(b"nOFF") || rest.to_ascii_uppercase().starts_with(b"BINARY") {
        let error = document.error(first.span, "only OFF files that are text, in three dimensions, can be read");
        return Err(error.help("export it as plain OFF, or as PLY"));
    }
    let has = |letter: u8| keyword.iter().any(|found| found.eq_ignore_ascii_case(&letter));
    let before_color = has(b'C').then_some(if has(b'N') { 3 } else { 0 });
    let rest = Statement::new(first.span, rest);
    let [vertices, faces] = if rest.all_words().next().is_some() {
        counts(document, &rest)?
    } else {
        counts(document, &statements.next_data().ok_or_else(missing)?)?
    };
    Ok(Header { vertices, faces, before_color })
}

fn counts(document: &Document, line: &Statement) -> Result<[usize; 2], Diagnostic> {
    let mut counts = line.all_words().map(|word| numbers::whole(word).and_then(|count| u64::try_from(count).ok()));
    let (Some(Some(vertices)), Some(Some(faces))) = (counts.next(), counts.next()) else {
        let error = document.error(line.span.clone(), "expected the counts of the vertices and the faces");
        return Err(error.help("an OFF file starts with `OFF`, and then a line such as `8 6 12`"));
    };
    // A line takes at least two bytes.
    if vertices.saturating_add(faces) > document.bytes.len() as u64 / 2 {
        let declared = format!("{} and {}", faults::vertex_count(vertices), pluralize(faces, "face"));
        let cause = format!("the file is cut short, or a count is wrong: it is too short for {declared}");
        return Err(document.error(line.span.clone(), cause).help(faults::FETCH_AGAIN));
    }
    Ok([vertices as usize, faces as usize])
}
