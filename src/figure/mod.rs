//! Plain shapes, tables, colours and themes: what panes are drawn with.

mod axis;
mod caption;
mod coloring;
mod font;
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
pub use caption::Caption;
pub use coloring::{Coloring, Look, OVERDRAW_COLORS, background, by_face, depth_grey, draw_edges};
pub use font::{Font, MONO_WIDTH, mono, mono_within, sans};
pub use highlight::Highlight;
pub use image::{Image, mix, opaque, spotlighting};
pub use lamp::Lamp;
pub use memo::Memo;
pub use shapes::{Anchor, Figure, HEADING, LegendKey, MARGIN, Pen, Shape, dashed, ink_on, part_within, pen};
pub use theme::{Theme, color_of};
