use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use crate::{Bounds, Instance, Mesh, Patch, ScreenBox, View, World, bytes_of};

/// Names a node of an [`Octree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId {
    /// The copy that it lies within, or `None` in the upper part of the tree, which is over whole copies.
    pub copy: Option<u32>,
    node: u32,
}

#[derive(Clone, Debug)]
struct Node {
    /// Tight around what it holds, so the boxes of siblings may overlap a little.
    bounds: Bounds,
    parent: u32,
    children: Range<u32>,
    /// Where its own items stand in the tree's `items`.
    items: Range<u32>,
    /// All faces under it, its own included.
    faces: u32,
}

/// An octree over items, which are copies or faces.
#[derive(Debug)]
struct Tree {
    nodes: Vec<Node>,
    items: Vec<u32>,
    /// For each item, the node that holds it.
    holders: Vec<u32>,
}

struct Item {
    index: u32,
    faces: u32,
    bounds: Bounds,
    /// Where the split in hand sends it.
    child: Option<u8>,
}

impl Tree {
    const MAX_DEPTH: u32 = 24;
    const MAX_STAYING: usize = 4;

    fn new(mut items: Vec<Item>, leaf_size: usize) -> Self {
        let mut tree = Self { nodes: vec![Self::leaf(&items, 0, 0)], items: Vec::new(), holders: vec![0; items.len()] };
        tree.split(0, &mut items, leaf_size, 0);
        tree.items = items.iter().map(|item| item.index).collect();
        for (node, index) in tree.nodes.iter().zip(0..) {
            for at in node.items.clone() {
                tree.holders[tree.items[at as usize] as usize] = index;
            }
        }
        tree
    }

    fn leaf(items: &[Item], start: u32, parent: u32) -> Node {
        let bounds = items.iter().map(|item| item.bounds).fold(Bounds::EMPTY, Bounds::union);
        let faces = items.iter().map(|item| item.faces).sum();
        Node { bounds, parent, children: 0..0, items: start..start + items.len() as u32, faces }
    }

    /// An item goes to the octant of its centre, even if it straddles the split, so small items sink to the
    /// leaves. One that is nearly as large as the node would blow up its octant's box: a few such stay, and more
    /// get children of their own, so that they too are culled and taken near first.
    fn split(&mut self, index: u32, items: &mut [Item], leaf_size: usize, depth: u32) {
        let Node { bounds, items: Range { start, .. }, .. } = self.nodes[index as usize];
        let half = bounds.size().max_element() / 2.0;
        if items.len() <= leaf_size || depth == Self::MAX_DEPTH || half == 0.0 {
            return;
        }
        // A short side is left uncut, which keeps the boxes close to cubes.
        let middle = DVec3::select(bounds.size().cmpgt(DVec3::splat(half)), bounds.centre(), DVec3::INFINITY);
        let is_large = |item: &Item| item.bounds.size().max_element() > 1.5 * half;
        let large_ones_stay = items.iter().filter(|item| is_large(item)).count() <= Self::MAX_STAYING;
        for item in &mut *items {
            let large = is_large(item);
            let octant = item.bounds.centre().cmpgt(middle).bitmask() as u8;
            item.child = (!(large && large_ones_stay)).then_some(8 * u8::from(large) + octant);
        }
        items.sort_by_key(|item| item.child);
        if items[0].child == items[items.len() - 1].child {
            return;
        }
        let staying = items.partition_point(|item| item.child.is_none());

        let first_child = self.nodes.len() as u32;
        let mut next = start + staying as u32;
        for group in items[staying..].chunk_by(|a, b| a.child == b.child) {
            self.nodes.push(Self::leaf(group, next, index));
            next += group.len() as u32;
        }
        let children = first_child..self.nodes.len() as u32;
        self.nodes[index as usize].items = start..start + staying as u32;
        self.nodes[index as usize].children = children.clone();
        for child in children {
            let range = self.nodes[child as usize].items.clone();
            self.split(
                child,
                &mut items[(range.start - start) as usize..(range.end - start) as usize],
                leaf_size,
                depth + 1,
            );
        }
    }

    fn own_items(&self, node: &Node) -> &[u32] {
        &self.items[node.items.start as usize..node.items.end as usize]
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.items) + bytes_of(&self.holders)
    }
}

/// The tree over one mesh's faces, which all its copies share.
#[derive(Debug)]
struct MeshTree {
    tree: Tree,
    patches: Vec<Patch>,
}

impl MeshTree {
    fn new(mesh: &Mesh) -> Self {
        let items = (0..mesh.face_count()).map(|index| Item {
            index,
            faces: 1,
            bounds: Bounds::around(mesh.corners(index)),
            child: None,
        });
        // Small leaves give a small scene a tree worth watching; large ones spare a large scene most node tests.
        let tree = Tree::new(items.collect(), (mesh.face_count() as usize / 64).clamp(6, 256));
        let patches = tree.nodes.iter().map(|node| mesh.patch(tree.own_items(node).iter().copied())).collect();
        Self { tree, patches }
    }
}

/// An octree over a world: over its copies and, inside a copy, over its mesh's faces. No camera affects it.
#[derive(Debug)]
pub struct Octree {
    world: World,
    over_copies: Tree,
    /// For each model.
    meshes: Vec<Arc<MeshTree>>,
    mesh_bytes: usize,
}

impl Octree {
    /// Builds it.
    pub fn new(world: &World) -> Self {
        let mut built = HashMap::new();
        let meshes = world.models().iter().map(|model| {
            Arc::clone(built.entry(Arc::as_ptr(&model.mesh)).or_insert_with(|| Arc::new(MeshTree::new(&model.mesh))))
        });
        let meshes = meshes.collect();
        let bytes = |mesh: &Arc<MeshTree>| {
            mesh.tree.bytes() + bytes_of(&mesh.patches) + mesh.patches.iter().map(Patch::bytes).sum::<usize>()
        };
        let copies = world.instances().map(|copy| Item {
            index: copy.index,
            faces: copy.mesh.face_count(),
            bounds: copy.bounds(),
            child: None,
        });
        Self {
            world: world.clone(),
            over_copies: Tree::new(copies.collect(), 8),
            meshes,
            mesh_bytes: built.values().map(bytes).sum(),
        }
    }

    /// The node that holds everything.
    pub fn root(&self) -> NodeId {
        NodeId { copy: (self.over_copies.items.len() == 1).then_some(0), node: 0 }
    }

    #[inline]
    fn tree_of(&self, id: NodeId) -> &Tree {
        id.copy.map_or(&self.over_copies, |copy| &self.meshes[self.world.model_of(copy)].tree)
    }

    #[inline]
    fn find(&self, id: NodeId) -> &Node {
        &self.tree_of(id).nodes[id.node as usize]
    }

    /// A node's children: its octants that hold anything, and the copies that it holds itself.
    #[inline]
    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let node = self.find(id);
        let copies = if id.copy.is_none() { self.over_copies.own_items(node) } else { &[] };
        let copies = copies.iter().map(|&copy| NodeId { copy: Some(copy), node: 0 });
        copies.chain(node.children.clone().map(move |node| NodeId { node, ..id }))
    }

    /// The nodes from the root down to this one.
    pub fn path(&self, id: NodeId) -> Vec<NodeId> {
        let parent = |&id: &NodeId| match id {
            _ if id == self.root() => None,
            NodeId { copy: Some(copy), node: 0 } => {
                Some(NodeId { copy: None, node: self.over_copies.holders[copy as usize] })
            }
            _ => Some(NodeId { node: self.find(id).parent, ..id }),
        };
        let mut path: Vec<NodeId> = std::iter::successors(Some(id), parent).collect();
        path.reverse();
        path
    }

    /// The node that holds a face itself.
    pub fn holder_of(&self, face: u32) -> NodeId {
        let (instance, face) = self.world.locate(face);
        NodeId { copy: Some(instance.index), node: self.meshes[instance.model].tree.holders[face as usize] }
    }

    /// How many faces are under a node, its own included.
    #[inline]
    pub fn face_count(&self, id: NodeId) -> u32 {
        self.find(id).faces
    }

    /// How many faces a node holds itself.
    #[inline]
    pub fn own_face_count(&self, id: NodeId) -> u32 {
        if id.copy.is_some() { self.find(id).items.len() as u32 } else { 0 }
    }

    /// The faces that a node holds itself, and their copy. `None` if it has none.
    #[inline]
    pub fn own_faces(&self, id: NodeId) -> Option<(Instance<'_>, &Patch)> {
        let copy = id.copy?;
        let patch = &self.meshes[self.world.model_of(copy)].patches[id.node as usize];
        (!patch.faces.is_empty()).then(|| (self.world.instance(copy), patch))
    }

    /// A node's box, and where that stands in the world.
    #[inline]
    pub fn bounds(&self, id: NodeId) -> (Bounds, DAffine3) {
        (self.find(id).bounds, id.copy.map_or(DAffine3::IDENTITY, |copy| self.world.instance(copy).world_from_mesh))
    }

    /// What a node's box can reach in the picture; `None` if it is outside the view.
    #[inline]
    pub fn project(&self, id: NodeId, view: &View) -> Option<ScreenBox> {
        let (bounds, world_from_box) = self.bounds(id);
        view.project_box(bounds, &world_from_box)
    }

    /// Appends a node's children with their projections, nearest last, so that a stack yields the nearest first.
    #[inline]
    pub fn push_children(&self, id: NodeId, view: &View, stack: &mut Vec<(NodeId, Option<ScreenBox>)>) {
        let start = stack.len();
        let nodes = &self.tree_of(id).nodes;
        let children = nodes[id.node as usize].children.clone();
        if id.copy.is_none() {
            stack.extend(self.children(id).map(|child| (child, self.project(child, view))));
        } else if !children.is_empty() {
            // Within a copy, all boxes share their transformation.
            let world_from_mesh = self.bounds(id).1;
            let eye_from_mesh = view.eye_from(&world_from_mesh);
            let project =
                |node: u32| view.project_box_by(&nodes[node as usize].bounds, &world_from_mesh, &eye_from_mesh);
            stack.extend(children.map(|node| (NodeId { node, ..id }, project(node))));
        }
        let distance = |seen: &Option<ScreenBox>| seen.map_or(f64::INFINITY, |seen| seen.distance);
        stack[start..].sort_by(|a, b| distance(&b.1).total_cmp(&distance(&a.1)));
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.over_copies.bytes() + self.mesh_bytes
    }
}
