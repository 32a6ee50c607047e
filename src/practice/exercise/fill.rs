//! One polygon to fill. It has a notch, so that some rows have two spans.

use glam::{IVec2, ivec2};

use super::dice::Dice;
use super::outline::{spans, suits_a_pencil, written};

const SIZE: IVec2 = ivec2(14, 11);

pub fn fields(dice: &mut Dice) -> String {
    let outline = written(&dice.until(notched));
    format!(
        r#"    about: "Write down the edge table, then each row's active edges and the pixels filled. Mind the concave corner.",
    size: ({}, {}),
    algorithm: "polygon-fill",
    convention: (y: Up, samples: Integer, nearer: Smaller, edge_end: YMax),
    polygons: [
        (name: "A", points: {outline}),
    ],
"#,
        SIZE.x, SIZE.y
    )
}

fn notched(dice: &mut Dice) -> Option<Vec<IVec2>> {
    let base = dice.roll(0..=2);
    let notch = ivec2(dice.roll(5..=8), base + dice.roll(2..=4));
    let peak_y = |dice: &mut Dice| dice.roll(notch.y + 3..=SIZE.y - 1);
    let mut outline = vec![ivec2(dice.roll(2..=6), base)];
    if dice.flip() {
        outline.push(ivec2(dice.roll(8..=11), base));
    }
    outline.push(ivec2(dice.roll(10..=13), dice.roll(base + 1..=notch.y + 2)));
    outline.push(ivec2(dice.roll(notch.x + 1..=12), peak_y(dice)));
    outline.push(notch);
    outline.push(ivec2(dice.roll(1..=notch.x - 1), peak_y(dice)));
    outline.push(ivec2(dice.roll(0..=3), dice.roll(base + 1..=notch.y + 2)));
    if dice.flip() {
        outline = outline.into_iter().rev().map(|vertex| ivec2(vertex.x, SIZE.y - 1 - vertex.y)).collect();
    }
    let shows_notch = |y: i32| match &spans(&outline, y)[..] {
        [left, right] => left.len() > 1 && right.len() > 1 && left.end < right.start,
        _ => false,
    };
    (suits_a_pencil(&outline) && (0..SIZE.y).any(shows_notch)).then_some(outline)
}
