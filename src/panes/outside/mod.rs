//! The scene from outside: its geometry by fate, the view frustum, the scan plane and the octree's nodes.
//!
//! It is drawn with the same visibility rule as everything else, so it needs no display either.

mod fates;
mod wires;

use std::sync::Arc;

use egui::{Align2, Color32, Rect, vec2};
use fates::FaceFates;
use wires::{Wires, frustum};
use zstep_api::{Bounds, Camera, Lens, View};

use super::{Gesture, Hotspot, Input, Pane};
use crate::figure::{Figure, Image, LegendKey, MARGIN, Memo, sans};
use crate::run::Orbit;

#[derive(Default)]
pub struct OutsideView {
    orbit: Orbit,
    fates: Memo<u64, FaceFates>,
    image: Memo<(u64, usize, Orbit, zstep_api::Rect, bool), Arc<Image>>,
}

impl Pane for OutsideView {
    fn id(&self) -> &str {
        "outside"
    }

    fn title(&self) -> &str {
        "From outside"
    }

    fn steer(&mut self, gesture: &Gesture) {
        let turn = gesture.moved * 0.5;
        let moved = self.orbit.moved((-turn.x).into(), turn.y.into(), 1.25_f64.powf(gesture.wheel_notches.into()));
        self.orbit = if gesture.is_double_click { Orbit::default() } else { moved };
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let &Input { replay, density, .. } = input;
        let theme = figure.theme;
        let well =
            figure.heading(rect, self.title(), "").shrink2(vec2(MARGIN - 4.0, 0.0)).with_max_y(rect.bottom() - 8.0);
        let keys = [
            (LegendKey::Solid(Color32::from_rgb(86, 180, 233)), "drawn"),
            (LegendKey::Hatch, "culled"),
            (LegendKey::Solid(theme.raised), "not reached"),
        ];
        if rect.width() - figure.reserved > 340.0 {
            figure.legend(figure.heading_end(rect), &keys);
        }
        if well.size().min_elem() < 16.0 {
            return Vec::new();
        }
        let fates = self.fates.get(replay.serial, || FaceFates::new(replay.view().world()));
        fates.catch_up(replay);
        let size = (well.size() * density).min(egui::Vec2::splat(2000.0));
        let view =
            View::new(Arc::clone(&fates.world), camera(replay.view(), self.orbit, well), size.x as u16, size.y as u16);
        let image = self.image.get((replay.serial, replay.at(), self.orbit, view.frame(), theme.dark), || {
            Arc::new(fates.render(replay, &view, &theme))
        });
        figure.image(image, well);
        figure.clipped(well, |figure| Wires { figure, view: &view, well, replay }.draw());
        if fates.block.is_some() {
            figure.text(
                well.left_bottom() + vec2(6.0, -4.0),
                Align2::LEFT_BOTTOM,
                "boxes stand in for copies",
                sans(11.5),
                theme.dim,
            );
        }
        Vec::new()
    }
}

/// Looks at the scene and its camera from above and to one side.
fn camera(inner: &View, orbit: Orbit, well: Rect) -> Camera {
    let perspective = matches!(inner.camera().lens, Lens::Perspective { .. });
    let reach = if perspective { Bounds::around([inner.camera().eye]) } else { Bounds::around(frustum(inner)) };
    let all = inner.world().bounds().union(reach);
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
    let mut camera =
        Orbit { yaw: orbit.yaw - 50.0, pitch: orbit.pitch + 28.0 - elevation, zoom: 1.0 }.apply(level, inner.world());

    let seen = camera.axes().transpose();
    let points =
        inner.world().bounds().corners().into_iter().filter(|corner| corner.is_finite()).chain(reach.corners());
    let extent = Bounds::around(points.map(|point| seen * (point - all.centre())));
    let shift = camera.axes() * extent.centre().with_z(0.0);
    let height = 1.12 * extent.size().y.max(extent.size().x / f64::from(well.aspect_ratio())).max(1e-100) / orbit.zoom;
    camera.eye += shift;
    camera.target += shift;
    camera.lens = Lens::Orthographic { height };
    camera
}
