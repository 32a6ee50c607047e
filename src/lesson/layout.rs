//! The panes above and one caption below: in a window, on a phone, on a projector and on a slide.

use egui::{Align, Color32, Rect, Vec2, vec2};

use crate::families::Sentence;
use crate::figure::{Caption, Figure};

/// The caption's lines are no longer than so many times its font's size.
const MEASURE: f32 = 44.0;

pub struct Layout {
    pub panes: Rect,
    /// The band under the panes, and the caption's room in it.
    pub band: Rect,
    caption: Rect,
    size: f32,
}

impl Layout {
    /// The size of the caption's font on a screen. All else goes by it.
    pub fn font_size(screen: Vec2) -> f32 {
        ((screen.x * screen.y).sqrt() / 39.0).min(screen.y / 26.0).max(17.0).round()
    }

    /// The band has room for `words` and for a step's usual sentence, so that the panes stand still during steps.
    pub fn new(rect: Rect, size: f32, words: &Sentence) -> Self {
        let width = (rect.width() - 1.4 * size).min(MEASURE * size);
        let usual = 1.34 * size * if width < 30.0 * size { 4.0 } else { 2.0 };
        let most = 0.3 * rect.height();
        let height = Caption::fitting(words, size, vec2(width, most.max(usual))).height().max(usual).min(1.5 * most);
        let (panes, band) = rect.split_top_bottom_at_y((rect.bottom() - height - size).round());
        let caption = Rect::from_center_size(band.center(), vec2(width, height + 0.1));
        let margin = if rect.width() > 600.0 { vec2(0.5 * size, 0.3 * size) } else { vec2(0.0, 2.0) };
        Self { panes: panes.shrink2(margin), band, caption, size }
    }

    /// The panes are enlarged no further than this, so that their titles stay smaller than the caption.
    pub fn largest_scale(&self) -> f32 {
        self.size / 16.5
    }

    pub fn draw_caption(&self, figure: &mut Figure, sentence: &Sentence, ink: Color32) {
        Caption::fitting(sentence, self.size, self.caption.size()).draw(figure, self.caption, Align::Center, ink);
    }
}
