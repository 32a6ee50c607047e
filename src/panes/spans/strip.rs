//! One row of the z-buffer as a strip of numbered cells, with the present span's depths under it.

use std::ops::Range;

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};
use zstep_api::{Capability, Kind, Rect as Area, Sample};

use crate::families::PixelTest;
use crate::figure::{Figure, HEADING, MARGIN, MONO_WIDTH, color_of, dashed, ink_on, mono, pen, sans};
use crate::panes::{Action, Hotspot, Input, Pane};
use crate::replay::Replay;
use crate::text::{Position, fitted, pluralize, precise, real, signed};

const ROW: f32 = 24.0;
/// A cell that lines up with the picture's pixels is at least this wide, and any other just so wide.
const NARROWEST: f32 = 27.0;
const WIDE: f32 = 44.0;
const LABELS: f32 = 52.0;
/// Between the rows' names and their first cells.
const LABEL_GAP: f32 = 5.0;

/// What an algorithm keeps depths in.
#[derive(Clone, Copy, PartialEq)]
pub enum ZBuffer {
    OneRow,
    Whole,
    Pyramid,
}

/// `None` too for one that holds rounded numbers, which the picture's depths are not.
pub fn z_buffer(replay: &Replay) -> Option<ZBuffer> {
    let about = replay.about();
    match () {
        () if replay.steps.kinds.contains(&Kind::RoundedDepthTested) => None,
        () if about.uses(Capability::RowZBuffer) => Some(ZBuffer::OneRow),
        () if about.uses(Capability::ZPyramid) => Some(ZBuffer::Pyramid),
        () => about.uses(Capability::ZBuffer).then_some(ZBuffer::Whole),
    }
}

pub struct Strip;

impl Strip {
    pub const HEIGHT: f32 = 3.0 * ROW + 20.0;

    /// Whether the algorithm has a z-buffer for it to show.
    pub fn is_kept(replay: &Replay) -> bool {
        z_buffer(replay).is_some()
    }

    /// Whether it is worth its room all the time, and not only while a span is looked into.
    pub fn suits(replay: &Replay) -> bool {
        let is_small = replay.view().frame().width() <= 64;
        is_small && !replay.narrator.is_flat() && matches!(z_buffer(replay), Some(ZBuffer::OneRow | ZBuffer::Whole))
    }
}

/// The same under a heading, for where it need not stand under the picture.
pub struct TitledStrip;

impl Pane for TitledStrip {
    fn id_and_title(&self) -> (&str, &str) {
        ("strip", "Z-buffer row")
    }

    fn width(&mut self, _: &Input) -> f32 {
        LABELS + 8.0 * WIDE + MARGIN
    }

    fn height(&mut self, _: f32, _: &Input) -> f32 {
        HEADING + Strip::HEIGHT
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let body = figure.heading(rect, &format!("The z-buffer on row {}", shown_row(input.replay)), "");
        // With no picture above it, it numbers its own columns.
        Strip.draw(figure, body, &input.within(Rect::from_min_size(Pos2::ZERO - vec2(1e4, 0.0), vec2(1.0, 1.0))))
    }
}

fn shown_row(replay: &Replay) -> u16 {
    let ledger = &replay.state().ledger;
    ledger.scan.row.or(ledger.last_row).unwrap_or(0)
}

/// Where the cells stand.
struct Cells<'a> {
    replay: &'a Replay,
    columns: Range<u16>,
    /// The top left corner of the first.
    corner: Pos2,
    width: f32,
}

impl<'a> Cells<'a> {
    /// Under the picture's own pixels if those are wide enough; else some of them, enlarged and numbered.
    fn new(figure: &mut Figure, rect: Rect, input: &Input<'a>, y: u16) -> Self {
        let Input { replay, picture, .. } = *input;
        let visible = picture.visible();
        let needed = if replay.narrator.units.is_perspective { WIDE } else { NARROWEST };
        if picture.scale >= needed && picture.rect(visible).width() <= picture.window.width() + 1.0 {
            let corner = pos2(picture.point(visible.x0, 0).x, rect.top() + 2.0);
            return Self { replay, columns: visible.columns(), corner, width: picture.scale };
        }
        let room = rect.width() - LABELS - MARGIN;
        let all = picture.frame.width();
        let count = ((room / WIDE) as u16).clamp(1, all);
        let first = first_shown(replay, y, count).min(all - count);
        let corner = rect.min + vec2(LABELS, 18.0);
        let width = (room / f32::from(count)).min(1.3 * WIDE);
        let cells = Self { replay, columns: first..first + count, corner, width };
        // A bar under the picture's ruler tells which of its columns these are.
        let shown =
            picture.window.x_range().intersection(picture.rect(Area::new(cells.columns.clone(), 0..1)).x_range());
        figure.block(Rect::from_x_y_ranges(shown, rect.top()..=rect.top() + 2.0), 1.0, figure.theme.faint);
        let present = replay.present_test().map(|test| test.x);
        for x in cells.columns.clone() {
            let color = if present == Some(x) { figure.theme.accent } else { figure.theme.faint };
            let at = cells.cell(x, 0).center_top() - vec2(0.0, 2.0);
            figure.text(at, Align2::CENTER_BOTTOM, x.to_string(), mono(10.5), color);
        }
        figure.text(corner - vec2(LABEL_GAP, 1.0), Align2::RIGHT_BOTTOM, "x", mono(10.5), figure.theme.faint);
        cells
    }

    fn cell(&self, x: u16, row: u8) -> Rect {
        let offset = vec2((f32::from(x) - f32::from(self.columns.start)) * self.width, f32::from(row) * ROW);
        Rect::from_min_size(self.corner + offset, vec2(self.width, ROW)).shrink2(vec2(0.5, 1.5))
    }

    fn label_place(&self, row: u8) -> Pos2 {
        pos2(self.corner.x - LABEL_GAP, self.cell(0, row).center().y)
    }

    fn label(&self, figure: &mut Figure, row: u8, text: &str) {
        figure.text(self.label_place(row), Align2::RIGHT_CENTER, text, sans(12.0), figure.theme.dim);
    }

    /// A depth on its polygon's colour, which shows so strongly.
    fn depth(&self, figure: &mut Figure, x: u16, row: u8, sample: Sample, strength: f32) {
        let theme = figure.theme;
        let narrator = &self.replay.narrator;
        let cell = self.cell(x, row);
        let own = |face: u32| theme.panel.lerp_to_gamma(color_of(narrator.scene.face_color(face)), strength);
        let plate = sample.face().map_or(theme.raised.lerp_to_gamma(theme.panel, 0.4), own);
        let digits = if narrator.units.is_perspective { 5 } else { 4 };
        let text = fitted(narrator.depth(sample), digits, (cell.width() / (10.0 * MONO_WIDTH)) as usize);
        let size = ((cell.width() - 4.0) / mono(1.0).width(&text)).min(12.0);
        figure.block(cell, 3.0, plate);
        let ink = if sample.face().is_some() { ink_on(plate) } else { theme.faint };
        figure.text(cell.center(), Align2::CENTER_CENTER, text, mono(size), ink);
    }

    fn verdict(&self, figure: &mut Figure, test: &PixelTest, color: Color32) {
        let at = self.cell(test.x, 2).center();
        let strokes = match test.is_written() {
            true => [[vec2(-5.0, 0.0), vec2(-1.5, 4.0)], [vec2(-1.5, 4.0), vec2(5.0, -4.5)]],
            false => [[vec2(-4.0, -4.0), vec2(4.0, 4.0)], [vec2(-4.0, 4.0), vec2(4.0, -4.0)]],
        };
        for [from, to] in strokes {
            figure.line(at + from, at + to, pen(1.6, color));
        }
    }
}

/// The first of `count` columns, so that what matters in the present step is among them.
fn first_shown(replay: &Replay, y: u16, count: u16) -> u16 {
    if let Some((x, _)) = replay.present_pixel() {
        return x.saturating_sub(count / 2);
    }
    let tests = replay.pixel_tests();
    let (Some(first), Some(last)) = (tests.first(), tests.last()) else {
        let drawn = replay.state().picture.row(y).iter().position(|sample| sample.face().is_some());
        return (drawn.unwrap_or(0) as u16).saturating_sub(1);
    };
    if last.x - first.x < count {
        return (first.x + last.x + 1).saturating_sub(count) / 2;
    }
    let turn = tests.iter().find(|test| test.is_written() != first.is_written()).unwrap_or(first);
    let centre = replay.state().part.map_or(turn.x, |part| first.x + part as u16);
    centre.saturating_sub(count / 2).clamp(first.x.saturating_sub(1), (last.x + 2).saturating_sub(count).max(first.x))
}

impl Pane for Strip {
    fn id_and_title(&self) -> (&str, &str) {
        ("strip", "Z-buffer row")
    }

    fn height(&mut self, _: f32, _: &Input) -> f32 {
        Self::HEIGHT
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let replay = input.replay;
        let state = replay.state();
        let y = shown_row(replay);
        let cells = Cells::new(figure, rect, input, y);
        let tests = replay.pixel_tests();
        let test_at = |x: u16| tests.get(usize::from(x.checked_sub(tests.first()?.x)?));
        let mut hotspots = Vec::new();
        cells.label(figure, 0, if tests.is_empty() { "zbuf" } else { "stored" });
        for x in cells.columns.clone() {
            let stored = test_at(x).map_or(state.picture.get(x, y), |test| test.stored);
            cells.depth(figure, x, 0, stored, 0.45);
            let owner = stored
                .face()
                .map_or("nothing is drawn there".into(), |face| format!("from {}", replay.narrator.face(face)));
            let when = if test_at(x).is_some() { "Before this span, the" } else { "The" };
            let help = format!("{when} z-buffer at ({x}, {y}): {}, {owner}", precise(replay.narrator.depth(stored)));
            hotspots.push(Hotspot::new(cells.cell(x, 0), help));
        }
        let Some(polygon) = replay.event().and_then(|event| event.polygon()).filter(|_| !tests.is_empty()) else {
            let text = match state.ledger.last_row {
                Some(_) => format!("Row {y}. When a span is tested, its depths appear here."),
                None => "It is empty. When a span is tested, its depths appear here.".into(),
            };
            let at = pos2(cells.corner.x, cells.cell(0, 1).center().y);
            let size = ((rect.right() - at.x - 6.0) / sans(1.0).width(&text)).min(12.5);
            figure.text(at, Align2::LEFT_CENTER, text, sans(size), theme.faint);
            return hotspots;
        };

        figure.badge(cells.label_place(1), Align2::RIGHT_CENTER, polygon, &replay.narrator, 11.0);
        cells.label(figure, 2, "result");
        let done = input.pixels_done();
        for (index, test) in tests.iter().enumerate().filter(|(_, test)| cells.columns.contains(&test.x)) {
            let is_present = state.part == Some(index + 1);
            if index < done {
                cells.depth(figure, test.x, 1, test.sample, if test.is_written() { 1.0 } else { 0.25 });
                let color = if test.is_written() { theme.text } else { theme.faint };
                cells.verdict(figure, test, if is_present { theme.accent } else { color });
            } else {
                figure.frame(cells.cell(test.x, 1).shrink(1.0), dashed(1.0, theme.faint.gamma_multiply(0.7)));
            }
            let column = cells.cell(test.x, 1).union(cells.cell(test.x, 2));
            let on_click = vec![Action::GoInto(Position { step: replay.at(), part: Some(index + 1) })];
            let help = replay.narrator.tell_pixel(polygon, test).to_string();
            hotspots.push(Hotspot { on_click, ..Hotspot::new(column, help) });
        }
        if let Some(test) = replay.present_test().filter(|test| cells.columns.contains(&test.x)) {
            let behind = if done > 1 { cells.width * (1.0 - input.motion) } else { 0.0 };
            let column = cells.cell(test.x, 0).union(cells.cell(test.x, 2)).translate(vec2(-behind, 0.0));
            figure.frame(column.expand(1.5), pen(1.5, theme.accent));
            let mut text = match tests.len() - done {
                0 => "the span's last pixel".to_owned(),
                left => pluralize(left, "more pixel"),
            };
            if !replay.narrator.units.is_perspective && done < tests.len() {
                text += &format!("; dzx = {}", signed(&real(replay.narrator.plane(polygon).x)));
            }
            let at = cells.cell(test.x, 2).right_center() + vec2(10.0, 0.0);
            if at.x + sans(12.0).width(&text) < rect.right() {
                figure.text(at, Align2::LEFT_CENTER, text, sans(12.0), theme.faint);
            }
        }
        hotspots
    }
}
