//! The BSP tree of Fuchs, Kedem and Naylor (1980). It is built once, in the world. For any eye, a walk from the far
//! side of each plane to the near side meets the polygons from back to front.

mod build;
mod choose;
mod piece;
mod steps;
mod tree;

use piece::{Cut, Piece};
use steps::Walk;
use tree::{Root, Tree};
use zstep_api::glam::{DVec2, dvec3};
use zstep_api::{
    About, Capability, Choice, Counter, Options, PhaseGroup, Polygon, Projector, Refusal, Silent, Steppable, Stop,
    Structure, Target, Tracer, View, World, bytes_of,
};

use crate::common::{FAMILY, limit_faces};
use crate::cut::{self, Side};

const PSEUDOCODE: &str = "
build(polygons):              ${=polygons}
  P = ${root: one that cuts few | the first of them} ${=root} @TreeNode:choose
  for each other polygon:     ${=placed}
    by its side of P's plane: ${=side}
      put it front, back or here       @Note:place @TreeNode:place
      if on both: cut it in two        @PolygonCut
  build(front); build(back)
project and clip each face             @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
walk(node):                   ${=walked}
  if the eye is in front:     ${=eye}  @TreeNode:side
    far, near = back, front
  else: far, near = front, back
  walk(far)
  paint its polygons          ${=painted} @TreeNode:own @FragmentStarted @SpanDrawn @Note:unseen
  walk(near)
";

pub struct Bsp {
    root: Root,
    tree: Tree,
    projector: Projector,
    /// In the order of their ids.
    polygons: Vec<Polygon>,
    sides: Vec<Side>,
}

/// What is left to do of the walk. A tree can be too deep for recursion.
enum Task {
    Visit(u32),
    PaintOwn(u32),
    Leave,
}

impl Steppable for Bsp {
    fn about() -> About {
        let summary =
            "Builds a tree of the polygons' planes once, and walks it from the far side of the eye to the near.";
        let help =
            "Which polygon a node takes: one whose plane cuts few others, or the first in the file, as exercises do.";
        About::new("bsp", "BSP tree", summary)
            .family(FAMILY)
            .inexact()
            .pseudocode(PSEUDOCODE)
            .option(Choice::words("root", &["best", "first"], help))
            .capabilities(&[Capability::TreeOrder])
            .phases(PhaseGroup::Ordering, &["walk_tree"])
            .own_counter("nodes_walked", "Nodes walked")
            .extra_work("polygons_cut", "Cuts")
            .shows(Structure::Tree, "BSP tree")
            .shows(Structure::Lists, "Lists")
            .counters(&[Counter::Spans, Counter::PixelsWritten])
    }

    fn prepare(world: &World, options: &Options) -> Result<Self, Refusal> {
        let root = if options.get("root") == "first" { Root::First } else { Root::Best };
        limit_faces(world, 200)?;
        if root == Root::First {
            limit_faces(world, 20).map_err(|Refusal(cause)| Refusal(format!("with root=first {cause}")))?;
        }
        let tree = Tree::build(world, root, &mut Silent).map_err(|stop| Refusal(stop.to_string()))?;
        Ok(Self { root, tree, projector: Projector::default(), polygons: Vec::new(), sides: Vec::new() })
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        // The same tree again, so that its building can be stepped.
        if tracer.is_on() {
            self.tree = Tree::build(view.world(), self.root, tracer)?;
        }
        self.polygons.clear();
        self.projector.each_polygon(view, tracer, |polygon, _| {
            self.polygons.push(polygon.clone());
            Ok(())
        })?;

        let mut walk = Walk::new(view);
        let mut tasks = Vec::from_iter(self.tree.nodes.first().map(|_| Task::Visit(0)));
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(index) => {
                    tracer.phase("walk_tree");
                    let node = &self.tree.nodes[index as usize];
                    let eye = node.plane.map_or(0.0, |plane| plane.of_eye(view));
                    let (far, near) = if eye > 0.0 { (node.back, node.front) } else { (node.front, node.back) };
                    tracer.enter(|| walk.visited(index, node, eye))?;
                    tasks.push(Task::Leave);
                    tasks.extend(near.map(Task::Visit));
                    tasks.push(Task::PaintOwn(index));
                    tasks.extend(far.map(Task::Visit));
                }
                Task::PaintOwn(index) => {
                    tracer.phase("draw");
                    let node = &self.tree.nodes[index as usize];
                    tracer.emit(|| walk.own_turn(index, node))?;
                    // Polygons in one plane tie, and then the lower face number must end up on top.
                    for piece in node.pieces.iter().rev() {
                        let polygons = polygons_of(piece, &self.polygons);
                        let sides = |polygon| piece.cuts(&self.tree.cuts).map(move |cut| seen_side(cut, polygon, view));
                        let has_pixels = |polygon| cut::has_pixels(polygon, &sides(polygon).collect::<Vec<_>>());
                        tracer.enter(|| walk.painted(piece, polygons.iter().any(has_pixels)))?;
                        for polygon in polygons {
                            self.sides.clear();
                            self.sides.extend(sides(polygon));
                            cut::paint(polygon, &self.sides, target, tracer)?;
                        }
                        tracer.leave();
                    }
                }
                Task::Leave => tracer.leave(),
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.tree.bytes + self.projector.bytes() + bytes_of(&self.polygons)
    }
}

/// The projections of what a piece was cut from. A camera may split even a flat face into several.
fn polygons_of<'a>(piece: &Piece, polygons: &'a [Polygon]) -> &'a [Polygon] {
    let id = piece.id.polygon;
    let from_it = &polygons[polygons.partition_point(|polygon| polygon.id < id)..];
    let is_of_it = |polygon: &&Polygon| polygon.id.face == id.face && (id.piece == 0 || polygon.id == id);
    &from_it[..from_it.iter().take_while(is_of_it).count()]
}

/// The part of the picture in which a polygon is on one side of a plane.
fn seen_side(&Cut { plane, is_front, .. }: &Cut, polygon: &Polygon, view: &View) -> Side {
    let depth = view.linear_plane(polygon);
    let at_eye = plane.at(view.camera().eye);
    // The plane's value at the polygon's point. In perspective it is divided by the distance, which makes it linear.
    let value = |x: f64, y: f64| {
        let line = view.sight_line(DVec2::new(x, y));
        let linear = depth.dot(dvec3(x, y, 1.0));
        if view.is_perspective() {
            plane.normal.dot(line.direction) - at_eye * linear
        } else {
            at_eye + plane.normal.dot(line.start + line.direction * linear)
        }
    };
    const STEP: f64 = 1024.0;
    let origin = value(0.0, 0.0);
    let line = dvec3((value(STEP, 0.0) - origin) / STEP, (value(0.0, STEP) - origin) / STEP, origin);
    Side { line, is_positive: is_front }
}
