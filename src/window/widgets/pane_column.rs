//! Panes one below the other. Each can be folded, resized and maximized.

use egui::emath::TSTransform;
use egui::{Align2, CursorIcon, Id, Pos2, Rect, Response, Sense, Ui, Vec2, pos2, vec2};

use super::Screen;
use super::columns::splitter;
use super::controls::{menu_item, row, wheel_notches};
use crate::figure::{HEADING, MARGIN, sans};
use crate::panes::{Gesture, Hotspot, Input, Pane, share_height};
use crate::window::commands::{Command, LayoutCommand};

pub const FOLDED: f32 = HEADING + 2.0;
/// The room that the button to maximize takes in a heading.
pub const BUTTON: f32 = 22.0;
const LEAST_HEIGHT: f32 = 72.0;

/// A pane, and how a tab wants it shown.
pub struct Slot<'a> {
    pub pane: &'a mut dyn Pane,
    pub input: Input<'a>,
    /// Whether it is folded until the user says otherwise.
    pub starts_folded: bool,
    /// The room in its heading for controls that the tab adds.
    pub reserved: f32,
    /// Sent ahead of whatever a click in it asks for.
    pub before_click: Option<Command>,
    /// Where it was drawn, unless it is folded.
    pub shown: Option<Rect>,
}

impl<'a> Slot<'a> {
    /// A pane that has had nothing to show yet is folded too.
    pub fn new(pane: &'a mut dyn Pane, input: Input<'a>, starts_folded: bool) -> Self {
        let starts_folded = starts_folded || !pane.applies(&input);
        Self { pane, input, starts_folded, reserved: 0.0, before_click: None, shown: None }
    }

    fn is_folded(&self, screen: &Screen) -> bool {
        screen.state.settings.is_folded(self.pane.id(), self.starts_folded)
    }
}

pub fn pane_column(ui: &Ui, screen: &mut Screen, rect: Rect, slots: &mut [Slot]) {
    let folded = slots.iter().filter(|slot| slot.is_folded(screen)).count();
    // In a short column, the titles of the folded panes would leave no room for the open ones.
    let is_short = FOLDED * folded as f32 > rect.height() / 3.0;
    if folded < slots.len() && (folded > 2 || (folded > 1 && is_short)) {
        let (upper, lower) = rect.split_top_bottom_at_y(rect.bottom() - FOLDED);
        stack_panes(ui, screen, upper, slots, 0.0);
        folded_menu(ui, screen, lower, slots, is_short);
    } else {
        stack_panes(ui, screen, rect, slots, FOLDED);
    }
}

/// In a short column, the pane that is chosen takes the place of the open ones.
fn folded_menu(ui: &Ui, screen: &mut Screen, rect: Rect, slots: &[Slot], is_short: bool) {
    ui.painter().hline(rect.x_range(), rect.top(), (2.0, screen.theme.rule));
    let folded: Vec<&Slot> = slots.iter().filter(|slot| slot.is_folded(screen)).collect();
    let ui = &mut row(ui, folded[0].pane.id(), rect.with_min_y(rect.top() + 2.0));
    ui.spacing_mut().button_padding.y = 1.0;
    ui.spacing_mut().interact_size.y = 22.0;
    ui.menu_button(format!("{} more panes ⏷", folded.len()), |ui| {
        for chosen in folded.into_iter().map(|slot| &slot.pane) {
            if menu_item(ui, chosen.title(), "") {
                for slot in slots.iter().filter(|slot| is_short || slot.pane.id() == chosen.id()) {
                    screen.send(LayoutCommand::Fold(slot.pane.id().into(), slot.pane.id() != chosen.id()));
                }
            }
        }
    });
}

fn stack_panes(ui: &Ui, screen: &mut Screen, rect: Rect, slots: &mut [Slot], folded_height: f32) {
    let heights = heights(screen, rect, slots, folded_height);
    let last_open = slots.iter().rposition(|slot| !slot.is_folded(screen));
    let mut top = rect.top();
    let mut borders = Vec::new();
    for (index, (slot, height)) in slots.iter_mut().zip(heights).enumerate() {
        let part = Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), height)).intersect(rect);
        top += height;
        if !part.is_positive() {
            continue;
        }
        let is_folded = slot.is_folded(screen);
        if is_folded {
            screen.draw(ui, part, |figure| {
                figure.heading(part, slot.pane.title(), "");
                figure.text(figure.heading_end(part), Align2::RIGHT_CENTER, "show ⏷", sans(12.5), figure.theme.dim);
            });
        } else {
            show_pane(ui, screen, part, slot, 1.0);
        }
        let title = Rect::from_min_size(part.min, vec2(if is_folded { part.width() } else { 110.0 }, HEADING));
        let fold = ui.interact(title, Id::new(("fold", slot.pane.id())), Sense::click());
        let help = if is_folded { "Click to unfold" } else { "Click to fold away" };
        let fold = fold.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(help);
        screen.on_click(fold, LayoutCommand::Fold(slot.pane.id().into(), !is_folded));
        if !is_folded && Some(index) != last_open {
            borders.push((slot.pane.id().to_owned(), part));
        } else if part.bottom() < rect.bottom() - 2.0 {
            ui.painter().hline(part.x_range(), part.bottom(), (2.0, screen.theme.rule));
        }
    }
    for (id, part) in borders {
        splitter(ui, screen, &id, [part.left_bottom(), part.right_bottom()], |at| at.y - part.top());
    }
}

/// The heights that the user has set come first. The other panes share the rest, and the last takes what is left over.
fn heights(screen: &Screen, rect: Rect, slots: &mut [Slot], folded_height: f32) -> Vec<f32> {
    let open: Vec<usize> = (0..slots.len()).filter(|&index| !slots[index].is_folded(screen)).collect();
    let mut heights = vec![folded_height; slots.len()];
    let mut left = rect.height() - folded_height * (slots.len() - open.len()) as f32;
    let mut sharing = Vec::new();
    for (place, &index) in open.iter().enumerate() {
        let after = open.len() - place - 1;
        match screen.state.settings.sizes.get(slots[index].pane.id()).filter(|_| after > 0) {
            Some(size) => {
                heights[index] = size.min(left - LEAST_HEIGHT * (after + sharing.len()) as f32).max(LEAST_HEIGHT);
                left -= heights[index];
            }
            None => sharing.push(index),
        }
    }
    let wanted = |slot: &mut Slot| slot.pane.height(rect.width(), &slot.input);
    let wants: Vec<f32> = sharing.iter().map(|&index| wanted(&mut slots[index])).collect();
    for ((&index, share), want) in sharing.iter().zip(share_height(left, &wants)).zip(wants) {
        heights[index] = if Some(&index) == sharing.last() { left } else { share.min(want) }.max(FOLDED).round();
        left -= heights[index];
    }
    heights
}

/// Shows the maximized pane, enlarged, if it is among these.
pub fn show_maximized(ui: &Ui, screen: &mut Screen, rect: Rect, slots: &mut [Slot]) -> bool {
    let maximized = screen.state.maximized.as_deref();
    let Some(slot) = slots.iter_mut().find(|slot| Some(slot.pane.id()) == maximized) else { return false };
    let height = slot.pane.height(rect.width(), &slot.input).min(440.0);
    let scale = (rect.width() / 620.0).min(rect.height() / height).clamp(1.0, 2.0);
    // A pane that lines up with the picture gets the whole width.
    let room = Rect::from_min_size(rect.min + vec2(52.0, 0.0), vec2(rect.width() / scale - 52.0 - MARGIN, 1e5));
    slot.input = slot.input.within(room);
    show_pane(ui, screen, rect, slot, scale);
    true
}

fn show_pane(ui: &Ui, screen: &mut Screen, rect: Rect, slot: &mut Slot, scale: f32) {
    let place = TSTransform::new(rect.min.to_vec2() * (1.0 - scale), scale);
    slot.input.density *= scale;
    slot.reserved = (BUTTON + slot.reserved) / scale;
    show_placed(ui, screen, place.inverse() * rect, place, slot);
    maximize_button(ui, screen, pos2(rect.right() - MARGIN - 5.0, rect.top() + HEADING / 2.0 + 2.0), slot.pane.id());
}

/// Shows a pane that is drawn into `rect` and then enlarged into its place, and lets it answer the pointer.
pub fn show_placed(ui: &Ui, screen: &mut Screen, rect: Rect, place: TSTransform, slot: &mut Slot) {
    let body = place * rect.with_min_y(rect.top() + HEADING);
    let response = ui.interact(body, Id::new(slot.pane.id()), Sense::CLICK | Sense::DRAG);
    slot.pane.steer(&gesture(&response, place.inverse()));
    let hotspots = screen.draw_placed(ui, rect, place, |figure| {
        figure.reserved = slot.reserved;
        slot.pane.draw(figure, rect, &slot.input)
    });
    slot.shown = Some(place * rect);
    answer_pointer(ui, screen, response, hotspots, place, slot.before_click.as_ref());
}

/// Shows a pane that can be scrolled, but not folded, maximized or clicked.
pub fn show_in_place(ui: &Ui, screen: &mut Screen, rect: Rect, pane: &mut dyn Pane, input: &Input) {
    let response = ui.interact(rect, ui.id().with(pane.id()), Sense::drag());
    pane.steer(&gesture(&response, TSTransform::IDENTITY));
    screen.draw(ui, rect, |figure| pane.draw(figure, rect, input));
}

/// Shows a pane that has no heading, and so cannot be folded or maximized.
pub fn show_bare(ui: &Ui, screen: &mut Screen, rect: Rect, pane: &mut dyn Pane, input: &Input) {
    let response = ui.interact(rect, Id::new(pane.id()), Sense::click());
    let hotspots = screen.draw(ui, rect, |figure| pane.draw(figure, rect, input));
    answer_pointer(ui, screen, response, hotspots, TSTransform::IDENTITY, None);
}

fn answer_pointer(
    ui: &Ui,
    screen: &mut Screen,
    response: Response,
    hotspots: Vec<Hotspot>,
    place: TSTransform,
    before_click: Option<&Command>,
) {
    let Some(pointer) = response.hover_pos() else { return };
    let Some(hotspot) = hotspots.into_iter().find(|hotspot| (place * hotspot.rect).contains(pointer)) else { return };
    screen.hover.highlight = hotspot.highlight;
    if !hotspot.on_click.is_empty() {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
    }
    if response.clicked() {
        screen.commands.extend(before_click.cloned());
        screen.commands.extend(hotspot.on_click.into_iter().map(Command::Pane));
    }
    if response.double_clicked() {
        screen.commands.extend(hotspot.on_double_click.into_iter().map(Command::Pane));
    }
    if !hotspot.tooltip.is_empty() {
        response.on_hover_text_at_pointer(hotspot.tooltip);
    }
}

fn gesture(response: &Response, into_pane: TSTransform) -> Gesture {
    let origin = response.ctx.input(|input| input.pointer.press_origin());
    let dragged = origin.zip(response.interact_pointer_pos()).map(|(from, to)| [into_pane * from, into_pane * to]);
    Gesture {
        wheel_notches: wheel_notches(response),
        dragged,
        moved: response.drag_delta(),
        pointer: response.hover_pos().map(|at| into_pane * at),
        is_click: response.clicked(),
        is_double_click: response.double_clicked(),
    }
}

pub fn maximize_button(ui: &Ui, screen: &mut Screen, centre: Pos2, id: &str) {
    let is_maximized = screen.state.maximized.as_deref() == Some(id);
    let response =
        ui.interact(Rect::from_center_size(centre, Vec2::splat(BUTTON)), Id::new(("maximize", id)), Sense::click());
    let stroke = (1.3, if response.hovered() || is_maximized { screen.theme.text } else { screen.theme.faint });
    // Two arrows on a diagonal, which point outwards or back in.
    for side in [vec2(1.0, -1.0), vec2(-1.0, 1.0)] {
        let [inner, outer] = [1.5, 5.5].map(|distance| centre + side * distance);
        let (tip, barbs) = if is_maximized { (inner, side * 4.0) } else { (outer, side * -4.0) };
        ui.painter().line_segment([inner, outer], stroke);
        ui.painter().line(vec![tip + vec2(barbs.x, 0.0), tip, tip + vec2(0.0, barbs.y)], stroke);
    }
    let response = response.on_hover_text(if is_maximized { "Back to all panes (Esc)" } else { "Maximize" });
    screen.on_click(response, LayoutCommand::Maximize((!is_maximized).then(|| id.to_owned())));
}
