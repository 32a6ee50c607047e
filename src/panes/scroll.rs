//! How far a pane of rows is scrolled.

use egui::Rect;

use super::Gesture;
use crate::figure::Figure;

/// The width in which a drag moves the scroll bar.
pub const SCROLL_BAR: f32 = 12.0;

#[derive(Default)]
pub struct Scroll {
    /// The row at the top, and the largest value that it could have when last drawn.
    pub first: f64,
    pub last_first: f64,
    body: Option<Rect>,
}

impl Scroll {
    /// Scrolls only if the row is not among the `shown` that are in sight.
    pub fn bring_into_sight(&mut self, row: Option<usize>, shown: f64) {
        if let Some(row) = row.map(|row| row as f64)
            && (row < self.first || row + 1.0 > self.first + shown)
        {
            self.first = (row + 0.5 - shown / 2.0).round();
        }
    }

    pub fn steer(&mut self, gesture: &Gesture) {
        self.first -= 2.0 * f64::from(gesture.wheel_notches);
        if let Some((body, [from, to])) = self.body.zip(gesture.dragged)
            && from.x > body.right() - SCROLL_BAR
        {
            self.first = f64::from((to.y - body.top()) / body.height().max(1.0)) * self.last_first;
        }
    }

    /// Notes where the rows are drawn, and how many do not fit there. Returns the row to draw at the top.
    pub fn settle(&mut self, body: Rect, rows_over: f64) -> f64 {
        self.body = Some(body);
        self.last_first = rows_over.max(0.0);
        self.first = self.first.min(self.last_first).max(0.0);
        self.first.round()
    }

    /// Draws nothing unless only a `share` of the rows is in sight.
    pub fn draw_bar(&self, figure: &mut Figure, body: Rect, share: f32) {
        if self.last_first > 0.0 {
            figure.scroll_bar(body, share, (self.first / self.last_first) as f32);
        }
    }
}
