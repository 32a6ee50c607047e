//! The built-in scenes with pictures, as a course in chapters.

use std::ops::Range;
use std::sync::Arc;

use egui::text::LayoutJob;
use egui::{Align2, Context, FontId, Key, Rect, RichText, ScrollArea, Sense, Ui, Vec2, vec2};

use super::DialogView;
use super::modal::{modal, take_key};
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{Coloring, Image, Look, pen, sans};
use crate::platform::Task;
use crate::run::{Registry, Viewpoint};
use crate::scene::{BUILTIN_SCENES, Builtin, Loader, Source};
use crate::window::commands::{Command, FileCommand};
use crate::window::state::WindowState;
use crate::window::widgets::Screen;

const CARD: Vec2 = vec2(390.0, 124.0);
const PICTURE_WIDTH: u16 = 400;

pub struct Gallery {
    /// In the order of the scenes; `None` for one that could not be drawn.
    pictures: Vec<Option<Arc<Image>>>,
    task: Option<Task<Option<Image>>>,
    /// The scene that Enter opens.
    marked: usize,
    /// Whether it has yet to bring that scene into sight.
    is_new: bool,
}

fn thumbnail(builtin: &'static Builtin, registry: &Registry) -> Option<Image> {
    let mut viewpoint = Viewpoint::of(Arc::new(Loader::default().load(&Source::Builtin(builtin), &mut |_| {}).ok()?));
    let (width, height) = viewpoint.size;
    if width > PICTURE_WIDTH {
        viewpoint.size = (PICTURE_WIDTH, (u32::from(height) * u32::from(PICTURE_WIDTH) / u32::from(width)) as u16);
    }
    let view = viewpoint.view();
    let picture = registry.quickest(view.world()).render(&view).ok()?;
    Some(Coloring::of(&viewpoint.scene, &view).paint(Look::Shaded, &picture, &[]).upright(viewpoint.y_up()))
}

/// The scenes of each row of cards. A chapter begins a new row.
fn rows(columns: usize) -> Vec<Range<usize>> {
    let mut rows: Vec<Range<usize>> = Vec::new();
    for (index, builtin) in BUILTIN_SCENES.iter().enumerate() {
        match rows.last_mut() {
            Some(row) if row.len() < columns && builtin.begins_chapter().is_none() => row.end += 1,
            _ => rows.push(index..index + 1),
        }
    }
    rows
}

impl Gallery {
    pub fn new(state: &WindowState) -> Self {
        let present =
            BUILTIN_SCENES.iter().position(|builtin| Source::Builtin(builtin) == state.viewpoint.scene.source);
        Self { pictures: Vec::new(), task: None, marked: present.unwrap_or(0), is_new: present > Some(0) }
    }

    /// One at a time, so that a page, which has no threads, shows them as they come.
    fn draw_next_picture(&mut self, registry: &Registry) {
        let Some(builtin) = BUILTIN_SCENES.get(self.pictures.len()) else { return };
        let task = self.task.get_or_insert_with(|| {
            let registry = registry.clone();
            Task::start(move |outbox| outbox.send(thumbnail(builtin, &registry)))
        });
        if let Some(image) = task.poll() {
            self.pictures.push(image.map(Arc::new));
            self.task = None;
        }
    }

    fn card(&self, ui: &Ui, screen: &mut Screen, card: Rect, index: usize, is_hovered: bool) {
        let theme = screen.theme;
        let builtin = &BUILTIN_SCENES[index];
        let (left, right) = card.shrink(8.0).split_left_right_at_x(card.left() + 146.0);
        let words = right.with_min_x(right.left() + 10.0);
        screen.draw(ui, card, |figure| {
            figure.block(card, 6.0, if is_hovered { theme.raised } else { theme.well });
            if index == self.marked {
                figure.frame(card.shrink(1.0), pen(1.5, theme.accent));
            }
            if let Some(Some(image)) = self.pictures.get(index) {
                let frame = zstep_api::Rect::new(0..image.width as u16, 0..image.height as u16);
                let place = Viewport::new(left, frame, Zoom::default(), false).window;
                figure.image(image, place);
                figure.frame(place, pen(1.0, theme.rule));
            }
            let title = format!("{}.  {}", index + 1, builtin.title());
            figure.text(words.min, Align2::LEFT_TOP, title, sans(14.0), theme.text);
        });
        let mut job = LayoutJob::simple(builtin.about(), FontId::proportional(12.0), theme.dim, words.width());
        job.wrap.max_rows = 6;
        let below = Rect::from_min_max(words.min + vec2(0.0, 21.0), card.max);
        ui.painter_at(below).galley(below.min, ui.fonts(|fonts| fonts.layout_job(job)), theme.dim);
    }
}

impl DialogView for Gallery {
    fn is_busy(&self) -> bool {
        self.pictures.len() < BUILTIN_SCENES.len()
    }

    fn show(&mut self, context: &Context, screen: &mut Screen) {
        self.draw_next_picture(&screen.state.registry);
        let room = context.screen_rect().size() - vec2(80.0, 130.0);
        let columns = ((room.x / (CARD.x + 6.0)) as usize).clamp(1, 3);
        let before = self.marked;
        let rows = rows(columns);
        for (key, places) in [(Key::ArrowLeft, -1), (Key::ArrowRight, 1)] {
            if take_key(context, key) {
                self.marked = self.marked.saturating_add_signed(places).min(BUILTIN_SCENES.len() - 1);
            }
        }
        for (key, places) in [(Key::ArrowUp, -1), (Key::ArrowDown, 1)] {
            let row = rows.iter().position(|row| row.contains(&self.marked)).unwrap_or(0);
            if take_key(context, key)
                && let Some(next) = row.checked_add_signed(places).and_then(|next| rows.get(next))
            {
                self.marked = (next.start + self.marked - rows[row].start).min(next.end - 1);
            }
        }
        let mut chosen = take_key(context, Key::Enter).then_some(self.marked);
        let is_dismissed = modal(context, screen, "gallery", |ui, screen| {
            ui.heading("The built-in scenes, each with a lesson");
            let height = room.y.max(100.0);
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                for row in &rows {
                    if let Some((_, title)) = BUILTIN_SCENES[row.start].begins_chapter() {
                        let chapter = RichText::new(title);
                        ui.label(chapter.size(16.0).color(screen.theme.accent));
                    }
                    ui.horizontal(|ui| {
                        for index in row.clone() {
                            let (card, response) = ui.allocate_exact_size(CARD, Sense::CLICK);
                            self.card(ui, screen, card, index, response.hovered());
                            if index == self.marked && (index != before || self.is_new) {
                                response.scroll_to_me(None);
                            }
                            if response.clicked() {
                                chosen = Some(index);
                            }
                        }
                    });
                }
            });
        });
        self.is_new = false;
        if is_dismissed || chosen.is_some() {
            screen.send(Command::CloseDialog);
        }
        screen.on_choice(chosen, |index| FileCommand::Open(Source::Builtin(&BUILTIN_SCENES[index])));
    }
}
