//! The built-in scenes with pictures, in the order of a course.

use std::sync::Arc;

use egui::{Align2, Rect, Sense, Ui, vec2};

use super::paint::Paint;
use crate::figure::viewport::{Viewport, Zoom};
use crate::figure::{pen, sans};
use crate::picture::{Image, Look, Palette};
use crate::registry::Registry;
use crate::scene::{BUILTIN_SCENES, Builtin, Loader, Source};
use crate::shot::Shot;
use crate::task::Task;

const CARD: egui::Vec2 = vec2(270.0, 232.0);
const PICTURE_WIDTH: u16 = 400;

#[derive(Default)]
pub struct Gallery {
    /// In the order of the scenes; `None` for one that could not be drawn.
    pictures: Vec<Option<Arc<Image>>>,
    task: Option<Task<Option<Image>>>,
}

fn thumbnail(builtin: &'static Builtin, registry: &Registry) -> Option<Image> {
    let mut shot = Shot::of(Arc::new(Loader::default().load(&Source::Builtin(builtin), &mut |_| {}).ok()?));
    if shot.size.0 > PICTURE_WIDTH {
        shot.size =
            (PICTURE_WIDTH, (u32::from(shot.size.1) * u32::from(PICTURE_WIDTH) / u32::from(shot.size.0)) as u16);
    }
    let view = shot.view();
    let picture = registry.quickest(view.world()).render(&view).ok()?;
    Some(Palette { scene: &shot.scene, view: &view, background: shot.scene.background, depth_range: None }.paint(
        Look::Shaded,
        &picture,
        &[],
    ))
}

impl Gallery {
    pub fn is_busy(&self) -> bool {
        self.pictures.len() < BUILTIN_SCENES.len()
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

    /// Returns the scene that was clicked.
    pub fn show(&mut self, ui: &mut Ui, paint: &mut Paint, registry: &Registry) -> Option<Source> {
        self.draw_next_picture(registry);

        let (screen, theme, mut chosen) = (ui.ctx().screen_rect(), paint.theme, None);
        let columns = (((screen.width() - 80.0) / (CARD.x + 6.0)) as usize).clamp(1, 4);
        ui.heading("Built-in scenes, in the order of a course");
        let height = screen.height() - 130.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for (row, builtins) in BUILTIN_SCENES.chunks(columns).enumerate() {
                ui.horizontal(|ui| {
                    for (index, builtin) in (row * columns..).zip(builtins) {
                        let (card, response) = ui.allocate_exact_size(CARD, Sense::click());
                        let (top, words) = card.shrink(8.0).split_top_bottom_at_y(card.top() + 136.0);
                        paint.show(ui, card, |figure| {
                            figure.block(card, 6.0, if response.hovered() { theme.raised } else { theme.well });
                            if let Some(Some(image)) = self.pictures.get(index) {
                                let place = Viewport::new(
                                    top,
                                    zstep_api::Rect::new(0..image.width as u16, 0..image.height as u16),
                                    Zoom::default(),
                                )
                                .window;
                                figure.image(image, place);
                                figure.frame(place, pen(1.0, theme.rule));
                            }
                            figure.text(
                                words.min + vec2(0.0, 5.0),
                                Align2::LEFT_TOP,
                                format!("{}.  {}", index + 1, builtin.title()),
                                sans(14.5),
                                theme.text,
                            );
                        });
                        let mut job = egui::text::LayoutJob::simple(
                            builtin.about(),
                            egui::FontId::proportional(12.0),
                            theme.dim,
                            words.width(),
                        );
                        job.wrap.max_rows = 5;
                        let below = Rect::from_min_max(words.min + vec2(0.0, 25.0), card.max);
                        ui.painter_at(below).galley(below.min, ui.fonts(|fonts| fonts.layout_job(job)), theme.dim);
                        chosen = chosen.take().or(response.clicked().then_some(Source::Builtin(builtin)));
                    }
                });
            }
        });
        chosen
    }
}
