//! The scan line over the picture, with the points where the active edges cross it.

use egui::{Rect, vec2};
use zstep_api::Event;

use super::overlay::Overlay;
use crate::families::{present_edge, present_polygon, splits_on_row};
use crate::figure::{Anchor, pen};
use crate::panes::Input;
use crate::panes::scan_line::classified::travelling_edge;

/// How many rows the scan line still is from the row that the present step moves it to.
fn rows_behind(input: &Input) -> f64 {
    if matches!(input.replay.event(), Some(Event::RowStarted { .. })) { f64::from(1.0 - input.motion) } else { 0.0 }
}

/// The scan line's row, which is a fraction while it slides.
pub fn height(input: &Input) -> Option<f64> {
    let row = input.replay.state().ledger.scan.row.filter(|_| !input.focus.hides_step)?;
    Some(f64::from(row) - rows_behind(input) * input.replay.narrator.sweep.step() as f64)
}

impl Overlay<'_> {
    pub fn scan_line(&mut self) {
        let replay = self.replay;
        if let Some(edge) = travelling_edge(replay) {
            self.figure.anchor(Anchor::InPicture, self.port.point(edge.x, f64::from(edge.row) + 0.5));
        }
        let Some(y) = height(self.input) else { return };
        let band = Rect::from_two_pos(self.port.point(0, y), self.port.point(self.port.frame.x1, y + 1.0));
        let band = band.expand2(vec2(0.0, (3.0 - band.height()).max(0.0) / 2.0));
        self.figure.block(band, 0.0, self.ink.accent.gamma_multiply(0.13));
        self.figure.frame(band, pen(1.0, self.ink.accent.gamma_multiply(0.75)));
        for x in splits_on_row(replay) {
            let at = self.port.point(x, y + 0.5);
            let diamond = [vec2(0.0, -8.0), vec2(5.0, 0.0), vec2(0.0, 8.0), vec2(-5.0, 0.0)].map(|offset| at + offset);
            self.figure.fill(diamond, self.ink.accent);
            self.figure.outline(&diamond, pen(1.0, self.ink.well));
        }
        if !self.input.focus.hides_edges {
            self.crossings(y + 0.5);
        }
    }

    /// A dot where each active edge crosses the line, and once it has been advanced, a ring where it will.
    fn crossings(&mut self, y: f64) {
        let replay = self.replay;
        let motion = self.input.motion;
        let scan = self.input.scan();
        let visible = self.port.visible();
        let mut edges = scan.edges();
        edges.retain(|edge| (f64::from(visible.x0)..=f64::from(visible.x1)).contains(&edge.x_on_row));
        let radius = (self.port.window.width() / edges.len() as f32 / 2.0).clamp(1.0, 4.5);
        let present = present_polygon(replay);
        let ahead = if replay.event() == Some(&Event::EdgesAdvanced) { f64::from(motion) } else { 1.0 };
        for edge in &edges {
            let entry = edge.entry;
            let is_present = present == Some(entry.polygon);
            let is_the_edge = present_edge(replay) == Some((entry.polygon, entry.edge));
            let opacity = match replay.event() {
                Some(Event::EdgeActivated(_)) if is_the_edge => motion,
                Some(Event::EdgeRetired { .. }) if is_the_edge => 1.0 - motion,
                Some(Event::PolygonRetired(_)) if is_present => 1.0 - motion,
                _ => 1.0,
            };
            let at = self.port.point(edge.x_on_row - entry.dx * rows_behind(self.input), y);
            let next =
                self.port.point(edge.x_on_row + entry.dx * ahead, y + ahead * replay.narrator.sweep.step() as f64);
            let fill = if is_present { self.ink.accent } else { self.ink.text };
            let well = self.ink.well;
            let has_room = radius > 2.0 && self.port.scale >= 8.0;
            self.figure.faded(opacity, |figure| {
                if scan.advanced && has_room {
                    figure.dot(next, radius - 1.0, well, fill);
                }
                figure.dot(at, radius, fill, if radius > 2.0 { well } else { fill });
            });
        }
    }
}
