//! How it is done today: the picture is cut into tiles that fit the cache, and each thread takes tile after tile.
//!
//! A tile fills its bin from the octree, near nodes first, so that what it has drawn culls what follows.
//! No tile depends on another, so the picture is the same on any number of threads.

mod tile;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use tile::{Binned, Tile};
use zstep_api::{
    About, Algorithm, Counter, Cull, Event, NodeId, Octree, Options, Phrase, Projector, Rect, Refusal, Sample,
    ScreenBox, Silent, Steppable, Stop, Structure, Target, Tracer, View, World, bytes_of,
};

/// The registry's entry.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<Tiled>()
}

const PSEUDOCODE: &str = "
for each tile, on any thread:   @TileStarted
  visit(root); copy tile out
visit(node that reaches tile):  @OctreeNodeVisited
  if behind every 8x8 block:
    return  // cull the node    @OctreeNodeCulled
  project its own faces         @OctreeNodeOpened
    ${back_faces: | but none with N·V < 0}
  bin those in the tile, unless
    behind their blocks         @PolygonRejected
  for each polygon in the bin:  @PolygonStarted
    for 8 pixels at a time:
      test 3 edges and depth    @SpanDrawn
  visit children, near first
count the faces never reached   @Note
";

struct Tiled {
    octree: Arc<Octree>,
    /// One for each thread.
    workers: Vec<Worker>,
}

impl Steppable for Tiled {
    const WRITES_EVERY_PIXEL: bool = true;

    fn about() -> About {
        let summary =
            "Bins polygons into tiles, culls by octree and block depth, and uses vector instructions and threads.";
        About::new("tiled", "Tiles, vectors and threads", summary)
            .family("Z-buffer")
            .threaded()
            .pseudocode(PSEUDOCODE)
            .shows(Structure::Octree, "Octree")
            .counters(&[Counter::Tiles, Counter::OctreeNodes, Counter::DepthTests, Counter::PixelsWritten])
    }

    fn prepare(world: &World, options: &Options) -> Result<Self, Refusal> {
        let workers = std::iter::repeat_with(Worker::default).take(options.threads.max(1)).collect();
        Ok(Self { octree: Arc::new(Octree::new(world)), workers })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let frame = Frame::new(view, &self.octree, target);
        // Events must come in one order, so a run that is stepped has one thread.
        let threads = if tracer.is_on() { 1 } else { self.workers.len().min(frame.tiles.len()) };
        let [first, others @ ..] = &mut self.workers[..threads] else { return Ok(()) };
        first.opened.clear();
        std::thread::scope(|scope| {
            for worker in others {
                scope.spawn(|| worker.take_tiles(&frame, &mut Silent));
            }
            let outcome = first.take_tiles(&frame, tracer);
            // If the run was stopped, no other thread begins another tile.
            frame.next_tile.store(frame.tiles.len(), Ordering::Relaxed);
            outcome
        })?;
        tracer.emit(|| {
            first.opened.sort_unstable();
            first.opened.dedup();
            let culled = view.world().face_count()
                - first.opened.iter().map(|&node| self.octree.own_face_count(node)).sum::<u32>();
            Event::Note(
                Phrase::new("All tiles are done. No tile had to transform {} of the faces.")
                    .with(culled)
                    .counting("faces_culled", culled),
            )
        })
    }

    fn octree(&self) -> Option<Arc<Octree>> {
        Some(Arc::clone(&self.octree))
    }

    fn bytes(&self) -> usize {
        let worker = |worker: &Worker| worker.projector.bytes() + worker.tile.bytes() + bytes_of(&worker.bin);
        self.octree.bytes() + self.workers.iter().map(worker).sum::<usize>()
    }
}

/// What the threads share.
struct Frame<'a> {
    view: &'a View,
    octree: &'a Octree,
    /// Each tile with its part of each row of the picture.
    tiles: Vec<(Rect, Mutex<Vec<&'a mut [Sample]>>)>,
    next_tile: AtomicUsize,
}

impl<'a> Frame<'a> {
    fn new(view: &'a View, octree: &'a Octree, target: &'a mut Target) -> Self {
        let frame = view.frame();
        // Small pictures get small tiles, so that there are some to watch.
        let width = (frame.width().max(frame.height()) / 6).next_power_of_two().clamp(16, Tile::MAX_WIDTH);
        let height = width.min(Tile::MAX_HEIGHT);
        let mut tiles = Vec::new();
        let bands = target.samples_mut().chunks_mut(usize::from(frame.width()) * usize::from(height));
        for (band, y) in bands.zip(frame.rows().step_by(height.into())) {
            let mut rows: Vec<_> =
                band.chunks_mut(frame.width().into()).map(|row| row.chunks_mut(width.into())).collect();
            for x in frame.columns().step_by(width.into()) {
                let area = Rect::new(x..x + width, y..y + height).intersect(frame);
                tiles.push((area, Mutex::new(rows.iter_mut().filter_map(Iterator::next).collect())));
            }
        }
        Self { view, octree, tiles, next_tile: AtomicUsize::new(0) }
    }
}

#[derive(Default)]
struct Worker {
    projector: Projector,
    tile: Tile,
    bin: Vec<Binned>,
    children: Vec<(NodeId, Option<ScreenBox>)>,
    /// For the counters alone.
    opened: Vec<NodeId>,
}

impl Worker {
    fn take_tiles(&mut self, frame: &Frame, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let root = frame.octree.root();
        let root_box = frame.octree.project(root, frame.view);
        self.children.clear();
        while let Some((area, rows)) = frame.tiles.get(frame.next_tile.fetch_add(1, Ordering::Relaxed)) {
            tracer.enter(|| Event::TileStarted(*area))?;
            tracer.phase("clear");
            self.tile.begin(*area);
            tracer.phase("walk_octree");
            self.visit(frame, root, root_box, tracer)?;
            tracer.phase("copy_out");
            self.tile.copy_to(&mut rows.lock().unwrap_or_else(PoisonError::into_inner));
            tracer.leave();
        }
        Ok(())
    }

    fn visit(
        &mut self,
        frame: &Frame,
        node: NodeId,
        seen: Option<ScreenBox>,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        let Some(seen) = seen.filter(|seen| !seen.area.intersect(self.tile.area()).is_empty()) else { return Ok(()) };
        tracer.enter(|| Event::visited(node, Some(seen), frame.view))?;
        if self.tile.hides(seen.area, seen.nearest) {
            tracer.emit(|| Event::OctreeNodeCulled {
                node,
                faces: frame.octree.face_count(node),
                why: Cull::Hidden,
            })?;
        } else {
            tracer.emit(|| Event::OctreeNodeOpened {
                node,
                faces: frame.octree.own_face_count(node),
                remembered: false,
            })?;
            self.draw_own_faces(frame, node, tracer)?;
            let waiting = self.children.len();
            frame.octree.push_children(node, frame.view, &mut self.children);
            for index in (waiting..self.children.len()).rev() {
                let (child, seen) = self.children[index];
                self.visit(frame, child, seen, tracer)?;
            }
            self.children.truncate(waiting);
        }
        tracer.leave();
        Ok(())
    }

    fn draw_own_faces(&mut self, frame: &Frame, node: NodeId, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let Some((copy, faces)) = frame.octree.own_faces(node) else { return Ok(()) };
        self.opened.extend(tracer.is_on().then_some(node));
        let resumed = tracer.phase("transform_and_bin");
        self.bin.clear();
        self.projector.each_polygon_within(
            frame.view,
            &copy,
            faces,
            self.tile.area(),
            #[inline(always)]
            |polygon| {
                let area = polygon.bounds.intersect(self.tile.area());
                if polygon.stamp().is_none() && self.tile.is_known_to_hide(area, polygon.nearest) {
                    return tracer.emit(|| Event::PolygonRejected(polygon.id));
                }
                if tracer.is_on() {
                    tracer.enter(|| Event::started(polygon))?;
                    self.tile.announce(polygon, tracer)?;
                    tracer.leave();
                }
                match polygon.stamp_within(area) {
                    Some(stamp) => self.tile.stamp(polygon, stamp),
                    None => Tile::bin(polygon, area, &mut self.bin),
                }
                if tracer.is_on() {
                    // To be stepped, the bin is drawn one polygon at a time.
                    self.tile.draw(&self.bin);
                    self.bin.clear();
                }
                Ok(())
            },
        )?;
        tracer.phase("draw");
        self.tile.draw(&self.bin);
        tracer.phase(resumed);
        Ok(())
    }
}
