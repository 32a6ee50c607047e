//! The panes of one step, laid out on a page.

use egui::{Align, Pos2, Rect, Vec2, pos2, vec2};

use super::svg;
use crate::figure::viewport::{RULERS, Zoom};
use crate::figure::{Caption, Figure, HEADING, Look, MARGIN, Theme, pen, sans};
use crate::panes::{
    DepthPlot, Focus, Input, Kind, NUMBERED_PIXEL, Pane, Picture, PyramidPane, Strip, flight, has_ghost, plan,
    share_height, side_panes,
};
use crate::replay::{Replay, Status};
use crate::text::{count, shorten};

const WIDTH: f32 = 720.0;
const SIDE: f32 = 500.0;
const PLOT: f32 = 130.0;
const SENTENCE: f32 = 92.0;
/// To show depths, a picture is enlarged to so many points a pixel, if it has no more pixels across than this.
const NUMBERED: (f32, u16) = (34.0, 64);

/// What a figure shows beside the picture and the sentence.
#[derive(Clone, Debug)]
pub struct Style {
    pub theme: Theme,
    pub look: Look,
    pub zoom: Zoom,
    pub pixel: Option<(u16, u16)>,
    /// The ids of the only panes to show. With none, it is the picture and the sentence, with what follows here.
    pub panes: Vec<String>,
    pub tables: bool,
    pub pyramid: bool,
    /// Whether that is a stack, and not laid flat.
    pub stack: bool,
    pub outside: bool,
    /// Whether each pixel shows its depth.
    pub numbers: bool,
    pub loupe: bool,
    /// Whether it is a grid to draw on, with nothing of the run.
    pub blank: bool,
}

impl Style {
    pub(super) fn focus(&self) -> Focus {
        Focus {
            look: self.look,
            zoom: self.zoom,
            pixel: self.pixel,
            numbers: Some(self.numbers),
            stacks_pyramid: self.stack,
            hides_loupe: !self.loupe,
            hides_future: self.blank,
            ..Focus::default()
        }
    }
}

pub struct Page {
    theme: Theme,
    focus: Focus,
    picture: Picture,
    side: Vec<Box<dyn Pane>>,
}

/// The size that the picture gets.
fn picture_size(replay: &Replay, shows_numbers: bool) -> Vec2 {
    let frame = replay.view().frame();
    let pixels = vec2(frame.width().into(), frame.height().into());
    let width = WIDTH - RULERS.x - 2.0 * MARGIN - 8.0;
    let usual = vec2(width, (width * pixels.y / pixels.x).clamp(200.0, 500.0).round());
    let is_enlarged = shows_numbers && frame.width().max(frame.height()) <= NUMBERED.1;
    if is_enlarged { usual.max(pixels * NUMBERED.0) } else { usual }
}

/// Whether the pixels of a figure can be large enough to show their depths.
pub fn has_room_for_numbers(replay: &Replay) -> bool {
    let room = Rect::from_min_size(Pos2::ZERO, picture_size(replay, true));
    Input::new(replay, &Focus::default(), room).picture.scale >= NUMBERED_PIXEL
}

impl Page {
    pub fn new(style: &Style, replay: &Replay) -> Self {
        let wanted = side_panes(replay).into_iter().filter(|(kind, _)| match kind {
            Kind::Table => style.tables,
            Kind::Pyramid => style.pyramid,
            Kind::Outside => style.outside,
        });
        let focus = style.focus();
        Self { theme: style.theme, focus, picture: Picture::default(), side: wanted.map(|(_, pane)| pane).collect() }
    }

    pub fn svg(&mut self, replay: &Replay, motion: f32) -> String {
        let theme = self.theme;
        let picture = picture_size(replay, self.focus.shows_numbers(replay));
        let is_blank = self.focus.hides_future;
        let picture = if is_blank && plan::suits(replay.view()) { vec2(picture.x, 500.0) } else { picture };
        let strip = if !is_blank && (Strip::suits(replay) || replay.is_inside_span()) { Strip::HEIGHT } else { 0.0 };
        let plot = if is_blank || replay.narrator.is_flat() { 0.0 } else { PLOT };
        let size = picture + RULERS + vec2(2.0 * MARGIN + 8.0, HEADING + 10.0 + strip + plot);
        let for_pyramid = if self.side.iter().any(|pane| pane.id() == PyramidPane::ID) { 200.0 } else { 0.0 };
        let side_height = 156.0 * self.side.len().min(5) as f32 + for_pyramid;
        let stage = Rect::from_min_size(Pos2::ZERO, vec2(size.x, size.y.max(side_height)));
        let beside = vec2(if self.side.is_empty() { 0.0 } else { SIDE }, if is_blank { 0.0 } else { SENTENCE });
        let page = Rect::from_min_size(Pos2::ZERO, stage.size() + beside);
        let mut figure = Figure::printed(theme, page);
        figure.block(stage, 0.0, if theme.dark { theme.well } else { theme.panel });

        let body = if is_blank {
            let convention = replay.viewpoint.paper().map(|_| replay.narrator.units.convention.to_string());
            figure.heading(stage, &shorten(&replay.viewpoint.scene.title, 48), &convention.unwrap_or_default())
        } else {
            heading(&mut figure, stage, replay)
        };
        let room = Rect::from_min_size(body.min + vec2(RULERS.x + MARGIN + 8.0, 6.0), picture);
        let input = Input::new(replay, &self.focus, room).moving(motion);
        if is_blank && plan::suits(replay.view()) {
            plan::draw_scene(&mut figure, body.shrink(MARGIN), &replay.narrator, None);
        } else {
            self.picture.draw(&mut figure, room, &input);
        }
        let (upper, lower) =
            stage.with_min_y(room.bottom() + RULERS.y + 2.0).split_top_bottom_at_y(room.bottom() + RULERS.y + strip);
        if strip > 0.0 {
            Strip.draw(&mut figure, upper, &input);
        }
        if plot > 0.0 {
            DepthPlot.draw(&mut figure, lower, &input);
        }

        let wants: Vec<f32> = self.side.iter_mut().map(|pane| pane.height(SIDE, &input)).collect();
        let mut top = stage.top();
        for (pane, height) in self.side.iter_mut().zip(share_height(stage.height(), &wants)) {
            let part = Rect::from_x_y_ranges(stage.right()..=page.right(), top..=top + height);
            figure.clipped(part, |figure| drop(pane.draw(figure, part, &input)));
            figure.frame(part, pen(1.0, theme.rule));
            top += height;
        }
        let anchors = figure.anchors.clone();
        flight(&mut figure, &anchors, &input);
        if !is_blank {
            figure.line(stage.left_bottom(), pos2(page.right(), stage.bottom()), pen(1.0, theme.rule));
            let below = page.with_min_y(stage.bottom()).shrink2(vec2(MARGIN, 10.0));
            Caption::fitting(&replay.sentence(), 17.0, below.size()).draw(&mut figure, below, Align::Min, theme.text);
        }
        svg::document(&figure, page)
    }
}

/// Names the run and the step, and returns what is left below.
fn heading(figure: &mut Figure, stage: Rect, replay: &Replay) -> Rect {
    let title = format!("{}: {}", shorten(&replay.about().title, 36), shorten(&replay.viewpoint.scene.title, 36));
    let total =
        if replay.status == Status::Complete { format!(" of {}", count(replay.steps.len())) } else { String::new() };
    let ghost = if has_ghost(replay) && replay.at() < replay.steps.len() { "faint: still to come · " } else { "" };
    let step = format!("step {}{total}", replay.position().in_words());
    let note = format!("{ghost}{step}");
    // Beside a long title, the step's number matters more.
    let has_room = sans(15.0).width(&title) + sans(12.5).width(&note) + 3.0 * MARGIN < stage.width();
    figure.heading(stage, &title, if has_room { &note } else { &step })
}
