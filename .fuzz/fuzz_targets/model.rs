//! Any bytes, read as a model of whichever format they look like, give a scene or a report.

#![no_main]

use zstep::scene::{Loader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The name only decides for what has no mark of its own.
    let name = ["fuzz.stl", "fuzz.gltf", "fuzz.off", "fuzz.glb", "fuzz.ply"][bytes.len() % 5];
    match Loader::default().load(&Source::lone(name, bytes), &mut |_| {}) {
        Ok(scene) => {
            assert!(scene.world.bounds().size().is_finite());
            scene.face_color(scene.world.face_count() - 1);
            for warning in &scene.warnings {
                assert!(warning.to_string().contains(name));
            }
        }
        Err(error) => assert!(error.to_string().contains(name)),
    }
});
