//! A number as a student types it.

/// Reads `2.5`, `2,5`, `5/2`, `2 1/2`, `-1/4` and `inf`. An error says what to type.
pub fn read_number(typed: &str) -> Result<f64, &'static str> {
    let text = typed.trim().replace(['−', '–'], "-").replace(',', ".").to_lowercase();
    let (sign, size) = match text.strip_prefix('-') {
        Some(size) => (-1.0, size),
        None => (1.0, text.strip_prefix('+').unwrap_or(&text)),
    };
    let size = size.trim();
    if ["∞", "inf", "infinity"].contains(&size) {
        return Ok(sign * f64::INFINITY);
    }
    let size = size_of(size).filter(|size| size.is_finite());
    size.map(|size| sign * size).ok_or("Type a number such as 2.5, -3/4 or 1 1/2.")
}

fn size_of(text: &str) -> Option<f64> {
    let Some((above, below)) = text.split_once('/') else { return unsigned(text) };
    let below = below.trim();
    let below = below.strip_prefix('-').map_or_else(|| unsigned(below), |size| Some(-unsigned(size)?))?;
    match above.split_whitespace().collect::<Vec<_>>()[..] {
        [above] => Some(unsigned(above)? / below),
        [whole, above] if below > 0.0 && !whole.contains('.') => Some(unsigned(whole)? + unsigned(above)? / below),
        _ => None,
    }
}

fn unsigned(text: &str) -> Option<f64> {
    text.starts_with(|first: char| first.is_ascii_digit() || first == '.').then(|| text.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::read_number;

    #[test]
    fn decimals_fractions_and_infinity_are_read() {
        let cases = [("2.5", 2.5), (" 2,5 ", 2.5), ("5/2", 2.5), ("+2 1/2", 2.5), ("-1 1/2", -1.5), ("−3 / 4", -0.75)];
        let more = [("3/-4", -0.75), ("-3/-4", 0.75), (".5", 0.5), ("1.2e-3", 0.0012), ("-Inf", f64::NEG_INFINITY)];
        for (typed, value) in cases.into_iter().chain(more) {
            assert_eq!(read_number(typed), Ok(value), "{typed}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for typed in ["", "-", "x", "1/0", "0/0", "--1", "1 2", "1/2/3", "1 -1/2", "nan", "1e999", "1.5 1/2", "1,2,3"] {
            assert!(read_number(typed).is_err(), "{typed}");
        }
    }
}
