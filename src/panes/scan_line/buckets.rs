//! The edge table as the blackboard has it: a bucket for each row, with a chain of boxes.

use egui::{Align2, Pos2, Rect, pos2, vec2};
use zstep_api::EdgeEntry;

use super::classified::{self, Progress, travelling_edge};
use super::columns::course;
use crate::families::{Narrator, classified_edge};
use crate::figure::table::Table;
use crate::figure::{Anchor, Figure, HEADING, Highlight, color_of, ink_on, mono, pen, sans};
use crate::panes::table_pane::TablePane;
use crate::panes::{Gesture, Hotspot, Input, Pane};
use crate::replay::Replay;

/// With more edges than this, it is a plain table.
const MAX_EDGES: usize = 24;
const LINE: f32 = 25.0;
const TALLEST_LINE: f32 = 32.0;
const BOX: f32 = 19.0;
const ARROW: f32 = 20.0;
/// Where the column of buckets begins and ends.
const BUCKETS: [f32; 2] = [44.0, 66.0];
const FONT: f32 = 11.5;

pub struct EdgeTable {
    plain: TablePane,
    /// How far it is scrolled, and the step that it last followed.
    scrolled: f32,
    followed: Option<(u64, usize, f32)>,
}

/// The widths of a box's parts: its name, its end, its x and its dx.
#[derive(Clone, Copy)]
pub struct BoxShape([f32; 4]);

fn texts(narrator: &Narrator, edge: &EdgeEntry) -> [String; 4] {
    let [x, dx, end] = course(narrator, edge).map(|field| field.text);
    [narrator.edge(edge.polygon, edge.edge), end, x.trim_end_matches(".00").into(), dx]
}

impl BoxShape {
    pub fn around<'a>(narrator: &Narrator, edges: impl Iterator<Item = &'a EdgeEntry>) -> Self {
        let widths = edges.map(|edge| texts(narrator, edge).map(|text| mono(FONT).width(&text) + 10.0));
        Self(widths.fold([24.0; 4], |most, widths| std::array::from_fn(|part| widths[part].max(most[part]))))
    }

    fn width(self) -> f32 {
        self.0.iter().sum()
    }

    /// Draws an edge's box from the middle of its left side.
    pub fn draw(self, figure: &mut Figure, at: Pos2, narrator: &Narrator, edge: &EdgeEntry, is_marked: bool) -> Rect {
        let theme = figure.theme;
        let rect = Align2::LEFT_CENTER.anchor_size(at, vec2(self.width(), BOX));
        let color = if is_marked { theme.accent } else { theme.text };
        let own = color_of(narrator.scene.face_color(edge.polygon.face));
        figure.block(rect, 2.0, theme.panel);
        let mut left = rect.left();
        for (index, (text, width)) in texts(narrator, edge).into_iter().zip(self.0).enumerate() {
            let part = Rect::from_x_y_ranges(left..=left + width, rect.y_range());
            if index == 0 {
                figure.block(part, 2.0, own);
            } else {
                figure.frame(part, pen(1.0, if is_marked { color } else { theme.faint }));
            }
            let color = if index == 0 { ink_on(own) } else { color };
            figure.text(part.center(), Align2::CENTER_CENTER, text, mono(FONT), color);
            left += width;
        }
        rect
    }
}

/// A row's bucket: the edges that it is going to get, each with the step that puts it there.
struct Bucket {
    row: u16,
    edges: Vec<(usize, EdgeEntry)>,
    lines: usize,
}

struct Chains {
    /// From the top down, as the picture has its rows.
    buckets: Vec<Bucket>,
    shape: BoxShape,
    per_line: usize,
}

impl Chains {
    /// `None` if the table is too long for boxes.
    fn of(input: &Input, width: f32) -> Option<Self> {
        let replay = input.replay;
        let steps = replay.steps.edges.within(replay.sweep_around(replay.at().max(1)));
        if steps.len() > MAX_EDGES || replay.view().world().face_count() as usize > MAX_EDGES {
            return None;
        }
        // Room that is kept for an edge would tell on which row it is going to start.
        let known = steps.iter().filter(|&&step| !input.focus.hides_future || step as usize <= replay.at());
        let edges: Vec<_> = known.filter_map(|&step| Some((step as usize, classified_edge(replay, step)?))).collect();
        let shape = BoxShape::around(&replay.narrator, edges.iter().map(|(_, edge)| edge));
        let per_line = (((width - BUCKETS[1] - 8.0) / (shape.width() + ARROW)) as usize).max(1);
        let bucket = |row: u16| {
            let edges: Vec<_> = edges.iter().copied().filter(|(_, edge)| edge.row == row).collect();
            Bucket { row, lines: edges.len().div_ceil(per_line), edges }
        };
        let mut buckets: Vec<Bucket> = replay.view().frame().rows().map(bucket).collect();
        if replay.narrator.units.y_up() {
            buckets.reverse();
        }
        Some(Self { buckets, shape, per_line })
    }

    fn lines(&self) -> f32 {
        self.buckets.iter().map(|bucket| bucket.lines).sum::<usize>() as f32
    }

    /// Each bucket's height. The empty ones shrink first, but for that of the present row.
    fn heights(&self, room: f32, present: Option<u16>) -> Vec<f32> {
        let empty = self.buckets.iter().filter(|bucket| bucket.lines == 0).count() as f32;
        let even = (room / (self.lines() + empty)).min(TALLEST_LINE);
        let line = even.max(LINE);
        let thin = if even >= LINE { even } else { ((room - line * self.lines() - BOX) / empty.max(1.0)).max(0.0) };
        let height = |bucket: &Bucket| match bucket.lines {
            0 if Some(bucket.row) == present => thin.max(BOX),
            0 => thin,
            lines => line * lines as f32,
        };
        self.buckets.iter().map(height).collect()
    }

    fn draw_bucket(&self, figure: &mut Figure, band: Rect, bucket: &Bucket, input: &Input) -> Vec<Hotspot> {
        let theme = figure.theme;
        let replay = input.replay;
        let is_present = replay.state().ledger.scan.row == Some(bucket.row);
        let line = band.height() / bucket.lines.max(1) as f32;
        let cell = Rect::from_x_y_ranges(band.left() + BUCKETS[0]..=band.left() + BUCKETS[1], band.y_range());
        let head = pos2(cell.center().x, band.top() + line / 2.0);
        let number = pos2(cell.left() - 8.0, head.y);
        if is_present {
            figure.mark_row(band);
            figure.tag(number + vec2(4.0, 0.0), Align2::RIGHT_CENTER, &bucket.row.to_string(), 11.5, theme.accent);
        } else if line >= 11.0 {
            figure.text(number, Align2::RIGHT_CENTER, bucket.row.to_string(), mono(line.min(11.5)), theme.dim);
        }
        if line >= 3.0 {
            figure.frame(cell, pen(1.0, theme.faint.gamma_multiply(0.6)));
        }
        let filed: Vec<_> = bucket.edges.iter().filter(|(step, _)| *step <= replay.at()).collect();
        if filed.is_empty() {
            if line >= 11.0 {
                figure.line(head + vec2(-4.0, 3.0), head + vec2(4.0, -3.0), pen(1.0, theme.faint));
            }
            let text = if is_present { "no edge starts on this row" } else { "" };
            let at = pos2(cell.right() + ARROW, head.y);
            figure.text(at, Align2::LEFT_CENTER, text, sans(12.5), theme.accent);
            return Vec::new();
        }
        figure.dot(head, 2.0, theme.dim, theme.dim);
        let mut tail = head;
        let mut hotspots = Vec::new();
        for (index, (step, edge)) in filed.iter().enumerate() {
            let along = (index % self.per_line) as f32 * (self.shape.width() + ARROW);
            let at = pos2(cell.right() + ARROW + along, head.y + line * (index / self.per_line) as f32);
            let is_marked =
                travelling_edge(replay).is_some_and(|it| (it.polygon, it.edge) == (edge.polygon, edge.edge));
            let opacity = match Progress::of_edge(replay, edge) {
                _ if *step == replay.at() => input.motion.powi(6),
                _ if is_marked => 1.0,
                Progress::Waiting => 1.0,
                Progress::Active => 0.6,
                Progress::Retired => 0.3,
            };
            let mut rect = Rect::NOTHING;
            figure.faded(opacity, |figure| {
                figure.arrow(if at.y == tail.y { tail } else { at - vec2(ARROW - 6.0, 0.0) }, at, theme.dim);
                rect = self.shape.draw(figure, at, &replay.narrator, edge, is_marked);
            });
            if is_marked {
                figure.anchor(Anchor::Waiting, at);
            }
            let highlight = Highlight::of_edge(edge.polygon, edge.edge);
            if input.focus.hover.highlight.meets(&highlight) {
                figure.frame(rect.expand(1.5), pen(1.5, theme.picked));
            }
            hotspots.push(Hotspot { highlight, ..Hotspot::new(rect, tooltip(replay, edge)) });
            tail = rect.right_center();
        }
        if let [(_, edge)] = filed[..] {
            let text = fate(replay, edge);
            if tail.x + 12.0 + sans(12.0).width(&text) < band.right() {
                figure.text(tail + vec2(10.0, 0.0), Align2::LEFT_CENTER, text, sans(12.0), theme.faint);
            }
        }
        hotspots
    }
}

fn fate(replay: &Replay, edge: &EdgeEntry) -> String {
    match Progress::of_edge(replay, edge) {
        Progress::Waiting => format!("waits for row {}", edge.row),
        Progress::Active => format!("active since row {}", edge.row),
        Progress::Retired => "retired".into(),
    }
}

fn tooltip(replay: &Replay, edge: &EdgeEntry) -> String {
    let [name, end, x, dx] = texts(&replay.narrator, edge);
    let label = replay.narrator.end_label();
    format!("{name}: {label} = {end}, x = {x} on row {}, dx = {dx}; {}", edge.row, fate(replay, edge))
}

impl EdgeTable {
    pub fn new(title: &str) -> Self {
        let plain = TablePane::new("edge-table", title, Box::new(classified::edges_by_row), 4..=usize::MAX);
        Self { plain, scrolled: 0.0, followed: None }
    }
}

impl Pane for EdgeTable {
    fn id_and_title(&self) -> (&str, &str) {
        self.plain.id_and_title()
    }

    fn table<'a>(&mut self, input: &Input<'a>) -> Option<Table<'a>> {
        self.plain.table(input)
    }

    fn applies(&mut self, input: &Input) -> bool {
        self.plain.applies(input)
    }

    fn width(&mut self, input: &Input) -> f32 {
        match Chains::of(input, 0.0) {
            Some(chains) => BUCKETS[1] + 10.0 + 2.0 * (chains.shape.width() + ARROW).max(140.0),
            None => self.plain.width(input),
        }
    }

    fn height(&mut self, width: f32, input: &Input) -> f32 {
        match Chains::of(input, width) {
            Some(chains) => HEADING + 8.0 + LINE * (chains.lines() + chains.buckets.len() as f32),
            None => self.plain.height(width, input),
        }
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.scrolled -= LINE * gesture.wheel_notches;
        self.plain.steer(gesture);
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let Some(chains) = Chains::of(input, rect.width()) else { return self.plain.draw(figure, rect, input) };
        let key = format!("each box: {} | x | dx", replay.narrator.end_label());
        let body = figure.heading(rect, self.title(), &key).with_max_y(rect.bottom() - 6.0);
        let row = replay.state().ledger.scan.row;
        let heights = chains.heights(body.height(), row);
        let tops: Vec<f32> =
            heights.iter().scan(0.0, |top, height| Some(std::mem::replace(top, *top + height))).collect();

        let followed_row = travelling_edge(replay).map(|edge| edge.row).or(row);
        let moment = Some((replay.serial, replay.at(), rect.height()));
        if std::mem::replace(&mut self.followed, moment) != moment
            && let Some(index) = chains.buckets.iter().position(|bucket| Some(bucket.row) == followed_row)
        {
            self.scrolled = self.scrolled.max(tops[index] + heights[index] - body.height()).min(tops[index]);
        }
        let total: f32 = heights.iter().sum();
        self.scrolled = self.scrolled.min(total - body.height()).max(0.0);

        let mut hotspots = Vec::new();
        figure.clipped(body.expand2(vec2(0.0, 1.0)), |figure| {
            for ((bucket, top), height) in chains.buckets.iter().zip(tops).zip(heights) {
                let band = Rect::from_min_size(body.min + vec2(0.0, top - self.scrolled), vec2(body.width(), height));
                if height > 0.0 && body.expand(1.0).contains_rect(band) {
                    hotspots.extend(chains.draw_bucket(figure, band, bucket, input));
                }
            }
            if total > body.height() + 0.5 {
                figure.scroll_bar(body, body.height() / total, self.scrolled / (total - body.height()));
            }
        });
        hotspots
    }
}
