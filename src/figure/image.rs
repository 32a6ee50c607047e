//! Pixels in colour.

use std::iter::repeat_n;

/// Red, green, blue and opacity, row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Image {
    pub fn new(width: impl Into<usize>, height: impl Into<usize>, pixels: impl IntoIterator<Item = [u8; 4]>) -> Self {
        Self { width: width.into(), height: height.into(), pixels: pixels.into_iter().collect() }
    }

    /// With its top row first, as files have it, if row 0 is the one at the bottom.
    pub fn upright(self, y_up: bool) -> Self {
        if !y_up {
            return self;
        }
        Self::new(self.width, self.height, self.pixels.chunks(self.width).rev().flatten().copied())
    }

    /// With each pixel repeated so many times, across and down.
    pub fn enlarged(&self, times: usize) -> Self {
        let rows = self.pixels.chunks(self.width).flat_map(|row| repeat_n(row, times));
        Self::new(self.width * times, self.height * times, rows.flatten().flat_map(|&pixel| repeat_n(pixel, times)))
    }

    pub fn png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        let is_large = self.pixels.len() > 4 << 20;
        encoder.set_compression(if is_large { png::Compression::Fast } else { png::Compression::Balanced });
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(self.pixels.as_flattened()));
        written.expect("an image has as many pixels as its size says, and memory takes any write");
        bytes
    }
}

pub fn opaque([r, g, b]: [u8; 3]) -> [u8; 4] {
    [r, g, b, 255]
}

pub fn mix(from: [u8; 3], to: [u8; 3], share: f32) -> [u8; 3] {
    std::array::from_fn(|i| (f32::from(from[i]) + (f32::from(to[i]) - f32::from(from[i])) * share) as u8)
}

/// A picture, dimmed, with some pixels in bright colours.
pub fn spotlighting(mut image: Image, pixels: impl Iterator<Item = ((u16, u16), [u8; 3])>) -> Image {
    for pixel in &mut image.pixels {
        *pixel = opaque(mix([pixel[0], pixel[1], pixel[2]], [24; 3], 0.7));
    }
    for ((x, y), color) in pixels {
        image.pixels[usize::from(y) * image.width + usize::from(x)] = opaque(color);
    }
    image
}
