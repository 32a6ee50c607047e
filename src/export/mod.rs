//! A step as a figure, and a range of steps as an animation. It needs no display.

mod svg;

use std::ops::RangeInclusive;
use std::path::Path;

use egui::{Align2, Pos2, Rect, pos2, vec2};
use zstep_api::{Pane, Structure};

use crate::figure::canvas::Canvas;
use crate::figure::outside::Outside;
use crate::figure::pyramid::Stack;
use crate::figure::table::{HEADER, ROW, share_height};
use crate::figure::viewport::{RULERS, Viewport, Zoom};
use crate::figure::{Figure, Lit, MARGIN, Shape, Theme, pen, plot, sans, tables};
use crate::picture::Look;
use crate::replay::{Replay, Stride};
use crate::words::{count, shorten};

/// The most frames that an animation gets.
pub const MAX_FRAMES: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
    Gif,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, String> {
        match path.extension().and_then(|ending| ending.to_str()).map(str::to_ascii_lowercase).as_deref() {
            Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            Some("gif") => Ok(Self::Gif),
            _ => Err(format!("{}: the name must end in .svg, .png or .gif", path.display())),
        }
    }
}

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

/// The steps of an animation, and a note if they had to be sampled.
pub fn frames(
    replay: &Replay,
    range: RangeInclusive<usize>,
    stride: Stride,
) -> Result<(Vec<usize>, Option<String>), String> {
    let (first, last) = range.into_inner();
    // A unit is shown at its most telling: a row when it is drawn, anything else when it is over.
    let ends: Option<Vec<usize>> = replay.starts(stride).map(|starts| {
        let ends = starts.all().iter().skip(1).map(|&start| start as usize - 1).chain([replay.steps.len()]);
        let drawn = |(&start, end): (&u32, usize)| {
            let mut steps = replay.steps.range(start as usize..end + 1).filter(|_| stride == Stride::Row);
            steps.rfind(|(_, step)| step.event.kind() == zstep_api::Kind::SpanDrawn).map_or(end, |(number, _)| number)
        };
        starts.all().iter().zip(ends).map(drawn).filter(|step| (first..=last).contains(step)).collect()
    });
    let total = ends.as_ref().map_or(last + 1 - first, Vec::len);
    if total == 0 {
        return Err(format!("{} has no {} in steps {first} to {last}", replay.setup, stride.label().to_lowercase()));
    }
    let kept = total.min(MAX_FRAMES);
    let chosen = (0..kept)
        .map(|frame| frame * (total - 1) / (kept - 1).max(1))
        .map(|index| ends.as_ref().map_or(first + index, |ends| ends[index]));
    let note = (kept < total)
        .then(|| format!("{} frames are too many for a GIF, so it has {kept}, sampled evenly", count(total)));
    Ok((chosen.collect(), note))
}

pub struct Exporter {
    style: Style,
    canvas: Canvas,
    stack: Stack,
    outside: Outside,
}

impl Exporter {
    pub fn new(style: Style) -> Self {
        Self { style, canvas: Canvas::default(), stack: Stack::default(), outside: Outside::default() }
    }

    /// The file's bytes. `frame_done` is called after each of `steps`, and stops the work by saying no.
    pub fn encode(
        &mut self,
        replay: &mut Replay,
        steps: &[usize],
        format: Format,
        delay_ms: u16,
        frame_done: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<u8>, String> {
        let mut animation = None;
        for (index, &step) in steps.iter().enumerate() {
            replay.seek(step);
            let svg = self.svg(replay);
            let mut image = match format {
                Format::Svg => return Ok(svg.into_bytes()),
                Format::Png => return Ok(svg::rasterize(&svg, 2.0)?.png()),
                Format::Gif => svg::rasterize(&svg, 1.0)?,
            };
            let (width, height) = (image.width as u16, image.height as u16);
            let (encoder, before) = match &mut animation {
                Some(running) => running,
                None => {
                    let mut encoder =
                        gif::Encoder::new(Vec::new(), width, height, &[]).map_err(|error| error.to_string())?;
                    encoder.set_repeat(gif::Repeat::Infinite).map_err(|error| error.to_string())?;
                    animation.insert((encoder, vec![[0; 4]; image.pixels.len()]))
                }
            };
            // What has not changed is left transparent, which makes the file several times smaller.
            for (pixel, shown) in image.pixels.iter_mut().zip(before) {
                *pixel = if std::mem::replace(shown, *pixel) == *pixel { [0; 4] } else { *pixel };
            }
            let mut frame = gif::Frame::from_rgba_speed(
                width,
                height,
                image.pixels.as_flattened_mut(),
                if index == 0 { 3 } else { 10 },
            );
            (frame.dispose, frame.delay) =
                (gif::DisposalMethod::Keep, if index + 1 == steps.len() { 200 } else { delay_ms / 10 });
            encoder.write_frame(&frame).map_err(|error| error.to_string())?;
            if !frame_done() {
                return Err("the export was cancelled".into());
            }
        }
        animation.ok_or("there is no step to export")?.0.into_inner().map_err(|error| error.to_string())
    }

    fn svg(&mut self, replay: &Replay) -> String {
        const WIDTH: f32 = 720.0;
        const SIDE: f32 = 440.0;
        let Style { theme, look, zoom, .. } = self.style;
        let wanted = |pane: &&Pane| {
            if pane.structure == Structure::Pyramid {
                self.style.pyramid
            } else {
                self.style.tables && pane.structure != Structure::Octree
            }
        };
        let panes: Vec<&Pane> = replay.about.panes.iter().filter(wanted).collect();
        let has_side = !panes.is_empty() || self.style.outside;

        let frame = replay.view().frame();
        let picture_height = ((WIDTH - RULERS.x - 2.0 * MARGIN) * f32::from(frame.height()) / f32::from(frame.width()))
            .clamp(200.0, 500.0)
            .round();
        let stage = Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, picture_height + 190.0));
        let page =
            Rect::from_min_size(Pos2::ZERO, vec2(WIDTH + if has_side { SIDE } else { 0.0 }, stage.height() + 92.0));
        let mut figure = Figure::new(theme, page);
        figure.block(page, 0.0, theme.panel);
        figure.block(stage, 0.0, if theme.dark { theme.well } else { theme.panel });

        let title = format!("{}: {}", shorten(&replay.about.title, 36), shorten(&replay.shot.scene.title, 36));
        let body =
            figure.heading(stage, &title, &format!("step {} of {}", count(replay.at()), count(replay.steps.len())));
        let room = Rect::from_min_size(
            body.min + RULERS + vec2(MARGIN, 0.0),
            vec2(WIDTH - RULERS.x - 2.0 * MARGIN, picture_height),
        );
        let port = Viewport::new(room, frame, zoom);
        self.canvas.draw(&mut figure, &port, replay, look, Lit::default());
        plot::draw(&mut figure, stage.with_min_y(room.bottom()), &port, replay);
        if has_side {
            self.side(&mut figure, Rect::from_min_size(stage.right_top(), vec2(SIDE, stage.height())), replay, &panes);
        }
        figure.line(stage.left_bottom(), pos2(page.right(), stage.bottom()), pen(1.0, theme.rule));
        sentence(&mut figure, page.with_min_y(stage.bottom()).shrink2(vec2(MARGIN, 10.0)), replay);
        svg::document(&figure, page)
    }

    fn side(&mut self, figure: &mut Figure, rect: Rect, replay: &Replay, panes: &[&Pane]) {
        let tables: Vec<_> = panes.iter().map(|pane| tables::table(replay, pane)).collect();
        let wants = tables
            .iter()
            .map(|table| table.as_ref().map_or(f32::MAX, |table| HEADER + ROW * table.len.max(4) as f32 + 6.0));
        let wants: Vec<f32> = wants.chain(self.style.outside.then_some(f32::MAX)).collect();
        let mut top = rect.top();
        for (index, height) in share_height(rect.height(), &wants).into_iter().enumerate() {
            let part = Rect::from_x_y_ranges(rect.x_range(), top..=top + height);
            figure.clipped(part, |figure| match tables.get(index) {
                Some(Some(table)) => {
                    _ = table.draw(
                        figure,
                        part,
                        table.clamp(table.following(table.focus, 0.0, part), part),
                        &replay.narrator,
                        Lit::default(),
                    )
                }
                Some(None) => _ = self.stack.draw(figure, part, &panes[index].title, replay, None),
                None => _ = self.outside.draw(figure, part, replay, 2.0),
            });
            figure.frame(part, pen(1.0, figure.theme.rule));
            top += height;
        }
    }
}

/// The step's sentence, broken into lines.
fn sentence(figure: &mut Figure, rect: Rect, replay: &Replay) {
    let (font, theme) = (sans(17.0), figure.theme);
    let (mut lines, mut used) = (vec![Vec::new()], 0.0);
    for (part, color) in replay.sentence().0.iter().zip([theme.text, theme.accent, theme.text]) {
        for word in part.split_inclusive(' ') {
            used += font.width(word);
            if used > rect.width() && word.starts_with(char::is_alphanumeric) {
                used = font.width(word);
                lines.push(Vec::new());
            }
            lines.last_mut().into_iter().for_each(|line| line.push((word.to_owned(), color)));
        }
    }
    let top = Align2::LEFT_CENTER.align_size_within_rect(vec2(1.0, 23.0 * lines.len().min(3) as f32), rect).min;
    for (parts, line) in lines.into_iter().zip(0_u8..3) {
        figure.shapes.push(Shape::Prose { at: top + vec2(0.0, 23.0 * f32::from(line)), parts, font });
    }
}
