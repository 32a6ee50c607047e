//! Figures as the pages of a PDF.

use pdf_writer::{Content, Finish, Name, Rect, Ref};
use resvg::usvg::Tree;
use rustc_hash::FxHashMap;

/// A figure counts 96 to the inch, and a PDF 72.
const POINTS: f32 = 0.75;
const CATALOG: Ref = Ref::new(1);
const PAGE_TREE: Ref = Ref::new(2);
const FIGURE: Name = Name(b"Figure");

pub struct Pdf {
    file: pdf_writer::Pdf,
    next: Ref,
    pages: Vec<Ref>,
}

impl Default for Pdf {
    fn default() -> Self {
        Self { file: pdf_writer::Pdf::new(), next: PAGE_TREE.next(), pages: Vec::new() }
    }
}

impl Pdf {
    pub fn add_page(&mut self, figure: &Tree) -> Result<(), String> {
        let (chunk, root) = svg2pdf::to_chunk(figure, Default::default()).map_err(|error| error.to_string())?;
        let mut numbers = FxHashMap::default();
        self.file.extend(&chunk.renumber(|old| *numbers.entry(old).or_insert_with(|| self.next.bump())));
        let [width, height] = [figure.size().width(), figure.size().height()].map(|side| side * POINTS);
        let [page_id, contents_id] = [self.next.bump(), self.next.bump()];
        let mut page = self.file.page(page_id);
        page.media_box(Rect::new(0.0, 0.0, width, height)).parent(PAGE_TREE).contents(contents_id);
        page.resources().x_objects().pair(FIGURE, numbers[&root]);
        page.finish();
        let mut contents = Content::new();
        contents.transform([width, 0.0, 0.0, height, 0.0, 0.0]).x_object(FIGURE);
        self.file.stream(contents_id, &contents.finish());
        self.pages.push(page_id);
        Ok(())
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.file.catalog(CATALOG).pages(PAGE_TREE);
        self.file.pages(PAGE_TREE).count(self.pages.len() as i32).kids(self.pages);
        self.file.finish()
    }
}
