//! Splits a program's command into words as a shell would. No shell runs it.

/// `None` if a quote is never closed.
pub fn split(command: &str) -> Option<Vec<String>> {
    if cfg!(windows) { split_as_on_windows(command) } else { shlex::split(command) }
}

/// A backslash is a part of a path there, and so is the apostrophe of `O'Brien`: one quotes only at a word's start.
fn split_as_on_windows(command: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut open_quote = None;
    for character in command.chars() {
        match (open_quote, character) {
            (Some(quote), _) if character == quote => open_quote = None,
            (None, '"' | '\'') if character == '"' || word.is_none() => {
                word.get_or_insert_default();
                open_quote = Some(character);
            }
            (None, ' ' | '\t') => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    open_quote.is_none().then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_stays_as_it_is_typed() {
        let words = split_as_on_windows(r#"'C:\My Tools\py.exe'  C:\O'Brien\a.py --in="b c\" """#);
        assert_eq!(words.unwrap(), [r"C:\My Tools\py.exe", r"C:\O'Brien\a.py", r"--in=b c\", ""]);
        assert_eq!(split_as_on_windows("\"a b"), None);
    }
}
