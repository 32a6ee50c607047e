//! The panes of one step, laid out on a page.

use egui::{Align2, Pos2, Rect, pos2, vec2};

use super::svg;
use crate::figure::viewport::{RULERS, Zoom};
use crate::figure::{Figure, Look, MARGIN, Shape, Theme, pen, sans};
use crate::panes::{DepthPlot, Focus, Input, Kind, Pane, Picture, share_height, side_panes};
use crate::replay::{Replay, Status};
use crate::text::{count, shorten};

const WIDTH: f32 = 720.0;
const SIDE: f32 = 440.0;

/// What a figure shows beside the picture and the sentence.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub theme: Theme,
    pub look: Look,
    pub zoom: Zoom,
    pub tables: bool,
    pub pyramid: bool,
    pub outside: bool,
}

pub struct Page {
    theme: Theme,
    focus: Focus,
    picture: Picture,
    side: Vec<Box<dyn Pane>>,
}

impl Page {
    pub fn new(style: Style, replay: &Replay) -> Self {
        let wanted = side_panes(&replay.about).into_iter().filter(|(kind, _)| match kind {
            Kind::Table => style.tables,
            Kind::Pyramid => style.pyramid,
            Kind::Outside => style.outside,
        });
        let focus = Focus { look: style.look, zoom: style.zoom, ..Focus::default() };
        Self { theme: style.theme, focus, picture: Picture::default(), side: wanted.map(|(_, pane)| pane).collect() }
    }

    pub fn svg(&mut self, replay: &Replay) -> String {
        let theme = self.theme;
        let frame = replay.view().frame();
        let picture_width = WIDTH - RULERS.x - 2.0 * MARGIN;
        let picture_height =
            (picture_width * f32::from(frame.height()) / f32::from(frame.width())).clamp(200.0, 500.0).round();
        let stage = Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, picture_height + 190.0));
        let page =
            Rect::from_min_size(Pos2::ZERO, stage.size() + vec2(if self.side.is_empty() { 0.0 } else { SIDE }, 92.0));
        let mut figure = Figure::new(theme, page);
        figure.block(page, 0.0, theme.panel);
        figure.block(stage, 0.0, if theme.dark { theme.well } else { theme.panel });

        let title = format!("{}: {}", shorten(&replay.about.title, 36), shorten(&replay.viewpoint.scene.title, 36));
        let total = if replay.status == Status::Complete {
            format!(" of {}", count(replay.steps.len()))
        } else {
            String::new()
        };
        let body = figure.heading(stage, &title, &format!("step {}{total}", count(replay.at())));
        let room = Rect::from_min_size(body.min + RULERS + vec2(MARGIN, 0.0), vec2(picture_width, picture_height));
        let input = Input::new(replay, &self.focus, room);
        self.picture.draw(&mut figure, room, &input);
        DepthPlot.draw(&mut figure, stage.with_min_y(room.bottom()), &input);

        let wants: Vec<f32> = self.side.iter_mut().map(|pane| pane.height(SIDE, &input)).collect();
        let mut top = stage.top();
        for (pane, height) in self.side.iter_mut().zip(share_height(stage.height(), &wants)) {
            let part = Rect::from_x_y_ranges(stage.right()..=page.right(), top..=top + height);
            figure.clipped(part, |figure| drop(pane.draw(figure, part, &input)));
            figure.frame(part, pen(1.0, theme.rule));
            top += height;
        }
        figure.line(stage.left_bottom(), pos2(page.right(), stage.bottom()), pen(1.0, theme.rule));
        sentence(&mut figure, page.with_min_y(stage.bottom()).shrink2(vec2(MARGIN, 10.0)), replay);
        svg::document(&figure, page)
    }
}

/// The step's sentence, broken into lines.
fn sentence(figure: &mut Figure, rect: Rect, replay: &Replay) {
    let font = sans(17.0);
    let theme = figure.theme;
    let mut lines = vec![Vec::new()];
    let mut used = 0.0;
    for (part, color) in replay.sentence().0.iter().zip([theme.text, theme.accent, theme.text]) {
        for word in part.split_inclusive(' ') {
            used += font.width(word);
            if used > rect.width() && word.starts_with(char::is_alphanumeric) {
                used = font.width(word);
                lines.push(Vec::new());
            }
            if let Some(line) = lines.last_mut() {
                line.push((word.to_owned(), color));
            }
        }
    }
    let top = Align2::LEFT_CENTER.align_size_within_rect(vec2(1.0, 23.0 * lines.len().min(3) as f32), rect).min;
    for (parts, line) in lines.into_iter().zip(0_u8..3) {
        figure.shapes.push(Shape::Prose { at: top + vec2(0.0, 23.0 * f32::from(line)), parts, font });
    }
}
