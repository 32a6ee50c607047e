//! The formats of models, and how each shows itself.

use std::path::Path;

use super::encoding::narrow;

/// The endings of model files. Any may have `.gz` after it.
const MODEL_ENDINGS: [&str; 6] = ["obj", "ply", "stl", "off", "gltf", "glb"];

/// The bytes before the first triangle of a binary STL file, and those of each triangle.
pub(super) const STL_HEADER: u64 = 84;
pub(super) const STL_TRIANGLE: u64 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ModelFormat {
    Obj,
    Ply,
    TextStl,
    BinaryStl,
    Off,
    Gltf,
    Glb,
}

impl ModelFormat {
    /// The format that a file's start and its length prove, whatever its name. OBJ has no such mark.
    pub fn of_content(head: &[u8], length: u64) -> Option<Self> {
        if declared_triangles(head).is_some_and(|count| count > 0 && length == STL_HEADER + STL_TRIANGLE * count) {
            return Some(Self::BinaryStl);
        }
        let text = if head.starts_with(b"ply") || head.starts_with(b"solid") { head.into() } else { narrow(head) };
        let text = text.trim_ascii_start();
        let first_word = text.split(u8::is_ascii_whitespace).next()?.to_ascii_lowercase();
        let has = |part: &[u8]| text.windows(part.len()).any(|window| window == part);
        match &first_word[..] {
            _ if head.starts_with(b"glTF") => Some(Self::Glb),
            b"ply" => Some(Self::Ply),
            b"solid" => Some(Self::stl(text)),
            [b'{', ..] if has(b"\"asset\"") || has(b"\"accessors\"") => Some(Self::Gltf),
            _ => off_keyword(text).map(|_| Self::Off),
        }
    }

    /// The format that a file's name claims.
    pub fn of_name(name: &str, head: &[u8]) -> Option<Self> {
        match ending_of(name)?.as_str() {
            "obj" => Some(Self::Obj),
            "ply" => Some(Self::Ply),
            "stl" => Some(Self::stl(head)),
            "off" => Some(Self::Off),
            "gltf" => Some(Self::Gltf),
            "glb" => Some(Self::Glb),
            _ => None,
        }
    }

    /// A binary file may start with `solid` too, but the count after its header has a byte that text has not.
    fn stl(head: &[u8]) -> Self {
        let text = narrow(head).to_ascii_lowercase();
        let has = |word: &[u8]| text.windows(word.len()).any(|window| window == word);
        let is_binary = head.iter().take(STL_HEADER as usize + 50).any(|byte| matches!(byte, 0..=8));
        if is_binary && !(has(b"facet") && has(b"loop")) { Self::BinaryStl } else { Self::TextStl }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Obj => "an OBJ model",
            Self::Ply => "a PLY model",
            Self::TextStl | Self::BinaryStl => "an STL model",
            Self::Off => "an OFF model",
            Self::Gltf => "a glTF model",
            Self::Glb => "a binary glTF (GLB) model",
        }
    }
}

pub(super) fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(b"\x1f\x8b\x08")
}

/// `bunny.ply` for `bunny.ply.gz`.
pub(super) fn without_gz(name: &str) -> &str {
    name.rsplit_once('.').filter(|(_, ending)| ending.eq_ignore_ascii_case("gz")).map_or(name, |(rest, _)| rest)
}

/// In lower case, and before any `.gz`.
pub(super) fn ending_of(name: &str) -> Option<String> {
    Some(Path::new(without_gz(name)).extension()?.to_str()?.to_lowercase())
}

pub fn has_model_ending(name: &str) -> bool {
    ending_of(name).is_some_and(|ending| MODEL_ENDINGS.contains(&ending.as_str()))
}

/// The count in the header of a binary STL file.
pub(super) fn declared_triangles(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(80..)?.first_chunk()?).into())
}

/// `OFF` at the start of a text, with the letters before it that tell what a vertex has.
pub(super) fn off_keyword(text: &[u8]) -> Option<&[u8]> {
    let letters = text.iter().take_while(|byte| b"STCN4stcn".contains(byte)).count();
    let keyword = text.get(..letters + 3)?;
    let stands_alone = !text.get(keyword.len()).is_some_and(u8::is_ascii_alphabetic);
    (keyword[letters..].eq_ignore_ascii_case(b"OFF") && stands_alone).then_some(keyword)
}
