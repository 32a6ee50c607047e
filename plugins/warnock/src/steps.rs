//! What the step of one area says and shows.

use zstep_api::{Cell, Event, NodeFate, Phrase, Polygon, TreeNode, View};

use crate::relation::{Sorted, is_contained};

#[derive(Clone, Copy)]
pub enum Verdict<'a> {
    Empty,
    /// The one polygon that is left surrounds the area.
    Surrounded(&'a Polygon),
    /// It covers only a part.
    Single(&'a Polygon),
    Split,
}

/// A cell's number in the tree: no two cells of a picture have the same.
fn number(cell: Cell) -> u32 {
    u32::from(cell.level) << 26 | u32::from(cell.y) << 13 | u32::from(cell.x)
}

/// An area as a node of the tree.
fn node(cell: Cell, view: &View, fate: NodeFate) -> Box<TreeNode> {
    let node = TreeNode::new(number(cell), fate).reaching(cell.area().intersect(view.frame()));
    if cell == Cell::around(view.frame()) {
        return node.named("whole picture");
    }
    let is_top = cell.y.is_multiple_of(2) != view.camera().paper.unwrap_or_default().y_up;
    let names = if is_top { ["top left", "top right"] } else { ["bottom left", "bottom right"] };
    let parent = Cell { level: cell.level + 1, x: cell.x / 2, y: cell.y / 2 };
    node.under(Some(number(parent))).named(names[usize::from(cell.x % 2)])
}

pub fn settled(cell: Cell, verdict: Verdict, sorted: &Sorted, polygons: &[Polygon], view: &View) -> Event {
    let area = cell.area().intersect(view.frame());
    let id = |&index: &u32| polygons[index as usize].id;
    let is_inside = |index: &&u32| is_contained(&polygons[**index as usize], area);
    let (fate, case, counter, phrase) = match verdict {
        Verdict::Empty => {
            let text = "No polygon reaches into this area of {} × {} pixels, so it {*}shows the background{*}.";
            (NodeFate::Empty, "empty", "areas_empty", Phrase::new(text))
        }
        Verdict::Surrounded(polygon) => {
            let text = if sorted.behind.is_empty() {
                "{polygon} surrounds this area of {} × {} pixels, and no other can show in it, so it {*}fills the area{*}."
            } else {
                "{polygon} surrounds this area of {} × {} pixels, and hides {names} there, so it {*}fills the area{*}."
            };
            let phrase = Phrase::new(text).about(polygon.id).naming(sorted.behind.iter().map(id));
            (NodeFate::Drawn, "surrounded", "areas_filled", phrase)
        }
        Verdict::Single(polygon) => {
            let text = if is_contained(polygon, area) {
                "{polygon} is contained in this area of {} × {} pixels, and no other can show in it, so it {*}is simply drawn{*}."
            } else {
                "{polygon} intersects this area of {} × {} pixels, and no other can show in it, so its part {*}is simply drawn{*}."
            };
            (NodeFate::Drawn, "single", "areas_with_one_polygon", Phrase::new(text).about(polygon.id))
        }
        Verdict::Split => {
            (NodeFate::Split, "split", "areas_split", why_split(sorted, polygons, cell.quarters_in(area).pixels()))
        }
    };
    let phrase = phrase
        .with(area.width())
        .with(area.height())
        .in_case(case)
        .counting(counter, 1)
        .listing("surrounding", sorted.surrounding.iter().map(id))
        .listing("intersecting", sorted.partial.iter().filter(|index| !is_inside(index)).map(id))
        .listing("contained", sorted.partial.iter().filter(is_inside).map(id))
        .listing("disjoint", sorted.disjoint.iter().map(id))
        .listing("hidden here", sorted.behind.iter().map(id));
    Event::TreeNode { node: node(cell, view, fate).holding(sorted.left.len() as u32), phrase }
}

fn why_split(sorted: &Sorted, polygons: &[Polygon], quarters: usize) -> Box<Phrase> {
    let id = |&index: &u32| polygons[index as usize].id;
    let others = sorted.left.iter().filter(|&&index| Some(index) != sorted.front).map(id);
    // A picture whose sides are no powers of two has areas with fewer than four quarters in it.
    let split = match quarters {
        4 => "{*}is split in four{*}",
        2 => "{*}is split in two{*}, since the other quarters are outside the picture",
        _ => "{*}is handed to its one quarter{*} in the picture",
    };
    let Some(front) = sorted.front else {
        return Phrase::new(format!(
            "{{names}} reach into this area of {{}} × {{}} pixels, and none surrounds it, so it {split}."
        ))
        .naming(others);
    };
    let (hides, hidden) =
        if sorted.behind.is_empty() { ("", None) } else { (" and hides {names}", Some(sorted.behind.iter().map(id))) };
    let text = format!(
        "{{names}} surrounds this area of {{}} × {{}} pixels{hides}, but {{names}} may show in it too, so it {split}."
    );
    hidden.into_iter().fold(Phrase::new(text).naming([id(&front)]), Phrase::naming).naming(others)
}
