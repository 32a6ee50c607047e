//! Rewrites an OBJ file as the plain positions and faces that `tobj` reads rightly, and checks them on the way.

use std::ops::Range;

use zstep_api::MAX_CORNERS;

use super::materials::MaterialUse;
use super::statements::{Statement, each_statement, shown};
use super::{numbers, plain};
use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;
use crate::text::count;

/// `tobj` holds some 100 bytes for each face of the group that it is reading, which bounds a group's size. Smaller
/// groups would each repeat many vertices where the faces come in no order.
const GROUP_FACES: u32 = 1 << 19;
const PROGRESS_BYTES: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Cleaned {
    /// The `v` lines, apart from the faces, so that they can come first.
    pub vertices: Vec<u8>,
    pub vertex_count: u64,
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
    let mut reported = 0;
    each_statement(document.bytes, |statement| {
        if statement.span.start > reported + PROGRESS_BYTES {
            reported = statement.span.start;
            progress(reported as f32 / document.bytes.len() as f32);
        }
        match statement.keyword {
            b"v" | b"V" => return cleaner.vertex(document, &statement),
            b"f" | b"F" => return cleaner.face(document, &statement),
            b"l" => cleaner.instead = Some("only lines"),
            b"surf" | b"curv" => cleaner.instead = Some("only free-form curves or surfaces"),
            b"newmtl" => cleaner.instead = Some("only materials, like an MTL file"),
            _ if statement.is("usemtl") => cleaner.cleaned.materials.switch(&statement, cleaner.face_count),
            _ if statement.is("mtllib") => cleaner.cleaned.materials.add_library(&statement),
            _ => {}
        }
        Ok(())
    })?;
    cleaner.finish(document)
}

impl Cleaner {
    /// Keeps x, y and z. A weight or a colour after them is of no use to a polygon.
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
            let Some(word) = word else {
                let error = document.error(statement.span.clone(), "a position needs three numbers");
                return Err(error.help("write `v x y z`; if the file ends here, it was cut short"));
            };
            out.push(b' ');
            if plain::is_decimal(word) {
                out.extend_from_slice(word);
            } else if let Some(number) = numbers::real(word) {
                out.extend_from_slice(format!("{number:e}").as_bytes());
            } else {
                let error = statement.error(document, word, "is not a usable number in a position");
                return Err(
                    error.help("a coordinate must be finite, and at most 1e100 in size; mend or export it again")
                );
            }
        }
        out.push(b'\n');
        Ok(())
    }

    /// Keeps each corner's position index, counted from the start of the file.
    fn face(&mut self, document: &Document, statement: &Statement) -> Result<(), Diagnostic> {
        if self.face_count.is_multiple_of(GROUP_FACES) {
            self.cleaned.faces.extend_from_slice(b"g\n");
        }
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
                let cause = format!("a face may have at most {} corners", count(MAX_CORNERS as u64));
                return Err(document.error(statement.span.clone(), cause).help("split it into several faces"));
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
            let statement = Statement { span: span.clone(), keyword: b"f", rest: b"" };
            let problem = format!("names no vertex: the file has {vertices}");
            let error = statement.error(document, index.to_string().as_bytes(), &problem);
            return Err(error.help("mend the index, or export the model again if `v` lines are lost"));
        }
        if self.face_count == self.short_faces {
            let found = match self.instead {
                _ if self.short_faces > 0 => "no `f` line in it has three corners".to_owned(),
                Some(instead) => format!("it has {instead}"),
                None if self.cleaned.vertex_count > 0 => format!("it is a point cloud of {vertices} vertices"),
                None if document.bytes.iter().all(|&byte| byte <= b' ') => "it is empty".to_owned(),
                None => format!("it has no `v` or `f` line, and starts `{}`", shown(document.bytes.trim_ascii_start())),
            };
            let error = Diagnostic::in_file(document.name, format!("the file has no faces: {found}"));
            return Err(error.help("zstep draws polygons; export the model as a Wavefront OBJ mesh"));
        }
        if let Some(span) = self.first_short_face {
            let others = match self.short_faces - 1 {
                0 => String::new(),
                more => format!(", like {} more below", count(more)),
            };
            let warning = document.error(span, format!("this face has under three corners and draws nothing{others}"));
            self.cleaned
                .warnings
                .push(warning.help("if the file ends here, it may have been cut short").into_warning());
        }
        Ok(self.cleaned)
    }
}
