//! A node of either kind of BVH.

use zstep_api::View;
use zstep_api::glam::DAffine3;

use crate::build::{Bvh, Bvhs, Node};

/// A node of the BVH over the copies, or of the BVH within one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Source {
    copy: Option<u32>,
    node: u32,
}

impl Source {
    pub fn root(bvhs: &Bvhs) -> Self {
        Self::new(None, 0, bvhs)
    }

    /// A leaf of the BVH over the copies is the root of its one copy.
    fn new(copy: Option<u32>, node: u32, bvhs: &Bvhs) -> Self {
        let upper = &bvhs.of_copies;
        let leaf = copy.is_none().then(|| &upper.nodes[node as usize]).filter(|it| it.children.is_none());
        match leaf.map(|leaf| upper.items(leaf)) {
            Some(&[copy]) => Self { copy: Some(copy), node: 0 },
            _ => Self { copy, node },
        }
    }

    fn tree<'a>(self, bvhs: &'a Bvhs, view: &View) -> &'a Bvh {
        self.copy.map_or(&bvhs.of_copies, |copy| &bvhs.of_faces[view.world().instance(copy).model])
    }

    /// The node, and where its box stands in the world.
    pub fn find<'a>(self, bvhs: &'a Bvhs, view: &View) -> (&'a Node, DAffine3) {
        let world_from_box = self.copy.map_or(DAffine3::IDENTITY, |copy| view.world().instance(copy).world_from_mesh);
        (&self.tree(bvhs, view).nodes[self.node as usize], world_from_box)
    }

    pub fn children(self, bvhs: &Bvhs, view: &View) -> Option<[Self; 2]> {
        let first = self.tree(bvhs, view).nodes[self.node as usize].children?;
        Some([first, first + 1].map(|node| Self::new(self.copy, node, bvhs)))
    }

    /// The numbers that a leaf's faces have in the world.
    pub fn faces<'a>(self, bvhs: &'a Bvhs, view: &View) -> impl Iterator<Item = u32> + use<'a> {
        let tree = self.tree(bvhs, view);
        let first_face = self.copy.map_or(0, |copy| view.world().instance(copy).first_face);
        tree.items(&tree.nodes[self.node as usize]).iter().map(move |face| first_face + face)
    }
}
