//! A slanted wall and four level rectangles, one for each way that a test against the pyramid can go.

use glam::{IVec2, ivec2};

use super::dice::Dice;
use super::outline::written;

const SIDE: i32 = 16;

/// Until the scene is turned, the wall's depth grows with x and with y, and it covers the columns below its width.
#[derive(Clone, Copy)]
struct Block {
    min: IVec2,
    max: IVec2,
    depth: i32,
}

/// Even, where every rectangle's depth is odd, so that nothing ties.
fn wall_depth(pixel: IVec2) -> i32 {
    2 * pixel.element_sum() + 2
}

pub fn fields(dice: &mut Dice) -> String {
    let width = dice.pick(&[11, 13]);
    let mut blocks = dice.until(|dice| Some(blocks(dice, width)).filter(lie_apart));
    dice.shuffle(&mut blocks);
    let signs = ivec2(dice.pick(&[1, -1]), dice.pick(&[1, -1]));
    let is_turned = dice.flip();
    let turned = |point: IVec2| if is_turned { ivec2(point.y, point.x) } else { point };
    // Along a mirrored axis, counting begins at the other side.
    let origin = (1 - signs) / 2 * SIDE;
    let outline = |min: IVec2, max: IVec2| {
        let [one, other] = [min, max].map(|vertex| turned(origin + signs * vertex));
        let min = one.min(other);
        let max = one.max(other);
        written(&[min, ivec2(min.x, max.y), max, ivec2(max.x, min.y)])
    };

    let [a, b] = turned(2 * signs).to_array();
    let offset = 2 * origin.element_sum();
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
        r##"    about: "Take the polygons in turn, and decide for each whether the Z-pyramid rejects it. Write down the z-buffer and the pyramid at the end.",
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
    // The descent ends sooner if a rectangle is behind all of each cell of level 1 that it touches.
    let behind = |dice: &mut Dice, end: IVec2| wall_depth((end + 1) / 2 * 2 - 1) + dice.pick(&[1, 3]);
    let reaching = |column: i32, block: Block| Block { min: block.min.min(ivec2(column, SIDE)), ..block };
    [
        Block { depth: behind(dice, ivec2(8, 8)), ..in_one_cell },
        Block { depth: behind(dice, across_cells.max), ..reaching(7, across_cells) },
        Block { depth: wall_depth(partly_in_front.max - 1) - 3, ..partly_in_front },
        Block { depth: behind(dice, ivec2(width, past_the_wall.max.y)), ..reaching(width - 1, past_the_wall) },
    ]
}

fn lie_apart(blocks: &[Block; 4]) -> bool {
    let are_apart = |one: &Block, other: &Block| one.max.cmplt(other.min).any() || other.max.cmplt(one.min).any();
    (1..blocks.len()).all(|later| blocks[..later].iter().all(|earlier| are_apart(earlier, &blocks[later])))
}
