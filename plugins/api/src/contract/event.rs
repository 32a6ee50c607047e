//! The vocabulary in which every algorithm tells what it does.

#![allow(missing_docs, reason = "each variant's sentence explains its fields")]

use serde::{Deserialize, Deserializer, Serialize};
use strum::{EnumCount, EnumDiscriminants, EnumString, IntoStaticStr};

use crate::{Block, Built, Cell, EdgeEntry, Mark, NodeId, Phrase, Plane, Plot, PolygonId, Rect, Span, TreeNode};

/// Why a face yields no polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Skip {
    Outside,
    NoPixel,
    TurnedAway,
}

/// Why an octree node's faces are never transformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cull {
    Outside,
    NoPixel,
    Hidden,
}

/// A triangle of a polygon's fan, with its edge functions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Triangle {
    /// Its place in the fan, from 1.
    pub number: u16,
    /// Which vertices of the polygon it has, from 0.
    pub corners: [u16; 3],
    /// For each vertex, `[a, b, c]`: `a x + b y + c` is 0 on the edge opposite and positive inside, in pixel coordinates.
    pub functions: [[f64; 3]; 3],
}

/// What a triangle's edge functions say of a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Coverage {
    Outside,
    Inside,
    /// Inside, in a fan that folds over itself: an odd number of its triangles have covered the pixel so far.
    Odd,
    /// The same for an even number.
    Even,
}

/// One step of an algorithm. Depths are in scene units; ranges leave out their end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, EnumDiscriminants)]
#[serde(tag = "kind")]
#[strum_discriminants(name(Kind), derive(Hash, EnumCount, EnumString, IntoStaticStr), non_exhaustive)]
#[strum_discriminants(doc = "The kind of an [`Event`].")]
#[non_exhaustive]
pub enum Event {
    /// A face yields no polygon.
    FaceSkipped { face: u32, why: Skip },
    /// Work begins on a polygon with this bounding box.
    PolygonStarted {
        #[serde(flatten)]
        polygon: PolygonId,
        #[serde(flatten, skip_deserializing)]
        bounds: Rect,
    },
    /// A polygon is hidden as a whole, and is not drawn.
    PolygonRejected(PolygonId),
    /// A span is drawn. If it is `tested`, each pixel keeps the nearer sample; if not, all are painted over.
    /// Either way `written` pixels change.
    SpanDrawn {
        #[serde(flatten)]
        span: Span,
        #[serde(default)]
        tested: bool,
        #[serde(default)]
        written: u16,
    },
    /// One pixel is painted over, at the `z` of the polygon's plane.
    PixelDrawn {
        #[serde(flatten)]
        polygon: PolygonId,
        x: u16,
        y: u16,
        #[serde(skip)]
        z: i64,
    },
    /// A rectangle is painted over.
    AreaFilled {
        #[serde(flatten)]
        polygon: PolygonId,
        #[serde(flatten)]
        area: Rect,
        #[serde(skip)]
        plane: Box<Plane>,
    },

    /// A polygon that spans `dy` rows enters the polygon table, in the bucket of `row`.
    PolygonClassified {
        #[serde(flatten)]
        polygon: PolygonId,
        row: u16,
        dy: u16,
    },
    /// An edge enters the table where it waits for its row.
    EdgeClassified(EdgeEntry),
    /// The scan line moves to a row.
    RowStarted { y: u16 },
    /// A polygon that spans `dy` rows becomes active.
    PolygonActivated {
        #[serde(flatten)]
        polygon: PolygonId,
        dy: u16,
    },
    /// An edge becomes active.
    EdgeActivated(EdgeEntry),
    /// A polygon's active edges are sorted by x and taken two at a time.
    EdgesPaired {
        #[serde(flatten)]
        polygon: PolygonId,
        pairs: u16,
    },
    /// All active edges are put in the order of x: `moved` had crossed another, and `added` are new.
    EdgesSorted { moved: u32, added: u32 },
    /// The scan passes an edge at column `x`, which takes it `inside` the polygon or out of it.
    EdgeCrossed {
        #[serde(flatten)]
        polygon: PolygonId,
        edge: u16,
        x: u16,
        inside: bool,
    },
    /// A stretch of the row with no edge in it, where so many `polygons` are in. Finding the nearest of them counts
    /// as one depth test less than that.
    IntervalStarted { y: u16, x0: u16, x1: u16, polygons: u32 },
    /// Within an interval, a polygon comes out in front of another at column `x`.
    IntervalSplit {
        y: u16,
        x: u16,
        #[serde(flatten)]
        polygon: PolygonId,
        pierces: PolygonId,
    },
    /// All active edges and polygons move on by one row.
    EdgesAdvanced,
    /// An edge has ended.
    EdgeRetired {
        #[serde(flatten)]
        polygon: PolygonId,
        edge: u16,
    },
    /// A polygon has ended.
    PolygonRetired(PolygonId),

    /// What is being tested, at `nearest`, is behind the `farthest` depth of a pyramid cell.
    QuadtreeNodeRejected {
        #[serde(flatten)]
        cell: Cell,
        #[serde(deserialize_with = "null_is_infinite")]
        nearest: f64,
        #[serde(deserialize_with = "null_is_infinite")]
        farthest: f64,
    },
    /// A pyramid cell cannot reject it, so the cell's quarters are asked.
    QuadtreeNodeSplit {
        #[serde(flatten)]
        cell: Cell,
        #[serde(deserialize_with = "null_is_infinite")]
        nearest: f64,
        #[serde(deserialize_with = "null_is_infinite")]
        farthest: f64,
    },
    /// A pyramid cell cannot reject it, and that settles it: it may be visible.
    QuadtreeNodePassed {
        #[serde(flatten)]
        cell: Cell,
        #[serde(deserialize_with = "null_is_infinite")]
        nearest: f64,
        #[serde(deserialize_with = "null_is_infinite")]
        farthest: f64,
    },
    /// The pyramid takes in what was drawn in an area. It recomputes so many `cells`; changes reach up to `level`.
    PyramidUpdated {
        #[serde(flatten)]
        area: Rect,
        cells: u32,
        level: u8,
    },
    /// An octree node's turn has come. Its box reaches `area`, which is empty outside the frustum.
    OctreeNodeVisited {
        #[serde(flatten)]
        node: NodeId,
        #[serde(flatten)]
        area: Rect,
        nearest: f64,
    },
    /// A node is skipped, with the `faces` under it.
    OctreeNodeCulled {
        #[serde(flatten)]
        node: NodeId,
        faces: u32,
        why: Cull,
    },
    /// A node may be visible, so the `faces` that it holds itself are drawn. It is `remembered` if that is
    /// because it was visible in the frame before.
    OctreeNodeOpened {
        #[serde(flatten)]
        node: NodeId,
        faces: u32,
        remembered: bool,
    },
    /// Work begins on a tile. Until the next one, everything happens within it.
    TileStarted(Rect),

    /// Anything else that is worth a sentence.
    Note(Box<Phrase>),
    /// A rectangle is marked in the picture. Earlier marks stay, dimmed.
    AreaMarked {
        #[serde(flatten)]
        area: Rect,
        #[serde(default)]
        mark: Mark,
        #[serde(flatten)]
        phrase: Box<Phrase>,
    },
    /// A table of the plugin's own, counted from 0 in the order of their declaration, gets a row: in place of the
    /// one at that index, or else at its end. The phrase's polygon and numbers are the cells.
    TableRow {
        #[serde(default)]
        table: u8,
        row: u32,
        #[serde(flatten)]
        phrase: Box<Phrase>,
    },
    /// A table of the plugin's own keeps only its first `rows`.
    TableCut {
        #[serde(default)]
        table: u8,
        rows: u32,
    },
    /// A node of the plugin's own tree is reached, or meets its fate.
    TreeNode {
        #[serde(flatten)]
        node: Box<TreeNode>,
        #[serde(flatten)]
        phrase: Box<Phrase>,
    },
    /// By an external program's own sums, an edge is at `x` on the present row.
    EdgeAt {
        #[serde(flatten)]
        polygon: PolygonId,
        edge: u16,
        x: f64,
    },

    /// A triangle with this bounding box gets its edge functions.
    TriangleSetUp {
        #[serde(flatten)]
        polygon: PolygonId,
        #[serde(flatten)]
        bounds: Rect,
        #[serde(flatten)]
        triangle: Box<Triangle>,
    },
    /// The functions of the triangle that holds this step have these `values` at a pixel's centre.
    EdgesEvaluated {
        #[serde(flatten)]
        polygon: PolygonId,
        x: u16,
        y: u16,
        values: [f64; 3],
        coverage: Coverage,
    },
    /// A depth test in a buffer of fewer bits than the rule's, where the polygon's `z` rounds to `own`, and the pixel
    /// held `stored`, if anything.
    RoundedDepthTested {
        #[serde(flatten)]
        polygon: PolygonId,
        x: u16,
        y: u16,
        #[serde(skip)]
        z: i64,
        own: f32,
        stored: Option<f32>,
        written: bool,
    },

    /// A ray is cast through a pixel's centre. The step holds all that the ray meets.
    RayCast { x: u16, y: u16 },
    /// The ray enters a box at a `distance`. The box has `faces` in it, and so many `boxes`, of which the ray `meets` some.
    RayEnteredBox { corners: Box<[[f64; 3]; 2]>, distance: f64, faces: u32, boxes: u8, meets: u8 },
    /// The ray leaves out a box with `faces` in it, since it would enter that at a `distance` behind a hit.
    RaySkippedBox { corners: Box<[[f64; 3]; 2]>, distance: f64, faces: u32 },
    /// The ray is held against a polygon, and `hit` is the depth if it meets it. That may be the nearest so far.
    RayTested {
        #[serde(flatten)]
        polygon: PolygonId,
        hit: Option<f64>,
        #[serde(default)]
        is_nearest: bool,
    },
    /// The ray has hit nothing.
    RayMissed,

    /// The phrase's polygon is cut in two.
    PolygonCut(Box<Phrase>),
    /// Work begins on the phrase's polygon, or on its part of one.
    FragmentStarted(Box<Phrase>),
    /// The plugin's plot gets these curves.
    Plotted {
        plot: Box<Plot>,
        #[serde(flatten)]
        phrase: Box<Phrase>,
    },

    /// The `nearest` depth of a polygon, or else of the node in hand, is held against the blocks under its `area`, until
    /// one does not hide it. That asks so many `blocks`, and `farthest` is the farthest depth in those.
    BlocksAsked {
        #[serde(flatten)]
        polygon: Option<PolygonId>,
        #[serde(flatten)]
        area: Rect,
        blocks: u16,
        nearest: f64,
        farthest: f64,
        hidden: bool,
    },
    /// In one block a polygon is no nearer than `nearest`, which is behind the block's `farthest` depth.
    BlockRejected {
        #[serde(flatten)]
        polygon: PolygonId,
        #[serde(flatten)]
        area: Rect,
        nearest: f64,
        farthest: f64,
    },
    /// A polygon's pixels in a square of 8 x 8 go through the depth test at once.
    BlockDrawn {
        #[serde(flatten)]
        polygon: PolygonId,
        #[serde(flatten)]
        block: Box<Block>,
    },
    /// So many `polygons` cover a pixel, and their depths there are compared to find the nearest.
    DepthsCompared { x: u16, y: u16, polygons: u32 },

    /// The building of the octree has come to a node that holds so many `items`.
    #[non_exhaustive]
    OctreeNodeBuilt {
        #[serde(flatten)]
        node: NodeId,
        items: u32,
        outcome: Built,
    },
    /// An `item` goes `from` a node that is being split to one of its children, or else stays in it. The item is the
    /// number of a face, unless it `is_copy`.
    #[non_exhaustive]
    OctreeItemPlaced {
        #[serde(flatten)]
        node: NodeId,
        from: NodeId,
        item: u32,
        is_copy: bool,
    },
    /// An external program skips some `faces` as hidden. So many of them are `new`: no earlier step culled or drew them.
    #[non_exhaustive]
    FacesCulled {
        faces: Box<[u32]>,
        #[serde(default)]
        new: u32,
    },
}

/// JSON has no infinity, so a trace has null in its place.
fn null_is_infinite<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or(f64::INFINITY))
}

impl Event {
    /// A span went through the depth test, and won `written` pixels.
    pub fn tested(span: Span, written: u16) -> Self {
        Self::SpanDrawn { span, tested: true, written }
    }

    /// A span was painted with no test.
    pub fn painted(span: Span) -> Self {
        Self::SpanDrawn { span, tested: false, written: span.x1 - span.x0 }
    }

    /// Work begins on a polygon.
    pub fn started(polygon: &crate::Polygon) -> Self {
        Self::PolygonStarted { polygon: polygon.id, bounds: polygon.bounds }
    }

    /// An octree node's turn has come; `seen` is the projection of its box.
    pub fn visited(node: NodeId, seen: Option<crate::ScreenBox>, view: &crate::View) -> Self {
        let (area, nearest) =
            seen.map_or((Rect::default(), f64::INFINITY), |seen| (seen.area, view.distance(seen.nearest)));
        Self::OctreeNodeVisited { node, area, nearest }
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.into()
    }

    /// The plugin's own sentence, if it has one.
    pub fn phrase(&self) -> Option<&Phrase> {
        match self {
            Self::Note(phrase)
            | Self::PolygonCut(phrase)
            | Self::FragmentStarted(phrase)
            | Self::Plotted { phrase, .. }
            | Self::AreaMarked { phrase, .. }
            | Self::TableRow { phrase, .. }
            | Self::TreeNode { phrase, .. } => Some(phrase),
            _ => None,
        }
    }

    /// The polygon that it is about, if it names one.
    pub fn polygon(&self) -> Option<PolygonId> {
        match self {
            Self::FaceSkipped { face, .. } | Self::OctreeItemPlaced { item: face, is_copy: false, .. } => {
                Some(PolygonId { face: *face, piece: 0 })
            }
            Self::PolygonStarted { polygon, .. }
            | Self::PolygonRejected(polygon)
            | Self::SpanDrawn { span: Span { polygon, .. }, .. }
            | Self::PixelDrawn { polygon, .. }
            | Self::AreaFilled { polygon, .. }
            | Self::PolygonClassified { polygon, .. }
            | Self::EdgeClassified(EdgeEntry { polygon, .. })
            | Self::PolygonActivated { polygon, .. }
            | Self::EdgeActivated(EdgeEntry { polygon, .. })
            | Self::EdgesPaired { polygon, .. }
            | Self::EdgeCrossed { polygon, .. }
            | Self::IntervalSplit { polygon, .. }
            | Self::EdgeRetired { polygon, .. }
            | Self::EdgeAt { polygon, .. }
            | Self::TriangleSetUp { polygon, .. }
            | Self::EdgesEvaluated { polygon, .. }
            | Self::RoundedDepthTested { polygon, .. }
            | Self::RayTested { polygon, .. }
            | Self::BlockRejected { polygon, .. }
            | Self::BlockDrawn { polygon, .. }
            | Self::PolygonRetired(polygon) => Some(*polygon),
            Self::BlocksAsked { polygon, .. } => *polygon,
            Self::FacesCulled { faces, .. } if faces.len() == 1 => Some(PolygonId { face: faces[0], piece: 0 }),
            _ => self.phrase()?.polygon,
        }
    }

    /// Calls `visit` with each span that it draws, and whether that span is depth-tested.
    #[inline]
    pub fn each_span(&self, mut visit: impl FnMut(Span, bool)) {
        match *self {
            Self::SpanDrawn { span, tested, .. } => visit(span, tested),
            Self::PixelDrawn { polygon, x, y, z }
            | Self::RoundedDepthTested { polygon, x, y, z, written: true, .. } => {
                visit(Span { polygon, y, x0: x, x1: x + 1, z, dzx: 0 }, false);
            }
            Self::AreaFilled { polygon, area, ref plane } => {
                for y in area.rows() {
                    visit(Span::new(polygon, plane, y, area.columns()), false);
                }
            }
            Self::BlockDrawn { polygon, ref block } => {
                for span in block.spans(polygon) {
                    visit(span, true);
                }
            }
            _ => {}
        }
    }
}

impl Kind {
    /// How many kinds there are. `kind as usize` is below it.
    pub const TOTAL: usize = <Self as EnumCount>::COUNT;
}
