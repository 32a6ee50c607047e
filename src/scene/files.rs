//! Finds and reads files whose names were written on another system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::encoding::spellings;
use super::{Diagnostic, foreign, nearest};
use crate::platform::IN_PAGE;

/// A kind of file: how large it may be, and what tells from its start and its length that it is something else.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    bytes: u64,
    in_words: &'static str,
    refuse: fn(&str, &[u8], u64) -> Result<(), Diagnostic>,
}

impl Limit {
    pub const MODEL: Self =
        Self { bytes: 2 << 30, in_words: "a model may have at most 2 GiB", refuse: foreign::refuse_as_model };
    pub const UNPACKED: Self = if IN_PAGE {
        Self { bytes: 256 << 20, in_words: "in a browser, a model may unpack to at most 256 MiB", ..Self::MODEL }
    } else {
        Self { in_words: "a model may unpack to at most 2 GiB", ..Self::MODEL }
    };
    /// The numbers of a glTF model.
    pub const BUFFER: Self = Self { refuse: foreign::refuse_as_data, ..Self::MODEL };
    pub const MTL: Self =
        Self { bytes: 64 << 20, in_words: "an MTL file may have at most 64 MiB", refuse: foreign::refuse_as_text };
    pub const RON: Self = Self { in_words: "a RON file may have at most 64 MiB", ..Self::MTL };

    pub fn check_length(self, name: &str, length: u64) -> Result<(), Diagnostic> {
        if length <= self.bytes {
            return Ok(());
        }
        let cause = format!("the file is past a limit: {}", self.in_words);
        Err(Diagnostic::in_file(name, cause).help("split it into several models, and repeat parts with `grid`"))
    }

    /// Refuses a file that is too large, or of another kind, from its start and its length alone.
    pub fn admit(self, name: &str, head: &[u8], length: u64) -> Result<(), Diagnostic> {
        self.check_length(name, length)?;
        (self.refuse)(name, head, length)
    }
}

/// A file that a model names: a material library, or the numbers of a glTF model.
pub(super) struct Companion {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Reads the companion with a written name, or answers `None` if there is none.
pub(super) type Fetch<'a> = dyn FnMut(&[u8], Limit) -> Option<Result<Companion, Diagnostic>> + 'a;

/// Whether a written path is a URL, or leads to another machine, which Windows would contact even to look for it.
pub(super) fn is_remote(written: &[u8]) -> bool {
    let written = unquoted(written);
    let scheme = written.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-".contains(byte)).count();
    let start = &written[..written.len().min(2)];
    // A single letter is a drive.
    (scheme > 1 && written[scheme..].starts_with(b":/")) || matches!(start, [b'/' | b'\\', b'/' | b'\\' | b'?'])
}

/// What tells that a file has changed. A missing file has none.
pub(super) type FileVersion = Option<(Option<SystemTime>, u64)>;

pub(super) fn version(path: &Path) -> FileVersion {
    fs::metadata(path).ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

/// Opens a regular file, up to its present length: a pipe or a device might never answer, or never end.
pub(super) fn open(path: &Path) -> io::Result<io::Take<File>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        let what = if metadata.is_dir() { "a folder" } else { "a device or a pipe" };
        return Err(io::Error::other(format!("it is {what}, not a regular file")));
    }
    Ok(File::open(path)?.take(metadata.len()))
}

/// The first bytes of an open file.
pub(super) fn head(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(foreign::HEAD as u64).read_to_end(&mut bytes).map(|_| bytes)
}

pub(super) fn read(path: &Path, limit: Limit) -> Result<Vec<u8>, Diagnostic> {
    let name = path.to_string_lossy();
    let unreadable = |error: io::Error| {
        Diagnostic::in_file(&name, format!("cannot read the file: {error}")).help("check its path and its permissions")
    };
    let mut file = open(path).map_err(unreadable)?;
    let length = file.limit();
    let mut bytes = head(&mut file).map_err(unreadable)?;
    limit.admit(&name, &bytes, length)?;
    bytes.try_reserve_exact(file.limit() as usize).map_err(|error| unreadable(error.into()))?;
    file.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

pub(super) fn is_separator(byte: &u8) -> bool {
    matches!(byte, b'/' | b'\\')
}

pub(super) fn unquoted(name: &[u8]) -> &[u8] {
    match name.trim_ascii() {
        [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] => inside,
        bare => bare,
    }
}

/// Where a written path leads if it is taken at its word.
pub(super) fn literal(folder: &Path, written: &[u8]) -> PathBuf {
    folder.join(String::from_utf8_lossy(unquoted(written)).replace('\\', "/"))
}

/// The existing path that a written one means, whatever its slashes, quotes, letter case and code page.
pub(super) fn find(folder: &Path, written: &[u8]) -> Option<PathBuf> {
    let exact = [folder.join(&*String::from_utf8_lossy(written)), literal(folder, written)];
    exact.into_iter().find(|path| path.exists()).or_else(|| {
        let written = unquoted(written);
        let start = if written.first().is_some_and(is_separator) { Path::new("/") } else { folder };
        let mut parts = written.split(is_separator).filter(|part| !part.is_empty());
        // In East Asian code pages, half of a character can look like a backslash.
        parts
            .try_fold(start.to_owned(), |folder, part| entry_like(&folder, part))
            .or_else(|| entry_like(folder, written))
    })
}

fn entry_like(folder: &Path, name: &[u8]) -> Option<PathBuf> {
    let exact = Some(folder.join(&*String::from_utf8_lossy(name))).filter(|path| path.exists());
    exact.or_else(|| {
        let wanted = spellings(name);
        let alike =
            entries(folder).filter(|entry| spellings(entry.as_encoded_bytes()).iter().any(|one| wanted.contains(one)));
        alike.min_by_key(|entry| (entry.as_encoded_bytes() != name, entry.clone())).map(|entry| folder.join(entry))
    })
}

fn entries(folder: &Path) -> impl Iterator<Item = std::ffi::OsString> + use<> {
    fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten().map(|entry| entry.file_name())
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// The name of a file beside a missing one that may have been meant.
pub(super) fn nearest_neighbour(missing: &Path) -> Option<String> {
    let alike =
        |entry: &std::ffi::OsString| missing.extension().is_none_or(|end| Path::new(entry).extension() == Some(end));
    let mut names: Vec<String> =
        entries(folder_of(missing)).filter(alike).flat_map(|entry| entry.into_string()).collect();
    names.sort();
    nearest(missing.file_name()?.to_str()?, names.iter().map(String::as_str)).map(str::to_owned)
}
