//! What the user is looking at. It is shared by all panes, and outlasts a change of algorithm.

use zstep_api::{Capability, Cell};

use crate::figure::viewport::Zoom;
use crate::figure::{Highlight, Look};
use crate::replay::Replay;

#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub look: Look,
    pub zoom: Zoom,
    /// The pixel and the face that were picked.
    pub pixel: Option<(u16, u16)>,
    pub face: Option<u32>,
    /// Whether the face's life is shown rather than the pixel's history.
    pub shows_face: bool,
    /// A level of the pyramid that is shown in place of the picture.
    pub level: Option<u8>,
    pub hover: Hover,
    /// Whether each pixel shows its depth, once the user has chosen.
    pub numbers: Option<bool>,
    /// Whether the pyramid is shown as a stack, and not laid flat.
    pub stacks_pyramid: bool,
    pub hides_loupe: bool,
    /// Whether the picture is a finished one, with no step marked in it.
    pub hides_step: bool,
    /// Whether it has no polygon's outline and no edge's crossing, which a first look does not need.
    pub hides_edges: bool,
    /// In practice and on a question sheet, nothing shows that only later steps have made.
    pub hides_future: bool,
    /// While a question is open, it stands out in place of the present step.
    pub is_asking: bool,
    /// The cell of the pyramid that a question is about.
    pub asked_cell: Option<Cell>,
}

/// What the pointer rests on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Hover {
    pub highlight: Highlight,
    /// The pixel under it, in whichever picture.
    pub pixel: Option<(u16, u16)>,
}

impl Focus {
    /// The opened level, if this run has it.
    pub fn level_in(&self, replay: &Replay) -> Option<u8> {
        let levels = replay.state().pyramid.sizes().len();
        self.level.filter(|&level| replay.uses(Capability::ZPyramid) && usize::from(level) < levels)
    }

    /// Whether each pixel shows its depth, where there is room. Beside a pyramid it does unasked.
    pub fn shows_numbers(&self, replay: &Replay) -> bool {
        self.numbers.unwrap_or_else(|| replay.uses(Capability::ZPyramid))
    }

    /// The node that the pointer is on: in the tree, in the view from outside, or by way of a pixel.
    pub fn pointed_node(&self, replay: &Replay) -> Option<usize> {
        let named = self.hover.highlight.node.filter(|&place| place < replay.tree.nodes.len());
        named.or_else(|| replay.node_of_pixel(self.hover.pixel?))
    }

    pub fn has_picked(&self) -> bool {
        self.pixel.is_some() || self.face.is_some()
    }
}
