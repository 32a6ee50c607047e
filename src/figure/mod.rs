//! Plain shapes, tables, colours and themes: what panes are drawn with.

mod coloring;
mod highlight;
mod image;
mod marks;
mod memo;
mod shapes;
pub mod table;
mod theme;
pub mod viewport;

pub use coloring::{Coloring, Look, OVERDRAW_COLORS, background, by_face, depth_grey, lighting};
pub use highlight::Highlight;
pub use image::{Image, mix, opaque, spotlighting};
pub use memo::Memo;
pub use shapes::{
    Anchor, Figure, Font, HEADING, LegendKey, MARGIN, MONO_WIDTH, Pen, Shape, dashed, ink_on, mono, mono_within,
    part_within, pen, sans,
};
pub use theme::{Theme, color_of};
