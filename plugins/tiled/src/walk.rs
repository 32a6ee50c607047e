//! One thread's work: tile after tile, each drawn by a walk through the octree.

use rustc_hash::FxHashSet;
use zstep_api::{Cull, Event, NodeId, Stop, Tracer};

use crate::bin::Bin;
use crate::frame::Frame;
use crate::nodes::{Node, Nodes};
use crate::steps;
use crate::tile::Tile;

#[derive(Default)]
pub struct Worker {
    tile: Tile,
    nodes: Nodes,
    bin: Bin,
    /// For the counters alone.
    pub opened: FxHashSet<NodeId>,
}

impl Worker {
    pub fn take_tiles(&mut self, frame: &Frame, thread: usize, tracer: &mut impl Tracer) -> Result<(), Stop> {
        self.opened.clear();
        let mut root = self.nodes.begin(frame);
        for (area, mut rows) in frame.tiles_for(thread) {
            tracer.enter(|| Event::TileStarted(area))?;
            tracer.phase("clear");
            self.tile.begin(area);
            tracer.phase("walk_octree");
            if self.nodes.is_full() {
                root = self.nodes.begin(frame);
            }
            if let Some(root) = root {
                self.visit(frame, root, tracer)?;
            }
            tracer.phase("copy_out");
            self.tile.copy_to(&mut rows);
            tracer.leave();
        }
        Ok(())
    }

    fn visit(&mut self, frame: &Frame, place: usize, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let Node { id: node, area, nearest, faces, .. } = self.nodes.list[place];
        let reached = area.intersect(self.tile.area());
        if reached.is_empty() {
            return Ok(());
        }
        tracer.enter(|| Event::OctreeNodeVisited { node, area, nearest: frame.view.distance(nearest) })?;
        let answer = self.tile.ask_pixels(reached, nearest);
        tracer.emit(|| steps::asked(frame.view, None, reached, nearest, answer))?;
        if answer.hides(nearest) {
            tracer.emit(|| Event::OctreeNodeCulled {
                node,
                faces: frame.octree.face_count(node),
                why: Cull::Hidden,
            })?;
            tracer.leave();
            return Ok(());
        }

        let before = self.nodes.lengths();
        tracer.emit(|| Event::OctreeNodeOpened { node, faces, remembered: false })?;
        if tracer.is_on() {
            self.opened.insert(node);
        }
        if faces > 0 {
            self.draw_own_faces(frame, place, tracer)?;
        }
        let children = self.nodes.children(frame, place);
        if !children.is_empty() {
            self.nodes.prefetch(frame, children.start, self.tile.area());
        }
        for child in children.clone() {
            if child + 1 < children.end {
                self.nodes.prefetch(frame, child + 1, self.tile.area());
            }
            self.visit(frame, child, tracer)?;
        }
        // No other tile comes to this node, so its memory is used again while that is still in the cache.
        if reached == area {
            self.nodes.go_back_to(before);
        }
        tracer.leave();
        Ok(())
    }

    fn draw_own_faces(&mut self, frame: &Frame, place: usize, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let resumed = tracer.phase("transform");
        let was_set_up = self.nodes.list[place].cluster.is_some();
        let cluster = self.nodes.cluster(frame, place);
        let primitives = &self.nodes.primitives;
        let small = &primitives.small[cluster.small];
        let polygons = &primitives.polygons[cluster.polygons];
        let area = self.tile.area();
        let dots = || primitives.dots.range(cluster.dots.clone());
        tracer.enter(|| steps::set_up(was_set_up, dots(), small, polygons, area))?;

        tracer.phase("draw");
        self.tile.test_dots(dots(), tracer)?;
        if !small.is_empty() {
            self.tile.test_small(small, tracer)?;
        }
        self.bin.take(&mut self.tile, frame.view, polygons, tracer)?;
        tracer.leave();
        tracer.phase(resumed);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.tile.bytes() + self.nodes.bytes() + self.bin.bytes()
    }
}
