//! The octree that a plugin publishes: it is built, and its nodes are visited, and then culled or opened.

mod building;
mod names;
mod sentences;
mod working;

pub use building::Placement;
use zstep_api::Event::{OctreeItemPlaced, OctreeNodeBuilt, OctreeNodeCulled, OctreeNodeOpened, OctreeNodeVisited};
use zstep_api::{About, Built, Counter, Cull, Event, Kind, View};

use super::common::{
    Facts, Family, Fate, KeyStep, Lane, Narrator, Outcome, PixelWatch, Present, Reading, Sentence, Tally, answer,
};
use super::pyramid::{Candidate, Subject, descent};
use crate::text::pluralize;

pub const FAMILY: Family = Family {
    kinds: &[
        Kind::OctreeNodeVisited,
        Kind::OctreeNodeCulled,
        Kind::OctreeNodeOpened,
        Kind::OctreeNodeBuilt,
        Kind::OctreeItemPlaced,
    ],
    lane: |event| match event {
        OctreeNodeCulled { .. } => Lane::NodeCulled,
        OctreeNodeBuilt { .. } | OctreeItemPlaced { .. } => Lane::Classify,
        _ => Lane::NodeVisited,
    },
    key_step: |event| matches!(event, OctreeNodeCulled { why: Cull::Hidden, .. }).then_some(KeyStep::Cull),
    index: |recording, event, step| {
        if let OctreeNodeVisited { .. } | OctreeNodeOpened { remembered: true, .. } | OctreeNodeBuilt { .. } = event {
            recording.nodes.push(step);
        }
        if let OctreeNodeBuilt { .. } | OctreeItemPlaced { .. } = event {
            recording.last_building = Some(step as usize);
        }
    },
    apply: |state, event| {
        if let OctreeNodeVisited { node, area, nearest } = *event {
            state.ledger.candidate = Some(Candidate::new(Subject::Node(node), state.ledger.at, area, nearest));
        }
    },
    count,
    readings,
    follow,
    label: |narrator, event, _| match *event {
        OctreeNodeVisited { node, .. } | OctreeNodeOpened { node, remembered: true, .. } => {
            Some(narrator.node_name(node))
        }
        OctreeNodeBuilt { node, .. } => Some(format!("build {}", narrator.node_name(node))),
        OctreeItemPlaced { .. } => Some(format!("place {}", Placement::of(narrator, event)?.name)),
        OctreeNodeOpened { .. } => Some("open node".into()),
        _ => Some("cull node".into()),
    },
    sentence: Narrator::tell_octree,
    case: |event, _| match event {
        OctreeNodeCulled { why: Cull::Outside | Cull::NoPixel, .. } => Some("outside"),
        OctreeNodeOpened { remembered: true, .. } => Some("remembered"),
        OctreeNodeBuilt { outcome: Built::Few | Built::TooSmall, .. } => Some("leaf"),
        OctreeNodeBuilt { outcome: Built::Together, .. } => Some("together"),
        OctreeNodeBuilt { outcome: Built::Shared, .. } => Some("shared"),
        OctreeItemPlaced { node, from, .. } if node == from => Some("stays"),
        _ => None,
    },
    value,
    working: working::working,
    facts: |event| match *event {
        OctreeNodeCulled { node, why, .. } => Facts { node: Some(node), ..Facts::culling(why == Cull::Hidden) },
        OctreeNodeVisited { node, .. } | OctreeNodeOpened { node, .. } | OctreeNodeBuilt { node, .. } => {
            Facts { node: Some(node), ..Facts::default() }
        }
        _ => Facts::default(),
    },
    ..Family::DEFAULT
};

fn count(tally: &mut Tally, event: &Event) {
    match *event {
        OctreeNodeCulled { faces, why, .. } => {
            let fate = match why {
                Cull::Outside => Fate::Outside,
                Cull::NoPixel => Fate::NoPixel,
                _ => Fate::Culled,
            };
            tally.faces[fate as usize] += u64::from(faces);
        }
        _ => tally.is_testing_box = matches!(event, OctreeNodeVisited { .. }),
    }
}

fn readings(tally: &Tally, _: &About, _: &View) -> Vec<Reading> {
    vec![
        Reading::new(Counter::OctreeNodes, "nodes_visited", "Nodes visited", tally.nodes_visited()),
        Reading::new(Counter::OctreeNodes, "nodes_culled", "Nodes skipped", tally.steps.of(Kind::OctreeNodeCulled)),
    ]
}

fn follow(watch: &mut PixelWatch, event: &Event) {
    match *event {
        OctreeNodeVisited { .. } => watch.tested_entry = None,
        OctreeNodeCulled { node, .. } => {
            for place in watch.under.get(&node).cloned().unwrap_or_default() {
                watch.suggest(place, Outcome::Culled { node });
            }
        }
        _ => {}
    }
}

fn value(present: &Present, name: &str) -> Option<Sentence> {
    let is_box = present.state.ledger.open_candidate().is_some_and(Candidate::is_node);
    let text = match (name, present.event()?) {
        ("outside", OctreeNodeCulled { why, .. }) => answer(*why != Cull::Hidden),
        ("outside", _) if is_box && !descent(present).is_empty() => answer(false),
        ("hidden", OctreeNodeCulled { why: Cull::Hidden, .. }) => answer(true),
        ("hidden", OctreeNodeOpened { remembered: false, .. }) => answer(false),
        ("culled", OctreeNodeCulled { faces, why: Cull::Hidden, .. }) => pluralize(*faces, "face"),
        _ => return None,
    };
    Some(text.into())
}

impl Tally {
    pub fn nodes_visited(&self) -> u64 {
        self.steps.of(Kind::OctreeNodeVisited)
    }
}

impl Present {
    /// A face's life: those of the steps that are about it, or that cull it.
    pub fn life_of(&self, face: u32, among: std::ops::Range<usize>) -> impl Iterator<Item = usize> {
        let above = self.narrator.octree.as_ref().map_or(Vec::new(), |octree| octree.path(octree.holder_of(face)));
        let concerns = move |event: &Event| match event {
            Event::OctreeNodeCulled { node, .. } => above.contains(node),
            Event::OctreeNodeOpened { node, .. } => above.last() == Some(node),
            Event::FacesCulled { faces, .. } => faces.contains(&face),
            _ => event.polygon().is_some_and(|polygon| polygon.face == face),
        };
        self.steps.range(among).filter(move |(_, step)| concerns(&step.event)).map(|(number, _)| number)
    }
}
