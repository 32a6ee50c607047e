//! A scene of walls from straight above, on squared paper.

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use glam::{DVec2, DVec3};
use zstep_api::{Bounds, Drawing, Fragment, View, normal_of};

use crate::families::{Narrator, present_polygon, vertices_in_world, whole_faces};
use crate::figure::viewport::round_step;
use crate::figure::{Figure, Highlight, color_of, mono, pen};
use crate::panes::drawings::{Easel, near_point};
use crate::panes::{Hotspot, Input};
use crate::scene::distance_to_segment;
use crate::text::typed;

/// The room for the numbers, on the left and below.
const RULERS: Vec2 = vec2(26.0, 16.0);

/// Whether the scene is a few upright walls, seen by a camera that stands among them.
pub fn suits(view: &View) -> bool {
    const MAX_WALLS: u32 = 60;
    let world = view.world();
    let camera = view.camera();
    // The editor rounds a vertex that is dragged along a slanting wall.
    let is_upright = |face: u32| normal_of(&vertices_in_world(world, face)).is_none_or(|normal| normal.z.abs() < 1e-4);
    camera.up == DVec3::Z
        && view.is_perspective()
        && (1..=MAX_WALLS).contains(&world.face_count())
        && (0..world.face_count()).all(is_upright)
}

/// The plan at a step. Its walls answer the pointer.
pub fn draw_step(figure: &mut Figure, well: Rect, input: &Input) -> Vec<Hotspot> {
    let Input { replay, focus, .. } = *input;
    let drawings = replay.drawings();
    let is_present = |id: Fragment| {
        let is_it = |drawing: &Drawing| matches!(*drawing, Drawing::Outline { of, is_main: true, .. } if of == id);
        drawings.iter().any(is_it) || (drawings.is_empty() && present_polygon(replay).map(Fragment::from) == Some(id))
    };
    let theme = figure.theme;
    let glow = |id: Fragment| match () {
        () if focus.hover.highlight.fragment() == Some(id) => Some(theme.picked),
        () => (!focus.is_asking && is_present(id)).then_some(theme.accent),
    };
    draw(figure, well, &replay.narrator, &replay.pieces(), &drawings, glow)
}

/// The plan of the scene as it is written, on which one face may be chosen.
pub fn draw_scene(figure: &mut Figure, well: Rect, narrator: &Narrator, chosen: Option<u32>) {
    let accent = figure.theme.accent;
    draw(figure, well, narrator, &whole_faces(narrator.view.world()), &[], |id| {
        (Some(id.polygon.face) == chosen).then_some(accent)
    });
}

fn draw(
    figure: &mut Figure,
    well: Rect,
    narrator: &Narrator,
    walls: &[(Fragment, Vec<DVec3>)],
    drawings: &[Drawing],
    glow: impl Fn(Fragment) -> Option<Color32>,
) -> Vec<Hotspot> {
    let theme = figure.theme;
    let view = &narrator.view;
    let eye = view.camera().eye;
    let all = view.world().bounds().union(Bounds::around([eye]));
    let room = Rect::from_min_max(well.min + vec2(RULERS.x, 0.0), well.max - vec2(0.0, RULERS.y));
    let fits = (room.size() - Vec2::splat(56.0)).max(Vec2::splat(8.0));
    let scale =
        (DVec2::new(fits.x.into(), fits.y.into()) / all.size().truncate().max(DVec2::splat(1e-100))).min_element();
    let middle = DVec2::new(room.center().x.into(), room.center().y.into());
    let project = |point: DVec3| middle + (point - all.centre()).truncate() * DVec2::new(scale, -scale);
    let half = DVec3::new(f64::from(room.width()) / scale, f64::from(room.height()) / scale, all.size().z) / 2.0;
    let shown = Bounds { min: all.centre() - half, max: all.centre() + half };

    figure.block(room, 0.0, theme.well);
    let font = mono(10.5);
    let step = round_step(20.0 / scale, 1.0);
    for axis in 0..2 {
        let first = (shown.min[axis] / step).ceil();
        for at in (0..200).map(|line| (first + f64::from(line)) * step).take_while(|&at| at < shown.max[axis]) {
            let place = near_point(project(DVec3::splat(at)));
            let rule = pen(1.0, theme.rule.gamma_multiply(0.7));
            if axis == 0 {
                figure.line(pos2(place.x, room.top()), pos2(place.x, room.bottom()), rule);
                let is_crowded = f64::from(font.width(&typed(at)) + 4.0) > step * scale;
                if !is_crowded || (at / step).round() % 2.0 == 0.0 {
                    figure.text(pos2(place.x, room.bottom() + 2.0), Align2::CENTER_TOP, typed(at), font, theme.faint);
                }
            } else {
                figure.line(pos2(room.left(), place.y), pos2(room.right(), place.y), rule);
                figure.text(pos2(room.left() - 4.0, place.y), Align2::RIGHT_CENTER, typed(at), font, theme.faint);
            }
        }
    }

    let mut hotspots = Vec::new();
    figure.clipped(room, |figure| {
        let frame = view.frame();
        let side = |x: u16| view.sight_line(DVec2::new(x.into(), f64::from(frame.height()) / 2.0)).direction;
        let far = |way: DVec3| eye + way.with_z(0.0).normalize_or_zero() * 4.0 * half.length();
        let wedge = [eye, far(side(0)), far(side(frame.width() / 2)), far(side(frame.width()))]
            .map(|point| near_point(project(point)));
        figure.fill(wedge, theme.text.gamma_multiply(0.05));
        figure.dot(wedge[0], 4.0, theme.text, theme.well);

        let mut easel = Easel::new(figure, narrator, room, &project);
        easel.taken.push(Rect::from_center_size(wedge[0], Vec2::splat(10.0)));
        let walls: Vec<Wall> = walls.iter().filter_map(|(id, vertices)| Wall::new(*id, vertices, &project)).collect();
        for wall in &walls {
            wall.draw(&mut easel, glow(wall.id));
        }
        easel.planes(drawings, shown);
        for wall in &walls {
            let badge = wall.name(&mut easel, &walls);
            hotspots.extend(wall.hotspots(badge));
        }
        easel.label(wedge[0] + vec2(-20.0, 8.0), "eye", theme.text);
        easel.boxes(drawings, false);
        easel.arrows_and_points(drawings);
    });
    hotspots
}

/// A wall as it lies on the paper.
struct Wall {
    id: Fragment,
    ends: [DVec2; 2],
    front: Vec2,
}

impl Wall {
    fn new(id: Fragment, vertices: &[DVec3], project: &dyn Fn(DVec3) -> DVec2) -> Option<Self> {
        let points = vertices.iter().map(|&vertex| project(vertex));
        let farthest_from = |from: DVec2| points.clone().max_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        let from = farthest_from(project(*vertices.first()?))?;
        let normal = normal_of(vertices).unwrap_or_default();
        Some(Self { id, ends: [from, farthest_from(from)?], front: vec2(normal.x as f32, -normal.y as f32) })
    }

    fn middle(&self) -> Pos2 {
        near_point(self.ends[0].midpoint(self.ends[1]))
    }

    /// A thick line, with an arrow on its front.
    fn draw(&self, easel: &mut Easel, glow: Option<Color32>) {
        let [from, to] = self.ends.map(near_point);
        let color = color_of(easel.narrator.scene.face_color(self.id.polygon.face));
        if let Some(glow) = glow {
            easel.figure.line(from, to, pen(8.0, glow));
        }
        easel.figure.line(from, to, pen(3.5, color));
        for end in [from, to] {
            easel.figure.dot(end, 2.5, easel.ink.text, easel.ink.well);
        }
        let tip = self.middle() + self.front * 13.0;
        easel.figure.arrow(self.middle(), tip, color);
        easel.taken.push(Rect::from_center_size(tip - self.front * 2.0, Vec2::splat(6.0)));
    }

    /// On the side that is clearer of the other walls.
    fn name(&self, easel: &mut Easel, all: &[Self]) -> Rect {
        const ENOUGH: f64 = 30.0;
        let clearance = |at: Pos2| {
            let others = all.iter().filter(|other| other.id != self.id);
            let at = DVec2::new(at.x.into(), at.y.into());
            others.map(|other| distance_to_segment(at, other.ends[0], other.ends[1])).fold(ENOUGH, f64::min)
        };
        let back = self.middle() - self.front * vec2(22.0, 15.0);
        let front = self.middle() + self.front * vec2(32.0, 25.0);
        easel.badge(if clearance(front) > clearance(back) { front } else { back }, self.id)
    }

    /// Its badge, and a chain of squares along it.
    fn hotspots(&self, badge: Rect) -> impl Iterator<Item = Hotspot> {
        const SQUARE: f32 = 10.0;
        let [from, to] = self.ends.map(near_point);
        let squares = (from.distance(to) / SQUARE).ceil();
        let square = move |place: u16| {
            Rect::from_center_size(from.lerp(to, (f32::from(place) + 0.5) / squares), Vec2::splat(SQUARE + 2.0))
        };
        let highlight = Highlight::of_fragment(self.id);
        let rects = (0..squares as u16).map(square).chain([badge]);
        rects.map(move |rect| Hotspot { highlight, ..Hotspot::new(rect, String::new()) })
    }
}
