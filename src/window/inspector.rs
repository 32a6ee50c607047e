//! The left panel: the pseudocode, the counters, and the history of a picked pixel or face.

use egui::{Align, Align2, Layout, Rect, Ui, UiBuilder, pos2, vec2};

use super::app::App;
use super::sections::Section;
use super::style::segments;
use crate::figure::table::{Column, HEADER, ROW, Row, Table};
use crate::figure::{Figure, HEADING, Lit, MARGIN, MONO_WIDTH, Shape, mono, sans};
use crate::replay::history::{History, Outcome};
use crate::replay::{Reading, Replay};
use crate::words::{count, printable, real};

const LINE: f32 = 21.0;
const TIGHT_LINE: f32 = 14.5;
const KEYWORDS: [&str; 8] = ["for", "each", "in", "if", "else", "else:", "while", "return"];

impl App {
    pub fn inspector(&mut self, ui: &mut Ui) {
        let (rect, replay) = (ui.max_rect(), &self.player.replay);
        let (readings, lines) = (replay.readings(), replay.about.pseudocode.lines().len().max(1));
        let picked = self.looking.pixel.is_some() || self.looking.face.is_some();
        let for_picked = if picked { HEADER + 5.0 * ROW } else { 0.0 };
        let pitch = |rows: usize| ((rect.height() - for_picked - 2.0 * (HEADING + 8.0)) / rows as f32).min(LINE);
        let fold_counters = picked && pitch(lines + readings.len()) < TIGHT_LINE;
        let pitch = pitch(lines + if fold_counters { 0 } else { readings.len() }).max(TIGHT_LINE);
        let section = |title: &str, rows: usize, folded: bool| Section {
            title: title.into(),
            wants: HEADING + 8.0 + pitch * rows as f32,
            folded,
        };
        let mut sections =
            vec![section("Pseudocode", lines, false), section("Counters", readings.len(), fold_counters)];
        sections.extend(picked.then(|| Section { title: "History".into(), wants: 0.0, folded: false }));
        // The last pane takes what is left.
        let others: f32 = sections
            .iter()
            .rev()
            .skip(1)
            .map(|section| if section.folded { HEADING + 2.0 } else { section.wants })
            .sum();
        sections
            .last_mut()
            .into_iter()
            .for_each(|last| last.wants = (rect.height() - others).max(for_picked).max(last.wants));

        let parts = self.sections.lay_out(ui, &mut self.paint, rect, &sections);
        parts[0].into_iter().for_each(|part| self.paint.show(ui, part, |figure| pseudocode(figure, part, replay)));
        parts[1]
            .into_iter()
            .for_each(|part| self.paint.show(ui, part, |figure| counters(figure, part, "so far", &[&readings])));
        parts.get(2).copied().flatten().into_iter().for_each(|part| self.picked(ui, part));
    }

    fn picked(&mut self, ui: &mut Ui, rect: Rect) {
        let (pixel, face) = (self.looking.pixel, self.looking.face);
        let (replay, table) = match (pixel, face) {
            (Some(pixel), _) if !self.looking.shows_face || face.is_none() => {
                let (replay, history) = self.player.history(pixel);
                (replay, history_table(replay, history))
            }
            (_, Some(face)) => {
                let (replay, life) = self.player.life(face);
                (replay, life_table(replay, face, life))
            }
            _ => return,
        };
        let pointed = self.sections.table(ui, &mut self.paint, rect, &table, replay, &mut self.looking);
        drop(table);
        if let Some((row, response)) =
            pointed.filter(|(row, response)| response.clone().on_hover_text_at_pointer(&row.tooltip).clicked())
        {
            self.looking.face = row.about.polygon.map(|polygon| polygon.face).or(face);
            self.looking.shows_face |= response.double_clicked();
            row.step.into_iter().for_each(|step| self.go(step));
        }
        let heading = Rect::from_min_size(rect.min + vec2(0.0, 5.0), vec2(rect.width() - 8.0, 24.0));
        ui.scope_builder(UiBuilder::new().max_rect(heading).layout(Layout::right_to_left(Align::Center)), |ui| {
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding) = (20.0, vec2(5.0, 1.0));
            if ui.add(egui::Button::new("×").frame(false)).on_hover_text("Close (Esc)").clicked() {
                (self.looking.pixel, self.looking.face) = (None, None);
            }
            if pixel.is_some() && face.is_some() {
                let choices = [
                    (false, "pixel", "Every face that covers the pixel"),
                    (true, "face", "The life of the face that was last clicked"),
                ];
                segments(ui, &mut self.looking.shows_face, &choices);
            }
        });
    }
}

fn column(name: &str, width: usize, help: &'static str) -> Column {
    Column { name: name.into(), help, width, is_text: false }
}

pub fn history_table<'a>(replay: &'a Replay, history: &'a History) -> Table<'a> {
    let (entries, (x, y)) = (&history.entries, history.pixel);
    let row = Box::new(move |index: usize| {
        let entry = &entries[index];
        let result = if entry.outcome == Outcome::Written { "● shows" } else { entry.outcome.word() };
        Row {
            about: Lit { polygon: Some(entry.polygon), ..Lit::default() },
            cells: vec![count(entry.step), real(replay.view().distance(entry.sample.depth())), result.into()],
            marked: entry.step == replay.at(),
            dim: entry.step > replay.at(),
            step: Some(entry.step),
            tooltip: entry.text(&replay.narrator),
        }
    });
    let columns = vec![
        column(
            "step",
            count(replay.steps.len()).len().max(4) + 1,
            "The step that settled it. Click a row to go there; later steps are dim",
        ),
        column("depth", 7, "The face's depth at this pixel, in scene units"),
        column("result", 12, "What became of it here. Point at a row for the whole story"),
    ];
    let focus = entries.iter().position(|entry| entry.step == replay.at());
    Table { title: format!("Pixel ({x}, {y})"), note: String::new(), columns, len: entries.len(), focus, row }
}

fn life_table<'a>(replay: &'a Replay, face: u32, life: &'a [usize]) -> Table<'a> {
    let row = Box::new(move |index: usize| {
        let (step, event) = (life[index], replay.steps.event(life[index] as u32));
        let tooltip = format!("{}. Click to go there.", <&str>::from(event.kind()));
        let cells = vec![count(step), replay.narrator.label(event)];
        Row { cells, marked: step == replay.at(), dim: step > replay.at(), step: Some(step), tooltip, ..Row::default() }
    });
    let columns = vec![
        column("step", count(replay.steps.len()).len().max(4), "Later steps are dim"),
        column("what", 26, "What happened to the face"),
    ];
    let (title, focus) = (
        crate::words::shorten(&format!("Face {}", replay.narrator.face(face)), 19),
        life.partition_point(|&step| step <= replay.at()).checked_sub(1),
    );
    Table { title, note: String::new(), columns, len: life.len(), focus, row }
}

fn pseudocode(figure: &mut Figure, rect: Rect, replay: &Replay) {
    let (theme, code) = (figure.theme, &replay.about.pseudocode);
    let current = replay.event().and_then(|event| code.line_of(event));
    let body = figure.heading(rect, "Pseudocode", &current.map_or(String::new(), |line| format!("line {line}")));
    if code.lines().is_empty() {
        return figure.text(
            body.min + vec2(MARGIN, 2.0),
            Align2::LEFT_TOP,
            "This algorithm gives none.",
            sans(12.5),
            theme.faint,
        );
    }
    let pitch = ((body.height() - 8.0) / code.lines().len() as f32).clamp(TIGHT_LINE, LINE);
    let longest = code.lines().iter().map(|line| line.chars().count()).max().unwrap_or(0).clamp(1, 44);
    let font = mono(((rect.width() - 42.0) / longest as f32 / MONO_WIDTH).min(12.0));
    // What does not fit scrolls by, with the current line in the middle.
    let hidden = (pitch * code.lines().len() as f32 - body.height()).max(0.0);
    let top = body.top() - (pitch * current.unwrap_or(0) as f32 - body.height() / 2.0).clamp(0.0, hidden);
    figure.clipped(body, |figure| {
        for (line, number) in code.lines().iter().zip(1..) {
            let band =
                Rect::from_min_size(pos2(rect.left(), top + pitch * (number - 1) as f32), vec2(rect.width(), pitch));
            let is_current = current == Some(number);
            if is_current {
                figure.mark_row(band);
            }
            figure.text(
                band.left_center() + vec2(28.0, 0.0),
                Align2::RIGHT_CENTER,
                number.to_string(),
                font,
                if is_current { theme.accent } else { theme.faint },
            );
            let (line, mut in_comment) = (printable(line), false);
            let parts = line.split_inclusive(' ').map(|word| {
                in_comment |= word.starts_with("//");
                (
                    word.to_owned(),
                    if is_current {
                        theme.accent
                    } else if in_comment || KEYWORDS.contains(&word.trim()) {
                        theme.faint
                    } else {
                        theme.text
                    },
                )
            });
            figure.shapes.push(Shape::Prose {
                at: band.left_center() + vec2(37.0, -0.58 * font.size),
                parts: parts.collect(),
                font,
            });
        }
    });
}

/// The counters of one run, or of several next to each other.
pub fn counters(figure: &mut Figure, rect: Rect, note: &str, runs: &[&[Reading]]) {
    let mut labels: Vec<&str> = Vec::new();
    runs.iter()
        .copied()
        .flatten()
        .for_each(|reading| labels.extend(Some(reading.label).filter(|label| !labels.contains(label))));
    let (theme, body) = (figure.theme, figure.heading(rect, "Counters", note));
    let pitch = ((body.height() - 6.0) / labels.len() as f32).min(LINE + 2.0);
    for (label, row) in labels.into_iter().zip(0_u8..) {
        let y = body.top() + pitch * (f32::from(row) + 0.5);
        figure.text(
            pos2(rect.left() + MARGIN, y),
            Align2::LEFT_CENTER,
            label,
            sans((pitch - 1.5).min(13.5)),
            theme.dim,
        );
        for (run, place) in runs.iter().rev().zip(0_u8..) {
            let value = run.iter().find(|reading| reading.label == label).map_or("–".into(), |reading| match reading
                .out_of
            {
                Some(whole) if runs.len() == 1 => format!("{} of {}", count(reading.value), count(whole)),
                _ => count(reading.value),
            });
            figure.text(
                pos2(rect.right() - MARGIN - 90.0 * f32::from(place), y),
                Align2::RIGHT_CENTER,
                value,
                mono((pitch - 2.0).min(12.0)),
                theme.text,
            );
        }
    }
}
