//! SVG with its text set in our fonts, and as pixels.

use std::collections::BTreeMap;
use std::sync::Arc;

use resvg::usvg::fontdb::Database;
use resvg::{tiny_skia, usvg};

use super::svg::escaped;
use crate::figure::Image;
use crate::text::needs_system_font;

const FONTS: [&[u8]; 2] = [epaint_default_fonts::UBUNTU_LIGHT, epaint_default_fonts::HACK_REGULAR];

pub struct Rasterizer {
    fonts: Arc<Database>,
    /// For each character that one of the usual fonts lacks, the family of a font that has it.
    families: BTreeMap<char, Option<String>>,
}

impl Default for Rasterizer {
    /// With the window's own fonts, so that a figure looks the same on any machine.
    fn default() -> Self {
        let mut fonts = Database::new();
        for font in FONTS {
            fonts.load_font_data(font.into());
        }
        Self { fonts: Arc::new(fonts), families: BTreeMap::new() }
    }
}

impl Rasterizer {
    pub fn tree(&mut self, svg: &str) -> Result<usvg::Tree, String> {
        let svg = self.with_fonts_named(svg);
        let mut options = usvg::Options { fontdb: Arc::clone(&self.fonts), ..usvg::Options::default() };
        options.font_resolver.select_fallback = Box::new(|_, _, _| None);
        usvg::Tree::from_str(&svg, &options).map_err(|error| error.to_string())
    }

    pub fn image(&mut self, svg: &str, scale: f32) -> Result<Image, String> {
        let tree = self.tree(svg)?;
        let size = tree.size().to_int_size().scale_by(scale).ok_or("the figure has no size")?;
        let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height()).ok_or("the figure is too large")?;
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        Ok(Image::new(size.width() as usize, size.height() as usize, pixmap.data().as_chunks().0.iter().copied()))
    }

    /// What no font could draw so far.
    pub fn note(&self) -> Option<String> {
        let missing: String =
            self.families.iter().filter(|(_, family)| family.is_none()).map(|(&it, _)| it).take(8).collect();
        (!missing.is_empty())
            .then(|| format!("no installed font has `{missing}`, so that shows as boxes; an SVG keeps it as text"))
    }

    /// Left to find a font by itself, the renderer sets a whole line in the font that has its one arrow, and gives up
    /// on a line that mixes scripts and has a ligature.
    fn with_fonts_named(&mut self, svg: &str) -> String {
        let mut named = String::with_capacity(svg.len());
        let usual: Vec<_> = FONTS.iter().filter_map(|font| ttf_parser::Face::parse(font, 0).ok()).collect();
        let is_lacking = |it: char| !it.is_ascii() && usual.iter().any(|face| face.glyph_index(it).is_none());
        let mut open = None;
        for character in svg.chars() {
            let family = if is_lacking(character) { self.family_with(character) } else { None };
            if family != open {
                named.extend(open.map(|_| "</tspan>"));
                named.extend(family.as_ref().map(|name| format!(r#"<tspan font-family="'{}'">"#, escaped(name))));
                open = family;
            }
            named.push(character);
        }
        named
    }

    fn family_with(&mut self, character: char) -> Option<String> {
        if needs_system_font(character) && !self.families.keys().copied().any(needs_system_font) {
            Arc::make_mut(&mut self.fonts).load_system_fonts();
        }
        let has_it = |data: &[u8], index: u32| {
            ttf_parser::Face::parse(data, index).is_ok_and(|face| face.glyph_index(character).is_some())
        };
        let find = || {
            let face = self.fonts.faces().find(|face| self.fonts.with_face_data(face.id, has_it) == Some(true))?;
            Some(face.families.first()?.0.clone())
        };
        self.families.entry(character).or_insert_with(find).clone()
    }
}
