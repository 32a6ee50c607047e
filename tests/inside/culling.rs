//! Culling in the window: the flat pyramid, the tree, the summary, and walking through a scene.

use egui::{Key, Pos2, Rect, vec2};

use super::driver::{Desk, Window};
use crate::figure::{Figure, Shape, Theme};
use crate::panes::{Focus, Input, Pane, Picture, PyramidPane, side_panes};
use crate::replay::Replay;
use crate::run::Orbit;
use crate::window::TabId;
use crate::window::commands::StepCommand;

fn replay(window: &Window) -> &Replay {
    &window.state().playback.first.replay
}

fn go(window: &mut Window, position: &str) {
    window.app.send(StepCommand::GoInto(position.parse().unwrap()));
    window.settle();
}

/// The shapes of a pane at the window's step.
fn shapes(window: &Window, pane: &mut dyn Pane, focus: Focus, motion: f32) -> Vec<Shape> {
    let room = Rect::from_min_size(Pos2::ZERO, vec2(480.0, 400.0));
    let mut figure = Figure::new(Theme::DARK, room.expand(40.0));
    pane.draw(&mut figure, room, &Input::new(replay(window), &focus, room).moving(motion));
    figure.shapes
}

fn dashed_lines(shapes: &[Shape]) -> usize {
    shapes.iter().filter(|shape| matches!(shape, Shape::Line(_, pen) if pen.dashed)).count()
}

fn slanted_lines(shapes: &[Shape]) -> usize {
    let is_slanted =
        |[from, to]: &[Pos2; 2]| (from.x - to.x).abs() > 1.0 && (from.x - to.x + from.y - to.y).abs() < 0.01;
    shapes.iter().filter(|shape| matches!(shape, Shape::Line(ends, _) if is_slanted(ends))).count()
}

#[test]
fn a_cull_shows_all_its_numbers_at_both_sizes() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    go(&mut window, "137");
    for size in [vec2(1440.0, 900.0), vec2(1280.0, 720.0)] {
        window.size = size;
        window.settle();
        for part in [
            "farthest of 2, 3, 2, 3 =",
            "3 < nearest 9: hidden",
            "farthest of 3, 4, 3, 4 =",
            "4 < nearest 9: hidden",
            "far top left · nearest 9",
            "18 faces",
            "3, 4",
            "far bottom right",
        ] {
            assert!(window.shows(part), "{part} at {size}");
        }
        let right = window.picture().unwrap().right();
        let is_depth = |text: &str| ["2", "3", "4", "7", "∞"].contains(&text);
        let in_pyramid = window.texts.iter().filter(|text| text.rect.left() > right + 20.0 && is_depth(&text.text));
        assert_eq!(in_pyramid.count(), 64 + 16 + 4 + 1);
    }
}

#[test]
fn a_mark_means_the_same_in_an_opened_level_and_goes_once_its_test_is_over() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    go(&mut window, "137");
    let level = |window: &Window, level: u8| {
        shapes(window, &mut Picture::default(), Focus { level: Some(level), ..Focus::default() }, 1.0)
    };
    assert!(dashed_lines(&level(&window, 2)) == 0 && slanted_lines(&level(&window, 2)) > 0);
    assert!(dashed_lines(&level(&window, 3)) == 8 && slanted_lines(&level(&window, 3)) == 0);

    let marks = |window: &Window| {
        let picture = shapes(window, &mut Picture::default(), Focus::default(), 1.0);
        [dashed_lines(&picture), dashed_lines(&shapes(window, &mut PyramidPane::new(""), Focus::default(), 1.0))]
    };
    go(&mut window, "13");
    assert!(marks(&window).iter().all(|&lines| lines >= 16));
    for after_the_test in ["14", "74"] {
        go(&mut window, after_the_test);
        assert_eq!(marks(&window), [0, 0]);
    }
}

#[test]
fn an_update_is_walked_cell_by_cell_and_climbs_with_motion() {
    let desk = Desk::new();
    let mut window = desk.step("pyramid");
    go(&mut window, "23");
    let empty_cells = |motion: f32| {
        let shapes = shapes(&window, &mut PyramidPane::new(""), Focus::default(), motion);
        shapes.iter().filter(|shape| matches!(shape, Shape::Text { text, .. } if text == "∞")).count()
    };
    assert_eq!([0.0, 0.5, 0.7, 1.0].map(empty_cells), [85, 85 - 48, 85 - 60, 85 - 62]);

    window.type_text("i");
    window.press(Key::ArrowRight);
    assert!(window.shows("cell 2 of 62") && window.shows("farthest of 3, 4, 3, 4 =") && !window.shows("stored"));
    window.type_text("u");
    assert_eq!(replay(&window).position(), 23.into());
}

#[test]
fn the_tree_is_linked_both_ways_and_a_click_goes_to_a_node_s_step() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    go(&mut window, "137");
    let pointed = |window: &Window| {
        window.state().focus.pointed_node(replay(window)).map(|place| replay(window).node_name(place))
    };
    let times = |window: &Window, name: &str| window.texts.iter().filter(|text| text.text == name).count();
    let row = |window: &Window, name: &str| {
        window
            .texts
            .iter()
            .filter(|text| text.text == name)
            .map(|text| text.rect.center())
            .max_by(|a, b| a.x.total_cmp(&b.x))
            .unwrap()
    };

    let before = times(&window, "far top right");
    window.point_at(row(&window, "far bottom left"));
    window.point_at(window.find("still to come").rect.center() - vec2(0.0, 28.0));
    window.settle();
    assert_eq!(pointed(&window).unwrap(), "far top right");
    assert_eq!(times(&window, "far top right"), before + 2, "it is named in the picture and from outside");

    window.point_at(window.pixel(12, 10));
    window.settle();
    assert_eq!(pointed(&window).unwrap(), "far bottom right");

    let outside = window.find("From outside").rect.left_bottom();
    let mut found = Vec::new();
    for point in (1..14_u8).flat_map(|y| (0..14_u8).map(move |x| outside + 20.0 * vec2(x.into(), y.into()))) {
        window.point_at(point);
        found.extend(pointed(&window));
    }
    assert!(["root", "far top left"].iter().all(|name| found.contains(&(*name).to_owned())), "{found:?}");

    let fate = window.find("outside").rect.center();
    window.click_at(fate);
    assert_eq!(replay(&window).at(), 113);
}

#[test]
fn the_office_s_tree_unfolds_only_where_it_matters() {
    let desk = Desk::new();
    let mut window = desk.step("office");
    let fates = |window: &Window| {
        window.texts.iter().filter(|text| ["opened", "culled", "still to come"].contains(&&text.text[..])).count()
    };
    assert!(window.shows("BVH (full form)") && window.shows("144,046,848"));
    let before = fates(&window);
    assert!(before < 8);
    let row = window.find("135,573,504").rect.center().y - 3.0 * 20.0;
    let name =
        window.texts.iter().find(|text| text.text == "near left" && (text.rect.center().y - row).abs() < 8.0).unwrap();
    window.click_at(name.rect.left_center() - vec2(31.0, 0.0));
    assert!(fates(&window) > before);
    assert_eq!(replay(&window).at(), 294_006);
}

#[test]
fn the_outside_view_that_is_kept_from_step_to_step_is_that_of_the_present_step() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    let fresh = |window: &Window| side_panes(replay(window)).pop().unwrap().1;
    let mut kept = fresh(&window);
    assert_eq!(kept.id(), "outside");
    let pixels = |window: &Window, pane: &mut dyn Pane| {
        shapes(window, pane, Focus::default(), 1.0).into_iter().find_map(|shape| match shape {
            Shape::Image { image, .. } => Some(image.pixels.clone()),
            _ => None,
        })
    };
    for step in (110..=167).chain([137, 20, 138]) {
        window.app.send(StepCommand::GoInto(step.into()));
        window.frame();
        assert!(pixels(&window, &mut *kept).unwrap() == pixels(&window, &mut *fresh(&window)).unwrap(), "{step}");
    }
}

#[test]
fn the_button_goes_from_cull_to_cull_and_the_end_has_a_summary() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    window.press(Key::Home);
    for step in [137, 145, 150, 150] {
        window.click("Next cull");
        assert_eq!(replay(&window).at(), step);
    }
    window.type_text("K");
    assert!(replay(&window).at() == 145 && !window.shows("Summary"));
    window.press(Key::End);
    window.settle();
    assert!(window.shows("Summary") && window.shows("It saves 42 of 61") && replay(&window).at() == 167);

    for (scene, button) in [
        ("pyramid", "Next rejection"),
        ("emblem", "Next split"),
        ("pierce", "Next piercing"),
        ("first", "Next failed test"),
    ] {
        assert!(desk.step(scene).shows(button), "{scene}");
    }
}

#[test]
fn the_keys_walk_through_the_doorway_in_step_and_in_fast() {
    let desk = Desk::new();
    for tab in [TabId::Step, TabId::Fast] {
        let mut window = desk.open(crate::scene::Source::parse("doorway").unwrap(), tab);
        let camera = |window: &Window| *window.state().viewpoint.view().camera();
        let start = camera(&window);
        window.type_text("w");
        window.press(Key::ArrowRight);
        window.press(Key::ArrowRight);
        let turned = camera(&window);
        assert!(
            turned.eye.abs_diff_eq(start.eye, 1e-4) && (turned.target - start.target).dot(start.axes().x_axis) > 0.5
        );

        window.type_text("WWWWWWWWWWsd");
        let inside = camera(&window);
        assert!(inside.eye.z < -0.4 && (inside.eye.y - start.eye.y).abs() < 1e-3, "{}", inside.eye);
        window.type_text("e");
        assert!(camera(&window).eye.y > inside.eye.y + 0.1 && window.state().tab == tab);

        let orbit = window.state().viewpoint.orbit;
        assert_eq!(orbit.to_string().parse::<Orbit>(), Ok(orbit));
        window.press(Key::Escape);
        window.type_text("e");
        assert_eq!(window.state().tab, TabId::Edit);
    }
}
