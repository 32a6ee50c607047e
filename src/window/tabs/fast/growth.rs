//! The outcome of a sweep: the curves, and where one passes another.

use egui::{Pos2, RichText, Sense, Ui, vec2};

use crate::bench::sweep::Growth;
use crate::charts::{growth, label, quoted_title};
use crate::text::{count, millis};
use crate::window::state::{PLAN, SweepRun};
use crate::window::widgets::Screen;
use crate::window::widgets::controls::caption;

pub fn show(ui: &mut Ui, screen: &mut Screen, run: &SweepRun) {
    let theme = screen.theme;
    if let Some(sweep) = run.growth.as_ref().filter(|sweep| !sweep.amounts.is_empty()) {
        let height = (0.42 * ui.ctx().screen_rect().height()).max(220.0) + growth::key_height(sweep);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let places = screen.draw(ui, rect, |figure| growth::draw(figure, rect, sweep));
        if let Some(text) = response.hover_pos().and_then(|pointer| details(sweep, &places, pointer)) {
            response.on_hover_text_at_pointer(text);
        }
        if run.is_complete {
            for finding in sweep.findings(quoted_title) {
                ui.label(RichText::new(finding).size(14.0));
            }
        }
        for note in sweep.notes(quoted_title) {
            caption(ui, &theme, note);
        }
        let method = format!("A point is the median of {} frames, and its upright line their range.", PLAN.runs);
        caption(ui, &theme, format!("{} {method}", sweep.axis.method()));
    }
    if let Some(cause) = &run.failure {
        ui.colored_label(theme.error, format!("This cannot be timed: {cause}."));
    } else if !run.is_complete && !run.is_running() {
        caption(ui, &theme, "Cancelled before its end.");
    }
}

/// About the point nearest to the pointer.
fn details(sweep: &Growth, places: &[Vec<Pos2>], pointer: Pos2) -> Option<String> {
    let mut points = Vec::new();
    for (curve, places) in sweep.curves.iter().zip(places) {
        points.extend(places.iter().enumerate().map(|(point, place)| (place.distance(pointer), curve, point)));
    }
    let (_, curve, point) = points.into_iter().filter(|it| it.0 < 60.0).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let spread = curve.frame_ms[point];
    let [median, least, most] = [spread.median, spread.min, spread.max].map(millis);
    let amount = count(sweep.amounts[point]);
    Some(format!("{}\n{}: {amount}\n{median} ({least} to {most})", label(&curve.algorithm), sweep.axis.unit()))
}
