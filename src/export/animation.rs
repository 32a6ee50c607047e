//! Which steps an animation shows, and its GIF.

use std::ops::RangeInclusive;

use crate::figure::Image;
use crate::replay::{Replay, Stride};
use crate::text::count;

/// The most frames that an animation gets.
const MAX_FRAMES: usize = 240;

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
        return Err(format!(
            "{} has no {} in steps {first} to {last}",
            replay.algorithm,
            stride.label().to_lowercase()
        ));
    }
    let kept = total.min(MAX_FRAMES);
    let chosen = (0..kept)
        .map(|frame| frame * (total - 1) / (kept - 1).max(1))
        .map(|index| ends.as_ref().map_or(first + index, |ends| ends[index]));
    let note = (kept < total)
        .then(|| format!("{} frames are too many for a GIF, so it has {kept}, sampled evenly", count(total)));
    Ok((chosen.collect(), note))
}

pub struct Gif {
    encoder: gif::Encoder<Vec<u8>>,
    /// What the frames so far have left on the screen.
    shown: Vec<[u8; 4]>,
}

impl Gif {
    /// For frames of this one's size.
    pub fn like(frame: &Image) -> Result<Self, gif::EncodingError> {
        let mut encoder = gif::Encoder::new(Vec::new(), frame.width as u16, frame.height as u16, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self { encoder, shown: vec![[0; 4]; frame.pixels.len()] })
    }

    pub fn add(&mut self, mut image: Image, delay_ms: u16) -> Result<(), gif::EncodingError> {
        // The first frame has the most colours to choose among, and is given more time for that.
        let speed = if self.shown[0] == [0; 4] { 3 } else { 10 };
        // What has not changed is left transparent, which makes the file several times smaller.
        for (pixel, shown) in image.pixels.iter_mut().zip(&mut self.shown) {
            if pixel == shown {
                *pixel = [0; 4];
            } else {
                *shown = *pixel;
            }
        }
        let pixels = image.pixels.as_flattened_mut();
        let mut frame = gif::Frame::from_rgba_speed(image.width as u16, image.height as u16, pixels, speed);
        frame.dispose = gif::DisposalMethod::Keep;
        frame.delay = delay_ms / 10;
        self.encoder.write_frame(&frame)
    }

    pub fn finish(self) -> Result<Vec<u8>, gif::EncodingError> {
        self.encoder.into_inner()
    }
}
