//! Steps as the bytes of a file.

use std::path::Path;

use super::animation::Gif;
use super::page::{Page, Style};
use super::svg::rasterize;
use crate::replay::Replay;

/// How long an animation rests before it begins again.
const LAST_FRAME_MS: u16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
    Gif,
}

impl Format {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Gif => "gif",
        }
    }

    pub fn of(path: &Path) -> Result<Self, String> {
        let fits = |format: &Self| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format.ending()));
        let format = [Self::Svg, Self::Png, Self::Gif].into_iter().find(fits);
        format.ok_or_else(|| format!("{}: the name must end in .svg, .png or .gif", path.display()))
    }
}

/// `frame_done` is called after each of `steps`, and stops the work by saying no.
pub fn encode(
    replay: &mut Replay,
    steps: &[usize],
    style: Style,
    format: Format,
    delay_ms: u16,
    frame_done: &mut dyn FnMut() -> bool,
) -> Result<Vec<u8>, String> {
    let failed = |error: gif::EncodingError| error.to_string();
    let mut page = Page::new(style, replay);
    let mut animation = None;
    for (index, &step) in steps.iter().enumerate() {
        replay.seek(step);
        let svg = page.svg(replay);
        let image = match format {
            Format::Svg => return Ok(svg.into_bytes()),
            Format::Png => return Ok(rasterize(&svg, 2.0)?.png()),
            Format::Gif => rasterize(&svg, 1.0)?,
        };
        let gif = match &mut animation {
            Some(gif) => gif,
            None => animation.insert(Gif::like(&image).map_err(failed)?),
        };
        gif.add(image, if index + 1 == steps.len() { LAST_FRAME_MS } else { delay_ms }).map_err(failed)?;
        if !frame_done() {
            return Err("the export was cancelled".into());
        }
    }
    animation.ok_or("there is no step to export")?.finish().map_err(failed)
}
