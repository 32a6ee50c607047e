//! A user's text, made fit for a label or a terminal.

/// At most `limit` characters, the last an ellipsis if any were cut.
pub fn shorten(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        text.into()
    } else {
        text.chars().take(limit.saturating_sub(1)).chain(['…']).collect()
    }
}

/// Whether a character can move a terminal's cursor, break a line or turn the text around.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A name with spaces in place of such characters.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_control(c) { ' ' } else { c }).collect()
}

/// Whether a character is of a script that the built-in fonts lack.
pub fn needs_system_font(character: char) -> bool {
    character >= '\u{530}' && !('\u{2000}'..'\u{2c00}').contains(&character)
}
