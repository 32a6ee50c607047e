//! The pseudocode's procedures and the glossary, in the window.

use egui::vec2;

use super::driver::{Desk, Window};
use crate::figure::{Figure, Shape, Theme, color_of};
use crate::panes::{DepthPlot, Focus, Input, Pane};
use crate::run::Registry;
use crate::scene::Source;
use crate::window::Launch;

fn at_step(desk: &Desk, scene: &str, step: usize) -> Window {
    let launch = Launch { source: Some(Source::parse(scene).unwrap()), at: Some(step.into()), ..Launch::default() };
    let mut window = desk.start(Registry::default(), launch);
    window.size = vec2(1280.0, 720.0);
    window.settle();
    window
}

#[test]
fn a_click_unfolds_a_line_with_the_sums_of_the_step_and_another_folds_it() {
    let desk = Desk::new();
    let mut window = at_step(&desk, "pyramid", 33);
    assert!(window.shows("8, 12, 12") && !window.all_text().contains(&"…") && !window.shows("around(box)"));
    window.click("if hidden(cell around p):");
    assert!(window.shows("around(box):") && window.shows("level 4: floor(5/16) = 0"));
    window.press(egui::Key::ArrowRight);
    assert!(window.shows("level 3: floor(9/8) = 1"));
    window.click("if hidden(cell around p):");
    assert!(!window.shows("around(box)"));
}

#[test]
fn a_term_is_explained_once_the_pointer_has_rested_on_it() {
    let desk = Desk::new();
    let mut window = at_step(&desk, "pyramid", 33);
    let title = window.find("Z-pyramid (simple form)").rect;
    for (across, meaning) in [(0.2, "Ever coarser copies"), (0.8, "with no tree over the scene")] {
        window.point_at(title.lerp_inside(vec2(across, 0.5)));
        assert!(!window.shows(meaning));
        window.pause();
        window.wait_for(meaning);
    }
}

#[test]
fn each_name_in_the_depth_plot_is_nearest_to_its_own_line() {
    let desk = Desk::new();
    let window = at_step(&desk, "blackboard", 47);
    let replay = &window.state().playback.first.replay;
    let focus = Focus::default();
    let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, vec2(620.0, 130.0));
    let mut figure = Figure::new(Theme::of(true), rect);
    DepthPlot.draw(&mut figure, rect, &Input::new(replay, &focus, rect.with_max_y(500.0).shrink2(vec2(50.0, 0.0))));
    let point = |at: egui::Pos2| glam::dvec2(at.x.into(), at.y.into());
    let distance = |from: egui::Pos2, face: u32| {
        let lines = figure.shapes.iter().filter_map(|shape| match shape {
            Shape::Line([a, b], pen) if pen.color == color_of(replay.viewpoint.scene.face_color(face)) => {
                Some(crate::scene::distance_to_segment(point(from), point(*a), point(*b)))
            }
            _ => None,
        });
        lines.fold(f64::MAX, f64::min)
    };
    for (name, own, other) in [("A", 0, 1), ("B", 1, 0)] {
        let is_name =
            |shape: &Shape| if let Shape::Text { at, text, .. } = shape { (text == name).then_some(*at) } else { None };
        let at = figure.shapes.iter().find_map(is_name).unwrap();
        assert!(distance(at, own) + 8.0 < distance(at, other), "{name}");
    }
}

#[test]
fn asking_for_the_building_opens_at_its_first_step() {
    let desk = Desk::new();
    let mut window = at_step(&desk, "octants", 137);
    window.click("Options (1)");
    window.click("shown");
    window.wait_for("The root holds 61 faces");
    assert!(window.shows("split(node):"));
}
