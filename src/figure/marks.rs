//! The marks of a test against the pyramid. Every pane draws them from here, so each means one thing.

use egui::{Align2, Color32, Pos2, Rect, Vec2};
use zstep_api::Mark;

use super::{Figure, Pen, sans};

/// The marks with their meanings, for a legend.
const CELL_MARKS: [(Mark, &str); 3] =
    [(Mark::Split, "cannot decide"), (Mark::Rejected, "rejects"), (Mark::Tested, "lets it pass")];

impl Figure {
    /// A cell that cannot decide is dashed, one that rejects is hatched, and one that lets it pass has a filled corner.
    pub fn mark_cell(&mut self, rect: Rect, mark: Mark, pen: Pen) {
        self.mark_quad([rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()], mark, pen);
    }

    /// The same for a cell whose top and bottom are level, and whose sides may slant.
    pub fn mark_quad(&mut self, corners: [Pos2; 4], mark: Mark, pen: Pen) {
        let [a, b, c, d] = corners;
        match mark {
            Mark::Rejected if a.x == d.x => self.hatch(Rect::from_points(&corners), pen.color.gamma_multiply(0.5)),
            Mark::Rejected => {
                let lines = (a.distance(b) / 7.0).ceil().min(100.0);
                for line in 0..lines as u8 {
                    let shares = [line + 1, line].map(|place| f32::from(place) / lines);
                    self.line(a.lerp(b, shares[0]), d.lerp(c, shares[1]), Pen { width: 1.0, ..pen });
                }
            }
            Mark::Split => {}
            _ => {
                let towards = |to: Pos2| b + (to - b).normalized() * (b.distance(to) / 2.0).min(9.0);
                self.fill([towards(a), b, towards(c)], pen.color);
            }
        }
        self.outline(&corners, Pen { dashed: mark == Mark::Split, ..pen });
    }

    /// The legend of those marks, ending at `right`.
    pub fn legend_of_marks(&mut self, mut right: Pos2, color: Color32) {
        for (mark, meaning) in CELL_MARKS.into_iter().rev() {
            self.text(right, Align2::RIGHT_CENTER, meaning, sans(12.0), self.theme.dim);
            right.x -= sans(12.0).width(meaning) + 11.0;
            self.mark_cell(Rect::from_center_size(right, Vec2::splat(12.0)), mark, super::pen(1.0, color));
            right.x -= 17.0;
        }
    }
}
