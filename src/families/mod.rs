//! What events mean. Each family has a folder that owns its kinds of event: their state, counters, lane, sentences
//! and values for the pseudocode. Nothing here records, seeks or draws.

mod blocks;
mod common;
mod cuts;
mod edge_function;
mod faces;
mod fold;
mod list;
mod notes;
mod octree;
mod pyramid;
mod ray;
mod scan_line;
mod show;
mod spans;
mod tree;

pub use blocks::failed_runs;
pub use common::{
    CHUNK, Entry, Facts, History, Hit, KeyStep, Lane, Ledger, Narrator, Outcome, PixelWatch, Present, Reading,
    Recording, Sentence, Sighting, State, Step, StepList, Tally, Working, covering, present_polygon,
};
pub use edge_function::{barycentric, stored_depth};
pub use faces::{Facing, Transformed, vertices_in_world, whole_faces};
pub use fold::has_parts;
pub use list::FAMILIES;
pub use octree::Placement;
pub use pyramid::{CellChange, CellTest, Subject, candidate_nearest, descent, marked_cells};
pub use scan_line::{
    ActiveEdge, ActivePolygon, Piercing, Scan, classified_edge, middle, present_edge, present_pair, retires,
    splits_on_row,
};
pub use show::{case_of, facts_of, has_motion, key_step, lane_of, present_area, whereabouts};
pub use spans::{PixelTest, present_span};
pub use tree::{NodeKey, NodeStatus, Tree, fate, fate_in_words};
