//! Steps as the bytes of a file.

use std::path::Path;

use super::animation::{Gif, Shot};
use super::cutout::Cutout;
use super::page::{Page, Style};
use super::pdf::Pdf;
use super::raster::Rasterizer;
use crate::replay::Replay;

/// How long an animation rests before it begins again.
const LAST_FRAME_MS: u16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
    Gif,
    Pdf,
}

impl Format {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Gif => "gif",
            Self::Pdf => "pdf",
        }
    }

    pub fn of(path: &Path) -> Result<Self, String> {
        let fits = |format: &Self| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format.ending()));
        let format = [Self::Svg, Self::Png, Self::Gif, Self::Pdf].into_iter().find(fits);
        format.ok_or_else(|| format!("{}: the name must end in .svg, .png, .gif or .pdf", path.display()))
    }
}

/// The bytes of a file, with a note if some of its text could not be drawn.
/// `frame_done` is called after each of `shots`, and stops the work by saying no.
pub fn encode(
    replay: &mut Replay,
    shots: &[Shot],
    style: &Style,
    format: Format,
    frame_done: &mut dyn FnMut() -> bool,
) -> Result<(Vec<u8>, Option<String>), String> {
    let failed = |error: gif::EncodingError| error.to_string();
    let mut page = Page::new(style, replay);
    let mut cutout = (!style.panes.is_empty()).then(|| Cutout::new(style, replay, shots)).transpose()?;
    let mut animation = None;
    let mut rasterizer = Rasterizer::default();
    for (index, shot) in shots.iter().enumerate() {
        replay.go(shot.at);
        let svg = cutout.as_mut().map_or_else(|| page.svg(replay, shot.motion), |it| it.svg(replay, shot.motion));
        let image = match format {
            Format::Svg => return Ok((svg.into_bytes(), None)),
            Format::Png => return Ok((rasterizer.image(&svg, 2.0)?.png(), rasterizer.note())),
            Format::Pdf => {
                let mut pdf = Pdf::default();
                pdf.add_page(&rasterizer.tree(&svg)?)?;
                return Ok((pdf.finish(), rasterizer.note()));
            }
            Format::Gif => rasterizer.image(&svg, 1.0)?,
        };
        let gif = match &mut animation {
            Some(gif) => gif,
            None => animation.insert(Gif::like(&image).map_err(failed)?),
        };
        gif.add(image, if index + 1 == shots.len() { LAST_FRAME_MS } else { shot.delay_ms }).map_err(failed)?;
        if !frame_done() {
            return Err("the export was cancelled".into());
        }
    }
    Ok((animation.ok_or("there is no step to export")?.finish().map_err(failed)?, rasterizer.note()))
}
