//! A polygon as a fan of triangles from its first vertex, each with three edge functions.

use zstep_api::{Corner, Coverage, Event, Polygon, Rect, SUBPIXELS, Triangle};

const PIXEL: i64 = SUBPIXELS as i64;

/// `E(x, y) = a x + b y + c`, in subpixels. It is twice the area of the triangle that the point makes with the edge.
#[derive(Clone, Copy)]
struct EdgeFunction {
    a: i64,
    b: i64,
    c: i64,
    /// The least value that is inside. By the fill rule, 0 is inside only on a top or a left edge.
    least: i64,
}

impl EdgeFunction {
    /// `winding` is 1 or -1, whichever makes it positive inside the triangle.
    #[inline(always)]
    fn new(from: Corner, to: Corner, winding: i64) -> Self {
        let a = winding * (i64::from(from.y) - i64::from(to.y));
        let b = winding * (i64::from(to.x) - i64::from(from.x));
        let c = -a * i64::from(from.x) - b * i64::from(from.y);
        let is_top_or_left = (a > 0) | ((a == 0) & (b > 0));
        Self { a, b, c, least: i64::from(!is_top_or_left) }
    }

    #[inline(always)]
    fn at(&self, x: i64, y: i64) -> i64 {
        self.a * x + self.b * y + self.c
    }
}

/// 1 or -1 by the way that three vertices turn, and 0 if they lie on one line.
#[inline(always)]
fn winding(a: Corner, b: Corner, c: Corner) -> i64 {
    EdgeFunction::new(a, b, 1).at(c.x.into(), c.y.into()).signum()
}

pub struct FanTriangle {
    /// From 1. It has the polygon's vertices 0, `number` and `number + 1`.
    number: u16,
    pub bounds: Rect,
    /// Each is of the edge opposite one vertex.
    edges: [EdgeFunction; 3],
}

impl FanTriangle {
    /// At a pixel's centre.
    #[inline(always)]
    pub fn values_at(&self, x: u16, y: u16) -> [i64; 3] {
        let centre = |pixel: u16| i64::from(pixel) * PIXEL + PIXEL / 2;
        self.edges.map(|edge| edge.at(centre(x), centre(y)))
    }

    /// A linear function needs only one addition from pixel to pixel.
    #[inline(always)]
    pub fn one_to_the_right(&self, values: [i64; 3]) -> [i64; 3] {
        [0, 1, 2].map(|edge| values[edge] + self.edges[edge].a * PIXEL)
    }

    #[inline(always)]
    pub fn covers(&self, values: [i64; 3]) -> bool {
        (values[0] >= self.edges[0].least) & (values[1] >= self.edges[1].least) & (values[2] >= self.edges[2].least)
    }

    pub fn set_up(&self, polygon: &Polygon) -> Event {
        let in_pixels = |edge: EdgeFunction| [edge.a * PIXEL, edge.b * PIXEL, edge.c].map(in_square_pixels);
        let vertices = [0, self.number, self.number + 1];
        let triangle =
            Box::new(Triangle { number: self.number, corners: vertices, functions: self.edges.map(in_pixels) });
        Event::TriangleSetUp { polygon: polygon.id, bounds: self.bounds, triangle }
    }
}

fn in_square_pixels(value: i64) -> f64 {
    value as f64 / (PIXEL * PIXEL) as f64
}

pub fn evaluated(polygon: &Polygon, x: u16, y: u16, values: [i64; 3], coverage: Coverage) -> Event {
    Event::EdgesEvaluated { polygon: polygon.id, x, y, values: values.map(in_square_pixels), coverage }
}

/// Those with an area, and with a pixel in their box.
#[inline(always)]
pub fn triangles(polygon: &Polygon) -> impl Iterator<Item = FanTriangle> {
    let vertices = polygon.corners();
    (1..vertices.len() - 1).filter_map(move |number| {
        let [v0, v1, v2] = [vertices[0], vertices[number], vertices[number + 1]];
        let winding = winding(v0, v1, v2);
        let bounds = if vertices.len() == 3 { polygon.bounds } else { box_around([v0, v1, v2], polygon.bounds) };
        let edges = [(v1, v2), (v2, v0), (v0, v1)].map(|(from, to)| EdgeFunction::new(from, to, winding));
        (winding != 0 && !bounds.is_empty()).then_some(FanTriangle { number: number as u16, bounds, edges })
    })
}

/// The pixels of `room` whose centres are in the box around some vertices.
fn box_around(vertices: [Corner; 3], room: Rect) -> Rect {
    let first_pixel_from = |at: i32| (at + SUBPIXELS / 2 - 1).div_euclid(SUBPIXELS).clamp(0, u16::MAX.into()) as u16;
    let between = |[a, b, c]: [i32; 3]| first_pixel_from(a.min(b).min(c))..first_pixel_from(a.max(b).max(c));
    Rect::new(between(vertices.map(|vertex| vertex.x)), between(vertices.map(|vertex| vertex.y))).intersect(room)
}

/// Whether triangles of its fan may lie over each other. They cannot if all turn one way, by less than half a circle.
#[inline(always)]
pub fn folds(polygon: &Polygon) -> bool {
    polygon.corners().len() > 3 && zstep_api::EdgeFunction::of_fan(polygon).is_none()
}
