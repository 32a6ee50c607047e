//! The text as it is laid out and painted: numbered rows in colours, with verdicts beside and below them.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob, TextFormat};
use egui::{Align2, Color32, FontId, Galley, Pos2, Rect, Ui, pos2, vec2};

use super::buffer::{Buffer, Change};
use super::rows::Rows;
use crate::figure::{Memo, Theme};
use crate::scene::{Diagnostic, Element, Hue, Scene, hues};
use crate::text::is_control;
use crate::window::commands::EditCommand;
use crate::window::state::WindowState;
use crate::window::tabs::edit::notes::{Note, in_prose, sentence};

pub const ROW: f32 = 20.0;
/// What a line of `expect` or `tour` leaves free for its verdict.
const VERDICT_COLUMNS: usize = 8;
const MAX_BOXES: usize = 40;
const PADDING: f32 = 6.0;

pub fn font() -> FontId {
    FontId::monospace(13.0)
}

/// A message below a row.
pub struct MessageBox {
    row: usize,
    words: Arc<Galley>,
    pub command: Option<EditCommand>,
}

/// Compares scenes by identity.
struct Same(Arc<Scene>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

type Spans = Vec<(Element, Range<usize>)>;

#[derive(Default)]
pub struct Sheet {
    pub rows: Rows,
    hues: Vec<(Range<usize>, Hue)>,
    /// Where the elements of the last good scene are in the present text.
    pub spans: Spans,
    spans_in_scene: Memo<Same, Spans>,
    /// What all that was worked out for: the text, the scene and the columns.
    laid_out: Option<(String, Same, usize)>,
    pub boxes: Vec<MessageBox>,
    /// The width of the line numbers, and of a character.
    gutter: f32,
    advance: f32,
}

fn color_of(hue: Hue, theme: &Theme) -> Color32 {
    let [dark, light] = match hue {
        Hue::Field => [[0x9d, 0xbc, 0xe8], [0x1f, 0x55, 0xa8]],
        Hue::Number => [[0xf2, 0xc9, 0x94], [0x9a, 0x4a, 0x00]],
        Hue::String => [[0xa8, 0xd8, 0x9a], [0x1d, 0x6b, 0x2a]],
        Hue::Comment => return theme.faint,
    };
    let [red, green, blue] = if theme.dark { dark } else { light };
    Color32::from_rgb(red, green, blue)
}

/// The reports that point into the text, each with its line.
pub fn mistakes(state: &WindowState) -> Vec<(usize, Diagnostic)> {
    let scene = state.document.scene();
    let of_scene = state.document.error.clone().into_iter().chain(state.registry.default_for(scene).err());
    let reports = state.document.mistake().map_or_else(|| of_scene.collect(), |mistake| vec![mistake.clone()]);
    reports.into_iter().filter_map(|report| Some((scene.line_of(&report)?, report))).collect()
}

impl Sheet {
    pub fn lay_out(&mut self, ui: &Ui, text: &str, scene: &Arc<Scene>, width: f32) {
        // Each glyph is placed on a whole pixel, which makes a row wider than the font says.
        self.advance = ui.fonts(|fonts| fonts.layout_no_wrap("0".repeat(50), font(), Color32::WHITE).size().x) / 50.0;
        let digits = self.rows.0.last().map_or(1, |row| row.line).max(10).ilog10() + 1;
        self.gutter = self.advance * digits as f32 + 20.0;
        let columns = ((width - self.gutter - 2.0) / self.advance) as usize;
        if self
            .laid_out
            .as_ref()
            .is_some_and(|(old, of, fitted)| old == text && Arc::ptr_eq(&of.0, scene) && *fitted == columns)
        {
            return;
        }
        let change = Change::between(&scene.text, text);
        let spans = self.spans_in_scene.get(Same(Arc::clone(scene)), || scene.spans()).iter();
        let spans = spans.filter(|(_, span)| change.keeps(span.start));
        self.spans =
            spans.map(|(element, span)| (*element, change.moved(span.start)..change.moved(span.end))).collect();
        let judged: Vec<usize> =
            self.judged().map(|(_, span)| text[..span.start].rfind(['\n', '\r']).map_or(0, |end| end + 1)).collect();
        self.rows =
            Rows::of(text, |line| columns.saturating_sub(judged.binary_search(&line).map_or(0, |_| VERDICT_COLUMNS)));
        self.hues = hues(text);
        self.laid_out = Some((text.into(), Same(Arc::clone(scene)), columns));
    }

    fn judged(&self) -> impl Iterator<Item = &(Element, Range<usize>)> {
        self.spans.iter().filter(|(element, _)| matches!(element, Element::Expectation(_) | Element::Stop(_)))
    }

    /// A mistake gets its box only if `explains`, so that none flashes up at every key.
    pub fn place_boxes(&mut self, ui: &Ui, state: &WindowState, width: f32, explains: bool) {
        let theme = state.theme;
        let words = |text: String, color| {
            ui.fonts(|fonts| fonts.layout(text, FontId::proportional(13.0), color, width - self.gutter - 4.0 * PADDING))
        };
        let of_mistakes = mistakes(state).into_iter().filter(|_| explains).map(|(line, report)| {
            let advice = report.advice().take(2).map(|advice| format!("\n{}", in_prose(advice)));
            let row = self.rows.0.partition_point(|row| row.line <= line).saturating_sub(1);
            MessageBox { row, words: words(sentence(&report) + &advice.collect::<String>(), theme.text), command: None }
        });
        let of_verdicts = self.judged().filter_map(|(element, span)| {
            let note = Note::of(state, *element)?;
            let (text, command) = note.trouble?;
            let color = if note.is_current { theme.text } else { theme.faint };
            Some(MessageBox { row: self.rows.at(span.end), words: words(text, color), command: Some(command) })
        });
        let mut boxes: Vec<_> = of_mistakes.chain(of_verdicts).take(MAX_BOXES).collect();
        boxes.sort_by_key(|message| message.row);
        self.boxes = boxes;
    }

    /// How far a row is below the top of the text.
    pub fn top_of(&self, row: usize) -> f32 {
        let above = self.boxes.iter().take_while(|message| message.row < row);
        row as f32 * ROW + above.map(|message| message.words.size().y + 3.0 * PADDING).sum::<f32>()
    }

    fn row_at(&self, y: f32) -> usize {
        let estimate = ((y / ROW).max(0.0) as usize).min(self.rows.0.len() - 1);
        (0..=estimate).rev().find(|&row| self.top_of(row) <= y).unwrap_or(0)
    }

    pub fn box_rects(&self, sheet: Rect) -> Vec<Rect> {
        let mut above = 0.0;
        let rect_of = |message: &MessageBox| {
            let top = sheet.top() + (message.row + 1) as f32 * ROW + above + PADDING / 2.0;
            above += message.words.size().y + 3.0 * PADDING;
            let size = vec2(sheet.width() - self.gutter - PADDING, message.words.size().y + 2.0 * PADDING);
            Rect::from_min_size(pos2(sheet.left() + self.gutter, top), size)
        };
        self.boxes.iter().map(rect_of).collect()
    }

    /// A row's glyphs, and where they begin.
    fn shaped(&self, ui: &Ui, text: &str, index: usize, sheet: Rect, theme: &Theme) -> (Arc<Galley>, Pos2) {
        let row = &self.rows.0[index];
        let mut job = LayoutJob::default();
        let mut done = row.bytes.start;
        let mut append = |end: usize, color| {
            let part = &text[done..end.clamp(done, row.bytes.end)];
            job.append(&part.replace(|it| it != '\t' && is_control(it), "·"), 0.0, TextFormat::simple(font(), color));
            done += part.len();
        };
        let first = self.hues.partition_point(|(span, _)| span.end <= row.bytes.start);
        for (span, hue) in self.hues[first..].iter().take_while(|(span, _)| span.start < row.bytes.end) {
            append(span.start, theme.text);
            append(span.end, color_of(*hue, theme));
        }
        append(row.bytes.end, theme.text);
        let corner = sheet.min + vec2(self.gutter + row.indent as f32 * self.advance, self.top_of(index));
        (ui.fonts(|fonts| fonts.layout_job(job)), corner)
    }

    /// The caret's rectangle at a place.
    pub fn rect_of(&self, ui: &Ui, text: &str, place: usize, sheet: Rect) -> Rect {
        let index = self.rows.at(place);
        let (glyphs, corner) = self.shaped(ui, text, index, sheet, &Theme::DARK);
        let before = text[self.rows.0[index].bytes.start..place].chars().count();
        Rect::from_min_size(corner + vec2(glyphs.pos_from_ccursor(CCursor::new(before)).left(), 0.0), vec2(1.5, ROW))
    }

    pub fn place_at(&self, ui: &Ui, text: &str, point: Pos2, sheet: Rect) -> usize {
        let index = self.row_at(point.y - sheet.top());
        let (glyphs, corner) = self.shaped(ui, text, index, sheet, &Theme::DARK);
        let before = glyphs.cursor_from_pos(vec2(point.x - corner.x, 5.0)).ccursor.index;
        let bytes = self.rows.0[index].bytes.clone();
        let place =
            text[bytes.clone()].char_indices().nth(before).map_or(bytes.end, |(offset, _)| bytes.start + offset);
        place.min(self.rows.end_of(text, index))
    }

    pub fn paint(&self, ui: &Ui, state: &WindowState, buffer: &Buffer, sheet: Rect) {
        let theme = &state.theme;
        let text = &buffer.text;
        let painter = ui.painter();
        let sight = ui.clip_rect().translate(-sheet.min.to_vec2());
        let in_sight = self.row_at(sight.top())..=self.row_at(sight.bottom());
        let band = |row| Rect::from_min_size(sheet.min + vec2(0.0, self.top_of(row)), vec2(sheet.width(), ROW));
        let chosen = self.spans.iter().filter(|(element, _)| Some(*element) == state.editor.chosen());
        let lit: Vec<_> = chosen.map(|(_, span)| self.rows.at(span.start)..=self.rows.at(span.end)).collect();
        let mistaken: Vec<usize> = mistakes(state).into_iter().map(|(line, _)| line).collect();
        let wrong = theme.panel.lerp_to_gamma(theme.error, 0.2);
        let selection = buffer.selection();
        for index in in_sight.clone() {
            let row = &self.rows.0[index];
            let is_mistaken = mistaken.contains(&row.line);
            if is_mistaken || lit.iter().any(|rows| rows.contains(&index)) {
                painter.rect_filled(band(index), 0.0, if is_mistaken { wrong } else { theme.marked });
            }
            if index == 0 || self.rows.0[index - 1].line != row.line {
                let at = band(index).left_center() + vec2(self.gutter - 12.0, 0.0);
                painter.text(
                    at,
                    Align2::RIGHT_CENTER,
                    row.line,
                    font(),
                    if is_mistaken { theme.error } else { theme.faint },
                );
            }
            let (glyphs, corner) = self.shaped(ui, text, index, sheet, theme);
            if !selection.is_empty() && selection.start <= row.bytes.end && selection.end > row.bytes.start {
                let left = self.rect_of(ui, text, selection.start.max(row.bytes.start), sheet).left();
                let ends_here = self.rows.at(selection.end) == index;
                let right = if ends_here {
                    self.rect_of(ui, text, selection.end, sheet).left()
                } else {
                    corner.x + glyphs.size().x + 4.0
                };
                let color = theme.panel.lerp_to_gamma(color_of(Hue::Field, theme), 0.35);
                painter.rect_filled(band(index).with_min_x(left).with_max_x(right), 0.0, color);
            }
            painter.galley(corner + vec2(0.0, ((ROW - glyphs.size().y) / 2.0).round()), glyphs, theme.text);
        }
        // Where several share a line, one that fails speaks for all.
        let judged = self.judged().map(|(element, span)| (self.rows.at(span.start), *element));
        let judged = judged.filter(|(row, _)| in_sight.contains(row));
        let mut notes: Vec<_> = judged.filter_map(|(row, element)| Some((row, Note::of(state, element)?))).collect();
        notes.sort_by_key(|(row, note)| (*row, note.trouble.is_none()));
        notes.dedup_by_key(|(row, _)| *row);
        for (row, note) in notes {
            let at = band(row).right_center() - vec2(PADDING, 0.0);
            let word = if note.word.len() > 10 { note.word.trim_start_matches("step ") } else { &note.word };
            painter.text(at, Align2::RIGHT_CENTER, word, FontId::proportional(12.5), note.color(theme));
        }
        for (message, rect) in self.boxes.iter().zip(self.box_rects(sheet)) {
            painter.rect_filled(rect, 5.0, wrong);
            painter.galley(rect.min + vec2(1.5 * PADDING, PADDING), Arc::clone(&message.words), theme.text);
        }
    }
}
