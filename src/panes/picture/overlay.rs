//! What is drawn over the picture: marked areas, the descent through the pyramid, and the present step.

use egui::{Align2, Color32, Rect, Vec2, pos2};
use glam::DVec3;
use zstep_api::{Capability, Event, Mark, NodeFate, Polygon, Rect as Area};

use super::layers::NUMBERED_PIXEL;
use crate::families::{
    NodeKey, Subject, candidate_nearest, failed_runs, marked_cells, present_area, vertices_in_world,
};
use crate::figure::viewport::Viewport;
use crate::figure::{Figure, Pen, Theme, mono, pen};
use crate::panes::Input;
use crate::replay::Replay;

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
        let focus = self.input.focus;
        let outlines = if focus.hides_edges { &[] } else { outlines };
        self.marks();
        let sides = self.outlines(outlines);
        if focus.hides_step {
            self.names(outlines, &[]);
            return;
        }
        self.half_planes();
        let names = self.names(outlines, &sides);
        self.drawings(names);
        self.descent();
        if !focus.is_asking {
            self.present_step();
        }
        self.scan_line();
    }

    /// What stands over the pixels' numbers too.
    pub fn draw_names(mut self) {
        if !self.input.focus.hides_step {
            self.on_trial();
        }
        self.pointed_node();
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
        let marks = marks.filter_map(marked_area);
        let scale = self.port.scale;
        let shows = |area: Area| f32::from(area.width()) * scale >= 8.0 && !area.intersect(visible).is_empty();
        for (area, mark) in marks.filter(|&(area, _)| shows(area)).take(2500) {
            self.marked(area, if mark == Mark::Split { Mark::Tested } else { mark }, self.ink.dim.gamma_multiply(0.5));
        }
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Some((area, Mark::Split)) = marked_area(&step.event) {
                self.marked(area, Mark::Split, self.ink.text);
            }
        }
        if let Some(tile) = replay.state().ledger.tile.filter(|_| replay.at() < replay.steps.len()) {
            if replay.uses(Capability::Blocks) {
                self.blocks_of(tile);
            }
            self.figure.frame(self.rect(tile), pen(2.0, self.ink.text));
        }
    }

    /// The lines between a tile's blocks of 8 x 8, if they lie far enough apart.
    fn blocks_of(&mut self, tile: Area) {
        if self.port.scale < 1.5 {
            return;
        }
        let faint = pen(1.0, self.ink.text.gamma_multiply(0.3));
        for x in tile.columns().step_by(8).skip(1) {
            let rect = self.port.rect(Area { x0: x, ..tile });
            self.figure.line(rect.left_top(), rect.left_bottom(), faint);
        }
        for y in tile.rows().step_by(8).skip(1) {
            let rect = self.port.rect(Area { y0: y, y1: y, ..tile });
            self.figure.line(rect.left_top(), rect.right_top(), faint);
        }
    }

    fn descent(&mut self) {
        for test in marked_cells(self.replay) {
            let rect = self.rect(test.cell.area());
            // Cells lie over faces of any colour, so their marks get a rim of the opposite shade.
            if rect.size().min_elem() >= 8.0 {
                self.figure.frame(rect, pen(3.0, self.ink.well.gamma_multiply(0.45)));
                if test.mark == Mark::Rejected {
                    self.figure.block(rect, 0.0, self.ink.well.gamma_multiply(0.2));
                }
            }
            let stroke = pen(if test.is_present { 2.5 } else { 1.0 }, self.ink.text.gamma_multiply(0.9));
            self.figure.mark_cell(rect, test.mark, stroke);
        }
    }

    /// The polygon or the node that is being put to the pyramid.
    fn on_trial(&mut self) {
        let replay = self.replay;
        let Some(candidate) = replay.state().ledger.open_candidate().filter(|candidate| !candidate.area.is_empty())
        else {
            return;
        };
        let is_probed = !marked_cells(replay).is_empty();
        let is_about_node = replay.event().and_then(NodeKey::of).is_some();
        let name = match candidate.subject {
            _ if !is_probed && candidate.step != replay.at() && !is_about_node => return,
            Subject::Node(node) => replay.narrator.node_name(node),
            Subject::Polygon(polygon) => replay.narrator.polygon(polygon),
        };
        let rect = self.rect(candidate.area);
        if matches!(candidate.subject, Subject::Node(_)) || rect.size().max_elem() < 9.0 {
            self.spotlight(candidate.area);
        } else {
            self.figure.frame(rect, pen(1.0, self.ink.accent));
        }
        let nearest =
            candidate_nearest(replay).map(|nearest| format!(" · nearest {}", replay.narrator.brief_depth(nearest)));
        self.name_tag(rect, &(name + &nearest.unwrap_or_default()), self.ink.accent);
    }

    fn pointed_node(&mut self) {
        let replay = self.replay;
        let place = self.input.focus.pointed_node(replay).filter(|_| self.input.focus.hover.highlight.node.is_some());
        if let Some((place, area)) = place.and_then(|place| Some((place, replay.node_area(place)?))) {
            let rect = self.rect(area);
            self.figure.frame(rect, pen(4.0, self.ink.well));
            self.figure.frame(rect, pen(2.0, self.ink.picked));
            if Some(place) != replay.present_node() {
                self.name_tag(rect, &replay.node_name(place), self.ink.picked);
            }
        }
    }

    /// A name on the lower border of a rectangle, or on the upper if it would cover the last row's numbers.
    fn name_tag(&mut self, rect: Rect, name: &str, color: Color32) {
        let room = self.port.window.shrink(2.0);
        // Between two rows of numbers it covers neither.
        let size = if (NUMBERED_PIXEL..34.0).contains(&self.port.scale) { 10.0 } else { 12.0 };
        let below = if self.port.scale >= NUMBERED_PIXEL { 0.0 } else { 12.0 };
        let half = mono(size).width(name) / 2.0 + 4.0;
        let lowest = room.bottom() - size / 2.0;
        let stands_above = below == 0.0 && rect.bottom() > lowest && rect.top() > room.top() + size;
        let at = pos2(
            rect.center().x.min(room.right() - half).max(room.left() + half),
            if stands_above { rect.top() } else { (rect.bottom() + below).min(lowest) },
        );
        if rect.intersects(room) && 2.0 * half <= room.width() {
            self.figure.tag(at, Align2::CENTER_CENTER, name, size, color);
        }
    }

    /// A face that yields no polygon has no other outline.
    fn skipped_face(&mut self, face: u32) {
        let view = self.replay.view();
        let vertices = vertices_in_world(view.world(), face);
        let vertices: Vec<DVec3> = vertices.into_iter().map(|vertex| view.screen_from_world(vertex)).collect();
        if self.replay.narrator.units.is_perspective && vertices.iter().any(|vertex| vertex.z <= 0.0) {
            return;
        }
        for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            let [from, to] = [from, to].map(|end| self.port.far_point(end.truncate()));
            self.figure.far_line(from, to, pen(1.5, self.ink.accent));
        }
        let points: Vec<_> = vertices.iter().map(|vertex| self.port.point(vertex.x, vertex.y)).collect();
        self.name_tag(Rect::from_points(&points), &self.replay.narrator.face(face), self.ink.accent);
    }

    fn present_step(&mut self) {
        let replay = self.replay;
        for step in replay.state().ledger.nesting.iter().filter_map(|&step| replay.steps.get(step)) {
            if let Event::IntervalStarted { y, x0, x1, .. } = step.event {
                self.figure.frame(self.rect(Area::new(x0..x1, y..y + 1)).expand(4.0), pen(1.0, self.ink.text));
            }
        }
        for run in failed_runs(replay, self.input.pixels_done()) {
            self.figure.block(self.rect(run), 0.0, self.ink.well.gamma_multiply(0.2));
            let strength = if self.input.focus.shows_numbers(replay) { 0.3 } else { 0.8 };
            self.figure.hatch(self.rect(run), self.ink.text.gamma_multiply(strength));
        }
        match replay.event() {
            Some(&Event::BlockRejected { area, .. }) => self.marked(area, Mark::Rejected, self.ink.text),
            Some(&Event::BlockDrawn { polygon, ref block }) if self.port.scale >= 4.0 => {
                for span in block.spans(polygon) {
                    self.figure.frame(self.rect(span.area()), pen(1.0, self.ink.text));
                }
            }
            _ => {}
        }
        if let Some(&Event::FaceSkipped { face, .. }) = replay.event() {
            self.skipped_face(face);
        }
        let is_marked = marked_cells(replay).last().is_some_and(|test| test.is_present);
        if let Some(area) = present_area(replay).filter(|_| !is_marked) {
            self.spotlight(area);
        }
    }
}

/// The area that a step marks for good.
fn marked_area(event: &Event) -> Option<(Area, Mark)> {
    match event {
        Event::AreaMarked { area, mark, .. } => Some((*area, *mark)),
        Event::TreeNode { node, .. } => match node.fate {
            NodeFate::Split => Some((node.area?, Mark::Split)),
            NodeFate::Culled => Some((node.area?, Mark::Rejected)),
            _ => Some((node.area?, Mark::Tested)),
        },
        _ => None,
    }
}
