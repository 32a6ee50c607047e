//! Words as a shell must be given them.

use super::names::is_control;
use crate::platform::{Shell, path_of_program};

/// A word for the user's shell.
pub fn quoted(word: &str) -> String {
    quoted_for(Shell::of_user(), word)
}

/// The first word of a command that starts zstep.
pub fn program() -> String {
    path_of_program().map_or("zstep".into(), |path| program_for(Shell::of_user(), &path))
}

fn program_for(shell: Shell, path: &str) -> String {
    let word = quoted_for(shell, path);
    // PowerShell takes a line that starts with a quote for a string.
    if shell == Shell::PowerShell && word != path { format!("& {word}") } else { word }
}

/// On Windows, nearly every word gets a form that both shells take.
fn quoted_for(shell: Shell, word: &str) -> String {
    let signs = if shell == Shell::Posix { "-_./:=,+@" } else { "-_./:=+\\" };
    if !word.is_empty() && word.chars().all(|character| character.is_alphanumeric() || signs.contains(character)) {
        return word.into();
    }
    match shell {
        Shell::Posix if word.contains(is_control) => {
            let escaped = |byte: u8| {
                if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("\\x{byte:02x}") }
            };
            format!("$'{}'", word.bytes().map(escaped).collect::<String>())
        }
        Shell::Posix => shlex::try_quote(word).map_or_else(|_| "''".into(), String::from),
        Shell::PowerShell if word.contains(['$', '`', '"', '“', '”', '„']) => {
            // It takes the typographic quotes for quotes too.
            let doubled = |character: char| character.to_string().repeat(1 + usize::from("'‘’‚‛".contains(character)));
            format!("'{}'", on_one_line(word).map(doubled).collect::<String>())
        }
        Shell::Cmd | Shell::PowerShell => in_double_quotes(word, shell == Shell::Cmd),
    }
}

/// Neither shell of Windows can be given a line end.
fn on_one_line(word: &str) -> impl Iterator<Item = char> {
    word.chars().map(|character| if is_control(character) { ' ' } else { character })
}

fn in_double_quotes(word: &str, guards_percent: bool) -> String {
    let mut quoted = String::from('"');
    // A program halves the backslashes before a quote.
    let close = |quoted: &mut String| {
        let backslashes = quoted.len() - quoted.trim_end_matches('\\').len();
        *quoted += &"\\".repeat(backslashes);
        quoted.push('"');
    };
    for character in on_one_line(word) {
        match character {
            '"' => {
                close(&mut quoted);
                quoted.push('"');
            }
            // `cmd` fills in %NAME% even within quotes.
            '%' if guards_percent && word.matches('%').count() > 1 => {
                close(&mut quoted);
                quoted += "^%\"";
            }
            _ => quoted.push(character),
        }
    }
    close(&mut quoted);
    quoted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_stays_one_word_in_a_posix_shell() {
        let word = "my $(scene); 'a'.ron";
        assert_eq!(shlex::split(&quoted_for(Shell::Posix, word)), Some(vec![word.to_owned()]));
        assert_eq!(quoted_for(Shell::Posix, "a\x1b'"), r"$'a\x1b\x27'");
    }

    #[test]
    fn usual_words_are_alike_in_both_shells_of_windows() {
        let words = [
            (r"C:\课程\a.ron", r"C:\课程\a.ron"),
            ("hiz-basic:update=batch", "hiz-basic:update=batch"),
            (r"My Scenes\a&b (1).ron", r#""My Scenes\a&b (1).ron""#),
            (r"python O'Brien\50%.py", r#""python O'Brien\50%.py""#),
            ("@a,b", r#""@a,b""#),
            ("", r#""""#),
        ];
        for (word, expected) in words {
            assert_eq!([Shell::Cmd, Shell::PowerShell].map(|shell| quoted_for(shell, word)), [expected; 2]);
        }
    }

    #[test]
    fn what_a_shell_of_windows_would_fill_in_stays_text() {
        assert_eq!(quoted_for(Shell::PowerShell, "$(it's) `n.ron"), "'$(it''s) `n.ron'");
        assert_eq!(quoted_for(Shell::Cmd, "%PATH%.ron"), r#"""^%"PATH"^%".ron""#);
        assert_eq!(quoted_for(Shell::Cmd, r#"a" & b\"#), r#""a"" & b\\""#);
        assert_eq!(program_for(Shell::PowerShell, r"C:\My Tools\zstep.exe"), r#"& "C:\My Tools\zstep.exe""#);
        assert_eq!(program_for(Shell::PowerShell, r".\zstep.exe"), r".\zstep.exe");
    }
}
