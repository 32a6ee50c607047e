//! The lists of polygons that a plugin gives with its steps.

use egui::{Align2, Pos2, Rect, pos2, vec2};
use zstep_api::{Fragment, Group};

use crate::figure::table::{Column, Field, Row, Table};
use crate::figure::{Figure, HEADING, Highlight, MARGIN, mono, sans};
use crate::panes::{Action, Hotspot, Input, Pane};
use crate::replay::Replay;
use crate::text::{count, printable};

const LINE: f32 = 21.0;
const FONT: f32 = 11.5;
/// A longer list ends in the number of the rest.
const MAX_LINES: f32 = 2.0;

pub struct Lists {
    title: String,
    /// A recording, and the most lines that it has needed in that, so that the panes do not jump from step to step.
    most_lines: (u64, f32),
}

/// Where a list's heading and its badges stand, from the top left of the body.
struct Placed {
    heading: Pos2,
    badges: Vec<(Pos2, Fragment)>,
    /// Where its last badge ends.
    end: Pos2,
}

fn lay_out(replay: &Replay, width: f32) -> Vec<Placed> {
    let headings = replay.lists().iter().map(|list| sans(13.0).width(&list.heading));
    let left = MARGIN + headings.fold(74.0, f32::max).min(width / 3.0) + 10.0;
    let mut top = LINE / 2.0;
    let place = |list: &Group| {
        let mut placed = Placed { heading: pos2(MARGIN, top), badges: Vec::new(), end: pos2(left, top) };
        for &fragment in &list.first {
            let wide = (mono(FONT).width(&replay.narrator.fragment_badge(fragment)) + 8.0).max(FONT + 5.0);
            let is_last_line = placed.end.y >= top + (MAX_LINES - 1.0) * LINE;
            if placed.end.x + wide > width - MARGIN - if is_last_line { 80.0 } else { 0.0 } {
                if is_last_line {
                    break;
                }
                placed.end = pos2(left, placed.end.y + LINE);
            }
            placed.badges.push((placed.end, fragment));
            placed.end.x += wide + 4.0;
        }
        top = placed.end.y + LINE;
        placed
    };
    replay.lists().iter().map(place).collect()
}

impl Lists {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), most_lines: (0, 0.0) }
    }
}

impl Pane for Lists {
    fn id_and_title(&self) -> (&str, &str) {
        ("lists", &self.title)
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        let lines = lay_out(input.replay, width).last().map_or(0.0, |list| list.end.y / LINE + 0.5);
        let before = if self.most_lines.0 == input.replay.serial { self.most_lines.1 } else { 0.0 };
        self.most_lines = (input.replay.serial, lines.max(before).max(3.0));
        HEADING + 6.0 + LINE * self.most_lines.1
    }

    fn table<'a>(&mut self, input: &Input<'a>) -> Option<Table<'a>> {
        let replay = input.replay;
        let text = |id: &str| Column::text(id, id, 0, "");
        let row = move |index: usize| {
            let list = &replay.lists()[index];
            let names: Vec<String> = list.first.iter().map(|&fragment| replay.narrator.fragment(fragment)).collect();
            let written = names.join(", ") + if list.more > 0 { ", …" } else { "" };
            Row::new([Field::text(printable(&list.heading)), Field::whole(list.count()), Field::new(names, written)])
        };
        let columns = vec![text("list"), Column::new("count", "count", 0, ""), text("polygons")];
        Some(Table { title: self.title.clone(), ..Table::new(String::new(), columns, replay.lists().len(), row) })
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let theme = figure.theme;
        let origin = figure.heading(rect, &self.title, "").min.to_vec2();
        if replay.lists().is_empty() {
            let at = pos2(MARGIN, LINE / 2.0) + origin;
            figure.text(at, Align2::LEFT_CENTER, "This step has none.", sans(13.0), theme.faint);
        }
        let mut hotspots = Vec::new();
        for (list, placed) in replay.lists().iter().zip(lay_out(replay, rect.width())) {
            figure.text(placed.heading + origin, Align2::LEFT_CENTER, printable(&list.heading), sans(13.0), theme.dim);
            for &(at, fragment) in &placed.badges {
                let badge = figure.badge(at + origin, Align2::LEFT_CENTER, fragment, &replay.narrator, FONT);
                hotspots.push(Hotspot {
                    highlight: Highlight::of_fragment(fragment),
                    on_click: vec![Action::PickFace(fragment.polygon.face), Action::ShowFace],
                    ..Hotspot::new(badge, replay.narrator.fragment(fragment))
                });
            }
            let rest = match list.count() - placed.badges.len() as u64 {
                0 if list.count() == 0 => "none".into(),
                0 => String::new(),
                more => format!("{} more", count(more)),
            };
            figure.text(placed.end + origin + vec2(1.0, 0.0), Align2::LEFT_CENTER, rest, sans(12.5), theme.faint);
        }
        hotspots
    }
}
