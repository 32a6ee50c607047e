//! A lesson's panes in the window, where they answer the pointer.

use egui::{Align, Layout as UiLayout, Ui};

use crate::lesson::{Board, Layout};
use crate::panes::{Focus, Framed, Hover, Input, Picture, flight};
use crate::window::commands::{Command, ViewCommand};
use crate::window::state::PracticeSession;
use crate::window::tabs::practice::picking::Picking;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::region;
use crate::window::widgets::pane_column::{Slot, show_placed};
use crate::window::widgets::picture_view::{input, show_frame, steer};

#[derive(Default)]
pub struct Panes {
    /// The algorithm that the board is for, and the ids of the latest stop whose panes were known.
    shown: (String, Vec<String>),
    board: Board,
    /// It is never drawn, and only finds what the pointer is on.
    pointed: Picture,
    picking: Picking,
}

impl Panes {
    /// Returns whether a pixel was clicked.
    pub fn show(
        &mut self,
        ui: &Ui,
        screen: &mut Screen,
        layout: &Layout,
        ids: Option<Vec<String>>,
        focus: &Focus,
        session: Option<&PracticeSession>,
    ) -> bool {
        let replay = &screen.state.playback.first.replay;
        let wanted = (replay.algorithm.to_string(), ids.unwrap_or_else(|| self.shown.1.clone()));
        let board = &mut self.board;
        if wanted != self.shown {
            board.turn_to(Board::of_known(&wanted.1, replay));
            self.shown = wanted;
        }
        let (dressed, focus) = board.dressed(screen.theme, *focus);
        let theme = std::mem::replace(&mut screen.theme, dressed);
        let input = Input { focus: &focus, ..input(ui, screen, replay, layout.panes) };
        let tiles = board.arrange(layout.panes, layout.largest_scale(), &input);
        let mut has_picked = false;
        for (pane, tile) in board.panes.iter_mut().zip(tiles) {
            let input = tile.input(&input);
            if !Framed::is_one(pane.id()) {
                show_placed(ui, screen, tile.rect, tile.place, &mut Slot::new(&mut **pane, input, false));
                continue;
            }
            let ui = &region(ui, pane.id(), tile.place * tile.rect, UiLayout::top_down(Align::Min));
            let (response, port) = steer(ui, screen, tile.place * Framed::room(tile.rect));
            if show_frame(ui, screen, &port) {
                continue;
            }
            screen.draw_placed(ui, tile.rect, tile.place, |figure| pane.draw(figure, tile.rect, &input));
            let pointer = response.hover_pos().map(|at| tile.place.inverse() * at);
            if let Some((pixel, highlight)) = pointer.and_then(|pointer| self.pointed.at(&input, pointer)) {
                screen.hover = Hover { highlight, pixel: Some(pixel) };
            }
            if let Some(session) = session {
                self.picking.show(ui, screen, &response, &port, session);
            } else if let Some((x, y)) = screen.hover.pixel.filter(|_| response.clicked()) {
                screen.send(ViewCommand::Pick(Some((x, y)), replay.state().picture.get(x, y).face()));
                has_picked = true;
            }
        }
        let anchors = std::mem::take(&mut screen.anchors);
        screen.draw(ui, layout.panes, |figure| flight(figure, &anchors, &input));
        if session.is_some() {
            // A click in a pane must not go to a step that gives an answer away.
            screen.commands.retain(|command| !matches!(command, Command::Pane(_)));
        }
        screen.theme = theme;
        has_picked
    }
}
