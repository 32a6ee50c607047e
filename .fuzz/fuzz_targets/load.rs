//! Any bytes, read as OBJ and as RON, give a scene or a report.

#![no_main]

use std::cell::RefCell;

use zstep::scene::{Edit, Expect, Loader, Rgb, Scene, Source};

thread_local! {
    /// Kept between inputs, so that a built-in model is not parsed for each.
    static LOADER: RefCell<Loader> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in ["fuzz.obj", "fuzz.ron"] {
        let source = Source::lone(name, bytes);
        match LOADER.with_borrow_mut(|loader| loader.load(&source, &mut |_| {})) {
            Ok(scene) => exercise(&scene),
            // The cleaning pass must leave nothing that `tobj` objects to.
            Err(error) => assert!(!error.to_string().starts_with("error: cannot read the model")),
        }
    }
});

fn exercise(scene: &Scene) {
    scene.warnings.iter().for_each(|warning| drop(warning.to_string()));
    for camera in 0..scene.camera_names().len() {
        scene.view(scene.camera(camera, scene.size), scene.size);
    }
    let (polygons, models) = (scene.file.polygons.len(), scene.file.models.len());
    let edits = [
        (Edit::AddExpect(Expect::Empty { pixel: (0, 0) }), true),
        (Edit::SetPolygonColor { polygon: 0, color: Rgb([0; 3]) }, polygons > 0),
        (Edit::MovePolygon { from: 0, to: 1 }, polygons > 1),
        (Edit::RemovePolygon(0), polygons > 0),
        (Edit::RemoveModel(0), models > 0),
    ];
    for (edit, is_possible) in edits {
        assert_eq!(edit.apply(&scene.text).is_ok(), is_possible, "{edit:?}");
    }
}
