//! Tables as plain text, JSON, CSV and Markdown. Whatever a name holds, it stays text.

use serde_json::{Value, json};

use super::heading::Heading;
use super::sheet::Sheet;
use crate::figure::table::Column;

const BLANK: &str = "_____";

/// The headings and then the rows, padded to line up, with `escaped` applied to each cell.
fn aligned(sheet: &Sheet, escaped: impl Fn(&str) -> String) -> Vec<Vec<String>> {
    let mut lines = vec![sheet.columns.iter().map(|column| escaped(&column.label)).collect::<Vec<_>>()];
    lines.extend(sheet.rows.iter().map(|row| row.iter().map(|cell| escaped(&cell.text)).collect()));
    for (index, column) in sheet.columns.iter().enumerate() {
        let width = lines.iter().map(|line| line[index].chars().count()).max().unwrap_or(0).clamp(3, 200);
        for cell in lines.iter_mut().map(|line| &mut line[index]) {
            *cell = if column.is_text { format!("{cell:<width$}") } else { format!("{cell:>width$}") };
        }
    }
    lines
}

/// `is_blank` puts a line to write on into each empty cell.
pub fn plain(heading: &Heading, sheets: Vec<Sheet>, is_blank: bool) -> String {
    let mut text = format!("{}\n", heading.title);
    text.extend(heading.given.iter().map(|line| format!("  {line}\n")));
    for sheet in sheets.into_iter().map(Sheet::for_people) {
        text += &format!("\n{}\n", sheet.title);
        for mut line in aligned(&sheet, |cell| if is_blank && cell.is_empty() { BLANK } else { cell }.into()) {
            for cell in line.iter_mut().filter(|cell| is_blank && cell.trim() == BLANK) {
                *cell = cell.replace(' ', "_");
            }
            text += &format!("  {}\n", line.join("  ").trim_end());
        }
    }
    text
}

/// A text that Markdown shows as it is.
pub fn markdown_text(text: &str) -> String {
    let escape = |sign: char| "\\`*_[]<>|&~$#!@".contains(sign).then_some('\\').into_iter().chain([sign]);
    text.chars().flat_map(escape).collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
}

pub fn markdown(heading: &Heading, sheets: Vec<Sheet>) -> String {
    let mut text = format!("## {}\n", markdown_text(&heading.title));
    text.extend(heading.given.iter().map(|line| format!("\n{}\n", markdown_text(line))));
    text.extend(heading.grid.iter().map(|path| format!("\n![The grid]({path})\n")));
    for sheet in sheets.into_iter().map(Sheet::for_people) {
        let mut lines = aligned(&sheet, markdown_text);
        let rule = |(column, heading): (&Column, &String)| {
            let dashes = "-".repeat(heading.chars().count() - 1);
            if column.is_text { format!(":{dashes}") } else { format!("{dashes}:") }
        };
        lines.insert(1, sheet.columns.iter().zip(&lines[0]).map(rule).collect());
        text += &format!("\n### {}\n\n", markdown_text(&sheet.title));
        text.extend(lines.iter().map(|line| format!("| {} |\n", line.join(" | "))));
    }
    text
}

/// `head` holds the fields that come before the tables.
pub fn json(mut head: Value, sheets: &[Sheet]) -> String {
    let table = |sheet: &Sheet| {
        let columns: Vec<&str> = sheet.columns.iter().map(|column| column.id.as_str()).collect();
        let rows: Vec<Vec<&Value>> =
            sheet.rows.iter().map(|row| row.iter().map(|cell| &cell.value).collect()).collect();
        json!({"id": sheet.id, "title": sheet.title, "columns": columns, "rows": rows})
    };
    head["tables"] = sheets.iter().map(table).collect();
    format!("{head}\n")
}

/// A text as a field of CSV, which a spreadsheet must not take for a formula.
pub fn csv_text(text: &str) -> String {
    match text.replace('"', "\"\"") {
        risky if risky.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) => format!("\"'{risky}\""),
        quoted if quoted.contains([',', ';', '"', '\n', '\r']) => format!("\"{quoted}\""),
        plain => plain,
    }
}

/// Each table has a line of headings, and each line begins with its table's id. An empty line parts two tables.
pub fn csv(sheets: Vec<Sheet>) -> String {
    let table = |sheet: Sheet| {
        let headings: String = sheet.columns.iter().map(|column| format!(",{}", csv_text(&column.id))).collect();
        let mut text = format!("table{headings}\n");
        for row in &sheet.rows {
            let cells = row.iter().map(|cell| match &cell.value {
                Value::Null => ",".into(),
                Value::Number(number) => format!(",{number}"),
                _ => format!(",{}", csv_text(&cell.text)),
            });
            text += &format!("{}{}\n", sheet.id, cells.collect::<String>());
        }
        text
    };
    sheets.into_iter().map(Sheet::numbered).map(table).collect::<Vec<_>>().join("\n")
}
