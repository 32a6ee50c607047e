//! Scenes in space: adding things, dragging handles, and the fields.

use egui::{Key, PointerButton, Pos2};
use glam::{DVec3, dvec3};

use super::driver::{Desk, Window};
use crate::run::Viewpoint;
use crate::scene::{Blank, CameraEntry, Element, Expect, Placement, Scene, Source, builtin_models};
use crate::window::TabId;
use crate::window::commands::{Addition, EditCommand, ViewCommand};
use crate::window::state::Grip;

const BOX: &str = r#"Scene(size: (64, 48), cameras: [Perspective(name: "front", eye: (0, 0, 0), target: (0, 0, -6))],
    polygons: [(points: [(-3, -1, -8), (-1, -1, -8), (-1, 1, -8), (-3, 1, -8)])],
    models: [(path: "builtin:box", translate: (1, -1, -6))])"#;

fn open(desk: &Desk, text: &str) -> Window {
    desk.write("scene.ron", text);
    desk.edit()
}

fn scene(window: &Window) -> &Scene {
    window.state().document.scene()
}

fn place(window: &Window, point: DVec3) -> Pos2 {
    let view = &window.state().editor.overview.frames.frame.as_ref().unwrap().view;
    window.in_overview(crate::panes::aside::position_of(view, point).unwrap())
}

fn drag(window: &mut Window, from: Pos2, to: Pos2) {
    window.drag(PointerButton::Primary, from, to);
    window.settle();
}

fn add(window: &mut Window, item: &str) {
    window.click("Add ⏷");
    window.click(item);
    window.settle();
}

fn type_into(window: &mut Window, field: &str, text: &str) {
    window.click_field(field);
    window.replace_text(text);
    window.press(Key::Enter);
    window.settle();
}

#[test]
fn whatever_is_added_lands_where_it_is_seen_and_hides_nothing_whole() {
    for blank in [Blank::Space, Blank::Paper] {
        let mut window = Desk::new().open(Source::Untitled(blank), TabId::Edit);
        let all_show = |window: &Window, count: usize| {
            let state = window.state();
            let scene = &state.viewpoint.scene;
            let picture = state.registry.reference(&scene.world).render(&Viewpoint::of(scene.clone()).view()).unwrap();
            let shown: Vec<_> = picture.samples().iter().filter_map(|it| Some(scene.object_name(it.face()?))).collect();
            let names: Vec<_> = scene.file.object_names().collect();
            let pixels = |name: &String| shown.iter().filter(|it| *it == name).count();
            assert!(names.len() == count && names.iter().all(|name| pixels(name) > 15), "{}", scene.text);
        };
        for (item, count) in ["box", "box", "sphere", "plane", "triangle"].into_iter().zip(1..) {
            add(&mut window, item);
            all_show(&window, count);
        }
        window.click("Duplicate");
        all_show(&window, 6);
        while !window.state().document.undo_steps().is_empty() {
            window.ctrl('z');
        }
        for name in builtin_models() {
            window.app.send(EditCommand::Add(Addition::Model(format!("builtin:{name}"))));
            all_show(&window, 1);
            window.ctrl('z');
        }
    }
}

#[test]
fn a_new_object_goes_in_front_of_a_wall_that_fills_the_picture() {
    let wall = "(points: [(-9, -9, -3), (9, -9, -3), (9, 9, -3), (-9, 9, -3)])";
    let mut window = open(
        &Desk::new(),
        &format!("(cameras: [Perspective(eye: (0, 0, 0), target: (0, 0, -6))], polygons: [{wall}])"),
    );
    add(&mut window, "sphere");
    assert!(scene(&window).model_bounds(0).unwrap().min.z > -3.0);
    window.type_text("p");
    window.click_pixels(&[(20, 20), (20, 150), (150, 20)]);
    window.press(Key::Enter);
    assert!(scene(&window).file.polygons[1].vertices()[0].z > -3.0);
}

#[test]
fn handles_move_rotate_and_scale_a_model_to_round_numbers_each_in_one_undo_step() {
    let desk = Desk::new();
    let text = BOX.replace("builtin:box", "builtin:cylinder");
    let mut window = open(&desk, &text);
    let placement = |window: &Window| scene(window).file.models[0].placement();
    let knob = |window: &Window, grip| window.handles().into_iter().find(|it| it.0 == grip).unwrap().1;
    let start = placement(&window);
    let middle = start.translate;
    window.click_at(place(&window, middle));
    assert_eq!(window.state().editor.chosen(), Some(Element::Model(0)));

    for axis in 0..3 {
        let from = knob(&window, Grip::Axis(axis))[0];
        let way = place(&window, middle + DVec3::AXES[axis] * 0.52) - place(&window, middle);
        drag(&mut window, from, from + way);
        assert_eq!(placement(&window), Placement { translate: start.translate + DVec3::AXES[axis] * 0.5, ..start });
        window.ctrl('z');
        window.settle();
    }
    window.click("Rotate");
    let ring = knob(&window, Grip::Axis(1));
    drag(&mut window, ring[6], ring[10]);
    assert_eq!(placement(&window), Placement { rotate: DVec3::Y * 30.0, ..start });
    window.ctrl('z');

    window.click("Scale");
    let [origin, end] = [place(&window, start.translate), knob(&window, Grip::Axis(1))[1]];
    drag(&mut window, end, end + (end - origin) * 0.5);
    assert_eq!(placement(&window), Placement { scale: dvec3(1.0, 1.5, 1.0), ..start });
    window.ctrl('z');
    assert_eq!(window.scene_text(), text);

    // A box has its origin at a corner, and yet turns about its middle.
    let mut window = open(&Desk::new(), BOX);
    window.click_polygon("box");
    window.click("Rotate");
    let ring = knob(&window, Grip::Axis(1));
    drag(&mut window, ring[6], ring[18]);
    assert_eq!(placement(&window), Placement { rotate: DVec3::Y * 90.0, translate: dvec3(1.0, -1.0, -5.0), ..start });
}

#[test]
fn a_vertex_stays_in_its_plane_and_a_camera_is_aimed_by_its_eye_and_its_target() {
    let desk = Desk::new();
    let mut window = open(&desk, BOX);
    window.click_at(place(&window, dvec3(-2.0, 0.0, -8.0)));
    let [from, to] = [dvec3(-3.0, 1.0, -8.0), dvec3(-3.51, 1.62, -8.0)].map(|point| place(&window, point));
    drag(&mut window, from, to);
    assert!(window.scene_text().contains("(-1, 1, -8), (-3.5, 1.6, -8)]"), "{}", window.scene_text());

    for (from, to) in [(DVec3::ZERO, dvec3(1.0, 0.0, -1.0)), (dvec3(0.0, 0.0, -6.0), dvec3(-0.5, 0.0, -5.0))] {
        let [from, to] = [from, to].map(|point| place(&window, point));
        drag(&mut window, from, to);
    }
    assert!(window.scene_text().contains("eye: (1, 0, -1), target: (-0.5, 0, -5)"), "{}", window.scene_text());

    window.drag(PointerButton::Secondary, window.pixel(30, 20), window.pixel(40, 25));
    let orbited = window.state().viewpoint.view().camera().eye;
    window.click("Aim it so");
    let eye = scene(&window).camera(0, (64, 48)).eye;
    assert!(eye.distance(orbited) < 0.1 && eye.y > 0.5 && scene(&window).camera_names() == ["front"]);
    add(&mut window, "square");
    let square = scene(&window).file.polygons[1].vertices();
    assert!(square.iter().all(|vertex| (vertex * 10.0).abs_diff_eq((vertex * 10.0).round(), 1e-9)), "{square:?}");
    assert!((square[0] + square[2]).abs_diff_eq(square[1] + square[3], 1e-9));
}

#[test]
fn a_fitted_camera_becomes_a_perspective_one_when_its_eye_is_dragged() {
    let mut window = open(&Desk::new(), r#"(models: [(path: "builtin:box")])"#);
    let eye = place(&window, window.state().viewpoint.view().camera().eye);
    drag(&mut window, eye, eye + egui::vec2(30.0, 0.0));
    assert!(matches!(scene(&window).file.cameras[..], [CameraEntry::Perspective { .. }]));
}

#[test]
fn the_fields_of_the_scene_a_camera_a_model_and_an_expectation_are_saved() {
    let desk = Desk::new();
    let mut window = open(&desk, BOX);
    for (field, text) in [("Title", "Mine"), ("About", "A \"box\""), ("Size", "80"), ("Background", "#010203")] {
        type_into(&mut window, field, text);
    }
    window.click("the usual one");
    window.click("interval");
    window.click("Cull back faces");

    add(&mut window, "A perspective camera");
    type_into(&mut window, "Name", "side");
    window.click("Perspective");
    window.click("Orthographic");
    type_into(&mut window, "Height", "7");
    window.click("Earlier");
    window.click_polygon("front");
    window.click("Delete");

    window.click_polygon("box");
    window.click("Stretch, copies and path");
    for (field, text) in
        [("Name", "crate"), ("Colour", "#aabbcc"), ("Copies", "3"), ("Path", "builtin:cone"), ("Detail", "5")]
    {
        type_into(&mut window, field, text);
    }
    add(&mut window, "crate is hidden");
    window.click("Hidden");
    window.click("Culled");
    window.click("the scene's");
    window.click("hiz-basic");
    window.ctrl('s');

    let saved = scene(&window).with_text(&Source::NEW, &desk.read("scene.ron")).unwrap();
    let file = &saved.file;
    assert_eq!(
        (&*saved.title, &*saved.about, saved.size, saved.background.0),
        ("Mine", "A \"box\"", (80, 48), [1, 2, 3])
    );
    assert_eq!((saved.algorithm.as_deref(), saved.cull_back_faces), (Some("interval"), true));
    assert!(matches!(&file.cameras[..], [CameraEntry::Orthographic { height: Some(7.0), .. }]));
    assert_eq!((saved.camera_names(), saved.world.face_count()), (vec!["side".to_owned()], 1 + 3 * 6));
    assert_eq!(saved.face_color(1).0, [0xaa, 0xbb, 0xcc]);
    assert_eq!(file.expect, [Expect::Culled { name: "crate".into(), algorithm: Some("hiz-basic".into()) }]);
}

#[test]
fn a_vertex_is_stored_where_it_is_drawn_whatever_size_another_tab_had() {
    let mut window = Desk::new().open(Source::NEW, TabId::Step);
    window.app.send(ViewCommand::ShowTab(TabId::Step));
    window.app.send(ViewCommand::Size((24, 16)));
    window.type_text("ep");
    window.settle();
    window.click_pixels(&[(20, 8), (4, 8), (4, 14)]);
    window.press(Key::Enter);
    assert!(window.state().viewpoint.size == (48, 32) && window.scene_text().contains("(20.5, 8.5,"));
}

#[test]
fn new_offers_both_kinds_and_a_large_solid_arrives_later() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.ctrl('n');
    window.click("A scene in space");
    window.settle();
    add(&mut window, "plane");
    type_into(&mut window, "Detail", "200");
    assert_eq!(scene(&window).world.face_count(), 40_000);
    drop(window);

    let mut window = desk.edit();
    window.click("Restore");
    window.settle();
    assert!(scene(&window).world.face_count() == 40_000 && !window.state().document.is_changed_outside());
}
