//! A table of any length, of which only the rows that show are ever made.

use egui::{Align2, Pos2, Rect, pos2, vec2};

use super::{Figure, Font, HEADING, Highlight, MARGIN, MONO_WIDTH, mono, pen, sans};
use crate::replay::Narrator;
use crate::text::shorten;

const ROW: f32 = 20.0;
const COLUMN_HEADINGS: f32 = 18.0;
const FONT: f32 = 12.0;
/// Where the text would have to be smaller than this, a row takes several lines.
const SMALLEST_FONT: f32 = 10.0;

#[derive(Clone)]
pub struct Column {
    /// What scripts call it.
    #[cfg_attr(not(test), expect(dead_code, reason = "no command prints a table's rows"))]
    pub id: String,
    pub label: String,
    /// What it means, for a tooltip.
    pub help: &'static str,
    /// Its width in characters.
    pub width: usize,
    /// Text is set flush left, numbers flush right.
    pub is_text: bool,
}

impl Column {
    pub fn new(id: &str, label: &str, width: usize, help: &'static str) -> Self {
        Self { id: id.into(), label: label.into(), help, width, is_text: false }
    }

    fn anchor(&self, cell: Rect) -> (Pos2, Align2) {
        if self.is_text {
            (cell.left_center() + vec2(4.0, 0.0), Align2::LEFT_CENTER)
        } else {
            (cell.right_center(), Align2::RIGHT_CENTER)
        }
    }
}

#[derive(Default)]
pub struct Row {
    /// The polygon and the edges that it stands for.
    pub about: Highlight,
    pub cells: Vec<String>,
    /// Whether the present step changed or used it.
    pub marked: bool,
    pub dim: bool,
    /// A step that a click goes to.
    pub step: Option<usize>,
    pub tooltip: String,
}

pub struct Table<'a> {
    pub title: String,
    pub note: String,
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
        Self { title: String::new(), note, columns, len, focus: None, row: Box::new(row) }
    }

    fn characters(&self) -> usize {
        self.columns.iter().map(|column| column.width).sum()
    }

    /// How many lines a row takes in a pane of this width.
    fn lines(&self, width: f32) -> f32 {
        const BADGE: f32 = 3.0;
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
        self.header(width) + ROW * self.lines(width) * rows as f32 + 6.0
    }

    /// How many rows fit into a pane.
    pub fn rows_in(&self, rect: Rect) -> f64 {
        f64::from(((rect.height() - self.header(rect.width()) - 4.0) / (ROW * self.lines(rect.width()))).max(1.0))
    }

    /// The largest font in which the columns fit beside a badge of so many characters, and their places.
    fn lay_out(&self, rect: Rect, badge: usize) -> (Font, Vec<Place>) {
        let per_line = self.characters() as f32 / self.lines(rect.width());
        let mut lines: Vec<Vec<usize>> = Vec::new();
        let mut before = 0;
        for column in &self.columns {
            let middle = before as f32 + column.width as f32 / 2.0;
            let is_full = lines.len() as f32 * per_line < middle;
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

    /// Draws the rows from `first` on, which may be a fraction.
    pub fn draw(&self, figure: &mut Figure, rect: Rect, first: f64, narrator: &Narrator, lit: Highlight) -> Drawn {
        let theme = figure.theme;
        figure.heading(rect, &self.title, &self.note);
        let body = rect.with_min_y(rect.top() + self.header(rect.width()));
        let shown = (first as usize..self.len).take(self.rows_in(rect) as usize + 2);
        let rows: Vec<(usize, Row)> = shown.map(|index| (index, (self.row)(index))).collect();
        let polygons = rows.iter().filter_map(|(_, row)| row.about.polygon);
        let badge = polygons.map(|id| narrator.badge(id).chars().count() + 2).max().unwrap_or(2);
        let (font, places) = self.lay_out(rect, badge);

        let mut drawn = Drawn { headings: Vec::new(), rows: Vec::new() };
        for (column, place) in self.columns.iter().zip(&places) {
            let heading = place.cell(rect.top() + HEADING, COLUMN_HEADINGS);
            let (at, align) = column.anchor(heading);
            figure.text(at, align, &column.label, font, theme.faint);
            drawn.headings.push(heading);
        }
        figure.clipped(body, |figure| {
            if self.len == 0 {
                let at = body.left_top() + vec2(MARGIN, ROW / 2.0);
                figure.text(at, Align2::LEFT_CENTER, "empty", sans(12.5), theme.faint);
            }
            let height = ROW * self.lines(rect.width());
            for (index, row) in rows {
                let top = body.top() + (index as f64 - first) as f32 * height;
                let band = Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), height));
                if row.marked {
                    figure.mark_row(band);
                }
                if lit.meets(&row.about) {
                    figure.frame(band.shrink2(vec2(4.0, 1.0)), pen(1.5, theme.picked));
                }
                if let Some(polygon) = row.about.polygon {
                    let at = band.left_top() + vec2(MARGIN - 2.0, ROW / 2.0);
                    figure.badge(at, Align2::LEFT_CENTER, polygon, narrator, font.size - 1.0);
                }
                let plain = if row.dim { theme.faint } else { theme.text };
                for ((text, place), column) in row.cells.iter().zip(&places).zip(&self.columns) {
                    let cell = place.cell(top, ROW);
                    let text = shorten(text, (cell.width() / font.size / MONO_WIDTH + 0.01) as usize);
                    let (at, align) = column.anchor(cell);
                    figure.text(at, align, text, font, if row.marked { theme.accent } else { plain });
                }
                drawn.rows.push((band.intersect(body), row));
            }
            scroll_bar(figure, body, first, self.rows_in(rect), self.len as f64);
        });
        drawn
    }
}

fn scroll_bar(figure: &mut Figure, body: Rect, first: f64, shown: f64, all: f64) {
    if all > shown {
        let length = (body.height() * (shown / all) as f32).max(14.0);
        let top = body.top() + (body.height() - length) * (first / (all - shown)) as f32;
        figure.block(Rect::from_min_size(pos2(body.right() - 7.0, top), vec2(4.0, length)), 2.0, figure.theme.faint);
    }
}
