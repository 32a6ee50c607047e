//! Wavefront OBJ, read in one pass from its statements to the mesh.

mod materials;

use std::borrow::Cow;
use std::ops::Range;

use materials::MaterialUse;
use zstep_api::MAX_CORNERS;
use zstep_api::internal::give_way;

use super::asset::Asset;
use super::faces::Faces;
use super::statements::{Statement, Statements, shown};
use super::{faults, numbers};
use crate::scene::diagnostic::Document;
use crate::scene::files::Fetch;
use crate::scene::{Diagnostic, encoding};
use crate::text::count;

pub(super) fn load(
    name: &str,
    bytes: Cow<[u8]>,
    fetch: &mut Fetch,
    progress: &mut dyn FnMut(f32),
) -> Result<Asset, Diagnostic> {
    let narrow = encoding::narrow(&bytes);
    let document = Document::new(name, &narrow);
    let mut reader = Reader::default();
    let mut statements = Statements::reporting(&narrow, progress).joining_lines();
    while let Some(statement) = statements.next() {
        give_way();
        match statement.keyword {
            b"v" | b"V" => reader.vertex(&document, &statement)?,
            b"f" | b"F" => reader.face(&document, &statement)?,
            b"l" => reader.other_content = Some("only lines"),
            b"surf" | b"curv" => reader.other_content = Some("only free-form curves or surfaces"),
            b"newmtl" => reader.other_content = Some("only materials, like an MTL file"),
            _ if statement.is("usemtl") => reader.materials.switch(&statement, reader.faces.count() as u32),
            _ if statement.is("mtllib") => reader.materials.add_library(&statement),
            _ => {}
        }
    }
    reader.check(&document)?;
    let mut warnings = Vec::from_iter(reader.warn_of_short_faces(&document));
    reader.faces.material_runs = reader.materials.colors(&document, fetch, &mut warnings);

    // The text of a large model takes more memory than its mesh.
    drop(narrow);
    drop(bytes);
    Ok(Asset::of(reader.faces.into_part(), warnings))
}

#[derive(Default)]
struct Reader {
    faces: Faces,
    materials: MaterialUse,
    /// The vertices of the face in hand, counted from 0.
    indices: Vec<u32>,
    /// A face may come before its vertices. This has each index that points past all vertices and all indices before
    /// it, with its statement.
    forward_indices: Vec<(u64, Range<usize>)>,
    first_short_face: Option<Range<usize>>,
    short_faces: usize,
    /// What the file seems to hold, should it turn out to have no faces.
    other_content: Option<&'static str>,
}

impl Reader {
    fn vertex_count(&self) -> u64 {
        self.faces.positions.len() as u64
    }

    /// Takes x, y and z, and a colour after them. A weight is of no use to a polygon.
    fn vertex(&mut self, document: &Document, statement: &Statement) -> Result<(), Diagnostic> {
        let mut words = statement.words();
        let mut xyz = [words.next(), words.next(), words.next()];
        // `1,0.5,-3` is a whole position, though elsewhere a comma within a word is a decimal comma.
        if let [Some(word), None, None] = xyz
            && let [x, y, z] = word.splitn(4, |&byte| byte == b',').collect::<Vec<_>>()[..]
        {
            xyz = [x, y, z].map(Some);
        }
        let position = statement.position(document, &mut xyz.into_iter().flatten())?;
        if let Some(color) = numbers::color(words) {
            self.faces.vertex_colors.set(self.faces.positions.len(), color);
        }
        self.faces.positions.push(position);
        Ok(())
    }

    fn face(&mut self, document: &Document, statement: &Statement) -> Result<(), Diagnostic> {
        self.indices.clear();
        for word in statement.words().flat_map(|word| word.split(|&byte| byte == b',')) {
            if self.indices.len() == MAX_CORNERS {
                let error = document.error(statement.span.clone(), faults::too_many_vertices());
                return Err(error.help("split it into several faces"));
            }
            let index = self.position_index(document, statement, word)?;
            self.indices.push((index - 1) as u32);
        }
        // It stays as an empty face, so that the faces after it keep their numbers.
        if self.indices.len() < 3 {
            self.indices.clear();
            self.first_short_face.get_or_insert(statement.span.clone());
            self.short_faces += 1;
        }
        self.faces.add_indices(self.indices.iter().copied());
        Ok(())
    }

    /// The first number of `position/texture/normal`, counted from 1 at the start of the file.
    fn position_index(&mut self, document: &Document, statement: &Statement, word: &[u8]) -> Result<u64, Diagnostic> {
        let number = &word[..word.iter().position(|&byte| byte == b'/').unwrap_or(word.len())];
        let so_far = self.vertex_count();
        let index = match numbers::whole(number) {
            Some(index @ 1..=0xffff_ffff) => index.unsigned_abs(),
            Some(back @ ..=-1) if back.unsigned_abs() <= so_far => so_far + 1 - back.unsigned_abs(),
            Some(_) => {
                let help = format!("vertices count from 1, or back from -1; {so_far} come before this line");
                return Err(statement.error(document, number, "names no vertex").help(help));
            }
            None => {
                let error = statement.error(document, word, "is not the index of a vertex");
                return Err(error.help("a face lists whole numbers: `f 1 2 3` or `f 1/1/1 2/2/2 3/3/3`"));
            }
        };
        if index > so_far && self.forward_indices.last().is_none_or(|highest| index > highest.0) {
            self.forward_indices.push((index, statement.span.clone()));
        }
        Ok(index)
    }

    /// Finds what shows only at the end of the file: an index whose vertex never came, or no face at all.
    fn check(&self, document: &Document) -> Result<(), Diagnostic> {
        let vertices = self.vertex_count();
        if let Some((index, span)) = self.forward_indices.iter().find(|(index, _)| *index > vertices) {
            let problem = format!("names no vertex: the file has {}", count(vertices));
            let error = Statement::new(span.clone(), b"f").error(document, index.to_string().as_bytes(), &problem);
            return Err(error.help("fix the index, or export the model again if `v` lines are lost"));
        }
        if self.faces.count() > self.short_faces {
            return Ok(());
        }
        let found = match self.other_content {
            _ if self.short_faces > 0 => "no `f` line in it has three vertices".to_owned(),
            Some(content) => format!("it has {content}"),
            None if vertices > 0 => faults::point_cloud(vertices),
            None if document.bytes.iter().all(|&byte| byte <= b' ') => "it is empty".to_owned(),
            None => format!("it has no `v` or `f` line, and starts `{}`", shown(document.bytes.trim_ascii_start())),
        };
        Err(faults::no_faces(document.name, &found))
    }

    fn warn_of_short_faces(&self, document: &Document) -> Option<Diagnostic> {
        let cause = format!("this face {}", faults::draws_nothing(self.short_faces as u64));
        let warning = document.error(self.first_short_face.clone()?, cause);
        Some(warning.help("if the file ends here, it may have been cut short").into_warning())
    }
}
