//! The tree as it stands once it is built.

use zstep_api::internal::give_way;

use super::piece::{Cut, Piece, WorldPlane};

/// A tree can be a chain of all its polygons, and recursion down that would overflow the stack. From this depth on,
/// the build and the walk go on with a list in its place.
pub const MAX_RECURSION: u32 = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Root {
    Best,
    First,
}

pub struct Node {
    /// `None` if none of its polygons has an area.
    pub plane: Option<WorldPlane>,
    /// Those in the plane, in the order of the file.
    pub pieces: Vec<Piece>,
    pub front: Option<u32>,
    pub back: Option<u32>,
}

/// Its root is node 0.
pub struct Tree {
    pub nodes: Vec<Node>,
    pub cuts: Vec<Cut>,
    pub bytes: usize,
}

/// Freeing a large tree takes long enough for a page to notice.
impl Drop for Tree {
    fn drop(&mut self) {
        while self.nodes.pop().is_some() {
            give_way();
        }
    }
}

/// A node's parent, and whether the node is in front of it.
pub type Parent = Option<(u32, bool)>;
