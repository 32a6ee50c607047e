//! A table of any length, of which only the rows that show are ever made.

use std::ops::Range;

use egui::{Align2, Pos2, Rect, pos2, vec2};
use serde_json::Value;

use super::{Anchor, Figure, Font, HEADING, Highlight, MARGIN, MONO_WIDTH, mono, pen, sans};
use crate::families::Narrator;
use crate::text::shorten;

const ROW: f32 = 20.0;
const COLUMN_HEADINGS: f32 = 18.0;
const FOOTNOTE: f32 = 20.0;
const FONT: f32 = 12.0;
/// The usual room for a row's badge, in characters.
const BADGE: f32 = 3.0;
/// A longer text is cut, in characters.
const WIDEST_COLUMN: usize = 60;
/// Where the text would have to be smaller than this, a row takes several lines.
const SMALLEST_FONT: f32 = 10.0;

#[derive(Clone)]
pub struct Column {
    /// What scripts call it.
    pub id: String,
    pub label: String,
    /// What it means, for a tooltip.
    pub help: &'static str,
    /// Its width in characters.
    pub width: usize,
    /// Text is set flush left, numbers flush right.
    pub is_text: bool,
    /// Whether it is only for scripts, since another column says the same to people.
    pub is_hidden: bool,
    /// Whether a rule stands before it.
    pub starts_group: bool,
}

impl Column {
    pub fn new(id: &str, label: &str, width: usize, help: &'static str) -> Self {
        Self { id: id.into(), label: label.into(), help, width, is_text: false, is_hidden: false, starts_group: false }
    }

    /// One that is set flush left.
    pub fn text(id: &str, label: &str, width: usize, help: &'static str) -> Self {
        Self { is_text: true, ..Self::new(id, label, width, help) }
    }

    fn anchor(&self, cell: Rect) -> (Pos2, Align2) {
        if self.is_text {
            (cell.left_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER)
        } else {
            (cell.right_center(), Align2::RIGHT_CENTER)
        }
    }
}

/// What a cell shows, and what it holds for a script.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Field {
    pub text: String,
    pub value: Value,
}

impl Field {
    pub fn new(value: impl Into<Value>, text: impl Into<String>) -> Self {
        Self { value: value.into(), text: text.into() }
    }

    /// A number, unrounded but for its text.
    pub fn number(number: f64, write: impl Fn(f64) -> String) -> Self {
        Self::new(number + 0.0, write(number))
    }

    pub fn whole(number: impl Into<Value> + ToString) -> Self {
        Self { text: number.to_string(), value: number.into() }
    }

    pub fn text(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(text.as_str(), text.as_str())
    }

    /// Words in place of a value.
    pub fn remark(text: &str) -> Self {
        Self::new(Value::Null, text)
    }
}

/// How a row moves while the present step is animated.
#[derive(Clone, Default)]
pub struct Movement {
    /// Some of its cells, and how strongly they show. A range that starts at 0 and has no end takes in the badge.
    pub fade: Option<(Range<usize>, f32)>,
    /// How many rows it still is from its place.
    pub shift: f32,
    pub anchor: Option<Anchor>,
}

#[derive(Default)]
pub struct Row {
    /// The polygon and the edges that it stands for.
    pub about: Highlight,
    pub cells: Vec<Field>,
    pub movement: Movement,
    /// Whether the present step changed or used it.
    pub marked: bool,
    pub dim: bool,
    /// A step that a click goes to.
    pub step: Option<usize>,
    pub tooltip: String,
}

impl Row {
    pub fn new(cells: impl IntoIterator<Item = Field>) -> Self {
        Self { cells: cells.into_iter().collect(), ..Self::default() }
    }
}

pub struct Table<'a> {
    pub title: String,
    pub note: String,
    /// A line under the rows.
    pub footnote: String,
    pub columns: Vec<Column>,
    pub len: usize,
    /// The row to keep in sight.
    pub focus: Option<usize>,
    pub row: Box<dyn Fn(usize) -> Row + 'a>,
}

/// Where the parts of a table were drawn.
pub struct Drawn {
    pub headings: Vec<Rect>,
    pub rows: Vec<(Rect, Row)>,
}

/// Where a column's cells stand within a row.
struct Place {
    left: f32,
    right: f32,
    line: f32,
}

impl Place {
    fn cell(&self, top: f32, line_height: f32) -> Rect {
        let top = top + self.line * line_height;
        Rect::from_x_y_ranges(self.left..=self.right, top..=top + line_height)
    }
}

impl<'a> Table<'a> {
    pub fn new(note: String, columns: Vec<Column>, len: usize, row: impl Fn(usize) -> Row + 'a) -> Self {
        Self { title: String::new(), footnote: String::new(), note, columns, len, focus: None, row: Box::new(row) }
    }

    /// One with a row for each item.
    pub fn of<T: 'a>(note: String, columns: Vec<Column>, items: Vec<T>, row: impl Fn(&T) -> Row + 'a) -> Self {
        Self::new(note, columns, items.len(), move |index| row(&items[index]))
    }

    pub fn empty(note: &str, columns: Vec<Column>) -> Self {
        Self::new(note.into(), columns, 0, |_| Row::default())
    }

    /// The same with no row standing out.
    pub fn unmarked(self) -> Self {
        let row = self.row;
        Self { row: Box::new(move |index| Row { marked: false, ..row(index) }), ..self }
    }

    /// The same without the columns that are only for scripts.
    pub fn for_people(self) -> Self {
        let shown: Vec<bool> = self.columns.iter().map(|column| !column.is_hidden).collect();
        let row = move |index: usize| {
            let mut row = (self.row)(index);
            let mut shown = shown.iter();
            row.cells.retain(|_| shown.next() != Some(&false));
            row
        };
        let columns = self.columns.into_iter().filter(|column| !column.is_hidden).collect();
        Self { columns, row: Box::new(row), ..self }
    }

    /// Widens the columns for some rows, so that no two cells touch. `widths` are those so far, and only grow.
    pub fn widen(&mut self, rows: Range<usize>, widths: &mut Vec<usize>) {
        widths.resize(self.columns.len(), 0);
        let rows: Vec<Row> = (rows.start..rows.end.min(self.len)).map(&self.row).collect();
        for (index, (column, width)) in self.columns.iter_mut().zip(widths).enumerate() {
            let texts =
                rows.iter().filter_map(|row| row.cells.get(index)).map(|cell| &cell.text).chain([&column.label]);
            let longest = texts.map(|text| text.chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN);
            *width = (*width).max(column.width).max(longest + 1 + usize::from(column.starts_group || column.is_text));
            column.width = *width;
        }
    }

    fn footer(&self) -> f32 {
        if self.footnote.is_empty() { 0.0 } else { FOOTNOTE }
    }

    fn characters(&self) -> usize {
        self.columns.iter().map(|column| column.width).sum()
    }

    /// How many lines a row takes in a pane of this width.
    fn lines(&self, width: f32) -> f32 {
        let room = |font: f32| ((width - 2.0 * MARGIN) / font / MONO_WIDTH - BADGE).max(1.0);
        let needed = self.characters() as f32;
        if needed <= room(SMALLEST_FONT) { 1.0 } else { (needed / room(FONT)).ceil().min(self.columns.len() as f32) }
    }

    /// The height of the title and the column headings.
    pub fn header(&self, width: f32) -> f32 {
        HEADING + COLUMN_HEADINGS * self.lines(width)
    }

    /// The height of a pane that shows so many rows.
    pub fn height(&self, rows: usize, width: f32) -> f32 {
        self.header(width) + ROW * self.lines(width) * rows as f32 + self.footer() + 6.0
    }

    /// The width of a pane in which each row takes one line, in the usual font.
    pub fn width(&self) -> f32 {
        let heading = sans(15.0).width(&self.title) + 12.0 + sans(12.5).width(&self.note);
        let rows = (self.characters() as f32 + BADGE) * FONT * MONO_WIDTH;
        2.0 * MARGIN + rows.max(heading).max(sans(11.5).width(&self.footnote))
    }

    /// How many whole rows fit into a pane.
    pub fn rows_in(&self, rect: Rect) -> usize {
        let room = rect.height() - self.header(rect.width()) - self.footer() - 4.0;
        ((room / (ROW * self.lines(rect.width())) + 0.1) as usize).max(1)
    }

    /// The largest font in which the columns fit beside a badge of so many characters, and their places.
    fn lay_out(&self, rect: Rect, badge: usize) -> (Font, Vec<Place>) {
        let per_line = self.characters() as f32 / self.lines(rect.width());
        let mut lines: Vec<Vec<usize>> = Vec::new();
        let mut before = 0;
        // Two lines part where the last group of columns begins.
        let last_group =
            self.columns.iter().rposition(|column| column.starts_group).filter(|_| self.lines(rect.width()) == 2.0);
        for (index, column) in self.columns.iter().enumerate() {
            let middle = before as f32 + column.width as f32 / 2.0;
            let is_full = last_group.map_or(lines.len() as f32 * per_line < middle, |start| index == start);
            match lines.last_mut() {
                Some(line) if !is_full => line.push(column.width),
                _ => lines.push(vec![column.width]),
            }
            before += column.width;
        }
        let longest: usize = lines.iter().map(|widths| widths.iter().sum()).max().unwrap_or(0);
        let font = mono(((rect.width() - 2.0 * MARGIN) / (badge + longest) as f32 / MONO_WIDTH).min(FONT));
        let start = rect.left() + MARGIN + badge as f32 * font.size * MONO_WIDTH;
        let per_character = (rect.right() - MARGIN - start) / longest.max(1) as f32;
        let mut places = Vec::new();
        for (line, widths) in lines.iter().enumerate() {
            let mut left = start;
            for &width in widths {
                let right = left + width as f32 * per_character;
                places.push(Place { left, right, line: line as f32 });
                left = right;
            }
        }
        (font, places)
    }

    /// Draws the rows from `first` on.
    pub fn draw(&self, figure: &mut Figure, rect: Rect, first: usize, narrator: &Narrator, lit: Highlight) -> Drawn {
        let theme = figure.theme;
        figure.heading(rect, &self.title, &self.note);
        let body = rect.with_min_y(rect.top() + self.header(rect.width())).with_max_y(rect.bottom() - self.footer());
        let fitting = self.rows_in(rect);
        let shown = (first..self.len).take(fitting);
        let rows: Vec<(usize, Row)> = shown.map(|index| (index, (self.row)(index))).collect();
        let polygons = rows.iter().filter_map(|(_, row)| row.about.fragment());
        let badge = polygons.map(|id| narrator.fragment_badge(id).chars().count() + 2).max().unwrap_or(2);
        let (font, places) = self.lay_out(rect, badge);

        let mut drawn = Drawn { headings: Vec::new(), rows: Vec::new() };
        for (column, place) in self.columns.iter().zip(&places) {
            let heading = place.cell(rect.top() + HEADING, COLUMN_HEADINGS);
            let (at, align) = column.anchor(heading);
            figure.text(at, align, &column.label, font, theme.faint);
            drawn.headings.push(heading);
            if column.starts_group && self.len > 0 && self.lines(rect.width()) == 1.0 {
                let bottom = body.bottom().min(body.top() + ROW * self.len.min(fitting) as f32);
                let top = heading.left_top() + vec2(5.0, 2.0);
                figure.line(top, pos2(top.x, bottom), pen(1.0, theme.rule));
            }
        }
        let under_rows = body.top() + ROW * self.lines(rect.width()) * self.len.max(3) as f32 + 6.0;
        // In a very low pane it would lie on the headings.
        let footnote = if body.is_positive() { self.footnote.as_str() } else { "" };
        let room = (rect.width() - 2.0 * MARGIN) / sans(1.0).width(footnote);
        let at = pos2(rect.left() + MARGIN, body.bottom().min(under_rows) + 7.0);
        figure.text(at, Align2::LEFT_CENTER, footnote, sans(room.clamp(9.0, 12.5)), theme.dim);
        figure.clipped(body, |figure| {
            if self.len == 0 {
                let at = body.left_top() + vec2(MARGIN, ROW / 2.0);
                figure.text(at, Align2::LEFT_CENTER, "empty", sans(12.5), theme.faint);
            }
            let height = ROW * self.lines(rect.width());
            for (index, row) in rows {
                let top = body.top() + ((index - first) as f32 + row.movement.shift) * height;
                let band = Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), height));
                if row.marked {
                    figure.mark_row(band);
                }
                if lit.meets(&row.about) {
                    figure.frame(band.shrink2(vec2(4.0, 1.0)), pen(1.5, theme.picked));
                }
                let (fading, opacity) = row.movement.fade.clone().unwrap_or((0..0, 1.0));
                if let Some(polygon) = row.about.fragment() {
                    let at = band.left_top() + vec2(MARGIN - 2.0, ROW / 2.0);
                    figure.faded(if fading == (0..usize::MAX) { opacity } else { 1.0 }, |figure| {
                        figure.badge(at, Align2::LEFT_CENTER, polygon, narrator, font.size - 1.0);
                    });
                }
                if let Some((anchor, place)) = row.movement.anchor.zip(places.first()) {
                    figure.anchor(anchor, place.cell(top, ROW).left_center());
                }
                let plain = if row.dim { theme.faint } else { theme.text };
                let color = if row.marked { theme.accent } else { plain };
                for (index, ((field, place), column)) in row.cells.iter().zip(&places).zip(&self.columns).enumerate() {
                    let cell = place.cell(top, ROW);
                    let text = shorten(&field.text, (cell.width() / font.size / MONO_WIDTH + 0.01) as usize);
                    let (at, align) = column.anchor(cell);
                    let color = if fading.contains(&index) { color.gamma_multiply(opacity) } else { color };
                    figure.text(at, align, text, font, color);
                }
                drawn.rows.push((band.intersect(body), row));
            }
            if self.len > fitting {
                figure.scroll_bar(body, fitting as f32 / self.len as f32, first as f32 / (self.len - fitting) as f32);
            }
        });
        drawn
    }
}
