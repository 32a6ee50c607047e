//! A table of any length, of which only the rows that show are ever made.

use egui::{Align2, Pos2, Rect, pos2, vec2};

use super::{Figure, HEADING, Lit, MARGIN, MONO_WIDTH, mono, sans};
use crate::replay::Narrator;
use crate::words::shorten;

pub const ROW: f32 = 20.0;
/// The title and the column headings.
pub const HEADER: f32 = HEADING + 18.0;

pub struct Column {
    pub name: String,
    /// What it means, for a tooltip.
    pub help: &'static str,
    /// Its width in characters.
    pub width: usize,
    /// Text is set flush left, numbers flush right.
    pub is_text: bool,
}

impl Column {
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
    pub about: Lit,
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
#[derive(Default)]
pub struct Drawn {
    pub headings: Vec<Rect>,
    pub rows: Vec<(Rect, Row)>,
}

impl Table<'_> {
    /// How many rows fit into a pane.
    pub fn rows_in(rect: Rect) -> f64 {
        f64::from(((rect.height() - HEADER - 4.0) / ROW).max(1.0))
    }

    /// The first row to show, such that row `focus` is in sight and the table moves no more than it must.
    pub fn following(&self, focus: Option<usize>, first: f64, rect: Rect) -> f64 {
        let room = Self::rows_in(rect);
        let out_of_sight = focus.map(|focus| focus as f64).filter(|&focus| focus < first || focus + 1.0 > first + room);
        out_of_sight.map_or(first, |focus| (focus + 0.5 - room / 2.0).round())
    }

    pub fn clamp(&self, first: f64, rect: Rect) -> f64 {
        first.min(self.len as f64 - Self::rows_in(rect)).max(0.0)
    }

    pub fn draw(&self, figure: &mut Figure, rect: Rect, first: f64, narrator: &Narrator, lit: Lit) -> Drawn {
        let (theme, mut drawn) = (figure.theme, Drawn::default());
        figure.heading(rect, &self.title, &self.note);
        let body = rect.with_min_y(rect.top() + HEADER);
        let shown = (first as usize..self.len).take(Self::rows_in(rect) as usize + 2);
        let rows: Vec<(usize, Row)> = shown.map(|index| (index, (self.row)(index))).collect();

        let badge = rows
            .iter()
            .filter_map(|(_, row)| row.about.polygon)
            .map(|id| narrator.badge(id).chars().count() + 2)
            .max()
            .unwrap_or(2);
        let characters = (badge + self.columns.iter().map(|column| column.width).sum::<usize>()) as f32;
        let room = rect.width() - 2.0 * MARGIN;
        let font = mono((room / characters / MONO_WIDTH).min(12.0));
        let start = rect.left() + MARGIN + badge as f32 * font.size * MONO_WIDTH;
        let per_character = (rect.right() - MARGIN - start) / (characters - badge as f32).max(1.0);
        let mut right = start;
        for column in &self.columns {
            let left = right;
            right += column.width as f32 * per_character;
            let heading = Rect::from_x_y_ranges(left..=right, body.top() - 18.0..=body.top());
            let (at, align) = column.anchor(heading);
            figure.text(at, align, &column.name, font, theme.faint);
            drawn.headings.push(heading);
        }

        figure.clipped(body, |figure| {
            if self.len == 0 {
                figure.text(
                    body.left_top() + vec2(MARGIN, ROW / 2.0),
                    Align2::LEFT_CENTER,
                    "empty",
                    sans(12.5),
                    theme.faint,
                );
            }
            for (index, row) in rows {
                let band = Rect::from_min_size(
                    pos2(rect.left(), body.top() + (index as f64 - first) as f32 * ROW),
                    vec2(rect.width(), ROW),
                );
                if row.marked {
                    figure.mark_row(band);
                }
                if lit.meets(&row.about) {
                    figure.frame(band.shrink2(vec2(4.0, 1.0)), super::pen(1.5, theme.picked));
                }
                if let Some(polygon) = row.about.polygon {
                    figure.badge(
                        band.left_center() + vec2(MARGIN - 2.0, 0.0),
                        Align2::LEFT_CENTER,
                        polygon,
                        narrator,
                        font.size - 1.0,
                    );
                }
                let color = if row.marked {
                    theme.accent
                } else if row.dim {
                    theme.faint
                } else {
                    theme.text
                };
                for ((cell, heading), column) in row.cells.iter().zip(&drawn.headings).zip(&self.columns) {
                    let text = shorten(cell, (heading.width() / font.size / MONO_WIDTH + 0.01) as usize);
                    let (at, align) = column.anchor(Rect::from_x_y_ranges(heading.x_range(), band.y_range()));
                    figure.text(at, align, text, font, color);
                }
                drawn.rows.push((band.intersect(body), row));
            }
            if self.len as f64 > Self::rows_in(rect) {
                let length = (body.height() * (Self::rows_in(rect) / self.len as f64) as f32).max(14.0);
                let top =
                    body.top() + (body.height() - length) * (first / (self.len as f64 - Self::rows_in(rect))) as f32;
                figure.block(Rect::from_min_size(pos2(rect.right() - 7.0, top), vec2(4.0, length)), 2.0, theme.faint);
            }
        });
        drawn
    }
}

/// Shares a height among panes: each gets what it `wants` if that is less than an even share of the rest.
pub fn share_height(total: f32, wants: &[f32]) -> Vec<f32> {
    let mut order: Vec<usize> = (0..wants.len()).collect();
    order.sort_by(|&a, &b| wants[a].total_cmp(&wants[b]));
    let (mut heights, mut left) = (vec![0.0; wants.len()], total);
    for (done, &pane) in order.iter().enumerate() {
        let even = left / (wants.len() - done) as f32;
        heights[pane] = if done + 1 == wants.len() { left } else { wants[pane].min(even) };
        left -= heights[pane];
    }
    heights
}
