//! Paints figures with egui.

use std::sync::Arc;

use egui::{Color32, Context, FontId, Mesh, Rect, Stroke, TextureFilter, TextureHandle, TextureOptions, Ui, pos2};

use crate::figure::{Figure, Font, Shape, Theme};
use crate::picture::Image;

pub struct Paint {
    pub theme: Theme,
    /// Each image that is on show, its texture, and whether this frame has used it.
    textures: Vec<(Arc<Image>, TextureHandle, bool)>,
}

fn font_id(font: Font) -> FontId {
    // Each size costs room in the font atlas, so sizes go in steps of a half.
    let size = ((font.size * 2.0).floor() / 2.0).max(4.0);
    if font.mono { FontId::monospace(size) } else { FontId::proportional(size) }
}

impl Paint {
    pub fn new(theme: Theme) -> Self {
        Self { theme, textures: Vec::new() }
    }

    pub fn end_frame(&mut self) {
        self.textures.retain_mut(|(_, _, used)| std::mem::take(used));
    }

    fn texture(&mut self, context: &Context, image: &Arc<Image>, shrunk: bool) -> egui::TextureId {
        let index = self.textures.iter().position(|(known, ..)| Arc::ptr_eq(known, image)).unwrap_or_else(|| {
            let pixels =
                image.pixels.iter().map(|&[r, g, b, a]| Color32::from_rgba_premultiplied(r, g, b, a)).collect();
            let filter = if shrunk { TextureFilter::Linear } else { TextureFilter::Nearest };
            let options = TextureOptions { magnification: filter, minification: filter, ..TextureOptions::NEAREST };
            let name = if shrunk { "shrunk" } else { "enlarged" };
            self.textures.push((
                Arc::clone(image),
                context.load_texture(name, egui::ColorImage { size: [image.width, image.height], pixels }, options),
                true,
            ));
            self.textures.len() - 1
        });
        if (self.textures[index].1.name() == "shrunk") != shrunk {
            drop(self.textures.swap_remove(index));
            return self.texture(context, image, shrunk);
        }
        self.textures[index].2 = true;
        self.textures[index].1.id()
    }

    /// Lets `describe` fill a figure within a rectangle, and paints it.
    pub fn show<T>(&mut self, ui: &Ui, rect: Rect, describe: impl FnOnce(&mut Figure) -> T) -> T {
        let mut figure = Figure::new(self.theme, rect);
        let result = describe(&mut figure);
        let mut painter = ui.painter().clone();
        for shape in figure.shapes {
            match shape {
                Shape::Clip(rect) => painter.set_clip_rect(rect.intersect(ui.clip_rect())),
                Shape::Line(ends, pen) if pen.dashed => {
                    painter.extend(egui::Shape::dashed_line(&ends, (pen.width, pen.color), 5.0, 4.0))
                }
                Shape::Line(ends, pen) => _ = painter.line_segment(ends, (pen.width, pen.color)),
                Shape::Fill(corners, color) => {
                    // A plain mesh, since egui's smoothing throws spikes from a polygon that is seen edge-on.
                    let mut mesh = Mesh::default();
                    corners.iter().for_each(|&corner| mesh.colored_vertex(corner, color));
                    (2..corners.len() as u32).for_each(|corner| mesh.add_triangle(0, corner - 1, corner));
                    painter.add(mesh);
                }
                Shape::Block { rect, radius, color } => _ = painter.rect_filled(rect, radius, color),
                Shape::Dot { centre, radius, fill, rim } => {
                    _ = painter.circle(centre, radius, fill, Stroke::new(1.2, rim))
                }
                Shape::Text { at, anchor, text, font, color } => {
                    _ = painter.text(at, anchor, text, font_id(font), color)
                }
                Shape::Prose { mut at, parts, font } => {
                    for (text, color) in parts {
                        at.x = painter.text(at, egui::Align2::LEFT_TOP, text, font_id(font), color).right();
                    }
                }
                Shape::Image { image, corner, across, down } => {
                    let shrunk = across.length() * ui.ctx().pixels_per_point() < 0.99 * image.width as f32;
                    let mut mesh = Mesh::with_texture(self.texture(ui.ctx(), &image, shrunk));
                    for (u, v) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)] {
                        mesh.vertices.push(egui::epaint::Vertex {
                            pos: corner + across * u + down * v,
                            uv: pos2(u, v),
                            color: Color32::WHITE,
                        });
                    }
                    mesh.indices.extend([0, 1, 2, 0, 2, 3]);
                    painter.add(mesh);
                }
            }
        }
        result
    }
}
