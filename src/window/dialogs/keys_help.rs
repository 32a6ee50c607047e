//! The list of keys.

use egui::{Context, Grid, Key, RichText, ScrollArea, Ui, vec2};

use super::DialogView;
use super::modal::{modal, take_key};
use crate::figure::Theme;
use crate::platform::IN_PAGE;
use crate::window::commands::Command;
use crate::window::widgets::Screen;
use crate::window::widgets::controls::caption;

/// A title, and keys with their meanings.
type Group = (&'static str, &'static [(&'static str, &'static str)]);

const LEFT: &[Group] = &[
    (
        "In a lesson",
        &[
            ("Enter  PgDn", "the next stop"),
            ("Backspace  PgUp", "back to this stop, or to the one before"),
            if IN_PAGE { ("Esc", "stop presenting") } else { ("F5  Esc", "present; stop presenting") },
        ],
    ),
    (
        "Stepping",
        &[
            ("→  ←", "next step, step before"),
            ("↓  ↑", "next row, node or polygon; the one before"),
            ("PgDn  PgUp", "next polygon, the one before"),
            ("K  Shift+K", "next cull or other key step; the one before"),
            ("I", "into a span or an update; → and ← walk its parts"),
            ("O  U", "step over, step out (Shift+O: back over)"),
            ("N  Shift+N", "next step of this kind, the one before"),
            ("Space", "play and pause"),
            ("+  -", "faster, slower"),
            ("Home  End", "first step, last step"),
            ("G", "go to a step, row or face"),
            ("[  ]  \\", "start, end and clear a loop"),
        ],
    ),
    (
        "Choosing",
        &[
            ("1 … 9, 0", "an algorithm (with Shift: the next ten)"),
            ("H  S  P  C  F  E", "Lesson, Step, Practice, Compare, Fast, Edit"),
            ("D  V", "depth on and off; the next view"),
            ("R", if IN_PAGE { "run again" } else { "read the files and run again" }),
            ("Ctrl+C", if IN_PAGE { "copy a link to this" } else { "copy the command that reopens this" }),
        ],
    ),
];

const RIGHT: &[Group] = &[
    (
        "Looking",
        &[
            ("wheel, drag", "zoom and pan the picture or the timeline"),
            ("click", "a pixel's history"),
            ("right drag", "orbit and tilt the camera"),
            ("Shift+wheel", "zoom the camera"),
            ("Z", "show the whole picture again"),
            ("W", "walk with W A S D, Q E and the arrows; Esc stops"),
        ],
    ),
    (
        "Practising",
        &[
            ("→  ←  Space", "go to a choice; take or drop it"),
            ("Enter  Backspace", "check, then go on; the question before"),
        ],
    ),
    (
        "Editing",
        &[
            ("P  Enter", "draw a polygon; finish it"),
            ("Enter  Esc", "go into the text; leave it"),
            ("Tab  Ctrl+Space", "take the offered word; offer words"),
            ("Delete", "remove the chosen vertex or object"),
            ("Ctrl+Z  Ctrl+Y", "undo, redo"),
            if IN_PAGE { ("Ctrl+O", "open a file") } else { ("Ctrl+N  Ctrl+O", "a new scene; open a file") },
            ("Ctrl+S", if IN_PAGE { "download the scene" } else { "save (with Shift: under another name)" }),
        ],
    ),
    (
        "Appearance",
        &[
            ("B  L  M", "depth numbers, the loupe, motion: on and off"),
            ("T", "light or dark"),
            ("Ctrl +  -  0", "larger, smaller, usual text"),
        ],
    ),
];

const PANES: &str =
    "Click a pane's title to fold it, drag its border to resize it. Point at a column's heading for its meaning.";

pub struct KeysHelp;

impl DialogView for KeysHelp {
    fn show(&mut self, context: &Context, screen: &mut Screen) {
        let arrows = [(Key::ArrowUp, vec2(0.0, 1.0)), (Key::ArrowDown, vec2(0.0, -1.0))];
        let arrows = arrows.into_iter().chain([(Key::ArrowLeft, vec2(1.0, 0.0)), (Key::ArrowRight, vec2(-1.0, 0.0))]);
        let scrolled =
            arrows.filter(|(key, _)| take_key(context, *key)).fold(vec2(0.0, 0.0), |sum, (_, way)| sum + way);
        let room = (context.screen_rect().size() - vec2(60.0, 110.0)).max(vec2(100.0, 100.0));
        let is_dismissed = modal(context, screen, "keys", |ui, screen| {
            ui.spacing_mut().interact_size.y = 18.0;
            let area = ScrollArea::both().max_width(room.x).min_scrolled_width(room.x);
            area.max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
                ui.scroll_with_delta(80.0 * scrolled);
                ui.horizontal_top(|ui| {
                    column(ui, &screen.theme, LEFT);
                    ui.add_space(16.0);
                    column(ui, &screen.theme, RIGHT);
                });
            });
            caption(ui, &screen.theme, PANES);
        });
        if is_dismissed || take_key(context, Key::Enter) || take_key(context, Key::Questionmark) {
            screen.send(Command::CloseDialog);
        }
    }
}

fn column(ui: &mut Ui, theme: &Theme, groups: &[Group]) {
    Grid::new(groups[0].0).spacing([16.0, 5.0]).show(ui, |ui| {
        for (title, keys) in groups {
            ui.heading(*title);
            ui.end_row();
            for (key, does) in *keys {
                ui.label(RichText::new(*key).monospace().size(13.0).color(theme.accent));
                ui.label(*does);
                ui.end_row();
            }
        }
    });
}
