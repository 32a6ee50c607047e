//! One line of a program's output: what in it is an event, and what of that lies in the picture.

use serde_json::Value;
use zstep_api::Rect;

/// The text before a line's event, and the event. Either may be empty.
///
/// What only looks like an event counts as one, so that a slip in it is refused and not passed over.
pub fn text_and_event(line: &str) -> (&str, &str) {
    let names = |field: &str| line.contains(&format!("\"{field}\"")) || line.contains(&format!("'{field}'"));
    let start = line.find('{').filter(|_| line.starts_with("{\"kind\"") || names("kind") || line.contains("\"face\""));
    line.split_at(start.unwrap_or(line.len()))
}

/// What is left of an event once it is cut to the picture.
pub struct Cut {
    /// Its fields, unless nothing is left.
    pub inside: Option<Value>,
    /// The first pixel that it drew outside, and how many there are.
    pub outside: Option<((i64, i64), u64)>,
    /// How many columns it has lost on the left.
    pub lost_left: i64,
}

/// Cuts an event that draws, or is on a row. `None` for any other, and for one that lacks a whole number.
pub fn cut(mut fields: Value, frame: Rect) -> Option<Cut> {
    let number = |name: &str| fields.get(name)?.as_i64().map(|number| number.clamp(-1 << 31, 1 << 31));
    let [x0, x1, y0, y1] = match fields.get("kind")?.as_str()? {
        "PixelDrawn" => [number("x")?, number("x")? + 1, number("y")?, number("y")? + 1],
        "SpanDrawn" => [number("x0")?, number("x1")?, number("y")?, number("y")? + 1],
        "AreaFilled" => [number("x0")?, number("x1")?, number("y0")?, number("y1")?],
        "RowStarted" => [0, 0, number("y")?, number("y")? + 1],
        "PolygonClassified" | "EdgeClassified" | "EdgeActivated" => [0, 0, number("row")?, number("row")? + 1],
        _ => return None,
    };
    let [left, right] = [x0, x1].map(|x| x.clamp(0, frame.x1.into()));
    let [top, bottom] = [y0, y1].map(|y| y.clamp(0, frame.y1.into()));
    if x1 < x0 || y1 < y0 || [left, right, top, bottom] == [x0, x1, y0, y1] {
        return None;
    }
    let kept = (right - left) * (bottom - top);
    let lost = (x1 - x0).saturating_mul(y1 - y0) - kept;
    let first = match () {
        () if kept == 0 || left != x0 || top != y0 => (x0, y0),
        () if right != x1 => (right, y0),
        () => (x0, bottom),
    };
    for (name, value) in [("x0", left), ("x1", right), ("y0", top), ("y1", bottom)] {
        fields[name] = value.into();
    }
    Some(Cut {
        inside: (kept > 0).then_some(fields),
        outside: (lost > 0).then_some((first, lost as u64)),
        lost_left: left - x0,
    })
}
