//! From samples to colours.

use std::ops::Range;

use zstep_api::{Sample, Target, View};

use super::{Image, Lamp, Theme, mix, opaque};
use crate::replay::depth_range;
use crate::scene::{Rgb, Scene};

/// What a picture's colours stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Look {
    /// Flat shading; back faces are tinted cyan, except in an exercise on paper.
    #[default]
    Shaded,
    /// Near is light, far is dark.
    Depth,
    /// A colour of its own for each face.
    Faces,
    /// How often each pixel was written.
    Overdraw,
}

/// The colours for 1, 2, 3, ... writes of a pixel. They get lighter, so they can be told apart in grey too.
pub const OVERDRAW_COLORS: [[u8; 3]; 6] =
    [[52, 58, 140], [36, 120, 152], [52, 170, 118], [170, 205, 70], [250, 225, 90], [255, 250, 225]];

/// Near is light and far is dark, but never as dark as the background.
pub fn depth_grey(distance: f64, (near, far): (f64, f64)) -> [u8; 3] {
    let share = if far > near { ((distance - near) / (far - near)).clamp(0.0, 1.0) } else { 0.0 };
    [(245.0 - 185.0 * share) as u8; 3]
}

/// Colours a picture face by face, asking `color` about each face only now and then.
pub fn by_face(picture: &Target, background: [u8; 4], mut color: impl FnMut(u32) -> [u8; 4]) -> Image {
    let mut known = vec![(u32::MAX, background); 1 << 13];
    let mut pixels = vec![background; picture.samples().len()];
    // Most of a picture is background or large faces, so eight pixels are often settled at once.
    for (pixels, samples) in pixels.chunks_mut(8).zip(picture.samples().chunks(8)) {
        let mut color_of = |sample: Sample| {
            let Some(face) = sample.face() else { return background };
            let slot = &mut known[(face.wrapping_mul(0x9E37_79B9) >> 19) as usize];
            if slot.0 != face {
                *slot = (face, color(face));
            }
            slot.1
        };
        let differences = samples.iter().fold(0, |bits, sample| bits | (sample.to_bits() ^ samples[0].to_bits()));
        if differences & !Sample::DEPTH_BITS == 0 {
            pixels.fill(color_of(samples[0]));
        } else {
            for (pixel, &sample) in pixels.iter_mut().zip(samples) {
                *pixel = color_of(sample);
            }
        }
    }
    Image { width: picture.frame().width().into(), height: picture.frame().height().into(), pixels }
}

/// What colouring a picture needs beside its samples.
pub struct Coloring<'a> {
    pub scene: &'a Scene,
    pub view: &'a View,
    /// With none, it is left clear.
    pub background: Option<Rgb>,
    /// The range of the depth look; by default, that of the picture itself.
    pub depth_range: Option<(f64, f64)>,
}

impl<'a> Coloring<'a> {
    /// On the scene's own background.
    pub fn of(scene: &'a Scene, view: &'a View) -> Self {
        Self { scene, view, background: Some(scene.background), depth_range: None }
    }

    /// `overdraw` is needed only for that look.
    pub fn paint(&self, look: Look, picture: &Target, overdraw: &[u16]) -> Image {
        const CYAN: [u8; 3] = [0, 215, 225];
        let frame = picture.frame();
        let background = self.background.map_or([0; 4], |color| opaque(color.0));
        // An exercise lists its vertices in either order, and means nothing by that.
        let tints = !self.scene.file.is_paper();
        let mut lamp = Lamp::new(self.view);
        match look {
            Look::Shaded => by_face(picture, background, |face| {
                let (brightness, back) = lamp.on(face);
                let Rgb(color) = self.scene.face_color(face);
                opaque(mix([0; 3], if back && tints { mix(color, CYAN, 0.35) } else { color }, brightness))
            }),
            Look::Faces => by_face(picture, background, |face| {
                let [r, g, b, _] =
                    (face + 1).wrapping_mul(0x9E37_79B9).rotate_left(13).wrapping_mul(0x85EB_CA6B).to_be_bytes();
                opaque([r, g, b].map(|channel| 60 + channel / 4 * 3))
            }),
            Look::Depth => {
                let range = self.depth_range.or_else(|| depth_range(self.view, picture)).unwrap_or_default();
                let grey = |sample: &Sample| {
                    sample.face().map_or(background, |_| opaque(depth_grey(self.view.distance(sample.depth()), range)))
                };
                Image::new(frame.width(), frame.height(), picture.samples().iter().map(grey))
            }
            Look::Overdraw => {
                let heat = |&writes: &u16| match usize::from(writes).min(OVERDRAW_COLORS.len()) {
                    0 => background,
                    writes => opaque(OVERDRAW_COLORS[writes - 1]),
                };
                Image::new(frame.width(), frame.height(), overdraw.iter().map(heat))
            }
        }
    }
}

/// Darkens the borders between faces that are some pixels wide, and draws a line round the chosen ones.
pub fn draw_edges(image: &mut Image, picture: &Target, chosen: &Range<u32>, theme: &Theme) {
    const LEAST_WIDTH: usize = 4;
    let samples = picture.samples();
    let face = |at: usize| samples.get(at).and_then(|sample| sample.face());
    let is_chosen = |at: usize| face(at).is_some_and(|face| chosen.contains(&face));
    for (at, pixel) in image.pixels.iter_mut().enumerate().filter(|(at, _)| samples[*at].face().is_some()) {
        let steps = [1, image.width];
        let is_edge =
            |step: usize| face(at + step) != face(at) && face(at.wrapping_sub(LEAST_WIDTH * step)) == face(at);
        let around = steps.into_iter().flat_map(|step| [at + step, at.wrapping_sub(step), at + 2 * step]);
        if is_chosen(at) && !around.into_iter().all(is_chosen) {
            *pixel = theme.accent.to_array();
        } else if steps.into_iter().any(is_edge) {
            *pixel = opaque(mix([pixel[0], pixel[1], pixel[2]], [0; 3], 0.25));
        }
    }
}

/// The colour behind a scene. One that the scene leaves to us follows the theme.
pub fn background(scene: &Scene, theme: &Theme) -> Rgb {
    match (scene.file.background, theme.dark) {
        (Some(_), _) => scene.background,
        (None, true) => Rgb([0x1e, 0x1f, 0x23]),
        (None, false) => Rgb([0xff; 3]),
    }
}
