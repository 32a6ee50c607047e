//! The lines over the view from outside: the frustum, the scan plane and the octree's nodes.

use egui::{Align2, Pos2, Rect, vec2};
use glam::DVec3;
use zstep_api::{Bounds, Cull, Event, Lens, NodeId, Octree, View};

use crate::figure::{Figure, LegendKey, Pen, Shape, dashed, pen, sans};
use crate::replay::Replay;
use crate::replay::present::present_polygon;

const RECENT_NODES: usize = 40;

/// The corners of the part of a view's frustum that holds the scene, ordered as those of a box.
pub fn frustum(view: &View) -> [DVec3; 8] {
    let depths =
        Bounds::around(view.world().bounds().corners().map(|corner| DVec3::splat(view.screen_from_world(corner).z)));
    let (near, far) =
        if depths.is_empty() || view.world().bounds().is_empty() { (0.0, 1.0) } else { (depths.min.z, depths.max.z) };
    let (near, far) =
        if matches!(view.camera().lens, Lens::Perspective { .. }) { (0.0, far.max(0.0)) } else { (near, far) };
    let size = DVec3::new(
        view.frame().width().into(),
        view.frame().height().into(),
        far.min(view.camera().far.unwrap_or(far)),
    );
    Bounds { min: DVec3::new(0.0, 0.0, near), max: size }.corners().map(|corner| view.world_from_screen(corner))
}

pub struct Wires<'a> {
    pub figure: &'a mut Figure,
    pub view: &'a View,
    pub well: Rect,
    pub replay: &'a Replay,
}

impl Wires<'_> {
    fn at(&self, point: DVec3) -> Pos2 {
        let pixel = self.view.screen_from_world(point);
        let frame = self.view.frame();
        self.well
            .lerp_inside(vec2(pixel.x as f32 / f32::from(frame.width()), pixel.y as f32 / f32::from(frame.height())))
    }

    fn wire_box(&mut self, corners: [DVec3; 8], pen: Pen) {
        for (a, b) in Bounds::edges() {
            self.figure.line(self.at(corners[a]), self.at(corners[b]), pen);
        }
    }

    pub fn draw(&mut self) {
        let theme = self.figure.theme;
        let replay = self.replay;
        let inner = self.replay.view();
        let corners = frustum(inner);
        if matches!(inner.camera().lens, Lens::Perspective { .. }) {
            // The whole frustum is faint, and a small one at its tip stands for the camera.
            self.wire_box(corners, pen(1.0, theme.faint.gamma_multiply(0.6)));
            self.wire_box(corners.map(|corner| corners[0].lerp(corner, 0.12)), pen(1.2, theme.text));
            self.figure.dot(self.at(corners[0]), 3.5, theme.text, theme.well);
            let mut at = self.at(corners[0]) + vec2(8.0, 6.0);
            if at.x < self.well.right() && at.x > self.well.right() - 46.0 {
                at = egui::pos2(self.well.right() - 46.0, at.y + 10.0);
            }
            self.figure.text(at, Align2::LEFT_CENTER, "camera", sans(12.0), theme.text);
        } else {
            self.wire_box(corners, pen(1.0, theme.faint));
            let front = [0, 1, 3, 2].map(|corner| self.at(corners[corner]));
            self.figure.outline(&front, pen(1.2, theme.text));
            self.figure.text(front[0] + vec2(4.0, 2.0), Align2::LEFT_TOP, "picture", sans(12.0), theme.text);
        }
        if let Some(y) = replay.state().ledger.scan.row {
            let share = (f64::from(y) + 0.5) / f64::from(inner.frame().height());
            let plane = [0, 1, 5, 4].map(|top| self.at(corners[top].lerp(corners[top + 2], share)));
            self.figure.shapes.push(Shape::Fill(plane.into(), theme.accent.gamma_multiply(0.12)));
            self.figure.outline(&plane, pen(1.5, theme.accent));
            self.cut(y);
        }
        if let Some(polygon) = present_polygon(replay) {
            let (copy, face) = inner.world().locate(polygon.face);
            let outline: Vec<Pos2> =
                copy.mesh.corners(face).map(|corner| self.at(copy.world_from_mesh.transform_point3(corner))).collect();
            self.figure.outline(&outline, pen(1.5, theme.accent));
        }
        if let Some(octree) = &replay.narrator.octree {
            self.nodes(octree);
        }
    }

    /// Where the scan plane cuts the active polygons.
    fn cut(&mut self, y: u16) {
        let view = self.replay.view();
        let y = f64::from(y) + 0.5;
        for active in self.replay.state().ledger.scan.polygons().into_iter().take(3000) {
            let Some(polygon) = view.polygon(active.id) else { continue };
            for pair in active.edges().chunks_exact(2) {
                let ends = [pair[0], pair[1]]
                    .map(|edge| glam::DVec2::new(edge.x_on_row.clamp(0.0, view.frame().width().into()), y));
                let [from, to] =
                    ends.map(|end| self.at(view.world_from_screen(end.extend(view.distance_on(&polygon, end)))));
                self.figure.line(from, to, pen(2.0, self.figure.theme.text));
            }
        }
    }

    fn nodes(&mut self, octree: &Octree) {
        let theme = self.figure.theme;
        let replay = self.replay;
        let corners = |node: NodeId| {
            let (bounds, world_from_box) = octree.bounds(node);
            bounds.corners().map(|corner| world_from_box.transform_point3(corner))
        };
        let visited = replay.steps.nodes.up_to(replay.at());
        let since = visited
            .get(visited.len().saturating_sub(RECENT_NODES))
            .map_or(0, |&step| step as usize)
            .max(replay.at().saturating_sub(100_000));
        for (_, step) in replay.steps.range(since..replay.at() + 1) {
            match step.event {
                Event::OctreeNodeOpened { node, .. } => {
                    self.wire_box(corners(node), pen(1.0, theme.dim.gamma_multiply(0.3)));
                }
                Event::OctreeNodeCulled { node, why: Cull::Hidden, .. } => {
                    self.wire_box(corners(node), dashed(1.0, theme.dim.gamma_multiply(0.7)));
                }
                _ => {}
            }
        }
        let current =
            replay.state().ledger.nesting.iter().rev().find_map(|&step| match replay.steps.get(step)?.event {
                Event::OctreeNodeVisited { node, .. } | Event::OctreeNodeOpened { node, .. } => Some(node),
                _ => None,
            });
        if let Some(node) = current {
            self.wire_box(corners(node), pen(2.0, theme.accent));
            let tag = self.figure.tag(
                self.well.min + vec2(8.0, 8.0),
                Align2::LEFT_TOP,
                &replay.narrator.node(node),
                12.0,
                theme.accent,
            );
            let nearest = corners(node)
                .map(|corner| self.at(corner))
                .into_iter()
                .min_by(|a, b| a.distance(tag.max).total_cmp(&b.distance(tag.max)));
            if let Some(corner) = nearest {
                self.figure.line(tag.right_center(), corner, pen(1.0, theme.accent));
            }
        }
        let keys = [
            (LegendKey::Frame(pen(1.0, theme.faint)), "visited"),
            (LegendKey::Frame(dashed(1.0, theme.dim)), "culled node"),
            (LegendKey::Frame(pen(2.0, theme.accent)), "current"),
        ];
        self.figure.block(self.well.with_min_y(self.well.bottom() - 22.0), 0.0, theme.well.gamma_multiply(0.8));
        self.figure.legend(self.well.right_bottom() + vec2(-6.0, -11.0), &keys);
    }
}
