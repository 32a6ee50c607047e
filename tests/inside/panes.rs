//! A snapshot of every pane for every algorithm: its words, its rows, and a digest of its shapes.
//! `INSTA_UPDATE=always cargo test` accepts a change that is meant.

use std::fmt::Write;
use std::hash::BuildHasher;
use std::sync::Arc;

use egui::{Pos2, Rect, vec2};
use rustc_hash::FxBuildHasher;

use crate::figure::{Figure, Shape, Theme};
use crate::panes::{
    Counters, DepthPlot, Focus, Input, Pane, Picture, Pseudocode, Strip, Vertices, history, side_panes,
};
use crate::replay::Replay;
use crate::run::{Registry, Viewpoint};
use crate::scene::{Loader, Source};

const MAX_ROWS: usize = 6;

fn all_panes(replay: &Replay) -> Vec<Box<dyn Pane>> {
    let mut panes: Vec<Box<dyn Pane>> =
        vec![Box::new(Picture::default()), Box::new(DepthPlot), Box::new(Pseudocode), Box::new(Counters)];
    panes.extend([history("history", "History"), Box::new(Strip), Box::new(Vertices)]);
    panes.extend(side_panes(replay).into_iter().map(|(_, pane)| pane));
    panes
}

fn describe(pane: &mut dyn Pane, input: &Input, room: Rect) -> String {
    let mut figure = Figure::new(Theme::DARK, room.expand(40.0));
    let hotspots = pane.draw(&mut figure, room, input);
    let words: Vec<String> = (figure.shapes.iter())
        .filter_map(|shape| match shape {
            Shape::Text { text, .. } => Some(text.clone()),
            Shape::Prose { parts, .. } => Some(parts.iter().map(|(text, _)| text.as_str()).collect()),
            _ => None,
        })
        .collect();
    let digest = FxBuildHasher.hash_one(format!("{:.1?}", figure.shapes));
    let counts = format!("{} shapes, {} hotspots", figure.shapes.len(), hotspots.len());
    let mut text = format!("== {} ({}): {counts}, {digest:016x}\n", pane.id(), pane.title());
    let Some(table) = pane.table(input) else { return format!("{text}{}\n", words.join(" | ")) };

    let ids: Vec<&str> = table.columns.iter().map(|column| column.id.as_str()).collect();
    writeln!(text, "{} rows; {}\n{}", table.len, table.note, ids.join(" | ")).unwrap();
    for index in 0..table.len.min(MAX_ROWS) {
        let row = (table.row)(index);
        assert_eq!(row.cells.len(), ids.len(), "{}", pane.id());
        writeln!(
            text,
            "{}{}",
            row.cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | "),
            if row.marked { "  <" } else { "" }
        )
        .unwrap();
    }
    text
}

#[test]
fn every_pane_of_every_algorithm_stays_as_it_is() {
    let scene = Loader::default().load(&Source::parse("first").unwrap(), &mut |_| {}).unwrap();
    let viewpoint = Viewpoint::of(Arc::new(scene));
    let focus = Focus { pixel: Some((16, 17)), ..Focus::default() };
    let room = Rect::from_min_size(Pos2::ZERO, vec2(480.0, 320.0));
    for algorithm in Registry::default().all() {
        let mut replay = Replay::record(&viewpoint, &algorithm);
        replay.seek(replay.steps.len() * 3 / 5);
        let mut text = format!("Step {} of `first`\n", replay.at());
        let mut ids = Vec::new();
        for mut pane in all_panes(&replay) {
            assert!(!ids.contains(&pane.id().to_owned()), "{algorithm} has two panes called {}", pane.id());
            ids.push(pane.id().to_owned());
            text += &describe(&mut *pane, &Input::new(&replay, &focus, room), room);
        }
        insta::assert_snapshot!(algorithm.to_string(), text);
    }
}
