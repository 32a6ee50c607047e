//! A node of either kind of tree.

use zstep_api::View;
use zstep_api::glam::DAffine3;

use crate::build::{Node, Tree, Trees};

/// A node of the tree over the copies, or of the tree within one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Source {
    copy: Option<u32>,
    node: u32,
}

impl Source {
    pub fn root(trees: &Trees) -> Self {
        Self::new(None, 0, trees)
    }

    /// A leaf of the tree over the copies is the root of its one copy.
    fn new(copy: Option<u32>, node: u32, trees: &Trees) -> Self {
        let upper = &trees.of_copies;
        let leaf = copy.is_none().then(|| &upper.nodes[node as usize]).filter(|it| it.children.is_none());
        match leaf.map(|leaf| upper.items(leaf)) {
            Some(&[copy]) => Self { copy: Some(copy), node: 0 },
            _ => Self { copy, node },
        }
    }

    fn tree<'a>(self, trees: &'a Trees, view: &View) -> &'a Tree {
        self.copy.map_or(&trees.of_copies, |copy| &trees.of_faces[view.world().instance(copy).model])
    }

    /// The node, and where its box stands in the world.
    pub fn find<'a>(self, trees: &'a Trees, view: &View) -> (&'a Node, DAffine3) {
        let world_from_box = self.copy.map_or(DAffine3::IDENTITY, |copy| view.world().instance(copy).world_from_mesh);
        (&self.tree(trees, view).nodes[self.node as usize], world_from_box)
    }

    pub fn children(self, trees: &Trees, view: &View) -> Option<[Self; 2]> {
        let first = self.tree(trees, view).nodes[self.node as usize].children?;
        Some([first, first + 1].map(|node| Self::new(self.copy, node, trees)))
    }

    /// The numbers that a leaf's faces have in the world.
    pub fn faces<'a>(self, trees: &'a Trees, view: &View) -> impl Iterator<Item = u32> + use<'a> {
        let tree = self.tree(trees, view);
        let first_face = self.copy.map_or(0, |copy| view.world().instance(copy).first_face);
        tree.items(&tree.nodes[self.node as usize]).iter().map(move |face| first_face + face)
    }
}
