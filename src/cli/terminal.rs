//! Standard output and error. Nothing that a user's file holds can steer the terminal through them.

use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use crate::scene::Diagnostic;
use crate::text::is_control;

/// Writes steering characters by number, in the form that is also valid within a string of JSON.
pub fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_control(character) && !matches!(character, '\n' | '\t') {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Standard output. A reader that has left is no error, so a command still ends with its verdict.
pub struct Output {
    stdout: BufWriter<Stdout>,
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Self {
        Self { stdout: BufWriter::new(io::stdout()), is_closed: false }
    }

    fn unless_closed(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) -> io::Result<()> {
        if !self.is_closed {
            match write(&mut self.stdout) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_closed = true,
                other => other?,
            }
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|stdout| stdout.write_all(harmless(&String::from_utf8_lossy(bytes)).as_bytes()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(Write::flush)
    }
}

/// Writes to standard error, in colour only on a terminal and without `NO_COLOR`.
fn tell(text: &str) {
    // There is nowhere left to report that this failed.
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub fn note(text: &str) {
    tell(&format!("\x1b[1;96mnote\x1b[0m: {}", harmless(text)));
}

pub fn error(text: &str) {
    tell(&format!("\x1b[1;91merror\x1b[0m: {}", harmless(text)));
}

/// A diagnostic has made its own quotations harmless.
pub fn report(diagnostic: &Diagnostic) {
    tell(&diagnostic.styled());
}
