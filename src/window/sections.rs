//! A side panel's column of panes, each of which folds away at a click on its title, and the tables in them.

use egui::{Align2, Rect, Sense, Ui, vec2};
use rustc_hash::FxHashMap;

use super::looking::Looking;
use super::paint::Paint;
use crate::figure::table::{HEADER, ROW, Row, Table, share_height};
use crate::figure::{HEADING, Lit, pen, sans};
use crate::replay::Replay;

pub struct Section {
    pub title: String,
    /// The height that it could use.
    pub wants: f32,
    /// Whether it is folded until the user says otherwise.
    pub folded: bool,
}

#[derive(Default)]
struct Scroll {
    first: f64,
    /// The recording, the step and the pane's height when it last followed.
    followed: (u64, usize, u32),
    lit: Lit,
    /// The most rows that it has had in this recording, so that the panes do not jump from step to step.
    most: (u64, usize),
}

#[derive(Default)]
pub struct Sections {
    folded: FxHashMap<String, bool>,
    scrolls: FxHashMap<String, Scroll>,
}

impl Sections {
    /// Shares a rectangle among sections. A folded one is drawn here, and gets `None`.
    pub fn lay_out(&mut self, ui: &Ui, paint: &mut Paint, rect: Rect, sections: &[Section]) -> Vec<Option<Rect>> {
        let folded: Vec<bool> =
            sections.iter().map(|section| self.folded.get(&section.title).copied().unwrap_or(section.folded)).collect();
        let wants: Vec<f32> =
            sections.iter().zip(&folded).filter(|(_, folded)| !**folded).map(|(section, _)| section.wants).collect();
        let mut heights =
            share_height(rect.height() - (HEADING + 2.0) * (sections.len() - wants.len()) as f32, &wants).into_iter();
        let mut top = rect.top();
        let place = |(section, folded): (&Section, bool)| {
            let height = if folded { HEADING + 2.0 } else { heights.next().unwrap_or(0.0).round() };
            let part = Rect::from_min_size(egui::pos2(rect.left(), top), vec2(rect.width(), height.max(0.0)));
            top = part.bottom();
            let handle =
                Rect::from_min_size(part.min, vec2(if folded { part.width() } else { part.width() / 2.0 }, HEADING));
            let response = ui
                .interact(handle, ui.id().with(("fold", &section.title)), Sense::click())
                .on_hover_cursor(egui::CursorIcon::PointingHand);
            if response.on_hover_text(if folded { "Click to unfold" } else { "Click to fold away" }).clicked() {
                self.folded.insert(section.title.clone(), !folded);
            }
            paint.show(ui, part, |figure| {
                if part.top() > rect.top() {
                    figure.line(part.left_top(), part.right_top(), pen(2.0, figure.theme.rule));
                }
                if folded {
                    figure.heading(part, &section.title, "");
                    figure.text(
                        part.right_center() - vec2(14.0, 0.0),
                        Align2::RIGHT_CENTER,
                        "show ⏷",
                        sans(12.5),
                        figure.theme.dim,
                    );
                }
            });
            (!folded).then_some(part)
        };
        sections.iter().zip(folded).map(place).collect()
    }

    /// The height that a table should ask for.
    pub fn wants(&mut self, table: &Table, replay: &Replay) -> f32 {
        let most = &mut self.scrolls.entry(table.title.clone()).or_default().most;
        *most = (replay.serial, table.len.max(if most.0 == replay.serial { most.1 } else { 0 }));
        HEADER + ROW * most.1.max(3) as f32 + 7.0
    }

    /// Draws a table that scrolls, follows the present step and lights what is pointed at.
    /// Returns the row under the pointer, and whether it was clicked.
    pub fn table(
        &mut self,
        ui: &Ui,
        paint: &mut Paint,
        rect: Rect,
        table: &Table,
        replay: &Replay,
        looking: &mut Looking,
    ) -> Option<(Row, egui::Response)> {
        let (body, id) = (rect.with_min_y(rect.top() + HEADER), ui.id().with((&table.title, rect.top() as i32)));
        let response = ui.interact(body.with_max_x(body.right() - 12.0), id, Sense::click());
        let bar = ui.interact(body.with_min_x(body.right() - 12.0), id.with("bar"), Sense::drag());
        let scroll = self.scrolls.entry(table.title.clone()).or_default();
        if std::mem::replace(&mut scroll.followed, (replay.serial, replay.at(), rect.height() as u32))
            != scroll.followed
        {
            scroll.first = table.following(table.focus, scroll.first, rect);
        }
        // What is pointed at in the picture is brought into sight, in a table short enough to search.
        if std::mem::replace(&mut scroll.lit, looking.lit) != looking.lit && looking.lit_in_picture && table.len <= 5000
        {
            scroll.first = table.following(
                (0..table.len).find(|&index| looking.lit.meets(&(table.row)(index).about)),
                scroll.first,
                rect,
            );
        }
        if response.hovered() || bar.hovered() {
            scroll.first -= f64::from(ui.input(|input| input.smooth_scroll_delta.y) / ROW);
        }
        if let Some(pointer) = bar.interact_pointer_pos() {
            scroll.first = f64::from((pointer.y - body.top() - 7.0) / (body.height() - 14.0))
                * (table.len as f64 - Table::rows_in(rect));
        }
        scroll.first = table.clamp(scroll.first, rect);

        let drawn =
            paint.show(ui, rect, |figure| table.draw(figure, rect, scroll.first, &replay.narrator, looking.lit));
        for (index, (heading, column)) in drawn.headings.into_iter().zip(&table.columns).enumerate() {
            ui.interact(heading, id.with(index), Sense::hover())
                .on_hover_text(format!("{}: {}", column.name, column.help));
        }
        let pointer = response.hover_pos()?;
        let (_, row) = drawn.rows.into_iter().find(|(band, _)| band.contains(pointer))?;
        looking.light(row.about, false);
        Some((row, response))
    }
}
