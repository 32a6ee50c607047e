//! Short cuts for lines that need no mending, which is nearly all of them. What they decline goes the long way.

use zstep_api::MAX_CORNERS;

/// Whether a word is a usable number as it stands.
pub(super) fn is_decimal(word: &[u8]) -> bool {
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    let mut digits = 0;
    let mut points = 0;
    for byte in unsigned {
        digits += usize::from(byte.is_ascii_digit());
        points += usize::from(*byte == b'.');
    }
    (1..100).contains(&digits) && points <= 1 && digits + points == unsigned.len()
}

/// Whether this is three such numbers, a space apart.
pub(super) fn is_position(text: &[u8]) -> bool {
    let mut words = text.split(|&byte| byte == b' ');
    (0..3).all(|_| words.next().is_some_and(is_decimal)) && words.next().is_none()
}

/// Appends a face's position indices and a line end, if there are enough and each names an earlier vertex.
/// If not, what it has appended is rubbish.
pub(super) fn copy_face(text: &[u8], vertex_count: u64, out: &mut Vec<u8>) -> bool {
    let mut at = 0;
    let mut corners = 0;
    while at < text.len() {
        let mut index = 0;
        out.push(b' ');
        while let Some(&digit @ b'0'..=b'9') = text.get(at) {
            index = index * 10 + u64::from(digit - b'0');
            if index == 0 || index > vertex_count {
                return false;
            }
            out.push(digit);
            at += 1;
        }
        while matches!(text.get(at), Some(b'/' | b'0'..=b'9')) {
            at += 1;
        }
        if index == 0 || !matches!(text.get(at), None | Some(b' ')) || text[at - 1] == b'/' {
            return false;
        }
        at += 1;
        corners += 1;
    }
    out.push(b'\n');
    (3..=MAX_CORNERS).contains(&corners)
}
