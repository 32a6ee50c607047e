use crate::figure::table::{Column, Row, Table};

/// Every column of the textbook's tables: its id, its label, its width in characters and its meaning.
const COLUMNS: &[(&str, &str, usize, &str)] = &[
    ("xl", "xl", 7, "x of the left edge where it crosses the middle of the row, in pixels"),
    ("dxl", "dxl", 6, "How far the left edge moves in x from one row to the next"),
    ("dyl", "dyl", 4, "The rows that the left edge still crosses"),
    ("xr", "xr", 7, "x of the right edge where it crosses the middle of the row, in pixels"),
    ("dxr", "dxr", 6, "How far the right edge moves in x from one row to the next"),
    ("dyr", "dyr", 4, "The rows that the right edge still crosses"),
    ("zl", "zl", 6, "The depth at the span's first pixel, in scene units"),
    (
        "dzx",
        "dzx",
        7,
        "How much the depth changes from one pixel to the next. Under perspective it is 1/depth that changes evenly, and this is the change here",
    ),
    ("dzy", "dzy", 7, "How much the depth changes from one row to the next one down"),
    ("edge", "edge", 5, "Edge n runs from the polygon's corner n to the next"),
    ("row", "row", 5, "The row on which the sweep meets it: its bucket"),
    ("x", "x", 8, "Where the edge crosses the middle of the row, in pixels"),
    ("dx", "dx", 7, "How far the edge moves in x from one row to the next"),
    ("dy", "dy", 5, "The rows that it still spans. At 0 it is retired"),
    ("z", "z", 7, "The depth at the first pixel from this edge on, in scene units"),
    ("edges", "edges", 6, "How many of its edges are active"),
    ("flag", "flag", 9, "What crossing this edge did to its polygon's in/out flag on this row"),
    ("state", "state", 9, "Whether the sweep has yet to reach it, is on it, or has left it behind"),
    (
        "plane",
        "plane",
        36,
        "The polygon's plane a x + b y + c z + d = 0, solved for the depth z at pixel (x, y). Under perspective it is 1/z that lies on a plane",
    ),
    ("z_left", "z left", 9, "Its depth at the first pixel of the present interval, in scene units"),
    ("z_right", "z right", 9, "Its depth at the last pixel of the present interval, in scene units"),
];

pub fn columns(ids: &[&str]) -> Vec<Column> {
    let known = ids.iter().filter_map(|id| COLUMNS.iter().find(|column| column.0 == *id));
    known
        .map(|&(id, label, width, help)| Column { is_text: id == "plane", ..Column::new(id, label, width, help) })
        .collect()
}

/// A table with a row for each item. It keeps the first marked one in sight.
pub fn listing<'a, T: 'a>(
    note: String,
    ids: &[&str],
    items: Vec<T>,
    marked: impl Fn(&T) -> bool + 'a,
    row: impl Fn(&T) -> Row + 'a,
) -> Table<'a> {
    let focus = items.iter().position(&marked);
    let len = items.len();
    let row = move |index: usize| Row { marked: marked(&items[index]), ..row(&items[index]) };
    Table { focus, ..Table::new(note, columns(ids), len, row) }
}
