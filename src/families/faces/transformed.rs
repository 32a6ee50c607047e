//! Counts the faces that a run transforms.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use zstep_api::{About, Capability, Event, NodeId, Octree};

/// A face counts once, however many tiles or rays come to it.
pub enum Transformed {
    All,
    /// Those of the octree's nodes that are opened.
    Opened(Arc<Octree>, FxHashSet<NodeId>),
    /// Those that a step names, as when a ray comes to them.
    Named(FxHashSet<u32>),
}

impl Transformed {
    pub fn new(about: &About, octree: Option<Arc<Octree>>) -> Self {
        match octree.filter(|_| about.uses(Capability::OctreeWalk)) {
            Some(octree) => Self::Opened(octree, FxHashSet::default()),
            None if about.skips_faces => Self::Named(FxHashSet::default()),
            None => Self::All,
        }
    }

    #[inline]
    pub fn see(&mut self, event: &Event) {
        match (self, event) {
            (Self::Opened(_, nodes), Event::OctreeNodeOpened { node, .. }) => _ = nodes.insert(*node),
            (Self::Named(faces), _) => faces.extend(event.polygon().map(|polygon| polygon.face)),
            _ => {}
        }
    }

    /// In a world of `all` faces.
    pub fn count(&self, all: u32) -> u64 {
        match self {
            Self::All => all.into(),
            Self::Opened(octree, nodes) => nodes.iter().map(|&node| u64::from(octree.own_face_count(node))).sum(),
            Self::Named(faces) => faces.len() as u64,
        }
    }
}
