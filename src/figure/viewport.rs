//! Where a picture falls in a figure, and its pixel grid and rulers.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Rect, Vec2, pos2, vec2};
use glam::DVec2;
use zstep_api::Rect as Area;

use super::{Figure, Image, mono, pen};

/// The room for the rulers, on the left and below.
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
    /// Where the outer corner of pixel (0, 0) falls.
    pub origin: Pos2,
    /// Points to a pixel.
    pub scale: f32,
    pub frame: Area,
    /// Whether row 0 is at the bottom.
    pub y_up: bool,
}

impl Viewport {
    pub fn new(room: Rect, frame: Area, zoom: Zoom, y_up: bool) -> Self {
        let pixels = vec2(frame.width().into(), frame.height().into());
        let whole = (room.size() / pixels).min_elem().max(1e-3);
        let scale = (whole * zoom.factor).min(LARGEST_PIXEL).max(whole);
        let size = pixels * scale;
        let window = Rect::from_center_size(room.center(), size.min(room.size()));
        let top_left = (window.center() - zoom.centre * size).max(window.max - size).min(window.min);
        let origin = top_left + vec2(0.0, if y_up { size.y } else { 0.0 });
        Self { window, origin, scale, frame, y_up }
    }

    /// The same picture at another scale, with a point of it in the middle of a window.
    pub fn magnified(&self, window: Rect, centre: DVec2, scale: f32) -> Self {
        let port = Self { window, origin: Pos2::ZERO, scale, ..*self };
        Self { origin: window.center() - port.point(centre.x, centre.y).to_vec2(), ..port }
    }

    /// The points to a column and to a row.
    fn pitch(&self) -> DVec2 {
        DVec2::new(1.0, if self.y_up { -1.0 } else { 1.0 }) * f64::from(self.scale)
    }

    /// Draws an image over the whole picture, with its first row where row 0 is.
    pub fn show(&self, figure: &mut Figure, image: &Arc<Image>) {
        figure.image(image, Rect::from_min_max(self.origin, self.point(self.frame.x1, self.frame.y1)));
    }

    pub fn point(&self, x: impl Into<f64>, y: impl Into<f64>) -> Pos2 {
        let at = self.far_point(DVec2::new(x.into(), y.into()));
        pos2(at.x as f32, at.y as f32)
    }

    pub fn far_point(&self, pixel: DVec2) -> DVec2 {
        DVec2::new(self.origin.x.into(), self.origin.y.into()) + pixel * self.pitch()
    }

    pub fn rect(&self, area: Area) -> Rect {
        Rect::from_two_pos(self.point(area.x0, area.y0), self.point(area.x1, area.y1))
    }

    pub fn position(&self, point: Pos2) -> DVec2 {
        let at = point - self.origin;
        DVec2::new(at.x.into(), at.y.into()) / self.pitch()
    }

    pub fn pixel(&self, point: Pos2) -> Option<(u16, u16)> {
        let at = self.position(point);
        let shows = self.window.contains(point) && at.min_element() > -1e-3;
        Some((at.x as u16, at.y as u16)).filter(|&(x, y)| shows && self.frame.contains(x, y))
    }

    /// The zoom after a turn of the wheel at `anchor`, and a drag. `room` is the one that this was made for.
    pub fn zoomed(&self, room: Rect, anchor: Pos2, notches: f32, drag: Vec2) -> Zoom {
        let whole = Self::new(room, self.frame, Zoom::default(), self.y_up);
        let scale = (self.scale * 1.4_f32.powf(notches)).min(LARGEST_PIXEL).max(whole.scale);
        let size = self.rect(self.frame).size();
        let under_pointer = (anchor - drag - self.rect(self.frame).min) / size;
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
        let [a, b] = [self.window.min, self.window.max].map(|corner| self.position(corner));
        let low = a.min(b) + 1e-3;
        let high = (a.max(b) - 1e-3).ceil();
        Area::new(low.x as u16..high.x as u16, low.y as u16..high.y as u16).intersect(self.frame)
    }
}

/// An image with its pixel grid and its rulers.
pub fn backdrop(figure: &mut Figure, port: &Viewport, image: &Arc<Image>) {
    figure.clipped(port.window, |figure| {
        port.show(figure, image);
        grid(figure, port);
    });
    rulers(figure, port, None, None);
}

pub fn grid(figure: &mut Figure, port: &Viewport) {
    let visible = port.visible();
    if port.scale >= 8.0 && !visible.is_empty() {
        let grid = pen(1.0, Color32::from_gray(110).gamma_multiply(0.22));
        for x in visible.columns() {
            figure.line(port.point(x, visible.y0), port.point(x, visible.y1), grid);
        }
        for y in visible.rows() {
            figure.line(port.point(visible.x0, y), port.point(visible.x1, y), grid);
        }
    }
}

/// The numbers of the columns and the rows. One of each may stand out, and a row on its way is a fraction.
pub fn rulers(figure: &mut Figure, port: &Viewport, column: Option<u16>, row: Option<(u16, f64)>) {
    let theme = figure.theme;
    let window = port.window;
    figure.frame(window, pen(1.0, theme.rule));
    let below = |x: f64| pos2(port.point(x + 0.5, 0).x, window.bottom() + 11.0);
    let beside = |y: f64| pos2(window.left() - 6.0, port.point(0, y + 0.5).y);
    let mut taken = Vec::new();
    if let Some(x) = column.filter(|&x| window.x_range().contains(below(x.into()).x)) {
        taken.push(figure.tag(below(x.into()), Align2::CENTER_CENTER, &x.to_string(), 12.0, theme.accent));
    }
    if let Some((y, place)) = row.filter(|&(_, place)| window.y_range().contains(beside(place).y)) {
        let at = beside(place) + vec2(2.0, 0.0);
        taken.push(figure.tag(at, Align2::RIGHT_CENTER, &y.to_string(), 12.0, theme.accent));
    }
    let mut number = |at: Pos2, anchor: Align2, number: u16| {
        let text = number.to_string();
        let rect = anchor.anchor_size(at, vec2(mono(11.0).width(&text), 11.0));
        if !taken.iter().any(|tag| tag.intersects(rect)) {
            figure.text(at, anchor, text, mono(11.0), theme.faint);
        }
    };
    let gap = if port.scale >= 16.0 { 1 } else { (48.0 / port.scale) as u16 };
    let every = usize::from(gap.checked_next_power_of_two().unwrap_or(u16::MAX));
    for x in port.frame.columns().step_by(every) {
        if (window.left()..window.right() - 8.0).contains(&below(x.into()).x) {
            number(below(x.into()), Align2::CENTER_CENTER, x);
        }
    }
    for y in port.frame.rows().step_by(every).filter(|&y| window.y_range().contains(beside(y.into()).y)) {
        number(beside(y.into()), Align2::RIGHT_CENTER, y);
    }
}

/// A round step that puts about `wanted` marks on a range.
pub fn round_step(range: f64, wanted: f64) -> f64 {
    let rough = range / wanted.max(1.0);
    let power = 10_f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0, 10.0].into_iter().map(|factor| factor * power).find(|&step| step >= rough).unwrap_or(rough)
}
