//! A scene in space as it is seen from aside: how to frame it, its floor, and its camera with the picture.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};
use glam::{DVec2, DVec3};
use zstep_api::{Bounds, Camera, Lens, Model, View};

use crate::figure::viewport::round_step;
use crate::figure::{Figure, Image, Pen, Shape, pen, sans};
use crate::run::Orbit;
use crate::scene::Scene;

const FOV_Y: f64 = 26.0;
/// More models are framed by the one box around them all.
const MAX_FRAMED: usize = 50;

/// The axis that is most nearly up for a camera.
pub fn up_axis(camera: &Camera) -> usize {
    camera.up.abs().max_position()
}

/// Where a point of the scene shows in a picture, unless it is behind the eye.
pub fn position_of(view: &View, point: DVec3) -> Option<DVec2> {
    let at = view.screen_from_world(point);
    (at.z > 0.0 || !view.is_perspective()).then(|| at.truncate())
}

/// What must be in sight: the corners of the objects' boxes, and the eye and the target of the camera that is shown.
pub fn landmarks(scene: &Scene, shown: &Camera) -> Vec<DVec3> {
    let models = (0..scene.file.models.len()).map_while(|model| scene.model_bounds(model));
    let polygons = scene.world.models().first().filter(|_| !scene.file.polygons.is_empty()).map(Model::bounds);
    let boxes: Vec<Bounds> = if scene.file.models.len() > MAX_FRAMED {
        vec![scene.world.bounds()]
    } else {
        models.chain(polygons).collect()
    };
    let corners = boxes.into_iter().filter(|bounds| !bounds.is_empty()).flat_map(Bounds::corners);
    corners.chain([shown.eye, shown.target]).collect()
}

/// A camera that looks from the side of the shown one, and from above.
pub fn beside(scene: &Scene, shown: &Camera) -> Camera {
    let mut upright = Camera::new(shown.eye, shown.target, Lens::Perspective { fov_y: FOV_Y });
    upright.up = DVec3::AXES[up_axis(shown)] * shown.up[up_axis(shown)].signum();
    let elevation = (-shown.axes().z_axis).dot(upright.up).clamp(-1.0, 1.0).asin().to_degrees();
    Orbit::default().moved(55.0, 25.0 - elevation, 1.0).apply(upright, &scene.world)
}

/// The same camera, backed away until all the points lie within a `share` of a picture of this shape.
pub fn framing(mut camera: Camera, points: &[DVec3], aspect: f64, share: f64) -> Camera {
    let bounds = Bounds::around(points.iter().copied());
    let axes = camera.axes();
    let slope = DVec2::new(aspect, 1.0) * (FOV_Y.to_radians() / 2.0).tan() * share;
    let distance_for = |point: &DVec3| {
        let seen = axes.transpose() * (point - bounds.centre());
        (seen.truncate().abs() / slope).max_element() - seen.z
    };
    camera.target = bounds.centre();
    camera.eye = camera.target - axes.z_axis * points.iter().map(distance_for).fold(bounds.size().length(), f64::max);
    camera
}

/// Where the pixels of such a view fall in a figure.
pub struct Aside<'a> {
    pub rect: Rect,
    pub view: &'a View,
}

impl Aside<'_> {
    pub fn scale(&self) -> Vec2 {
        self.rect.size() / vec2(self.view.frame().x1.into(), self.view.frame().y1.into())
    }

    pub fn point(&self, position: DVec2) -> Pos2 {
        self.rect.min + vec2(position.x as f32, position.y as f32) * self.scale()
    }

    pub fn position(&self, point: Pos2) -> DVec2 {
        let position = (point - self.rect.min) / self.scale();
        DVec2::new(position.x.into(), position.y.into())
    }

    pub fn of(&self, point: DVec3) -> Option<Pos2> {
        position_of(self.view, point).map(|position| self.point(position)).filter(|at| at.is_finite())
    }

    pub fn line(&self, figure: &mut Figure, from: DVec3, to: DVec3, pen: Pen) {
        if let Some((from, to)) = self.of(from).zip(self.of(to)) {
            figure.line(from, to, pen);
        }
    }

    /// Lines at round numbers, under all faces.
    pub fn floor(&self, figure: &mut Figure, shown: Option<&View>) {
        let ends = shown.into_iter().flat_map(|view| [view.camera().eye, view.camera().target]);
        let all = Bounds::around(ends).union(self.view.world().bounds());
        let step = round_step(all.size().max_element(), 12.0);
        if !step.is_normal() {
            return;
        }
        let up = up_axis(self.view.camera());
        let [from, to] = [(all.min / step).floor() - 1.0, (all.max / step).ceil() + 1.0];
        let level = if self.view.camera().up[up] > 0.0 { from[up] + 1.0 } else { to[up] - 1.0 };
        for across in (0..3).filter(|&axis| axis != up) {
            for line in 0..=((to[across] - from[across]) as usize).min(40) {
                let [start, end] = [from, to].map(|mut end| {
                    end[up] = level;
                    end[across] = from[across] + line as f64;
                    end * step
                });
                self.line(figure, start, end, pen(0.8, figure.theme.rule));
            }
        }
    }

    /// The eye, and before it the picture that it sees. Returns the room that its name takes.
    pub fn camera(&self, figure: &mut Figure, shown: &View, image: Option<Arc<Image>>, ink: Color32) -> Option<Rect> {
        let theme = figure.theme;
        let camera = shown.camera();
        let size = DVec2::new(shown.frame().x1.into(), shown.frame().y1.into());
        let depth = if shown.is_perspective() { 0.36 * camera.eye.distance(camera.target) } else { 0.0 };
        let on_picture = |position: DVec2| shown.world_from_screen(position.extend(depth));
        let eye = self.of(camera.eye)?;
        if let [Some(corner), Some(right), Some(below)] =
            [DVec2::ZERO, DVec2::X, DVec2::Y].map(|share| self.of(on_picture(share * size)))
        {
            let [across, down] = [right - corner, below - corner];
            let outline = [corner, right, right + down, below];
            // The picture of parallel lines of sight is as large as the scene, and would hide it.
            if shown.is_perspective() {
                figure.shapes.extend(image.map(|image| Shape::Image { image, corner, across, down }));
                for point in outline {
                    figure.line(eye, point, pen(1.0, ink));
                }
            }
            for (pixels, along, side) in [(size.x, across, down), (size.y, down, across)] {
                for line in (1..pixels as u16).filter(|_| size.max_element() <= 24.0) {
                    let start = corner + along * f32::from(line) / pixels as f32;
                    figure.line(start, start + side, pen(0.5, ink.gamma_multiply(0.5)));
                }
            }
            figure.outline(&outline, pen(1.0, ink));
        }
        figure.dot(eye, 5.0, theme.text, theme.well);
        let name = Align2::CENTER_TOP.anchor_size(eye + vec2(0.0, 8.0), vec2(26.0, 16.0));
        if self.rect.contains_rect(name) {
            figure.text(name.center(), Align2::CENTER_CENTER, "eye", sans(13.0), theme.dim);
        }
        Some(name)
    }
}
