//! What a thread has worked out about the octree in this frame, so that the next tile need not do it again.

use std::ops::Range;

use zstep_api::{Depth, NodeId, Primitives, Projector, Rect, ScreenBox, bytes_of};

use crate::frame::Frame;

/// A node whose box reaches some pixel.
#[derive(Clone)]
pub struct Node {
    pub id: NodeId,
    pub area: Rect,
    pub nearest: Depth,
    /// How many it holds itself.
    pub faces: u32,
    /// Where its children stand in the list of nodes, near first, once they are projected.
    children: Option<Range<u32>>,
    pub cluster: Option<Cluster>,
}

/// A node's own faces after set-up: where they stand in the lists of primitives.
#[derive(Clone)]
pub struct Cluster {
    pub dots: Range<usize>,
    pub small: Range<usize>,
    pub polygons: Range<usize>,
}

/// How long the lists were at some time.
#[derive(Clone, Copy, Default)]
pub struct Lengths {
    nodes: usize,
    dots: usize,
    small: usize,
    polygons: usize,
}

#[derive(Default)]
pub struct Nodes {
    pub list: Vec<Node>,
    pub primitives: Primitives,
    projector: Projector,
    projected: Vec<(NodeId, Option<ScreenBox>)>,
}

impl Nodes {
    /// In polygons: about 60 MB.
    const MAX_KEPT: usize = 500_000;

    /// Forgets the frame before. Returns the root's place, if it reaches any pixel.
    pub fn begin(&mut self, frame: &Frame) -> Option<usize> {
        self.go_back_to(Lengths::default());
        let root = frame.octree.root();
        self.list.extend(node(frame, root, frame.octree.project(root, frame.view)));
        (!self.list.is_empty()).then_some(0)
    }

    pub fn lengths(&self) -> Lengths {
        let Primitives { dots, small, polygons, .. } = &self.primitives;
        Lengths { nodes: self.list.len(), dots: dots.count(), small: small.len(), polygons: polygons.len() }
    }

    /// Forgets all that was worked out since. No node that is visited again may refer to any of it.
    pub fn go_back_to(&mut self, lengths: Lengths) {
        self.list.truncate(lengths.nodes);
        self.primitives.dots.truncate(lengths.dots);
        self.primitives.small.truncate(lengths.small);
        self.primitives.polygons.truncate(lengths.polygons);
    }

    /// The places of a node's children, near first.
    pub fn children(&mut self, frame: &Frame, place: usize) -> Range<usize> {
        let places = self.list[place].children.clone().unwrap_or_else(|| {
            let start = self.list.len() as u32;
            frame.octree.push_children(self.list[place].id, frame.view, &mut self.projected);
            self.list.extend(self.projected.drain(..).rev().filter_map(|(id, seen)| node(frame, id, seen)));
            start..self.list.len() as u32
        });
        self.list[place].children = Some(places.clone());
        places.start as usize..places.end as usize
    }

    /// Lets the processor fetch a node's own faces, if a tile may be about to set them up.
    #[inline]
    pub fn prefetch(&self, frame: &Frame, place: usize, tile: Rect) {
        let node = &self.list[place];
        if node.faces > 0 && node.cluster.is_none() && !node.area.intersect(tile).is_empty() {
            frame.octree.prefetch(node.id);
        }
    }

    /// A node's own faces, which are set up now unless an earlier tile has done so.
    pub fn cluster(&mut self, frame: &Frame, place: usize) -> Cluster {
        if let Some(cluster) = &self.list[place].cluster {
            return cluster.clone();
        }
        let start = self.lengths();
        if let Some((copy, faces)) = frame.octree.own_faces(self.list[place].id) {
            self.projector.set_up(frame.view, &copy, faces, &mut self.primitives);
        }
        let end = self.lengths();
        let cluster = Cluster {
            dots: start.dots..end.dots,
            small: start.small..end.small,
            polygons: start.polygons..end.polygons,
        };
        self.list[place].cluster = Some(cluster.clone());
        cluster
    }

    /// Whether so much is kept that it should all be forgotten before the next tile.
    pub fn is_full(&self) -> bool {
        let Lengths { dots, small, polygons, .. } = self.lengths();
        polygons + small / 2 + dots / 8 > Self::MAX_KEPT
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.list) + self.primitives.bytes() + self.projector.bytes()
    }
}

fn node(frame: &Frame, id: NodeId, seen: Option<ScreenBox>) -> Option<Node> {
    let ScreenBox { area, nearest, .. } = seen.filter(|seen| !seen.area.is_empty())?;
    Some(Node { id, area, nearest, faces: frame.octree.own_face_count(id), children: None, cluster: None })
}
