//! The scene from outside: its geometry by fate, the view frustum, the scan plane and the octree's nodes.
//!
//! It is drawn with the same visibility rule as everything else, so it needs no display either.

mod fates;
pub mod plan;
mod wires;

use std::sync::Arc;

use egui::{Align2, Pos2, Rect, Vec2, vec2};
use fates::FaceFates;
use glam::DVec2;
use rustc_hash::FxHashSet;
use wires::Wires;
pub use wires::frustum;
use zstep_api::{Bounds, Camera, Lens, NodeId, Target, View};

use super::awaited::{Awaited, QUICK_FACES};
use super::{Action, Allowance, Gesture, Hotspot, Input, Pane};
use crate::figure::{Figure, Highlight, Image, LegendKey, MARGIN, Memo, color_of, sans};
use crate::replay::Replay;
use crate::run::Orbit;
use crate::scene::Rgb;

const LEGEND: f32 = 22.0;

/// What is known of one recording.
struct Followed {
    fates: FaceFates,
    steps_read: usize,
    culled_nodes: FxHashSet<NodeId>,
    /// By the progress, the orbit, the size, and whether the theme is dark.
    sights: Awaited<([usize; 3], Orbit, zstep_api::Rect, bool), Sight>,
}

struct Sight {
    view: View,
    image: Arc<Image>,
    /// The face that each pixel shows.
    faces: Target,
}

#[derive(Default)]
pub struct OutsideView {
    orbit: Orbit,
    followed: Memo<u64, Followed>,
    pointer: Option<Pos2>,
}

impl Pane for OutsideView {
    fn id_and_title(&self) -> (&str, &str) {
        ("outside", "From outside")
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.pointer = gesture.pointer.filter(|_| gesture.moved == Vec2::ZERO);
        self.orbit = gesture.turned(self.orbit);
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let &Input { replay, density, .. } = input;
        let theme = figure.theme;
        let is_plan = plan::suits(replay.view());
        let well = figure.heading(rect, self.title(), if is_plan { "from above; an arrow marks a front" } else { "" });
        let well = well.shrink2(vec2(MARGIN - 4.0, 0.0)).with_max_y(rect.bottom() - 2.0);
        if is_plan && well.size().min_elem() > 60.0 {
            return plan::draw_step(figure, well, input);
        }
        if replay.view().world().face_count() == 0 {
            figure.text(well.center(), Align2::CENTER_CENTER, "The scene has no faces.", sans(13.0), theme.faint);
            return Vec::new();
        }
        let (well, below) = well.split_top_bottom_at_y(well.bottom() - LEGEND);
        if well.size().min_elem() < 16.0 {
            return Vec::new();
        }
        let Followed { fates, steps_read, culled_nodes, sights } = self.followed.get(replay.serial, || Followed {
            fates: FaceFates::new(&replay.viewpoint.scene),
            steps_read: 0,
            culled_nodes: FxHashSet::default(),
            sights: Awaited::default(),
        });
        Allowance::read_steps(input.allowance, steps_read, replay.at(), |steps| {
            fates.read(replay, steps, culled_nodes);
        });
        let drawn = color_of(Rgb(fates.color(0)));
        let keys = [
            (LegendKey::Solid(drawn), "drawn"),
            (LegendKey::Solid(theme.well.lerp_to_gamma(drawn, 0.4)), "to come"),
            (LegendKey::Hatch, "culled"),
            (LegendKey::Solid(theme.accent), "now"),
        ];
        figure.legend(below.right_center() - vec2(4.0, 0.0), &keys[..if below.width() > 250.0 { 4 } else { 3 }]);
        let size = (well.size() * density).min(Vec2::splat(2000.0));
        let view = View::new(Arc::clone(&fates.world), camera(replay, self.orbit, well), size.x as u16, size.y as u16);
        let key = (fates.progress(replay.at()), self.orbit, view.frame(), theme.dark);
        let prepare = || {
            let fates = fates.clone();
            let step = replay.at();
            move |_: &_| {
                let (image, faces) = fates.render(step, &view, &theme);
                Sight { view, image: Arc::new(image), faces }
            }
        };
        let is_quick = fates.world.face_count() <= QUICK_FACES;
        let Some(Sight { view, image, faces }) = sights.follow(key, is_quick, input, prepare) else {
            return Vec::new();
        };
        figure.image(image, well);
        figure.clipped(well, |figure| Wires { figure, view, well, replay }.draw(input.focus.pointed_node(replay)));
        if fates.block.is_some() {
            let at = well.left_bottom() + vec2(6.0, -4.0);
            figure.text(at, Align2::LEFT_BOTTOM, "boxes stand in for copies", sans(11.5), theme.dim);
        }

        let pixel =
            self.pointer.filter(|&at| well.contains(at)).map(|at| ((at - well.min) / well.size() * size).floor());
        let pixel = pixel.map(|at| (at.x as u16, at.y as u16)).filter(|&(x, y)| view.frame().contains(x, y));
        let node = pixel.and_then(|(x, y)| {
            let sample = faces.get(x, y);
            let face = fates.real_face(replay.view().world(), sample.face()?)?;
            let centre = DVec2::new(x.into(), y.into()) + 0.5;
            let point = view.world_from_screen(centre.extend(view.distance(sample.depth())));
            let seen = replay.view().screen_from_world(point);
            replay.node_of_face(face).or_else(|| {
                replay.node_of_pixel((seen.x as u16, seen.y as u16)).filter(|_| seen.x >= 0.0 && seen.y >= 0.0)
            })
        });
        let hotspot = |place: usize| {
            Some(Hotspot {
                highlight: Highlight { node: Some(place), ..Highlight::default() },
                on_click: vec![Action::GoTo(replay.node_status(place)?.step)],
                ..Hotspot::new(well, String::new())
            })
        };
        node.and_then(hotspot).into_iter().collect()
    }
}

/// Looks at the scene and its camera from above and to one side.
pub fn camera(replay: &Replay, orbit: Orbit, well: Rect) -> Camera {
    let inner = replay.view();
    // The textbook's cube may be larger than the scene.
    let octree = replay.narrator.octree.as_ref().filter(|_| !replay.narrator.has_tight_boxes());
    let root = octree.map(|octree| octree.bounds(octree.root()));
    let cube = root.map_or(Bounds::EMPTY, |(cube, world_from_cube)| cube.transformed(&world_from_cube));
    let scene = inner.world().bounds().union(cube);
    let reach =
        if inner.is_perspective() { Bounds::around([inner.camera().eye]) } else { Bounds::around(frustum(inner)) };
    let all = scene.union(reach);
    let size = all.size().length().max(1e-100);
    let axes = inner.camera().axes();
    let mut level =
        Camera::new(all.centre() - axes.z_axis * 2.0 * size, all.centre(), Lens::Orthographic { height: size });
    level.up = if inner.camera().up.cross(axes.z_axis).length() > 1e-6 { inner.camera().up } else { -axes.y_axis };
    // This view is never turned over for show, so it is the camera that mirrors a left-handed scene.
    let is_mirrored = inner.camera().paper.unwrap_or_default().is_mirrored();
    if is_mirrored {
        level.paper.get_or_insert_default().larger_is_nearer = true;
    }
    let seen_up = level.up.normalize_or_zero() * if is_mirrored { -1.0 } else { 1.0 };
    let elevation = (-axes.z_axis).dot(seen_up).asin().to_degrees();
    let mut camera = Orbit { yaw: orbit.yaw + 40.0, pitch: orbit.pitch + 28.0 - elevation, ..Orbit::default() }
        .apply(level, inner.world());

    let seen = camera.axes().transpose();
    let points = scene.corners().into_iter().filter(|corner| corner.is_finite()).chain(reach.corners());
    let extent = Bounds::around(points.map(|point| seen * (point - all.centre())));
    let shift = camera.axes() * extent.centre().with_z(0.0);
    let height = 1.12 * extent.size().y.max(extent.size().x / f64::from(well.aspect_ratio())).max(1e-100) / orbit.zoom;
    camera.eye += shift;
    camera.target += shift;
    camera.lens = Lens::Orthographic { height };
    camera
}
