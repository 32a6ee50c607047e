//! Numbers as people read them.

/// `1234567` as `1,234,567`.
pub fn count(number: impl TryInto<u128>) -> String {
    let digits = number.try_into().unwrap_or(0).to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 row`, `2 rows`.
pub fn several(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(0);
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// A real number in about five characters.
pub fn real(number: f64) -> String {
    match number.abs() {
        size if size.is_infinite() => if number > 0.0 { "far" } else { "near" }.into(),
        size if size != 0.0 && !(1e-3..1e6).contains(&size) => format!("{number:.1e}"),
        ..10.0 => format!("{number:.3}"),
        ..100.0 => format!("{number:.2}"),
        ..1000.0 => format!("{number:.1}"),
        _ => format!("{number:.0}"),
    }
}

/// A slope, with its sign.
pub fn slope(number: f64, decimals: usize) -> String {
    match number.abs() {
        ..1e-12 => "0".into(),
        size if size < 0.1_f64.powi(decimals as i32) && decimals > 2 || size >= 1e4 => format!("{number:+.0e}"),
        100.0.. => format!("{number:+.0}"),
        10.0.. => format!("{number:+.1}"),
        _ => format!("{number:+.decimals$}"),
    }
}

/// Two depths, with as many decimals as it takes to tell them apart.
pub fn contrast(a: f64, b: f64) -> (String, String) {
    let longer = (4..=12).map(|decimals| (format!("{a:.decimals$}"), format!("{b:.decimals$}")));
    std::iter::once((real(a), real(b))).chain(longer).find(|(a, b)| a != b).unwrap_or_else(|| (real(a), real(b)))
}

/// A time in milliseconds.
pub fn millis(ms: f64) -> String {
    match ms {
        ..1.0 => format!("{ms:.3} ms"),
        ..10.0 => format!("{ms:.2} ms"),
        ..1000.0 => format!("{ms:.1} ms"),
        _ => format!("{:.2} s", ms / 1000.0),
    }
}

/// An amount of memory.
pub fn memory(bytes: usize) -> String {
    match bytes as f64 / 1024.0 {
        kib @ ..1024.0 => format!("{kib:.0} KiB"),
        kib => format!("{:.1} MiB", kib / 1024.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!(count(542_792_448), "542,792,448");
        assert_eq!(several(1, "row"), "1 row");
        assert_eq!(contrast(0.53001, 0.53004), ("0.53001".into(), "0.53004".into()));
        assert_eq!(contrast(2.0, 2.0), ("2.000".into(), "2.000".into()));
    }
}
