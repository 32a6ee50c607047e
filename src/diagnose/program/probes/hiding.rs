//! Polygons that hide each other, for the faults of intervals, pyramids and octrees.
//!
//! What hides comes first and is the nearer, so that it is drawn first in any order that culls. Their sizes suit the
//! cells of a pyramid.

use glam::{DVec2, DVec3};

use super::shape::{Case, Entry, Shape, rectangle, shape};

pub const PROBES: [Entry; 7] = [
    ("layers", "Three layers, of which the front one ends first.", (32, 16), layers),
    ("wall", "A wall that fills the picture.", (32, 32), || vec![vec![wall()]]),
    ("speck", "Something small before a polygon, which it cannot hide.", (32, 32), speck),
    ("holes", "A polygon that shows through a gap in a wall.", (32, 32), holes),
    ("odd", "A polygon that shows beside a wall, at the border of a picture of an odd size.", (39, 39), odd),
    ("pierce", "A tilted polygon that pierces a wall.", (32, 32), pierce),
    ("stack", "Level polygons before and behind a wall, which share a node of a tree.", (32, 32), stack),
];

/// Where the front one of `layers` ends.
pub const FRONT_ENDS: u16 = 14;
const WALL: f64 = 100.0;
/// A wall has that depth at this x and y.
const MIDDLE: f64 = 16.0;
const BEHIND: f64 = 120.0;
/// A wall reaches past the picture, so that it fills it by any conventions.
const LOW: f64 = -2.0;
const HIGH: f64 = 34.0;

fn wall() -> Shape {
    rectangle([LOW; 2], [HIGH; 2], WALL)
}

/// It lies within one cell of 16 x 16 pixels, and within one octant.
fn small() -> Shape {
    rectangle([1.25; 2], [13.75; 2], BEHIND)
}

fn large() -> Shape {
    rectangle([3.25; 2], [28.75; 2], BEHIND)
}

/// Copies of a polygon behind each other. An octree splits for them, and the box of their node is behind the wall.
fn copies(of: &Shape) -> impl Iterator<Item = Shape> {
    (0..40).map(|copy| of.at(150.0 + f64::from(copy)))
}

/// The same case with such copies in place of its last polygon.
fn stacked(mut case: Case) -> Case {
    let last = case.pop();
    case.extend(last.iter().flat_map(copies));
    case
}

/// They begin in every order along the row, and are listed both ways. The two behind have rows of their own. They
/// are triangles, since cutting one up would add ends.
fn layers() -> Vec<Case> {
    let starts = [[2, 5, 8], [2, 8, 5], [5, 2, 8], [5, 8, 2], [8, 2, 5], [8, 5, 2]];
    let end = f64::from(FRONT_ENDS) + 0.25;
    let both_ways = |starts: [u8; 3]| {
        let [front, middle, back] = starts.map(|x| f64::from(x) + 0.25);
        let case = vec![
            shape(&[[front, 7.75], [end, 3.25], [end, 12.25]]).at(40.0),
            shape(&[[middle, 0.25], [29.25, 7.25], [middle, 14.25]]).at(80.0),
            shape(&[[back, 1.25], [31.25, 8.25], [back, 15.25]]).at(BEHIND),
        ];
        [case.iter().rev().cloned().collect(), case]
    };
    starts.into_iter().flat_map(both_ways).collect()
}

/// None covers the polygon's corners or its middle, which are all that some programs ask. Bars reach into every cell.
fn speck() -> Vec<Case> {
    let bar = |x: u8| rectangle([x.into(), 0.25], [f64::from(x) + 1.0, 31.25], WALL);
    let barred: Case = (2..32).step_by(4).map(bar).chain([small()]).collect();
    vec![vec![rectangle([3.25, 8.25], [5.25, 10.25], WALL), small()], barred.clone(), stacked(barred)]
}

fn holes() -> Vec<Case> {
    let with_hole = |[x, y]: [f64; 2], behind: Shape| {
        let strips = |at: f64| [rectangle([LOW; 2], [at, HIGH], WALL), rectangle([at + 4.0, LOW], [HIGH; 2], WALL)];
        [&strips(x)[..], &strips(y).map(|strip| strip.transposed()), &[behind]].concat()
    };
    // Each is another quarter of its cell, on two levels.
    let quarters = [[8.0, 8.0], [4.0, 4.0], [8.0, 4.0], [4.0, 8.0]].map(|hole| with_hole(hole, small()));
    let of_large = [[12.0, 20.0], [20.0, 12.0]].map(|hole| with_hole(hole, large()));
    let narrow = rectangle([10.25, 2.25], [13.75, 29.75], BEHIND);
    let of_narrow = [with_hole([10.0, 12.0], narrow.clone()), with_hole([12.0, 10.0], narrow.transposed())];
    // These reach into the next cell by a single pixel.
    let peeks = vec![rectangle([LOW; 2], [16.0, HIGH], WALL), rectangle([9.25, 1.25], [16.75, 6.75], BEHIND)];
    let peeks = [peeks.iter().map(|it| it.mirrored(32.0)).collect(), peeks];
    let transposed = peeks.clone().map(|case: Case| case.iter().map(Shape::transposed).collect());
    [&quarters[..], &of_large, &of_narrow, &peeks, &transposed, &quarters.clone().map(stacked)].concat()
}

/// Halving downwards loses the last column and row of each level, and 7 in all. Those are at the top for a program that counts rows upwards.
fn odd() -> Vec<Case> {
    let beside =
        |end: f64| vec![rectangle([LOW; 2], [end, 41.0], WALL), rectangle([22.25, 2.25], [38.75, 17.25], BEHIND)];
    let at_each_border = |right: Case| {
        let bottom: Case = right.iter().map(Shape::transposed).collect();
        let top = bottom.iter().map(|it| it.upside_down(39.0)).collect();
        [right, bottom, top]
    };
    [beside(32.25), beside(38.0), stacked(beside(32.25))].map(at_each_border).concat()
}

/// Two fifths of it are before the wall. It recedes downwards, upwards, to the right and to the left. Far outside the
/// picture the wall comes nearer still, so that it is drawn first by a program that sorts.
fn pierce() -> Vec<Case> {
    let tilted =
        |shape: Shape, slope: f64, cut: f64| Shape { plane: DVec3::new(0.0, slope, WALL - slope * cut), ..shape };
    let wall = tilted(rectangle([LOW; 2], [HIGH, 110.0], WALL), -0.5, MIDDLE);
    let along_columns =
        [4.0_f64, -4.0].map(|slope| vec![wall.clone(), tilted(large(), slope, MIDDLE - 2.5 * slope.signum())]);
    let along_rows = along_columns.clone().map(|case| case.iter().map(Shape::transposed).collect());
    [along_columns, along_rows].concat()
}

fn stack() -> Vec<Case> {
    vec![[wall(), small().at(WALL - 10.0), small().at(WALL + 4.0)].into_iter().chain(copies(&small())).collect()]
}

/// A change to a case that takes one cause of a mistake away. All polygons keep their numbers.
pub type Control = fn(&mut Case);

fn walls(case: &mut Case) -> impl Iterator<Item = &mut Shape> {
    case.iter_mut().filter(|shape| shape.plane.dot(DVec3::new(MIDDLE, MIDDLE, 1.0)) == WALL)
}

/// Each wall becomes a sliver with the same box. A tree stays as it is, but nothing is hidden.
pub fn thin_the_walls(case: &mut Case) {
    for wall in walls(case) {
        let [first, second, third, fourth] = wall.outline[..] else { continue };
        wall.outline = vec![first, third + (second - third).normalize(), third, first + (fourth - first).normalize()];
    }
}

/// The same, but the rows of a hole stay covered. That cures a test of cells, and not one of each span.
pub fn uncover_the_other_rows(case: &mut Case) {
    let beside_the_hole = match &case[..] {
        [left, right, above, below, _, ..] => {
            let [top, bottom] = [above.outline[2].y, below.outline[0].y];
            [left, right].map(|side| side.mapped(|at| at.with_y(at.y.clamp(top, bottom)))).into()
        }
        _ => Vec::new(),
    };
    thin_the_walls(case);
    case.splice(..beside_the_hole.len(), beside_the_hole);
}

pub fn put_the_walls_behind(case: &mut Case) {
    for wall in walls(case) {
        *wall = wall.at(195.0);
    }
}

/// Hidden bars cut every interval short, and change nothing for a z-buffer.
pub fn add_a_fence_behind(case: &mut Case) {
    let right = case.last().into_iter().flat_map(|last| &last.outline).fold(DVec2::ZERO, |most, &at| most.max(at));
    let bar = |x: u8| rectangle([f64::from(x) + 0.25, 0.25], [f64::from(x) + 2.25, right.y], 198.0);
    case.extend((1..right.x as u8 - 1).step_by(4).map(bar));
    // Behind this, no bar is ever the front one, whose end might go wrong too.
    case.push(rectangle([0.25; 2], (right + 0.5).into(), 196.0));
}
