//! What things are called, and what their numbers are in the scene's own terms.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use zstep_api::{
    Cell, EdgeEntry, Event, Fragment, Lens, Octree, Polygon, PolygonId, Remarks, Sample, Structure, Sweep, View,
};

use crate::run::{ChosenAlgorithm, Runner, Viewpoint};
use crate::scene::{Scene, Units};
use crate::text::{added, bare, contrast, printable, range, read, real, shorten};

/// Knows what stays fixed during a run, and so what things are called.
#[derive(Clone)]
pub struct Narrator {
    pub scene: Arc<Scene>,
    pub view: View,
    pub octree: Option<Arc<Octree>>,
    /// What a user's program says beside its events. Any other algorithm has none.
    pub remarks: Option<Remarks>,
    pub units: Units,
    pub sweep: Sweep,
    /// For the first of the scene's polygons, the letter that its edges' names begin with.
    letters: Vec<char>,
    /// Whether the algorithm is known to keep a table of edges, in which no horizontal one is.
    pub(super) tabulates_edges: bool,
    /// Whether a span of one pixel is a test of its own, and not all that a polygon has of its row.
    pub(super) tests_pixels_singly: bool,
    /// What depths are multiplied by on their way to a program.
    pub(super) sign_of_z: f64,
}

/// The initials of the names if no two are alike, and else the letters of their places.
fn edge_letters(scene: &Scene) -> Vec<char> {
    let places = ('a'..='z').take(scene.file.polygons.len());
    let initial = |index: usize| scene.file.polygon_name(index).to_ascii_lowercase().chars().next();
    let initials: Vec<char> = (0..places.clone().count()).map(|index| initial(index).unwrap_or(' ')).collect();
    let serves = |(index, letter): (usize, &char)| letter.is_ascii_lowercase() && !initials[..index].contains(letter);
    if initials.iter().enumerate().all(serves) { initials } else { places.collect() }
}

fn part_number(fragment: Fragment) -> String {
    if fragment.number == 0 { String::new() } else { format!("/{}", fragment.number) }
}

impl Narrator {
    pub fn of_run(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm, runner: &Runner) -> Self {
        Self { octree: runner.plugin.octree(), remarks: runner.plugin.remarks(), ..Self::new(viewpoint, algorithm) }
    }

    /// For an algorithm that is yet to be prepared.
    pub fn new(viewpoint: &Viewpoint, algorithm: &ChosenAlgorithm) -> Self {
        let scene = Arc::clone(&viewpoint.scene);
        let view = algorithm.as_it_sees(viewpoint.view());
        let sweep = algorithm.sweep(view.camera().paper).unwrap_or_default();
        let tables = [Structure::EdgeTable, Structure::EdgesByPolygon];
        let tabulates_edges = algorithm.built_in && tables.iter().any(|table| algorithm.about().has(table));
        Self {
            tabulates_edges,
            tests_pixels_singly: algorithm.about().has(&Structure::EdgeFunctions)
                || algorithm.about().counters.contains(&zstep_api::Counter::Blocks),
            sign_of_z: algorithm.sign_of_z(),
            units: Units::of(&scene, &view),
            letters: edge_letters(&scene),
            scene,
            view,
            octree: None,
            remarks: None,
            sweep,
        }
    }

    /// Whether all lies at one depth, as in an exercise in 2D.
    pub fn is_flat(&self) -> bool {
        matches!(self.view.camera().lens, Lens::Pixels { .. }) && self.view.world().bounds().size().z == 0.0
    }

    /// A sample's depth in the scene's numbers.
    pub fn depth(&self, sample: Sample) -> f64 {
        self.units.stored(&self.view, sample.depth())
    }

    /// Two samples' depths, with as many decimals as it takes to tell them apart.
    pub fn contrast(&self, a: Sample, b: Sample) -> (String, String) {
        self.contrast_distances(self.view.distance(a.depth()), self.view.distance(b.depth()))
    }

    /// The same for two distances along the view.
    pub fn contrast_distances(&self, a: f64, b: f64) -> (String, String) {
        let units = self.units;
        if units.depth(a) == units.depth(b) && a != b {
            return contrast(units.sign() * a, units.sign() * b);
        }
        contrast(units.depth(a), units.depth(b))
    }

    /// The polygon that an event names, even if by the rule it has no pixel.
    pub fn shape(&self, id: PolygonId) -> Option<Polygon> {
        let touching = || self.view.polygons_touching(id.face).ok()?.into_iter().find(|polygon| polygon.id == id);
        self.view.polygon(id).or_else(|| (id.face < self.view.world().face_count()).then(touching)?)
    }

    /// See [`Units::plane`].
    pub fn plane(&self, id: PolygonId) -> DVec3 {
        self.shape(id).map_or(DVec3::NAN, |polygon| self.units.plane(&self.view, &polygon))
    }

    /// A polygon's plane as an equation.
    pub fn equation(&self, id: PolygonId) -> String {
        let plane = self.plane(id);
        let terms = [(plane.x, "x"), (plane.y, "y")].into_iter().filter(|&(factor, _)| factor != 0.0);
        let terms: String = terms.map(|(factor, name)| format!(" {}{name}", added(&real(factor)))).collect();
        format!("{} = {}{terms}", if self.units.is_perspective { "1/z" } else { "z" }, real(plane.z))
    }

    /// Whether that equation is exact as it is written. One with rounded factors would give other depths.
    pub fn has_round_plane(&self, id: PolygonId) -> bool {
        let is_exact = |factor: f64| (read(&real(factor)) - factor).abs() < 1e-5;
        !self.units.is_perspective && self.plane(id).to_array().into_iter().all(is_exact)
    }

    /// An edge's two corners in the scene's numbers, the one that the sweep meets first before the other.
    pub fn ends(&self, edge: &EdgeEntry) -> Option<[DVec2; 2]> {
        let polygon = self.shape(edge.polygon)?;
        let corners = polygon.corners();
        let from = corners.get(usize::from(edge.edge))?;
        let to = &corners[(usize::from(edge.edge) + 1) % corners.len()];
        let ends = if (from.y < to.y) == (self.sweep == Sweep::Down) { [from, to] } else { [to, from] };
        Some(ends.map(|corner| self.units.point(corner.position())))
    }

    /// What tables hold about an edge's end: the rows that it has left, or the y at which it ends.
    pub fn end(&self, edge: &EdgeEntry) -> f64 {
        if self.units.lists_ymax() { self.ends(edge).map_or(f64::NAN, |[_, end]| end.y) } else { edge.dy.into() }
    }

    /// What that is called.
    pub fn end_label(&self) -> &'static str {
        match (self.units.lists_ymax(), self.sweep) {
            (false, _) => "dy",
            (true, Sweep::Down) => "ymax",
            (true, Sweep::Up) => "ymin",
        }
    }

    /// The row after another in the sweep. It may be outside the picture.
    pub fn row_after(&self, row: u16) -> i32 {
        i32::from(row) + self.sweep.step() as i32
    }

    pub fn face(&self, face: u32) -> String {
        printable(&self.scene.face_name(face))
    }

    pub fn polygon(&self, id: PolygonId) -> String {
        if id.piece == 0 { self.face(id.face) } else { format!("{}.{}", self.face(id.face), id.piece) }
    }

    /// A name that fits in a table's cell.
    pub fn badge(&self, id: PolygonId) -> String {
        let name = self.face(id.face);
        let name = name.rfind('#').map_or_else(|| shorten(&name, 8), |number| name[number..].to_owned());
        if id.piece == 0 { name } else { format!("{name}.{}", id.piece) }
    }

    /// `B`, or `B/2` for a part that was cut from it.
    pub fn fragment(&self, fragment: Fragment) -> String {
        self.polygon(fragment.polygon) + &part_number(fragment)
    }

    /// The same to fit in a table's cell.
    pub fn fragment_badge(&self, fragment: Fragment) -> String {
        self.badge(fragment.polygon) + &part_number(fragment)
    }

    /// `a4` for the fourth edge of A.
    pub fn edge(&self, polygon: PolygonId, edge: u16) -> String {
        let letter = self.letters.get(polygon.face as usize).filter(|_| polygon.piece == 0).unwrap_or(&'e');
        format!("{letter}{}", u32::from(edge) + 1)
    }

    /// A depth as briefly as it can be written: `4`, `6.25`, `∞`.
    pub fn brief_depth(&self, distance: f64) -> String {
        bare(&real(self.units.depth(distance)))
    }

    /// Two distances that the pyramid compares, written so that they differ unless they tie.
    pub fn compared(&self, nearest: f64, farthest: f64) -> (String, String) {
        // A bound is a step or two of stored depth before what it bounds, so that it never rejects a tie.
        let step = self.view.depth_resolution() * if self.units.is_perspective { nearest * nearest } else { 1.0 };
        if (0.0..3.0 * step).contains(&(farthest - nearest)) {
            return (self.brief_depth(farthest), self.brief_depth(farthest));
        }
        let (near, far) = self.contrast_distances(nearest, farthest);
        (bare(&near), bare(&far))
    }

    pub fn cell(cell: Cell) -> String {
        match cell.level {
            0 => format!("pixel ({}, {})", cell.x, cell.y),
            level => format!("cell ({}, {}) of level {level}", cell.x, cell.y),
        }
    }

    /// A step in a few words.
    pub fn label(&self, event: &Event) -> String {
        use Event::*;
        let subject = event.phrase().and_then(|phrase| phrase.subject()).map(|fragment| self.fragment(fragment));
        if let Some(label) = event.phrase().map(|phrase| phrase.label).filter(|label| !label.is_empty()) {
            return label.replace("{polygon}", &subject.unwrap_or_default());
        }
        match *event {
            RowStarted { y } => format!("row {y}"),
            PolygonStarted { polygon, .. } => self.polygon(polygon),
            PolygonClassified { polygon, .. } => format!("classify {}", self.polygon(polygon)),
            EdgeClassified(edge) => format!("classify {}", self.edge(edge.polygon, edge.edge)),
            PolygonActivated { polygon, .. } => format!("activate {}", self.polygon(polygon)),
            EdgeActivated(edge) => format!("activate {}", self.edge(edge.polygon, edge.edge)),
            EdgeCrossed { polygon, edge, .. } => format!("cross {}", self.edge(polygon, edge)),
            EdgeAt { polygon, edge, .. } => format!("x of {}", self.edge(polygon, edge)),
            EdgeRetired { polygon, edge } => format!("retire {}", self.edge(polygon, edge)),
            PolygonRetired(polygon) => format!("retire {}", self.polygon(polygon)),
            SpanDrawn { span, .. } if span.x0 == span.x1 => "empty span".into(),
            SpanDrawn { tested: true, .. } if self.tests_pixels_singly => "depth test".into(),
            SpanDrawn { span, .. } => format!("span x {}, row {}", range(span.x0, span.x1), span.y),
            PixelDrawn { x, y, .. } => format!("pixel ({x}, {y})"),
            IntervalStarted { x0, x1, .. } => format!("interval x {}", range(x0, x1)),
            IntervalSplit { x, .. } => format!("split at x {x}"),
            QuadtreeNodeRejected { cell, .. } | QuadtreeNodeSplit { cell, .. } | QuadtreeNodePassed { cell, .. } => {
                format!("L{} ({}, {})", cell.level, cell.x, cell.y)
            }
            OctreeNodeVisited { node, .. } | OctreeNodeOpened { node, remembered: true, .. } => self.node_name(node),
            TreeNode { ref node, .. } if node.name.is_empty() => format!("node {}", node.id),
            TreeNode { ref node, ref phrase } => {
                let mut name = phrase.clone();
                name.template = node.name.clone();
                printable(&name.text(|polygon| self.polygon(polygon)))
            }
            TriangleSetUp { ref triangle, .. } => format!("triangle {}", triangle.number),
            EdgesEvaluated { x, y, .. } => format!("pixel ({x}, {y})"),
            RoundedDepthTested { .. } => "depth test".into(),
            RayCast { x, y } => format!("ray ({x}, {y})"),
            RayEnteredBox { .. } => "enter box".into(),
            RaySkippedBox { .. } => "skip box".into(),
            RayTested { polygon, .. } => format!("ask {}", self.polygon(polygon)),
            RayMissed => "no hit".into(),
            PolygonCut(_) => format!("cut {}", subject.unwrap_or_default()),
            FragmentStarted(_) => format!("paint {}", subject.unwrap_or_default()),
            Plotted { .. } => "plot".into(),
            TileStarted(area) => format!("tile at ({}, {})", area.x0, area.y0),
            AreaMarked { area, .. } => format!("area {}×{}", area.width(), area.height()),
            BlocksAsked { .. } => "ask blocks".into(),
            BlockRejected { .. } => "skip block".into(),
            BlockDrawn { ref block, .. } => format!("8×8 at ({}, {})", block.x, block.y),
            DepthsCompared { .. } => "compare depths".into(),
            AreaFilled { .. } => "fill area".into(),
            OctreeNodeOpened { .. } => "open node".into(),
            OctreeNodeCulled { .. } => "cull node".into(),
            FaceSkipped { .. } => "skip face".into(),
            PolygonRejected(_) => "reject polygon".into(),
            EdgesPaired { .. } => "pair edges".into(),
            EdgesSorted { .. } => "sort edges".into(),
            EdgesAdvanced => "advance".into(),
            PyramidUpdated { .. } => "update pyramid".into(),
            TableRow { .. } | TableCut { .. } => "table".into(),
            _ => "note".into(),
        }
    }
}
