//! The sum under the pyramid: how the present cell got its depth, and what that is held against.

use egui::{Rect, vec2};
use zstep_api::{Cell, Event, Mark};

use crate::families::{CellTest, candidate_nearest, descent};
use crate::figure::{Figure, Shape, mono, mono_within};
use crate::panes::Input;
use crate::replay::Replay;
use crate::text::{count, pluralize};

pub const HEIGHT: f32 = 46.0;
const FONT: f32 = 12.0;
/// Rather than be smaller than this, one sum takes both lines.
const SMALLEST_FONT: f32 = 10.0;

/// A line: its plain start, and its point.
type Line = [String; 2];

/// The tests whose sums are shown: the present one, or at a verdict those that it rests on.
fn tests(replay: &Replay) -> Vec<CellTest> {
    let mut tests = descent(replay);
    if matches!(replay.event(), Some(Event::PolygonRejected(_) | Event::OctreeNodeCulled { .. })) {
        tests.retain(|test| test.mark == Mark::Rejected);
        return tests;
    }
    let is_about_it = !matches!(replay.event(), Some(Event::PixelDrawn { .. }));
    tests.pop().filter(|_| is_about_it).into_iter().collect()
}

fn farthest(tests: &[CellTest]) -> Option<CellTest> {
    tests.iter().copied().max_by(|a, b| a.farthest.total_cmp(&b.farthest))
}

/// Of more than two cells that reject, the farthest stands for all.
fn foremost(tests: &[CellTest]) -> Vec<CellTest> {
    if tests.len() <= 2 { tests.into() } else { farthest(tests).into_iter().collect() }
}

/// The cells whose sums are shown.
pub fn cells(replay: &Replay) -> Vec<Cell> {
    let tested = foremost(&tests(replay)).into_iter().map(|test| test.cell);
    tested.chain(replay.present_change().map(|change| change.cell)).collect()
}

/// `L2 (1, 1)  farthest of 2, 2, 3, 3 = `.
fn origin(replay: &Replay, cell: Cell) -> String {
    let state = replay.state();
    let Cell { level, x, y } = cell;
    let depths: Vec<_> = state.quarters(cell).into_iter().map(|quarter| state.farthest(quarter)).collect();
    let written: Vec<String> =
        depths.iter().map(|&depth| replay.narrator.brief_depth(replay.view().distance(depth))).collect();
    match depths.iter().max() {
        None => format!("pixel ({x}, {y})  holds "),
        Some(&farthest) if farthest == state.farthest(cell) => {
            format!("L{level} ({x}, {y})  farthest of {} = ", written.join(", "))
        }
        Some(_) => format!("L{level} ({x}, {y})  not updated yet: "),
    }
}

/// A test as one line, and as two.
fn comparison(replay: &Replay, test: &CellTest) -> (Line, [Line; 2]) {
    let units = replay.narrator.units;
    let (nearest, farthest) = replay.narrator.compared(test.nearest, test.farthest);
    let sign = match () {
        () if nearest == farthest => '=',
        () if units.sign() * test.farthest < units.sign() * test.nearest => '<',
        () => '>',
    };
    let verdict = match test.mark {
        Mark::Rejected if test.is_lost_tie() => "it loses the tie",
        Mark::Rejected => "hidden",
        Mark::Split => "split",
        _ => "may show",
    };
    let origin = origin(replay, test.cell);
    // A slanted polygon is nearer in some cells than in others.
    let is_everywhere = candidate_nearest(replay)
        .is_none_or(|all| replay.narrator.brief_depth(all) == replay.narrator.brief_depth(test.nearest));
    let test = format!("{farthest} {sign} nearest {}{nearest}: {verdict}", if is_everywhere { "" } else { "there " });
    ([origin.clone(), test.clone()], [[origin + &farthest, String::new()], [String::new(), test]])
}

fn plain(text: impl Into<String>) -> Line {
    [text.into(), String::new()]
}

fn rule() -> Vec<Line> {
    vec![plain("A cell holds the farthest of its four quarters."), plain("What is behind that depth is hidden there.")]
}

/// At most two lines, of about so many characters.
fn lines(replay: &Replay, characters: usize) -> Vec<Line> {
    let written = |depth| replay.narrator.brief_depth(replay.view().distance(depth));
    if let Some(change) = replay.present_change() {
        let was = plain(format!("it was {}", written(change.old)));
        return vec![[origin(replay, change.cell), written(change.new)], was];
    }
    let changes = &replay.state().changes;
    if !changes.is_empty() {
        let levels = changes.chunk_by(|a, b| a.cell.level == b.cell.level);
        let counts: Vec<String> =
            levels.map(|level| format!("{} on L{}", count(level.len()), level[0].cell.level)).collect();
        return vec![plain("Cells that this update changes:"), plain(counts.join(", "))];
    }
    let tests = tests(replay);
    let sums: Vec<_> = foremost(&tests).iter().map(|test| comparison(replay, test)).collect();
    let Some((_, [first, [_, test]])) = farthest(&tests).map(|test| comparison(replay, &test)) else {
        return rule();
    };
    let others = |shown: usize| pluralize(tests.len() - shown, "more cell");
    if sums.iter().all(|(line, _)| line.concat().chars().count() <= characters) {
        let rest = (tests.len() > sums.len()).then(|| plain(format!("and {} reject it", others(sums.len()))));
        return sums.iter().map(|(line, _)| line.clone()).chain(rest).collect();
    }

    vec![first, [String::new(), if tests.len() > 1 { format!("{test}, as in {}", others(1)) } else { test }]]
}

pub fn draw(figure: &mut Figure, rect: Rect, input: &Input) {
    let theme = figure.theme;
    let width = rect.width() - 16.0;
    let characters = (width / mono(SMALLEST_FONT).width("0")) as usize;
    let lines = if input.focus.is_asking { rule() } else { lines(input.replay, characters) };
    let longest = lines.iter().map(|line| line.concat().chars().count()).max().unwrap_or(0);
    let font = mono_within(width, longest as f32, FONT);
    figure.block(rect, 4.0, theme.well);
    let top = rect.left_center() + vec2(8.0, -0.58 * font.size - 9.0 * (lines.len() - 1) as f32);
    for (index, [start, point]) in lines.into_iter().enumerate() {
        let parts = vec![(start, theme.dim), (point, theme.accent)];
        figure.shapes.push(Shape::Prose {
            at: top + vec2(0.0, 18.0 * index as f32),
            anchor: egui::Align2::LEFT_TOP,
            parts,
            font,
        });
    }
}
