//! The tree that a run walks: each node with its name, its faces and its fate.

mod icons;
mod rows;

use egui::{Align2, Pos2, Rect, pos2, vec2};
use rows::NodeRow;
use rustc_hash::FxHashMap;
use zstep_api::Capability;

use super::scroll::{SCROLL_BAR, Scroll};
use super::{Action, Gesture, Hotspot, Input, Pane};
use crate::families::NodeKey;
use crate::figure::table::Table;
use crate::figure::{Figure, HEADING, Highlight, MARGIN, Memo, mono, pen, sans};
use crate::replay::Replay;
use crate::text::{count, pluralize, shorten};

/// The least and the most height of a row.
const ROW: [f32; 2] = [20.0, 28.0];
const INDENT: f32 = 16.0;
const FATE: f32 = 92.0;

/// A recording, how much of it there is, a step, and the picked pixel.
type Moment = (u64, usize, usize, Option<(u16, u16)>);

#[derive(Default)]
pub struct TreePane {
    title: String,
    rows: Memo<Moment, Vec<NodeRow>>,
    /// A recording, and the nodes in it that the user has unfolded or folded.
    chosen: (u64, FxHashMap<usize, bool>),
    /// Where each triangle was drawn, its node, and whether that is unfolded.
    triangles: Vec<(Rect, usize, bool)>,
    scroll: Scroll,
    /// The moment and the height for which it last followed the step, and the node that was last pointed at.
    followed: Option<(Moment, f32)>,
    pointed: Option<usize>,
    has_pointer: bool,
}

impl TreePane {
    pub const ID: &str = "tree";

    pub fn new(title: &str) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    fn rows(&mut self, input: &Input) -> Vec<NodeRow> {
        let replay = input.replay;
        if self.chosen.0 != replay.serial {
            self.chosen = (replay.serial, FxHashMap::default());
        }
        let rows = self.rows.get(moment(input), || {
            let picked = input.focus.pixel.and_then(|pixel| replay.node_of_pixel(pixel));
            let wanted: Vec<usize> = replay.present_node().into_iter().chain(picked).collect();
            let mut rows = rows::rows(replay, &wanted, &self.chosen.1);
            // An octree stands before the walk, but a plugin's own node is known only from the step that it will have.
            let is_known = |row: &NodeRow| {
                row.status.fate.is_some() || matches!(replay.tree.nodes[row.place].key, NodeKey::Octree(_))
            };
            rows.retain(|row| !input.focus.hides_future || is_known(row));
            rows
        });
        rows.clone()
    }

    /// `indent` is the width of a level.
    fn draw_row(
        &mut self,
        figure: &mut Figure,
        band: Rect,
        row: &NodeRow,
        indent: f32,
        is_present: bool,
        replay: &Replay,
    ) {
        let theme = figure.theme;
        let [strong, quiet] = match row.status.fate {
            _ if is_present => [theme.accent; 2],
            None => [theme.faint; 2],
            Some(_) => [theme.text, theme.dim],
        };
        let left = |depth: usize| band.left() + MARGIN + 3.0 + (indent * depth as f32).min(band.width() / 3.0);
        let at = |x: f32| pos2(x, band.center().y);
        for depth in (0..row.depth).take(24) {
            figure.line(pos2(left(depth), band.top()), pos2(left(depth), band.bottom()), pen(1.0, theme.rule));
        }
        let start = left(row.depth);
        if let Some(is_unfolded) = row.is_unfolded {
            figure.fold_icon(at(start), is_unfolded, quiet);
            self.triangles.push((Rect::from_center_size(at(start), vec2(18.0, band.height())), row.place, is_unfolded));
        }
        icons::place_icon(figure, at(start + 17.0), replay, row.place, strong);

        let fate = band.right() - MARGIN - FATE;
        let faces = replay.node_faces(row.place).map_or(String::new(), count);
        figure.text(at(fate - 10.0), Align2::RIGHT_CENTER, &faces, mono(12.0), strong);
        icons::fate_icon(figure, at(fate + 7.0), row.status.fate, quiet);
        figure.text(at(fate + 18.0), Align2::LEFT_CENTER, row.fate(replay), sans(13.0), quiet);

        let room = fate - 16.0 - mono(12.0).width(&faces) - (start + 31.0);
        let name = shorten(&replay.node_name(row.place), (room / sans(13.5).width("n")) as usize);
        let used = sans(13.5).width(&name) + 10.0;
        figure.text(at(start + 31.0), Align2::LEFT_CENTER, name, sans(13.5), strong);
        let own = row.own(replay);
        if used + sans(12.0).width(&own) <= room {
            figure.text(at(start + 31.0 + used), Align2::LEFT_CENTER, own, sans(12.0), theme.faint);
        }
    }
}

fn moment(input: &Input) -> Moment {
    (input.replay.serial, input.replay.steps.len(), input.replay.at(), input.focus.pixel)
}

/// The row of a node, or else of the lowest node above it that has one.
fn row_of(replay: &Replay, rows: &[NodeRow], place: Option<usize>) -> Option<usize> {
    replay.tree.upwards(place?).find_map(|place| rows.iter().position(|row| row.place == place))
}

fn hotspot(band: Rect, row: &NodeRow, input: &Input) -> Hotspot {
    let replay = input.replay;
    let faces = replay.node_faces(row.place).map_or(String::new(), |faces| format!(", {}", pluralize(faces, "face")));
    let mut tooltip = format!("{}{faces}.", replay.node_name(row.place));
    if !input.focus.hides_future {
        tooltip += &format!(" Click for step {}.", count(row.status.step));
    }
    Hotspot {
        highlight: Highlight { node: Some(row.place), ..Highlight::default() },
        on_click: vec![Action::GoTo(row.status.step)],
        ..Hotspot::new(band.with_max_x(band.right() - SCROLL_BAR), tooltip)
    }
}

impl Pane for TreePane {
    fn id_and_title(&self) -> (&str, &str) {
        (Self::ID, &self.title)
    }

    fn table<'a>(&mut self, input: &Input<'a>) -> Option<Table<'a>> {
        Some(Table { title: self.title.clone(), ..rows::table(input.replay, self.rows(input)) })
    }

    /// A large tree is deep, and its rows are indented far.
    fn width(&mut self, input: &Input) -> f32 {
        if input.replay.tree.nodes.len() > 1000 { 480.0 } else { 380.0 }
    }

    /// A pyramid's numbers need their room more, since rows can scroll.
    fn height(&mut self, _: f32, input: &Input) -> f32 {
        if input.replay.uses(Capability::ZPyramid) && !input.focus.stacks_pyramid && !input.replay.is_building() {
            HEADING + 8.0 * ROW[0]
        } else if !input.replay.uses(Capability::OctreeWalk) && !input.replay.is_recording() {
            HEADING + 6.0 + 22.0 * input.replay.tree.nodes.len().max(3) as f32
        } else {
            f32::MAX
        }
    }

    fn steer(&mut self, gesture: &Gesture) {
        self.has_pointer = gesture.pointer.is_some();
        self.scroll.steer(gesture);
        let is_clicked = |rect: Rect| gesture.is_click && gesture.pointer.is_some_and(|at: Pos2| rect.contains(at));
        if let Some(&(_, place, is_unfolded)) = self.triangles.iter().find(|(rect, ..)| is_clicked(*rect)) {
            self.chosen.1.insert(place, !is_unfolded);
            self.rows = Memo::default();
        }
    }

    fn draw(&mut self, figure: &mut Figure, rect: Rect, input: &Input) -> Vec<Hotspot> {
        let replay = input.replay;
        let theme = figure.theme;
        let rows = self.rows(input);
        let under_title = figure.heading(rect, &self.title, "");
        let body = under_title.with_max_y(rect.bottom() - 4.0);
        let heading = |x: f32| pos2(x, figure.heading_end(rect).y);
        let [faces, fate] = [-10.0, 18.0].map(|offset| heading(rect.right() - MARGIN - FATE + offset));
        if faces.x - 40.0 > rect.left() + MARGIN + sans(15.0).width(&self.title) {
            figure.text(faces, Align2::RIGHT_CENTER, "faces", sans(12.5), theme.dim);
            figure.text(fate, Align2::LEFT_CENTER, "fate", sans(12.5), theme.dim);
        }

        let pitch = (body.height() / replay.tree.nodes.len().max(1) as f32).clamp(ROW[0], ROW[1]);
        let shown = (body.height() / pitch + 0.01).floor().max(1.0);
        let present = row_of(replay, &rows, replay.present_node());
        let pointed = input.focus.pointed_node(replay);
        let lit = row_of(replay, &rows, pointed);
        if self.followed.replace((moment(input), rect.height())) != self.followed {
            self.scroll.bring_into_sight(present, shown.into());
        }
        if std::mem::replace(&mut self.pointed, pointed) != pointed && !self.has_pointer {
            self.scroll.bring_into_sight(lit.or(present), shown.into());
        }
        let first = self.scroll.settle(under_title, rows.len() as f64 - f64::from(shown)) as usize;
        let in_sight = &rows[first..rows.len().min(first + shown as usize)];
        let deepest = rows.iter().map(|row| row.depth).max().unwrap_or(0);
        let indent = (rect.width() / 5.0 / deepest.max(1) as f32).clamp(5.0, INDENT);
        self.triangles.clear();
        let mut hotspots = Vec::new();
        for (row, index) in in_sight.iter().zip(first..) {
            let band =
                Rect::from_min_size(body.min + vec2(0.0, pitch * (index - first) as f32), vec2(body.width(), pitch));
            if present == Some(index) {
                figure.mark_row(band);
            }
            if lit == Some(index) {
                figure.frame(band.shrink(1.0), pen(1.0, theme.picked));
            }
            self.draw_row(figure, band, row, indent, present == Some(index), replay);
            hotspots.push(hotspot(band, row, input));
        }
        self.scroll.draw_bar(figure, body, shown / rows.len().max(1) as f32);
        let help = |is_unfolded: bool| if is_unfolded { "Fold its children away" } else { "Unfold its children" };
        let triangles =
            self.triangles.iter().map(|&(rect, _, is_unfolded)| Hotspot::new(rect, help(is_unfolded).into()));
        triangles.chain(hotspots).collect()
    }
}
