//! Files as a browser hands them over, files that are chosen together, and a path that is typed.

use egui::Key;

use super::driver::{Desk, Window, depths};
use crate::scene::{Blank, Source};
use crate::window::TabId;
use crate::window::commands::FileCommand;

const SQUARE: &str = "mtllib paint.mtl\nusemtl wall\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n";
const GREEN: &str = "newmtl wall\nKd 0 1 0\n";

fn hand(window: &mut Window, files: &[(&str, &str)]) {
    let files = files.iter().map(|(name, text)| ((*name).to_owned(), text.as_bytes().into()));
    window.app.send(FileCommand::Take(files.collect(), None));
    window.settle();
}

fn names(window: &Window) -> Vec<String> {
    window.state().document.scene().file.object_names().collect()
}

#[test]
fn materials_and_models_may_come_after_what_names_them() {
    let mut window = Desk::new().step("first");
    hand(&mut window, &[("paint.mtl", GREEN)]);
    assert!(window.shows("paint.mtl belongs to a model"));
    hand(&mut window, &[("square.obj", SQUARE)]);
    hand(&mut window, &[("paint.mtl", GREEN)]);
    assert_eq!((window.state().document.scene().face_color(0).0, window.state().trouble()), ([0, 255, 0], None));

    hand(&mut window, &[("both.ron", r#"(models: [(path: "other.obj", name: "late")])"#)]);
    hand(&mut window, &[("other.obj", SQUARE)]);
    assert_eq!(names(&window), ["late"]);
}

#[test]
fn no_file_that_is_chosen_with_another_is_dropped_in_silence() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    hand(&mut window, &[("a.ron", "(cameras: [Pixels])"), ("b.ron", "()"), ("c.obj", SQUARE)]);
    assert!(window.shows("Not opened, since it does not use them: b.ron and c.obj"));
    hand(&mut window, &[("a.obj", SQUARE), ("paint.mtl", GREEN), ("b.obj", SQUARE)]);
    let scene = window.state().document.scene();
    assert!(names(&window) == ["a", "b"] && scene.model_bounds(0) != scene.model_bounds(1));

    let desk = Desk::new();
    let mut window = desk.step("first");
    for name in ["c.obj", "d.obj"] {
        desk.write(name, SQUARE);
    }
    window.app.send(FileCommand::OpenAll(vec![desk.path("c.obj"), desk.path("d.obj")]));
    window.settle();
    assert_eq!((names(&window), window.state().document.scene().world.face_count()), (vec!["c".into(), "d".into()], 2));
}

#[test]
fn a_page_adds_a_model_file_to_a_new_scene() {
    let mut window = Desk::new().open(Source::Untitled(Blank::Space), TabId::Edit);
    window.app.state.editor.awaits_model = true;
    hand(&mut window, &[("square.obj", SQUARE), ("paint.mtl", GREEN)]);
    let document = &window.state().document;
    assert!(document.scene().face_color(0).0 == [0, 255, 0] && document.is_edited() && !document.is_changed_outside());
}

#[test]
fn edits_that_a_link_brings_back_are_still_unsaved_and_leave_no_older_copy() {
    let desk = Desk::new();
    let draw = |window: &mut Window, x: u16| {
        window.type_text("p");
        window.click_pixels(&[(x, 2), (x, 9), (x + 6, 9)]);
        window.press(Key::Enter);
    };
    let mut window = desk.open(Source::NEW, TabId::Edit);
    draw(&mut window, 2);
    let link = Source::lone("untitled.ron", window.scene_text().as_bytes());
    drop(window);

    let mut window = desk.open(link, TabId::Edit);
    assert!(window.state().document.is_unsaved() && window.state().dialog.is_none());
    draw(&mut window, 12);
    let copies = desk.recovery_copies();
    assert!(copies.len() == 1 && depths(copies[0]["text"].as_str().unwrap()).len() == 2);
}

#[test]
fn a_path_that_is_typed_into_the_file_dialog_is_opened() {
    let desk = Desk::new();
    desk.write("my square.obj", SQUARE);
    let mut window = desk.edit();
    window.ctrl('o');
    window.type_text("nothing.ron\n");
    assert!(window.shows("There is no such file"));
    window.press(Key::Escape);
    for path in [desk.path("my square.obj").display().to_string(), "scene.ron".into()] {
        window.ctrl('o');
        window.type_text(&format!("{path}\n"));
        window.settle();
        assert!(path.ends_with(&window.state().document.scene().source.name()) && window.state().dialog.is_none());
    }
}
