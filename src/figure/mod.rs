//! Plain shapes, tables, colours and themes: what panes are drawn with.

mod axis;
mod coloring;
mod highlight;
mod image;
mod lamp;
mod marks;
mod memo;
mod shapes;
pub mod table;
mod theme;
pub mod viewport;

pub use axis::Axis;
pub use coloring::{Coloring, Look, OVERDRAW_COLORS, background, by_face, depth_grey, draw_edges};
pub use highlight::Highlight;
pub use image::{Image, mix, opaque, spotlighting};
pub use lamp::Lamp;
pub use memo::Memo;
pub use shapes::{
    Anchor, Figure, Font, HEADING, LegendKey, MARGIN, MONO_WIDTH, Pen, Shape, dashed, ink_on, mono, mono_within,
    part_within, pen, sans,
};
pub use theme::{Theme, color_of};
