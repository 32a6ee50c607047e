//! A user's text, made fit for a label, a terminal or a shell.

/// At most `limit` characters, the last an ellipsis if any were cut.
pub fn shorten(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        text.into()
    } else {
        text.chars().take(limit.saturating_sub(1)).chain(['…']).collect()
    }
}

/// Whether a character can move a terminal's cursor, break a line or turn the text around.
pub fn steers_text(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A name with spaces in place of such characters.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if steers_text(c) { ' ' } else { c }).collect()
}

/// Whether a character is of a script that the built-in fonts lack.
pub fn needs_system_font(character: char) -> bool {
    character >= '\u{530}' && !('\u{2000}'..'\u{2c00}').contains(&character)
}

/// A word as a shell must be given it.
pub fn quoted(word: &str) -> String {
    let plain = |c: char| c.is_alphanumeric() || "-_./:=,+@".contains(c) || (cfg!(windows) && c == '\\');
    match word {
        _ if !word.is_empty() && word.chars().all(plain) => word.into(),
        _ if cfg!(windows) => format!("\"{}\"", word.replace('"', "\\\"")),
        _ if word.contains(steers_text) => {
            let escaped = |byte: u8| {
                if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("\\x{byte:02x}") }
            };
            format!("$'{}'", word.bytes().map(escaped).collect::<String>())
        }
        _ => shlex::try_quote(word).map_or_else(|_| "''".into(), String::from),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(unix)]
    fn a_quoted_word_stays_one_word() {
        let word = "my $(scene); 'a'.ron";
        assert_eq!(shlex::split(&quoted(word)), Some(vec![word.to_owned()]));
        assert_eq!(quoted("a\x1b'"), r"$'a\x1b\x27'");
    }
}
