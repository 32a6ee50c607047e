//! A slanted wall and four level rectangles, one for each way that a test against the pyramid can go.

use glam::{IVec2, ivec2};

use super::dice::Dice;
use super::outline::written;

const SIDE: i32 = 16;

/// Until the scene is turned, the wall's depth grows with x, and it covers the columns below its width.
#[derive(Clone, Copy)]
struct Block {
    min: IVec2,
    max: IVec2,
    depth: i32,
}

/// Even, where every rectangle's depth is odd, so that nothing ties.
fn wall_depth(column: i32) -> i32 {
    2 * column + 2
}

pub fn fields(dice: &mut Dice) -> String {
    let width = dice.pick(&[11, 13]);
    let mut blocks = dice.until(|dice| Some(blocks(dice, width)).filter(lie_apart));
    dice.shuffle(&mut blocks);
    let is_mirrored = dice.flip();
    let is_turned = dice.flip();
    let outline = |min: IVec2, max: IVec2| {
        let mirrored = |corner: IVec2| if is_mirrored { ivec2(SIDE - corner.x, corner.y) } else { corner };
        let [one, other] = [min, max].map(mirrored).map(|it| if is_turned { ivec2(it.y, it.x) } else { it });
        let min = one.min(other);
        let max = one.max(other);
        written(&[min, ivec2(min.x, max.y), max, ivec2(max.x, min.y)])
    };

    let (slope, offset) = if is_mirrored { (-2, 2 * SIDE + 1) } else { (2, 1) };
    let (a, b) = if is_turned { (0, slope) } else { (slope, 0) };
    let wall = outline(IVec2::ZERO, ivec2(width, SIDE));
    let line = |((block, name), color): ((&Block, char), &str)| {
        let outline = outline(block.min, block.max);
        format!(
            "        (name: \"{name}\", color: \"{color}\", outline: {outline}, plane: (0, 0, -1, {})),\n",
            block.depth
        )
    };
    let lines: String = blocks.iter().zip('A'..).zip(["#e69f00", "#cc79a7", "#009e73", "#d55e00"]).map(line).collect();
    format!(
        r##"    about: "Draw the wall, and build the Z-pyramid over it. Then decide for each rectangle whether the pyramid rejects it.",
    size: ({SIDE}, {SIDE}),
    algorithm: "hiz-fine",
    convention: (y: Down, samples: Centre, nearer: Smaller),
    polygons: [
        // The plane (a, b, -1, d) is z = a x + b y + d.
        (name: "wall", color: "#0072b2", outline: {wall}, plane: ({a}, {b}, -1, {offset})),
{lines}    ],
"##
    )
}

fn blocks(dice: &mut Dice, width: i32) -> [Block; 4] {
    let mut block = |columns: [i32; 2], rows: [i32; 2]| {
        let min = ivec2(dice.roll(columns[0]..=columns[1] - 3), dice.roll(rows[0]..=rows[1] - 3));
        let max = ivec2(dice.roll(min.x + 3..=columns[1]), dice.roll(min.y + 3..=rows[1].min(min.y + 5)));
        Block { min, max, depth: 0 }
    };
    let in_one_cell = block([0, 8], [0, 8]);
    let across_cells = block([6, width], [0, SIDE]);
    let partly_in_front = block([0, width], [0, SIDE]);
    let past_the_wall = block([width - 2, SIDE], [0, SIDE]);
    let behind = |dice: &mut Dice, column: i32| wall_depth(column) + dice.pick(&[1, 3]);
    [
        Block { depth: behind(dice, 7), ..in_one_cell },
        Block {
            depth: behind(dice, across_cells.max.x - 1),
            min: across_cells.min.min(ivec2(7, SIDE)),
            ..across_cells
        },
        Block { depth: wall_depth(partly_in_front.max.x - 2) - 1, ..partly_in_front },
        Block { depth: behind(dice, width - 1), min: past_the_wall.min.min(ivec2(width - 1, SIDE)), ..past_the_wall },
    ]
}

fn lie_apart(blocks: &[Block; 4]) -> bool {
    let are_apart = |one: &Block, other: &Block| one.max.cmplt(other.min).any() || other.max.cmplt(one.min).any();
    (1..blocks.len()).all(|later| blocks[..later].iter().all(|earlier| are_apart(earlier, &blocks[later])))
}
