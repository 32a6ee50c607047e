use zstep_api::{Fragment, PolygonId};

/// What the user points at, to be lit wherever it appears.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Highlight {
    pub polygon: Option<PolygonId>,
    /// Which part of that polygon, or 0 for the whole.
    pub part: u32,
    pub edges: [Option<u16>; 2],
    /// A node, by its place in the run's tree.
    pub node: Option<usize>,
}

impl Highlight {
    pub fn of_polygon(polygon: PolygonId) -> Self {
        Self { polygon: Some(polygon), ..Self::default() }
    }

    pub fn of_edge(polygon: PolygonId, edge: u16) -> Self {
        Self { polygon: Some(polygon), edges: [Some(edge), None], ..Self::default() }
    }

    pub fn of_fragment(fragment: Fragment) -> Self {
        Self { part: fragment.number, ..Self::of_polygon(fragment.polygon) }
    }

    pub fn fragment(&self) -> Option<Fragment> {
        self.polygon.map(|polygon| Fragment { polygon, number: self.part })
    }

    pub fn meets(&self, other: &Self) -> bool {
        let shares_edge = self.edges.iter().flatten().any(|edge| other.edges.contains(&Some(*edge)));
        self.polygon.is_some()
            && self.polygon == other.polygon
            && (shares_edge || self.edges == [None; 2] || other.edges == [None; 2])
    }
}
