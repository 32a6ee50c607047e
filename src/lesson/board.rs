//! Some panes of one run, each as large as it fits.

use std::ops::Range;

use egui::emath::TSTransform;
use egui::{Rect, Vec2, pos2, vec2};

use crate::figure::{Figure, MARGIN, Theme};
use crate::panes::{Focus, Framed, Input, Pane, ScenePane, all_panes, flight, share_height};
use crate::replay::Replay;
use crate::scene::nearest;
use crate::text::printable;

const GAP: Vec2 = vec2(10.0, 4.0);
/// The height that a pane needs if it would take any, and the most that a long table asks for before it scrolls.
const HEIGHTS: [f32; 2] = [250.0, 322.0];
/// Rather than shrink below this scale, a wide table breaks its rows.
const NARROW_SCALE: f32 = 0.8;
/// Any panes after so many stay in the last column.
const MAX_PARTED: usize = 13;

#[derive(Default)]
pub struct Board {
    pub panes: Vec<Box<dyn Pane>>,
}

/// Where a pane stands: in a rectangle of its own size, which is then enlarged into its place.
#[derive(Clone, Copy)]
pub struct Tile {
    pub rect: Rect,
    pub place: TSTransform,
    /// The room of the picture that it lines up with.
    picture: Rect,
}

impl Tile {
    pub fn input<'a>(&self, input: &Input<'a>) -> Input<'a> {
        Input { density: input.density * self.place.scaling, ..input.within(self.picture) }
    }
}

/// The size of some panes that stand one below the other.
fn stacked(sizes: &[Vec2]) -> Vec2 {
    sizes.iter().fold(vec2(0.0, -GAP.y), |all, size| vec2(all.x.max(size.x), all.y + GAP.y + size.y))
}

impl Board {
    /// It leaves out the ids that this run has no pane for.
    pub fn of_known(ids: &[String], replay: &Replay) -> Self {
        let mut all = all_panes(replay);
        let take = |id: &String| all.iter().position(|pane| pane.id() == id).map(|place| all.remove(place));
        Self { panes: ids.iter().filter_map(take).collect() }
    }

    /// An error names the first such id.
    pub fn of(ids: &[String], replay: &Replay) -> Result<Self, String> {
        let all = all_panes(replay);
        let known: Vec<&str> = all.iter().map(|pane| pane.id()).collect();
        let Some(id) = ids.iter().find(|id| !known.contains(&id.as_str())) else {
            return Ok(Self::of_known(ids, replay));
        };
        let hint = nearest(id, known.iter().copied()).map_or(String::new(), |near| format!("did you mean `{near}`? "));
        Err(format!("{} has no pane `{}` here; {hint}it has {}", replay.algorithm, printable(id), known.join(", ")))
    }

    /// Takes the next stop's panes. The scene stays as it was turned, and times are not measured again.
    pub fn turn_to(&mut self, mut next: Self) {
        for kept in self.panes.drain(..).filter(|pane| pane.outlasts_run()) {
            if let Some(pane) = next.panes.iter_mut().find(|pane| pane.id() == kept.id()) {
                *pane = kept;
            }
        }
        *self = next;
    }

    /// Beside the scene, the picture has no edges, and the picked pixel has the colour of its line of sight.
    pub fn dressed(&self, theme: Theme, focus: Focus) -> (Theme, Focus) {
        if self.panes.iter().any(|pane| pane.id() == ScenePane::ID) {
            (Theme { picked: theme.accent, ..theme }, Focus { hides_edges: true, ..focus })
        } else {
            (theme, focus)
        }
    }

    /// Of all ways to part the panes, in their order, into columns, this takes the one in which they come out largest.
    pub fn arrange(&mut self, room: Rect, largest_scale: f32, input: &Input) -> Vec<Tile> {
        let pictures = self.panes.iter_mut().filter(|pane| Framed::is_one(pane.id()));
        let picture_width = pictures.map(|pane| pane.width(input)).fold(0.0, f32::max);
        let least = |pane: &mut Box<dyn Pane>| {
            let is_picture = Framed::is_one(pane.id());
            let width = if is_picture { picture_width } else { pane.width(input).min(room.width() / NARROW_SCALE) };
            let height = pane.height(width, input);
            vec2(
                width,
                if height == f32::MAX { HEIGHTS[0] } else { height.min(if is_picture { 560.0 } else { HEIGHTS[1] }) },
            )
        };
        let sizes: Vec<Vec2> = self.panes.iter_mut().map(least).collect();
        let scale_of = |columns: &Vec<Range<usize>>| {
            let sizes = columns.iter().map(|column| stacked(&sizes[column.clone()]));
            let all = sizes.fold(vec2(-GAP.x, 1.0), |all, size| vec2(all.x + GAP.x + size.x, all.y.max(size.y)));
            (room.size() / all).min_elem()
        };
        let Some(columns) = self.partings().max_by(|a, b| scale_of(a).total_cmp(&scale_of(b))) else {
            return Vec::new();
        };
        // Each size of font costs room in the window's atlas, so the scale goes in steps.
        let scale = ((scale_of(&columns).min(largest_scale) * 24.0).floor() / 24.0).max(0.1);
        let inner = room.size() / scale;
        let widths = self.widths(&columns, &sizes, inner, input);
        let heights: Vec<Vec<f32>> = columns
            .iter()
            .zip(&widths)
            .map(|(column, &width)| self.heights(column, &sizes, vec2(width, inner.y), input))
            .collect();
        let total = |sides: &[f32], gap: f32| sides.iter().sum::<f32>() + gap * (sides.len() - 1) as f32;
        let used = vec2(total(&widths, GAP.x), heights.iter().map(|it| total(it, GAP.y)).fold(0.0, f32::max));
        let place = TSTransform::new((room.center() - used * scale / 2.0).round().to_vec2(), scale);

        let mut tiles: Vec<Tile> = Vec::new();
        let mut left = 0.0;
        for (width, mut heights) in widths.into_iter().zip(heights) {
            // Each column ends where the longest does, so a pane that scrolls shows more.
            let short = used.y - total(&heights, GAP.y);
            if let Some(last) = heights.last_mut() {
                *last += short;
            }
            let mut top = 0.0;
            let mut picture = Rect::from_min_size(pos2(left + 52.0, 0.0), vec2(width - 52.0 - MARGIN, 1e5));
            for height in heights {
                let rect = Rect::from_min_size(pos2(left, top), vec2(width, height));
                if Framed::is_one(self.panes[tiles.len()].id()) {
                    picture = Framed::room(rect);
                }
                tiles.push(Tile { rect, place, picture });
                top += height + GAP.y;
            }
            left += width + GAP.x;
        }
        tiles
    }

    fn partings(&self) -> impl Iterator<Item = Vec<Range<usize>>> {
        let count = self.panes.len();
        (0..(1_usize << count.min(MAX_PARTED)) / 2).map(move |chosen| {
            let inner = (1..count).filter(|border| chosen >> (border - 1) & 1 == 1);
            let ends: Vec<usize> = [0].into_iter().chain(inner).chain([count]).collect();
            ends.windows(2).map(|two| two[0]..two[1]).collect()
        })
    }

    /// The spare width goes to the columns that can use it: a picture grows until it fills its column's height.
    fn widths(&mut self, columns: &[Range<usize>], sizes: &[Vec2], room: Vec2, input: &Input) -> Vec<f32> {
        let least: Vec<f32> = columns.iter().map(|column| stacked(&sizes[column.clone()]).x).collect();
        let mut gains = Vec::new();
        for (column, least) in columns.iter().zip(&least) {
            let spare_height = room.y - stacked(&sizes[column.clone()]).y;
            let pictures = column.clone().filter(|&index| Framed::is_one(self.panes[index].id())).count();
            let useful = |index: usize| match self.panes[index].height(sizes[index].x, input) {
                _ if Framed::is_one(self.panes[index].id()) => {
                    let pixels = Framed::pixels(input.replay);
                    sizes[index].x + spare_height / pictures as f32 * pixels.x / pixels.y
                }
                f32::MAX => 1.7 * (sizes[index].y + spare_height).min(1.2 * sizes[index].x),
                _ => 1.06 * sizes[index].x,
            };
            gains.push(column.clone().map(useful).fold(*least, f32::max) - least);
        }
        let spare = room.x - least.iter().sum::<f32>() - GAP.x * (columns.len() - 1) as f32;
        let share = (spare / gains.iter().sum::<f32>().max(1.0)).clamp(0.0, 1.0);
        least.into_iter().zip(gains).map(|(least, gain)| least + share * gain).collect()
    }

    fn heights(&mut self, column: &Range<usize>, sizes: &[Vec2], room: Vec2, input: &Input) -> Vec<f32> {
        let gain = |index: usize| {
            (self.panes[index].height(room.x, input).min(1.2 * room.x.max(room.y)) - sizes[index].y).max(0.0)
        };
        let gains: Vec<f32> = column.clone().map(gain).collect();
        let spare = (room.y - stacked(&sizes[column.clone()]).y).max(0.0);
        let shares = share_height(spare.min(gains.iter().sum()), &gains);
        column.clone().zip(shares).map(|(index, share)| sizes[index].y + share).collect()
    }

    /// For a file. The window draws each pane by itself, so that it can answer the pointer.
    pub fn draw(&mut self, figure: &mut Figure, tiles: &[Tile], input: &Input) {
        for (pane, tile) in self.panes.iter_mut().zip(tiles) {
            figure.placed(tile.rect, tile.place, |figure| drop(pane.draw(figure, tile.rect, &tile.input(input))));
        }
        let anchors = figure.anchors.clone();
        flight(figure, &anchors, input);
    }
}
