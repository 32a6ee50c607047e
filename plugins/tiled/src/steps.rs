//! The events of the walk. None of this runs when it is timed.

use rustc_hash::FxHashSet;
use zstep_api::{
    Block, Depth, Event, NodeId, Phrase, Plane, Polygon, PolygonId, Rect, Sample, SmallTriangle, Span, Stop, Tracer,
    View,
};

use crate::blocks::pixels_of;
use crate::farthest::Answer;
use crate::frame::Frame;

pub fn asked(view: &View, polygon: Option<PolygonId>, area: Rect, nearest: Depth, answer: Answer) -> Event {
    let hidden = answer.hides(nearest);
    let nearest = view.distance(nearest);
    Event::BlocksAsked {
        polygon,
        area,
        blocks: answer.blocks,
        nearest,
        farthest: view.distance(answer.farthest),
        hidden,
    }
}

/// What set-up has left of a node's own faces for one tile.
pub fn set_up(
    was_done: bool,
    dots: impl Iterator<Item = (u16, u16, Sample)>,
    small: &[SmallTriangle],
    polygons: &[Polygon],
    tile: Rect,
) -> Event {
    let mut tiny: Vec<PolygonId> = dots
        .filter(|&(x, y, _)| tile.contains(x, y))
        .map(|(_, _, sample)| whole(sample.face().unwrap_or_default()))
        .collect();
    let dots = tiny.len();
    tiny.sort_unstable();
    tiny.dedup();
    let small = small.iter().map(|triangle| (whole(triangle.face), triangle.bounds));
    let all = small.chain(polygons.iter().map(|polygon| (polygon.id, polygon.bounds)));
    let larger: Vec<PolygonId> =
        all.filter(|(_, bounds)| !bounds.intersect(tile).is_empty()).map(|(id, _)| id).collect();
    let opening = if was_done {
        "An earlier tile has projected the node’s faces and set them up"
    } else {
        "The node’s faces are projected, and set up with their planes"
    };
    let (taken, numbers) = match (larger.len(), dots) {
        (0, 0) => ("nothing".into(), vec![]),
        (polygons, 0) => (pluralize(polygons, "polygon"), vec![polygons]),
        (0, dots) => (pluralize(dots, "dot"), vec![dots]),
        (polygons, dots) => (pluralize(polygons, "polygon") + " and " + &pluralize(dots, "dot"), vec![polygons, dots]),
    };
    let dot = if dots > 0 { " A dot is one pixel of a triangle that fits in 4 × 4." } else { "" };
    let phrase = Phrase::new(format!("{opening}. What reaches this tile is {{*}}{taken}{{*}}.{dot}"));
    let phrase = numbers.into_iter().fold(phrase, |phrase, number| phrase.with(number as u32));
    Event::Note(phrase.listing("Polygons", larger).listing("As dots", tiny).in_case("set_up").labelled("set up"))
}

pub fn binned(polygon: PolygonId, blocks: usize) -> Event {
    let phrase = if blocks == 0 {
        Phrase::new("{polygon} {*}puts no block into the bin{*}: in each, it covers no pixel or is behind.")
    } else {
        let words = pluralize(blocks, "block");
        Phrase::new(format!("{{polygon}} {{*}}puts {words} into the bin{{*}}, to wait there for the depth test."))
            .with(blocks as u32)
    };
    let phrase = phrase.about(polygon);
    Event::Note(phrase.in_case("binned").labelled("bin"))
}

pub fn bin_is_drawn(polygons: impl ExactSizeIterator<Item = PolygonId>) -> Event {
    let entries = polygons.len();
    let mut binned: Vec<PolygonId> = polygons.collect();
    binned.dedup();
    let blocks = pluralize(entries, "block");
    let phrase = Phrase::new(format!("{{*}}Next, the bin is drawn{{*}}. It holds {blocks} of {{names}}."));
    let phrase = phrase.with(entries as u32).naming(binned.iter().copied()).listing("In the bin", binned);
    Event::Note(phrase.in_case("bin").labelled("draw the bin"))
}

/// A gap for a number, and its noun.
fn pluralize(count: usize, noun: &str) -> String {
    format!("{{}} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn whole(face: u32) -> PolygonId {
    PolygonId { face, piece: 0 }
}

pub fn block_rejected(
    view: &View,
    polygon: PolygonId,
    column: u16,
    row: u16,
    nearest: Depth,
    farthest: Depth,
) -> Event {
    let area = pixels_of(column, row).intersect(view.frame());
    Event::BlockRejected { polygon, area, nearest: view.distance(nearest), farthest: view.distance(farthest) }
}

pub fn block_drawn(polygon: PolygonId, plane: Plane, square: Rect, covered: u64, won: u64) -> Event {
    Event::BlockDrawn { polygon, block: Box::new(Block::new(square.x0, square.y0, covered, won, plane)) }
}

pub fn dot(x: u16, y: u16, sample: Sample, is_written: bool) -> Event {
    let polygon = whole(sample.face().unwrap_or_default());
    Event::tested(Span { polygon, y, x0: x, x1: x + 1, z: sample.to_bits(), dzx: 0 }, is_written.into())
}

/// A node that one tile culls, another may open. So only at the end is it known which faces were spared, and why.
pub fn count_faces_left_out(frame: &Frame, opened: &FxHashSet<NodeId>, tracer: &mut impl Tracer) -> Result<(), Stop> {
    let mut outside = 0;
    let mut no_pixel = 0;
    let mut hidden = 0;
    let mut waiting = vec![frame.octree.root()];
    while let Some(node) = waiting.pop() {
        if opened.contains(&node) {
            waiting.extend(frame.octree.children(node));
            continue;
        }
        *match frame.octree.project(node, frame.view) {
            None => &mut outside,
            Some(seen) if seen.area.is_empty() => &mut no_pixel,
            Some(_) => &mut hidden,
        } += frame.octree.face_count(node);
    }
    let done = if hidden == 0 {
        "All tiles are done. {*}No node was hidden{*} in every tile that it reaches."
    } else {
        "All tiles are done. {*}Culling has spared {} of the faces{*} their set-up: their nodes were hidden in every tile."
    };
    let lines = [
        ("faces_outside", outside, "No tile came to {} of the faces, whose nodes are outside the frustum."),
        ("faces_with_no_pixel", no_pixel, "No tile came to {} of the faces, whose nodes fall between pixel centres."),
        ("faces_culled", hidden, done),
    ];
    for (counter, faces, words) in lines {
        if faces > 0 || counter == "faces_culled" {
            tracer.emit(|| Event::Note(Phrase::new(words).with(faces).counting(counter, faces).labelled("count")))?;
        }
    }
    Ok(())
}
