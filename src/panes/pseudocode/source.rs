//! The source of a user's program, with the line that made the present step lit.

use std::sync::Arc;

use egui::{Align2, Rect, vec2};
use zstep_api::internal::{SourceFile, SourceLine};

use crate::figure::{Figure, HEADING, MARGIN, MONO_WIDTH, Memo, mono, sans};
use crate::panes::scroll::{SCROLL_BAR, Scroll};
use crate::panes::{Gesture, Hotspot, Input, Pane};
use crate::replay::Replay;
use crate::text::{needs_system_font, printable, shorten};

const LINE: f32 = 16.0;
const FONT_SIZE: f32 = 11.5;
const NUMBERS: f32 = 42.0;
/// It asks for the room of no more lines than this.
const USUAL_LINES: usize = 22;

/// A line of the file, or a part of one that is too long.
struct Row {
    number: usize,
    is_first: bool,
    indent: usize,
    text: String,
}

#[derive(Default)]
pub struct SourcePane {
    /// For a recording, a file and a number of columns.
    rows: Memo<(u64, String, usize), Vec<Row>>,
    scroll: Scroll,
    /// The recording, the step and the size for which it last followed the step.
    followed: Option<(u64, usize, [f32; 2])>,
}

/// The line to show, and whether the present step comes from it.
fn present_line(replay: &Replay) -> Option<(SourceLine, bool)> {
    replay.narrator.remarks.as_ref()?.source_near(replay.at())
}

/// Where to break a text: at the last space that fits, unless that leaves half the row empty.
fn end_of_row(text: &str, room: usize) -> usize {
    let mut columns = 0;
    let is_too_far = |(_, character): &(usize, char)| {
        columns += if needs_system_font(*character) { 2 } else { 1 };
        columns > room
    };
    let Some((end, _)) = text.char_indices().find(is_too_far) else { return text.len() };
    text[..end].rfind(' ').filter(|space| 2 * space > end).unwrap_or(end)
}

fn rows_of(file: &Arc<SourceFile>, columns: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for (line, number) in file.lines.iter().flatten().zip(1..) {
        let text = printable(&shorten(line.trim(), 1000));
        // Half the indentation still shows the nesting, in a narrow pane.
        let indent = (line.len() - line.trim_start().len()).div_ceil(2).min(columns / 2);
        let mut rest = text.as_str();
        for is_first in std::iter::once(true).chain(std::iter::repeat(false)) {
            let indent = if is_first { indent } else { indent + 2 };
            let (text, after) = rest.split_at(end_of_row(rest, columns - indent));
            rows.push(Row { number, is_first, indent, text: text.into() });
            rest = after.trim_start();
            if rest.is_empty() {
                break;
            }
        }
    }
    rows
}

impl SourcePane {
    pub fn suits(replay: &Replay) -> bool {
        present_line(replay).is_some()
    }
}

impl Pane for SourcePane {
    fn id_and_title(&self) -> (&str, &str) {
        ("source", "Your code")
    }

    fn height(&mut self, _: f32, input: &Input) -> f32 {
        let lines = present_line(input.replay).and_then(|(line, _)| Some(line.file.lines.as_ref().ok()?.len()));
        HEADING + 8.0 + LINE * (lines.unwrap_or(0) + 3).min(USUAL_LINES) as f32
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.scroll.steer(gesture);
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let theme = figure.theme;
        let Some((present, is_lit)) = present_line(replay) else { return Vec::new() };
        let file = &present.file;
        let name = shorten(&printable(file.name.rsplit(['/', '\\']).next().unwrap_or_default()), 24);
        let place = if is_lit { format!("{name}, line {}", present.number) } else { name };
        let body = figure.heading(rect, self.title(), &place);
        let heading = vec![Hotspot::new(rect.with_max_y(body.top()), printable(&file.path))];
        if let Err(cause) = file.lines {
            for (text, row) in ["The file is not shown, since it", &format!("{cause}.")].into_iter().zip([0.0, LINE]) {
                figure.text(body.min + vec2(MARGIN, 2.0 + row), Align2::LEFT_TOP, text, sans(12.5), theme.dim);
            }
            return heading;
        }

        let font = mono(FONT_SIZE);
        let column = (FONT_SIZE * MONO_WIDTH).ceil();
        let columns = (((rect.width() - NUMBERS - SCROLL_BAR) / column) as usize).max(12);
        let rows = self.rows.get((replay.serial, file.path.clone(), columns), || rows_of(file, columns));
        let fitting = (body.height() / LINE) as usize;
        let moment = Some((replay.serial, replay.at(), rect.size().into()));
        if std::mem::replace(&mut self.followed, moment) != moment {
            self.scroll.bring_into_sight(rows.iter().rposition(|row| row.number == present.number), fitting as f64);
        }
        let first = self.scroll.settle(body, rows.len() as f64 - fitting as f64) as usize;
        figure.clipped(body, |figure| {
            for (place, row) in rows.iter().skip(first).take(fitting).enumerate() {
                let band = Rect::from_min_size(body.min + vec2(0.0, LINE * place as f32), vec2(rect.width(), LINE));
                let is_present = is_lit && row.number == present.number;
                if is_present {
                    figure.mark_row(band);
                }
                let [quiet, plain] = if is_present { [theme.accent; 2] } else { [theme.faint, theme.text] };
                let start = band.left_center() + vec2(NUMBERS, 0.0);
                if row.is_first {
                    figure.text(start - vec2(8.0, 0.0), Align2::RIGHT_CENTER, row.number.to_string(), font, quiet);
                }
                figure.text(start + vec2(column * row.indent as f32, 0.0), Align2::LEFT_CENTER, &row.text, font, plain);
            }
            self.scroll.draw_bar(figure, body, fitting as f32 / rows.len().max(1) as f32);
        });
        heading
    }
}
