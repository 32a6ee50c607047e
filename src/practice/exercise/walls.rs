//! Four walls on a floor plan, of which the first cuts another.

use glam::{DVec2, IVec2, ivec2};

use super::dice::Dice;
use super::outline::{meet, turn, written};
use crate::scene::distance_to_segment;

/// Along the axes and the diagonals, so that every cut falls on a whole or a half.
const WAYS: [IVec2; 8] =
    [ivec2(1, 0), ivec2(1, 1), ivec2(0, 1), ivec2(-1, 1), ivec2(-1, 0), ivec2(-1, -1), ivec2(0, -1), ivec2(1, -1)];
const SIDE: i32 = 10;
const MAX_PIECES: usize = 6;

type Wall = [IVec2; 2];

pub fn fields(dice: &mut Dice) -> String {
    let (eye, walls) = dice.until(|dice| {
        let eye = ivec2(dice.roll(2..=8), -2);
        let walls = [(); 4].map(|()| dice.until(wall));
        is_worth_it(eye, &walls).then_some((eye, walls))
    });
    let line = |((wall, name), height): ((&Wall, char), i32)| {
        format!("        (name: \"{name}\", wall: {}, height: {height}),\n", written(wall))
    };
    let lines: String = walls.iter().zip('A'..).zip([2, 3, 4, 3]).map(line).collect();
    format!(
        r#"    about: "Build the BSP tree, with the first wall of each list as its node. Then give the order in which the walls are painted.",
    size: (48, 24),
    algorithm: "bsp:root=first",
    cameras: [Plan(name: "south", eye: ({x}, {y}), target: ({x}, 5))],
    polygons: [
        // A wall faces to the right of the way from its first end to its second.
{lines}    ],
"#,
        x = eye.x,
        y = eye.y
    )
}

fn wall(dice: &mut Dice) -> Option<Wall> {
    let from = ivec2(dice.roll(0..=SIDE), dice.roll(2..=SIDE));
    let to = from + dice.pick(&WAYS) * dice.roll(3..=5);
    ((0..=SIDE).contains(&to.x) && (2..=SIDE).contains(&to.y)).then_some([from, to])
}

fn is_worth_it(eye: IVec2, walls: &[Wall; 4]) -> bool {
    let pairs = || {
        (0..4).flat_map(|one| (0..4).filter(move |&other| other != one).map(move |other| (walls[one], walls[other])))
    };
    // No end and no eye lies on another wall's line, so each side is plain.
    let is_plain = pairs()
        .all(|(one, other)| !meet(one, other) && turn(one, other[0]) != 0 && turn(one, other[1]) != 0)
        && walls.iter().all(|&wall| turn(wall, eye) != 0);
    let is_clear_of =
        |[from, to]: Wall, end: IVec2| distance_to_segment(end.as_dvec2(), from.as_dvec2(), to.as_dvec2()) > 1.2;
    let is_roomy = pairs().all(|(one, other)| other.into_iter().all(|end| is_clear_of(one, end)));
    let first_cuts = walls[1..].iter().any(|other| turn(walls[0], other[0]) * turn(walls[0], other[1]) < 0);
    if !is_plain || !is_roomy || !first_cuts {
        return false;
    }
    let pieces = pieces(walls.map(|wall| wall.map(|end| end.as_dvec2())).into());
    // The picture reaches as far to each side as it does ahead, and a piece should be two pixels wide in it.
    let bearing = |point: DVec2| (point.x - f64::from(eye.x)) / (point.y - f64::from(eye.y));
    let shows = |&[from, to]: &[DVec2; 2]| {
        bearing(from).abs() <= 1.0
            && bearing(to).abs() <= 1.0
            && (bearing(from) - bearing(to)).abs() >= 0.1
            && (to - from).abs().max_element() >= 1.0
    };
    pieces.len() <= MAX_PIECES && pieces.iter().all(shows)
}

/// What a tree cuts them into, if each node takes its first.
fn pieces(walls: Vec<[DVec2; 2]>) -> Vec<[DVec2; 2]> {
    let Some((&[from, to], others)) = walls.split_first() else { return Vec::new() };
    let side = |point: DVec2| (to - from).perp_dot(point - from);
    let mut sides = [Vec::new(), Vec::new()];
    for &[one, other] in others {
        if side(one) * side(other) < 0.0 {
            let cut = one + (other - one) * side(one) / (side(one) - side(other));
            sides[usize::from(side(one) > 0.0)].push([one, cut]);
            sides[usize::from(side(other) > 0.0)].push([cut, other]);
        } else {
            sides[usize::from(side(one) + side(other) > 0.0)].push([one, other]);
        }
    }
    std::iter::once([from, to]).chain(sides.into_iter().flat_map(pieces)).collect()
}
