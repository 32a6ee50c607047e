//! Byte-order marks, UTF-16, UTF-32 and legacy code pages.

use std::borrow::Cow;

use encoding_rs::{self as pages, Encoding};
use rustc_hash::FxHashMap;

use super::diagnostic::is_line_end;

const MARK: &str = "\u{feff}";

/// How a file stores its characters.
#[derive(Clone, Copy)]
struct Units {
    /// 1 for UTF-8 and code pages, 2 for UTF-16, 4 for UTF-32.
    width: usize,
    big_endian: bool,
    marked: bool,
}

impl Units {
    fn of(bytes: &[u8]) -> Self {
        let wide = [(4, false), (4, true), (2, false), (2, true)];
        let mut wide = wide.into_iter().map(|(width, big_endian)| Self { width, big_endian, marked: true });
        let marked = wide.clone().find(|units| units.values(bytes).next() == Some(0xfeff));
        // Without a mark, wide text shows itself by being mostly ASCII when it is read that way.
        let unmarked = || {
            let head = &bytes[..bytes.len().min(1024)];
            let is_ascii = |value: &u32| (9..127).contains(value);
            let units = wide.find(|units| 2 * units.width * units.values(head).filter(is_ascii).count() > head.len());
            units.map(|units| Self { marked: false, ..units })
        };
        let narrow = Self { width: 1, big_endian: false, marked: bytes.starts_with(MARK.as_bytes()) };
        marked.or_else(unmarked).unwrap_or(narrow)
    }

    fn values(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let push = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
        let units = bytes.chunks_exact(self.width);
        units.map(move |unit| if self.big_endian { unit.iter().fold(0, push) } else { unit.iter().rfold(0, push) })
    }

    fn bytes(self, values: impl Iterator<Item = u32>) -> Vec<u8> {
        let place = move |index| if self.big_endian { self.width - 1 - index } else { index };
        values.flat_map(|value| (0..self.width).map(move |index| value.to_le_bytes()[place(index)])).collect()
    }
}

/// The same text without a byte-order mark and with ASCII as single bytes. A legacy code page stays as it is.
pub(super) fn narrow(bytes: &[u8]) -> Cow<'_, [u8]> {
    let units = Units::of(bytes);
    let values = units.values(bytes).skip(units.marked.into());
    let text: String = match units.width {
        1 => return bytes.strip_prefix(MARK.as_bytes()).unwrap_or(bytes).into(),
        2 => char::decode_utf16(values.map(|value| value as u16)).map(|read| read.unwrap_or('\u{fffd}')).collect(),
        _ => values.map(|value| char::from_u32(value).unwrap_or('\u{fffd}')).collect(),
    };
    text.into_bytes().into()
}

pub(super) struct Decoded {
    pub text: String,
    /// The code page that was guessed for the lines that are not UTF-8.
    pub guess: Option<&'static Encoding>,
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(is_line_end)
}

/// Each line is judged alone, since a comment pasted from an old file may sit among lines of UTF-8.
pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let bytes = narrow(bytes);
    if let Ok(text) = str::from_utf8(&bytes) {
        return Decoded { text: text.to_owned(), guess: None };
    }
    let mut detector = chardetng::EncodingDetector::new();
    for line in lines(&bytes).filter(|line| str::from_utf8(line).is_err()).take(200) {
        detector.feed(&line[..line.len().min(2000)], false);
    }
    let page = detector.guess(None, false);
    Decoded { text: lines(&bytes).map(|line| decode_line(line, page)).collect(), guess: Some(page) }
}

fn decode_line<'a>(line: &'a [u8], page: &'static Encoding) -> Cow<'a, str> {
    str::from_utf8(line).map_or_else(|_| page.decode_without_bom_handling(line).0, Cow::from)
}

/// A text in the encoding of the file that it replaces, or in UTF-8 if it would not read back the same.
pub(super) fn encode_like(text: &str, original: &[u8]) -> Vec<u8> {
    let units = Units::of(original);
    let marked = format!("{}{text}", if units.marked { MARK } else { "" });
    let encoded = match (units.width, decode(original).guess) {
        (2, _) => units.bytes(marked.encode_utf16().map(u32::from)),
        (4, _) => units.bytes(marked.chars().map(u32::from)),
        (_, Some(page)) => {
            // An unchanged line gets its old bytes back, so it survives even a wrong guess.
            let old: FxHashMap<_, _> = lines(original).map(|line| (decode_line(line, page), line)).collect();
            let encode = |line| old.get(line).map_or_else(|| page.encode(line).0.into_owned(), |bytes| bytes.to_vec());
            marked.split_inclusive(['\n', '\r']).flat_map(encode).collect()
        }
        (_, None) => marked.into_bytes(),
    };
    if decode(&encoded).text == text { encoded } else { text.into() }
}

/// The ways in which another program may have written a name. Two names that share one are taken to be the same.
pub(super) fn spellings(name: &[u8]) -> Vec<Vec<u8>> {
    let mut spellings = vec![name.to_vec()];
    if let Some(name) = str::from_utf8(name).ok().filter(|name| !name.is_ascii()) {
        let east_asian = [pages::GBK, pages::SHIFT_JIS, pages::EUC_KR, pages::BIG5, pages::EUC_JP];
        let single_byte = [pages::WINDOWS_874, pages::KOI8_U, pages::IBM866, pages::ISO_8859_2, pages::MACINTOSH];
        let windows = (1250..=1258).filter_map(|number| Encoding::for_label(format!("cp{number}").as_bytes()));
        let encoded = east_asian.into_iter().chain(windows).chain(single_byte).map(|page| page.encode(name));
        spellings.push(name.to_lowercase().into_bytes());
        spellings.extend(encoded.filter(|(_, _, lossy)| !lossy).map(|(bytes, ..)| bytes.into_owned()));
    }
    for byte in spellings.iter_mut().flatten() {
        // Exporters put underscores for spaces in one file and not in the other.
        *byte = if *byte == b' ' { b'_' } else { byte.to_ascii_lowercase() };
    }
    spellings
}

/// Whether a character outside a string stands for nothing but a gap: any kind of space, or an invisible stray.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || is_stray(character)
}

/// Control characters, zero-width characters, and byte-order marks left in the middle by joining files.
pub(super) fn is_stray(character: char) -> bool {
    let invisible = matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}');
    invisible || (character.is_control() && !character.is_whitespace())
}

/// The length of a terminal's colour code at the start of a text, as captured output has them.
pub(super) fn color_code_length(text: &str) -> Option<usize> {
    let end = text.strip_prefix("\x1b[")?.trim_start_matches(|character| matches!(character, '0'..='9' | ';'));
    end.strip_prefix(['m', 'K']).map(|rest| text.len() - rest.len())
}
