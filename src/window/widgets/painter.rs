//! Paints figures with egui.

use std::sync::Arc;

use egui::epaint::Vertex;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, ColorImage, Context, FontId, Mesh, Stroke, TextureHandle, TextureId, TextureOptions, Ui, pos2};

use crate::figure::{Figure, Font, Image, Shape};

struct Texture {
    image: Arc<Image>,
    is_shrunk: bool,
    handle: TextureHandle,
    is_used: bool,
}

/// It keeps a texture for each image that is on show.
#[derive(Default)]
pub struct Painter {
    textures: Vec<Texture>,
}

impl Painter {
    pub fn end_frame(&mut self) {
        self.textures.retain_mut(|texture| std::mem::take(&mut texture.is_used));
    }

    fn texture(&mut self, context: &Context, image: Arc<Image>, is_shrunk: bool) -> TextureId {
        let fits = |texture: &&mut Texture| Arc::ptr_eq(&texture.image, &image) && texture.is_shrunk == is_shrunk;
        if let Some(texture) = self.textures.iter_mut().find(fits) {
            texture.is_used = true;
            return texture.handle.id();
        }
        let pixels = image.pixels.iter().map(|&[r, g, b, a]| Color32::from_rgba_premultiplied(r, g, b, a)).collect();
        let pixels = ColorImage { size: [image.width, image.height], pixels };
        let options = if is_shrunk { TextureOptions::LINEAR } else { TextureOptions::NEAREST };
        let handle = context.load_texture("figure", pixels, options);
        let id = handle.id();
        self.textures.push(Texture { image, is_shrunk, handle, is_used: true });
        id
    }

    pub fn paint(&mut self, ui: &Ui, figure: Figure) {
        let font_id = |font: Font| {
            // Each size costs room in the font atlas, so sizes go in steps of a half.
            let size = ((font.size * 2.0).floor() / 2.0).max(4.0);
            if font.mono { FontId::monospace(size) } else { FontId::proportional(size) }
        };
        let mut painter = ui.painter().clone();
        for shape in figure.shapes {
            match shape {
                Shape::Clip(rect) => painter.set_clip_rect(rect.intersect(ui.clip_rect())),
                Shape::Line(ends, pen) => {
                    let stroke = Stroke::new(pen.width, pen.color);
                    if pen.dashed {
                        painter.extend(egui::Shape::dashed_line(&ends, stroke, 5.0, 4.0));
                    } else {
                        painter.line_segment(ends, stroke);
                    }
                }
                Shape::Fill(vertices, color) => {
                    // A plain mesh, since egui's smoothing throws spikes from a polygon that is seen edge-on.
                    let mut mesh = Mesh::default();
                    for (index, &vertex) in (0..).zip(&vertices) {
                        mesh.colored_vertex(vertex, color);
                        if index >= 2 {
                            mesh.add_triangle(0, index - 1, index);
                        }
                    }
                    painter.add(mesh);
                }
                Shape::Block { rect, radius, color } => _ = painter.rect_filled(rect, radius, color),
                Shape::Dot { centre, radius, fill, rim } => {
                    painter.circle(centre, radius, fill, Stroke::new(1.2, rim));
                }
                Shape::Text { at, anchor, text, font, color } => {
                    painter.text(at, anchor, text, font_id(font), color);
                }
                Shape::Prose { at, anchor, parts, font } => {
                    let mut job = LayoutJob::default();
                    for (text, color) in parts {
                        job.append(&text, 0.0, TextFormat::simple(font_id(font), color));
                    }
                    let line = painter.layout_job(job);
                    painter.galley(anchor.anchor_size(at, line.size()).min, line, figure.theme.text);
                }
                Shape::Image { image, corner, across, down } => {
                    let is_shrunk = across.length() * ui.pixels_per_point() < 0.99 * image.width as f32;
                    let mut mesh = Mesh::with_texture(self.texture(ui.ctx(), image, is_shrunk));
                    for (u, v) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)] {
                        let pos = corner + across * u + down * v;
                        mesh.vertices.push(Vertex { pos, uv: pos2(u, v), color: Color32::WHITE });
                    }
                    mesh.indices.extend([0, 1, 2, 0, 2, 3]);
                    painter.add(mesh);
                }
            }
        }
    }
}
