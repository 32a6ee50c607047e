//! Numbers as exporters spell them.

use glam::Vec3;

use crate::scene::format::MAX_MAGNITUDE;

/// A usable number, perhaps with a decimal comma or Fortran's `D` for the exponent.
pub(super) fn real(word: &[u8]) -> Option<f64> {
    let word = str::from_utf8(word).ok()?;
    let number = word.parse().or_else(|_| word.replace(',', ".").replace(['d', 'D'], "e").parse()).ok();
    number.filter(|number: &f64| number.abs() <= MAX_MAGNITUDE)
}

/// A whole number, perhaps written as a real. One that is too large saturates.
pub(super) fn whole(word: &[u8]) -> Option<i64> {
    if (1..=18).contains(&word.len()) && word.iter().all(u8::is_ascii_digit) {
        return Some(word.iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0')));
    }
    let number: f64 = str::from_utf8(word).ok()?.parse().ok()?;
    (number.fract() == 0.0).then_some(number as i64)
}

/// Red, green and blue, if the words begin with three numbers.
pub(super) fn color<'a>(mut words: impl Iterator<Item = &'a [u8]>) -> Option<Vec3> {
    let mut channel = || Some(real(words.next()?)? as f32);
    Some(Vec3::new(channel()?, channel()?, channel()?))
}
