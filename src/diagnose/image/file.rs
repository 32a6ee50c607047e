//! A user's picture as one number for each pixel.

use std::io::{Cursor, Read};
use std::path::Path;

use image::ImageFormat;
use zstep_api::{MAX_SIDE, Rect};

use super::npy;
use crate::diagnose::pixels::{Pixel, pixels_of};

/// The largest picture, with four numbers of 8 bytes a pixel.
const MAX_BYTES: u64 = 32 * MAX_SIDE as u64 * MAX_SIDE as u64 + 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The numbers only tell colours apart.
    Colours,
    /// Greys, or an array of whole numbers.
    Whole,
    Real,
    /// True where something is drawn.
    Mask,
}

pub struct UserImage {
    pub frame: Rect,
    /// Row by row. A pixel that is clear, or holds no finite number, is NaN.
    pub values: Vec<f64>,
    pub kind: Kind,
    /// Whether it is indexed by the scene's y, and not from the top as it is seen.
    pub is_array: bool,
}

impl UserImage {
    pub fn read(path: &Path) -> Result<Self, String> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes));
        let image = read.map_err(|error| error.to_string()).and_then(|_| Self::decode(&bytes, path));
        image.map_err(|cause| format!("{} cannot be read: {cause}", path.display()))
    }

    fn decode(bytes: &[u8], path: &Path) -> Result<Self, String> {
        if bytes.starts_with(npy::SIGNATURE) {
            let npy::Array { shape: [rows, columns, channels], numbers, letter } = npy::read(bytes)?;
            let image = Self::of(columns, rows, numbers.chunks(channels), letter != b'f')?;
            return Ok(Self { is_array: true, kind: if letter == b'b' { Kind::Mask } else { image.kind }, ..image });
        }
        // A TGA has no signature.
        let is_tga = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tga"));
        let format = match image::guess_format(bytes) {
            Ok(format @ (ImageFormat::Png | ImageFormat::Pnm | ImageFormat::Bmp)) => format,
            _ if is_tga => ImageFormat::Tga,
            _ => return Err("it is no PNG, PPM, PGM, BMP, TGA or NumPy file".into()),
        };
        let reader = || image::io::Reader::with_format(Cursor::new(bytes), format);
        let (width, height) = reader().into_dimensions().map_err(|error| error.to_string())?;
        Self::frame(width as usize, height as usize)?;
        let decoded = reader().decode().map_err(|error| format!("it is damaged or cut short ({error})"))?;
        let has_two_bytes = decoded.color().bytes_per_pixel() > decoded.color().channel_count();
        let colours = decoded.into_rgba16();
        let divisor = if has_two_bytes { 1.0 } else { 257.0 };
        let pixels = colours.pixels().map(|pixel| pixel.0.map(|channel| f64::from(channel) / divisor));
        Self::of(width as usize, height as usize, pixels, true)
    }

    fn frame(width: usize, height: usize) -> Result<Rect, String> {
        if width.min(height) == 0 || width.max(height) > MAX_SIDE.into() {
            return Err(format!("it is {width} x {height}, and a side must be from 1 to {MAX_SIDE}"));
        }
        Ok(Rect::new(0..width as u16, 0..height as u16))
    }

    /// Each pixel is one number, or red, green, blue and perhaps opacity.
    fn of<P: AsRef<[f64]>>(
        width: usize,
        height: usize,
        pixels: impl Iterator<Item = P> + Clone,
        is_whole: bool,
    ) -> Result<Self, String> {
        let frame = Self::frame(width, height)?;
        let is_clear = |pixel: &[f64]| pixel.get(3) == Some(&0.0);
        // Many programs leave opacity at 0 everywhere.
        let has_opacity = !pixels.clone().all(|pixel| is_clear(pixel.as_ref()));
        let is_grey = |pixel: &[f64]| pixel.iter().take(3).all(|channel| channel.total_cmp(&pixel[0]).is_eq());
        // The background may have a colour of its own.
        let mut colours = pixels.clone().filter(|pixel| !is_grey(pixel.as_ref()));
        let one_colour = colours.next();
        let has_colours =
            one_colour.as_ref().is_some_and(|first| colours.any(|other| other.as_ref() != first.as_ref()));
        let value = |pixel: P| match *pixel.as_ref() {
            ref all if (has_opacity && is_clear(all)) || !all[0].is_finite() => f64::NAN,
            ref all @ [red, green, blue, ..] if !is_grey(all) => -2.0 - (red * 65536.0 + green) * 65536.0 - blue,
            ref all => all[0],
        };
        let kind = match (has_colours, is_whole) {
            (true, _) => Kind::Colours,
            (_, true) => Kind::Whole,
            _ => Kind::Real,
        };
        Ok(Self { frame, values: pixels.map(value).collect(), kind, is_array: false })
    }

    pub fn get(&self, (x, y): (u16, u16)) -> f64 {
        self.values[usize::from(y) * usize::from(self.frame.width()) + usize::from(x)]
    }

    pub fn turn_over(&mut self) {
        self.values = self.values.chunks(self.frame.width().into()).rev().flatten().copied().collect();
    }

    /// If it is a picture of this size with each pixel made a square, undoes that, and tells the square's side.
    pub fn shrink_to(&mut self, (width, height): (u16, u16)) -> Option<u16> {
        let frame = self.frame;
        let side = frame.width() / width;
        let fits = side > 1
            && frame.width() == side * width
            && u32::from(frame.height()) == u32::from(side) * u32::from(height);
        let is_like_corner =
            |(x, y): Pixel| self.get((x, y)).total_cmp(&self.get((x - x % side, y - y % side))).is_eq();
        if !fits || !pixels_of(frame).all(is_like_corner) {
            return None;
        }
        let shrunk = Rect::new(0..width, 0..height);
        self.values = pixels_of(shrunk).map(|(x, y)| self.get((x * side, y * side))).collect();
        self.frame = shrunk;
        Some(side)
    }
}
