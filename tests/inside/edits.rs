//! Typing, drawing, dragging and undoing.

use egui::{Key, PointerButton};

use super::driver::{Desk, SCENE, assert_depths, depths};

const TRIANGLE: [(u16, u16); 3] = [(2, 10), (2, 14), (8, 14)];
const ANOTHER: [(u16, u16); 3] = [(12, 10), (12, 14), (20, 14)];

#[test]
fn ctrl_s_in_a_field_saves_what_was_typed() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "4.5");
    window.ctrl('s');
    assert_depths(&desk.read("scene.ron"), &[("A", 4.5), ("B", 6.0)]);

    window.click_field("Name");
    window.replace_text("roo");
    window.ctrl('s');
    window.type_text("f");
    window.ctrl('s');
    assert_depths(&desk.read("scene.ron"), &[("roof", 4.5), ("B", 6.0)]);
    assert!(desk.read("scene.ron").contains("// This comment is to stay."));
}

#[test]
fn closing_asks_about_a_value_that_is_still_being_typed() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "8");
    window.ctrl('q');
    assert!(window.shows("Save your edits?") && !window.state().has_quit);
    window.press(Key::Enter);
    assert!(window.state().has_quit);
    assert_depths(&desk.read("scene.ron"), &[("A", 8.0), ("B", 6.0)]);
    assert!(desk.recovery_copies().is_empty());
}

#[test]
fn a_typed_value_stays_with_its_polygon() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "9");
    window.click_polygon("B");
    assert_depths(&window.scene_text(), &[("A", 9.0), ("B", 6.0)]);

    window.click_field("Depth");
    window.type_text("2,5");
    window.click_pixels(&[(3, 3)]);
    assert_depths(&window.scene_text(), &[("A", 9.0), ("B", 2.5)]);
}

#[test]
fn a_typed_value_is_one_undo_step_and_esc_takes_it_back() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "12.25");
    window.press(Key::Escape);
    assert_eq!(window.scene_text(), SCENE);
    window.ctrl('y');
    assert_depths(&window.scene_text(), &[("A", 12.25), ("B", 6.0)]);
    window.ctrl('z');

    window.set_depth("A", "12.25");
    window.press(Key::Enter);
    window.ctrl('z');
    assert_eq!(window.scene_text(), SCENE);
    window.ctrl('Z');
    assert_depths(&window.scene_text(), &[("A", 12.25), ("B", 6.0)]);
}

#[test]
fn a_tilt_that_would_turn_a_polygon_edge_on_is_not_taken() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.click_polygon("A");
    window.click_field("Tilt x, y");
    window.replace_text("1e6");
    assert!(window.shows("Not taken") && window.scene_text() == SCENE);
}

#[test]
fn a_double_click_removes_one_expectation() {
    let desk = Desk::new();
    desk.write(
        "scene.ron",
        &SCENE.replace("cameras:", "expect: [Empty(pixel: (0, 0)), Empty(pixel: (0, 1))], cameras:"),
    );
    let mut window = desk.edit();
    window.click("Empty at 0, 0");
    let button = window.find("Delete").rect.center();
    window.click_at(button);
    window.tap(button);
    assert_eq!(window.state().document.scene().file.expect.len(), 1);
}

#[test]
fn looking_at_a_field_is_no_edit() {
    let desk = Desk::new();
    desk.write("scene.ron", &SCENE.replace("-3)", "-3.14159)"));
    let mut window = desk.edit();
    window.set_depth("A", "");
    window.press(Key::Enter);
    window.click_polygon("B");
    assert!(!window.state().document.is_edited());
}

#[test]
fn undo_while_drawing_takes_back_a_vertex_and_redo_brings_it_again() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.type_text("p");
    window.click_pixels(&TRIANGLE);
    window.press(Key::Enter);
    let with_triangle = window.scene_text();
    assert_eq!(depths(&with_triangle).len(), 3);

    window.type_text("p");
    window.click_pixels(&ANOTHER[..2]);
    window.ctrl('z');
    assert_eq!((window.scene_text(), window.state().document.outline().len()), (with_triangle.clone(), 1));
    window.ctrl('y');
    window.click_pixels(&ANOTHER[2..]);
    window.press(Key::Enter);
    assert_eq!(depths(&window.scene_text()).len(), 4);
    window.ctrl('z');
    assert_eq!(window.scene_text(), with_triangle);
}

#[test]
fn a_drawing_that_was_given_up_comes_back_with_undo() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.type_text("p");
    window.click_pixels(&TRIANGLE);
    window.press(Key::Escape);
    assert!(!window.state().document.is_edited());
    window.ctrl('z');
    assert_eq!(window.state().document.outline().len(), 3);
}

#[test]
fn saving_or_closing_finishes_the_polygon_in_hand() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.type_text("p");
    window.click_pixels(&TRIANGLE);
    window.ctrl('s');
    assert_eq!(depths(&desk.read("scene.ron")).len(), 3);

    window.type_text("p");
    window.click_pixels(&ANOTHER);
    window.ctrl('q');
    assert!(window.shows("Saving finishes the polygon"));
    window.click("Save");
    assert_eq!(depths(&desk.read("scene.ron")).len(), 4);
}

#[test]
fn two_vertices_that_cannot_be_saved_wait_in_a_recovery_copy() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.type_text("p");
    window.click_pixels(&TRIANGLE[..2]);
    window.ctrl('q');
    window.click("Save");
    assert!(window.state().has_quit);
    drop(window);

    let mut window = desk.edit();
    window.click("Restore");
    window.settle();
    window.click_pixels(&TRIANGLE[2..]);
    window.press(Key::Enter);
    assert_eq!(depths(&window.scene_text()).len(), 3);
}

#[test]
fn a_drag_is_one_undo_step() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.drag(PointerButton::Primary, window.pixel(3, 3), window.pixel(5, 11));
    assert_eq!(window.state().document.scene().file.polygons[0].vertices()[0].to_array(), [3.0, 9.0, 3.0]);
    window.ctrl('z');
    assert_eq!(window.scene_text(), SCENE);
}

#[test]
fn a_wall_is_added_typed_and_turned_on_the_floor_plan() {
    let desk = Desk::new();
    let text = "Scene(size: (40, 20), polygons: [(wall: [(1, 2), (5, 2)])])";
    desk.write("scene.ron", text);
    let mut window = desk.edit();
    assert!(window.shows("From above"));
    window.click("Add ⏷");
    window.click("wall");
    assert!(window.scene_text().contains("wall: [(2, 3), (4, 3)]"));
    // The number is still being typed when the button is pressed.
    window.click_field("To");
    window.replace_text("7");
    window.click("Swap ends");
    window.ctrl('s');
    assert!(desk.read("scene.ron").contains("wall: [(7, 3), (2, 3)]"));
    for _ in 0..3 {
        window.ctrl('z');
    }
    assert_eq!(window.scene_text(), text);
}

#[test]
fn a_wall_s_numbers_can_be_typed_in_any_order() {
    let desk = Desk::new();
    desk.write("scene.ron", "Scene(size: (40, 20), polygons: [(wall: [(4, 9), (6, 9)])])");
    let mut window = desk.edit();
    window.click_polygon("A");
    // After the first number, both ends are (6, 9).
    for (field, x) in [("From", "6"), ("To", "9")] {
        window.click_field(field);
        window.replace_text(x);
    }
    assert!(window.scene_text().contains("wall: [(6, 9), (9, 9)]"));
}

#[test]
fn the_floor_plan_stays_when_a_vertex_of_a_slanting_wall_is_rounded() {
    let desk = Desk::new();
    let vertices = "[(8, 3, 0), (6, 7, 0), (6, 7, 2), (7.483984, 4.03203, 4.14251)]";
    desk.write("scene.ron", &format!("Scene(size: (40, 20), cameras: [Plan], polygons: [(points: {vertices})])"));
    assert!(desk.edit().shows("From above"));
}

#[test]
fn the_first_wall_stands_where_the_camera_looks() {
    for (camera, wall) in [("Plan(eye: (5, 4), target: (5, 9))", "wall: [(4, 9), (6, 9)]"), ("Plan", "wall: [")] {
        let desk = Desk::new();
        desk.write("scene.ron", &format!("Scene(size: (40, 20), cameras: [{camera}])"));
        let mut window = desk.edit();
        window.click("Add ⏷");
        window.click("wall");
        assert!(window.scene_text().contains(wall), "{}", window.scene_text());
    }
}

#[test]
fn a_value_that_is_refused_or_taken_back_costs_no_redo() {
    let desk = Desk::new();
    let mut window = desk.edit();
    window.set_depth("A", "9");
    window.ctrl('z');
    window.click_field("Name");
    window.replace_text("C");
    window.replace_text("B");
    window.press(Key::Enter);
    window.set_depth("B", "1");
    window.press(Key::Escape);
    window.ctrl('y');
    window.ctrl('y');
    assert_depths(&window.scene_text(), &[("A", 9.0), ("B", 6.0)]);
}
