//! What is drawn over the picture: outlines, the scan line, the descent through the pyramid, the present step.

use egui::{Align2, Color32, Rect, Vec2, pos2, vec2};
use glam::DVec2;
use rustc_hash::FxHashSet;
use zstep_api::{Cover, Event, Mark, Polygon, Rect as Area};

use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Highlight, Pen, Shape, Theme, color_of, dashed, mono, pen};
use crate::replay::present::{descent, failed_runs, present_area, present_polygon, splits_on_row};
use crate::replay::{Replay, Subject};

/// A scene of up to this many faces shows every outline; a larger one, those that matter now.
pub const FEW_FACES: u32 = 40;
const MAX_LABELS: usize = 16;

pub struct Overlay<'a> {
    pub figure: &'a mut Figure,
    pub port: &'a Viewport,
    pub replay: &'a Replay,
    /// The theme that shows on the scene's background.
    pub ink: Theme,
}

impl Overlay<'_> {
    pub fn draw(mut self, outlines: &[Polygon], lit: Highlight) {
        self.marks();
        self.outlines(outlines, lit);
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

    fn outlines(&mut self, polygons: &[Polygon], lit: Highlight) {
        let replay = self.replay;
        let scan = &self.replay.state().ledger.scan;
        let present = present_polygon(replay);
        let labelled = scan.edge_count() <= MAX_LABELS && polygons.len() <= FEW_FACES as usize;
        let present_edge = match replay.event() {
            Some(Event::EdgeClassified(entry) | Event::EdgeActivated(entry)) => Some(entry.edge),
            Some(Event::EdgeCrossed { edge, .. } | Event::EdgeRetired { edge, .. }) => Some(*edge),
            _ => None,
        };
        let pointed_at = lit
            .polygon
            .filter(|id| polygons.iter().all(|polygon| polygon.id != *id))
            .and_then(|id| replay.view().polygon(id));
        for polygon in polygons.iter().chain(&pointed_at) {
            let color = color_of(replay.viewpoint.scene.face_color(polygon.id.face)).lerp_to_gamma(self.ink.text, 0.2);
            let active: FxHashSet<u16> =
                scan.polygon(polygon.id).iter().flat_map(|active| active.edges()).map(|edge| edge.entry.edge).collect();
            let is_present = present == Some(polygon.id);
            let corners: Vec<DVec2> =
                polygon.corners().iter().map(|corner| self.port.far_point(corner.position())).collect();
            for (index, (&from, &to)) in (0..).zip(corners.iter().zip(corners.iter().cycle().skip(1))) {
                let is_lit = lit.meets(&Highlight::of_edge(polygon.id, index));
                let is_the_edge = is_present && present_edge == Some(index);
                let stroke = match () {
                    _ if is_lit => pen(3.5, self.ink.picked),
                    _ if is_the_edge => pen(3.5, self.ink.accent),
                    _ if is_present && present_edge.is_none() && scan.row.is_none() => pen(2.0, self.ink.accent),
                    _ if active.contains(&index) => pen(if labelled { 2.5 } else { 1.5 }, color),
                    _ if polygons.len() > FEW_FACES as usize => pen(1.0, self.ink.well.gamma_multiply(0.45)),
                    _ => pen(1.0, color.gamma_multiply(0.8)),
                };
                if stroke.width > 1.0 {
                    self.figure.far_line(from, to, pen(stroke.width + 2.0, self.ink.well.gamma_multiply(0.7)));
                }
                self.figure.far_line(from, to, stroke);
                if labelled && (is_the_edge || active.contains(&index)) {
                    let (top, bottom) = if from.y < to.y { (from, to) } else { (to, from) };
                    let side = (to - from).perp().normalize_or_zero() * 14.0;
                    // On whichever part of the edge the scan line is not.
                    let line = self.port.far_point(DVec2::new(0.0, scan.row.unwrap_or(0).into())).y;
                    let at = top.lerp(bottom, if line < (top.y + bottom.y) / 2.0 { 0.78 } else { 0.22 }) + side;
                    let at = pos2(at.x as f32, at.y as f32);
                    let name = replay.narrator.edge(polygon.id, index);
                    let inside = self.port.window.shrink2(vec2(mono(12.0).width(&name) / 2.0 + 3.0, 8.0));
                    let at = if self.port.window.expand(20.0).contains(at) {
                        at.max(inside.min).min(inside.max)
                    } else {
                        at
                    };
                    self.figure.block(
                        Rect::from_center_size(at, vec2(mono(12.0).width(&name) + 4.0, 14.0)),
                        3.0,
                        self.ink.well.gamma_multiply(0.75),
                    );
                    self.figure.text(at, Align2::CENTER_CENTER, name, mono(12.0), stroke.color);
                }
            }
        }
        // A polygon that is put to the pyramid gets its name from `on_trial`.
        let on_trial = present.filter(|_| !descent(replay).is_empty());
        for polygon in
            polygons.iter().filter(|polygon| polygons.len() <= MAX_LABELS / 2 && Some(polygon.id) != on_trial)
        {
            if let Some((x, y)) = roomy_pixel(polygon) {
                self.figure.badge(
                    self.port.point(f64::from(x) + 0.5, f64::from(y) + 0.5),
                    Align2::CENTER_CENTER,
                    polygon.id,
                    &replay.narrator,
                    12.0,
                );
            }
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
        for run in failed_runs(replay) {
            self.figure.block(self.rect(run), 0.0, self.ink.well.gamma_multiply(0.45));
            self.figure.hatch(self.rect(run), self.ink.text);
        }
        match (present_area(replay), descent(replay).last()) {
            (Some(area), Some(probe)) if probe.is_present => {
                self.figure.frame(self.rect(area), pen(2.5, self.ink.text));
            }
            (Some(area), _) => _ = self.spotlight(area),
            (None, _) => {}
        }
    }

    fn scan_line(&mut self) {
        let replay = self.replay;
        let scan = &self.replay.state().ledger.scan;
        let Some(y) = scan.row else { return };
        let band = self.rect(Area::new(self.port.frame.columns(), y..y + 1));
        let middle = f64::from(y) + 0.5;
        self.figure.block(band, 0.0, self.ink.accent.gamma_multiply(0.13));
        self.figure.frame(band, pen(1.0, self.ink.accent.gamma_multiply(0.75)));
        for x in splits_on_row(replay) {
            let at = self.port.point(x, middle);
            let diamond = [vec2(0.0, -8.0), vec2(5.0, 0.0), vec2(0.0, 8.0), vec2(-5.0, 0.0)].map(|offset| at + offset);
            self.figure.shapes.push(Shape::Fill(diamond.into(), self.ink.accent));
            self.figure.outline(&diamond, pen(1.0, self.ink.well));
        }
        let present = present_polygon(replay);
        let visible = self.port.visible();
        let edges = scan.polygons().into_iter().flat_map(|polygon| polygon.edges());
        let edges: Vec<_> =
            edges.filter(|edge| (f64::from(visible.x0)..=f64::from(visible.x1)).contains(&edge.x_on_row)).collect();
        let radius = (self.port.window.width() / edges.len() as f32 / 2.0).clamp(1.0, 4.5);
        for edge in &edges {
            let fill = if present == Some(edge.entry.polygon) { self.ink.accent } else { self.ink.text };
            self.figure.dot(
                self.port.point(edge.x_on_row, middle),
                radius,
                fill,
                if radius > 2.0 { self.ink.well } else { fill },
            );
        }
    }
}

/// A pixel well inside a polygon and low in it, where its name is least in the way of the sweep.
fn roomy_pixel(polygon: &Polygon) -> Option<(u16, u16)> {
    let cover = Cover::new(polygon);
    let bounds = polygon.bounds;
    let margin = (bounds.width().min(bounds.height()) / 12).max(1);
    let rows = bounds.rows().rev().step_by(usize::from(bounds.height() / 24).max(1));
    let roomy = |&(x, y): &(u16, u16)| {
        let around = Area::new(x.saturating_sub(margin)..x + margin + 1, y.saturating_sub(margin)..y + margin + 1);
        cover.overlap(around) == zstep_api::Overlap::Surrounds
    };
    rows.flat_map(|y| bounds.columns().step_by(usize::from(bounds.width() / 24).max(1)).map(move |x| (x, y)))
        .find(roomy)
}
