//! Many polygons at random, in which a fault with no probe of its own can show. A seed gives the same ones everywhere.

use glam::{DVec2, DVec3};

use super::shape::{Case, Entry, FARTHEST, Shape, rectangle, shape};

pub const PROBES: [Entry; 6] = [
    ("swarm", "Small level polygons, before and behind some walls.", (32, 32), swarm),
    ("slits", "Tiles behind a wall with a slit.", (32, 32), || [4.25, 12.25, 17.25, 25.25].map(behind_a_slit).concat()),
    ("jumble", "Polygons of all kinds.", (41, 29), jumble),
    // These stay small in area, for the sake of a program that tries every polygon at every pixel.
    ("wide", "A picture with many columns.", (300, 12), || vec![scattered(5, 12, DVec2::new(300.0, 12.0), 60.0)]),
    ("tall", "A picture with many rows.", (12, 300), || vec![scattered(6, 12, DVec2::new(12.0, 300.0), 60.0)]),
    ("crowd", "Many small polygons.", (18, 12), || vec![scattered(7, 300, DVec2::new(18.0, 12.0), 2.5)]),
];

/// Triangles of up to 10 pixels a side, each with a depth of its own, around the walls' depth of 100.
pub fn small_triangles(seed: u64, count: u8) -> Case {
    let mut random = fastrand::Rng::with_seed(seed);
    let triangle = |index: u8| {
        let mut place = || f64::from(random.u8(0..24)) + 0.25;
        let x = place();
        let y = place();
        let [width, height] = [(); 2].map(|()| f64::from(random.u8(4..=10)));
        let right = (x + width).min(31.25);
        let bottom = (y + height).min(31.25);
        // Most are behind the walls, so that whole nodes of a tree are hidden.
        let depth = if index.is_multiple_of(4) { 97.0 - f64::from(index) } else { 103.0 + 1.25 * f64::from(index) };
        shape(&[[x, y], [right, y + 1.0], [x + 1.0, bottom]]).at(depth)
    };
    (0..count).map(triangle).collect()
}

/// A wall over the whole picture, over each half of it, and over three quarters. Then two that a polygon outreaches.
fn swarm() -> Vec<Case> {
    let wall = |from: [f64; 2], to: [f64; 2]| rectangle(from, to, 100.0);
    let [left, right] = [wall([-2.0; 2], [18.25, 34.0]), wall([13.75, -2.0], [34.0; 2])];
    let walls = [
        vec![wall([-2.0; 2], [34.0; 2])],
        vec![left.clone()],
        vec![right.clone()],
        vec![left.transposed()],
        vec![right.transposed()],
        vec![left.clone(), left.transposed()],
    ];
    let mut cases: Vec<Case> =
        walls.into_iter().zip(1..).map(|(walls, seed)| [walls, small_triangles(seed, 64)].concat()).collect();
    cases.extend([overhang(), overhang().iter().map(Shape::transposed).collect()]);
    cases
}

/// A long polygon shows beside a wall. Its middle and one end lie in hidden clusters, where a tree has small nodes.
fn overhang() -> Case {
    let speck = |index: u8| {
        let x = [2.25, 13.25][usize::from(index % 2)] + f64::from(index % 3) / 2.0;
        rectangle([x, 10.25], [x + 1.5, 11.75], 131.0 + f64::from(index) / 32.0)
    };
    let long = rectangle([0.25, 8.25], [29.25, 13.25], 132.0);
    [rectangle([-2.0; 2], [24.25, 34.0], 100.0), long].into_iter().chain((0..64).map(speck)).collect()
}

/// Tiles at many depths fill the picture, and show through a slit at this x. Then the same for y. The walls are lopsided,
/// so that the cuts of a tree do not fall on those of a pyramid.
pub fn behind_a_slit(at: f64) -> [Case; 2] {
    let tile = |index: u8| {
        let corner = DVec2::new((index % 10).into(), (index / 10).into()) * 3.0 + 1.25;
        rectangle(corner.into(), (corner + 3.0).into(), 160.0 + f64::from(index % 7) * 4.0)
    };
    let walls = [rectangle([-2.0; 2], [at, 43.0], 100.0), rectangle([at + 3.0, -2.0], [43.0; 2], 100.0)];
    let case: Case = walls.into_iter().chain((0..100).map(tile)).collect();
    [case.iter().map(Shape::transposed).collect(), case]
}

/// Polygons around a point, so that none crosses itself.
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
    // Each of these three is the nearest over a third of their one outline.
    let sloping = |slope: f64| Shape {
        plane: DVec3::new(slope, 0.0, 100.0 + 5.0 * slope.abs() - 20.0 * slope),
        ..rectangle([2.25; 2], [38.25, 26.25], 0.0)
    };
    scales.into_iter().zip(1..).map(case).chain([[4.0, 0.0, -4.0].map(sloping).into()]).collect()
}
