//! The right panel: a pane for each structure that the plugin declares, and the view from outside.

use egui::{Sense, Ui};
use zstep_api::Structure;

use super::app::App;
use super::looking::wheel_notches;
use super::sections::Section;
use crate::figure::outside::Outside;
use crate::figure::pyramid::Stack;
use crate::figure::tables::table;

#[derive(Default)]
pub struct Structures {
    stack: Stack,
    outside: Outside,
}

impl App {
    pub fn structures(&mut self, ui: &mut Ui) {
        let (rect, replay) = (ui.max_rect(), &self.player.replay);
        // The octree shows in the view from outside.
        let panes: Vec<_> = replay.about.panes.iter().filter(|pane| pane.structure != Structure::Octree).collect();
        let tables: Vec<_> = panes.iter().map(|pane| table(replay, pane)).collect();
        let room_for = (rect.height() / 150.0) as usize;
        let mut sections: Vec<Section> = Vec::new();
        for (index, (pane, table)) in panes.iter().zip(&tables).enumerate() {
            let wants = table.as_ref().map_or(f32::MAX, |table| self.sections.wants(table, replay));
            sections.push(Section { title: crate::words::printable(&pane.title), wants, folded: index >= room_for });
        }
        sections.push(Section { title: "From outside".into(), wants: f32::MAX, folded: panes.len() >= 3 });

        let mut wanted = None;
        for (index, part) in self.sections.lay_out(ui, &mut self.paint, rect, &sections).into_iter().enumerate() {
            match (part, tables.get(index)) {
                (None, _) => {}
                (Some(part), Some(Some(table))) => {
                    if let Some((row, _)) = self
                        .sections
                        .table(ui, &mut self.paint, part, table, replay, &mut self.looking)
                        .filter(|(_, row)| row.clicked())
                    {
                        row.about.polygon.into_iter().for_each(|polygon| self.looking.pick_face(polygon.face));
                        wanted = row.step;
                    }
                }
                (Some(part), Some(None)) => {
                    let (title, opened) = (&sections[index].title, self.looking.level);
                    let bands = self
                        .paint
                        .show(ui, part, |figure| self.structures.stack.draw(figure, part, title, replay, opened));
                    for (band, level) in bands.into_iter().zip(0..) {
                        let response = ui
                            .interact(band, ui.id().with(("level", level)), Sense::click())
                            .on_hover_cursor(egui::CursorIcon::PointingHand);
                        if response.on_hover_text(format!("Open level {level} full size")).clicked() {
                            self.looking.level = Some(level).filter(|_| opened != Some(level));
                        }
                    }
                }
                (Some(part), None) => {
                    let (outside, density) = (&mut self.structures.outside, ui.ctx().pixels_per_point());
                    let well = self.paint.show(ui, part, |figure| outside.draw(figure, part, replay, density));
                    let response = ui
                        .interact(well, ui.id().with("outside"), Sense::click_and_drag())
                        .on_hover_cursor(egui::CursorIcon::Grab);
                    let (turn, notches) =
                        (response.drag_delta() * 0.5, if response.hovered() { wheel_notches(ui) } else { 0.0 });
                    let moved = outside.orbit.moved((-turn.x).into(), turn.y.into(), 1.25_f64.powf(notches.into()));
                    outside.orbit = if response.double_clicked() { Default::default() } else { moved };
                }
            }
        }
        drop(tables);
        wanted.into_iter().for_each(|step| self.go(step));
    }
}
