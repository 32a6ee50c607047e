//! The pane of any table: it scrolls, follows the present step, and lights what is pointed at.

use std::ops::RangeInclusive;

use egui::Rect;

use super::scroll::{SCROLL_BAR, Scroll};
use super::{Action, Gesture, Hotspot, Input, Pane};
use crate::figure::table::Table;
use crate::figure::{Figure, Highlight};

/// Makes a table for the present step.
pub type Rows = Box<dyn for<'a> FnMut(&Input<'a>) -> Table<'a>>;

/// A longer table is not searched for what is pointed at.
const SEARCHABLE: usize = 5000;
/// So many rows decide how wide the columns are.
const MEASURED: usize = 40;

pub struct TablePane {
    id: String,
    title: String,
    rows: Rows,
    scroll: Scroll,
    /// The recording, the step and the height for which it last followed the step.
    followed: Option<(u64, usize, f32)>,
    highlight: Highlight,
    /// A recording, and the most rows that it has had in that, so that the panes do not jump from step to step.
    most_rows: (u64, usize),
    /// The same for its width, and for the widths of its columns.
    most_width: (u64, f32),
    widths: (u64, Vec<usize>),
    /// The fewest and the most rows that it asks room for.
    wanted_rows: RangeInclusive<usize>,
}

impl TablePane {
    pub fn boxed(id: &str, title: &str, rows: Rows) -> Box<dyn Pane> {
        Box::new(Self::new(id, title, rows, 3..=usize::MAX))
    }

    pub fn new(id: &str, title: &str, rows: Rows, wanted_rows: RangeInclusive<usize>) -> Self {
        Self {
            id: id.into(),
            title: title.into(),
            rows,
            scroll: Scroll::default(),
            followed: None,
            highlight: Highlight::default(),
            most_rows: (0, 0),
            most_width: (0, 0.0),
            widths: (0, Vec::new()),
            wanted_rows,
        }
    }

    fn most_rows(&mut self, rows: usize, input: &Input) -> usize {
        let (serial, before) = self.most_rows;
        self.most_rows = (input.replay.serial, rows.max(if serial == input.replay.serial { before } else { 0 }));
        self.most_rows.1
    }

    /// The table as it is drawn.
    fn shown<'a>(&mut self, input: &Input<'a>) -> Table<'a> {
        let mut table = self.titled(input).for_people();
        if input.focus.is_asking {
            table = table.unmarked();
        }
        if self.widths.0 != input.replay.serial {
            self.widths = (input.replay.serial, Vec::new());
        }
        for first in [self.scroll.first as usize, table.focus.unwrap_or(0).saturating_sub(MEASURED / 2)] {
            table.widen(first..first + MEASURED, &mut self.widths.1);
        }
        table
    }

    fn titled<'a>(&mut self, input: &Input<'a>) -> Table<'a> {
        let mut table = (self.rows)(input);
        if table.title.is_empty() {
            table.title.clone_from(&self.title);
        }
        table
    }
}

impl Pane for TablePane {
    fn id_and_title(&self) -> (&str, &str) {
        (&self.id, &self.title)
    }

    fn table<'a>(&mut self, input: &Input<'a>) -> Option<Table<'a>> {
        Some(self.titled(input))
    }

    fn applies(&mut self, input: &Input) -> bool {
        let rows = self.titled(input).len;
        self.most_rows(rows, input) > 0
    }

    fn width(&mut self, input: &Input) -> f32 {
        // A heading's note changes from step to step, and the panes are not to move with it.
        let (serial, before) = self.most_width;
        let width = self.shown(input).width().max(if serial == input.replay.serial { before } else { 0.0 });
        self.most_width = (input.replay.serial, width);
        width
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        let table = self.shown(input);
        let rows = self.most_rows(table.len, input);
        table.height(rows.clamp(*self.wanted_rows.start(), *self.wanted_rows.end()), width)
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.scroll.steer(gesture);
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let table = self.shown(input);
        let Input { replay, focus, .. } = input;
        let shown = table.rows_in(rect) as f64;
        let moment = Some((replay.serial, replay.at(), rect.height()));
        if std::mem::replace(&mut self.followed, moment) != moment {
            self.scroll.bring_into_sight(table.focus, shown);
        }
        let highlight = focus.hover.highlight;
        if self.highlight != highlight && focus.hover.pixel.is_some() && table.len <= SEARCHABLE {
            let pointed = (0..table.len).find(|&index| highlight.meets(&(table.row)(index).about));
            self.scroll.bring_into_sight(pointed, shown);
        }
        self.highlight = highlight;
        let body = rect.with_min_y(rect.top() + table.header(rect.width()));
        let first = self.scroll.settle(body, table.len as f64 - shown) as usize;

        let drawn = table.draw(figure, rect, first, &replay.narrator, highlight);
        let mut hotspots = Vec::new();
        for (&heading, column) in drawn.headings.iter().zip(&table.columns) {
            hotspots.push(Hotspot::new(heading, format!("{}: {}", column.label, column.help)));
        }
        for (band, row) in drawn.rows {
            let mut hotspot = Hotspot::new(band.with_max_x(band.right() - SCROLL_BAR), row.tooltip);
            hotspot.highlight = row.about;
            hotspot.on_click.extend(row.step.map(Action::GoTo));
            if let Some(polygon) = row.about.polygon {
                hotspot.on_click.push(Action::PickFace(polygon.face));
                // A row that has a step is clicked to go there.
                let actions = if row.step.is_some() { &mut hotspot.on_double_click } else { &mut hotspot.on_click };
                actions.push(Action::ShowFace);
            }
            if let [Some(left), Some(right)] = row.about.edges {
                for (heading, column) in drawn.headings.iter().zip(&table.columns) {
                    let Some(is_right) = side_of_pair(&column.id) else { continue };
                    hotspots.push(Hotspot {
                        rect: Rect::from_x_y_ranges(heading.x_range(), band.y_range()),
                        highlight: Highlight { edges: [Some(if is_right { right } else { left }), None], ..row.about },
                        ..hotspot.clone()
                    });
                }
            }
            hotspots.push(hotspot);
        }
        hotspots
    }
}

/// For a column that is about one edge of a pair, whether that is the right one.
fn side_of_pair(column: &str) -> Option<bool> {
    match column {
        "xl" | "dxl" | "dyl" | "ymaxl" => Some(false),
        "xr" | "dxr" | "dyr" | "ymaxr" => Some(true),
        _ => None,
    }
}
