//! The algorithm's pseudocode, with the present line marked and present values beside the lines. A click unfolds a
//! line into its procedure, with the sums written out. A program whose steps name their lines shows its source instead.

mod folding;
mod rows;
mod source;

use std::collections::BTreeMap;

use egui::{Align2, Color32, Pos2, Rect, pos2, vec2};
use rows::{NESTING, Row, Rows, Way};
pub use source::SourcePane;

use super::scroll::Scroll;
use super::{Gesture, Hotspot, Input, Pane};
use crate::figure::{Figure, Font, HEADING, MARGIN, MONO_WIDTH, Shape, mono, mono_within, pen, sans};
use crate::replay::{Line, Listing, Position, Replay};

const LINE: f32 = 21.0;
const TIGHT_LINE: f32 = 14.5;
/// A longer listing asks for less room than it has lines, and folds.
const LONG: usize = 17;
/// Rather than set its lines closer than this, it folds procedures.
const CLOSE_LINE: f32 = 19.0;
/// The height of a row while a line is unfolded.
const UNFOLDED_LINE: f32 = 17.0;
const NUMBERS: f32 = 33.0;
const WIDEST: f32 = 560.0;
const KEYWORDS: [&str; 9] = ["for", "each", "in", "if", "else", "else:", "while", "until", "return"];

#[derive(Default)]
pub struct Pseudocode {
    /// An algorithm's name, and the lines of it that the user has unfolded or folded.
    chosen: (String, BTreeMap<Way, bool>),
    /// Where each line that can be unfolded was drawn, and whether it is.
    folds: Vec<(Rect, Way, bool)>,
    /// The line that has just been unfolded, and is to be brought into sight with its procedure.
    opened: Option<Way>,
    scroll: Scroll,
    /// The recording, the step and the height for which it last followed the step.
    followed: Option<(u64, Position, f32)>,
    source: Option<SourcePane>,
}

fn way_to_present(code: &Listing, replay: &Replay) -> Way {
    replay.event().and_then(|event| code.way_to(event, &replay.state().ledger)).unwrap_or_default()
}

/// The font, and how many of its characters a row has room for.
fn font_for(code: &Listing, width: f32) -> (Font, f32) {
    let longest = code.lines.iter().map(rows::length).fold(1.0, f32::max).min(44.0);
    let room = width.min(WIDEST) - NUMBERS - 9.0;
    let font = mono_within(room, longest, 11.5);
    (font, (room / character_width(font)).max(longest))
}

/// The window rounds it to whole pixels.
fn character_width(font: Font) -> f32 {
    (font.size * MONO_WIDTH).max((font.size * MONO_WIDTH).round())
}

impl Pseudocode {
    /// The height with which no procedure has to fold.
    pub fn whole_height(&mut self, width: f32, input: &Input) -> f32 {
        let lines = input.replay.listing().lines.len().max(1);
        if self.is_unfolded(input.replay) {
            self.height(width, input)
        } else {
            HEADING + 10.0 + CLOSE_LINE * lines as f32
        }
    }

    fn source(&mut self, replay: &Replay) -> Option<&mut SourcePane> {
        self.source = SourcePane::suits(replay).then(|| self.source.take().unwrap_or_default());
        self.source.as_mut()
    }

    /// Whether it shows a procedure or a program's source, and so needs more room.
    pub fn is_unfolded(&mut self, replay: &Replay) -> bool {
        if self.source(replay).is_some() {
            return true;
        }
        if self.chosen.0 != replay.about().name {
            self.chosen = (replay.about().name.clone(), BTreeMap::new());
        }
        let code = replay.listing();
        let present = way_to_present(&code, replay);
        code.lines.iter().filter(|line| !code.called_by(line).is_empty()).any(|line| {
            let leads_on = present.len() > 1 && present[0] == line.source;
            self.chosen.1.get(&[line.source][..]).copied().unwrap_or(leads_on)
        })
    }

    /// `room` is as [`folding::shown_lines`] takes it.
    fn rows(&self, code: &Listing, width: f32, room: [usize; 2], input: &Input) -> Vec<Row> {
        let replay = input.replay;
        let present = way_to_present(code, replay);
        let chosen = &self.chosen.1;
        let stays =
            |line: &Line| present.first() == Some(&line.source) || chosen.get(&[line.source][..]) == Some(&true);
        let shown = folding::shown_lines(code, stays, room, replay);
        let shows_values = !input.focus.is_asking;
        let width = font_for(code, width).1;
        let mut rows = Rows { replay, code, present, chosen, shows_values, width, rows: Vec::new() };
        for (index, is_folded) in shown {
            rows.add_numbered(index, is_folded);
        }
        rows.rows
    }

    /// Scrolls to what has just been unfolded. With nothing unfolded by hand, it keeps the present line in sight.
    fn follow(&mut self, rows: &[Row], fitting: usize, rect: Rect, replay: &Replay) {
        let moment = Some((replay.serial, replay.position(), rect.height()));
        let has_moved = std::mem::replace(&mut self.followed, moment) != moment;
        let opened = self.opened.take();
        if let Some(head) =
            rows.iter().position(|row| opened.is_some() && row.fold.as_ref().map(|it| &it.0) == opened.as_ref())
        {
            let is_under_it = |&place: &usize| rows[place].level > rows[head].level;
            let last = (head..rows.len()).skip_while(|place| !is_under_it(place)).take_while(is_under_it).last();
            self.scroll.first =
                self.scroll.first.max((last.unwrap_or(head) + 2) as f64 - fitting as f64).min(head as f64);
        } else if has_moved
            && !rows.iter().filter_map(|row| row.fold.as_ref()).any(|(way, _)| self.chosen.1.get(way) == Some(&true))
        {
            self.scroll.bring_into_sight(rows.iter().rposition(|row| row.holds_step), fitting as f64);
        }
    }
}

/// Where a row's text begins, so many characters in.
fn start_of(band: Rect, indent: f32, font: Font) -> Pos2 {
    band.left_center() + vec2(NUMBERS + indent * font.size * MONO_WIDTH, 0.0)
}

fn draw_row(figure: &mut Figure, band: Rect, row: &Row, font: Font) {
    let theme = figure.theme;
    let guide = |level: usize| start_of(band, NESTING * (level - 1) as f32, font).x + 2.0;
    if row.is_present {
        figure.mark_row(band);
    } else if row.level > 0 {
        figure.block(band.with_min_x(guide(1)), 0.0, theme.well);
    }
    for x in (1..=row.level).map(guide) {
        figure.line(pos2(x, band.top()), pos2(x, band.bottom()), pen(1.0, theme.faint));
    }
    let [quiet, plain] = if row.is_present { [theme.accent; 2] } else { [theme.faint, theme.text] };
    if let Some(number) = row.number {
        figure.text(
            band.left_center() + vec2(NUMBERS - 6.0, 0.0),
            Align2::RIGHT_CENTER,
            number.to_string(),
            font,
            quiet,
        );
    }
    if let Some((_, is_unfolded)) = row.fold.as_ref().filter(|_| !figure.is_printed) {
        let across = if row.level == 0 { 8.0 } else { NUMBERS - 9.0 };
        figure.fold_icon(
            band.left_center() + vec2(across, 0.0),
            *is_unfolded,
            if row.is_present { theme.accent } else { theme.dim },
        );
    }

    let mut parts: Vec<(String, Color32)> = Vec::new();
    let mut is_comment = row.is_comment;
    for word in row.code.split_inclusive(' ') {
        is_comment |= word.starts_with("//");
        let color = if is_comment || word == "…" || KEYWORDS.contains(&word.trim()) { quiet } else { plain };
        match parts.last_mut().filter(|(_, last)| *last == color) {
            Some((words, _)) => *words += word,
            None => parts.push((word.into(), color)),
        }
    }
    let start = start_of(band, row.indent, font);
    figure.shapes.push(Shape::Prose { at: start, anchor: Align2::LEFT_CENTER, parts, font });

    let color = if row.is_present || row.level > 0 { theme.accent } else { theme.dim };
    if row.code.is_empty() {
        return figure.text(start, Align2::LEFT_CENTER, &row.value, font, color);
    }
    // In a wide pane, the right border would be too far from the line.
    let end = band.with_max_x(band.right().min(band.left() + WIDEST)).right_center() - vec2(MARGIN - 5.0, 0.0);
    let room = end.x - start.x - (row.code.chars().count() as f32 + 0.7) * character_width(font);
    let fitted = mono_within(room, mono(1.0).width(&row.value) / MONO_WIDTH, font.size);
    figure.text(end, Align2::RIGHT_CENTER, &row.value, mono(fitted.size.max(1.0)), color);
}

impl Pane for Pseudocode {
    fn id_and_title(&self) -> (&str, &str) {
        ("pseudocode", self.source.as_ref().map_or("Pseudocode", Pane::title))
    }

    fn width(&mut self, _: &Input) -> f32 {
        350.0
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        if let Some(source) = self.source(input.replay) {
            return source.height(width, input);
        }
        let code = input.replay.listing();
        if self.is_unfolded(input.replay) {
            return HEADING + 8.0 + UNFOLDED_LINE * self.rows(&code, width, [usize::MAX; 2], input).len() as f32;
        }
        let lines = code.lines.len();
        HEADING + 8.0 + LINE * if lines > LONG { LONG - 2 } else { lines.max(1) } as f32
    }

    fn steer(&mut self, gesture: &Gesture) {
        if let Some(source) = &mut self.source {
            return source.steer(gesture);
        }
        self.scroll.steer(gesture);
        let is_clicked = |rect: &Rect| gesture.is_click && gesture.pointer.is_some_and(|at| rect.contains(at));
        if let Some((_, way, is_unfolded)) = self.folds.iter().find(|(rect, ..)| is_clicked(rect)) {
            self.chosen.1.insert(way.clone(), !is_unfolded);
            self.opened = (!is_unfolded).then(|| way.clone());
        }
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        if let Some(source) = self.source(replay) {
            return source.draw(figure, rect, input);
        }
        let code = replay.listing();
        let is_unfolded = self.is_unfolded(replay);
        let can_unfold = code.lines.iter().any(|line| !code.called_by(line).is_empty());
        let present = replay.event().and_then(|event| code.line_of(event, &replay.state().ledger));
        let notes = (can_unfold && !is_unfolded && !figure.is_printed).then(|| "⏵ unfolds".into()).into_iter();
        let notes: Vec<String> = notes.chain(present.map(|line| format!("line {line}"))).collect();
        let body = figure.heading(rect, self.title(), &notes.join(" · "));
        if code.lines.is_empty() {
            let at = body.min + vec2(MARGIN, 2.0);
            figure.text(at, Align2::LEFT_TOP, "This algorithm gives none.", sans(12.5), figure.theme.faint);
        }
        let room = [CLOSE_LINE, TIGHT_LINE].map(|line| ((body.height() - 8.0) / line) as usize);
        let mut rows = self.rows(&code, rect.width(), room, input);
        if is_unfolded && UNFOLDED_LINE * rows.len() as f32 > body.height() {
            rows = self.rows(&code, rect.width(), [0; 2], input);
        }
        // Unfolded rows come and go with the steps, and the lines above them should not move.
        let fitted = ((body.height() - 8.0) / rows.len().max(1) as f32).clamp(TIGHT_LINE, LINE);
        let pitch = if is_unfolded { UNFOLDED_LINE } else { fitted };
        // What does not fit scrolls by in whole rows.
        let fitting = (body.height() / pitch + 0.01) as usize;
        self.follow(&rows, fitting, rect, replay);
        let first = self.scroll.settle(body, rows.len() as f64 - fitting as f64) as usize;

        let font = font_for(&code, rect.width()).0;
        self.folds.clear();
        let mut hotspots = Vec::new();
        figure.clipped(body, |figure| {
            for (place, row) in rows.iter().skip(first).take(fitting).enumerate() {
                let band = Rect::from_min_size(body.min + vec2(0.0, pitch * place as f32), vec2(rect.width(), pitch));
                draw_row(figure, band, row, font);
                if let Some((way, is_unfolded)) = &row.fold {
                    self.folds.push((band, way.clone(), *is_unfolded));
                    let help = if *is_unfolded { "Fold it away" } else { "Unfold it, with the sums of this step" };
                    hotspots.push(Hotspot::new(band.with_max_x(band.left() + NUMBERS), help.into()));
                }
                hotspots.push(Hotspot::new(band, row.tooltip.clone()));
            }
            self.scroll.draw_bar(figure, body, fitting as f32 / rows.len().max(1) as f32);
        });
        hotspots
    }
}
