//! Rewrites an OBJ file as the plain positions and faces that `tobj` reads rightly, and checks them on the way.

use std::ops::Range;

use zstep_api::MAX_CORNERS;

use super::materials::MaterialUse;
use super::plain;
use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;
use crate::scene::import::colors::WrittenColors;
use crate::scene::import::statements::{Statement, Statements, shown};
use crate::scene::import::{faults, numbers};
use crate::text::count;

#[derive(Default)]
pub(super) struct Cleaned {
    /// The `v` lines, apart from the faces, so that they can come first.
    pub vertices: Vec<u8>,
    vertex_count: u64,
    pub vertex_colors: WrittenColors,
    pub faces: Vec<u8>,
    pub materials: MaterialUse,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Default)]
struct Cleaner {
    cleaned: Cleaned,
    face_count: u32,
    /// Each index that points past all vertices and all indices before it, with its statement.
    forward_indices: Vec<(u64, Range<usize>)>,
    first_short_face: Option<Range<usize>>,
    short_faces: u32,
    /// What the file seems to be, should it turn out to have no faces.
    instead: Option<&'static str>,
}

pub(super) fn clean(document: &Document, progress: &mut dyn FnMut(f32)) -> Result<Cleaned, Diagnostic> {
    let mut cleaner = Cleaner::default();
    let mut statements = Statements::reporting(document.bytes, progress).joining_lines();
    while let Some(statement) = statements.next() {
        match statement.keyword {
            b"v" | b"V" => cleaner.vertex(document, &statement)?,
            b"f" | b"F" => cleaner.face(document, &statement)?,
            b"l" => cleaner.instead = Some("only lines"),
            b"surf" | b"curv" => cleaner.instead = Some("only free-form curves or surfaces"),
            b"newmtl" => cleaner.instead = Some("only materials, like an MTL file"),
            _ if statement.is("usemtl") => cleaner.cleaned.materials.switch(&statement, cleaner.face_count),
            _ if statement.is("mtllib") => cleaner.cleaned.materials.add_library(&statement),
            _ => {}
        }
    }
    cleaner.finish(document)
}

impl Cleaner {
    /// Keeps x, y and z, and notes a colour after them. A weight is of no use to a polygon.
    fn vertex(&mut self, document: &Document, statement: &Statement) -> Result<(), Diagnostic> {
        self.cleaned.vertex_count += 1;
        if plain::is_position(statement.rest) {
            for part in &[b"v ", statement.rest, b"\n"] {
                self.cleaned.vertices.extend_from_slice(part);
            }
            return Ok(());
        }
        let mut words = statement.words();
        let mut position = [words.next(), words.next(), words.next()];
        if let [Some(word), None, None] = position
            && let [x, y, z] = word.splitn(4, |&byte| byte == b',').collect::<Vec<_>>()[..]
        {
            position = [x, y, z].map(Some);
        }
        let out = &mut self.cleaned.vertices;
        out.push(b'v');
        for word in position {
            let word = word.ok_or_else(|| statement.short_position(document))?;
            out.push(b' ');
            if plain::is_decimal(word) {
                out.extend_from_slice(word);
            } else {
                out.extend_from_slice(format!("{:e}", statement.coordinate(document, word)?).as_bytes());
            }
        }
        out.push(b'\n');
        if let Some(color) = numbers::color(words) {
            self.cleaned.vertex_colors.set(self.cleaned.vertex_count as usize - 1, color);
        }
        Ok(())
    }

    /// Keeps each corner's position index, counted from the start of the file.
    fn face(&mut self, document: &Document, statement: &Statement) -> Result<(), Diagnostic> {
        self.cleaned.faces.push(b'f');
        self.face_count += 1;
        let start = self.cleaned.faces.len();
        let mut corners = 0;
        if plain::copy_face(statement.rest, self.cleaned.vertex_count, &mut self.cleaned.faces) {
            return Ok(());
        }
        self.cleaned.faces.truncate(start);
        for word in statement.words().flat_map(|word| word.split(|&byte| byte == b',')) {
            corners += 1;
            if corners > MAX_CORNERS {
                let error = document.error(statement.span.clone(), faults::too_many_corners());
                return Err(error.help("split it into several faces"));
            }
            let index = self.index(document, statement, word)?;
            self.cleaned.faces.push(b' ');
            numbers::write_whole(index, &mut self.cleaned.faces);
        }
        if corners < 3 {
            self.cleaned.faces.truncate(start);
            self.first_short_face.get_or_insert(statement.span.clone());
            self.short_faces += 1;
        }
        self.cleaned.faces.push(b'\n');
        Ok(())
    }

    fn index(&mut self, document: &Document, statement: &Statement, corner: &[u8]) -> Result<u64, Diagnostic> {
        let word = &corner[..corner.iter().position(|&byte| byte == b'/').unwrap_or(corner.len())];
        let index = match numbers::whole(word) {
            Some(index @ 1..=0xffff_ffff) => index.unsigned_abs(),
            Some(back @ ..=-1) if back.unsigned_abs() <= self.cleaned.vertex_count => {
                self.cleaned.vertex_count + 1 - back.unsigned_abs()
            }
            Some(_) => {
                let help = format!(
                    "vertices count from 1, or back from -1; {} come before this line",
                    self.cleaned.vertex_count
                );
                return Err(statement.error(document, word, "names no vertex").help(help));
            }
            None => {
                let error = statement.error(document, corner, "is not the index of a vertex");
                return Err(error.help("a face lists whole numbers: `f 1 2 3` or `f 1/1/1 2/2/2 3/3/3`"));
            }
        };
        if index > self.cleaned.vertex_count && self.forward_indices.last().is_none_or(|highest| index > highest.0) {
            self.forward_indices.push((index, statement.span.clone()));
        }
        Ok(index)
    }

    fn finish(mut self, document: &Document) -> Result<Cleaned, Diagnostic> {
        let vertices = count(self.cleaned.vertex_count);
        if let Some((index, span)) = self.forward_indices.iter().find(|(index, _)| *index > self.cleaned.vertex_count) {
            let statement = Statement::new(span.clone(), b"f");
            let problem = format!("names no vertex: the file has {vertices}");
            let error = statement.error(document, index.to_string().as_bytes(), &problem);
            return Err(error.help("mend the index, or export the model again if `v` lines are lost"));
        }
        if self.face_count == self.short_faces {
            let found = match self.instead {
                _ if self.short_faces > 0 => "no `f` line in it has three corners".to_owned(),
                Some(instead) => format!("it has {instead}"),
                None if self.cleaned.vertex_count > 0 => faults::point_cloud(self.cleaned.vertex_count),
                None if document.bytes.iter().all(|&byte| byte <= b' ') => "it is empty".to_owned(),
                None => format!("it has no `v` or `f` line, and starts `{}`", shown(document.bytes.trim_ascii_start())),
            };
            return Err(faults::no_faces(document.name, &found));
        }
        if let Some(span) = self.first_short_face {
            let warning = document.error(span, format!("this face {}", faults::draws_nothing(self.short_faces.into())));
            self.cleaned
                .warnings
                .push(warning.help("if the file ends here, it may have been cut short").into_warning());
        }
        Ok(self.cleaned)
    }
}
