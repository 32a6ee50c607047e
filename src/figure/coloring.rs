//! From samples to colours.

use glam::DVec3;
use zstep_api::{Lens, Sample, Target, View};

use super::{Image, Theme, mix, opaque};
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

/// How bright a face is in a light beside the camera, and whether the camera sees its back.
pub fn lighting(view: &View, face: u32) -> (f32, bool) {
    let (copy, number) = view.world().locate(face);
    let mut corners = copy.mesh.corners(number);
    let first = corners.next().unwrap_or_default();
    let scale = copy.mesh.bounds().size().max_element().recip();
    let spokes = corners.map(|corner| copy.world_from_mesh.matrix3 * ((corner - first) * scale));
    let normal: DVec3 = spokes.clone().zip(spokes.skip(1)).map(|(a, b)| a.cross(b)).sum();
    let normal = normal.normalize_or_zero() * copy.world_from_mesh.matrix3.determinant().signum();

    let camera = view.camera();
    let axes = view.camera().axes();
    let perspective = matches!(camera.lens, Lens::Perspective { .. });
    let sight = if perspective { copy.world_from_mesh.transform_point3(first) - camera.eye } else { axes.z_axis };
    let paper = camera.paper.unwrap_or_default();
    let points_away = normal.dot(sight) > 0.0;
    let back = points_away != paper.is_mirrored();
    let light = axes * DVec3::new(-0.35, if paper.y_up { 0.5 } else { -0.5 }, -0.79);
    let facing = if points_away { -normal } else { normal }.dot(light);
    ((0.62 + 0.2 * facing + 0.2 * facing * facing.abs()).min(1.0) as f32, back)
}

/// Colours a picture face by face, asking `color` about each face only now and then.
pub fn by_face(picture: &Target, background: [u8; 4], mut color: impl FnMut(u32) -> [u8; 4]) -> Image {
    let mut known = vec![(u32::MAX, background); 1 << 13];
    let pixel = |sample: &Sample| {
        let Some(face) = sample.face() else { return background };
        let slot = &mut known[(face.wrapping_mul(0x9E37_79B9) >> 19) as usize];
        if slot.0 != face {
            *slot = (face, color(face));
        }
        slot.1
    };
    Image::new(picture.frame().width(), picture.frame().height(), picture.samples().iter().map(pixel))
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
        // An exercise lists its corners in either order, and means nothing by that.
        let tints = !self.scene.file.is_paper();
        match look {
            Look::Shaded => by_face(picture, background, |face| {
                let (brightness, back) = lighting(self.view, face);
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
                let heat = |&writes: &u16| {
                    if writes == 0 {
                        background
                    } else {
                        opaque(OVERDRAW_COLORS[usize::from(writes).min(OVERDRAW_COLORS.len()) - 1])
                    }
                };
                Image::new(frame.width(), frame.height(), overdraw.iter().map(heat))
            }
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
