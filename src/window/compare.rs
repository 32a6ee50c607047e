//! The Compare tab: two algorithms side by side on one view.

use std::sync::Arc;

use egui::{Align, Layout, Rect, RichText, Sense, Ui, UiBuilder, vec2};
use zstep_api::Stop;

use super::app::App;
use super::inspector::{counters, history_table};
use super::player::Player;
use super::sections::Section;
use super::stage::picture_room;
use super::style::{caption, segments};
use super::top_bar::algorithm_menu;
use super::transport::show_sentence;
use crate::diff::differing;
use crate::figure::viewport::Viewport;
use crate::figure::{HEADING, MARGIN, Theme, pen, plot};
use crate::picture::Image;
use crate::replay::Replay;
use crate::setup::Setup;
use crate::shot::Shot;
use crate::task::Task;
use crate::words::{count, several};

#[derive(Clone, Copy, PartialEq)]
enum Pace {
    ByWork,
    ByRow,
    Apart,
}

/// Where the two final pictures differ.
struct Difference {
    pixels: Vec<(u16, u16)>,
    /// Clear but for those pixels.
    overlay: Arc<Image>,
}

pub struct Compare {
    pub versus: Option<Setup>,
    pub player: Option<Player>,
    pub second_leads: bool,
    pace: Pace,
    marks_differences: bool,
    compared: Option<(Shot, Setup, Setup)>,
    task: Option<Task<Result<Difference, Stop>>>,
    difference: Option<Result<Difference, Stop>>,
}

impl Compare {
    pub fn new(versus: Option<Setup>) -> Self {
        Self {
            versus,
            player: None,
            second_leads: false,
            pace: Pace::ByRow,
            marks_differences: true,
            compared: None,
            task: None,
            difference: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
            || self.player.as_ref().is_some_and(|player| {
                player.replay.is_recording() || Some(&player.replay.setup) != self.versus.as_ref()
            })
    }

    pub fn failure(&self) -> Option<&str> {
        self.player.as_ref()?.replay.failure()
    }
}

fn have_rows(a: &Replay, b: &Replay) -> bool {
    !a.steps.rows.all().is_empty() && !b.steps.rows.all().is_empty()
}

/// The step of `follower` that matches where `leader` stands.
fn matching_step(leader: &Replay, follower: &Replay, pace: Pace) -> usize {
    let before_rows = |replay: &Replay| replay.steps.rows.after(0).map(|first| 0..first);
    let by_row = || match leader.state().ledger.scan.row {
        Some(row) => leader.row_steps(row).zip(follower.row_steps(row)),
        None => before_rows(leader).zip(before_rows(follower)),
    };
    let (from, to) = (pace == Pace::ByRow)
        .then(by_row)
        .flatten()
        .unwrap_or((0..leader.steps.len() + 1, 0..follower.steps.len() + 1));
    let share = (leader.at() - from.start) as f64 / (from.len() - 1).max(1) as f64;
    to.start + (share * (to.len() - 1) as f64).round() as usize
}

fn difference(shot: &Shot, a: &Setup, b: &Setup) -> Result<Difference, Stop> {
    let view = shot.view();
    let pixels = differing(&a.render(&view)?, &b.render(&view)?);
    let mut overlay = Image::new(shot.size.0, shot.size.1, vec![[0; 4]; view.frame().pixels()]);
    pixels.iter().for_each(|&(x, y)| {
        overlay.pixels[usize::from(y) * overlay.width + usize::from(x)] =
            Theme::DARK.picked.gamma_multiply(0.55).to_array()
    });
    Ok(Difference { pixels, overlay: Arc::new(overlay) })
}

impl App {
    pub fn follow_comparison(&mut self) {
        let (compare, world) = (&mut self.compare, &self.shot.scene.world);
        let other = || {
            [self.registry.reference(world), self.registry.first(world), self.registry.quickest(world)]
                .into_iter()
                .find(|other| *other != self.setup)
        };
        compare.versus = compare.versus.take().or_else(other);
        let Some(versus) = &compare.versus else { return };
        let second = compare.player.get_or_insert_with(|| Player::new(&self.shot, versus));
        if !second.shows(&self.shot, versus) {
            second.record(&self.shot, versus);
        }
        // Only a step that the user named can be out of range, and none is named for this side.
        let _ = second.advance();
        if compare.pace != Pace::Apart {
            let (leader, follower) =
                if compare.second_leads { (second, &mut self.player) } else { (&mut self.player, second) };
            follower.go(matching_step(&leader.replay, &follower.replay, compare.pace));
        }

        let wanted = (self.shot.clone(), self.setup.clone(), versus.clone());
        if compare.compared.as_ref() != Some(&wanted) {
            (compare.compared, compare.difference) = (Some(wanted.clone()), None);
            compare.task = Some(Task::start(move |outbox| outbox.send(difference(&wanted.0, &wanted.1, &wanted.2))));
        }
        if let Some(found) = compare.task.as_mut().and_then(Task::poll) {
            (compare.difference, compare.task) = (Some(found), None);
        }
    }

    pub fn compare_stages(&mut self, ui: &mut Ui) {
        let rect = self.toolbar(ui, |app, ui| {
            let rows = app.compare.player.as_ref().is_some_and(|second| have_rows(&app.player.replay, &second.replay));
            let paces = [
                (Pace::ByWork, "by work", "Both stand at the same share of their steps"),
                (Pace::ByRow, "by row", "Both stand on the same row"),
                (Pace::Apart, "apart", "Only the side that leads moves"),
            ];
            let mut pace = if app.compare.pace == Pace::ByRow && !rows { Pace::ByWork } else { app.compare.pace };
            if segments(
                ui,
                &mut pace,
                &paces.into_iter().filter(|pace| rows || pace.0 != Pace::ByRow).collect::<Vec<_>>(),
            ) {
                app.compare.pace = pace;
            }
            caption(ui, &app.paint.theme, "Play");
        });
        let (left, right) = rect.split_left_right_at_fraction(0.5);
        ui.painter().vline(rect.center().x, rect.y_range(), (1.0, self.paint.theme.rule));
        for (second, half) in [(false, left), (true, right)] {
            ui.push_id(second, |ui| self.compare_stage(ui, half, second));
        }
        self.messages(ui, rect.with_min_y(rect.top() + 36.0));
    }

    fn compare_stage(&mut self, ui: &mut Ui, rect: Rect, second: bool) {
        let theme = self.paint.theme;
        let (header, rest) = rect.split_top_bottom_at_y(rect.top() + 36.0);
        ui.scope_builder(
            UiBuilder::new().max_rect(header.shrink2(vec2(MARGIN, 0.0))).layout(Layout::left_to_right(Align::Center)),
            |ui| {
                ui.label(RichText::new(if second { "right" } else { "left" }).color(theme.dim));
                if let Some(setup) = if second { self.compare.versus.as_mut() } else { Some(&mut self.setup) } {
                    algorithm_menu(ui, "side", &self.registry, setup, (header.width() - 250.0).clamp(80.0, 230.0));
                }
                ui.radio_value(&mut self.compare.second_leads, second, "leads")
                    .on_hover_text("The keys and the timeline move this side");
            },
        );
        let (rest, words) = rest.split_top_bottom_at_y(rest.bottom() - 82.0);
        let picture_height =
            24.0 + picture_room(rest).width() * f32::from(self.shot.size.1) / f32::from(self.shot.size.0);
        let plot_height = Some(rest.height() - picture_height).filter(|&spare| spare > 96.0).unwrap_or(0.0);
        let (upper, lower) = rest.split_top_bottom_at_y(rest.bottom() - plot_height);
        let room = picture_room(upper);
        let response = ui.interact(room, ui.id().with("picture"), Sense::click_and_drag());
        let port = self.looking.steer(ui, &response, room, &mut self.shot, true, false);
        if self.show_live(ui, room, &port) {
            return;
        }
        let Some(player) = (if second { self.compare.player.as_mut() } else { Some(&mut self.player) }) else { return };
        self.looking.show_replay(ui, &response, &port, &mut self.paint, player);
        let replay = &player.replay;
        if plot_height > 0.0 && port.frame == replay.view().frame() {
            self.paint.show(ui, lower, |figure| plot::draw(figure, lower, &port, replay));
        }
        let (status, sentence) = words.shrink2(vec2(MARGIN, 2.0)).split_top_bottom_at_y(words.top() + 20.0);
        let text = self
            .looking
            .read_out(replay)
            .unwrap_or_else(|| format!("step {} of {}", count(replay.at()), count(replay.steps.len())));
        ui.painter_at(status).text(
            status.left_center(),
            egui::Align2::LEFT_CENTER,
            text,
            egui::FontId::monospace(12.0),
            theme.dim,
        );
        show_sentence(ui, sentence, &replay.sentence(), &theme, &[16.0, 14.0, 12.0]);
        self.mark_differences(ui, &port);
    }

    fn mark_differences(&mut self, ui: &Ui, port: &Viewport) {
        let Some(Ok(difference)) = self.compare.difference.as_ref().filter(|_| self.compare.marks_differences) else {
            return;
        };
        self.paint.show(ui, port.window, |figure| {
            if !difference.pixels.is_empty() {
                figure.image(&difference.overlay, port.rect(port.frame));
            }
            // A cross on each, so that colour is not all that tells them; a ring where they are too small for that.
            let visible = difference.pixels.iter().filter(|&&(x, y)| port.visible().contains(x, y));
            for cell in visible.map(|&(x, y)| port.rect(zstep_api::Rect::pixel(x, y))).take(if port.scale >= 6.0 {
                8000
            } else {
                40
            }) {
                let (inner, ink) = (cell.shrink(cell.width() / 4.0), pen(1.0, Theme::DARK.well));
                if port.scale >= 6.0 {
                    figure.line(inner.left_top(), inner.right_bottom(), ink);
                    figure.line(inner.right_top(), inner.left_bottom(), ink);
                } else if difference.pixels.len() <= 40 {
                    figure.dot(cell.center(), 6.0, egui::Color32::TRANSPARENT, Theme::DARK.picked);
                }
            }
            self.looking.mark_pixels(figure, port);
        });
    }

    pub fn comparison(&mut self, ui: &mut Ui) {
        let Some(second) = &self.compare.player else { return };
        let (rect, replays) = (ui.max_rect(), [&self.player.replay, &second.replay]);
        let readings = replays.map(Replay::readings);
        let rows =
            readings[0].len() + readings[1].iter().filter(|b| readings[0].iter().all(|a| a.label != b.label)).count();
        let picked = self.looking.pixel;
        let counters_height = HEADING + 8.0 + 18.0 * rows as f32;
        let history_height = ((rect.height() - HEADING - 86.0 - counters_height) / 2.0).max(110.0);
        let mut sections = vec![
            Section { title: "Final pictures".into(), wants: HEADING + 86.0, folded: false },
            Section {
                title: "Counters".into(),
                wants: counters_height,
                folded: picked.is_some() && rect.height() < HEADING + 86.0 + counters_height + 2.0 * 110.0,
            },
        ];
        sections.extend(["Left history", "Right history"].iter().filter(|_| picked.is_some()).map(|&title| Section {
            title: title.into(),
            wants: history_height,
            folded: false,
        }));
        let parts = self.sections.lay_out(ui, &mut self.paint, rect, &sections);
        let overdraw = replays.map(|replay| {
            replay.state().ledger.tally.pixels_written as f64 / replay.state().ledger.covered.max(1) as f64
        });
        parts[1].into_iter().for_each(|part| {
            self.paint.show(ui, part, |figure| counters(figure, part, "left, right", &[&readings[0], &readings[1]]))
        });
        parts[0].into_iter().for_each(|part| self.differences(ui, part, overdraw));

        for (index, (part, pixel)) in
            parts.into_iter().skip(2).enumerate().filter_map(|(index, part)| Some((index, part.zip(picked)?)))
        {
            let Some(player) = (if index == 1 { self.compare.player.as_mut() } else { Some(&mut self.player) }) else {
                continue;
            };
            let (replay, history) = player.history(pixel);
            let mut table = history_table(replay, history);
            table.title = format!("{} on the {}", table.title, ["left", "right"][index]);
            let pointed = self.sections.table(ui, &mut self.paint, part, &table, replay, &mut self.looking);
            drop(table);
            if let Some(step) = pointed.and_then(|(row, response)| {
                row.step.filter(|_| response.on_hover_text_at_pointer(&row.tooltip).clicked())
            }) {
                self.compare.second_leads = index == 1;
                self.go(step);
            }
        }
    }

    fn differences(&mut self, ui: &mut Ui, rect: Rect, overdraw: [f64; 2]) {
        let theme = self.paint.theme;
        let body = self.paint.show(ui, rect, |figure| figure.heading(rect, "Final pictures", ""));
        ui.scope_builder(UiBuilder::new().max_rect(body.shrink2(vec2(MARGIN, 0.0))), |ui| {
            ui.set_clip_rect(body);
            match &self.compare.difference {
                None => _ = ui.label("Comparing…"),
                Some(Err(_)) => _ = ui.label("One side gives no final picture."),
                Some(Ok(Difference { pixels, .. })) if pixels.is_empty() => _ = ui.label("They agree on every pixel."),
                Some(Ok(Difference { pixels, .. })) => {
                    ui.label(
                        RichText::new(format!("They differ in {}.", several(pixels.len(), "pixel")))
                            .color(theme.picked),
                    );
                    ui.horizontal(|ui| {
                        ui.checkbox(&mut self.compare.marks_differences, "Mark them");
                        if ui.button("Pick the next").on_hover_text("Or click one in a picture").clicked() {
                            let after = self
                                .looking
                                .pixel
                                .map_or(0, |(x, y)| pixels.partition_point(|&(px, py)| (py, px) <= (y, x)));
                            self.looking.pixel = Some(pixels[after % pixels.len()]);
                        }
                    });
                }
            }
            caption(
                ui,
                &theme,
                format!("Overdraw so far: {:.2} writes a pixel left, {:.2} right", overdraw[0], overdraw[1]),
            );
        });
    }
}
