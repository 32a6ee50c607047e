//! The header of a PLY file: which elements follow, how many of each, and with which properties.

use std::ops::Range;

use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{ElementDef, Encoding, PropertyType, ScalarType};

use super::row::Row;
use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;
use crate::scene::import::faults;
use crate::scene::import::statements::{Statement, Statements};
use crate::text::count;

/// Far more than any scanner writes. It keeps the search for a missing `end_header` short.
const MAX_LINES: usize = 100_000;

pub(super) struct Header {
    pub encoding: Encoding,
    pub elements: Vec<ElementDef>,
    /// Where the data begin.
    pub end: usize,
}

impl Header {
    pub fn read(document: &Document) -> Result<Self, Diagnostic> {
        let (text, lines) = tidied(document)?;
        let parsed = Parser::<Row>::new().read_header(&mut Reader::new(text.as_bytes())).map_err(|error| {
            // Only a missing `format` belongs to no line.
            let line = error.line().and_then(|line| lines.get(line.checked_sub(1)?));
            match line.cloned() {
                Some(line) => misplaced(document, line),
                None => Diagnostic::in_file(document.name, "the header has no line such as `format ascii 1.0`"),
            }
        })?;
        let last = lines.last().map_or(0, |line| line.end);
        // After a lone CR, an LF is the first byte of the data.
        let has_crlf = [lines[0].end, last].iter().all(|&end| document.bytes[end..].starts_with(b"\r\n"));
        let end = (last + if has_crlf { 2 } else { 1 }).min(document.bytes.len());
        let header = Self { encoding: parsed.encoding, elements: parsed.elements.into_values().collect(), end };
        header.check(document, &lines)?;
        Ok(header)
    }

    pub fn count_of(&self, name: &str) -> usize {
        self.elements.iter().find(|element| element.name == name).map_or(0, |element| element.count)
    }

    fn check(&self, document: &Document, lines: &[Range<usize>]) -> Result<(), Diagnostic> {
        let is_element = |line: &&Range<usize>| Statement::new(0..0, &document.bytes[(*line).clone()]).is("element");
        let element_lines: Vec<&Range<usize>> = lines.iter().filter(is_element).collect();
        if element_lines.len() > self.elements.len() {
            return Err(Diagnostic::in_file(document.name, "the header declares two elements with one name"));
        }
        // The last line of text needs no line end.
        let mut room = (document.bytes.len() - self.end) as u64 + u64::from(self.encoding == Encoding::Ascii);
        for (element, line) in self.elements.iter().zip(element_lines) {
            let sizes = element.properties.values().map(|property| self.least_bytes(&property.data_type));
            let needed = sizes.sum::<u64>().saturating_mul(element.count as u64);
            room = room.checked_sub(needed).ok_or_else(|| {
                let declared = format!("{} of `{}`", count(element.count), element.name);
                let cause = format!("the file is cut short, or a count is wrong: it is too short for {declared}");
                document.error(line.clone(), cause).help(faults::FETCH_AGAIN)
            })?;
            if let Some(lacking) = Row::lacking_in(element).filter(|_| element.count > 0) {
                return Err(document.error(line.clone(), format!("`{}` has no property {lacking}", element.name)));
            }
        }
        Ok(())
    }

    fn least_bytes(&self, property: &PropertyType) -> u64 {
        let (PropertyType::Scalar(first) | PropertyType::List(first, _)) = property;
        match first {
            _ if self.encoding == Encoding::Ascii => 2,
            ScalarType::Char | ScalarType::UChar => 1,
            ScalarType::Short | ScalarType::UShort => 2,
            ScalarType::Int | ScalarType::UInt | ScalarType::Float => 4,
            ScalarType::Double => 8,
        }
    }
}

/// The header as the `ply-rs-bw` crate takes it, and where each of its lines stands in the file.
fn tidied(document: &Document) -> Result<(String, Vec<Range<usize>>), Diagnostic> {
    let mut statements = Statements::new(document.bytes);
    let mut text = String::new();
    let mut lines = Vec::new();
    while let Some(statement) = statements.next().filter(|_| lines.len() < MAX_LINES) {
        if lines.is_empty() && !statement.is("ply") {
            return Err(document.error(statement.span, "a PLY file starts with the line `ply`"));
        }
        // Comments come in any encoding, and Blender once wrote its name with no keyword.
        if ["comment", "obj_info", "created"].iter().any(|keyword| statement.is(keyword)) {
            continue;
        }
        let words = statement.all_words().take(6).map(|word| String::from_utf8_lossy(word).to_lowercase());
        let mut words: Vec<String> = words.collect();
        match &mut words[..] {
            [] => continue,
            [keyword, encoding, ..] if keyword == "format" => {
                if !matches!(encoding.as_str(), "ascii" | "binary_little_endian" | "binary_big_endian") {
                    let error =
                        statement.error(document, statement.words().next().unwrap_or_default(), "cannot be read");
                    return Err(error.help("the formats are ascii, binary_little_endian and binary_big_endian"));
                }
                words.splice(2.., ["1.0".to_owned()]);
            }
            // A name may have signs that the crate refuses, such as `nx.1`.
            [keyword, .., name] if keyword == "property" => {
                *name = name.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
            }
            [keyword, ..] if !matches!(keyword.as_str(), "ply" | "element" | "end_header") => {
                return Err(misplaced(document, statement.span));
            }
            _ => {}
        }
        text += &(words.join(" ") + "\n");
        lines.push(statement.span.clone());
        if statement.is("end_header") {
            return Ok((text, lines));
        }
    }
    Err(faults::cut_short(document.name, "its header has no `end_header`"))
}

fn misplaced(document: &Document, line: Range<usize>) -> Diagnostic {
    document.error(line, "this line cannot stand here in the header of a PLY file").help(
        "a header has `element NAME COUNT`, then `property TYPE NAME` or `property list TYPE TYPE NAME`, \
         and ends with `end_header`",
    )
}
