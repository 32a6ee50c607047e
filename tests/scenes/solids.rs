//! The built-in solids: their shapes, and the limits of `detail`.

use std::f64::consts::PI;

use glam::{DVec3, dvec3};
use zstep::scene::{Loader, Solid, Source};

use crate::support::*;

fn text(path: &str, detail: &str) -> String {
    format!("(models: [\n(path: \"builtin:{path}\", detail: {detail})])")
}

#[test]
fn each_has_its_size_and_its_volume_with_all_faces_outwards() {
    let cases = [
        (Solid::Sphere, DVec3::ONE, 4.0 / 3.0 * PI),
        (Solid::Cylinder, DVec3::ONE, 2.0 * PI),
        (Solid::Cone, DVec3::ONE, 2.0 / 3.0 * PI),
        (Solid::Torus, dvec3(1.4, 0.4, 1.4), 2.0 * PI * PI * 0.16),
    ];
    // Past 1,000 segments an end is a fan.
    let fans = [(Solid::Cylinder, 1200), (Solid::Cone, 1200)];
    for (solid, reach, volume) in cases {
        for detail in [96].into_iter().chain(fans.iter().filter(|it| it.0 == solid).map(|it| it.1)) {
            let scene = ron(&text(&solid.to_string(), &detail.to_string()));
            let bounds = scene.world.bounds();
            assert!(bounds.max.abs_diff_eq(reach, 1e-9) && bounds.min.abs_diff_eq(-reach, 1e-9), "{solid}: {bounds:?}");
            // Measured from a point outside, a face that is missing or turned over changes the sum.
            let from = dvec3(3.0, 5.0, 7.0);
            let under = |face: &Vec<DVec3>| -> f64 {
                face[1..]
                    .windows(2)
                    .map(|side| (face[0] - from).dot((side[0] - from).cross(side[1] - from)) / 6.0)
                    .sum()
            };
            let found: f64 = faces(&scene).iter().map(under).sum();
            assert!((found / volume - 1.0).abs() < 0.003, "{solid} at {detail}: {found}");
        }
    }
    let plane = faces(&ron(&text("plane", "4")));
    let up: DVec3 = plane.iter().map(|face| (face[1] - face[0]).cross(face[2] - face[1])).sum();
    assert_eq!((plane.len(), up), (16, DVec3::Y * 4.0));
}

#[test]
fn the_count_that_the_limit_goes_by_is_the_real_one() {
    for solid in Solid::ALL {
        for detail in [3, 4, 7, 16, 33] {
            let scene = ron(&text(&solid.to_string(), &detail.to_string()));
            assert_eq!(u64::from(scene.world.face_count()), solid.face_count(detail), "{solid} {detail}");
            assert!((0..scene.world.face_count()).all(|face| !scene.world.models()[0].mesh.is_warped(face)));
        }
    }
    let usual = Solid::ALL.map(|solid| ron(&format!("(models: [(path: \"builtin:{solid}\")])")).world.face_count());
    assert_eq!(usual, [128, 18, 17, 256, 1]);
    let two = "(models: [(path: \"builtin:plane\", detail: 2), (path: \"builtin:plane\", detail: 3)])";
    assert_eq!(ron(two).world.face_count(), 13);
}

#[test]
fn a_detail_that_cannot_be_is_refused_at_its_line() {
    let cases = [
        ("plane", "2001", "at most 4,000,000 faces"),
        ("sphere", "2829", "at most 4,000,000 faces"),
        ("torus", "1e99", "at most 4,000,000 faces"),
        ("cylinder", "1333334", "at most 4,000,000 faces"),
        ("cone", "2", "from 3 up"),
        ("plane", "0", "from 1 up"),
        ("sphere", "8.5", "a whole number"),
        ("box", "8", "only a built-in solid"),
    ];
    for (path, detail, cause) in cases {
        let error = Loader::default().load_text(&Source::NEW, &text(path, detail)).unwrap_err();
        assert!(error.cause().contains(cause) && error.line() == Some(2), "{error}");
    }
}

#[test]
fn an_edit_never_waits_for_a_large_solid() {
    let small = ron("()").with_text(&Source::NEW, &text("sphere", "16")).unwrap();
    let large = small.with_text(&Source::NEW, &text("sphere", "2828")).unwrap();
    assert_eq!((small.world.face_count(), large.lacks_a_model()), (128, true));
}
