//! Building the tree. No camera affects it.

use zstep_api::internal::Side;
use zstep_api::internal::give_way;
use zstep_api::{Stop, Tracer, World, bytes_of};

use super::choose::{self, Chosen};
use super::piece::Piece;
use super::steps::{self, Lists};
use super::tree::{Node, Parent, Root, Tree};
use crate::budget::Budget;
use crate::common::FEW_FACES;

/// Polygons that all pass through each other can be cut into the cube of their number.
const MAX_CUTS: u64 = 1_000_000;

impl Tree {
    pub fn build(world: &World, root: Root, tracer: &mut impl Tracer) -> Result<Self, Stop> {
        let all = Piece::all_of(world);
        let tells_each = world.face_count() <= FEW_FACES;
        let mut budget = Budget::new(MAX_CUTS, all.len());
        let mut cut_count = 0;
        // For each whole polygon, the last number that a part of it has got.
        let mut last_numbers = vec![0; all.len()];
        let mut cuts = Vec::new();
        let mut nodes: Vec<Node> = Vec::new();
        // A tree can be too deep for recursion.
        let mut waiting: Vec<(Vec<Piece>, Parent)> = vec![(all, None)];

        while let Some((polygons, parent)) = waiting.pop() {
            if polygons.is_empty() {
                continue;
            }
            let index = nodes.len() as u32;
            match parent {
                Some((parent, true)) => nodes[parent as usize].front = Some(index),
                Some((parent, false)) => nodes[parent as usize].back = Some(index),
                None => {}
            }
            let chosen = if root == Root::First { choose::first(&polygons) } else { choose::best(&polygons) };
            tracer.enter(|| steps::chosen(index, parent, chosen, &polygons, root, tells_each))?;

            let mut lists = Lists::default();
            for (place, polygon) in polygons.into_iter().enumerate() {
                give_way();
                let Some(plane) = chosen.plane().filter(|_| !matches!(chosen, Chosen::Polygon(own, _) if own == place))
                else {
                    lists.here.push(polygon);
                    continue;
                };
                let side = polygon.place(&plane);
                if side == Side::Both {
                    let [front, back] = polygon.cut(&plane, &mut last_numbers[polygon.source as usize], &mut cuts);
                    lists.front.push(front);
                    lists.back.push(back);
                    cut_count += 1;
                }
                if tells_each {
                    tracer.emit(|| steps::placed(&polygon, side, &plane, &lists))?;
                }
                match side {
                    Side::Front => lists.front.push(polygon),
                    Side::Back => lists.back.push(polygon),
                    Side::On => lists.here.push(polygon),
                    Side::Both => {}
                }
            }
            if lists.here.len() > 1 && chosen.plane().is_some() {
                tracer.emit(|| steps::shared(index, parent, &lists.here))?;
            }
            tracer.leave();
            for piece in &lists.here {
                budget.finish(piece.cuts(&cuts).count());
            }
            if !budget.allows(cut_count) {
                return Err(Stop::Refused(format!(
                    "its planes cut so many faces that it gave up after {cut_count} cuts"
                )));
            }
            lists.here.shrink_to_fit();
            nodes.push(Node { plane: chosen.plane(), pieces: lists.here, front: None, back: None });
            waiting.extend([(lists.back, Some((index, false))), (lists.front, Some((index, true)))]);
        }
        let bytes = bytes_of(&nodes)
            + bytes_of(&cuts)
            + nodes.iter().flat_map(|node| &node.pieces).map(Piece::bytes).sum::<usize>();
        Ok(Self { nodes, cuts, bytes })
    }
}
