//! The small scenes that a program is tried on.
//!
//! So that one fault alone can show in each, they keep clear of what trips the others: no edge is horizontal, no vertex
//! lies on a scan line and nothing leaves the picture, but in the probes that are about just that.

use glam::{DVec2, DVec3};

/// A polygon with z = a x + b y + c.
#[derive(Clone)]
pub struct Shape {
    pub outline: Vec<DVec2>,
    pub plane: DVec3,
}

pub type Case = Vec<Shape>;

pub struct Probe {
    pub name: &'static str,
    pub about: &'static str,
    /// The picture of one case.
    pub size: (u16, u16),
    pub cases: Vec<Case>,
    /// Whether its cases may stand side by side in one run.
    pub shares_runs: bool,
}

/// Every depth is nearer than this.
pub const FARTHEST: f64 = 200.0;
const USUAL: f64 = 50.0;
pub const DEPTHS: [f64; 6] = [USUAL, -USUAL, -190.0, 190.0, 0.5, -0.5];
/// Pairs of close depths: within one whole number, and across a whole number or a half. Then the same, closer still.
pub const CLOSE_DEPTHS: [[f64; 2]; 8] = [
    [50.1, 50.4],
    [50.6, 50.9],
    [50.9, 51.1],
    [50.4, 50.6],
    [50.301, 50.303],
    [50.703, 50.705],
    [50.999, 51.001],
    [50.499, 50.501],
];
/// How much depth changes from pixel to pixel in `slopes`: enough to show even in whole numbers.
pub const SLOPE: f64 = 8.0;
/// Where the edges of `crossings` cross.
pub const CROSSING_Y: u16 = 7;
/// `box` and `borders` try these in turn.
pub const SIDES: [&str; 4] = ["left", "right", "top", "bottom"];

fn shape(vertices: &[[f64; 2]]) -> Shape {
    Shape { outline: vertices.iter().copied().map(DVec2::from).collect(), plane: DVec3::Z * USUAL }
}

impl Shape {
    fn at(&self, depth: f64) -> Self {
        Self { plane: DVec3::Z * depth, ..self.clone() }
    }

    fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        Self { outline: self.outline.iter().copied().map(map).collect(), plane: self.plane }
    }

    fn moved(&self, x: f64, y: f64) -> Self {
        self.mapped(|vertex| vertex + DVec2::new(x, y))
    }

    fn mirrored(&self, width: f64) -> Self {
        self.mapped(|vertex| vertex.with_x(width - vertex.x))
    }

    fn upside_down(&self, height: f64) -> Self {
        self.mapped(|vertex| vertex.with_y(height - vertex.y))
    }

    fn starting_at(&self, vertex: usize) -> Self {
        let mut turned = self.clone();
        turned.outline.rotate_left(vertex);
        turned
    }

    /// The other way round, from the same first vertex.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.outline[1..].reverse();
        reversed
    }
}

fn each_alone(shapes: impl IntoIterator<Item = Shape>) -> Vec<Case> {
    shapes.into_iter().map(|shape| vec![shape]).collect()
}

pub fn probe(name: &str) -> Option<Probe> {
    let &(name, about, size, cases) = PROBES.iter().find(|probe| probe.0 == name)?;
    let shares_runs = !matches!(name, "borders" | "crossings" | "slopes" | "jumble");
    Some(Probe { name, about, size, cases: cases(), shares_runs })
}

type Entry = (&'static str, &'static str, (u16, u16), fn() -> Vec<Case>);

pub const PROBES: [Entry; 25] = [
    ("depths", "One triangle, which must show whatever its depth and its winding.", (12, 12), depths),
    ("order", "Two triangles with one outline. The nearer must show, whichever comes first.", (10, 7), order),
    ("rows", "Two triangles with columns in common, but no row.", (16, 14), rows),
    ("samples", "Slanting edges, along which each row shows where it is sampled.", (20, 18), samples),
    ("spans", "A small triangle, whose spans can be worked out by hand.", (10, 7), spans),
    ("seams", "Two triangles whose shared edge runs through samples.", (12, 13), seams),
    ("sides", "A triangle with an edge that runs through samples.", (12, 13), sides),
    ("corners", "A triangle whose middle vertex may lie on a scan line.", (11, 10), vertices),
    ("box", "A triangle with pixels in its outermost row or column.", (16, 11), boxes),
    ("convex", "A convex polygon with more than three vertices.", (12, 11), convex),
    ("notch", "A concave polygon with one span on each row.", (14, 12), notch),
    ("cup", "A concave polygon with two spans on some rows.", (14, 12), cup),
    ("crossings", "A polygon with two edges that cross. The even-odd rule says what is inside.", (15, 15), crossings),
    ("level", "A triangle with a horizontal edge.", (11, 12), level),
    ("steps", "A polygon with a horizontal edge halfway down.", (12, 10), steps),
    ("joints", "Two triangles that share a vertical or a horizontal edge.", (11, 11), joints),
    ("borders", "A triangle that reaches out of the picture.", (10, 8), borders),
    ("ties", "Two triangles with one outline and one depth.", (10, 7), ties),
    ("close", "Two triangles with one outline, at depths that are close.", (10, 7), close),
    ("sizes", "A small triangle within the outline of a large one.", (20, 16), sizes),
    ("slopes", "Two triangles with one outline. A slopes in depth, and B is level.", (20, 14), slopes),
    ("jumble", "Polygons of all kinds.", (41, 29), jumble),
    // These stay small in area, for the sake of a program that tries every polygon at every pixel.
    ("wide", "A picture with many columns.", (300, 12), || vec![scattered(5, 12, DVec2::new(300.0, 12.0), 60.0)]),
    ("tall", "A picture with many rows.", (12, 300), || vec![scattered(6, 12, DVec2::new(12.0, 300.0), 60.0)]),
    ("crowd", "Many small polygons.", (18, 12), || vec![scattered(7, 300, DVec2::new(18.0, 12.0), 2.5)]),
];

/// Twice its area is 32. With a power of two there, a program's divisions are exact.
fn plain() -> Shape {
    shape(&[[1.25, 1.25], [8.25, 2.25], [4.25, 6.25]])
}

fn depths() -> Vec<Case> {
    // It lies in the upper half, which shows whether the rows are turned over.
    let triangle = shape(&[[1.25, 0.25], [10.25, 1.25], [4.25, 4.75]]);
    each_alone(DEPTHS.map(|depth| triangle.at(depth)))
}

fn in_both_orders(near: &Shape, far: &Shape) -> [Case; 2] {
    [vec![near.clone(), far.clone()], vec![far.clone(), near.clone()]]
}

fn order() -> Vec<Case> {
    [plain(), plain().reversed()].iter().flat_map(|shape| in_both_orders(&shape.at(40.0), &shape.at(60.0))).collect()
}

fn rows() -> Vec<Case> {
    let upper = shape(&[[1.25, 1.25], [10.75, 2.25], [5.25, 5.75]]);
    let lower = upper.moved(4.0, 7.0);
    [in_both_orders(&upper.at(40.0), &lower.at(60.0)), in_both_orders(&lower.at(40.0), &upper.at(60.0))].concat()
}

fn samples() -> Vec<Case> {
    let triangles = [
        shape(&[[3.875, 1.125], [18.125, 8.875], [1.375, 16.625]]),
        shape(&[[16.25, 1.875], [1.75, 9.25], [12.625, 16.125]]),
        shape(&[[1.125, 1.625], [18.75, 16.75], [7.875, 13.375]]),
        shape(&[[18.625, 1.375], [10.25, 4.625], [2.375, 16.25]]),
    ];
    each_alone(triangles.iter().flat_map(|triangle| [triangle.clone(), triangle.mirrored(20.0).starting_at(1)]))
}

fn spans() -> Vec<Case> {
    let triangle = shape(&[[1.25, 0.625], [8.75, 6.25], [1.75, 5.25]]);
    each_alone([triangle.moved(0.0, -0.5), triangle.upside_down(7.0), triangle])
}

/// Two triangles with a diagonal between them. It runs through samples by every convention.
fn seams() -> Vec<Case> {
    let right = shape(&[[2.25, 2.25], [9.25, 1.25], [10.25, 10.25]]);
    let left = shape(&[[2.25, 2.25], [10.25, 10.25], [3.25, 11.25]]);
    let turns = (0..3).flat_map(|first| (0..3).map(move |second| (first, second)));
    let mut cases: Vec<Case> = turns.map(|(a, b)| vec![right.starting_at(a), left.starting_at(b)]).collect();
    cases.push(vec![right.reversed(), left.reversed()]);
    cases.push(vec![right.reversed(), left.clone()]);
    cases.push(vec![left.mirrored(12.0), right.mirrored(12.0)]);
    cases
}

/// In turn, a triangle whose left edge is that diagonal and one whose right edge is.
fn sides() -> Vec<Case> {
    each_alone(seams().concat())
}

fn vertices() -> Vec<Case> {
    let with_middle = |y: f64| shape(&[[7.25, 1.25], [9.25, 8.75], [1.25, y]]);
    each_alone([4.5, 5.0, 4.75].into_iter().flat_map(|y| [with_middle(y), with_middle(y).mirrored(11.0)]))
}

/// For each of [`SIDES`], that side at three places within a pixel. The last is a whole number.
fn boxes() -> Vec<Case> {
    let fractions = [0.75, 0.25, 0.0];
    let left = fractions.map(|part| shape(&[[2.0, 1.25], [10.0, 5.25], [2.0, 9.25]]).moved(part, 0.0));
    let right = fractions.map(|part| shape(&[[10.0, 1.25], [10.0, 9.25], [2.0, 5.25]]).moved(part, 0.0));
    let top = fractions.map(|part| shape(&[[8.25, 1.0 + part], [14.75, 3.75], [1.25, 5.75]]));
    let bottom = fractions.map(|part| shape(&[[1.25, 1.75], [14.75, 3.75], [8.25, 6.0 + part]]));
    each_alone([left, right, top, bottom].concat())
}

fn convex() -> Vec<Case> {
    each_alone([
        shape(&[[2.25, 1.25], [10.75, 2.75], [9.25, 9.75], [1.25, 7.25]]),
        shape(&[[5.25, 1.25], [1.25, 4.25], [3.75, 9.75], [9.25, 8.25], [10.75, 3.25]]),
    ])
}

fn notch() -> Vec<Case> {
    let arrow = shape(&[[1.25, 1.25], [12.75, 5.25], [1.75, 10.75], [7.25, 6.25]]);
    each_alone([arrow.clone(), arrow.starting_at(1)])
}

fn cup() -> Vec<Case> {
    let cup = shape(&[[7.25, 10.75], [1.25, 1.25], [6.75, 7.25], [12.75, 2.25]]);
    each_alone([cup.clone(), cup.upside_down(12.0)])
}

/// An hourglass and a loop, each also upside down.
fn crossings() -> Vec<Case> {
    let hourglass = shape(&[[1.25, 1.25], [12.75, 2.25], [2.75, 10.25], [11.25, 11.25]]);
    let inner = [[4.25, 2.25], [10.25, 10.25], [4.25, 11.25], [10.75, 3.25]];
    let outer = [[13.75, 1.25], [13.25, 12.25], [1.75, 13.25], [1.25, 1.25]];
    let height = 2.0 * f64::from(CROSSING_Y);
    each_alone([hourglass, shape(&[inner, outer].concat())].iter().flat_map(|it| [it.clone(), it.upside_down(height)]))
}

/// In turn, one with its horizontal edge on top and one with it at the bottom.
fn level() -> Vec<Case> {
    let on_top = shape(&[[1.25, 1.0], [9.25, 1.0], [4.25, 9.0]]);
    let below = shape(&[[4.25, 1.0], [9.25, 9.0], [1.25, 9.0]]);
    each_alone([0.25, 0.5, 0.0, 0.75].into_iter().flat_map(|y| [on_top.moved(0.0, y), below.moved(0.0, y)]))
}

fn steps() -> Vec<Case> {
    let step_at = |y: f64| shape(&[[5.25, y], [10.75, y], [6.25, 8.75], [1.25, 7.25], [2.25, 1.25]]);
    let turned = |y: f64| [step_at(y), step_at(y).mirrored(12.0), step_at(y).upside_down(10.0)];
    each_alone([4.25, 4.5, 4.0].into_iter().flat_map(turned))
}

/// Vertical edges first.
fn joints() -> Vec<Case> {
    let pair = |at: f64| {
        let edge = [[at, 1.25], [at, 9.25]];
        vec![shape(&[edge[0], edge[1], [at - 4.0, 5.25]]), shape(&[edge[1], edge[0], [at + 4.0, 4.25]])]
    };
    let turned = |at: f64| pair(at).iter().map(|it| it.mapped(|vertex| DVec2::new(vertex.y, vertex.x))).collect();
    vec![pair(5.5), pair(5.0), turned(5.5), turned(5.0)]
}

/// For each of [`SIDES`], a triangle that reaches past it.
fn borders() -> Vec<Case> {
    let left = shape(&[[-4.0, 3.75], [5.25, 1.25], [4.25, 6.75]]);
    let top = shape(&[[6.25, -4.0], [8.75, 3.25], [1.25, 4.25]]);
    each_alone([left.clone(), left.mirrored(10.0), top.clone(), top.upside_down(8.0)])
}

fn ties() -> Vec<Case> {
    vec![vec![plain(), plain()]]
}

fn close() -> Vec<Case> {
    CLOSE_DEPTHS.iter().flat_map(|&[near, far]| in_both_orders(&plain().at(near), &plain().at(far))).collect()
}

/// The small one is the nearer in the first two cases.
fn sizes() -> Vec<Case> {
    let large = shape(&[[1.25, 1.25], [18.75, 2.25], [8.25, 14.75]]);
    let small = plain().moved(4.0, 3.0);
    [in_both_orders(&small.at(40.0), &large.at(60.0)), in_both_orders(&large.at(40.0), &small.at(60.0))].concat()
}

/// First B is in front of all of A, then behind all of it. After that it cuts A at a column, and last at a row.
fn slopes() -> Vec<Case> {
    let triangle = shape(&[[1.25, 1.25], [18.25, 5.25], [6.25, 12.25]]);
    let case = |triangle: &Shape, along: DVec2, cut: f64| {
        let middle = DVec2::new(10.0, 7.0);
        let plane = (along * SLOPE).extend(FARTHEST / 2.0 - SLOPE * along.dot(middle));
        vec![Shape { plane, ..triangle.clone() }, triangle.at(plane.dot((along.abs() * cut).extend(1.0)))]
    };
    let mut cases = vec![case(&triangle, DVec2::X, -1.0), case(&triangle, DVec2::X, 21.0)];
    for (along, cuts) in [(DVec2::X, [7.25, 13.75]), (DVec2::Y, [4.25, 8.75])] {
        cases.extend(
            cuts.into_iter().flat_map(|cut| [case(&triangle, along, cut), case(&triangle.mirrored(20.0), -along, cut)]),
        );
    }
    cases
}

/// Polygons around a point, so that none crosses itself. The same seed gives the same ones everywhere.
fn scattered(seed: u64, count: usize, size: DVec2, reach: f64) -> Case {
    let mut random = fastrand::Rng::with_seed(seed);
    let polygon = |index: usize| {
        let mut number = |from: f64, to: f64| from + (to - from) * f64::from(random.u16(..)) / 65536.0;
        let middle = DVec2::new(number(0.0, size.x), number(0.0, size.y));
        let reach = reach * [1.0, 0.1, 1.0, 0.5][index % 4];
        let vertices = [3, 3, 4, 3, 7][index % 5];
        let turn = std::f64::consts::TAU / f64::from(vertices) * if index.is_multiple_of(3) { -1.0 } else { 1.0 };
        let start = number(0.0, 7.0);
        // On the coarser grid, vertices and edges often fall on samples.
        let grid = if index.is_multiple_of(2) { 2.0 } else { 16.0 };
        let vertex = |vertex: i32| {
            let direction = DVec2::from_angle(start + turn * (f64::from(vertex) + number(0.0, 0.4)));
            ((middle + direction * reach * number(0.3, 1.0)) * grid).round() / grid
        };
        let outline = (0..vertices).map(vertex).collect();
        let slope = DVec2::new(number(-20.0, 20.0), number(-20.0, 20.0)) / reach.max(8.0);
        Shape { outline, plane: slope.extend(number(80.0, 120.0) - slope.dot(middle)) }
    };
    (0..count).map(polygon).collect()
}

fn jumble() -> Vec<Case> {
    // Depths that are positive, of both signs, and as small as perspective makes them.
    let scales = [(0.0, 1.0), (0.0, 1.0), (-100.0, 1.0), (-FARTHEST, 1.0 / 256.0)];
    let case = |((shift, factor), seed): ((f64, f64), u64)| {
        let shapes = scattered(seed, 6 * seed as usize, DVec2::new(41.0, 29.0), 20.0).into_iter();
        shapes.map(|shape| Shape { plane: (shape.plane + DVec3::Z * shift) * factor, ..shape }).collect()
    };
    scales.into_iter().zip(1..).map(case).collect()
}
