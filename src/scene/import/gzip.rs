//! Unpacks a gzipped model, without letting a small file fill the memory.

use std::io::{self, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::faults;
use crate::scene::Diagnostic;
use crate::scene::files::Limit;
use crate::scene::model_format::is_gzip;

/// More than this is kept only once the whole is known to be within the limit, which takes a second pass.
const KEPT_ON_TRUST: usize = 256 << 20;

pub(super) fn unpack(name: &str, packed: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    unpack_within(name, packed, Limit::UNPACKED, KEPT_ON_TRUST)
}

fn unpack_within(name: &str, packed: &[u8], limit: Limit, on_trust: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut length = 0;
    each_piece(name, packed, |piece| {
        length += piece.len();
        if length <= on_trust {
            bytes.extend_from_slice(piece);
        }
        limit.check_length(name, length as u64)
    })?;
    if length > on_trust {
        bytes = Vec::new();
        bytes.try_reserve_exact(length).map_err(|error| damaged(name, &error.into()))?;
        each_piece(name, packed, |piece| {
            bytes.extend_from_slice(piece);
            Ok(())
        })?;
    }
    Ok(bytes)
}

/// A file may be several packed ones in a row. Padding after the last is passed over, as `gzip` does.
fn each_piece(
    name: &str,
    mut packed: &[u8],
    mut take: impl FnMut(&[u8]) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let mut piece = vec![0; 1 << 18];
    while is_gzip(packed) {
        let mut member = GzDecoder::new(&mut packed);
        while let length @ 1.. = member.read(&mut piece).map_err(|error| damaged(name, &error))? {
            take(&piece[..length])?;
        }
    }
    Ok(())
}

fn damaged(name: &str, error: &io::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::UnexpectedEof => faults::cut_short(name, "it ends within its gzipped data"),
        _ => Diagnostic::in_file(name, format!("cannot unpack the file: {error}")).help(faults::FETCH_AGAIN),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn packed(bytes: &[u8]) -> Vec<u8> {
        let mut packed = Vec::new();
        flate2::read::GzEncoder::new(bytes, flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
        packed
    }

    #[test]
    fn what_is_too_long_to_trust_is_whole_after_the_second_pass() {
        let bytes: Vec<u8> = (0..1_000_000_u32).map(|number| (number % 251) as u8).collect();
        assert_eq!(unpack_within("a.gz", &packed(&bytes), Limit::RON, 300_000).unwrap(), bytes);
    }

    #[test]
    fn the_limit_holds_for_all_members_together() {
        let mebibyte = packed(&vec![b' '; 1 << 20]);
        let error = unpack_within("a.gz", &mebibyte.repeat(65), Limit::RON, 1000).unwrap_err();
        assert!(error.cause().contains("at most 64 MiB"), "{error}");
    }
}
