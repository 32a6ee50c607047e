//! Values that are written alike on the command line and in a link.

use zstep_api::MAX_SIDE;

use super::count;

pub fn size(text: &str) -> Result<(u16, u16), String> {
    let side = |side: &str| side.trim().parse::<u128>().ok();
    match text.split_once(['x', 'X', '×']).map(|(width, height)| (side(width), side(height))) {
        Some((Some(width @ 1..), Some(height @ 1..))) if width.max(height) <= MAX_SIDE.into() => {
            Ok((width as u16, height as u16))
        }
        Some((Some(_), Some(_))) => {
            Err(format!("a side of the picture is at least 1 and at most {} pixels", count(MAX_SIDE)))
        }
        _ => Err("write the width and the height as in 640x480".into()),
    }
}

/// A step's number, or `end` as the largest number.
pub fn step(text: &str) -> Result<usize, String> {
    if text == "end" {
        Ok(usize::MAX)
    } else {
        text.replace([',', '_'], "").parse().map_err(|_| "write a step's number, or `end`".into())
    }
}

pub fn pixel(text: &str) -> Result<(i64, i64), String> {
    let parsed = text.split_once(',').and_then(|(x, y)| Some((x.trim().parse().ok()?, y.trim().parse().ok()?)));
    parsed.ok_or_else(|| "write the column and the row as in 12,17".into())
}
