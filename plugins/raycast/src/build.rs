//! The bounding volume hierarchies (BVHs): one over the copies of meshes, and one over each mesh's faces. No camera affects them.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use zstep_api::internal::give_way;
use zstep_api::{Bounds, Mesh, World, bytes_of};

/// So many places along an axis are tried for a split.
const BINS: usize = 12;

/// Small leaves give a small scene a BVH worth watching.
fn faces_in_a_leaf(mesh: &Mesh) -> usize {
    if mesh.face_count() < 100 { 2 } else { 4 }
}

pub struct Bvhs {
    pub of_copies: Bvh,
    /// For each model. Those with one mesh share it.
    pub of_faces: Vec<Arc<Bvh>>,
    bytes: usize,
}

impl Bvhs {
    pub fn new(world: &World) -> Self {
        let mut built = HashMap::new();
        let mut of_mesh = |mesh: &Arc<Mesh>| {
            let faces = (0..mesh.face_count()).map(|number| Item {
                number,
                faces: 1,
                bounds: Bounds::around(mesh.corners(number)),
            });
            Arc::clone(
                built.entry(Arc::as_ptr(mesh)).or_insert_with(|| Arc::new(Bvh::new(faces, faces_in_a_leaf(mesh)))),
            )
        };
        let of_faces = world.models().iter().map(|model| of_mesh(&model.mesh)).collect();
        let copies = world.instances().map(|copy| Item {
            number: copy.index,
            faces: copy.mesh.face_count(),
            bounds: copy.bounds(),
        });
        let of_copies = Bvh::new(copies, 1);
        let bytes = of_copies.bytes() + built.values().map(|tree| tree.bytes()).sum::<usize>();
        Self { of_copies, of_faces, bytes }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

/// A face, or a copy.
struct Item {
    number: u32,
    faces: u32,
    bounds: Bounds,
}

pub struct Node {
    pub bounds: Bounds,
    pub faces: u32,
    /// The first of its two children, which stand side by side. A leaf has none.
    pub children: Option<u32>,
    items: Range<u32>,
}

/// Its root is node 0.
pub struct Bvh {
    pub nodes: Vec<Node>,
    items: Vec<u32>,
}

impl Bvh {
    fn new(items: impl Iterator<Item = Item>, leaf_size: usize) -> Self {
        let mut items: Vec<Item> = items.filter(|item| !item.bounds.is_empty()).collect();
        let mut nodes = vec![leaf(&items, 0)];
        let mut waiting = vec![0];
        while let Some(index) = waiting.pop() {
            give_way();
            let Range { start, end } = nodes[index].items;
            let own = &mut items[start as usize..end as usize];
            if own.len() > leaf_size {
                let middle = split(own);
                nodes[index].children = Some(nodes.len() as u32);
                waiting.extend([nodes.len() + 1, nodes.len()]);
                nodes.extend([leaf(&own[..middle], start), leaf(&own[middle..], start + middle as u32)]);
            }
        }
        Self { nodes, items: items.iter().map(|item| item.number).collect() }
    }

    /// The numbers of the faces or the copies under a node.
    pub fn items(&self, node: &Node) -> &[u32] {
        &self.items[node.items.start as usize..node.items.end as usize]
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.items)
    }
}

fn leaf(items: &[Item], start: u32) -> Node {
    let bounds = items.iter().map(|item| item.bounds).fold(Bounds::EMPTY, Bounds::union);
    let faces = items.iter().map(|item| item.faces).sum();
    Node { bounds, faces, children: None, items: start..start + items.len() as u32 }
}

/// A random ray meets a box as often as its surface is large.
fn surface(bounds: Bounds) -> f64 {
    let size = bounds.size();
    size.x * size.y + size.y * size.z + size.z * size.x
}

/// Sorts items into two groups, so that a ray is likely to meet the fewest. Returns the size of the first.
fn split(items: &mut [Item]) -> usize {
    let centres = Bounds::around(items.iter().map(|item| item.bounds.centre()));
    let bin = |item: &Item, axis: usize| {
        let share = (item.bounds.centre()[axis] - centres.min[axis]) / centres.size()[axis];
        ((share * BINS as f64) as usize).min(BINS - 1)
    };
    let mut best = None::<(f64, usize, usize)>;
    for axis in (0..3).filter(|&axis| centres.size()[axis] > 0.0) {
        let mut bins = [(Bounds::EMPTY, 0); BINS];
        for item in items.iter() {
            let (bounds, count) = &mut bins[bin(item, axis)];
            *bounds = bounds.union(item.bounds);
            *count += 1;
        }
        let cost = |side: &[(Bounds, u32)]| {
            let bounds = side.iter().map(|bin| bin.0).fold(Bounds::EMPTY, Bounds::union);
            surface(bounds) * f64::from(side.iter().map(|bin| bin.1).sum::<u32>())
        };
        for first_high in (1..BINS).filter(|&first_high| bins[first_high].1 > 0) {
            let cost = cost(&bins[..first_high]) + cost(&bins[first_high..]);
            if best.is_none_or(|(least, ..)| cost < least) {
                best = Some((cost, axis, first_high));
            }
        }
    }
    // Items with one centre can be split anywhere.
    let Some((_, axis, first_high)) = best else { return items.len() / 2 };
    items.sort_by_cached_key(|item| bin(item, axis) >= first_high);
    items.partition_point(|item| bin(item, axis) < first_high)
}
