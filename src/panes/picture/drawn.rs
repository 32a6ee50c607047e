//! A step's drawings as the picture shows them: half-planes, the parts of polygons, and the box that a ray is in.

use egui::Align2;
use glam::{DVec2, DVec3};
use zstep_api::{Drawing, split_outline};

use super::overlay::Overlay;
use crate::figure::{Pen, part_within, pen};
use crate::panes::drawings::{Easel, near_point};

impl Overlay<'_> {
    pub fn half_planes(&mut self) {
        for drawing in self.replay.drawings() {
            if let Drawing::HalfPlane { factors, label } = drawing {
                self.half_plane(factors.into(), &label);
            }
        }
    }

    /// Its names keep clear of those that have `taken` their places.
    pub fn drawings(&mut self, taken: Vec<egui::Rect>) {
        let drawings = self.replay.drawings();
        let view = self.replay.view();
        let port = self.port;
        let near = view.near_and_far().0;
        let project = |point| port.far_point(view.screen_from_world(point).truncate());
        let clearance =
            |point| if view.is_perspective() { view.screen_from_world(point).z - 0.999 * near } else { 1.0 };
        let easel = Easel::new(self.figure, &self.replay.narrator, port.window, &project);
        let mut easel = Easel { ink: self.ink, clearance: &clearance, taken, ..easel };
        easel.boxes(&drawings, true);
        // In a small scene a whole polygon has its name already.
        let is_small = view.world().face_count() <= 8;
        if !self.input.focus.is_asking {
            easel.outlines(&drawings, |fragment| fragment.number > 0 || !is_small);
        }
    }

    /// Its border, with ticks and a tint on the positive side. It stands out if it leaves out the present pixel.
    fn half_plane(&mut self, factors: DVec3, label: &str) {
        let port = self.port;
        let value = |point: DVec3| factors.dot(point.with_z(1.0));
        let window = port.window;
        let corners = [window.left_top(), window.right_top(), window.right_bottom(), window.left_bottom()];
        let [positive, _] = split_outline(&corners.map(|corner| port.position(corner).extend(0.0)), value, 0.0);
        let tinted = positive.iter().map(|vertex| near_point(port.far_point(vertex.truncate())));
        self.figure.fill(tinted, self.ink.text.gamma_multiply(0.045));

        let Some(inwards) = factors.truncate().try_normalize() else { return };
        let middle = port.position(window.center());
        let foot = middle - inwards * value(middle.extend(0.0)) / factors.truncate().length();
        let reach = inwards.perp() * f64::from(window.size().length() / port.scale);
        let Some([from, to]) = part_within(port.far_point(foot - reach), port.far_point(foot + reach), window) else {
            return;
        };
        let centre = |(x, y): (u16, u16)| DVec2::new(x.into(), y.into()).extend(0.0) + 0.5;
        let leaves_out = self.replay.present_pixel().is_some_and(|pixel| value(centre(pixel)) < 0.0);
        let color = if leaves_out { self.ink.error } else { self.ink.text };
        self.figure.line(from, to, Pen { dashed: leaves_out, ..pen(1.3, color) });
        let tick = near_point(port.far_point(foot + inwards) - port.far_point(foot)).to_vec2().normalized();
        let ticks = (from.distance(to) / 22.0).ceil();
        for place in 0..ticks as u16 {
            let at = from.lerp(to, (f32::from(place) + 0.5) / ticks);
            self.figure.line(at, at + tick * 6.0, pen(1.0, color));
        }
        let at = from + (to - from).normalized() * 34.0_f32.min(from.distance(to) / 2.0) + tick * 16.0;
        let text = format!("{label} > 0");
        let room = egui::vec2(28.0, 10.0);
        self.figure.tag(at.max(window.min + room).min(window.max - room), Align2::CENTER_CENTER, &text, 11.0, color);
    }
}
