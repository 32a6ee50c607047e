//! What is drawn over the picture: marked areas, the descent through the pyramid, and the present step.

use egui::{Align2, Color32, Rect, Vec2, pos2};
use zstep_api::{Event, Mark, Polygon, Rect as Area};

use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Pen, Theme, dashed, mono, pen};
use crate::panes::Input;
use crate::replay::present::{descent, failed_runs, present_area};
use crate::replay::{Replay, Subject};

pub struct Overlay<'a> {
    pub figure: &'a mut Figure,
    pub port: &'a Viewport,
    pub replay: &'a Replay,
    pub input: &'a Input<'a>,
    /// The theme that shows on the scene's background.
    pub ink: Theme,
}

impl Overlay<'_> {
    pub fn draw(mut self, outlines: &[Polygon]) {
        self.marks();
        self.outlines(outlines);
        self.descent();
        self.present_step();
        self.scan_line();
    }

    /// An area's rectangle, large enough to be seen.
    fn rect(&self, area: Area) -> Rect {
        let rect = self.port.rect(area.intersect(self.port.frame));
        Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(3.0)))
    }

    fn spotlight(&mut self, area: Area) -> Rect {
        let rect = self.rect(area);
        self.figure.frame(rect.expand(1.0), pen(4.0, self.ink.well));
        self.figure.frame(rect.expand(1.0), pen(2.0, self.ink.accent));
        if rect.size().max_elem() < 9.0 {
            self.figure.dot(rect.center(), 14.0, Color32::TRANSPARENT, self.ink.accent);
        }
        rect
    }

    fn marked(&mut self, area: Area, mark: Mark, color: Color32) {
        let rect = self.rect(area);
        if mark == Mark::Rejected {
            self.figure.hatch(rect, color.gamma_multiply(0.55));
        }
        self.figure.frame(rect, Pen { dashed: mark == Mark::Split, ..pen(1.0, color) });
    }

    fn marks(&mut self) {
        let replay = self.replay;
        let visible = self.port.visible();
        let marks =
            replay.steps.marks.up_to(replay.at()).iter().rev().take(200_000).map(|&step| replay.steps.event(step));
        let marks =
            marks.filter_map(
                |event| if let Event::AreaMarked { area, mark, .. } = *event { Some((area, mark)) } else { None },
            );
        let scale = self.port.scale;
        for (area, mark) in marks
            .filter(|(area, _)| f32::from(area.width()) * scale >= 8.0 && !area.intersect(visible).is_empty())
            .take(2500)
        {
            self.marked(area, if mark == Mark::Split { Mark::Tested } else { mark }, self.ink.dim.gamma_multiply(0.5));
        }
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Event::AreaMarked { area, mark: Mark::Split, .. } = step.event {
                self.marked(area, Mark::Split, self.ink.text);
            }
        }
        if let Some(tile) = replay.state().ledger.tile.filter(|_| replay.at() < replay.steps.len()) {
            self.figure.frame(self.rect(tile), dashed(2.0, self.ink.text));
        }
    }

    fn descent(&mut self) {
        let probes = descent(self.replay);
        for probe in &probes {
            let rect = self.rect(probe.cell.area());
            // Cells lie over faces of any colour, so their marks get a rim of the opposite shade.
            if rect.size().min_elem() >= 8.0 {
                self.figure.frame(rect, pen(3.0, self.ink.well.gamma_multiply(0.55)));
                if probe.mark == Mark::Rejected {
                    self.figure.block(rect, 0.0, self.ink.well.gamma_multiply(0.25));
                }
            }
            self.marked(probe.cell.area(), probe.mark, self.ink.text.gamma_multiply(0.85));
        }
        self.on_trial(!probes.is_empty());
        for (probe, number) in probes.iter().zip(1..) {
            let rect = self.rect(probe.cell.area());
            // A split cell's number would lie under that of its first quarter.
            if rect.size().min_elem() >= 26.0 && (probe.mark != Mark::Split || probe.is_present) {
                self.figure.tag(
                    rect.min + Vec2::splat(4.0),
                    Align2::LEFT_TOP,
                    &format!("{number}"),
                    11.0,
                    self.ink.well,
                );
            }
        }
    }

    /// The polygon or the node that is being put to the pyramid.
    fn on_trial(&mut self, is_probed: bool) {
        let ledger = &self.replay.state().ledger;
        let Some(trial) = ledger.trial.filter(|trial| ledger.nesting.contains(&trial.step) && !trial.area.is_empty())
        else {
            return;
        };
        let name = match trial.subject {
            Subject::Node(node) => self.replay.narrator.node(node),
            Subject::Polygon(polygon) if is_probed || trial.step == ledger.at => self.replay.narrator.polygon(polygon),
            Subject::Polygon(_) => return,
        };
        let rect = if matches!(trial.subject, Subject::Node(_)) || self.rect(trial.area).size().max_elem() < 9.0 {
            self.spotlight(trial.area)
        } else {
            self.figure.frame(self.rect(trial.area), dashed(1.0, self.ink.accent));
            self.rect(trial.area)
        };
        let room = self.port.window.shrink(2.0);
        let at = pos2(
            rect.left().min(room.right() - mono(12.0).width(&name) - 8.0).max(room.left()),
            (rect.bottom() + 3.0).min(room.bottom() - 17.0),
        );
        if rect.intersects(room) {
            self.figure.tag(at, Align2::LEFT_TOP, &name, 12.0, self.ink.accent);
        }
    }

    fn present_step(&mut self) {
        let replay = self.replay;
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Event::IntervalStarted { y, x0, x1, .. } = step.event {
                self.figure.frame(self.rect(Area::new(x0..x1, y..y + 1)).expand(4.0), dashed(1.5, self.ink.text));
            }
        }
        for run in failed_runs(replay, self.input.pixels_done()) {
            self.figure.block(self.rect(run), 0.0, self.ink.well.gamma_multiply(0.2));
            self.figure.hatch(
                self.rect(run),
                self.ink.text.gamma_multiply(if self.input.focus.shows_numbers { 0.3 } else { 0.8 }),
            );
        }
        match (present_area(replay), descent(replay).last()) {
            (Some(area), Some(probe)) if probe.is_present => {
                self.figure.frame(self.rect(area), pen(2.5, self.ink.text));
            }
            (Some(area), _) => _ = self.spotlight(area),
            (None, _) => {}
        }
    }
}
