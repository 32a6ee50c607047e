//! The faults that have names.

use super::topic::Topic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    TruncatedX,
    NoPrestep,
    OpenEdges,
    OneWinding,
    Fan,
    FirstToLast,
    VertexTwice,
    LevelEdges,
    UnsortedEdges,
    LastRow,
    ShortBox,
    NoClamp,
    ZStartsAtZero,
    IntegerZ,
    ZNotWritten,
    ZReversed,
    StaleZ,
    FlatZ,
    WrongZSlope,
    ZOffSample,
    Shifted,
    ZStalls,
    NoSplit,
    StaleFront,
    NearestForFarthest,
    FarthestCorner,
    MissedCells,
    OddSize,
    WrongCull,
    NoNearClip,
    NearDropped,
    LinearZ,
    WrongFov,
    WrongAspect,
    Unknown,
}

pub struct Description {
    /// What JSON calls it.
    pub id: &'static str,
    pub cause: &'static str,
    pub fix: String,
}

impl Fault {
    /// An unknown fault has that of its probe.
    pub fn topic(self) -> Option<Topic> {
        use Fault::*;
        Some(match self {
            NoNearClip | NearDropped | WrongFov | WrongAspect => Topic::Projection,
            TruncatedX | NoPrestep | OpenEdges | OneWinding | Fan | FirstToLast | VertexTwice => Topic::Coverage,
            LevelEdges | UnsortedEdges | LastRow | ShortBox | NoClamp | Shifted => Topic::Coverage,
            ZStartsAtZero | IntegerZ | ZNotWritten | ZReversed | StaleZ | FlatZ | WrongZSlope => Topic::Depth,
            ZOffSample | ZStalls | NoSplit | LinearZ => Topic::Depth,
            StaleFront | NearestForFarthest | FarthestCorner | MissedCells | OddSize | WrongCull => Topic::Hiding,
            Unknown => return None,
        })
    }

    /// The algorithm that does rightly what this fault does wrongly, if its structures tell more than a z-buffer's.
    pub fn teacher(self) -> Option<&'static str> {
        match self {
            Self::NoSplit | Self::StaleFront => Some("interval"),
            Self::NearestForFarthest | Self::FarthestCorner | Self::MissedCells | Self::OddSize | Self::WrongCull => {
                Some("hiz-fine")
            }
            _ => None,
        }
    }

    /// A fix is worded for a program that samples pixels at their centres, or for one that does not.
    #[expect(clippy::too_many_lines, reason = "it is a table, which the compiler holds to the list of faults")]
    pub fn describe(self, samples_at_centres: bool) -> Description {
        let half = if samples_at_centres { " - 0.5" } else { "" };
        let (id, cause, fix): (_, _, &str) = match self {
            Self::TruncatedX => (
                "truncated-x",
                "It cuts the x at which a span begins or ends to a whole number, and does not ask where the samples are.",
                &format!("Fill from x = ceil(xl{half}) up to, but not including, ceil(xr{half})."),
            ),
            Self::NoPrestep => (
                "no-prestep",
                "An edge begins at its vertex's x, although its first scan line is not at the vertex's y.",
                "Begin with x = x0 + (y - y0) * dx, where y is the height at which the edge's first row is sampled.",
            ),
            Self::OpenEdges => (
                "open-edges",
                "A sample exactly on an edge is outside for both neighbours, so they leave a crack.",
                "Count a sample on a left or a top edge as inside: test those edges with >=, and the others with >.",
            ),
            Self::OneWinding => (
                "one-winding",
                "It draws only the polygons whose vertices run one way round. That is no fault if you cull back faces on purpose.",
                "If the signed area is negative, swap two vertices, or divide the edge functions by that area.",
            ),
            Self::Fan => (
                "fan",
                "It fills a polygon as a fan of triangles, which is right only for convex ones.",
                "Fill between the crossings of each row, two at a time; or let --triangles cut the polygons for you.",
            ),
            Self::FirstToLast => (
                "first-to-last",
                "It takes each row of a polygon for a single span, from the first crossing to the last.",
                "Sort all crossings, and fill from the first to the second, from the third to the fourth, and so on.",
            ),
            Self::VertexTwice => (
                "vertex-twice",
                "Where one edge takes over from another, their vertex counts twice or not at all, so the row's crossings pair up wrongly.",
                "Give each edge one of its ends only: it crosses the line at y if ymin <= y < ymax.",
            ),
            Self::LevelEdges => (
                "level-edges",
                "It treats a horizontal edge like any other, though that has no slope and crosses no scan line.",
                "Leave out every edge whose two ends have the same y, before you divide by its height.",
            ),
            Self::UnsortedEdges => (
                "unsorted-edges",
                "It fills between active edges that are not in order of x.",
                "Sort the active edges by x on every row, not only when one is added.",
            ),
            Self::LastRow => (
                "last-row",
                "Its loop over a polygon's rows ends one too soon.",
                &format!("The rows run from ceil(ymin{half}) up to, but not including, ceil(ymax{half})."),
            ),
            Self::ShortBox => (
                "short-box",
                "The box of pixels that it tries is too small for the polygon.",
                "Try every pixel from floor(min) to ceil(max), both included, in x and in y, as far as the picture goes.",
            ),
            Self::NoClamp => (
                "no-clamp",
                "It does not cut polygons to the picture.",
                "Keep x within 0 to width - 1 and y within 0 to height - 1 before you loop over them.",
            ),
            Self::ZStartsAtZero => (
                "z-starts-at-zero",
                "Its z-buffer starts at 0, so nothing behind depth 0 passes the test.",
                "Clear the z-buffer to infinity, or to minus infinity if larger is nearer.",
            ),
            Self::IntegerZ => (
                "integer-z",
                "It stores depths as whole numbers, so it cannot tell close ones apart.",
                "Keep z, and the z-buffer, in floating point.",
            ),
            Self::ZNotWritten => (
                "z-not-written",
                "The later polygon always wins, so a depth is never stored, or never tested.",
                "Paint only if z is nearer than zbuf[x, y], and then also set zbuf[x, y] = z.",
            ),
            Self::ZReversed => (
                "z-reversed",
                "The farther polygon wins. That is no fault if your course counts depth the other way: --nearer larger sends -z.",
                "Turn the comparison of the depth test round, and clear the z-buffer to the other infinity; or change --nearer.",
            ),
            Self::StaleZ => (
                "stale-z",
                "It tests a row against the depths that other rows have left in the same columns.",
                "Clear a one-row z-buffer at the start of every row, or index the z-buffer by both x and y.",
            ),
            Self::FlatZ => (
                "flat-z",
                "It gives a whole polygon one depth.",
                "Work out z at each pixel: from the plane, z = a x + b y + c, or from barycentric coordinates.",
            ),
            Self::WrongZSlope => (
                "wrong-z-slope",
                "Its depths do not lie on the polygon's plane: a slope or a barycentric coordinate is wrong.",
                "On the plane z = a x + b y + c, z grows by a with each column and by b with each row. A vertex's barycentric coordinate is the edge function of the edge opposite it, over the sum of all three.",
            ),
            Self::ZOffSample => (
                "z-off-sample",
                "It takes a pixel's depth at another point than the one that it tests for being inside.",
                "Use one point for both. In a span, move z from the edge to the first sample before you step it by dzx.",
            ),
            Self::Shifted => (
                "shifted",
                "It draws everything a row or a column off.",
                "Look for a + 1 or a - 1 where a pixel is written. Rows are turned over by height - 1 - y, not by height - y.",
            ),
            Self::ZStalls => (
                "z-stalls",
                "It advances z along a span only at the pixels that pass the depth test.",
                "Move z += dzx out of the if, so that it runs at every pixel of the span.",
            ),
            Self::NoSplit => (
                "no-split",
                "It lets one point decide a whole interval, so polygons cannot pierce each other between two edges.",
                "Find the nearest polygon at both ends of the interval. If they differ, split it where their planes meet, and decide each part.",
            ),
            Self::StaleFront => (
                "stale-front",
                "It shows the wrong polygon after the front one ends.",
                "At every edge, flip that polygon's flag. When the front one goes out, compare the depths of all that are still in.",
            ),
            Self::NearestForFarthest => (
                "nearest-for-farthest",
                "Its pyramid keeps the nearest depth of each cell, so one drawn pixel hides a whole cell.",
                "Give each cell the farthest depth of its four quarters: their max, if smaller z is nearer. An empty pixel is the farthest of all.",
            ),
            Self::FarthestCorner => (
                "farthest-corner",
                "It holds a depth against the pyramid that is not the nearest of the polygon or the box, such as its farthest.",
                "Cull only if the nearest vertex of the polygon, or the nearest corner of the box, is behind the cell's farthest depth.",
            ),
            Self::MissedCells => (
                "missed-cells",
                "It culls without asking all of the pyramid under a polygon or a box.",
                "Ask every cell that the bounding box overlaps, up to its last row and column, or one cell that holds all of the box. Work each cell out from all four of its quarters.",
            ),
            Self::OddSize => (
                "odd-size",
                "It goes wrong where a side of the picture, or of a level of its pyramid, is odd.",
                "Halve sizes upwards, as (size + 1) / 2. The last cell of a row or a column may then have fewer than four quarters.",
            ),
            Self::WrongCull => (
                "wrong-cull",
                "It drops a face that it draws alone, and that is the nearest. No probe has shown why.",
                "Follow that face through your code. In an octree, a face that straddles a cut must stay in the node, and a node's box must hold all of its faces.",
            ),
            Self::NoNearClip => (
                "no-near-clip",
                "It projects vertices that are behind the eye, which lands them on the other side of the picture.",
                "Clip each face at the near plane before you divide by the depth.",
            ),
            Self::NearDropped => (
                "near-dropped",
                "It drops a whole face if a part of it is before the near plane.",
                "Keep the part beyond the near plane: add a vertex where an edge crosses it. A triangle may become a quadrilateral.",
            ),
            Self::LinearZ => (
                "linear-z",
                "It interpolates across the picture a depth that is not linear there, such as the distance itself.",
                "Interpolate 1/z, or the z that the projection matrix gives once it is divided by w.",
            ),
            Self::WrongFov => (
                "wrong-fov",
                "Its projection scales both axes wrongly.",
                "Scale by height / 2 / tan(fov_y / 2). fov_y is the whole angle over the picture's height, and comes in degrees.",
            ),
            Self::WrongAspect => (
                "wrong-aspect",
                "Its projection scales x and y differently.",
                "Use one factor for both in pixels. In a projection matrix, divide the factor of x by width / height, as real numbers.",
            ),
            Self::Unknown => (
                "unknown",
                "It is wrong in a way that no known fault explains.",
                "Open the picture, and step to where the two sides part.",
            ),
        };
        Description { id, cause, fix: fix.into() }
    }
}
