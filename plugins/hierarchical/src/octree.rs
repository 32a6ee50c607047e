//! The Z-pyramid with an octree: a node whose box is hidden is skipped, and its faces are never transformed.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use zstep_api::{
    About, Capability, Choice, Counter, Cull, Depth, Event, NodeId, Octree, Options, PhaseGroup, Projector, Pyramid,
    Refusal, ScreenBox, Silent, Steppable, Stop, Structure, Target, Tracer, View, World,
};

use crate::descent::TestedBox;
use crate::zbuffer::{PolygonTest, Update, ZBuffer};

const PSEUDOCODE: &str = "
${tree: | // a node is a cube of 8 octants}
${temporal: | draw last frame's nodes first} @OctreeNodeOpened:remembered
visit(node):${=node}            @OctreeNodeVisited
  if no pixel: return${=outside} @OctreeNodeCulled:outside
  if box_hidden(its cell):${=hidden}
    return  // cull it${=culled} @OctreeNodeCulled
  draw each face of its own     @OctreeNodeOpened @FaceSkipped
    ${back_faces: | but none with N·V < 0} ${=facing} @FaceSkipped:back
  ${update: update the pyramid there | lift each written pixel | reread their whole subtrees | rebuild every ${#batch} polygons} @PyramidUpdated
  ${order: visit | queue} children, near first
box_hidden(cell):${=box_nearest}
  if nearest ${farther} cell.farthest:${=box_farthest}
    return true                 @QuadtreeNodeRejected:box
  ${cull: if a pixel: return false | return false} @QuadtreeNodePassed:box
  ${cull: return all quarters hidden | } @QuadtreeNodeSplit:box";

/// For a test that draws no spans of its own.
const EARLY_SPANS: &str = " @SpanDrawn\nvisit(node)";

pub struct WithOctree<P> {
    octree: Arc<Octree>,
    update: Update,
    fine_cull: bool,
    near_first: bool,
    temporal: bool,
    projector: Projector,
    pyramid: Pyramid,
    /// The nodes whose faces won a pixel in this frame.
    visible: Vec<NodeId>,
    test: PhantomData<P>,
}

impl<P: PolygonTest> Steppable for WithOctree<P> {
    fn about() -> About {
        let summary = format!("Culls octree nodes against a Z-pyramid, and {}.", P::SUMMARY);
        let cull = "The test for a node's box: a descent of the pyramid, or one test at the smallest cell around it.";
        let order =
            "The order of the nodes: depth first with near children first, or level by level, which culls far less.";
        let temporal = "Whether to begin with the nodes that were visible in the frame before.";
        let tree = "Tight boxes, with up to 16 children to a node; or the textbook's octree, where a cube is halved \
            into octants and a face that straddles a cut stays in the node.";
        let draws_spans = P::PSEUDOCODE.contains("@SpanDrawn");
        let walk = if draws_spans { PSEUDOCODE.into() } else { PSEUDOCODE.replace("\nvisit(node)", EARLY_SPANS) };
        let about = About::new(&format!("octree-{}", P::NAME), &format!("Octree + pyramid, {}", P::TITLE), &summary)
            .family("Octree and Z-pyramid")
            .alias(&format!("{}Comp", P::ALIAS))
            .pseudocode(&(walk + P::PSEUDOCODE))
            .option(Choice::words("cull", &["fine", "basic"], cull))
            .option(Choice::words("order", &["near-first", "breadth-first"], order))
            .option(Choice::words("temporal", &["off", "on"], temporal))
            .option(Choice::words("tree", &["tight", "textbook"], tree))
            .capabilities(&[Capability::ZPyramid, Capability::PixelDescent, Capability::OctreeWalk])
            .phases(PhaseGroup::Culling, &["walk_octree", "test_polygons", "update_pyramid"])
            .shows(Structure::Pyramid, "Z-pyramid")
            .shows(Structure::Octree, "Octree")
            .counters(&[Counter::OctreeNodes, Counter::Faces, Counter::PyramidTests, Counter::PixelsWritten]);
        Update::choices().into_iter().fold(about, About::option)
    }

    fn prepare(world: &World, options: &Options) -> Result<Self, Refusal> {
        let octree = if options.get("tree") == "textbook" { Octree::textbook(world) } else { Octree::new(world) };
        Ok(Self {
            octree: Arc::new(octree),
            update: Update::from_options(options),
            fine_cull: options.get("cull") == "fine",
            near_first: options.get("order") == "near-first",
            temporal: options.get("temporal") == "on",
            projector: Projector::default(),
            pyramid: Pyramid::default(),
            visible: Vec::new(),
            test: PhantomData,
        })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let remembered = if self.temporal { std::mem::take(&mut self.visible) } else { Vec::new() };
        self.visible.clear();
        let mut walk = Walk::<P> {
            octree: &self.octree,
            zbuffer: ZBuffer::new(view, target, &mut self.pyramid, self.update),
            projector: &mut self.projector,
            fine_cull: self.fine_cull,
            visible: &mut self.visible,
            children: Vec::new(),
            drawn_early: FxHashSet::default(),
            faces_drawn_early: FxHashMap::default(),
            test: PhantomData,
        };
        tracer.phase("walk_octree");
        walk.draw_early(&remembered, tracer)?;
        let root = (self.octree.root(), self.octree.project(self.octree.root(), view));
        if self.near_first { walk.near_first(root, tracer) } else { walk.breadth_first(root, tracer) }?;
        if self.temporal { walk.forget_the_hidden() } else { Ok(()) }
    }

    fn octree(&self) -> Option<Arc<Octree>> {
        Some(Arc::clone(&self.octree))
    }

    fn remembers_frames(&self) -> bool {
        self.temporal
    }

    fn bytes(&self) -> usize {
        self.octree.bytes() + self.projector.bytes() + self.pyramid.bytes()
    }
}

/// A node and what its box can reach, unless that is outside the view.
type Projected = (NodeId, Option<ScreenBox>);

struct Walk<'a, P> {
    octree: &'a Octree,
    zbuffer: ZBuffer<'a>,
    projector: &'a mut Projector,
    fine_cull: bool,
    visible: &'a mut Vec<NodeId>,
    /// A stack of the children that wait for their turn.
    children: Vec<Projected>,
    drawn_early: FxHashSet<NodeId>,
    /// For the counters alone: how many faces under each node were drawn early, and so cannot be culled.
    faces_drawn_early: FxHashMap<NodeId, u32>,
    test: PhantomData<P>,
}

impl<P: PolygonTest> Walk<'_, P> {
    fn near_first(&mut self, node: Projected, tracer: &mut impl Tracer) -> Result<(), Stop> {
        if self.visit(node, tracer)? {
            let waiting = self.children.len();
            self.octree.push_children(node.0, self.zbuffer.view, &mut self.children);
            while let Some(child) = (self.children.len() > waiting).then(|| self.children.pop()).flatten() {
                self.near_first(child, tracer)?;
            }
        }
        tracer.leave();
        Ok(())
    }

    fn breadth_first(&mut self, root: Projected, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            if self.visit(node, tracer)? {
                self.octree.push_children(node.0, self.zbuffer.view, &mut self.children);
                queue.extend(self.children.drain(..).rev());
            }
            tracer.leave();
        }
        Ok(())
    }

    /// Enters a node, culls it or draws its own faces, and tells whether its children are to be visited.
    fn visit(&mut self, (node, seen): Projected, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        tracer.enter(|| {
            let told = seen.map(|mut seen| {
                seen.nearest = self.told_nearest(&seen);
                seen
            });
            Event::visited(node, told, self.zbuffer.view)
        })?;
        let culled = match seen {
            None => Some(Cull::Outside),
            Some(seen) if seen.area.is_empty() => Some(Cull::NoPixel),
            Some(seen) => self.is_hidden(&seen, tracer)?.then_some(Cull::Hidden),
        };
        if let Some(why) = culled {
            let faces = || self.octree.face_count(node) - self.faces_drawn_early.get(&node).unwrap_or(&0);
            tracer.emit(|| Event::OctreeNodeCulled { node, faces: faces(), why })?;
            return Ok(false);
        }
        let own_faces = if self.drawn_early.contains(&node) { 0 } else { self.octree.own_face_count(node) };
        tracer.emit(|| Event::OctreeNodeOpened { node, faces: own_faces, remembered: false })?;
        if own_faces > 0 {
            self.draw_own_faces::<true>(node, tracer)?;
        }
        Ok(true)
    }

    /// A student works out a cube's own depth. A tight box is only known by the bound that is tested.
    fn told_nearest(&self, seen: &ScreenBox) -> Depth {
        if self.octree.is_textbook() { seen.front } else { seen.nearest }
    }

    fn is_hidden(&mut self, seen: &ScreenBox, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        let tested = TestedBox::new(seen, self.told_nearest(seen));
        if self.fine_cull {
            tested.is_hidden(&mut self.zbuffer, tracer)
        } else {
            tested.is_hidden_at_once(&self.zbuffer, tracer)
        }
    }

    fn draw_own_faces<const TESTED: bool>(&mut self, node: NodeId, tracer: &mut impl Tracer) -> Result<(), Stop> {
        let resumed = tracer.phase("test_polygons");
        let mut won = false;
        for (copy, faces) in self.octree.own_patches(node) {
            self.projector.each_polygon_of(
                self.zbuffer.view,
                &copy,
                faces,
                tracer,
                #[inline(always)]
                |polygon, tracer| {
                    won |= self.zbuffer.submit::<P, TESTED>(polygon, tracer)?;
                    Ok(())
                },
            )?;
        }
        tracer.phase(resumed);
        self.visible.extend(won.then_some(node));
        self.zbuffer.catch_up(tracer)
    }

    /// Temporal coherence: what was visible a frame ago probably still is, and hides most of the rest.
    fn draw_early(&mut self, nodes: &[NodeId], tracer: &mut impl Tracer) -> Result<(), Stop> {
        let update = std::mem::replace(&mut self.zbuffer.update, Update::Suspended);
        for &node in nodes {
            let faces = self.octree.own_face_count(node);
            tracer.enter(|| Event::OctreeNodeOpened { node, faces, remembered: true })?;
            // The pyramid is still empty, so a test against it would be wasted.
            self.draw_own_faces::<false>(node, tracer)?;
            tracer.leave();
            self.drawn_early.insert(node);
            if tracer.is_on() {
                for above in self.octree.path(node) {
                    *self.faces_drawn_early.entry(above).or_default() += faces;
                }
            }
        }
        self.zbuffer.update = update;
        self.zbuffer.rebuild(tracer)
    }

    /// A node may have won a pixel only to lose it later. Kept, it would be drawn early in every frame from now on.
    fn forget_the_hidden(&mut self) -> Result<(), Stop> {
        let mut kept = Vec::new();
        for node in self.visible.drain(..) {
            if let Some(seen) = self.octree.project(node, self.zbuffer.view).filter(|seen| !seen.area.is_empty())
                && !TestedBox::new(&seen, seen.nearest).is_hidden(&mut self.zbuffer, &mut Silent)?
            {
                kept.push((seen.distance, node));
            }
        }
        kept.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.visible.extend(kept.into_iter().map(|(_, node)| node));
        Ok(())
    }
}
