//! Fixed ids for scripts, apart from the labels that people read.

/// What a counter or a phase is called. JSON uses the id, so the label can be reworded freely.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub id: String,
    pub label: &'static str,
}

/// The ids of the counters and phases that this project's own plugins report, with their labels.
const LABELS: &[(&str, &str)] = &[
    ("areas_empty", "Areas empty"),
    ("areas_filled", "Areas filled"),
    ("areas_split", "Areas split"),
    ("areas_with_one_polygon", "Areas with one polygon"),
    ("faces_culled", "Faces culled"),
    ("faces_outside", "Faces outside"),
    ("faces_with_no_pixel", "Faces with no pixel"),
    ("nodes_walked", "Nodes walked"),
    ("order_tests", "Tests made"),
    ("polygons_cut", "Cuts"),
    ("polygons_moved", "Moves"),
    ("polygons_sorted", "Polygons sorted"),
    ("build_tables", "build tables"),
    ("cast_rays", "cast rays"),
    ("copy_out", "copy out"),
    ("program_and_pipe", "program and pipe"),
    ("test_order", "test the order"),
    ("test_polygons", "test polygons"),
    ("update_pyramid", "update pyramid"),
    ("walk_octree", "walk octree"),
    ("walk_tree", "walk the tree"),
    ("write_polygons", "write polygons"),
];

impl Name {
    /// The name of what a plugin reports: one of the ids above, or else words that serve as both id and label.
    pub fn reported(words: &'static str) -> Self {
        let known = LABELS.iter().find(|(id, _)| *id == words);
        Self { id: words.to_lowercase().replace(' ', "_"), label: known.map_or(words, |(_, label)| label) }
    }
}
