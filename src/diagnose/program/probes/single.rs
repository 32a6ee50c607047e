//! One polygon, or two, for the faults of coverage and depth.
//!
//! So that one fault alone can show in each, they keep clear of what trips the others: no edge is horizontal, no vertex
//! lies on a scan line and nothing leaves the picture, but in the probes that are about just that.

use glam::DVec2;

use super::shape::{Case, Entry, FARTHEST, Shape, USUAL, shape};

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

fn each_alone(shapes: impl IntoIterator<Item = Shape>) -> Vec<Case> {
    shapes.into_iter().map(|shape| vec![shape]).collect()
}

pub const PROBES: [Entry; 21] = [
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
