//! A scene's tour as slides: a page for each stop, in the lesson's layout.

use std::sync::Arc;

use egui::{Align2, Pos2, Rect, pos2};

use super::pdf::Pdf;
use super::raster::Rasterizer;
use super::svg;
use crate::figure::{Figure, Theme, sans};
use crate::lesson::{Board, Layout, Lesson, focus_of, judge_stop, panes_of_stop, words_of};
use crate::panes::Input;
use crate::platform::Cancellation;
use crate::replay::{Judge, Replay};
use crate::run::Registry;
use crate::scene::{Diagnostic, Scene};
use crate::text::{printable, shorten};

const PAGE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1280.0, 720.0));
const HEADER: f32 = 52.0;
const SIDE: f32 = 28.0;

/// The slide of a stop at which the replay stands. With `is_outdated`, the step's sentence takes the place of its words.
fn slide(board: &mut Board, replay: &Replay, index: usize, is_outdated: bool, theme: Theme) -> Result<String, String> {
    let scene = &replay.viewpoint.scene;
    let stop = &scene.file.tour[index];
    let words = if stop.has_words() && !is_outdated { words_of(stop) } else { replay.sentence() };
    let layout = Layout::new(PAGE.with_min_y(HEADER).with_max_y(PAGE.bottom() - 10.0), 27.0, &words);
    board.turn_to(Board::of(&panes_of_stop(stop, replay.at(), replay), replay)?);
    let (theme, focus) = board.dressed(theme, focus_of(stop, replay));
    let mut figure = Figure::printed(theme, PAGE);

    let title = Lesson::of(&scene.source).map_or_else(|| printable(&scene.title), Lesson::title);
    figure.text(pos2(SIDE, 30.0), Align2::LEFT_CENTER, shorten(&title, 44), sans(21.0), theme.dim);
    let step = replay.position().in_words();
    let place = format!("step {step} · slide {} of {}", index + 1, scene.file.tour.len());
    figure.text(pos2(PAGE.right() - SIDE, 30.0), Align2::RIGHT_CENTER, place, sans(15.0), theme.faint);

    let input = Input { density: 1.0, ..Input::new(replay, &focus, layout.panes) };
    let tiles = board.arrange(layout.panes, layout.largest_scale(), &input);
    board.draw(&mut figure, &tiles, &input);
    figure.block(layout.band.with_max_y(PAGE.bottom()), 0.0, theme.well);
    layout.draw_caption(&mut figure, &words, theme.text);
    Ok(svg::document(&figure, PAGE))
}

/// The bytes of a PDF, with notes on what it lacks. `slide_done` is called after each page.
pub fn slides(
    registry: &Registry,
    scene: &Arc<Scene>,
    theme: Theme,
    cancellation: &Cancellation,
    slide_done: &mut dyn FnMut(),
) -> Result<(Vec<u8>, Vec<String>), Diagnostic> {
    if scene.file.tour.is_empty() {
        let error = Diagnostic::new(format!("{} has no tour to make slides of", scene.source.name()));
        return Err(error.help("add stops in the Edit tab, or write `tour: [(at: End, text: \"...\")]`"));
    }
    let mut judge = Judge::new(registry, scene, cancellation);
    let mut rasterizer = Rasterizer::default();
    let mut pdf = Pdf::default();
    let mut board = Board::default();
    let mut notes = Vec::new();
    for (index, stop) in scene.file.tour.iter().enumerate() {
        let is_outdated = judge_stop(&mut judge, index)?.outdates(stop);
        if is_outdated {
            notes
                .push(format!("the words of stop {} are out of date, so its slide has the step's sentence", index + 1));
        }
        let Some(replay) = judge.replay().filter(|_| !cancellation.is_cancelled()) else { break };
        let page =
            slide(&mut board, replay, index, is_outdated, theme).and_then(|svg| pdf.add_page(&rasterizer.tree(&svg)?));
        page.map_err(Diagnostic::new)?;
        slide_done();
    }
    notes.extend(rasterizer.note());
    Ok((pdf.finish(), notes))
}
