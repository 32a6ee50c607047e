//! The picture as a pane of its own, with a heading: in colours, as depths, or as the count of writes.

use egui::emath::TSTransform;
use egui::{Rect, Vec2, vec2};

use super::picture::{NUMBERED_PIXEL, Picture, has_ghost};
use super::{Focus, Hotspot, Input, Pane};
use crate::figure::viewport::RULERS;
use crate::figure::{Figure, HEADING, Look, MARGIN};
use crate::replay::Replay;

/// The area that a picture asks for, in square points.
const USUAL_AREA: f32 = 72_000.0;
/// A picture with up to so many pixels a side asks for the room to write their depths.
const NUMBERED_SIDE: u16 = 20;
/// Such a picture may be drawn so much smaller than the panes beside it, which would otherwise shrink with it.
const NUMBERED_SHRINK: f32 = 0.75;

pub struct Framed {
    id: &'static str,
    title: &'static str,
    /// With none, it has the look that the user has chosen.
    look: Option<Look>,
    picture: Picture,
}

impl Framed {
    const KINDS: [(&str, &str, Option<Look>); 3] = [
        (Picture::ID, "The picture", None),
        ("depths", "The depths", Some(Look::Depth)),
        ("overdraw", "Writes to each pixel", Some(Look::Overdraw)),
    ];
    /// What the heading and the rulers take.
    pub const BORDER: Vec2 = vec2(RULERS.x + MARGIN, HEADING + RULERS.y + 6.0);

    pub fn all() -> impl Iterator<Item = Self> {
        Self::KINDS.into_iter().map(|(id, title, look)| Self { id, title, look, picture: Picture::default() })
    }

    pub fn is_one(id: &str) -> bool {
        Self::KINDS.iter().any(|kind| kind.0 == id)
    }

    /// The part of the pane's rectangle that the pixels may take.
    pub fn room(rect: Rect) -> Rect {
        Rect::from_min_size(
            rect.min + vec2(RULERS.x, HEADING + 4.0),
            (rect.size() - Self::BORDER).max(Vec2::splat(8.0)),
        )
    }

    pub fn pixels(replay: &Replay) -> Vec2 {
        vec2(replay.view().frame().width().into(), replay.view().frame().height().into())
    }

    fn focus(&self, input: &Input) -> Focus {
        let numbers = self.look.map(|look| look == Look::Depth).or(input.focus.numbers);
        let hides_step = input.replay.is_over() && input.motion >= 1.0;
        Focus { hides_step, look: self.look.unwrap_or(input.focus.look), numbers, ..*input.focus }
    }

    /// The side that a pixel needs for its depth, if that is to be written.
    fn numbered_pixel(&self, input: &Input) -> Option<f32> {
        let is_small = Self::pixels(input.replay).max_elem() <= NUMBERED_SIDE.into();
        (is_small && self.focus(input).shows_numbers(input.replay)).then_some(NUMBERED_PIXEL + 0.1)
    }
}

impl Pane for Framed {
    fn id_and_title(&self) -> (&str, &str) {
        (self.id, self.title)
    }

    fn width(&mut self, input: &Input) -> f32 {
        let pixels = Self::pixels(input.replay);
        let usual = (USUAL_AREA * pixels.x / pixels.y).sqrt().clamp(200.0, 480.0);
        Self::BORDER.x + usual.max(self.numbered_pixel(input).map_or(0.0, |side| pixels.x * side * NUMBERED_SHRINK))
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        let pixels = Self::pixels(input.replay);
        Self::BORDER.y + (width - Self::BORDER.x) * pixels.y / pixels.x
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let note = match self.look {
            Some(Look::Depth) => "near is light",
            Some(_) => "lighter is more often",
            None if has_ghost(replay) && !replay.is_over() && !input.focus.hides_future => "faint: still to come",
            None if input.focus.hides_future => "",
            None => figure.hint("click any pixel"),
        };
        let room = Self::room(rect);
        let is_z_buffer = self.look == Some(Look::Depth) && replay.uses(zstep_api::Capability::ZBuffer);
        figure.heading(rect, if is_z_buffer { "The z-buffer" } else { self.title }, note);
        let side = (room.size() / Self::pixels(replay)).min_elem();
        let shrink = self.numbered_pixel(input).map_or(1.0, |needed| (side / needed).clamp(NUMBERED_SHRINK, 1.0));
        let input = Input { focus: &self.focus(input), density: input.density * shrink, ..input.within(room / shrink) };
        figure.placed(rect / shrink, TSTransform::from_scaling(shrink), |figure| {
            self.picture.draw(figure, room / shrink, &input);
        });
        Vec::new()
    }
}
