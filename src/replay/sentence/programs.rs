//! What a user's program says of its own numbers, beside the right ones.

use zstep_api::{EdgeEntry, Event, PolygonId, Remark};

use super::words::{Sentence, say};
use crate::replay::Narrator;
use crate::text::{contrast, several};

/// Whether a program's number differs from the right one by more than single precision explains.
pub fn is_off(own: f64, right: f64, scale: f64) -> bool {
    (own - right).abs() > 2e-5 * scale.abs().max(right.abs())
}

/// The two numbers, with as many decimals as it takes to tell them apart if they really differ.
fn side_by_side(own: f64, right: f64, scale: f64) -> (String, String) {
    contrast(if is_off(own, right, scale) { own } else { right }, right)
}

impl Narrator {
    pub fn is_program(&self) -> bool {
        self.remarks.is_some()
    }

    fn remarks_at(&self, step: usize) -> Vec<Remark> {
        self.remarks.as_ref().map_or(Vec::new(), |remarks| remarks.at(step))
    }

    /// The depth that the program gave for a pixel of a step, and its plane's, in the numbers that it was sent.
    /// The pixel lies so many columns after the step's first.
    pub fn own_depth(&self, step: usize, columns: u16) -> Option<(f64, f64)> {
        match self.remarks_at(step)[..] {
            [.., Remark::Depth { own, right }, Remark::Slope { own: own_slope, right: slope }] => {
                Some((own + own_slope * f64::from(columns), right + slope * f64::from(columns)))
            }
            [.., Remark::Depth { own, right }] if columns == 0 => Some((own, right)),
            _ => None,
        }
    }

    /// A z in the numbers that the program was sent, as a depth in the scene's.
    pub fn depth_as_sent(&self, z: f64) -> f64 {
        let z = if self.gets_negated_z { -z } else { z };
        self.units.sign() * if self.units.is_perspective { -z.recip() } else { z }
    }

    /// A sentence with a program's depth and its plane's.
    pub fn tell_own_depth(own: f64, right: f64) -> String {
        let (own, right) = side_by_side(own, right, 0.0);
        format!("The program's z is {own}; the plane that it was sent gives {right} at the pixel's centre.")
    }

    /// Where an edge's line crosses the middle of a row, in the device's numbers. A horizontal one does nowhere.
    pub fn right_x(&self, polygon: PolygonId, edge: u16, row: u16) -> Option<f64> {
        let [from, to] = self.ends(&EdgeEntry { polygon, edge, row, x: 0.0, dx: 0.0, dy: 0 })?;
        let x = from.x + (self.units.sample(row) - from.y) * (to.x - from.x) / (to.y - from.y);
        Some(x - self.units.place(0.0)).filter(|x| x.is_finite())
    }

    pub(super) fn tell_edge_at(&self, polygon: PolygonId, edge: u16, x: f64, row: Option<u16>) -> Sentence {
        let name = format!("{} of {}", self.edge(polygon, edge), self.polygon(polygon));
        let right = row.and_then(|row| self.right_x(polygon, edge, row));
        let (own, shown) = side_by_side(self.units.place(x), self.units.place(right.unwrap_or(x)), 1.0);
        match (row, right) {
            (Some(row), Some(_)) => {
                let y = self.units.sample(row);
                say!("The program has edge {name} ", "at x = {own}", "; at y = {y} the right x is {shown}.")
            }
            (Some(_), None) => say!("The program has edge {name} ", "at x = {own}", ", but that edge is horizontal."),
            (None, _) => say!("The program has edge {name} ", "at x = {own}", ", but has started no row."),
        }
    }

    /// Adds to a step's sentence what the program said or did beside it.
    pub(super) fn with_remarks(&self, mut sentence: Sentence, event: &Event, step: usize) -> Sentence {
        let mut depth = 0.0;
        for remark in self.remarks_at(step) {
            match remark {
                Remark::Outside { polygon, pixel: (x, y), pixels } => {
                    let name = self.polygon(polygon);
                    let some = several(pixels, "pixel");
                    match (event, pixels) {
                        (Event::Note(_), 1) => sentence = say!("{name} paints pixel ({x}, {y}), ", "outside the picture", "."),
                        (Event::Note(_), _) => sentence = say!("{name} paints {some} ", "outside the picture", ", from ({x}, {y})."),
                        _ => sentence.0[2] += &format!(" It also paints {some} outside the picture, from ({x}, {y})."),
                    }
                }
                Remark::Depth { own, right } => {
                    depth = right;
                    let told = Self::tell_own_depth(own, right);
                    sentence.0[2] += " ";
                    sentence.0[2] += &match event {
                        Event::SpanDrawn { span, .. } => told.replace("the pixel's centre", &format!("the centre of pixel {}", span.x0)),
                        _ => told,
                    };
                }
                Remark::Slope { own, right } => {
                    let (own, right) = side_by_side(own, right, depth / 100.0);
                    sentence.0[2] += &format!(" Its dzx is {own}, and the plane's {right}.");
                }
                _ => {}
            }
        }
        sentence
    }
}
