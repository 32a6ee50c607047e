//! Walking the tree for one eye, and painting from back to front.

use zstep_api::glam::{DVec2, dvec3};
use zstep_api::{Polygon, Stop, Target, Tracer, View};

use super::piece::{Cut, Piece};
use super::steps::WalkSteps;
use super::tree::{MAX_RECURSION, Tree};
use crate::cut::{self, Side};

pub struct Walk<'a, T> {
    pub tracer: &'a mut T,
    pub tree: &'a Tree,
    /// The projected faces, in the order of their ids.
    pub polygons: &'a [Polygon],
    pub view: &'a View,
    pub target: &'a mut Target,
    pub steps: WalkSteps<'a>,
}

impl<T: Tracer> Walk<'_, T> {
    pub fn walk(&mut self, node: Option<u32>, depth: u32) -> Result<(), Stop> {
        let Some(node) = node else { return Ok(()) };
        if depth == MAX_RECURSION {
            return self.walk_without_recursion(node);
        }
        // Nothing on the far side of the plane can hide what is in it, and neither can hide the near side.
        let (far, near) = self.far_and_near(node)?;
        self.walk(far, depth + 1)?;
        self.paint(node)?;
        self.walk(near, depth + 1)?;
        self.tracer.leave();
        Ok(())
    }

    /// Enters a node's step, and tells its sides apart. The near side is the one that the eye is on.
    fn far_and_near(&mut self, index: u32) -> Result<(Option<u32>, Option<u32>), Stop> {
        self.tracer.phase("walk_tree");
        let node = &self.tree.nodes[index as usize];
        let eye = node.plane.map_or(0.0, |plane| plane.of_eye(self.view));
        self.tracer.enter(|| self.steps.visited(index, node, eye))?;
        Ok(if eye > 0.0 { (node.back, node.front) } else { (node.front, node.back) })
    }

    /// Paints a node's own polygons over whatever is there.
    fn paint(&mut self, index: u32) -> Result<(), Stop> {
        self.tracer.phase("draw");
        let node = &self.tree.nodes[index as usize];
        self.tracer.emit(|| self.steps.own_turn(index, node))?;
        // Polygons in one plane tie, and then the lower face number must end up on top.
        for piece in node.pieces.iter().rev() {
            // A part is painted as its whole polygon, kept to its own side of each cut that made it.
            let polygons = polygons_of(piece, self.polygons);
            let sides = |polygon| -> Vec<Side> {
                piece.cuts(&self.tree.cuts).map(|cut| seen_side(cut, polygon, self.view)).collect()
            };
            let has_pixels = |polygon| cut::has_pixels(polygon, &sides(polygon));
            self.tracer.enter(|| self.steps.painted(piece, polygons.iter().any(has_pixels)))?;
            for polygon in polygons {
                cut::paint(polygon, &sides(polygon), self.target, self.tracer)?;
            }
            self.tracer.leave();
        }
        Ok(())
    }

    /// The same as [`Self::walk`], with a list of the calls that are still to be made, the next one last.
    fn walk_without_recursion(&mut self, node: u32) -> Result<(), Stop> {
        enum Call {
            Walk(Option<u32>),
            Paint(u32),
            Leave,
        }
        let mut calls = vec![Call::Walk(Some(node))];
        while let Some(call) = calls.pop() {
            match call {
                Call::Walk(None) => {}
                Call::Walk(Some(node)) => {
                    let (far, near) = self.far_and_near(node)?;
                    calls.extend([Call::Leave, Call::Walk(near), Call::Paint(node), Call::Walk(far)]);
                }
                Call::Paint(node) => self.paint(node)?,
                Call::Leave => self.tracer.leave(),
            }
        }
        Ok(())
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
