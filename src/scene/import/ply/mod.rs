//! PLY, as text or in binary of either byte order.

mod header;
mod row;

use std::borrow::Cow;
use std::io::ErrorKind;

use header::Header;
use ply_rs_bw::parser::Parser;
use ply_rs_bw::ply::{ElementDef, Encoding};
use row::Row;

use super::asset::Asset;
use super::faces::Faces;
use super::faults;
use super::statements::Statements;
use crate::scene::diagnostic::Document;
use crate::scene::{Diagnostic, encoding};
use crate::text::{count, pluralize};

pub(super) fn load(name: &str, bytes: &[u8], progress: &mut dyn FnMut(f32)) -> Result<Asset, Diagnostic> {
    // Binary data could pass for UTF-16.
    let bytes = if bytes.starts_with(b"ply") { Cow::from(bytes) } else { encoding::narrow(bytes) };
    let document = Document::new(name, &bytes);
    let header = Header::read(&document)?;
    let mut faces = Faces::default();
    let warning = match header.encoding {
        Encoding::Ascii => read_text(&document, &header, &mut faces, progress)?,
        _ => read_binary(&document, &header, &mut faces, progress)?,
    };
    faces.finish(name, Vec::from_iter(warning))
}

/// Each row's element and its number there. An element with no properties takes no room.
fn rows(header: &Header) -> impl Iterator<Item = (&ElementDef, usize)> {
    let elements = header.elements.iter().filter(|element| !element.properties.is_empty());
    elements.flat_map(|element| (0..element.count).map(move |number| (element, number)))
}

/// Returns a warning if more follows than the header declares.
fn read_text(
    document: &Document,
    header: &Header,
    faces: &mut Faces,
    progress: &mut dyn FnMut(f32),
) -> Result<Option<Diagnostic>, Diagnostic> {
    let mut statements = Statements::reporting(document.bytes, progress).starting_at(header.end);
    let vertex_count = header.count_of("vertex");
    for (element, number) in rows(header) {
        let line = statements.next_data().ok_or_else(|| cut_short(document, element, number))?;
        let row = Row::of_line(document, &line, element)?;
        add(faces, element, &row, vertex_count).map_err(|cause| document.error(line.span, cause))?;
    }
    Ok(statements.warn_of_more(document))
}

fn read_binary(
    document: &Document,
    header: &Header,
    faces: &mut Faces,
    progress: &mut dyn FnMut(f32),
) -> Result<Option<Diagnostic>, Diagnostic> {
    let parser = Parser::<Row>::new();
    let mut rest = &document.bytes[header.end..];
    let vertex_count = header.count_of("vertex");
    for (element, number) in rows(header) {
        let row = match header.encoding {
            Encoding::BinaryBigEndian => parser.read_big_endian_element(&mut rest, element),
            _ => parser.read_little_endian_element(&mut rest, element),
        };
        let row = row.map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => cut_short(document, element, number),
            _ => Diagnostic::in_file(document.name, format!("cannot read {} {number}: {error}", element.name)),
        })?;
        if element.name == "vertex" && !faults::is_usable(row.position) {
            return Err(faults::unusable_position(document.name, &format!("vertex {number}"), row.position));
        }
        add(faces, element, &row, vertex_count)
            .map_err(|cause| Diagnostic::in_file(document.name, cause).help(faults::FETCH_AGAIN))?;
        if number % (1 << 16) == 0xffff {
            progress(1.0 - rest.len() as f32 / document.bytes.len() as f32);
        }
    }
    let cause =
        format!("the file has {} more than its header declares, which are not read", pluralize(rest.len(), "byte"));
    Ok((!rest.trim_ascii().is_empty()).then(|| Diagnostic::in_file(document.name, cause).into_warning()))
}

fn cut_short(document: &Document, element: &ElementDef, read: usize) -> Diagnostic {
    let how = format!("it ends after {} of the {} of `{}`", count(read), count(element.count), element.name);
    faults::cut_short(document.name, &how)
}

fn add(faces: &mut Faces, element: &ElementDef, row: &Row, vertex_count: usize) -> Result<(), String> {
    match element.name.as_str() {
        "vertex" => {
            faces.vertex_colors.set(faces.positions.len(), row.color);
            faces.positions.push(row.position);
        }
        "face" => {
            faces.face_colors.set(faces.count(), row.color);
            faces.add(&row.indices, vertex_count)?;
        }
        // Some of the Stanford scans come as strips, with -1 between them. Every second triangle is turned over.
        "tristrips" => {
            for strip in row.indices.split(|&index| index == -1) {
                for (place, three) in strip.windows(3).enumerate() {
                    faces.add(&[three[place % 2], three[1 - place % 2], three[2]], vertex_count)?;
                }
            }
        }
        _ => {}
    }
    Ok(())
}
