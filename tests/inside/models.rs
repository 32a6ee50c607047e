//! A bare model in the window: choosing it, and standing it up.

use super::driver::{Desk, Window};
use crate::run::Registry;
use crate::scene::{Edit, Element, Expect, Source, Up};
use crate::window::commands::{EditCommand, FileCommand, ViewCommand};
use crate::window::state::command_line;
use crate::window::{Launch, TabId};

const TENT: &str = "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 3\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";

fn open(desk: &Desk, up: Option<Up>) -> Window {
    desk.write("tent.off", TENT);
    let launch = Launch { source: Some(Source::File(desk.path("tent.off"))), up, ..Launch::default() };
    let mut window = desk.start(Registry::default(), launch);
    window.settle();
    window
}

fn height(window: &Window) -> f64 {
    window.state().viewpoint.scene.world.bounds().size().y.round()
}

#[test]
fn the_camera_menu_stands_a_model_up_and_that_is_no_edit() {
    let desk = Desk::new();
    let mut window = open(&desk, None);
    assert_eq!(height(&window), 1.0);
    window.click("fit, y up");
    window.click("z is up, as in CAD and most STL files");
    window.settle();
    assert_eq!(height(&window), 3.0);
    assert!(!window.state().document.is_unsaved() && command_line(window.state()).contains(" --up z "));

    desk.write("tent.off", &TENT.replace("0 0 3", "0 0 5"));
    window.wait_until(|window| height(window) == 5.0);
    assert!(!window.state().document.is_unsaved() && window.shows("fit, z up"));
}

#[test]
fn edits_outlast_a_change_of_axis_and_a_kill() {
    let desk = Desk::new();
    let mut window = open(&desk, Some(Up::Z));
    window.app.send(EditCommand::Apply(Edit::AddExpect(Expect::Visible("tent".into()))));
    window.app.send(ViewCommand::Up(Up::X));
    window.settle();
    assert_eq!(window.state().viewpoint.scene.up(), Some(Up::X));
    window.ctrl('z');
    let edited = window.scene_text();
    assert!(edited.contains("Visible") && height(&window) == 3.0);
    drop(window);

    let mut window = desk.step("first");
    window.press(egui::Key::Enter);
    window.settle();
    assert_eq!(window.scene_text(), edited);
    assert!(height(&window) == 3.0 && !window.state().document.is_changed_outside());
}

#[test]
fn the_open_dialog_lists_every_format() {
    let desk = Desk::new();
    let listed = ["a.PLY", "b.stl", "c.off", "d.gltf", "e.glb", "f.obj.gz"];
    for name in listed.into_iter().chain(["g.bin", "h.tar.gz"]) {
        desk.write(name, "");
    }
    let mut window = desk.open(Source::File(desk.path("scene.ron")), TabId::Step);
    window.ctrl('o');
    window.settle();
    assert!(listed.iter().all(|name| window.shows(name)), "{:?}", window.all_text());
    assert!(!window.shows("g.bin") && !window.shows("h.tar.gz"));
}

#[test]
fn restored_edits_to_a_handed_model_get_it_back_whichever_comes_first() {
    let model = || Source::lone("tent.off", TENT.as_bytes());
    for opens_model_first in [false, true] {
        let desk = Desk::new();
        let mut window = desk.open(model(), TabId::Edit);
        window.app.send(EditCommand::Apply(Edit::AddExpect(Expect::Visible("tent".into()))));
        window.settle();
        let edited = window.scene_text();
        drop(window);

        let mut window = if opens_model_first { desk.open(model(), TabId::Step) } else { desk.step("first") };
        window.press(egui::Key::Enter);
        window.settle();
        if !opens_model_first {
            assert!(window.shows("cannot reach the model `tent.off`") && window.shows("with a model missing"));
            window.app.send(FileCommand::Take(model().handed_models(), None));
            window.settle();
        }
        assert_eq!((window.scene_text(), window.state().trouble()), (edited, None));
        assert!(window.state().viewpoint.scene.world.face_count() == 4 && window.state().document.is_edited());
    }
}

#[test]
fn edits_that_a_link_has_brought_back_are_kept_but_not_asked_about() {
    let desk = Desk::new();
    let mut window = desk.step("first");
    window.app.send(EditCommand::Apply(Edit::Remove(Element::Polygon(0))));
    window.settle();
    let linked = Source::lone("first.ron", window.scene_text().as_bytes());
    drop(window);
    assert!(desk.open(linked, TabId::Step).state().dialog.is_none());
    assert!(desk.step("first").state().dialog.is_some());
}

#[test]
fn a_copied_command_has_no_step_of_the_scene_before() {
    let desk = Desk::new();
    let mut window = desk.step("octants");
    window.app.send(ViewCommand::ShowTab(TabId::Edit));
    window.app.send(FileCommand::Open(Source::parse("first").unwrap()));
    window.settle();
    assert!(command_line(window.state()).ends_with("--mode edit --at 0"), "{}", command_line(window.state()));
}
