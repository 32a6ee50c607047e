//! The scene from outside: its geometry by fate, the view frustum, the scan plane and the octree's nodes.
//!
//! It is drawn with the same visibility rule as everything else, so it needs no display either.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};
use glam::{DAffine3, DVec3, UVec3};
use rustc_hash::FxHashSet;
use zstep_api::{
    Bounds, Camera, Cull, Event, Grid, Lens, Mesh, Model, NodeId, Octree, Projector, Silent, Target, View, World,
};

use super::{Figure, HEADING, Key, MARGIN, Memo, Pen, Shape, Theme, dashed, pen, sans};
use crate::orbit::Orbit;
use crate::picture::{Image, by_face, lighting, mix, opaque};
use crate::replay::Replay;
use crate::replay::present::present_polygon;

/// Past this many faces, each copy is shown as its box, and past this many copies, each block of copies.
const MAX_FACES: u32 = 1_200_000;
const MAX_BOXES: u64 = 40_000;
const BOX_FACES: u32 = 12;
const RECENT_NODES: usize = 40;

/// What is drawn, and when each part of it met its fate. A part is a face, or a box that stands for many.
struct Cast {
    world: Arc<World>,
    /// If boxes stand in: how many copies along each axis a box holds.
    block: Option<u32>,
    drawn_at: Vec<u32>,
    culled_at: Vec<u32>,
    steps_seen: usize,
    culled_nodes: FxHashSet<NodeId>,
}

impl Cast {
    fn new(real: &Arc<World>) -> Self {
        let grid = |model: &Model, block: u32| Grid {
            count: (model.grid.count + (block - 1)) / block,
            step: model.grid.step * f64::from(block),
        };
        let boxes = |block: u32| real.models().iter().map(|model| grid(model, block).copies()).sum::<u64>();
        let block = (real.face_count() > MAX_FACES)
            .then(|| (0..22).map(|power| 1 << power).find(|&block| boxes(block) <= MAX_BOXES).unwrap_or(1 << 22));
        let stand_in = |model: &Model, block: u32| {
            let mut first = model.clone();
            first.grid.count = first.grid.count.min(UVec3::splat(block));
            let bounds =
                if first.bounds().is_empty() { Bounds::around([real.bounds().centre()]) } else { first.bounds() };
            // A little smaller than life, so that neighbours can be told apart.
            let corners = bounds.corners().map(|corner| bounds.centre().lerp(corner, 0.86));
            let sides = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
            let mesh =
                Mesh::new(corners.into(), sides.into_iter().flat_map(|[a, b, c, d]: [u32; 4]| [[a, b, c], [a, c, d]]));
            Model::new(Arc::new(mesh), DAffine3::IDENTITY, grid(model, block))
        };
        let world = block.map_or_else(
            || Arc::clone(real),
            |block| Arc::new(World::new(real.models().iter().map(|model| stand_in(model, block)).collect())),
        );
        let parts = (world.face_count() / block.map_or(1, |_| BOX_FACES)) as usize;
        Self {
            world,
            block,
            drawn_at: vec![u32::MAX; parts],
            culled_at: vec![u32::MAX; parts],
            steps_seen: 0,
            culled_nodes: FxHashSet::default(),
        }
    }

    fn part_of_face(&self, real: &World, face: u32) -> usize {
        let Some(block) = self.block else { return face as usize };
        let copy = real.locate(face).0;
        let (count, boxes) = (real.models()[copy.model].grid.count, self.world.models()[copy.model].grid.count);
        let at = UVec3::new(
            copy.index_in_model % count.x,
            copy.index_in_model / count.x % count.y,
            copy.index_in_model / count.x / count.y,
        ) / block;
        let earlier: u64 = self.world.models()[..copy.model].iter().map(|model| model.grid.copies()).sum();
        earlier as usize + (at.x + boxes.x * (at.y + boxes.y * at.z)) as usize
    }

    fn catch_up(&mut self, replay: &Replay) {
        let real = replay.view().world();
        for (number, step) in replay.steps.range(self.steps_seen + 1..replay.at() + 1) {
            let number = number as u32;
            match (&step.event, &replay.narrator.octree) {
                (Event::OctreeNodeCulled { node, .. }, Some(octree)) => self.cull(real, octree, *node, number),
                (Event::PolygonRejected(polygon), _) => self.cull_face(real, polygon.face, number),
                (Event::FaceSkipped { face, why: zstep_api::Skip::Outside }, _) => self.cull_face(real, *face, number),
                (
                    Event::FaceSkipped { .. }
                    | Event::SpanDrawn { .. }
                    | Event::PixelDrawn { .. }
                    | Event::AreaFilled { .. },
                    _,
                ) => {
                    // A face too small to draw counts as drawn here, or a fine mesh would look moth-eaten.
                    let part = step.event.polygon().map_or(0, |polygon| self.part_of_face(real, polygon.face));
                    self.drawn_at[part] = self.drawn_at[part].min(number);
                }
                _ => {}
            }
        }
        self.steps_seen = self.steps_seen.max(replay.at());
    }

    fn cull_face(&mut self, real: &World, face: u32, step: u32) {
        let part = self.part_of_face(real, face);
        self.culled_at[part] = self.culled_at[part].min(step);
    }

    fn cull(&mut self, real: &World, octree: &Octree, top: NodeId, step: u32) {
        let mut waiting = Vec::from_iter(self.culled_nodes.insert(top).then_some(top));
        while let Some(node) = waiting.pop() {
            if let Some(copy) = node.copy.filter(|_| self.block.is_some()).map(|copy| real.instance(copy)) {
                (0..copy.mesh.face_count().min(1)).for_each(|face| self.cull_face(real, copy.first_face + face, step));
                continue;
            }
            if let Some((copy, patch)) = octree.own_faces(node) {
                patch.faces().for_each(|face| self.cull_face(real, copy.first_face + face, step));
            }
            waiting.extend(octree.children(node));
        }
    }

    /// What has been drawn shows through what has not, so that the inside of a building can be seen.
    fn render(&self, replay: &Replay, view: &View, theme: &Theme) -> Image {
        let (at, per_part) = (replay.at() as u32, self.block.map_or(1, |_| BOX_FACES));
        let [mut drawn, mut others] = [(); 2].map(|()| Target::new(view.frame()));
        let _ = Projector::default().each_polygon(view, &mut Silent, |polygon, tracer| {
            let layer =
                if self.drawn_at[(polygon.id.face / per_part) as usize] <= at { &mut drawn } else { &mut others };
            layer.scan_convert(polygon, tracer).map(drop)
        });
        let [r, g, b, _] = theme.well.to_array();
        let lit = |face: u32, color: [u8; 3]| mix([0; 3], color, lighting(view, face).0);
        let own = |face: u32| if self.block.is_some() { [86, 180, 233] } else { replay.shot.scene.face_color(face).0 };
        let mut image = by_face(&drawn, opaque([r, g, b]), |face| opaque(lit(face, own(face))));
        // Here the fourth channel tells culled from waiting.
        let ghosts = by_face(&others, [0; 4], |face| {
            let culled = self.culled_at[(face / per_part) as usize] <= at;
            let [r, g, b] = if culled {
                mix([r, g, b], lit(face, [165; 3]), 0.6)
            } else {
                mix([r, g, b], lit(face, own(face)), 0.3)
            };
            [r, g, b, u8::from(culled)]
        });
        let layers = drawn.samples().iter().zip(others.samples());
        for (index, ((pixel, &[r, g, b, culled]), (solid, ghost))) in
            image.pixels.iter_mut().zip(&ghosts.pixels).zip(layers).enumerate()
        {
            if ghost < solid {
                let striped = culled == 1 && (index % image.width + index / image.width) % 5 == 0;
                let color = if striped { mix([r, g, b], [0; 3], 0.45) } else { [r, g, b] };
                *pixel =
                    opaque(mix(color, [pixel[0], pixel[1], pixel[2]], if solid.face().is_some() { 0.7 } else { 0.0 }));
            }
        }
        image
    }
}

/// The corners of the part of a view's frustum that holds the scene, ordered as those of a box.
fn frustum(view: &View) -> [DVec3; 8] {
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

#[derive(Default)]
pub struct Outside {
    pub orbit: Orbit,
    cast: Memo<u64, Cast>,
    image: Memo<(u64, usize, Orbit, zstep_api::Rect, bool), Arc<Image>>,
}

impl Outside {
    /// Returns the picture's rectangle. `density` is the device's pixels to a point.
    pub fn draw(&mut self, figure: &mut Figure, rect: Rect, replay: &Replay, density: f32) -> Rect {
        let theme = figure.theme;
        let well =
            figure.heading(rect, "From outside", "").shrink2(vec2(MARGIN - 4.0, 0.0)).with_max_y(rect.bottom() - 8.0);
        let keys = [
            (Key::Solid(Color32::from_rgb(86, 180, 233)), "drawn"),
            (Key::Hatch, "culled"),
            (Key::Solid(theme.raised), "not reached"),
        ];
        if rect.width() > 340.0 {
            figure.legend(pos2(rect.right() - MARGIN, rect.top() + HEADING / 2.0 + 2.0), &keys);
        }
        if well.size().min_elem() < 16.0 {
            return well;
        }
        let cast = self.cast.get(replay.serial, || Cast::new(replay.view().world()));
        cast.catch_up(replay);
        let size = (well.size() * density).min(egui::Vec2::splat(2000.0));
        let view =
            View::new(Arc::clone(&cast.world), camera(replay.view(), self.orbit, well), size.x as u16, size.y as u16);
        let image = self.image.get((replay.serial, replay.at(), self.orbit, view.frame(), theme.dark), || {
            Arc::new(cast.render(replay, &view, &theme))
        });
        figure.image(image, well);
        figure.clipped(well, |figure| Wires { figure, view: &view, well, replay }.draw());
        if cast.block.is_some() {
            figure.text(
                well.left_bottom() + vec2(6.0, -4.0),
                Align2::LEFT_BOTTOM,
                "boxes stand in for copies",
                sans(11.5),
                theme.dim,
            );
        }
        well
    }
}

/// Looks at the scene and its camera from above and to one side.
fn camera(inner: &View, orbit: Orbit, well: Rect) -> Camera {
    let perspective = matches!(inner.camera().lens, Lens::Perspective { .. });
    let reach = if perspective { Bounds::around([inner.camera().eye]) } else { Bounds::around(frustum(inner)) };
    let all = inner.world().bounds().union(reach);
    let (size, axes) = (all.size().length().max(1e-100), inner.camera().axes());
    let mut level =
        Camera::new(all.centre() - axes.z_axis * 2.0 * size, all.centre(), Lens::Orthographic { height: size });
    level.up = if inner.camera().up.cross(axes.z_axis).length() > 1e-6 { inner.camera().up } else { -axes.y_axis };
    let elevation = (-axes.z_axis).dot(level.up.normalize_or_zero()).asin().to_degrees();
    let mut camera =
        Orbit { yaw: orbit.yaw - 50.0, pitch: orbit.pitch + 28.0 - elevation, zoom: 1.0 }.apply(level, inner.world());

    let seen = camera.axes().transpose();
    let points =
        inner.world().bounds().corners().into_iter().filter(|corner| corner.is_finite()).chain(reach.corners());
    let extent = Bounds::around(points.map(|point| seen * (point - all.centre())));
    let shift = camera.axes() * extent.centre().with_z(0.0);
    let height = 1.12 * extent.size().y.max(extent.size().x / f64::from(well.aspect_ratio())).max(1e-100) / orbit.zoom;
    (camera.eye, camera.target, camera.lens) =
        (camera.eye + shift, camera.target + shift, Lens::Orthographic { height });
    camera
}

struct Wires<'a> {
    figure: &'a mut Figure,
    view: &'a View,
    well: Rect,
    replay: &'a Replay,
}

impl Wires<'_> {
    fn at(&self, point: DVec3) -> Pos2 {
        let (pixel, frame) = (self.view.screen_from_world(point), self.view.frame());
        self.well
            .lerp_inside(vec2(pixel.x as f32 / f32::from(frame.width()), pixel.y as f32 / f32::from(frame.height())))
    }

    fn wire_box(&mut self, corners: [DVec3; 8], pen: Pen) {
        Bounds::edges().for_each(|(a, b)| self.figure.line(self.at(corners[a]), self.at(corners[b]), pen));
    }

    fn draw(&mut self) {
        let (theme, replay, inner) = (self.figure.theme, self.replay, self.replay.view());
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
        let (view, y) = (self.replay.view(), f64::from(y) + 0.5);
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
        let (theme, replay) = (self.figure.theme, self.replay);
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
                    self.wire_box(corners(node), pen(1.0, theme.dim.gamma_multiply(0.3)))
                }
                Event::OctreeNodeCulled { node, why: Cull::Hidden, .. } => {
                    self.wire_box(corners(node), dashed(1.0, theme.dim.gamma_multiply(0.7)))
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
            nearest.into_iter().for_each(|corner| self.figure.line(tag.right_center(), corner, pen(1.0, theme.accent)));
        }
        let keys = [
            (Key::Frame(pen(1.0, theme.faint)), "visited"),
            (Key::Frame(dashed(1.0, theme.dim)), "culled node"),
            (Key::Frame(pen(2.0, theme.accent)), "current"),
        ];
        self.figure.block(self.well.with_min_y(self.well.bottom() - 22.0), 0.0, theme.well.gamma_multiply(0.8));
        self.figure.legend(self.well.right_bottom() + vec2(-6.0, -11.0), &keys);
    }
}
