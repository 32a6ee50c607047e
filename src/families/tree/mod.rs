//! A tree of the plugin's own. Its nodes share one index with the octree's.

mod index;
mod nodes;

pub use index::{NodeKey, NodeStatus, Tree, fate, fate_in_words};
use zstep_api::{Event, Kind, NodeFate, TreeNode};

use super::common::{Facts, Family, KeyStep, Lane, Present, Recording, Sentence, say};
use crate::text::pluralize;

pub const FAMILY: Family = Family {
    kinds: &[Kind::TreeNode],
    lane: |event| match fate(event) {
        Some(NodeFate::Culled | NodeFate::Outside) => Lane::NodeCulled,
        Some(NodeFate::Split) => Lane::Unsure,
        _ => Lane::NodeVisited,
    },
    key_step: |event| match fate(event)? {
        NodeFate::Culled => Some(KeyStep::Cull),
        NodeFate::Split => Some(KeyStep::Split),
        _ => None,
    },
    heap_bytes: |_| size_of::<TreeNode>() + Tree::BYTES_A_NODE,
    index,
    label: |narrator, event, _| {
        let Event::TreeNode { node, .. } = event else { return None };
        narrator.given_name(event).or_else(|| Some(format!("node {}", node.id)))
    },
    sentence: |narrator, event, _, _| {
        let name = narrator.label(event);
        let fate = fate_in_words(fate(event)?);
        Some(say!("In the tree, {name} ", "is {fate}", "."))
    },
    value,
    area: |present, _| present.node_area(present.present_node()?),
    facts: |event| Facts::culling(fate(event) == Some(NodeFate::Culled)),
    ..Family::DEFAULT
};

fn index(recording: &mut Recording, event: &Event, step: u32) {
    recording.nodes.push(step);
    if matches!(event, Event::TreeNode { node, .. } if node.area.is_some()) {
        recording.marks.push(step);
    }
}

fn value(present: &Present, name: &str) -> Option<Sentence> {
    match name {
        "node" => Some(present.node_name(present.present_node()?).into()),
        "faces" => Some(pluralize(present.node_faces(present.present_node()?)?, "face").into()),
        _ => None,
    }
}
