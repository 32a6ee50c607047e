//! Where a picture falls in a figure, and its pixel grid and rulers.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec2;
use zstep_api::Rect as Area;

use super::{Figure, Image, mono, pen};

/// The room for the rulers, on the left and above.
pub const RULERS: Vec2 = vec2(38.0, 20.0);

/// No zoom makes a pixel larger than this many points.
const LARGEST_PIXEL: f32 = 96.0;

/// How far the user has zoomed in, and on what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    /// 1 shows the whole picture.
    pub factor: f32,
    /// The point in the middle, as a share of the picture's size.
    pub centre: Vec2,
}

impl Default for Zoom {
    fn default() -> Self {
        Self { factor: 1.0, centre: Vec2::splat(0.5) }
    }
}

/// Where a picture's pixels fall in a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// What shows of the picture.
    pub window: Rect,
    pub origin: Pos2,
    /// Points to a pixel.
    pub scale: f32,
    pub frame: Area,
}

impl Viewport {
    pub fn new(room: Rect, frame: Area, zoom: Zoom) -> Self {
        let pixels = vec2(frame.width().into(), frame.height().into());
        let whole = (room.size() / pixels).min_elem().max(1e-3);
        let scale = (whole * zoom.factor).min(LARGEST_PIXEL).max(whole);
        let size = pixels * scale;
        let window = Rect::from_center_size(room.center(), size.min(room.size()));
        let origin = (window.center() - zoom.centre * size).max(window.max - size).min(window.min);
        Self { window, origin, scale, frame }
    }

    pub fn point(&self, x: impl Into<f64>, y: impl Into<f64>) -> Pos2 {
        let at = self.far_point(DVec2::new(x.into(), y.into()));
        pos2(at.x as f32, at.y as f32)
    }

    pub fn far_point(&self, pixel: DVec2) -> DVec2 {
        DVec2::new(self.origin.x.into(), self.origin.y.into()) + pixel * f64::from(self.scale)
    }

    pub fn rect(&self, area: Area) -> Rect {
        Rect::from_min_max(self.point(area.x0, area.y0), self.point(area.x1, area.y1))
    }

    pub fn position(&self, point: Pos2) -> DVec2 {
        let at = (point - self.origin) / self.scale;
        DVec2::new(at.x.into(), at.y.into())
    }

    pub fn pixel(&self, point: Pos2) -> Option<(u16, u16)> {
        let at = self.position(point);
        Some((at.x as u16, at.y as u16)).filter(|&(x, y)| self.window.contains(point) && self.frame.contains(x, y))
    }

    /// The zoom after a turn of the wheel at `anchor`, and a drag. `room` is the one that this was made for.
    pub fn zoomed(&self, room: Rect, anchor: Pos2, notches: f32, drag: Vec2) -> Zoom {
        let whole = Self::new(room, self.frame, Zoom::default());
        let scale = (self.scale * 1.4_f32.powf(notches)).min(LARGEST_PIXEL).max(whole.scale);
        let size = self.rect(self.frame).size();
        let under_pointer = (anchor - drag - self.origin) / size;
        Zoom {
            factor: scale / whole.scale,
            centre: under_pointer + (room.center() - anchor) / (size * scale / self.scale),
        }
    }

    /// The zoom that brings an area into sight. It moves only along an axis on which the area is out of sight.
    pub fn bringing_into_sight(&self, area: Area, zoom: Zoom) -> Zoom {
        let whole = self.rect(self.frame);
        let wanted = self.rect(area);
        let inner = self.window.shrink(12.0);
        let centre = |axis: usize| {
            let shows = wanted.min[axis] < inner.max[axis] && wanted.max[axis] > inner.min[axis];
            (if shows { self.window } else { wanted }.center()[axis] - whole.min[axis]) / whole.size()[axis]
        };
        Zoom { centre: vec2(centre(0), centre(1)), ..zoom }
    }

    /// The pixels that show.
    pub fn visible(&self) -> Area {
        let low = self.position(self.window.min);
        let high = self.position(self.window.max).ceil();
        Area::new(low.x as u16..high.x as u16, low.y as u16..high.y as u16).intersect(self.frame)
    }
}

/// An image with its pixel grid and its rulers.
pub fn backdrop(figure: &mut Figure, port: &Viewport, image: &Arc<Image>) {
    let visible = port.visible();
    let theme = figure.theme;
    figure.clipped(port.window, |figure| {
        figure.image(image, port.rect(port.frame));
        if port.scale >= 8.0 {
            let grid = pen(1.0, Color32::from_gray(110).gamma_multiply(0.22));
            for x in visible.columns() {
                figure.line(port.point(x, visible.y0), port.point(x, visible.y1), grid);
            }
            for y in visible.rows() {
                figure.line(port.point(visible.x0, y), port.point(visible.x1, y), grid);
            }
        }
    });
    figure.frame(port.window, pen(1.0, theme.rule));
    let every = usize::from(((48.0 / port.scale) as u16).max(1).checked_next_power_of_two().unwrap_or(u16::MAX));
    for at in (0..port.frame.x1.max(port.frame.y1)).step_by(every) {
        let centre = port.point(f64::from(at) + 0.5, f64::from(at) + 0.5);
        if at < port.frame.x1 && port.window.x_range().contains(centre.x) && centre.x < port.window.right() - 8.0 {
            figure.text(
                pos2(centre.x, port.window.top() - 3.0),
                Align2::CENTER_BOTTOM,
                at.to_string(),
                mono(11.0),
                theme.faint,
            );
        }
        if at < port.frame.y1 && port.window.y_range().contains(centre.y) && centre.y < port.window.bottom() - 4.0 {
            figure.text(
                pos2(port.window.left() - 6.0, centre.y),
                Align2::RIGHT_CENTER,
                at.to_string(),
                mono(11.0),
                theme.faint,
            );
        }
    }
}

/// A round step that puts about `wanted` marks on a range.
pub fn round_step(range: f64, wanted: f64) -> f64 {
    let rough = range / wanted.max(1.0);
    let power = 10_f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0, 10.0].into_iter().map(|factor| factor * power).find(|&step| step >= rough).unwrap_or(rough)
}
