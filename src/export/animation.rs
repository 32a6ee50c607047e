//! Which steps an animation shows, and its GIF.

use std::ops::RangeInclusive;

use crate::families::has_motion;
use crate::figure::Image;
use crate::replay::{Position, Replay, Stride};
use crate::text::count;

/// The most steps that an animation shows.
const MAX_FRAMES: usize = 240;
const MOTION_FRAME_MS: u16 = 40;

/// The steps of an animation, and a note if they had to be sampled.
pub fn frames(
    replay: &Replay,
    range: RangeInclusive<usize>,
    stride: Stride,
) -> Result<(Vec<Position>, Option<String>), String> {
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
        let unit = stride.label().to_lowercase();
        return Err(format!("{} has no {unit} in steps {first} to {last}", replay.algorithm));
    }
    let kept = total.min(MAX_FRAMES);
    let chosen = (0..kept)
        .map(|frame| frame * (total - 1) / (kept - 1).max(1))
        .map(|index| ends.as_ref().map_or(first + index, |ends| ends[index]));
    let note = (kept < total)
        .then(|| format!("{} frames are too many for a GIF, so it has {kept}, sampled evenly", count(total)));
    Ok((chosen.map(Position::from).collect(), note))
}

/// One picture of a file.
#[derive(Clone, Copy)]
pub struct Shot {
    pub at: Position,
    /// The share of its step's motion that is done.
    pub motion: f32,
    pub delay_ms: u16,
}

/// A shot for each position, and `with_motion`, those that lead up to it.
pub fn shots(replay: &Replay, positions: &[Position], delay_ms: u16, with_motion: bool) -> Result<Vec<Shot>, String> {
    if with_motion && positions.windows(2).any(|two| two[0].step + 1 != two[1].step) {
        return Err(format!("motion needs every step of its range, and a GIF takes at most {MAX_FRAMES} steps"));
    }
    let mut shots = Vec::new();
    for &at in positions {
        let moves = with_motion && replay.steps.get(at.step).is_some_and(|step| has_motion(&step.event));
        let between = if moves { (delay_ms / MOTION_FRAME_MS).saturating_sub(2).clamp(2, 10) } else { 0 };
        let share = |frame: u16| f32::from(frame) / f32::from(between + 1);
        shots.extend((1..=between).map(|frame| Shot { at, motion: share(frame), delay_ms: MOTION_FRAME_MS }));
        let rest = delay_ms.saturating_sub(between * MOTION_FRAME_MS).max(delay_ms.min(MOTION_FRAME_MS));
        shots.push(Shot { at, motion: 1.0, delay_ms: rest });
    }
    Ok(shots)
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
