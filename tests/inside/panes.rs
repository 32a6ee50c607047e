//! What holds for every pane of every algorithm, and pictures of the panes that `tests/product/figures.rs` lacks.
//! docs/checks.md says how to look at a changed picture, and how to accept it.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Pos2, Rect, Vec2, pos2};

use crate::export::svg;
use crate::figure::table::Field;
use crate::figure::{Figure, Shape, Theme};
use crate::panes::{Focus, Input, Pane, all_panes};
use crate::replay::Replay;
use crate::run::{ChosenAlgorithm, Registry, Viewpoint};
use crate::scene::{Loader, Source};

const ROOM: Rect = Rect::from_min_max(Pos2::ZERO, pos2(480.0, 320.0));
/// A figure reaches so far past the pane's room, so that what spills over is not clipped away.
const SURROUND: f32 = 40.0;

fn record(scene: &str, algorithm: &ChosenAlgorithm) -> Replay {
    let scene = Loader::default().load(&Source::parse(scene).unwrap(), &mut |_| {}).unwrap();
    Replay::record(&Viewpoint::of(Arc::new(scene)), algorithm)
}

fn focus() -> Focus {
    Focus { pixel: Some((16, 17)), ..Focus::default() }
}

fn text_of(shape: &Shape) -> Option<String> {
    match shape {
        Shape::Text { text, .. } => Some(text.clone()),
        Shape::Prose { parts, .. } => Some(parts.iter().map(|(text, _)| text.as_str()).collect()),
        _ => None,
    }
}

/// The points that a shape reaches to. Of a text that is only its anchor, since its width depends on the font.
fn points_of(shape: &Shape) -> Vec<Pos2> {
    match *shape {
        Shape::Clip(_) => Vec::new(),
        Shape::Line(ends, _) => ends.into(),
        Shape::Fill(ref vertices, _) => vertices.clone(),
        Shape::Block { rect, .. } => vec![rect.min, rect.max],
        Shape::Dot { centre: at, .. } | Shape::Text { at, .. } | Shape::Prose { at, .. } => vec![at],
        Shape::Image { corner, across, down, .. } => {
            [Vec2::ZERO, across, down, across + down].map(|offset| corner + offset).into()
        }
    }
}

/// The first thing that is wrong with what a pane draws.
fn fault_of(pane: &mut dyn Pane, input: &Input) -> Option<String> {
    let mut figure = Figure::new(Theme::DARK, ROOM.expand(SURROUND));
    let hotspots = pane.draw(&mut figure, ROOM, input);
    // The plot lines up with the picture, and so has its ruler beside the room that it is given.
    let allowed = ROOM.expand(if pane.id() == "depth-plot" { SURROUND - 1.0 } else { 1.0 });
    let mut clip = Rect::EVERYTHING;
    for shape in &figure.shapes {
        if let Shape::Clip(rect) = shape {
            clip = *rect;
        }
        let is_inside = |&point: &Pos2| point.is_finite() && allowed.contains(clip.clamp(point));
        if !points_of(shape).iter().all(is_inside) {
            return Some(format!("draws outside: {shape:.1?}"));
        }
    }
    if let Some(hotspot) = hotspots.iter().find(|it| it.rect.is_positive() && !allowed.contains(it.rect.center())) {
        return Some(format!("has a hotspot outside, at {}", hotspot.rect));
    }
    let texts: Vec<String> = figure.shapes.iter().filter_map(text_of).collect();
    if texts.is_empty() || texts.concat().contains("NaN") {
        return Some(format!("says {texts:?}"));
    }
    let table = pane.table(input)?;
    let is_sound =
        |cells: &[Field]| cells.len() == table.columns.len() && cells.iter().all(|it| !it.text.contains("NaN"));
    let unsound = (0..table.len).map(&table.row).find(|row| !is_sound(&row.cells))?;
    Some(format!("has the row {:?}", unsound.cells))
}

#[test]
fn every_pane_of_every_algorithm_draws_inside_its_rectangle() {
    let focus = focus();
    let mut faults = Vec::new();
    for scene in ["first", "doorway"] {
        for algorithm in Registry::default().all() {
            let mut replay = record(scene, &algorithm);
            let mut panes = all_panes(&replay);
            // These two draw the same for every algorithm, and take long.
            panes.retain(|pane| !matches!(pane.id(), "times" | "scene") || algorithm.about().name == "naive");
            let ids: BTreeSet<&str> = panes.iter().map(|pane| pane.id()).collect();
            assert_eq!(ids.len(), panes.len(), "two panes of {algorithm} share an id");
            for fifths in 0..=5 {
                replay.seek(replay.steps.len() * fifths / 5);
                for pane in &mut panes {
                    let place = format!("`{}` of {algorithm}, at step {} of {scene},", pane.id(), replay.at());
                    let fault = fault_of(&mut **pane, &Input::new(&replay, &focus, ROOM));
                    faults.extend(fault.map(|fault| format!("{place} {fault}")));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn some_panes_look_as_their_pictures_do() {
    let pictures = [
        ("pseudocode", "first", "scanline", 128),
        ("history", "first", "scanline", 140),
        ("counters", "first", "scanline", 128),
        ("edge-functions", "half-planes", "edge-function", 38),
        ("ray", "rays", "raycast", 661),
        ("lists", "first", "warnock", 2),
    ];
    for (id, scene, algorithm, step) in pictures {
        let mut replay = record(scene, &Registry::default().parse(algorithm).unwrap());
        replay.seek(step);
        let mut pane = all_panes(&replay).into_iter().find(|pane| pane.id() == id).unwrap();
        let mut figure = Figure::new(Theme::DARK, ROOM);
        figure.block(ROOM, 0.0, Theme::DARK.panel);
        pane.draw(&mut figure, ROOM, &Input::new(&replay, &focus(), ROOM));
        insta::assert_binary_snapshot!(format!("{id}.svg").as_str(), svg::document(&figure, ROOM).into_bytes());
    }
}
