//! Building the tree. No camera affects it.

use zstep_api::internal::{Side, give_way};
use zstep_api::{Stop, Tracer, World, bytes_of};

use super::choose::{self, Chosen};
use super::piece::{Cut, Piece};
use super::steps::{self, Lists};
use super::tree::{MAX_RECURSION, Node, Parent, Root, Tree};
use crate::budget::Budget;
use crate::common::FEW_FACES;

/// Polygons that all pass through each other can be cut into the cube of their number.
const MAX_CUTS: u64 = 1_000_000;

pub fn tree_of(world: &World, root: Root, tracer: &mut impl Tracer) -> Result<Tree, Stop> {
    let polygons = Piece::all_of(world);
    let mut builder = Builder {
        tracer,
        root,
        nodes: Vec::new(),
        cuts: Vec::new(),
        last_numbers: vec![0; polygons.len()],
        budget: Budget::new(MAX_CUTS, polygons.len()),
        reports_each: world.face_count() <= FEW_FACES,
    };
    builder.build(polygons, None, 0)?;
    let Builder { nodes, cuts, .. } = builder;
    let in_pieces: usize = nodes.iter().flat_map(|node| &node.pieces).map(Piece::bytes).sum();
    Ok(Tree { bytes: bytes_of(&nodes) + bytes_of(&cuts) + in_pieces, nodes, cuts })
}

struct Builder<'a, T> {
    tracer: &'a mut T,
    root: Root,
    nodes: Vec<Node>,
    /// Each cut is here twice, once for each of its sides.
    cuts: Vec<Cut>,
    /// For each whole polygon, the last number that a part of it has got.
    last_numbers: Vec<u32>,
    budget: Budget,
    /// Whether each polygon's side has a step of its own.
    reports_each: bool,
}

impl<T: Tracer> Builder<'_, T> {
    fn build(&mut self, polygons: Vec<Piece>, parent: Parent, depth: u32) -> Result<(), Stop> {
        if polygons.is_empty() {
            return Ok(());
        }
        if depth == MAX_RECURSION {
            return self.build_without_recursion(polygons, parent);
        }
        // A node's plane parts the polygons, and each side gets a tree of its own.
        let (node, front, back) = self.add_node(polygons, parent)?;
        self.build(front, Some((node, true)), depth + 1)?;
        self.build(back, Some((node, false)), depth + 1)
    }

    /// Makes a node for some polygons. Returns its number, the polygons in front of its plane, and those behind.
    fn add_node(&mut self, polygons: Vec<Piece>, parent: Parent) -> Result<(u32, Vec<Piece>, Vec<Piece>), Stop> {
        // Choose the polygon whose plane the node takes.
        let node = self.nodes.len() as u32;
        let chosen = if self.root == Root::First { choose::first(&polygons) } else { choose::best(&polygons) };
        self.tracer.enter(|| steps::chosen(node, parent, chosen, &polygons, self.root, self.reports_each))?;
        let Lists { mut here, front, back } = self.partition(polygons, chosen)?;
        if here.len() > 1 && chosen.plane().is_some() {
            self.tracer.emit(|| steps::shared(node, parent, &here))?;
        }
        self.tracer.leave();

        // The polygons in the plane are finished. Give up if too few are, for the cuts made so far.
        for piece in &here {
            self.budget.finish(piece.cuts(&self.cuts).count());
        }
        let cuts = self.cuts.len() as u64 / 2;
        if !self.budget.allows(cuts) {
            return Err(Stop::Refused(format!("its planes cut so many faces that it gave up after {cuts} cuts")));
        }

        // Hang the node under its parent.
        here.shrink_to_fit();
        self.nodes.push(Node { plane: chosen.plane(), pieces: here, front: None, back: None });
        match parent {
            Some((parent, true)) => self.nodes[parent as usize].front = Some(node),
            Some((parent, false)) => self.nodes[parent as usize].back = Some(node),
            None => {}
        }
        Ok((node, front, back))
    }

    /// Puts each polygon in front of the chosen plane, behind it or in it.
    fn partition(&mut self, polygons: Vec<Piece>, chosen: Chosen) -> Result<Lists, Stop> {
        let Some(plane) = chosen.plane() else { return Ok(Lists { here: polygons, ..Lists::default() }) };
        let mut lists = Lists::default();
        for (place, polygon) in polygons.into_iter().enumerate() {
            give_way();
            if chosen.is_at(place) {
                lists.here.push(polygon);
                continue;
            }
            // One that has vertices on both sides is cut in two.
            let side = polygon.side_of(&plane);
            if side == Side::Both {
                let last_number = &mut self.last_numbers[polygon.source as usize];
                let [front, back] = polygon.cut(&plane, last_number, &mut self.cuts);
                lists.front.push(front);
                lists.back.push(back);
            }
            if self.reports_each {
                self.tracer.emit(|| steps::placed(&polygon, side, &plane, &lists))?;
            }
            match side {
                Side::Front => lists.front.push(polygon),
                Side::Back => lists.back.push(polygon),
                Side::On => lists.here.push(polygon),
                Side::Both => {}
            }
        }
        Ok(lists)
    }

    /// The same as [`Self::build`], with a list of the calls that are still to be made, the next one last.
    fn build_without_recursion(&mut self, polygons: Vec<Piece>, parent: Parent) -> Result<(), Stop> {
        let mut calls = vec![(polygons, parent)];
        while let Some((polygons, parent)) = calls.pop() {
            if !polygons.is_empty() {
                let (node, front, back) = self.add_node(polygons, parent)?;
                calls.extend([(back, Some((node, false))), (front, Some((node, true)))]);
            }
        }
        Ok(())
    }
}
