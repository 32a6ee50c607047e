//! Outlines on squared paper.

use std::ops::Range;

use glam::IVec2;

pub fn sides(outline: &[IVec2]) -> impl Iterator<Item = [IVec2; 2]> {
    (0..outline.len()).map(|index| [outline[index], outline[(index + 1) % outline.len()]])
}

/// Positive if the point is to the left of the line, with y up.
pub fn turn([from, to]: [IVec2; 2], point: IVec2) -> i32 {
    (to - from).perp_dot(point - from)
}

/// Whether two segments cross or touch. Those on one line always count.
pub fn meet(one: [IVec2; 2], other: [IVec2; 2]) -> bool {
    turn(one, other[0]) * turn(one, other[1]) <= 0 && turn(other, one[0]) * turn(other, one[1]) <= 0
}

/// Whether it turns at every vertex, does not cross itself, and has every dx in quarters.
pub fn suits_a_pencil(outline: &[IVec2]) -> bool {
    let all: Vec<[IVec2; 2]> = sides(outline).collect();
    let after = |index: usize, places: usize| all[(index + places) % all.len()];
    all.iter().enumerate().all(|(index, &side)| {
        let way = side[1] - side[0];
        (way.y == 0 || 4 * way.x % way.y == 0)
            && turn(side, after(index, 1)[1]) != 0
            && (2..all.len() - 1).all(|places| !meet(side, after(index, places)))
    })
}

/// The pixels of each span on a row, with whole-number samples. Every dx must be in quarters.
pub fn spans(outline: &[IVec2], y: i32) -> Vec<Range<i32>> {
    let crosses = |[from, to]: &[IVec2; 2]| (from.y.min(to.y)..from.y.max(to.y)).contains(&y);
    let in_quarters = |[from, to]: [IVec2; 2]| 4 * from.x + 4 * (to.x - from.x) / (to.y - from.y) * (y - from.y);
    let mut firsts: Vec<i32> = sides(outline).filter(crosses).map(|side| (in_quarters(side) + 3) / 4).collect();
    firsts.sort_unstable();
    firsts.as_chunks().0.iter().map(|&[x0, x1]| x0..x1).collect()
}

/// `[(1, 2), (3, 4)]`.
pub fn written(points: &[IVec2]) -> String {
    format!("[{}]", points.iter().map(|point| format!("({}, {})", point.x, point.y)).collect::<Vec<_>>().join(", "))
}
